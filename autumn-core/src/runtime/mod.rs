//! What generated parsers call. Nothing here is public interface.
//!
//! The folders are floors, from the ground up: `base`, `states`, `syntax`, `records`, `context`,
//! `drivers`. Each imports only from those below it, and this file lists all that generated code may name.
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

/// Keeps its tokens only with the `trace` feature. The compiler cannot know whether that is on, as
/// cargo gives a build script's copy of a crate other features than the program's.
#[cfg(feature = "trace")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_tracing {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[cfg(not(feature = "trace"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_tracing {
    ($($tokens:tt)*) => {};
}

/// The same for the `document` feature.
#[cfg(feature = "document")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_documents {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[cfg(not(feature = "document"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_documents {
    ($($tokens:tt)*) => {};
}

/// The same for `std`.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_std {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_std {
    ($($tokens:tt)*) => {};
}

pub(crate) mod base;
pub(crate) mod context;
pub(crate) mod drivers;
pub(crate) mod records;
mod states;
#[cfg(feature = "document")]
pub(crate) mod syntax;

pub use alloc::{format, vec::Vec};

pub use crate::error::{LineCounter, Refusal};
pub use crate::state::landmark::Landmark;
pub use __if_documents as if_documents;
pub use __if_std as if_std;
pub use __if_tracing as if_tracing;
pub use base::cache::Cache;
pub use base::clone_bounds::{Memoized, Operand, Seed};
pub use base::expected_type::{
    NeedsNoAction, Type, ending, error_of, evaluate, first, is_ok, value_of,
};
pub use base::input::{Input, Inspector};
pub use base::list::{finished, push};
pub use base::optional_traits;
pub use base::rule::{Matched, Rule, RuleKind, Shape, erased};
pub use base::same_type;
pub use base::vocabulary::Vocabulary;
pub use context::custom::SubSlot;
pub use context::pass::Context;
pub use drivers::parse::EntryCall;
pub use records::event::Event;
pub use records::memo_table::{MemoTable, SeedCycle};
pub use states::across_grammars::{Everything, Guests, Own};
pub use states::field::{Checked, HasField, Is, NoState, forget_past, require_state};
pub use states::grammar_id::{One, Zero};
#[cfg(feature = "trace")]
pub use states::grammar_list::StateVisitor;
pub use states::grammar_list::{End, GrammarList, GrammarStates, Holds, StateTree, borrow};
pub use states::selection::{Field, Selection, SelectionTypes};
pub use states::stamp::Stamp;
pub use states::writing::{Writable, write_state, write_states};

/// What is named only in a build with documents.
#[cfg(feature = "document")]
pub mod recording {
    pub use alloc::string::String;

    pub use super::context::recording::completions;
    pub use super::drivers::recorded::{Ending, Pass, Saved};
    pub use super::states::inspected::Inspected;
    pub use super::syntax::obstacles::Cause;
    pub use crate::state::inspection::Inspector;
}

/// The names that every grammar sees without importing them. A new one would clash with any type of
/// that name that users have beside their grammars.
pub mod shipped {
    #[cfg(feature = "im")]
    pub use crate::state::MapState;
    pub use crate::state::{CopyState, InertState, MonotonicStack, StackState, SymbolTable};
}
