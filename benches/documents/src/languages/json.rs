//! The JSON example.

#[allow(dead_code)]
#[path = "../../../../examples/json/grammar.rs"]
pub mod grammar;
