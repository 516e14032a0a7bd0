//! Decides which rules get a second function that matches without building a value.

use super::loans::EarlyUse;
use crate::analysis::optimized::Analysed;
use crate::ir::TypeSource;
use crate::ir::optimized::{Expr, Item, Kind, Rewrite, Sequence};
use crate::ir::{Finish, RuleId};

pub(super) fn pays(analysed: Analysed, id: RuleId) -> bool {
    let rule = &analysed.grammar[id];
    // A document reuses only lists whose values are not built, so there it pays to leave out some.
    let is_worth_it = |body: &Expr| match pinned_parts(analysed, body)[..] {
        [] => true,
        [only] if std::ptr::eq(only, body) => false,
        _ => analysed.grammar.declarations.records,
    };
    analysed.analysis[id].builds
        && rule.signature.attributes.memo.is_none()
        && rule.bodies().all(is_worth_it)
}

fn has_action_that_types(analysed: Analysed, expr: &Expr) -> bool {
    expr.any(&|it| matches!(&it.kind, Kind::Sequence(it) if is_typed_by_action(analysed, it)))
}

/// The alternatives of a rule that compile only if their values are built and given the rule's type.
pub(crate) fn pinned_parts<'a>(analysed: Analysed, expr: &'a Expr) -> Vec<&'a Expr> {
    let is_open =
        |it| analysed.type_source(it) == TypeSource::Use || has_action_that_types(analysed, it);
    if !is_open(expr) {
        return Vec::new();
    }
    let parts = match &expr.kind {
        Kind::Choice(alternatives) => alternatives.iter().collect(),
        Kind::Scoped { body, .. } | Kind::Skipping { body, .. } => vec![&**body],
        Kind::Special(Rewrite::Share { prefix, rest, apart: None, .. }) if !is_open(prefix) => {
            vec![&**rest]
        }
        Kind::Special(Rewrite::Grow { base, round, .. }) if !is_open(round) => vec![&**base],
        _ => return vec![expr],
    };
    parts.into_iter().flat_map(|it| pinned_parts(analysed, it)).collect()
}

/// Whether the value of an expression, once it is built, has a type that a signature gives.
fn tells_its_type(analysed: Analysed, expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Choice(alternatives) => alternatives.iter().any(|it| tells_its_type(analysed, it)),
        Kind::Scoped { body, .. } | Kind::Skipping { body, .. } | Kind::Optional(body) => {
            tells_its_type(analysed, body)
        }
        Kind::Sequence(Sequence { items, finish: Finish::Action(action), .. }) => {
            let is_yielded =
                |item: &&Item| item.names().any(|it| action.code.as_ident().as_ref() == Some(it));
            items.iter().rfind(is_yielded).is_some_and(|it| tells_its_type(analysed, &it.expr))
        }
        Kind::Special(_) => false,
        _ => analysed.type_source(expr) == TypeSource::Grammar,
    }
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
            matches!(sequence.finish, Finish::Action(_))
                && !EarlyUse::of(sequence, index).is_none()
                && !(analysed.grammar.declarations.records && tells_its_type(analysed, &item.expr))
        }
        TypeSource::Use => true,
    };
    matches!(sequence.finish, Finish::Action(_) | Finish::Build(_))
        && sequence.items.iter().enumerate().filter(|(_, item)| item.binding.is_some()).any(is_open)
}
