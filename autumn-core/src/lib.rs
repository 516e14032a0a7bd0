//! The runtime of the Autumn parser generator. Depend on `autumn-peg`, which re-exports it.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod ast;
pub mod custom;
#[cfg(feature = "document")]
pub mod document;
pub mod state;
pub mod stream;

#[doc(hidden)]
pub mod __private {
    pub use crate::runtime::*;
}

mod error;
mod options;
#[cfg(feature = "trace")]
mod profile;
mod runtime;
#[cfg(feature = "serde")]
mod serialization;
mod source;
mod spanned;
#[cfg(feature = "document")]
mod splices;
#[cfg(feature = "trace")]
mod trace;

pub use ast::Span;
#[cfg(feature = "report")]
pub use error::Report;
#[cfg(feature = "document")]
pub use error::{Change, Fix};
pub use error::{ErrorKind, HexReport, Label, LineIndex, LineMap, ParseError, Place, Refusal};
pub use options::Options;
#[cfg(feature = "trace")]
pub use profile::{Profile, RuleProfile};
pub use source::{Source, SourceError};
pub use spanned::Spanned;
#[cfg(feature = "im")]
pub use state::MapState;
pub use state::{
    CopyState, InertState, MonotonicDelta, MonotonicStack, StackState, State, SymbolTable,
};
#[cfg(feature = "trace")]
pub use trace::Trace;
