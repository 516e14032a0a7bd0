//! The derive macros.

mod crate_path;
pub(crate) mod state;
pub(crate) fn name_hash(_: &proc_macro2::Ident) -> u64 {
    0
}
