//! What runs rules from outside.

pub(crate) mod errors;
mod listing;
pub(crate) mod parse;
mod placing;
#[cfg(feature = "document")]
pub(crate) mod recorded;
mod recovery;
pub(crate) mod streamed;
mod suggestion;
