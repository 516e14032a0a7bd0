//! Alternatives that never get their turn.

use std::collections::HashMap;

use super::finding::Finding;
use super::foresight::Foresight;
use super::hiding::hides;
use super::queries::{called_body, called_name, is_zero_width};
use crate::analysis::ByteSet;
use crate::analysis::written::Analysed;
use crate::diagnostic::Lint;
use crate::ir::written::{Expr, Kind, Precedence};
use crate::ir::{Count, RuleId};

/// How far back to look for alternatives that start alike, and how many of those to compare. This
/// keeps the work on a long list linear.
const FURTHEST_RIVAL: usize = 512;
const MOST_RIVALS: usize = 32;

/// How many calls deep to look for what an alternative starts with.
const REACH: usize = 32;

pub(super) fn find_hidden(analysed: Analysed, id: RuleId, found: &mut Vec<Finding>) {
    let body = &analysed.grammar[id].body;
    let mut hidden = Vec::new();
    body.visit(&mut |expr| match &expr.kind {
        Kind::Choice(alternatives) => in_choice(analysed, alternatives, &mut hidden),
        Kind::Special(Precedence(levels)) => {
            levels.iter().for_each(|level| in_choice(analysed, &level.operators, &mut hidden));
        }
        _ => {}
    });
    if let Some((alternative, message)) = behind_base_case(analysed, id) {
        hidden.retain(|(other, _)| !std::ptr::eq(*other, alternative));
        hidden.push((alternative, message));
    }
    found.extend(hidden.into_iter().map(|(alternative, message)| {
        Finding::new(Lint::HiddenAlternative, alternative.span, message)
    }));
}

fn in_choice<'a>(
    analysed: Analysed<'a>,
    alternatives: &'a [Expr],
    hidden: &mut Vec<(&'a Expr, String)>,
) {
    let mut earlier: Vec<(Start, &Expr)> = Vec::new();
    for (index, alternative) in alternatives.iter().enumerate() {
        let start = Start::of(analysed, alternative);
        let rivals = earlier.iter().enumerate().rev().take(FURTHEST_RIVAL);
        let rival = rivals
            .filter(|(_, (other, _))| start.agrees_with(other))
            .take(MOST_RIVALS)
            .find(|(_, (_, other))| hides(analysed, other, &[alternative]));
        if let Some((place, (_, rival))) = rival {
            let rival = describe(analysed, rival, place);
            let message = format!(
                "this alternative can never match, because {rival} matches first wherever it \
                 could; move this one ahead of it, or remove it"
            );
            hidden.push((alternative, message));
        }
        if let Some(next) = alternatives.get(index + 1)
            && Foresight::new(analysed).cannot_fail(alternative)
        {
            let rival = describe(analysed, alternative, index);
            let message = format!(
                "this alternative is never tried, because {rival} always matches, if only \
                 nothing; put that one last, or make it consume input"
            );
            hidden.push((next, message));
            return;
        }
        earlier.push((start, alternative));
    }
}

/// Enough of an alternative to tell quickly that most others are no rivals.
struct Start<'a> {
    next: ByteSet,
    text: &'a [u8],
}

impl<'a> Start<'a> {
    fn of(analysed: Analysed<'a>, alternative: &'a Expr) -> Self {
        let front = |expr: &&'a Expr| match &expr.kind {
            Kind::Sequence(sequence) => sequence.items.first().map(|item| &item.expr),
            Kind::Skipping { body, .. } | Kind::Slice { body, .. } => Some(&**body),
            Kind::Call { .. } => called_body(analysed, expr),
            _ => None,
        };
        let text = match std::iter::successors(Some(alternative), front).take(REACH).last() {
            Some(Expr { kind: Kind::Literal(literal), .. }) => &literal.bytes[..],
            _ => &[],
        };
        Start { next: analysed.facts(alternative).viable(), text }
    }

    fn agrees_with(&self, other: &Start) -> bool {
        let shared = self.text.len().min(other.text.len());
        !(self.next & other.next).is_empty()
            && self.text[..shared].eq_ignore_ascii_case(&other.text[..shared])
    }
}

