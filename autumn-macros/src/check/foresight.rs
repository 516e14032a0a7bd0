//! Runs an expression on input of which only the start is known.

use super::queries::{called_body, may_refuse};
use crate::analysis::written::Analysed;
use crate::ir::written::{Expr, Kind, Repeat};
use crate::ir::{Count, Literal};
use crate::syntax::{Pattern, Ranges};

/// How many expressions one question may look at. The answer is "unknown" after that.
const FUEL: usize = 256;

/// A position past all that is known.
const FAR: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    MatchesTo(usize),
    Fails,
    Unknown,
}

pub(super) struct Foresight<'a> {
    analysed: Analysed<'a>,
    /// What each of the next elements may be. There are at least that many.
    known: Vec<Ranges>,
    fuel: usize,
}

impl<'a> Foresight<'a> {
    pub fn new(analysed: Analysed<'a>) -> Self {
        Foresight { analysed, known: Vec::new(), fuel: FUEL }
    }

    pub fn cannot_fail(&mut self, expr: &Expr) -> bool {
        matches!(self.run(expr, FAR), Outcome::MatchesTo(_))
    }

    /// Whether `first` matches however a match of `second` begins. Both are rows, last first.
    pub fn matches_wherever(&mut self, first: &[&Expr], second: &[&'a Expr]) -> bool {
        let mut ways = vec![(Vec::new(), second.to_vec())];
        while let Some((known, pending)) = ways.pop() {
            self.known = known;
            self.foresee(pending, &mut ways);
            if !matches!(self.run_all(first.iter().rev().copied(), 0), Outcome::MatchesTo(_)) {
                return false;
            }
        }
        true
    }

    fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    /// Learns what it can from one way through `pending`, and adds the others to `ways`.
    fn foresee(
        &mut self,
        mut pending: Vec<&'a Expr>,
        ways: &mut Vec<(Vec<Ranges>, Vec<&'a Expr>)>,
    ) {
        while let Some(expr) = pending.pop().filter(|_| self.spend()) {
            match &expr.kind {
                Kind::Literal(literal) => {
                    let Some(elements) = self.elements(literal) else { return };
                    self.known.extend(elements);
                }
                Kind::Element(element) => self.known.push(possible(&element.pattern)),
                Kind::Guard { .. } | Kind::Effect(_) | Kind::Pos => {}
                Kind::Ahead(_) | Kind::Not(_) => {}
                Kind::Sequence(_) => pending.extend(expr.children().into_iter().rev()),
                Kind::Slice { body, .. } | Kind::Quiet(body) | Kind::Scoped { body, .. } => {
                    pending.push(body);
                }
                // Nothing is known of where these end.
                Kind::Skipping { body, .. } => pending = vec![body],
                Kind::Repeat(repeat) if matches!(repeat.min, Count::Fixed(1..)) => {
                    pending = vec![&repeat.item];
                }
                Kind::Optional(body) => {
                    ways.push((self.known.clone(), pending.clone()));
                    pending.push(body);
                }
                Kind::Choice(alternatives) | Kind::Longest(alternatives)
                    if alternatives.len() < self.fuel =>
                {
                    self.fuel -= alternatives.len();
                    for other in &alternatives[1..] {
                        ways.push((self.known.clone(), [&pending[..], &[other]].concat()));
                    }
                    pending.push(&alternatives[0]);
                }
                Kind::Call { .. } | Kind::Parameter { .. } => {
                    let Some(body) = called_body(self.analysed, expr) else { return };
                    pending.push(body);
                }
                _ => return,
            }
        }
    }

    fn elements(&self, literal: &Literal) -> Option<Vec<Ranges>> {
        let ranges =
            |cases: Vec<char>| Ranges(cases.iter().map(|&it| (it.into(), it.into())).collect());
        let elements = literal.elements(&self.analysed.grammar.declarations.input)?;
        Some(elements.into_iter().map(ranges).collect())
    }

    fn run(&mut self, expr: &Expr, at: usize) -> Outcome {
        if !self.spend() {
            return Outcome::Unknown;
        }
        match &expr.kind {
            Kind::Literal(literal) => self.literal(literal, at),
            Kind::Element(element) => self.pattern(&element.pattern, at),
            Kind::Eof if at < self.known.len() => Outcome::Fails,
            Kind::Pos | Kind::Effect(_) | Kind::Cut => Outcome::MatchesTo(at),
            Kind::Call { .. } | Kind::Parameter { .. } => {
                called_body(self.analysed, expr).map_or(Outcome::Unknown, |body| self.run(body, at))
            }
            Kind::Skipping { body, skip } => {
                self.run_all([body, &self.analysed.grammar[*skip].body], at)
            }
            Kind::Sequence(sequence) => {
                match self.run_all(sequence.items.iter().map(|item| &item.expr), at) {
                    Outcome::MatchesTo(_) if may_refuse(self.analysed, sequence) => {
                        Outcome::Unknown
                    }
                    Outcome::Fails if sequence.cut().is_some() => Outcome::Unknown,
                    outcome => outcome,
                }
            }
            Kind::Choice(alternatives) => self.choice(alternatives, at),
            Kind::Optional(_) if at >= self.known.len() => Outcome::MatchesTo(FAR),
            Kind::Optional(body) => match self.run(body, at) {
                Outcome::Fails => Outcome::MatchesTo(at),
                Outcome::Unknown => Outcome::MatchesTo(FAR),
                outcome => outcome,
            },
            Kind::Repeat(repeat) => self.repeat(repeat, at),
            Kind::Ahead(body) | Kind::Not(body) => match self.run(body, at) {
                Outcome::Unknown => Outcome::Unknown,
                outcome if (outcome == Outcome::Fails) == matches!(expr.kind, Kind::Not(_)) => {
                    Outcome::MatchesTo(at)
                }
                _ => Outcome::Fails,
            },
            Kind::Slice { body, .. } | Kind::Quiet(body) | Kind::Scoped { body, .. } => {
                self.run(body, at)
            }
            _ => Outcome::Unknown,
        }
    }

    fn run_all<'e>(&mut self, row: impl IntoIterator<Item = &'e Expr>, mut at: usize) -> Outcome {
        for expr in row {
            match self.run(expr, at) {
                Outcome::MatchesTo(end) => at = end,
                outcome => return outcome,
            }
        }
        Outcome::MatchesTo(at)
    }

    fn choice(&mut self, alternatives: &[Expr], at: usize) -> Outcome {
        let mut in_doubt = false;
        for alternative in alternatives {
            match self.run(alternative, at) {
                Outcome::MatchesTo(end) => {
                    return Outcome::MatchesTo(if in_doubt { FAR } else { end });
                }
                outcome => in_doubt |= outcome == Outcome::Unknown,
            }
        }
        if in_doubt { Outcome::Unknown } else { Outcome::Fails }
    }

    fn repeat(&mut self, repeat: &Repeat, mut at: usize) -> Outcome {
        let (min, max) = match (&repeat.min, &repeat.max) {
            (Count::Fixed(min), None) => (*min, usize::MAX),
            (Count::Fixed(min), Some(Count::Fixed(max))) => (*min, *max),
            _ => return Outcome::Unknown,
        };
        for count in 0..max {
            if count >= min && at >= self.known.len() {
                return Outcome::MatchesTo(FAR);
            }
            let separator = repeat.separator.iter().filter(|_| count > 0);
            match self.run_all(separator.chain([&repeat.item]), at) {
                Outcome::MatchesTo(end) => at = end,
                outcome if count < min => return outcome,
                Outcome::Fails => break,
                Outcome::Unknown => return Outcome::MatchesTo(FAR),
            }
        }
        Outcome::MatchesTo(at)
    }

    fn literal(&self, literal: &Literal, mut at: usize) -> Outcome {
        let Some(elements) = self.elements(literal) else { return Outcome::Unknown };
        for wanted in elements {
            match self.element(&wanted, at) {
                Outcome::MatchesTo(end) => at = end,
                outcome => return outcome,
            }
        }
        let word = self.analysed.grammar.declarations.word.as_ref();
        match word.filter(|_| literal.whole_word).map(|word| self.pattern(word, at)) {
            None | Some(Outcome::Fails) => Outcome::MatchesTo(at),
            Some(_) => Outcome::Unknown,
        }
    }

    fn pattern(&self, pattern: &Pattern, at: usize) -> Outcome {
        match self.element(&possible(pattern), at) {
            Outcome::MatchesTo(_) if pattern.ranges.is_none() || pattern.guard.is_some() => {
                Outcome::Unknown
            }
            outcome => outcome,
        }
    }

    fn element(&self, wanted: &Ranges, at: usize) -> Outcome {
        match self.known.get(at) {
            Some(next) if next.0.iter().all(|&(from, to)| wanted.covers(from, to)) => {
                Outcome::MatchesTo(at + 1)
            }
            Some(next) if !next.0.iter().any(|&(from, to)| wanted.overlaps(from, to)) => {
                Outcome::Fails
            }
            _ => Outcome::Unknown,
        }
    }
}

/// All that a pattern may match.
fn possible(pattern: &Pattern) -> Ranges {
    match (&pattern.ranges, pattern.negated, &pattern.guard) {
        (Some(ranges), false, _) => ranges.clone(),
        (Some(ranges), true, None) => ranges.complement(),
        _ => Ranges(vec![(0, u32::MAX)]),
    }
}
