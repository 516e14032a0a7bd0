//! What stands in for `document.rs` without the `document` feature.

use proc_macro2::TokenStream;

use super::target::{Function, Target};

#[derive(Default)]
pub(super) struct DocumentCode {
    pub interface: TokenStream,
    pub inner: TokenStream,
    pub called: Vec<Function>,
}

impl Target<'_> {
    pub(super) fn document(&self) -> DocumentCode {
        DocumentCode::default()
    }
}
