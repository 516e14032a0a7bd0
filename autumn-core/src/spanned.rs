//! Tokens that know where they came from.

use alloc::{format, string::String};
use core::{fmt::Debug, ops::Range};

/// A token that knows its place in the source text.
///
/// When the elements of a `[T]` input implement this, errors and AST spans are offsets into that
/// text. Otherwise they count tokens.
pub trait Spanned {
    /// The bytes of the source text that the token covers.
    fn span(&self) -> Range<usize>;

    /// What errors call the token. Without this they use its `Display`, or else its `Debug`.
    fn describe(&self) -> Option<String> {
        None
    }
}

/// What lexers such as `logos` yield.
impl<T: Debug> Spanned for (T, Range<usize>) {
    fn span(&self) -> Range<usize> {
        self.1.clone()
    }

    fn describe(&self) -> Option<String> {
        Some(format!("{:?}", self.0))
    }
}
