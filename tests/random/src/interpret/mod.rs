//! The plain reading of the language: it clones the whole state for every expression, tries every
//! alternative, builds every value and remembers nothing.

mod calls;
mod expressions;
mod failures;
mod stores;
mod terminals;

use std::rc::Rc;

use autumn::{ErrorKind, Options};

use crate::model::{Expr, Finish, Grammar, Number, Sequence};
use crate::outcome::{Complaint, Outcome, digest, is_refused};
use calls::{Argument, Running};
use failures::{Failure, further};
use stores::Stores;

/// An input that takes more steps than this is left out.
const FUEL: usize = 20_000;

#[derive(Clone)]
struct State {
    pos: usize,
    /// Where the latest match ended, before any skipping.
    trimmed: usize,
    stores: Stores,
    recovered: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stop {
    Failed,
    Cut,
    OutOfFuel,
}

type Matched = Result<String, Stop>;

/// Where an expression was written, and what is in scope there.
#[derive(Clone, Default)]
struct Scope<'g> {
    rule: usize,
    skips: bool,
    number: u8,
    parser: Option<Rc<Argument<'g>>>,
    /// The values of the sequence's items so far, and the starts of all items to the left.
    values: Vec<String>,
    starts: Vec<usize>,
    /// The loosest level that the operator's last operand may have.
    floor: usize,
}

struct Interpreter<'g> {
    grammar: &'g Grammar,
    whole: &'g str,
    /// Up to the end of the innermost `within`.
    text: &'g str,
    state: State,
    furthest: Option<Failure>,
    /// Innermost last.
    running: Vec<Running<'g>>,
    known_errors: &'g [usize],
    /// The furthest failure of a `recover`.
    recoverable: Option<usize>,
    fuel: usize,
}

/// `None` if the input takes too long.
pub fn run(grammar: &Grammar, text: &str, options: &Options) -> Option<Outcome> {
    let (mut known_errors, mut errors) = (Vec::new(), Vec::new());
    loop {
        let state = State { pos: 0, trimmed: 0, stores: Stores::new(), recovered: Vec::new() };
        let known = known_errors.clone();
        let mut pass = Interpreter {
            grammar,
            whole: text,
            text,
            state,
            furthest: None,
            running: Vec::new(),
            known_errors: &known,
            recoverable: None,
            fuel: FUEL,
        };
        let result = pass.skip().and_then(|()| pass.call(0, Scope::default()));
        let result = result
            .and_then(|value| if options.prefix { Ok(value) } else { pass.end().map(|_| value) });
        if pass.fuel == 0 {
            return None;
        }
        if let Ok(value) = result {
            let State { pos, stores, recovered, .. } = &pass.state;
            let errors = known_errors.iter().zip(errors).filter(|(at, _)| recovered.contains(at));
            return Some(Outcome {
                value: Some(value),
                took_one_pass: known_errors.is_empty(),
                end: pass.offset(*pos),
                stores: stores.of(grammar),
                errors: errors.map(|it| it.1).collect(),
            });
        }
        let failure = pass.furthest.take().unwrap_or_default();
        let at = failure.at;
        let is_new = known_errors.last().is_none_or(|&last| at > last);
        let is_too_many = errors.len() == options.max_errors;
        errors.extend(is_new.then(|| {
            if is_too_many {
                Complaint::Limit(ErrorKind::ErrorLimit)
            } else {
                failure.complaint(|it| pass.locate(it))
            }
        }));
        if !is_new || is_too_many || !options.recover || pass.recoverable < Some(at) {
            return Some(Outcome {
                value: None,
                took_one_pass: false,
                end: 0,
                stores: Stores::new().of(grammar),
                errors,
            });
        }
        known_errors.push(at);
    }
}

impl<'g> Interpreter<'g> {
    fn record(&mut self, failure: Option<Failure>) {
        self.furthest = further(self.furthest.take(), failure);
    }

    fn fail<T>(&mut self, expected: impl IntoIterator<Item = String>) -> Result<T, Stop> {
        self.record(Failure::expecting(self.state.pos, expected));
        Err(Stop::Failed)
    }

    fn span_from(&self, start: usize) -> std::ops::Range<usize> {
        start..self.state.trimmed.max(start)
    }

    fn refuse<T>(&mut self, starts: &[usize]) -> Result<T, Stop> {
        let at = self.state.pos;
        let span =
            starts.iter().rev().map(|&start| self.span_from(start)).find(|span| !span.is_empty());
        self.record(Some(Failure {
            at,
            message: Some(span.unwrap_or(at..at)),
            ..Failure::default()
        }));
        Err(Stop::Failed)
    }

