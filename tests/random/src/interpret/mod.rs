//! The plain reading of the language: it clones the whole state for every expression, tries every
//! alternative, builds every value and remembers nothing.

mod expressions;

use std::collections::HashMap;

use autumn::{ErrorKind, Options};

use crate::failures::{Failure, further, named};
use crate::model::{Expr, Finish, Grammar, Level, Number, Sequence, Store};
use crate::outcome::{Complaint, Outcome, Stores, digest, is_refused};

/// An input that takes more steps than this is left out.
const FUEL: usize = 20_000;
const GUEST_STORE: usize = 5;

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
    parser: Option<(&'g Sequence, Box<Scope<'g>>)>,
    /// The values of the sequence's items so far, and the starts of all items to the left.
    values: Vec<String>,
    starts: Vec<usize>,
    /// The loosest level that the operator's last operand may have.
    floor: usize,
}

/// A running call's best result, and whether it was asked for.
type Seed = (Option<(String, State)>, bool);

struct Interpreter<'g> {
    grammar: &'g Grammar,
    /// Up to the end of the innermost `within`.
    text: &'g str,
    state: State,
    furthest: Option<Failure>,
    seeds: HashMap<(usize, u8, usize, usize), Seed>,
    known_errors: &'g [usize],
    /// The furthest failure of a `recover`.
    recoverable: Option<usize>,
    fuel: usize,
}

fn initial_stores() -> Stores {
    [vec![0], vec![], vec![], vec![0, 0], vec![0], vec![0]]
}

