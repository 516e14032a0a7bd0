//! What runs rules from outside.

pub(crate) mod errors;
pub(crate) mod parse;
pub(crate) mod recovery;
