//! Values whose type rustc learns only from their use. Code that reads alike may then differ, and
//! code that drops the use may no longer compile.

use super::analysed::Analysed;
use crate::ir::{Argument, Expr, Finish, Form, Kind, RuleId, TypeSource};
use crate::syntax::{Parameter, ParameterKind, mentions_any};

impl<F: Form> Analysed<'_, F> {
    /// Whether a rule could as well be given `()` for the values of its arguments. That is asked only
    /// for documents, whose lists are reused only where no values are built.
    pub fn takes_any_values(self, rule: RuleId) -> bool {
        let signature = &self.grammar[rule].signature;
        let names: Vec<_> = signature.generics.type_params().map(|it| &it.ident).collect();
        let is_bare = |parameter: &Parameter| match &parameter.kind {
            ParameterKind::Rule(Some(ty)) => names.iter().any(|it| **it == ty.to_string()),
            ParameterKind::Rule(None) => true,
            ParameterKind::Value(ty) => !mentions_any(ty, &names),
        };
        // Callers share tables, so they have to agree on the types.
        let has_typed_table = |id| {
            let signature = &self.grammar[id].signature;
            signature.generics.type_params().next().is_some()
                && (signature.attributes.memo.is_some() || self.analysis.left_calls.on_cycle(id))
        };
        self.grammar.declarations.records
            && !names.is_empty()
            && signature.generics.where_clause.is_none()
            && signature.generics.type_params().all(|it| it.bounds.is_empty())
            && signature.parameters.iter().all(is_bare)
            && !self.grammar.ids().any(has_typed_table)
    }

    pub fn type_source(self, expr: &Expr<F>) -> TypeSource {
        let of_parts = || {
            let parts = expr.children().into_iter().map(|it| self.type_source(it));
            parts.max().unwrap_or(TypeSource::Grammar)
        };
        // A callee's generics are inferred from its arguments, even where their values are not wanted.
        let through_arguments = || match of_parts() {
            TypeSource::Grammar => TypeSource::Grammar,
            _ => TypeSource::Use,
        };
        match &expr.kind {
            Kind::Effect(_) | Kind::Custom { .. } => TypeSource::Use,
            Kind::GuestCall { arguments, .. }
                if arguments.iter().all(|it| matches!(it, Argument::Value(_))) =>
            {
                TypeSource::Use
            }
            Kind::GuestCall { .. } => through_arguments(),
            Kind::Call { rule, .. } => {
                let signature = &self.grammar[*rule].signature;
                let is_given = |name| {
                    signature.parameters.iter().any(|parameter| match &parameter.kind {
                        ParameterKind::Rule(Some(ty)) | ParameterKind::Value(ty) => {
                            mentions_any(ty, &[name])
                        }
                        ParameterKind::Rule(None) => false,
                    })
                };
                match signature.generics.type_params().map(|it| is_given(&it.ident)).min() {
                    None => TypeSource::Grammar,
                    Some(true) if self.takes_any_values(*rule) => of_parts(),
                    Some(true) => through_arguments(),
                    Some(false) => TypeSource::Use,
                }
            }
            Kind::Sequence(sequence) => match sequence.finish {
                Finish::Nothing if sequence.items.len() == 1 => of_parts(),
                Finish::Nothing => TypeSource::Grammar,
                Finish::Action(_) | Finish::Build(_) => TypeSource::Action,
                Finish::Fallible(_) => TypeSource::Use,
            },
            Kind::Slice { .. } | Kind::Not(_) => TypeSource::Grammar,
            _ => of_parts(),
        }
    }
}
