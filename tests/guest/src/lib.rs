//! The guest of the `compose` example, unchanged, as a library of an older edition.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[path = "../../../examples/compose/guest.rs"]
pub mod guest;
