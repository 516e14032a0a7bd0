//! What a pass writes down, as plain data: failures, recovered errors, memo tables, the trace.

pub(crate) mod event;
pub(crate) mod failure;
pub(crate) mod failure_tracker;
pub(crate) mod match_delta;
pub(crate) mod memo_table;
#[cfg(feature = "trace")]
pub(crate) mod observer;
#[cfg(feature = "trace")]
pub(crate) mod profile_counts;
pub(crate) mod recovered;
pub(crate) mod shortfall;
#[cfg(feature = "trace")]
pub(crate) mod trace_log;
