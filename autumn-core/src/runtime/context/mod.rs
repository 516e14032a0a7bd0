//! [`Context`](pass::Context), and a file for each thing that generated code does with it.

pub(crate) mod custom;
pub(crate) mod expectations;
pub(crate) mod left_recursion;
pub(crate) mod longest;
pub(crate) mod memoize;
pub(crate) mod pass;
pub(crate) mod recover;
pub(crate) mod rule_calls;
pub(crate) mod terminals;
pub(crate) mod transactions;
