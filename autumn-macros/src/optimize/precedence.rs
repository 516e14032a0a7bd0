//! Turns `precedence` into one loop: an operand, then operators for as long as one applies.
//!
//! A call has a floor, the loosest level that it may use. After an infix operator the ceiling drops
//! to that operator's level: its right operand has tried all the tighter ones at this position.

use super::Loans;
use super::loans::{EarlyUse, may_stall};
use crate::analysis::Analysed;
use crate::ir::{Duty, Expr, Item, Kind, LoanId, Rank};
use crate::syntax::LevelKind;

pub(super) fn as_loop(analysed: Analysed, body: &Expr, loans: &mut Loans) -> Expr {
    let Kind::Precedence(levels) = &body.kind else { return body.clone() };
    let (loan, span) = (loans.next(), body.span);
    let choice = |alternatives| Box::new(Expr { kind: Kind::Choice(alternatives), span });
    let (mut starts, mut continuations) = (Vec::new(), Vec::new());
    for (index, level) in levels.iter().enumerate() {
        let operators = level.operators.iter().cloned();
        let sets_ceiling = Some(match level.kind {
            LevelKind::Atom => {
                starts.extend(operators);
                continue;
            }
            LevelKind::Left => index + 1,
            LevelKind::Right | LevelKind::None | LevelKind::Prefix { .. } => index,
            LevelKind::Postfix => levels.len(),
        });
        if let LevelKind::Prefix { strict } = level.kind {
            let rank =
                Rank { above_floor: strict.then_some(index), sets_ceiling, ..Rank::default() };
            let body = choice(operators.collect());
            starts.push(Expr { kind: Kind::Ranked { rank, body }, span });
        } else {
            let rank = Rank {
                above_floor: Some(index),
                below_ceiling: Some(index),
                sets_ceiling,
                stalls_alone: true,
            };
            let body =
                choice(operators.map(|e| borrowing_left_operand(analysed, e, loan)).collect());
            continuations.push(Expr { kind: Kind::Ranked { rank, body }, span });
        }
    }
    // As in a grammar with a rule for each level, the tightest operator has the first try.
    continuations.reverse();
    Expr { kind: Kind::Grow { loan, base: choice(starts), round: choice(continuations) }, span }
}

fn borrowing_left_operand(analysed: Analysed, mut operator: Expr, loan: LoanId) -> Expr {
    let Kind::Sequence(sequence) = &mut operator.kind else { return operator };
    let is_operand = |item: &Item| matches!(item.expr.kind, Kind::Operand { .. });
    let Some(index) = sequence.items.iter().position(is_operand) else { return operator };
    for item in &mut sequence.items[..index] {
        item.expr.kind = Kind::Rewound { loan, body: Box::new(item.expr.clone()) };
    }
    let terms = EarlyUse::of(sequence, index).seed_terms(may_stall(analysed, sequence, index + 1));
    sequence.items[index].expr.kind = Kind::Lent { loan, terms };
    sequence.items[index].carries_seed = true;
    (sequence.origin, sequence.duty, sequence.vetoes) = (Some(loan), Duty::Commit, false);
    operator
}
