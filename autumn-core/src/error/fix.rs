//! How a document repaired an error.

use alloc::{string::String, vec::Vec};
use core::fmt;

use super::escape::quoted;
use crate::ast::Span;

/// The changes by which a document got past an error. It shows as `insert ")"` or the like.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix(pub(crate) Vec<Change>);

/// One change of a [`Fix`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What to remove. It is empty where something is only inserted.
    pub span: Span,
    /// What to put in its place.
    pub text: String,
    /// The text to remove, as a message shows it.
    pub(crate) shown: String,
}

impl Fix {
    /// In the order of the text, and without overlaps. Make them last first, so that the spans of
    /// the others stay right.
    pub fn changes(&self) -> &[Change] {
        &self.0
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let visible = Some(self.text.trim_matches(' ')).filter(|it| !it.is_empty());
        let inserted = quoted(visible.unwrap_or(&self.text));
        let keeps_space = visible.is_none() && !self.shown.trim_matches(['"', ' ']).is_empty();
        match self.span.start == self.span.end {
            true => write!(f, "insert {inserted}"),
            false if self.text.is_empty() || (keeps_space && self.text == " ") => {
                write!(f, "remove {}", self.shown)
            }
            false => write!(f, "replace {} with {inserted}", self.shown),
        }
    }
}

impl fmt::Display for Fix {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MOST_SHOWN: usize = 3;
        for (index, change) in self.0.iter().take(MOST_SHOWN).enumerate() {
            write!(f, "{}{change}", if index == 0 { "" } else { ", then " })?;
        }
        match self.0.len().saturating_sub(MOST_SHOWN) {
            0 => Ok(()),
            more => write!(f, ", and {more} more"),
        }
    }
}
