//! A point in a pass, and all that a match did from there.

use alloc::vec::Vec;

/// In a document: the entries that a match gave the tree, and all that it depended on.
#[cfg(feature = "document")]
mod recorded {
    pub(crate) type Entries = Option<alloc::boxed::Box<crate::runtime::syntax::run::Placed>>;
    pub(crate) type Recalled = Option<alloc::boxed::Box<crate::runtime::syntax::sight::Seen>>;
}
#[cfg(not(feature = "document"))]
mod recorded {
    pub(crate) type Entries = core::marker::PhantomData<()>;
    pub(crate) type Recalled = core::marker::PhantomData<()>;
}
pub(crate) use recorded::{Entries, Recalled};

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
    pub(crate) start: usize,
    pub(crate) entries: Entries,
}
