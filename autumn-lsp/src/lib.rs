//! The language server of the Autumn parser generator. Depend on `autumn-peg` with the feature
//! `lsp`, which re-exports it as `autumn::lsp`.

#![forbid(unsafe_code)]

mod protocol;
mod server;
mod stdio;
mod syntax;
mod text;

pub use protocol::session::Ending;
pub use server::{Server, serve};
pub use syntax::roles::{Colour, Symbol};
