//! Values whose type rustc learns only from their use. Code that reads alike may then differ, and
//! code that drops the use may no longer compile.

use super::Analysed;
use crate::ir::{Argument, Expr, Finish, Kind};
use crate::syntax::{ParameterKind, mentions_any};

impl Analysed<'_> {
    /// Whether an expression may leave its type open, as `{? text.parse() }` does.
    pub fn may_leave_type_open(self, expr: &Expr) -> bool {
        let in_a_part = || expr.children().into_iter().any(|it| self.may_leave_type_open(it));
        match &expr.kind {
            Kind::GuestCall { arguments, .. } => {
                arguments.iter().all(|it| matches!(it, Argument::Value(_))) || in_a_part()
            }
            Kind::Call { rule, .. } => {
                let signature = &self.grammar[*rule].signature;
                let arguments_are_typed = !in_a_part();
                let is_given = |name| {
                    signature.parameters.iter().any(|parameter| match &parameter.kind {
                        ParameterKind::Rule(Some(ty)) => {
                            arguments_are_typed && mentions_any(ty, &[name])
                        }
                        ParameterKind::Rule(None) => false,
                        ParameterKind::Value(ty) => mentions_any(ty, &[name]),
                    })
                };
                !signature.generics.type_params().all(|it| is_given(&it.ident))
            }
            Kind::Sequence(sequence) => match sequence.finish {
                Finish::Fallible(_) => true,
                Finish::Nothing => sequence.items.len() == 1 && in_a_part(),
                Finish::Action(_) | Finish::Build(_) => false,
            },
            Kind::Slice { .. } | Kind::Not(_) => false,
            _ => in_a_part(),
        }
    }
}
