//! The derive macros.

pub(crate) mod ast;
mod crate_path;
mod name_hash;
pub(crate) mod state;

pub(crate) use name_hash::name_hash;
