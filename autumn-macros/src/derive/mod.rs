//! The derive macros.

mod crate_path;
pub(crate) mod state;
