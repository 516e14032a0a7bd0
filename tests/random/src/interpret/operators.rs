//! `precedence`.

use super::failures::Failure;
use super::{Interpreter, Matched, Scope, Stop};
use crate::model::{Expr, Level, Number, Sequence, Type};

fn is_prefix(level: Level) -> bool {
    matches!(level, Level::Prefix | Level::StrictPrefix)
}

/// What follows an operator's left operand, up to the next operand, write or cut.
fn opening(level: Level, operator: &Sequence) -> impl Iterator<Item = &Expr> {
    operator.exprs().skip(usize::from(!is_prefix(level))).take_while(|it| match it {
        Expr::Guard { number, .. } => !matches!(number, Number::OfItem(_) | Number::OfSpan(_)),
        other => matches!(other, Expr::Literal { .. } | Expr::Class { .. }),
    })
}

/// Empty for tokens, where all operators are as long.
fn spelling(level: Level, operator: &Sequence) -> &str {
    match opening(level, operator).next() {
        Some(Expr::Literal { text, .. }) => text,
        _ => "",
    }
}

impl<'g> Interpreter<'g> {
    /// Whether an operator matches here, as far as its opening goes.
    fn is_next(&mut self, level: Level, operator: &'g Sequence, scope: &Scope<'g>) -> bool {
        let before = self.state.clone();
        let run = |this: &mut Self| {
            opening(level, operator).all(|item| match item {
                Expr::Guard { number, .. } => this.number(*number, scope) != 1,
                other => this.expr(other, scope).is_ok(),
            })
        };
        let is_next = self.apart(run).0;
        self.state = before;
        is_next
    }

    /// Whether a longer operator that starts like this one is next, and may not have had its try.
    fn gives_way(&mut self, index: usize, place: usize, scope: &Scope<'g>) -> bool {
        let levels = &self.grammar.rules[scope.rule].levels;
        let (own, operators) = &levels[index];
        let short = spelling(*own, &operators[place]);
        levels.iter().enumerate().any(|(other, &(level, ref rivals))| {
            rivals.iter().enumerate().any(|(rival_place, rival)| {
                let was_tried = match level {
                    _ if other == index => rival_place < place,
                    Level::None | Level::StrictPrefix => false,
                    Level::Prefix => other < index,
                    Level::Left | Level::Right | Level::Postfix => other > index,
                };
                let long = spelling(level, rival);
                is_prefix(level) == is_prefix(*own)
                    && !was_tried
                    && long != short
                    && long.starts_with(short)
                    && self.is_next(level, rival, scope)
            })
        })
    }

    /// The value of the first operator of a level that matches, and whether it lacks its last operand.
    fn operator(
        &mut self,
        index: usize,
        scope: &Scope<'g>,
        left: Option<(usize, &str)>,
    ) -> Result<Option<(String, bool)>, Stop> {
        for (place, operator) in self.grammar.rules[scope.rule].levels[index].1.iter().enumerate() {
            if self.gives_way(index, place, scope) {
                self.record(Failure::expecting(self.state.pos, []));
            } else if let Some(value) = self.maybe(|this| this.sequence(operator, scope, left))? {
                return Ok(Some((value, std::mem::take(&mut self.state.lacks_operand))));
            }
        }
        Ok(None)
    }

    /// The running rule, with no operator looser than `floor`. Most rules have only atoms.
    pub(super) fn operand(&mut self, floor: usize, scope: &Scope<'g>) -> Matched {
        let (rule, start) = (&self.grammar.rules[scope.rule], self.state.pos);
        let at = |floor| Scope { floor, starts: Vec::new(), ..scope.clone() };
        let (mut value, mut ceiling) = (None, usize::MAX);
        for (index, (level, _)) in rule.levels.iter().enumerate() {
            if (*level == Level::Prefix || (*level == Level::StrictPrefix && floor <= index))
                && let Some((first, lacks_operand)) =
                    self.operator(index, &at(floor.max(index)), None)?
            {
                (value, ceiling) = (Some(first), if lacks_operand { usize::MAX } else { index });
                break;
            }
        }
        let atom = value.map_or_else(|| self.choice(&rule.alternatives, &at(0), None), Ok)?;
        let yielded = |value| if rule.output == Type::Nothing { String::new() } else { value };
        // The level of the latest operator, if that is non-associative.
        let (mut value, mut barred) = (yielded(atom), None);
        'operators: loop {
            for (index, (level, _)) in
                rule.levels.iter().enumerate().take(ceiling).skip(floor).rev()
            {
                let (right_floor, next_ceiling) = match level {
                    _ if barred == Some(index) => continue,
                    Level::Left => (index + 1, index + 1),
                    Level::Right => (index, index),
                    Level::None => (index + 1, index),
                    Level::Postfix => (0, usize::MAX),
                    Level::Prefix | Level::StrictPrefix => continue,
                };
                let left = Some((start, &value[..]));
                if let Some((next, lacks_operand)) = self.operator(index, &at(right_floor), left)? {
                    value = yielded(next);
                    ceiling = if lacks_operand { usize::MAX } else { next_ceiling };
                    barred = (*level == Level::None).then_some(index);
                    continue 'operators;
                }
            }
            barred.into_iter().for_each(|index| self.refuse_chain(index, scope));
            return Ok(value);
        }
    }

    fn refuse_chain(&mut self, index: usize, scope: &Scope<'g>) {
        for (place, operator) in self.grammar.rules[scope.rule].levels[index].1.iter().enumerate() {
            if !self.gives_way(index, place, scope) && self.is_next(Level::None, operator, scope) {
                self.record(Some(Failure {
                    at: self.state.pos,
                    is_chain: true,
                    ..Failure::default()
                }));
            }
        }
    }
}
