//! What generated parsers call. Nothing here is public interface.
//!
//! A rule is a function `fn(&mut Context, usize, ..) -> Option<(usize, T)>`, from a position to an
//! end position and a value. A rule that fails may leave writes behind: the point that backtracks
//! undoes them, because only it knows whether anything will be tried next.

#![allow(missing_docs)]

/// Forces inlining only where it pays: in a debug build it would just enlarge each rule's frame.
macro_rules! hot {
    ($($function:item)*) => {$(
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        $function
    )*};
}

mod calls;
mod class;
mod context;
pub(crate) mod custom;
mod driver;
mod effect;
mod expectations;
mod failure;
mod identity;
mod input;
mod list;
mod longest;
mod matching;
mod memo;
#[cfg(feature = "trace")]
mod observer;
mod parts;
pub mod probe;
mod recovery;
mod reuse;
mod roster;
mod seeds;
mod stack;
mod thread_stack;
mod typing;

pub use alloc::{format, vec::Vec};

pub use calls::{Rule, RuleKind};
pub use context::{Context, Event, Matched};
pub use custom::SubSlot;
pub use driver::Run;
pub use failure::Message;
pub use identity::{I, O};
pub use input::{Input, Inspector};
pub use list::{finished, push};
pub use memo::{Table, Tables};
#[cfg(feature = "trace")]
pub use observer::StateVisitor;
pub use parts::{Everything, Field, Guests, HasField, Own, Part, Shape, Stamp};
pub use reuse::{Memoized, Operand, Seed};
pub use roster::{Grammar, Holds, Roster, Tree, borrow};
pub use seeds::Cycle;
pub(crate) use stack::stack_pointer;
pub use typing::{ending, evaluate, first};

/// The names that every grammar sees without importing them. A new one would clash with any type of
/// that name that users have beside their grammars.
pub mod shipped {
    #[cfg(feature = "im")]
    pub use crate::MapState;
    pub use crate::{CopyState, InertState, MonotonicStack, StackState, SymbolTable};
}
