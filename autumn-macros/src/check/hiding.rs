//! Whether one expression is sure to match wherever another does.
//!
//! What both start with is set aside, since it does the same in both. The rest of the first is then
//! tried on each way that the rest of the second can begin.

use super::foresight::Foresight;
use super::queries::{called_body, may_refuse};
use crate::analysis::written::Analysed;
use crate::ir::TypeSource;
use crate::ir::written::{Expr, Kind};

/// How often to open the front of an expression in search of what the other starts with.
const REACH: usize = 8;

/// How many fronts to set aside, or alternatives to go into.
const MOST_STEPS: usize = 32;

/// What is yet to match, last first.
type Pending<'a> = Vec<&'a Expr>;

/// Whether `first` is sure to match wherever all of `second` in a row do.
pub(super) fn hides<'a>(analysed: Analysed<'a>, first: &'a Expr, second: &[&'a Expr]) -> bool {
    let mut comparison = Comparison { analysed, steps: MOST_STEPS };
    comparison.hides(vec![first], second.iter().rev().copied().collect())
}

struct Comparison<'a> {
    analysed: Analysed<'a>,
    steps: usize,
}

impl<'a> Comparison<'a> {
    fn hides(&mut self, first: Pending<'a>, second: Pending<'a>) -> bool {
        if Foresight::new(self.analysed).matches_wherever(&first, &second) {
            return true;
        }
        let Some(steps) = self.steps.checked_sub(1) else { return false };
        self.steps = steps;

        let (firsts, seconds) = (self.openings(first, true), self.openings(second, false));
        for first in &firsts {
            let Some((front, rest)) = first.split_last() else { continue };
            let mut alike = seconds.iter().filter_map(|second| second.split_last());
            if let Some((_, other)) =
                alike.find(|(it, _)| *it == front && is_self_contained(self.analysed, front))
            {
                return self.hides(rest.to_vec(), other.to_vec());
            }
        }
        // Whichever alternative matches will do, provided that nothing after the choice can fail.
        match firsts.last().and_then(|first| first.split_last()) {
            Some((Expr { kind: Kind::Choice(alternatives), .. }, rest))
                if Foresight::new(self.analysed).matches_wherever(rest, &[]) =>
            {
                let mut alternatives = alternatives.iter();
                alternatives.any(|it| self.steps > 0 && self.hides(vec![it], seconds[0].clone()))
            }
            _ => false,
        }
    }

    /// `pending`, and the same with its front opened further and further. `exact` keeps a sequence
    /// shut if more than its items decides whether it matches.
    fn openings(&self, pending: Pending<'a>, exact: bool) -> Vec<Pending<'a>> {
        let mut openings = vec![pending];
        while openings.len() <= REACH {
            let mut pending = openings[openings.len() - 1].clone();
            let Some(front) = pending.pop() else { break };
            match &front.kind {
                Kind::Sequence(sequence) if !(exact && may_refuse(self.analysed, sequence)) => {
                    pending.extend(sequence.items.iter().rev().map(|item| &item.expr));
                }
                Kind::Slice { body, .. } | Kind::Quiet(body) => pending.push(body),
                Kind::Skipping { body, skip } => {
                    pending.extend([&self.analysed.grammar[*skip].body, body]);
                }
                Kind::Call { .. } | Kind::Parameter { .. } => {
                    let Some(body) = called_body(self.analysed, front) else { break };
                    pending.push(body);
                }
                _ => break,
            }
            openings.push(pending);
        }
        openings
    }
}

/// An effect does the same whatever its value is taken for.
fn may_differ_in_type(analysed: Analysed, expr: &Expr) -> bool {
    analysed.type_source(expr) == TypeSource::Use && !matches!(expr.kind, Kind::Effect(_))
}

/// Whether it means the same wherever it is written: it takes no variable or type from around it.
fn is_self_contained(analysed: Analysed, expr: &Expr) -> bool {
    !may_differ_in_type(analysed, expr)
        && !expr.any(&|part| match &part.kind {
            Kind::Parameter { argument, .. } => !analysed.grammar.is_closed(*argument),
            Kind::Element(element) => {
                let is_own =
                    |local: &str| element.pattern.bindings.iter().any(|name| name == local);
                element
                    .guard
                    .iter()
                    .flat_map(|guard| &guard.locals)
                    .any(|(local, _)| !is_own(local))
            }
            Kind::Custom { .. } | Kind::Unknown => true,
            _ => part.hooks().iter().any(|hook| !hook.locals.is_empty()),
        })
}
