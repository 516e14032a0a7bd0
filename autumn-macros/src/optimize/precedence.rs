//! Turns `precedence` into one loop: an operand, then operators for as long as one applies.
//!
//! A call has a floor, the loosest level that it may use. After an infix operator the ceiling drops
//! to that operator's level: its right operand has tried all the tighter ones at this position.
//! It does not drop if that operand was left out.

use proc_macro2::Span;

use super::loans::EarlyUse;
use crate::ir::Finish;
use crate::ir::optimized::{Borrower, Duty, Expr, Item, Kind, LoanId, Rank, Rewrite, Sequence};
use crate::syntax::LevelKind;

/// A level, and for each operator whether all that follows its left operand can match nothing.
pub(super) type Level = (LevelKind, Vec<(Expr, bool)>);

pub(super) fn as_loop(levels: Vec<Level>, span: Span, loan: LoanId) -> Kind {
    let count = levels.len();
    let choice = |alternatives| Box::new(Expr { kind: Kind::Choice(alternatives), span });
    let (mut starts, mut continuations, mut chains) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (kind, operators)) in levels.into_iter().enumerate() {
        let may_lack_operand =
            kind != LevelKind::Postfix && !operators.iter().all(|it| ends_in_operand(&it.0));
        if kind == LevelKind::None {
            let openings: Vec<_> = operators.iter().filter_map(|it| opening(&it.0)).collect();
            chains.extend(
                (!openings.is_empty())
                    .then(|| (index, Expr { kind: Kind::Not(choice(openings)), span })),
            );
        }
        let operators = operators.into_iter();
        let sets_ceiling = Some(match kind {
            LevelKind::Atom => {
                starts.extend(operators.map(|it| it.0));
                continue;
            }
            LevelKind::Left => index + 1,
            LevelKind::Right | LevelKind::None | LevelKind::Prefix { .. } => index,
            LevelKind::Postfix => count,
        });
        if let LevelKind::Prefix { strict } = kind {
            let rank = Rank {
                above_floor: strict.then_some(index),
                sets_ceiling,
                may_lack_operand,
                ..Rank::default()
            };
            let body = choice(operators.map(|it| it.0).collect());
            starts.push(Expr { kind: Kind::Special(Rewrite::Ranked { rank, body }), span });
        } else {
            let rank = Rank {
                above_floor: Some(index),
                below_ceiling: Some(index),
                sets_ceiling,
                may_lack_operand,
                is_non_associative: kind == LevelKind::None,
                stalls_alone: true,
            };
            let body = choice(operators.map(|it| borrowing_left_operand(it, loan)).collect());
            continuations.push(Expr { kind: Kind::Special(Rewrite::Ranked { rank, body }), span });
        }
    }
    // As in a grammar with a rule for each level, the tightest operator has the first try.
    continuations.reverse();
    Kind::Special(Rewrite::Grow {
        loan,
        base: choice(starts),
        round: choice(continuations),
        chains: Some(chains),
    })
}

/// What comes after an operator's left operand, as far as it can run on its own.
fn opening(operator: &Expr) -> Option<Expr> {
    let is_operand = |it: &Expr| matches!(it.kind, Kind::Operand { .. });
    let is_tied = |it: &Expr| match &it.kind {
        Kind::Sequence(sequence) => matches!(sequence.finish, Finish::Fallible(_)),
        Kind::Cut | Kind::Effect(_) | Kind::Custom { .. } | Kind::GuestCall { .. } => true,
        _ => {
            is_operand(it)
                || it
                    .hooks()
                    .iter()
                    .flat_map(|hook| &hook.locals)
                    .any(|local| !is_own(it, &local.0))
        }
    };
    let parts = operator.children().into_iter().skip_while(|it| !is_operand(it)).skip(1);
    let items: Vec<_> = parts
        .map(Expr::without_messages)
        .take_while(|it| !it.any(&is_tied))
        .map(Item::unbound)
        .collect();
    (!items.is_empty()).then(|| Expr {
        kind: Kind::Sequence(Sequence::new(items, Finish::Nothing)),
        span: operator.span,
    })
}

fn is_own(expr: &Expr, name: &str) -> bool {
    matches!(&expr.kind, Kind::Element(element) if element.pattern.bindings.iter().any(|it| it == name))
}

fn ends_in_operand(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Operand { .. } => true,
        Kind::Quiet(body) | Kind::Scoped { body, .. } | Kind::Slice { body, .. } => {
            ends_in_operand(body)
        }
        Kind::Sequence(_) => {
            let is_hook =
                |it: &&Expr| matches!(it.kind, Kind::Guard { .. } | Kind::Effect(_) | Kind::Pos);
            expr.children().into_iter().rfind(|it| !is_hook(it)).is_some_and(ends_in_operand)
        }
        _ => false,
    }
}

fn borrowing_left_operand((mut operator, may_stall): (Expr, bool), loan: LoanId) -> Expr {
    let Kind::Sequence(sequence) = &mut operator.kind else { return operator };
    let is_operand = |item: &Item| matches!(item.expr.kind, Kind::Operand { .. });
    let Some(index) = sequence.items.iter().position(is_operand) else { return operator };
    for item in &mut sequence.items[..index] {
        item.expr.kind =
            Kind::Special(Rewrite::Rewound { loan, body: Box::new(item.expr.clone()) });
    }
    let terms = EarlyUse::of(sequence, index).seed_terms(may_stall);
    sequence.items[index].expr.kind =
        Kind::Special(Rewrite::Lent { loan, terms, borrower: Borrower::OF_SEED });
    sequence.items[index].carries_seed = true;
    (sequence.origin, sequence.duty, sequence.vetoes) = (Some(loan), Duty::Commit, false);
    operator
}
