//! Decides which rules get a second function that matches without building a value.

use super::loans::EarlyUse;
use crate::analysis::optimized::Analysed;
use crate::ir::TypeSource;
use crate::ir::optimized::{Expr, Item, Kind, Rewrite, Sequence};
use crate::ir::{Finish, RuleId};

pub(super) fn pays(analysed: Analysed, id: RuleId) -> bool {
    let rule = &analysed.grammar[id];
    let needs_action =
        |expr: &Expr| matches!(&expr.kind, Kind::Sequence(it) if is_typed_by_action(analysed, it));
    analysed.analysis[id].builds
        && rule.signature.attributes.memo.is_none()
        && rule
            .bodies()
            .all(|body| analysed.type_source(body) != TypeSource::Use && !body.any(&needs_action))
}

/// Whether rustc may need the end of a sequence to infer the type of something that runs without it.
pub(crate) fn is_typed_by_action(analysed: Analysed, sequence: &Sequence) -> bool {
    let type_source = |expr: &Expr| match expr.kind {
        Kind::Special(Rewrite::Lent { borrower, .. }) => borrower.type_source,
        _ => analysed.type_source(expr),
    };
    let is_open = |(index, item): (usize, &Item)| match type_source(&item.expr) {
        TypeSource::Grammar => false,
        // A builder takes any type, and so tells none.
        TypeSource::Action => {
            matches!(sequence.finish, Finish::Action(_)) && !EarlyUse::of(sequence, index).is_none()
        }
        TypeSource::Use => true,
    };
    matches!(sequence.finish, Finish::Action(_) | Finish::Build(_))
        && sequence.items.iter().enumerate().filter(|(_, item)| item.binding.is_some()).any(is_open)
}
