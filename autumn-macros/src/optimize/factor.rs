//! Matches the common start of neighbouring alternatives once: `p "+" e / p "-" e / p` becomes
//! `p ("+" e / "-" e / "")`. Nested input would otherwise take exponential time.

use super::loans::{EarlyUse, Loans};
use crate::analysis::TypeSource;
use crate::analysis::optimized::Analysed;
use crate::ir::optimized::{Duty, Expr, Item, Kind, Rewrite, Sequence, Terms};
use crate::ir::{Finish, RuleId};
use crate::syntax::name_of;

/// Each shared item nests the rest one level deeper, in the macro and in rustc.
const MOST_SHARED: usize = 24;

/// Factors a body of `rule`.
pub(super) fn factor(analysed: Analysed, rule: RuleId, mut expr: Expr, loans: &mut Loans) -> Expr {
    let may_share = |previous: &Expr, next: &Expr| {
        can_follow(previous, next) && !risks_two_types(analysed, rule, previous, next)
    };
    factor_in_place(&mut expr, &may_share, loans);
    expr
}

fn factor_in_place(expr: &mut Expr, may_share: &dyn Fn(&Expr, &Expr) -> bool, loans: &mut Loans) {
    if let Kind::Choice(alternatives) = &mut expr.kind {
        let mut rest = std::mem::take(alternatives).into_iter().peekable();
        while let Some(first) = rest.next() {
            let mut group = vec![first];
            while let Some(next) = rest.next_if(|next| may_share(&group[group.len() - 1], next)) {
                group.push(next);
            }
            alternatives.push(if group.len() > 1 { share(group, loans) } else { group.remove(0) });
        }
        if alternatives.len() == 1 {
            *expr = alternatives.remove(0);
        }
    }
    for child in expr.children_mut() {
        factor_in_place(child, may_share, loans);
    }
}

/// The index of the first item that has not been matched already.
fn front(sequence: &Sequence) -> usize {
    let is_matched = |item: &&Item| match &item.expr.kind {
        Kind::Special(Rewrite::Rewound { body, .. }) => body.kind == Kind::Pos,
        kind => matches!(kind, Kind::Special(Rewrite::Lent { .. })),
    };
    sequence.items.iter().take_while(is_matched).count()
}

/// What an alternative would match next, if that can be taken out of it.
fn head(alternative: &Expr) -> Option<&Expr> {
    let Kind::Sequence(sequence) = &alternative.kind else { return Some(alternative) };
    let index = front(sequence);
    let item = sequence.items.get(index).filter(|_| !sequence.vetoes && index < MOST_SHARED)?;
    let earlier: Vec<_> =
        sequence.items[..index].iter().flat_map(Item::names).map(name_of).collect();
    let uses_earlier = item.expr.any(&|expr| {
        expr.hooks().iter().flat_map(|hook| &hook.locals).any(|(name, _)| earlier.contains(name))
    });
    let is_movable = match &item.expr.kind {
        Kind::Element(element) => element.pattern.bindings.is_empty(),
        Kind::Cut | Kind::Special(Rewrite::Rewound { .. }) => false,
        _ => true,
    };
    (is_movable && !uses_earlier && !item.carries_seed).then_some(&item.expr)
}

fn can_follow(previous: &Expr, next: &Expr) -> bool {
    let Some(shared) = head(previous).filter(|shared| head(next) == Some(shared)) else {
        return false;
    };
    let is_returned = match &previous.kind {
        Kind::Sequence(sequence) => EarlyUse::of(sequence, front(sequence)).is_surely_returned(),
        _ => true,
    };
    // What always fails has no type to lend, and a round of growth must be the last thing to match.
    let is_tied = |expr: &Expr| match &expr.kind {
        Kind::Sequence(sequence) => sequence.duty != Duty::Plain,
        kind => matches!(
            kind,
            Kind::Special(Rewrite::Fail(_))
                | Kind::Expected(_)
                | Kind::Special(Rewrite::Ranked { .. })
        ),
    };
    is_returned && !shared.any(&is_tied)
}

/// Whether a start that reads alike may have another type in each alternative. It is shared all the
/// same if what they have in common can recurse, since parsing that twice is exponential.
fn risks_two_types(analysed: Analysed, rule: RuleId, previous: &Expr, next: &Expr) -> bool {
    let is_open = |shared| analysed.type_source(shared) == TypeSource::Use;
    if !head(previous).is_some_and(is_open) || !(is_head_used(previous) || is_head_used(next)) {
        return false;
    }
    let recurses = |expr: &Expr| {
        expr.any(&|it| it.callee().is_some_and(|id| analysed.analysis.calls.together(rule, id)))
    };
    let mut common =
        unmatched(previous).into_iter().zip(unmatched(next)).take_while(|(a, b)| a == b);
    !common.any(|(it, _)| recurses(it))
}

fn is_head_used(alternative: &Expr) -> bool {
    let Kind::Sequence(sequence) = &alternative.kind else { return true };
    sequence.items.len() == 1 || sequence.items[front(sequence)].binding.is_some()
}

fn unmatched(alternative: &Expr) -> Vec<&Expr> {
    match &alternative.kind {
        Kind::Sequence(sequence) => alternative.children().split_off(front(sequence)),
        _ => vec![alternative],
    }
}

fn share(group: Vec<Expr>, loans: &mut Loans) -> Expr {
    let (loan, span, last) = (loans.next(), group[0].span, group.len() - 1);
    let mut prefix = None;
    let alternatives = group.into_iter().enumerate().map(|(place, alternative)| {
        let span = alternative.span;
        let mut sequence = match alternative.kind {
            Kind::Sequence(sequence) => sequence,
            _ => Sequence::new(vec![Item::unbound(alternative)], Finish::Nothing),
        };
        let terms = if place == last { Terms::Kept } else { Terms::Returned };
        let index = front(&sequence);
        let head = &mut sequence.items[index].expr;
        let lent = Expr { kind: Kind::Special(Rewrite::Lent { loan, terms }), span: head.span };
        prefix.get_or_insert(std::mem::replace(head, lent));
        sequence.origin.get_or_insert(loan);
        Expr { kind: Kind::Sequence(sequence), span }
    });
    let rest = Box::new(Expr { kind: Kind::Choice(alternatives.collect()), span });
    let prefix =
        Box::new(prefix.unwrap_or(Expr { kind: Kind::Special(Rewrite::Fail(None)), span }));
    Expr { kind: Kind::Special(Rewrite::Share { loan, prefix, rest }), span }
}
