//! The conversation with an editor. Nothing here is generic, so it is compiled once.

pub(crate) mod capabilities;
mod diagnostics;
mod file;
mod frames;
mod messages;
mod replies;
pub(crate) mod session;
