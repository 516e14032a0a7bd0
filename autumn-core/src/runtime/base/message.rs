//! What a guard, an action or a builder says about a failure.

use alloc::string::String;

use crate::error::Cause;

#[derive(Clone)]
pub struct Message {
    pub(crate) text: String,
    pub(crate) cause: Option<Cause>,
}

impl Message {
    pub(crate) fn new(text: String, cause: Option<Cause>) -> Self {
        Message { text, cause }
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Message { text, cause: None }
    }
}
