//! Reads the tokens of `grammar!` into a tree that mirrors what was written.
//!
//! A mistake costs one item at most, and a rule keeps its signature when only its body is broken.

mod arguments;
mod cursor;
mod expression;
mod foreign;
mod hooks;
mod items;
mod marked;
mod overrides;
mod parts;
mod pattern;
mod rust;
mod shipped;
mod signature;
mod token_pattern;
mod tree;
mod types;

pub(crate) use foreign::advice_for_name;
pub(crate) use items::parse;
pub(crate) use parts::{Assembly, assemble};
pub(crate) use pattern::{Pattern, Ranges};
pub(crate) use rust::{Code, Mention, Usage, name_of};
pub(crate) use shipped::replace_shipped_names;
pub(crate) use token_pattern::Subject;
pub(crate) use tree::*;
pub(crate) use types::{
    implied_bounds, is_mutable_reference, may_borrow_input, mentions_any, one_module_deeper,
    regrouped, respanned, substitute, with_input_lifetime, with_lifetimes_as, without_lifetimes,
};
