//! What knows nothing of states: inputs, scanning, lists, the stack, and the types of a rule call.

pub(crate) mod byte_class;
pub(crate) mod cache;
pub(crate) mod clone_bounds;
pub(crate) mod expected_type;
pub(crate) mod input;
pub(crate) mod list;
pub mod optional_traits;
pub(crate) mod rule;
pub mod same_type;
pub(crate) mod stack_bounds;
pub(crate) mod stack_guard;
pub(crate) mod stack_segment;
pub(crate) mod stack_share;
pub(crate) mod token_names;
pub(crate) mod vocabulary;