/// `None` if the input takes too long.
pub fn run(grammar: &Grammar, text: &str, options: &Options) -> Option<Outcome> {
    let (mut known_errors, mut errors) = (Vec::new(), Vec::new());
    loop {
        let state = State { pos: 0, trimmed: 0, stores: initial_stores(), recovered: Vec::new() };
        let (seeds, known) = (HashMap::new(), known_errors.clone());
        let mut pass = Interpreter {
            grammar,
            text,
            state,
            furthest: None,
            seeds,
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
            let State { pos: end, stores, recovered, .. } = pass.state;
            let errors = known_errors.iter().zip(errors).filter(|(at, _)| recovered.contains(at));
            return Some(Outcome {
                value: Some(value),
                end,
                stores,
                errors: errors.map(|it| it.1).collect(),
            });
        }
        let failure = pass.furthest.unwrap_or_default();
        let at = failure.at;
        let is_new = known_errors.last().is_none_or(|&last| at > last);
        let is_too_many = errors.len() == options.max_errors;
        errors.extend(is_new.then(|| {
            if is_too_many { Complaint::Limit(ErrorKind::ErrorLimit) } else { failure.complaint() }
        }));
        if !is_new || is_too_many || !options.recover || pass.recoverable < Some(at) {
            return Some(Outcome { value: None, end: 0, stores: initial_stores(), errors });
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

    fn rest(&self) -> &'g str {
        &self.text[self.state.pos..]
    }

    fn consume(&mut self, length: usize) -> Matched {
        let text = self.rest()[..length].to_owned();
        if length > 0 {
            self.state.pos += length;
            self.state.trimmed = self.state.pos;
        }
        Ok(text)
    }

    fn end(&mut self) -> Matched {
        if self.rest().is_empty() {
            Ok(String::new())
        } else {
            self.fail(["end of input".to_owned()])
        }
    }

    fn element(&mut self, accepts: impl Fn(char) -> bool, expected: Vec<String>) -> Matched {
        match self.rest().chars().next().filter(|&next| accepts(next)) {
            Some(next) => self.consume(next.len_utf8()),
            None => self.fail(expected),
        }
    }

    /// The length in bytes of the next `count` characters.
    fn length_of(&mut self, count: usize) -> Result<usize, Stop> {
        let ends = self.rest().char_indices().map(|(end, _)| end).chain([self.rest().len()]);
        let expected = format!("{count} more character{}", if count == 1 { "" } else { "s" });
        { ends }.nth(count).map_or_else(|| self.fail([expected]), Ok)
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
            Number::Of(store) => digest(&self.state.stores[store as usize]),
            Number::OfItem(index) => digest(scope.values[index].as_bytes()),
        }
    }

    fn write(&mut self, store: Store, amount: u8) {
        let contents = &mut self.state.stores[store as usize];
        match (store, amount) {
            (Store::Count | Store::Names, 0) => contents[0] = 0,
            (Store::Count, _) => contents[0] = contents[0].wrapping_add(amount),
            (Store::Total, _) => contents[0] = contents[0].wrapping_add(amount + 1),
            (Store::Stack | Store::Log, 0) => drop(contents.pop()),
            (Store::Stack | Store::Log, _) => contents.push(amount),
            (Store::Names, _) => {
                contents[usize::from(amount) - 1] =
                    contents.iter().filter(|it| **it > 0).count() as u8 + 1;
            }
        }
    }

    /// Every rule grows a seed, though only a left-recursive one ever asks for it.
    fn call(&mut self, index: usize, arguments: Scope<'g>) -> Matched {
        let scope = Scope { rule: index, skips: !self.grammar.rules[index].is_token, ..arguments };
        if scope.parser.is_some() {
            return self.body(&scope);
        }
        let key = (index, scope.number, self.state.pos, self.text.len());
        if let Some((seed, was_asked)) = self.seeds.get_mut(&key) {
            *was_asked = true;
            let (value, state) = seed.clone().ok_or(Stop::Failed)?;
            self.state = state;
            return Ok(value);
        }
        let (entry, mut best) = (self.state.clone(), None::<(String, State)>);
        loop {
            self.state = entry.clone();
            self.seeds.insert(key, (best.clone(), false));
            let round = self.maybe(|this| this.body(&scope));
            let was_asked = self.seeds.remove(&key).is_some_and(|seed| seed.1);
            let is_further = best.as_ref().is_none_or(|(_, seed)| self.state.pos > seed.pos);
            let Some(value) = round?.filter(|_| is_further) else { break };
            best = Some((value, self.state.clone()));
            if !was_asked {
                break;
            }
        }
        let (value, state) = best.ok_or(Stop::Failed)?;
        self.state = state;
        Ok(value)
    }

    fn body(&mut self, scope: &Scope<'g>) -> Matched {
        let (rule, start) = (&self.grammar.rules[scope.rule], self.state.pos);
        let (result, inner) = self.apart(|this| this.operand(0, scope));
        let name = format!("{}{}", if rule.is_labelled { "label" } else { "r" }, scope.rule);
        self.record(match (&result, inner) {
            (Ok(_), _) if rule.is_token => None,
            (_, inner) if rule.is_token => named(
                name,
                start,
                inner.filter(|it| !it.expected.is_empty() || it.message.is_some()),
            ),
            (Ok(_), None) => None,
            (_, inner) if rule.is_labelled => named(name, start, inner),
            (_, inner) => inner,
        });
        result
    }

    /// The running rule, with no operator looser than `floor`. Most rules have only atoms.
    fn operand(&mut self, floor: usize, scope: &Scope<'g>) -> Matched {
        let (rule, start) = (&self.grammar.rules[scope.rule], self.state.pos);
        let at = |floor| Scope { floor, starts: Vec::new(), ..scope.clone() };
        let (mut value, mut ceiling) = (None, usize::MAX);
        for (index, (level, operators)) in rule.levels.iter().enumerate() {
            if value.is_none()
                && (*level == Level::Prefix || (*level == Level::StrictPrefix && floor <= index))
            {
                value = self.maybe(|this| this.choice(operators, &at(floor.max(index)), None))?;
                ceiling = if value.is_some() { index } else { ceiling };
            }
        }
        let mut value = value.map_or_else(|| self.choice(&rule.alternatives, &at(0), None), Ok)?;
        'operators: loop {
            for (index, (level, operators)) in
                rule.levels.iter().enumerate().take(ceiling).skip(floor).rev()
            {
                let (right_floor, next_ceiling) = match level {
                    Level::Left => (index + 1, index + 1),
                    Level::Right => (index, index),
                    Level::None => (index + 1, index),
                    Level::Postfix => (0, usize::MAX),
                    Level::Prefix | Level::StrictPrefix => continue,
                };
                let left = Some((start, &value[..]));
                if let Some(next) =
                    self.maybe(|this| this.choice(operators, &at(right_floor), left))?
                {
                    (value, ceiling) = (next, next_ceiling);
                    continue 'operators;
                }
            }
            return Ok(value);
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
            let bound = sequence.items.iter().zip(&scope.values).filter(|(item, _)| item.0);
            let text = format!(
                "{}({})",
                sequence.tag,
                bound.map(|it| &it.1[..]).collect::<Vec<_>>().join(";")
            );
            match sequence.finish {
                Finish::Fallible | Finish::Builder if is_refused(&text) => this.refuse(&[start]),
                Finish::Builder => Ok(format!("{text}@{:?}", this.span_from(start))),
                _ => Ok(text + "@0..0"),
            }
        });
        self.record(inner.filter(|_| !is_vetoed));
        result.map_err(|stop| if is_cut && stop == Stop::Failed { Stop::Cut } else { stop })
    }
}