fn describe(analysed: Analysed, alternative: &Expr, index: usize) -> String {
    let literal = match &alternative.kind {
        Kind::Skipping { body, .. } => &body.kind,
        kind => kind,
    };
    match literal {
        Kind::Literal(literal) if literal.bytes.is_ascii() => {
            format!("`{:?}`", String::from_utf8_lossy(&literal.bytes))
        }
        _ => called_name(analysed, alternative).unwrap_or(format!("alternative {}", index + 1)),
    }
}

/// A base case that has given the seed matches again in the next round, and ends the growth.
fn behind_base_case(analysed: Analysed<'_>, id: RuleId) -> Option<(&Expr, String)> {
    let (rule, cycles) = (&analysed.grammar[id], &analysed.analysis.left_calls);
    let Kind::Choice(alternatives) = &rule.body.kind else { return None };
    if !cycles.on_cycle(id) || rule.signature.value_parameters().next().is_some() {
        return None;
    }
    let mut seed = Seed { analysed, of: id, needed_by: HashMap::new() };
    let grows: Vec<_> = alternatives.iter().map(|it| seed.is_needed(it, REACH)).collect();
    let is_base =
        |it: &Expr| analysed.left_calls(it).iter().all(|call| !cycles.together(id, call.rule));
    if alternatives.iter().zip(&grows).any(|(it, grows)| !grows && !is_base(it)) {
        return None;
    }

    let last_base = grows.iter().rposition(|grows| !grows)?;
    let first_base = grows.iter().position(|grows| !grows)?;
    // A base case may be ahead on purpose, to take no operators, but hardly if it is their operand.
    let is_operand = |index: &usize| {
        let operand = alternatives[*index].children().pop();
        grows[*index] && operand.is_some_and(|it| it == only_item(&alternatives[first_base]))
    };
    let (hidden, base) = match last_base + 1 < alternatives.len() {
        true => (last_base + 1, last_base),
        false => ((first_base..last_base).find(is_operand)?, first_base),
    };
    let message = format!(
        "this left-recursive alternative can never extend {}, which comes first and matches \
         again; put the base cases last",
        describe(analysed, &alternatives[base], base)
    );
    Some((&alternatives[hidden], message))
}

fn only_item(expr: &Expr) -> &Expr {
    match &expr.kind {
        Kind::Sequence(sequence) if sequence.items.len() == 1 => &sequence.items[0].expr,
        _ => expr,
    }
}

/// The match so far of a left-recursive rule.
struct Seed<'a> {
    analysed: Analysed<'a>,
    of: RuleId,
    needed_by: HashMap<RuleId, bool>,
}

impl Seed<'_> {
    /// Whether every match of `expr` starts with the seed.
    fn is_needed(&mut self, expr: &Expr, reach: usize) -> bool {
        match &expr.kind {
            Kind::Call { rule, .. } | Kind::Parameter { argument: rule, .. } => {
                if *rule == self.of {
                    return true;
                }
                if reach == 0 || !self.analysed.analysis.left_calls.together(*rule, self.of) {
                    return false;
                }
                if let Some(&known) = self.needed_by.get(rule) {
                    return known;
                }
                self.needed_by.insert(*rule, false);
                let is_needed = self.is_needed(&self.analysed.grammar[*rule].body, reach - 1);
                self.needed_by.insert(*rule, is_needed);
                is_needed
            }
            Kind::Sequence(sequence) => {
                let first = sequence.items.iter().find(|item| !is_zero_width(&item.expr));
                first.is_some_and(|first| self.is_needed(&first.expr, reach))
            }
            Kind::Choice(alternatives) | Kind::Longest(alternatives) => {
                alternatives.iter().all(|it| self.is_needed(it, reach))
            }
            Kind::Repeat(repeat) if matches!(repeat.min, Count::Fixed(1..)) => {
                self.is_needed(&repeat.item, reach)
            }
            Kind::Skipping { body, .. } | Kind::Slice { body, .. } | Kind::Quiet(body) => {
                self.is_needed(body, reach)
            }
            _ => false,
        }
    }
}
