//! Loops that would never end, and loops that leave nothing for what follows.

use proc_macro2::Span;

use super::emptiness::Emptiness;
use super::finding::Finding;
use super::hiding::hides;
use super::queries::{called_body, called_name};
use crate::analysis::ByteSet;
use crate::analysis::written::Analysed;
use crate::diagnostic::{Diagnostics, Error, Lint};
use crate::ir::Count;
use crate::ir::written::{Expr, Kind, Precedence, Repeat, Rule};
use crate::syntax::LevelKind;

/// How many calls deep to look for a repetition.
const REACH: usize = 4;

pub(super) fn refuse_empty(emptiness: &Emptiness, rule: &Rule, diagnostics: &mut Diagnostics) {
    let analysed = emptiness.analysed;
    let can_stall = |items: &[&Expr], next| emptiness.can_stall(items, next, &rule.signature);
    rule.body.visit(&mut |expr| match &expr.kind {
        Kind::Repeat(repeat)
            if repeat.max.is_none() && can_stall(&expr.children(), ByteSet::ALL) =>
        {
            let separated = repeat.separator.is_some();
            diagnostics.report(endless(analysed, rule, &repeat.item, expr.span, separated));
        }
        Kind::Until { item, end }
            if can_stall(&[item], ByteSet::ALL - analysed.facts(end).viable()) =>
        {
            diagnostics.report(endless(analysed, rule, item, item.span, false));
        }
        Kind::Special(Precedence(levels)) => {
            let levels = levels.iter().filter(|it| matches!(it.kind, LevelKind::Prefix { .. }));
            for operator in levels.flat_map(|level| &level.operators) {
                if can_stall(&before_operand(operator), ByteSet::ALL) {
                    let message = "this prefix operator can match nothing, so it would apply \
                                   without end; make it consume input before its operand";
                    diagnostics.error(operator.span, message);
                }
            }
        }
        _ => {}
    });
}

/// What an operator matches ahead of its first operand.
fn before_operand(expr: &Expr) -> Vec<&Expr> {
    let mut parts = expr.children();
    let has_operand = |part: &&Expr| part.any(&|it| matches!(it.kind, Kind::Operand { .. }));
    let Some(index) = parts.iter().position(has_operand) else { return Vec::new() };
    let within = before_operand(parts[index]);
    parts.truncate(if matches!(expr.kind, Kind::Sequence(_)) { index } else { 0 });
    parts.extend(within);
    parts
}

/// The error for when `item`, repeated at `span` in `rule`, can match nothing.
fn endless(analysed: Analysed, rule: &Rule, item: &Expr, span: Span, separated: bool) -> Error {
    let too = if separated { ", and so can the separator" } else { "" };
    let is_optional = match &item.kind {
        Kind::Repeat(inner) => inner.min == Count::Fixed(0),
        kind => matches!(kind, Kind::Optional(_)),
    };
    let advice = if is_optional {
        "drop the inner `?`, or turn the inner `*` into `+`"
    } else {
        "make it consume input each time"
    };
    if let Kind::Parameter { argument, .. } = item.kind {
        let name = &rule.signature.name;
        let message =
            format!("`{name}` repeats this argument, which can match nothing{too}; {advice}");
        return Error::new(analysed.grammar[argument].body.span, message);
    }
    let what = called_name(analysed, item).unwrap_or_else(|| "what is repeated here".to_owned());
    Error::new(
        span,
        format!("{what} can match nothing{too}, so the repetition would never end; {advice}"),
    )
}

pub(super) fn find_greedy(analysed: Analysed, rule: &Rule, found: &mut Vec<Finding>) {
    rule.body.visit(&mut |expr| {
        let Kind::Sequence(_) = expr.kind else { return };
        let items = expr.children();
        for (index, item) in items.iter().enumerate().take(items.len().saturating_sub(1)) {
            // A repetition stops only where its item fails.
            if let Some(repeat) = last_repetition(analysed, item, REACH)
                && !analysed.facts(&repeat.item).nullable()
                && hides(analysed, &repeat.item, &items[index + 1..])
            {
                let what = called_name(analysed, item)
                    .map_or("this repetition".into(), |it| format!("the repetition in {it}"));
                let message = format!(
                    "{what} also takes what must follow it and never gives it back, so the \
                     sequence cannot match; stop it in time with `until(item, end)` or \
                     `(!end item)*`"
                );
                found.push(Finding::new(Lint::GreedyRepetition, item.span, message));
            }
        }
    });
}

/// The unbounded repetition that `expr` ends with.
fn last_repetition<'a>(analysed: Analysed<'a>, expr: &'a Expr, reach: usize) -> Option<&'a Repeat> {
    match &expr.kind {
        Kind::Repeat(repeat) if repeat.max.is_none() && repeat.separator.is_none() => Some(repeat),
        Kind::Slice { body, .. } | Kind::Quiet(body) => last_repetition(analysed, body, reach),
        Kind::Sequence(sequence) => last_repetition(analysed, &sequence.items.last()?.expr, reach),
        Kind::Call { .. } | Kind::Parameter { .. } => {
            last_repetition(analysed, called_body(analysed, expr)?, reach.checked_sub(1)?)
        }
        _ => None,
    }
}
