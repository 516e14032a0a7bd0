//! The places that an error points at.

use alloc::string::String;
use core::{fmt, ops::Range};

use super::lines::line_and_column;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub span: Range<usize>,
    /// Bytes and tokens have no lines.
    pub line_and_column: Option<(usize, usize)>,
    /// Set by a `LineMap`, whose line then counts and not that in the text.
    pub file: Option<String>,
    pub is_mapped: bool,
}

impl Location {
    pub fn new(span: Range<usize>, line_and_column: Option<(usize, usize)>) -> Self {
        Location { span, line_and_column, file: None, is_mapped: false }
    }

    pub fn line_and_column(&self) -> (usize, usize) {
        self.line_and_column.unwrap_or((1, self.span.start.saturating_add(1)))
    }

    pub fn locate_in(&mut self, text: &str) {
        if !self.is_mapped {
            self.line_and_column = Some(line_and_column(text, self.span.start));
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.file.iter().try_for_each(|file| write!(f, "{file}:"))?;
        match self.line_and_column {
            Some((line, column)) => write!(f, "{line}:{column}"),
            None => write!(f, "{}", self.span.start),
        }
    }
}

/// A second place that bears on a [`ParseError`](crate::ParseError). It shows as `1:5: opened here`.
///
/// ```
/// autumn::grammar! {
///     grammar g for str {
///         pub rule list = "[" list* "]";
///     }
/// }
///
/// let error = g::list("[[][").unwrap_err();
/// assert_eq!(error.opened().unwrap().to_string(), "1:4: opened here");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub(crate) location: Location,
    pub(crate) text: String,
}

impl Label {
    /// What it says.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where it points, in the same units as the error's span.
    pub fn span(&self) -> Range<usize> {
        self.location.span.clone()
    }

    /// The line on which the span starts, from 1.
    pub fn line(&self) -> usize {
        self.location.line_and_column().0
    }

    /// The column at which the span starts, from 1, in characters.
    pub fn column(&self) -> usize {
        self.location.line_and_column().1
    }

    /// The file that a [`LineMap`](crate::LineMap) has put it in.
    pub fn file(&self) -> Option<&str> {
        self.location.file.as_deref()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.location, self.text)
    }
}
