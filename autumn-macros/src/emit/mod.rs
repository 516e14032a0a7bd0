//! Writes the Rust for a grammar.
//!
//! A parsing expression becomes a Rust expression that moves `__pos` and yields the value, or
//! breaks to a label. Whoever owns the label undoes what the failure left behind.

mod backtrack;
mod builder;
mod calls;
mod choice;
mod detach;
mod dispatch;
#[cfg_attr(not(feature = "document"), path = "no_document.rs")]
mod document;
mod emitter;
mod enclosing;
mod entry;
mod expected;
mod expression;
mod frame_tables;
mod function;
mod growth;
mod holding;
mod hooks;
#[cfg(feature = "document")]
mod kinds;
mod module;
mod mutual_guests;
mod names;
mod recording;
mod refusals;
mod repeat;
mod sequence;
mod sharing;
mod shipped;
mod snippets;
mod spans;
mod states;
mod stream;
mod target;
mod terminals;
mod unclosed;

pub(crate) use module::module;
