//! What each kind of expression means.

use std::rc::Rc;

use super::calls::Argument;
use super::failures::{Failure, UNNAMED};
use super::{Interpreter, Matched, Scope, State, Stop};
use crate::model::{Expr, Number, Sequence, Store, Type};

fn list(items: &[String]) -> String {
    format!("[{}]", items.join(";"))
}

impl<'g> Interpreter<'g> {
    fn repeat(
        &mut self,
        [item, separator]: [Option<&'g Expr>; 2],
        min: usize,
        max: usize,
        scope: &Scope<'g>,
    ) -> Matched {
        let mut items = Vec::new();
        while let Some(item) = item.filter(|_| items.len() < max) {
            let (start, count) = (self.state.pos, items.len());
            let round = self.maybe(|this| {
                if let Some(separator) = separator.filter(|_| count > 0) {
                    this.expr(separator, scope)?;
                }
                let value = this.expr(item, scope)?;
                let counts =
                    this.state.pos > start || count < min || (separator.is_some() && count == 0);
                if counts { Ok(value) } else { Err(Stop::Failed) }
            });
            let Some(value) = round? else { break };
            items.push(value);
        }
        if items.len() < min { Err(Stop::Failed) } else { Ok(list(&items)) }
    }

    /// Runs the argument of a guest or of `custom`, which does not see what stands to the left of the call.
    fn argument(&mut self, body: &'g Sequence, scope: &Scope<'g>) -> Matched {
        self.sequence(body, &Scope { starts: Vec::new(), ..scope.clone() }, None)
    }

    pub(super) fn expr(&mut self, expr: &'g Expr, scope: &Scope<'g>) -> Matched {
        self.attempt(|this| match expr {
            Expr::Ahead(_) | Expr::Not(_) | Expr::Quiet(_) => this.shielded(expr, scope),
            Expr::Recover(body, fallback) => this.recover(body, fallback, scope),
            _ => this.plain(expr, scope),
        })
    }

    /// The expressions that decide what becomes of the failures inside them.
    fn shielded(&mut self, expr: &'g Expr, scope: &Scope<'g>) -> Matched {
        let before = self.state.clone();
        let (result, inner) = self.apart(|this| match expr {
            Expr::Ahead(body) | Expr::Not(body) | Expr::Quiet(body) => this.expr(body, scope),
            _ => this.plain(expr, scope),
        });
        match (expr, result) {
            (_, Err(Stop::OutOfFuel)) => Err(Stop::OutOfFuel),
            (Expr::Not(body), _) if matches!(**body, Expr::Any) => {
                self.state = before;
                self.end()
            }
            (Expr::Not(_), Err(_)) => Ok(String::new()),
            (Expr::Not(_), Ok(_)) => {
                self.state = before;
                self.fail([])
            }
            (Expr::Ahead(_), result) => {
                self.state = before;
                self.record(inner.filter(|_| result.is_err()));
                result.map_err(|_| Stop::Failed)
            }
            (_, result) => {
                self.record(inner.filter(|_| result == Err(Stop::Cut)));
                result
            }
        }
    }

    fn plain(&mut self, expr: &'g Expr, scope: &Scope<'g>) -> Matched {
        let start = self.state.pos;
        match expr {
            Expr::Literal { text, any_case } => {
                let value = self.literal(text, *any_case, scope)?;
                self.then_skip(value, scope)
            }
            Expr::Class { ranges, negated } => self.class(ranges, *negated),
            Expr::Guarded => self.element(|next| "aé".contains(next), vec![UNNAMED.to_owned()]),
            Expr::Any => self.any(),
            Expr::Eof => self.end(),
            Expr::Pos => Ok(self.offset(start).to_string()),
            Expr::Call { rule, number, parser } => {
                let number = number.map_or(0, |number| self.number(number, scope));
                let parser = match parser.as_deref() {
                    Some(Expr::Parameter) => scope.parser.clone(),
                    // It does not see what stands to the left of the call.
                    other => other.map(|expr| {
                        let written_in = Scope { starts: Vec::new(), ..scope.clone() };
                        Rc::new(Argument { expr, written_in })
                    }),
                };
                let value = self.call(*rule, Scope { number, parser, ..Scope::default() })?;
                if self.grammar.rules[*rule].is_token {
                    self.then_skip(value, scope)
                } else {
                    Ok(value)
                }
            }
            Expr::Parameter => {
                let argument = scope.parser.as_ref().expect("the rule has the parameter");
                let value = self.expr(argument.expr, &argument.written_in)?;
                let is_wanted = self.grammar.rules[scope.rule].parser != Some(Type::Nothing);
                Ok(if is_wanted { value } else { String::new() })
            }
            Expr::Operand { is_inner } => self.body(if *is_inner { 0 } else { scope.floor }, scope),
            Expr::Exclaimed(body) => {
                let value = self.argument(body, scope)?;
                if self.class(&[('!', '!')], false).is_ok() {
                    self.state.stores.write(Store::GuestCount, 1);
                }
                self.then_skip(value, scope)
            }
            Expr::Mark => {
                self.state.stores.write(Store::GuestStack, 2);
                self.class(&[('!', '!')], false)?;
                self.then_skip(String::new(), scope)
            }
            Expr::Probe => {
                self.any()?;
                self.then_skip(self.number(Number::Of(Store::GuestStack), scope).to_string(), scope)
            }
            Expr::Custom(store, body) => {
                self.state.stores.write(*store, 1);
                self.argument(body, scope)
                    .inspect_err(|_| self.record(Failure::expecting(start, [])))
            }
            Expr::Choice(alternatives) => self.choice(alternatives, scope, None),
            Expr::Either(parts) => {
                let mut tries = parts.iter().map(|part| self.expr(part, scope));
                tries.find(|result| *result != Err(Stop::Failed)).unwrap_or(Err(Stop::Failed))
            }
            Expr::Longest(alternatives) => {
                let (before, mut best) = (self.state.clone(), None::<(String, State)>);
                for alternative in alternatives {
                    let value = self.maybe(|this| this.sequence(alternative, scope, None))?;
                    let after = std::mem::replace(&mut self.state, before.clone());
                    let end = |state: &State| state.trimmed.max(start);
                    if let Some(value) =
                        value.filter(|_| best.as_ref().is_none_or(|it| end(&after) > end(&it.1)))
                    {
                        best = Some((value, after));
                    }
                }
                let (value, state) = best.ok_or(Stop::Failed)?;
                self.state = state;
                Ok(value)
            }
            Expr::Optional(body) => {
                let value = self.maybe(|this| this.expr(body, scope))?;
                self.state.lacks_operand =
                    value.is_none() && matches!(**body, Expr::Operand { .. });
                Ok(value.unwrap_or("?".to_owned()))
            }
            Expr::Repeat { item, separator, min, max } => self.repeat(
                [Some(item), separator.as_deref()],
                *min,
                max.unwrap_or(usize::MAX),
                scope,
            ),
            Expr::Trailing(list) => {
                let value = self.expr(list, scope)?;
                if let (Expr::Repeat { separator: Some(last), .. }, true) =
                    (&**list, self.state.pos > start)
                {
                    self.maybe(|this| this.expr(last, scope))?;
                }
                Ok(value)
            }
            Expr::Counted(item, count) => {
                let count = self.number(*count, scope).into();
                self.repeat([Some(item), None], count, count, scope)
            }
            Expr::Until(item, end) => {
                let mut items = Vec::new();
                while self.maybe(|this| this.expr(end, scope))?.is_none() {
                    items.push(self.expr(item, scope)?);
                }
                Ok(list(&items))
            }
            Expr::Slice(body) => {
                self.expr(body, scope).map(|_| self.text[self.span_from(start)].to_owned())
            }
            Expr::Scoped(store, body) => {
                let before = self.state.stores[*store].clone();
                self.expr(body, scope).inspect(|_| self.state.stores[*store] = before)
            }
            Expr::Within(count, body) => {
                let outer = self.text;
                self.text = &outer[..start + self.length_of(*count)?];
                let was_in_field = std::mem::replace(&mut self.is_in_field, true);
                let (result, inner) = self.apart(|this| {
                    this.expr(body, scope).and_then(|value| this.end().map(|_| value))
                });
                let end = self.text.len();
                // What fails at the end of a field has not seen the line that starts there.
                self.gaps.push(end..end);
                let mut inner =
                    inner.filter(|it| result.is_err() || it.at < end || it.has_own_words());
                if let Some(inner) = &mut inner
                    && end < outer.len()
                    && inner.expected.remove("end of input")
                {
                    inner.expected.insert("end of field".to_owned());
                }
                self.record(inner);
                (self.text, self.is_in_field) = (outer, was_in_field);
                result
            }
            Expr::At(offset, body) => self.jump(self.number(*offset, scope).into(), body, scope),
            Expr::Take(count) => {
                self.length_of(self.number(*count, scope).into()).and_then(|it| self.consume(it))
            }
            Expr::Text(count) => self.literal(
                &"a".repeat(self.number(*count, scope).into()),
                false,
                &Scope::default(),
            ),
            Expr::Expected => self.fail(["more".to_owned()]),
            Expr::Guard { number, message } => match (self.number(*number, scope), message) {
                (1, Some(message)) => self.refuse(message.place, &scope.starts, scope),
                (1, None) => Err(Stop::Failed),
                _ => Ok(String::new()),
            },
            Expr::TryWrite { store, number, place } => {
                self.state.stores.write(*store, 1);
                match self.number(*number, scope) {
                    1 => self.refuse(*place, &scope.starts, scope),
                    other => Ok(other.to_string()),
                }
            }
            Expr::Write(steps) => {
                steps.iter().for_each(|&(store, amount)| self.state.stores.write(store, amount));
                Ok(String::new())
            }
            Expr::Read(number) => Ok(self.number(*number, scope).to_string()),
            Expr::Cut | Expr::Ahead(_) | Expr::Not(_) | Expr::Quiet(_) | Expr::Recover(..) => {
                Ok(String::new())
            }
        }
    }
}
