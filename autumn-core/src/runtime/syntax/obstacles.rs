//! What a document's latest parse reused, and what stood in the way of more.

use alloc::vec::Vec;
use core::fmt;

/// Why some rounds of a repetition had to be parsed again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// This state was not known to be as before.
    State(&'static str),
    /// A hook was told a position, and the text has moved.
    Position,
    /// A `custom` parser was shown text far from its own.
    Custom,
    /// The values of the rounds are built, as a hook, a memo or a guest may look at them.
    Values,
    /// The rounds use a variable from outside, or are counted.
    Variable,
    /// They are those of left recursion or of operators.
    LeftRecursion,
}

/// A repetition that could not be reused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// The rule that it is written in.
    pub rule: &'static str,
    /// What stood in the way.
    pub cause: Cause,
    /// About how much text that cost.
    pub bytes: usize,
}

/// How a document's latest parse went. It shows as a short report.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReuseProfile {
    /// How many bytes of the text were not passed over, in all the passes that built the tree.
    pub parsed: usize,
    /// How many repairs were tried.
    pub trials: usize,
    /// The most costly first.
    pub obstacles: Vec<Obstacle>,
}

impl ReuseProfile {
    pub(crate) fn note(&mut self, rule: &'static str, cause: Cause, bytes: usize) {
        match self.obstacles.iter_mut().find(|it| (it.rule, it.cause) == (rule, cause)) {
            Some(known) => known.bytes += bytes,
            None => self.obstacles.push(Obstacle { rule, cause, bytes }),
        }
        self.obstacles.sort_by_key(|it| core::cmp::Reverse(it.bytes));
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} bytes in `{}`: ", self.bytes, self.rule)?;
        f.write_str(match self.cause {
            Cause::State(state) => return write!(f, "the state `{state}` is not the same"),
            Cause::Position => "a hook sees positions, and the text has moved",
            Cause::Custom => "a `custom` parser sees the text around it",
            Cause::Values => "a hook, a memo or a guest needs the values of its list",
            Cause::Variable => "its list uses a variable or a count",
            Cause::LeftRecursion => "its list is left-recursive",
        })
    }
}

impl fmt::Display for ReuseProfile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Parsed {} bytes, and tried {} repairs.", self.parsed, self.trials)?;
        self.obstacles.iter().try_for_each(|it| write!(f, "\n{it}"))
    }
}
