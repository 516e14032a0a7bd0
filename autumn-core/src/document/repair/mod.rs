//! Finds a small change to the text after which the parse goes on.
//!
//! The grammar is the only judge: each candidate is parsed, with all its hooks. What to try follows
//! from what the parse expected, and from how the text is indented. Nothing here depends on time or
//! on what could be reused, so an edited document gets the repairs of a fresh one.

mod choices;
mod contest;
mod lines;
mod search;
mod structure;
mod workshop;

pub(super) use contest::Stop;
pub(super) use search::{is_sequel, search};
pub(super) use workshop::Workshop;
