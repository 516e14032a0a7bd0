//! The grammar that is being written, and the functions that its rules get.

use super::names::Names;
use crate::analysis::optimized::Analysed;
use crate::ir::RuleId;
use crate::manual::Manual;
use crate::optimize::Plan;

/// Whether an expression's value is wanted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    Value,
    /// It yields `()`, and builds only what its guards and effects need.
    Match,
}

/// One of the functions of a rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Function {
    pub rule: RuleId,
    pub mode: Mode,
    /// It runs the rule's loop rather than its plain body.
    pub looping: bool,
}

/// What is needed throughout a grammar.
pub(super) struct Target<'a> {
    pub analysed: Analysed<'a>,
    pub plan: &'a Plan,
    pub manual: &'a Manual,
    pub names: Names<'a>,
    /// How many loops and calls of guests were given a number for documents.
    pub sites: std::cell::Cell<u32>,
}
