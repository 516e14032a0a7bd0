//! Where rustc shows errors in generated code.

use proc_macro2::Span;

/// A span for generated tokens that errors show at the user's, but that is not the user's to lint.
pub(super) fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}
