//! Decides which rules get a second function that matches without building a value.

use super::loans::EarlyUse;
use crate::analysis::Analysed;
use crate::ir::{Expr, Finish, Kind, RuleId};
use crate::syntax::{ParameterKind, mentions_any};

pub(super) fn pays(analysed: Analysed, id: RuleId) -> bool {
    let rule = &analysed.grammar[id];
    analysed.analysis[id].builds
        && rule.signature.attributes.memo.is_none()
        && rule.bodies().all(|body| types_itself(analysed, body, true))
}

fn has_action(expr: &Expr) -> bool {
    expr.any(&|expr| matches!(&expr.kind, Kind::Sequence(it) if it.finish != Finish::Nothing))
}

/// Whether rustc can infer the types of what still runs when the actions are left out. It may have
/// learnt them only from where their values went, as with `{? text.parse() }`.
fn types_itself(analysed: Analysed, expr: &Expr, is_valued: bool) -> bool {
    let of_children = |is_valued| {
        expr.children().into_iter().all(|child| types_itself(analysed, child, is_valued))
    };
    match &expr.kind {
        Kind::Effect(_) | Kind::Custom { .. } | Kind::GuestCall { .. } if is_valued => false,
        Kind::Slice { .. } | Kind::Not(_) => of_children(false),
        Kind::Call { rule, .. } if is_valued => {
            let signature = &analysed.grammar[*rule].signature;
            let follows_from_argument = |name| {
                signature.parameters.iter().any(|parameter| {
                    matches!(&parameter.kind, ParameterKind::Rule(Some(ty)) if mentions_any(ty, &[name]))
                })
            };
            let generics = || signature.generics.type_params().map(|it| &it.ident);
            generics().all(follows_from_argument)
                && (generics().next().is_none() || !has_action(expr))
                && of_children(true)
        }
        Kind::Sequence(sequence) => {
            let is_alone = sequence.items.len() == 1 && sequence.finish == Finish::Nothing;
            let mut items = sequence.items.iter().enumerate();
            !(is_valued && matches!(sequence.finish, Finish::Fallible(_)))
                && items.all(|(index, item)| {
                    let is_kept = item.binding.is_some()
                        && !matches!(sequence.finish, Finish::Build(_))
                        && !EarlyUse::of(sequence, index).is_none();
                    let is_valued = item.binding.is_some() || (is_alone && is_valued);
                    !(is_kept && has_action(&item.expr))
                        && types_itself(analysed, &item.expr, is_valued)
                })
        }
        _ => of_children(is_valued),
    }
}
