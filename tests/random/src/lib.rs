//! Compares random grammars, compiled by the macro, with a plain interpreter. See the README.

pub mod compare;
pub mod documents;
pub mod generate;
mod incomplete;
mod inputs;
mod interpret;
pub mod model;
pub mod outcome;
pub mod print;
mod random;
pub mod streams;
