//! A grammar with its names resolved: what the analyses, checks, optimizer and emitter work on.
//!
//! A rule that takes parsing expressions appears once for each distinct list of them, so that all
//! that is known about an argument is known inside the rule as well.

mod expr;
mod walk;

use std::rc::Rc;

pub(crate) use expr::*;

use crate::syntax::{Declarations, Signature};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(pub usize);

pub(crate) struct Grammar {
    pub declarations: Declarations,
    pub rules: Vec<Rule>,
    pub skip: Option<RuleId>,
    /// The rules of guests that it calls, each with the index of its guest.
    pub guest_rules: Vec<(usize, proc_macro2::Ident)>,
}

pub(crate) struct Rule {
    /// For an argument, that of the rule it was written in.
    pub signature: Rc<Signature>,
    pub role: Role,
    pub body: Expr,
    /// The body as a loop, if the rule is left-recursive in a way that allows it.
    pub looped: Option<Expr>,
}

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
    },
}

impl Rule {
    pub fn is_instance(&self) -> bool {
        matches!(self.role, Role::Instance { .. })
    }

    /// The plain body, and the loop if there is one.
    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        std::iter::once(&self.body).chain(&self.looped)
    }
}

impl Grammar {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + Clone + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    pub fn is_closed(&self, id: RuleId) -> bool {
        match &self[id].role {
            Role::Instance { arguments, .. } => arguments.iter().all(|&id| self.is_closed(id)),
            Role::Argument { closed } => *closed,
        }
    }
}

impl std::ops::Index<RuleId> for Grammar {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }
}
