//! What runs rules from outside.

mod errors;
mod listing;
pub(crate) mod parse;
mod placing;
mod recovery;
mod suggestion;