    /// Runs `body` as a transaction.
    fn attempt<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::OutOfFuel)?;
        let before = self.state.clone();
        body(self).inspect_err(|_| self.state = before)
    }

    /// The same, with `None` for a failure after which something else may be tried.
    fn maybe<T>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match self.attempt(body) {
            Err(Stop::Failed) => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs `body`, and hands back what failed in it instead of recording that.
    fn apart<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> (T, Option<Failure>) {
        let outer = self.furthest.take();
        let result = body(self);
        (result, std::mem::replace(&mut self.furthest, outer))
    }

    fn skip(&mut self) -> Result<(), Stop> {
        let (Some(skip), trimmed) = (&self.grammar.skip, self.state.trimmed) else { return Ok(()) };
        self.apart(|this| this.expr(skip, &Scope::default())).0?;
        self.state.trimmed = trimmed;
        Ok(())
    }

    fn then_skip(&mut self, value: String, scope: &Scope) -> Matched {
        if scope.skips { self.skip().map(|()| value) } else { Ok(value) }
    }

    fn number(&self, number: Number, scope: &Scope) -> u8 {
        match number {
            Number::Fixed(value) => value,
            Number::Parameter => scope.number,
            Number::Of(store) => digest(&self.state.stores[store]),
            Number::OfItem(index) => digest(scope.values[index].as_bytes()),
        }
    }

    /// `left` is the start and the value of a left operand, which is the first item.
    fn choice(
        &mut self,
        alternatives: &'g [Sequence],
        scope: &Scope<'g>,
        left: Option<(usize, &str)>,
    ) -> Matched {
        for alternative in alternatives {
            if let Some(value) = self.maybe(|this| this.sequence(alternative, scope, left))? {
                return Ok(value);
            }
        }
        Err(Stop::Failed)
    }

    fn sequence(
        &mut self,
        sequence: &'g Sequence,
        outer: &Scope<'g>,
        left: Option<(usize, &str)>,
    ) -> Matched {
        let is_silent =
            |(_, item): &(bool, Expr)| matches!(item, Expr::Guard { has_message: false, .. });
        let may_veto = !outer.skips && sequence.items.iter().skip(1).any(is_silent);
        let start = left.map_or(self.state.pos, |(start, _)| start);
        let mut scope = Scope { values: Vec::new(), ..outer.clone() };
        scope.values.extend(left.map(|(_, value)| value.to_owned()));
        scope.starts.extend(left.map(|_| start));
        let (mut is_cut, mut is_vetoed) = (false, false);
        let (result, inner) = self.apart(|this| {
            for item in &sequence.items[scope.values.len()..] {
                is_cut |= matches!(item.1, Expr::Cut);
                let item_start = this.state.pos;
                let value = this
                    .expr(&item.1, &scope)
                    .inspect_err(|_| is_vetoed = may_veto && is_silent(item))?;
                scope.values.push(value);
                scope.starts.push(item_start);
            }
            this.finish(sequence, start, &scope)
        });
        self.record(inner.filter(|_| !is_vetoed));
        result.map_err(|stop| if is_cut && stop == Stop::Failed { Stop::Cut } else { stop })
    }

    /// The value of a sequence whose items have all matched.
    fn finish(&mut self, sequence: &Sequence, start: usize, scope: &Scope) -> Matched {
        let bound = sequence.items.iter().zip(&scope.values).filter(|(item, _)| item.0);
        let mut parts: Vec<_> = bound.map(|(_, value)| value.clone()).collect();
        if let Finish::Reading(store) = sequence.finish {
            parts.push(self.number(Number::Of(store), scope).to_string());
        }
        let text = format!("{}({})", sequence.tag, parts.join(";"));
        match sequence.finish {
            Finish::Bare if sequence.items.len() == 1 => Ok(scope.values[0].clone()),
            Finish::Bare => Ok(String::new()),
            Finish::Item(index) => Ok(scope.values[index].clone()),
            Finish::Fallible | Finish::Builder { parses: true } if is_refused(&text) => {
                self.refuse(&[start])
            }
            Finish::Builder { .. } => {
                Ok(format!("{text}@{:?}", self.locate(self.span_from(start))))
            }
            Finish::Action | Finish::Reading(_) | Finish::Fallible => Ok(text + "@0..0"),
        }
    }
}
