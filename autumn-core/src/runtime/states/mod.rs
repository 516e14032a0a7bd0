//! Which states a parse has, and taking snapshots of some of them.

pub(crate) mod across_grammars;
pub(crate) mod field;
pub(crate) mod grammar_id;
pub(crate) mod grammar_list;
#[cfg(feature = "document")]
pub(crate) mod inspected;
pub(crate) mod selection;
pub(crate) mod stamp;
pub(crate) mod writing;
