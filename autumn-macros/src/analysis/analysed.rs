//! A grammar together with what is known about its rules.

use super::facts::Facts;
use super::graph::Graph;
use crate::ir::{Expr, Form, Grammar, RuleId};

pub(crate) struct Analysis {
    pub(super) facts: Vec<Facts>,
    /// Who may call whom. A parameter leads to its argument.
    pub calls: Graph,
    /// Who may call whom without consuming input first. Its cycles are the left recursion.
    pub left_calls: Graph,
}

/// A grammar together with its analysis, to ask questions about expressions.
pub(crate) struct Analysed<'a, F: Form> {
    pub grammar: &'a Grammar<F>,
    pub analysis: &'a Analysis,
}

impl<F: Form> Clone for Analysed<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Form> Copy for Analysed<'_, F> {}

/// What the analyses need to know about the forms of one stage.
pub(crate) trait Analysable: Form {
    fn facts(&self, analysed: Analysed<Self>) -> Facts;
    fn start(&self) -> Start<'_, Self>;
    fn is_loop(&self) -> bool;
}

/// The parts of a form that can run before it has consumed anything.
pub(crate) enum Start<'a, F: Form> {
    AnyOf(Vec<&'a Expr<F>>),
    /// Each child, if those before it matched nothing.
    InTurn,
}

impl std::ops::Index<RuleId> for Analysis {
    type Output = Facts;

    fn index(&self, id: RuleId) -> &Facts {
        &self.facts[id.0]
    }
}
