//! What happens in a pass, as a trace or a profile is told it.

use crate::runtime::base::rule::Rule;

/// Positions are a start, and an end unless the rule failed.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    Entered(&'a Rule, usize),
    Left(&'a Rule, usize, Option<usize>),
    /// Its memo table had no answer.
    Missed(&'a Rule),
    Recalled(&'a Rule, usize, Option<usize>),
    Grew(&'a Rule, usize, usize),
    Wrote,
    RolledBack,
}
