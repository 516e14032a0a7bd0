//! The runtime of the Autumn parser generator. Depend on `autumn-peg`, which re-exports it.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod ast;

mod error;

#[doc(hidden)]
#[path = "runtime/mod.rs"]
pub mod __private;
pub mod custom;
mod options;
mod spanned;
pub use options::Options;
pub use spanned::Spanned;

#[cfg(feature = "trace")]
mod profile;
#[cfg(feature = "trace")]
mod trace;
#[cfg(feature = "trace")]
pub use {
    profile::{Profile, RuleProfile},
    trace::Trace,
};

pub mod state;

pub use error::{ErrorKind, ParseError};
#[cfg(feature = "im")]
pub use state::MapState;
pub use state::{
    CopyState, InertState, MonotonicDelta, MonotonicStack, StackState, State, SymbolTable,
};
