//! The plain reading of the language: it clones the whole state for every expression, tries every
//! alternative, builds every value and remembers nothing.

mod calls;
mod expressions;
mod failures;
mod jumps;
mod line_ends;
mod operators;
mod recovery;
mod stores;
mod terminals;

use std::ops::Range;
use std::rc::Rc;

use crate::model::{Expr, Finish, Grammar, Number, Sequence};
use crate::outcome::{digest, is_refused};
use calls::{Argument, Running};
use failures::{Failure, further};
pub use recovery::run;
use stores::Stores;
pub use terminals::sees_end;

/// An input that takes more steps than this is left out.
const FUEL: usize = 20_000;

#[derive(Clone)]
struct State {
    pos: usize,
    /// Where the latest match ended, before any skipping.
    trimmed: usize,
    stores: Stores,
    recovered: Vec<usize>,
    /// The operator that has just matched left its last operand out.
    lacks_operand: bool,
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
    /// The values and spans of the sequence's items so far, and the starts of all items to the left.
    values: Vec<String>,
    spans: Vec<Range<usize>>,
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
    /// For each rule, whether the entry leads to it other than through a token.
    used_by_rules: Vec<bool>,
    /// Where `recover` fires.
    sites: Vec<usize>,
    /// The furthest failure of a `recover`.
    recoverable: Option<usize>,
    /// The same, of those that did not fire and are in none that matched.
    unmended: Option<Failure>,
    /// What was skipped after each match, if anything, also on paths that were abandoned.
    gaps: Vec<Range<usize>>,
    /// Where each running `at` came from and went to.
    jumps: Vec<(usize, usize)>,
    is_in_field: bool,
    saw_end: bool,
    fuel: usize,
}

/// Moves an empty node that lies past `end` back to there.
fn pulled_back(node: &str, end: usize) -> String {
    let (text, span) = node.rsplit_once('@').expect("a node ends in its span");
    let (from, to) = span.split_once("..").expect("a span is a range");
    let is_stray = from == to && from.parse().is_ok_and(|from: usize| from > end);
    if is_stray { format!("{text}@{end}..{end}") } else { node.to_owned() }
}

impl<'g> Interpreter<'g> {
    fn new(grammar: &'g Grammar, text: &'g str, sites: Vec<usize>) -> Self {
        let (stores, recovered) = (Stores::new(), Vec::new());
        Interpreter {
            grammar,
            whole: text,
            text,
            state: State { pos: 0, trimmed: 0, stores, recovered, lacks_operand: false },
            furthest: None,
            running: Vec::new(),
            used_by_rules: grammar.reachable_through(|rule| !rule.is_token),
            sites,
            recoverable: None,
            unmended: None,
            gaps: Vec::new(),
            jumps: Vec::new(),
            is_in_field: false,
            saw_end: false,
            fuel: FUEL,
        }
    }

    fn record(&mut self, failure: Option<Failure>) {
        self.furthest = further(self.furthest.take(), failure);
    }

    fn fail<T>(&mut self, expected: impl IntoIterator<Item = String>) -> Result<T, Stop> {
        self.record(Failure::expecting(self.state.pos, expected));
        Err(Stop::Failed)
    }

    fn span_from(&self, start: usize) -> Range<usize> {
        start..self.state.trimmed.max(start)
    }

    /// Fails with a message about the item at `place`, or else about the text from one of `starts` on.
    fn refuse<T>(
        &mut self,
        place: Option<usize>,
        starts: &[usize],
        scope: &Scope,
    ) -> Result<T, Stop> {
        let at = self.state.pos;
        let span =
            starts.iter().rev().map(|&start| self.span_from(start)).find(|span| !span.is_empty());
        self.record(Some(Failure {
            at,
            message: place.map(|index| scope.spans[index].clone()).or(span).or(Some(at..at)),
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
        let gaps = self.gaps.len();
        self.apart(|this| this.expr(skip, &Scope::default())).0?;
        self.state.trimmed = trimmed;
        self.gaps.truncate(gaps);
        self.gaps.push(trimmed..self.state.pos);
        Ok(())
    }

    fn then_skip(&mut self, value: String, scope: &Scope) -> Matched {
        let skips = scope.skips && !self.grammar.rules[scope.rule].is_unskipped;
        if skips { self.skip().map(|()| value) } else { Ok(value) }
    }

    fn shown_span(&self, item: usize, scope: &Scope) -> String {
        format!("{:?}", self.locate(scope.spans[item].clone()))
    }

    fn number(&self, number: Number, scope: &Scope) -> u8 {
        match number {
            Number::Fixed(value) => value,
            Number::Parameter => scope.number,
            Number::Of(store) => digest(&self.state.stores[store]),
            Number::OfItem(index) => digest(scope.values[index].as_bytes()),
            Number::OfSpan(index) => digest(self.shown_span(index, scope).as_bytes()),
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
            |(_, item): &(bool, Expr)| matches!(item, Expr::Guard { message: None, .. });
        let may_veto = !outer.skips && sequence.items.iter().skip(1).any(is_silent);
        let start = left.map_or(self.state.pos, |(start, _)| start);
        let mut scope = Scope { values: Vec::new(), spans: Vec::new(), ..outer.clone() };
        scope.values.extend(left.map(|(_, value)| value.to_owned()));
        scope.spans.extend(left.map(|_| self.span_from(start)));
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
                scope.spans.push(this.span_from(item_start));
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
        let mut child = None;
        match sequence.finish {
            Finish::Reading(store) => parts.push(self.number(Number::Of(store), scope).to_string()),
            Finish::Spanning(index) => parts.push(self.shown_span(index, scope)),
            Finish::Typing { as_byte: true } => {
                parts[0] = char::from(parts[0].parse::<u8>().expect("it was inferred")).to_string();
            }
            Finish::Parent(_) => child = parts.pop(),
            _ => {}
        }
        let tag = if sequence.finish == Finish::Inferred { 0 } else { sequence.tag };
        let (text, span) =
            (format!("{tag}({})", parts.join(";")), self.locate(self.span_from(start)));
        match sequence.finish {
            Finish::Bare if sequence.items.len() == 1 => Ok(scope.values[0].clone()),
            Finish::Bare => Ok(String::new()),
            Finish::Item(index) => Ok(scope.values[index].clone()),
            Finish::Inferred => Ok((b'a' + digest(text.as_bytes())).to_string()),
            Finish::Fallible(place) if is_refused(&text) => self.refuse(place, &[start], scope),
            Finish::Builder { parses: true } if is_refused(&text) => {
                self.refuse(None, &[start], scope)
            }
            Finish::Field(index) if is_refused(&scope.values[index]) => {
                self.refuse(Some(index), &[], scope)
            }
            Finish::Field(index) => Ok(format!("{}@{span:?}", scope.values[index])),
            Finish::Builder { .. } | Finish::Parent(_) => {
                let child = child.map_or(String::new(), |node| pulled_back(&node, span.end));
                Ok(format!("{text}{child}@{span:?}"))
            }
            Finish::Action
            | Finish::Reading(_)
            | Finish::Spanning(_)
            | Finish::Typing { .. }
            | Finish::Fallible(_) => Ok(text + "@0..0"),
        }
    }
}
