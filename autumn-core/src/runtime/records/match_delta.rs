//! A point in a pass, and all that a match did from there.

use alloc::vec::Vec;

/// The part of the context, besides states and position, that backtracking undoes.
#[derive(Clone, Copy)]
pub struct Trail {
    /// The latest run of skipped text.
    pub(crate) skipped_from: usize,
    pub(crate) skipped_to: usize,
    /// The latest recovered error, as a link of the recovery log.
    pub(crate) recovered: usize,
}

impl Trail {
    pub(crate) const START: Trail =
        Trail { skipped_from: usize::MAX, skipped_to: usize::MAX, recovered: 0 };
}

pub(crate) struct PassSnapshot<S> {
    pub(crate) pos: usize,
    pub(crate) states: S,
    pub(crate) trail: Trail,
}

/// All that a match did, besides yielding a value.
pub(crate) struct PassDelta<D> {
    pub(crate) end: usize,
    pub(crate) delta: D,
    /// Where the skipped text at the end of the match starts; `end` if there is none.
    pub(crate) skipped_from: usize,
    pub(crate) recovered: Vec<usize>,
}
