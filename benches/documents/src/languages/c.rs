//! The C example.

#[allow(dead_code)]
#[path = "../../../../examples/c/ast.rs"]
mod ast;
#[path = "../../../../examples/c/grammar.rs"]
pub mod grammar;
#[path = "../../../../examples/c/hooks.rs"]
mod hooks;
