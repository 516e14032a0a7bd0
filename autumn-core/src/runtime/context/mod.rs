//! [`Context`](pass::Context), and a file for each thing that generated code does with it.

pub(crate) mod custom;
pub(crate) mod expectations;
pub(crate) mod input_end;
pub(crate) mod jumps;
pub(crate) mod left_recursion;
pub(crate) mod longest;
pub(crate) mod memoize;
pub(crate) mod pass;
pub(crate) mod places;
#[cfg_attr(not(feature = "document"), path = "not_recording.rs")]
pub(crate) mod recording;
pub(crate) mod recover;
pub(crate) mod rule_calls;
pub(crate) mod terminals;
pub(crate) mod transactions;
