//! The Python example.

#[allow(dead_code)]
#[path = "../../../../examples/python/ast.rs"]
mod ast;
#[path = "../../../../examples/python/grammar.rs"]
pub mod grammar;
