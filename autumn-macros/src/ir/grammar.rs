//! The rules of a grammar.

use std::rc::Rc;

use super::expr::{Expr, Form, Hook, RuleId};
use crate::syntax::{Declarations, Signature};

pub(crate) struct Grammar<F: Form> {
    pub declarations: Declarations,
    pub rules: Vec<Rule<F>>,
    pub skip: Option<RuleId>,
    /// The rules of guests that it calls, each with the index of its guest.
    pub guest_rules: Vec<(usize, proc_macro2::Ident)>,
}

pub(crate) struct Rule<F: Form> {
    /// For an argument, that of the rule it was written in.
    pub signature: Rc<Signature>,
    pub role: Role,
    pub body: Expr<F>,
    /// The body as a loop, if the rule is left-recursive in a way that allows it.
    pub looped: F::Loop,
    /// The hook of its `#[complete]`.
    pub completions: Option<Hook>,
}

#[derive(Clone)]
pub(crate) enum Role {
    /// A rule, with an [`Role::Argument`] for each parsing expression that it takes.
    Instance {
        arguments: Vec<RuleId>,
        /// Its arguments are unknown. Such an instance is what other grammars call.
        open: bool,
    },
    /// Stands for an argument in analyses. Its code is a closure at the call.
    Argument {
        /// It is the same parser wherever it runs: known, and using no variable of its caller.
        closed: bool,
        /// It uses a variable or a generic parameter of the rule that it is written in.
        captures: bool,
    },
}

impl<F: Form> Rule<F> {
    pub fn is_instance(&self) -> bool {
        matches!(self.role, Role::Instance { .. })
    }

    /// The plain body, and the loop if there is one.
    pub fn bodies(&self) -> impl Iterator<Item = &Expr<F>> {
        std::iter::once(&self.body).chain(F::loop_body(&self.looped))
    }
}

impl<F: Form> Grammar<F> {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + Clone + use<F> {
        (0..self.rules.len()).map(RuleId)
    }

    /// What is skipped ahead of `rule` as an entry point.
    pub fn skip_ahead_of(&self, rule: RuleId) -> Option<RuleId> {
        self.skip.filter(|_| self[rule].signature.attributes.no_skip.is_none())
    }

    pub fn is_closed(&self, id: RuleId) -> bool {
        match &self[id].role {
            Role::Instance { arguments, .. } => arguments.iter().all(|&id| self.is_closed(id)),
            Role::Argument { closed, .. } => *closed,
        }
    }
}

impl<F: Form> std::ops::Index<RuleId> for Grammar<F> {
    type Output = Rule<F>;

    fn index(&self, id: RuleId) -> &Rule<F> {
        &self.rules[id.0]
    }
}
