//! The derive macros.

mod crate_path;
