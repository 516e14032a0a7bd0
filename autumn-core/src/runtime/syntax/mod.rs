//! What a document's parse leaves behind: the tree, and what it takes to reuse its parts.
//!
//! A tree is a list of entries in postfix order, whose spans say which holds which. No entry is
//! empty. So nothing has to tell the log about backtracking: whatever ends after a position at which
//! the parse consumes again is no longer part of it.

pub(crate) mod entry;
pub(crate) mod equipment;
pub(crate) mod grain;
pub(crate) mod log;
pub(crate) mod names;
pub(crate) mod obstacles;
pub(crate) mod pieces;
pub(crate) mod probe;
pub(crate) mod recorder;
pub(crate) mod rounds;
pub(crate) mod run;
pub(crate) mod saved_states;
pub(crate) mod shelf;
pub(crate) mod sight;
