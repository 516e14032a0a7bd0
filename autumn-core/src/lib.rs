//! The runtime of the Autumn parser generator. Depend on `autumn-peg`, which re-exports it.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod ast;

mod error;

pub mod state;

#[cfg(feature = "im")]
pub use state::MapState;
pub use state::{
    CopyState, InertState, MonotonicDelta, MonotonicStack, StackState, State, SymbolTable,
};
