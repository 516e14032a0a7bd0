//! `e{2}`, which is a count in other notations and here an action.

use super::finding::Finding;
use crate::diagnostic::Lint;
use crate::ir::Finish;
use crate::ir::written::{Expr, Kind};

/// `is_used` says whether the value of `expr` may go anywhere.
pub(super) fn find_in_braces(expr: &Expr, is_used: bool, found: &mut Vec<Finding>) {
    let Kind::Sequence(sequence) = &expr.kind else {
        let is_used = match expr.kind {
            Kind::Slice { .. } | Kind::Not(_) => false,
            Kind::Call { .. } | Kind::GuestCall { .. } | Kind::Custom { .. } | Kind::Special(_) => {
                true
            }
            _ => is_used,
        };
        return expr.children().into_iter().for_each(|it| find_in_braces(it, is_used, found));
    };
    if let Finish::Action(action) = &sequence.finish
        && let Some(count) = action.code.as_count()
        && !is_used
        && !sequence.items.is_empty()
    {
        let message = format!(
            "this is an action, and nothing uses its value; to repeat what comes before it, write `*<{count}>`"
        );
        found.push(Finding::new(Lint::CountInBraces, action.code.span, message));
    }
    let passes_on = is_used && sequence.items.len() == 1 && sequence.finish == Finish::Nothing;
    for item in &sequence.items {
        find_in_braces(&item.expr, passes_on || item.binding.is_some(), found);
    }
}
