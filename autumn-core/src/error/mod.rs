//! Parse errors, and how they are shown.

mod cause;
mod escape;
#[cfg(any(feature = "report", feature = "miette"))]
mod excerpt;
mod lines;
#[cfg(feature = "miette")]
mod miette;
#[cfg(feature = "report")]
mod report;

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::{error::Error, fmt, ops::Range};

pub(crate) use cause::Cause;
pub(crate) use escape::{harmless, quoted};
pub(crate) use lines::line_and_column;
pub use lines::{LineCounter, LineIndex};
#[cfg(feature = "report")]
pub use report::Report;

pub(crate) const END_OF_INPUT: &str = "end of input";
/// The end of what a `within` lets its expression see.
pub(crate) const END_OF_FIELD: &str = "end of field";

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input does not fit the grammar. [`ParseError::expected`] says what would have.
    Syntax,
    /// A guard, a fallible action, a builder or a `custom` parser refused it in its own words.
    Message,
    /// It nests deeper than [`Options::max_depth`](crate::Options::max_depth) or the stack allows.
    NestingLimit,
    /// The parse took more than [`Options::max_steps`](crate::Options::max_steps).
    StepLimit,
    /// Recovery met more than [`Options::max_errors`](crate::Options::max_errors).
    ErrorLimit,
    /// A rule called itself without consuming input, by a way that cannot be seen at compile time.
    LeftRecursion,
}

pub(crate) enum Found {
    End,
    EndOfField,
    Text(String),
    Byte(u8),
    Token(Option<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Text {
        line: usize,
        column: usize,
    },
    /// Bytes and tokens have no lines.
    Offset,
}

impl Place {
    pub(crate) fn in_text(text: &str, offset: usize) -> Place {
        let (line, column) = line_and_column(text, offset);
        Place::Text { line, column }
    }
}

/// The makings of an error.
#[derive(Clone)]
pub(crate) struct Details<F = Found> {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub place: Place,
    pub expected: Vec<String>,
    pub found: F,
    pub message: Option<String>,
    pub cause: Option<Cause>,
    pub rules: Vec<&'static str>,
}

impl Details {
    /// Shows all of the word that `rest` starts with, if its first character does not tell it from
    /// an expected literal: `expected "if", found "i"` would only puzzle.
    pub(crate) fn show_near_miss(&mut self, rest: &str) {
        const LONGEST: usize = 40;
        let word = rest.chars().take_while(|&it| it.is_alphanumeric() || it == '_');
        let word: String = word.take(LONGEST).collect();
        let Some(first) = word.chars().next() else { return };
        let starts_alike = |what: &String| {
            what.strip_prefix('"')
                .is_some_and(|it| it.starts_with(|c: char| c.eq_ignore_ascii_case(&first)))
        };
        if self.expected.iter().any(starts_alike) {
            self.span.end = self.span.start + word.len();
            self.found = Found::Text(word);
        }
    }
}

/// Why a parse failed: the failure that came furthest.
///
/// It shows as `3:14: expected "," or "]", found "}"`, or with an offset in place of line and column
/// if the input is not text. No text of it has control or invisible characters.
///
/// ```
/// autumn::grammar! {
///     grammar g for str {
///         pub rule list = "[" ['0'..='9'] ** "," "]";
///     }
/// }
///
/// let error = g::list("[1,2}").unwrap_err();
/// assert_eq!(error.to_string(), r#"1:5: expected "," or "]", found "}""#);
/// assert_eq!(error.span(), 4..5);
/// ```
#[derive(Clone)]
pub struct ParseError(Box<Details<String>>);

impl ParseError {
    pub(crate) fn new(details: Details) -> Self {
        let Details { kind, span, place, expected, found, message, cause, rules } = details;
        let mut expected: Vec<_> = expected.iter().map(|what| harmless(what)).collect();
        expected.sort_unstable();
        expected.dedup();
        let found = match found {
            Found::End => END_OF_INPUT.into(),
            Found::EndOfField => END_OF_FIELD.into(),
            Found::Text(text) => quoted(&text),
            Found::Byte(byte @ b'!'..=b'~') => quoted(char::from(byte).encode_utf8(&mut [0; 4])),
            Found::Byte(byte) => format!("0x{byte:02X}"),
            Found::Token(name) => name.map_or_else(|| "another token".into(), |it| harmless(&it)),
        };
        let message = message.map(|text| harmless(&text));
        ParseError(Box::new(Details { kind, span, place, expected, found, message, cause, rules }))
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The start of [`span`](Self::span).
    pub fn offset(&self) -> usize {
        self.0.span.start
    }

    /// What is wrong: the element that was found, or the text that a message is about.
    ///
    /// It counts bytes in text and in bytes. For tokens it counts tokens, or bytes of their source
    /// if they are [`Spanned`](crate::Spanned).
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line of the offset, from 1. Input that is not text is one line.
    pub fn line(&self) -> usize {
        self.line_and_column().0
    }

    /// The column of the offset, from 1, in characters.
    pub fn column(&self) -> usize {
        self.line_and_column().1
    }

    fn line_and_column(&self) -> (usize, usize) {
        match self.0.place {
            Place::Text { line, column } => (line, column),
            Place::Offset => (1, self.offset().saturating_add(1)),
        }
    }

    /// Gives an error from bytes or tokens its line and column in `text`, which its span points into.
    #[must_use]
    pub fn located_in(mut self, text: &str) -> Self {
        self.0.place = Place::in_text(text, self.offset());
        self
    }

    /// All that could have come next, sorted and without repeats: literals in quotes, and the names
    /// of tokens and labels. It is empty if the error has a message of its own.
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// What stands at the offset, as the message shows it: one element, or a whole word if an
    /// expected literal starts as that does.
    pub fn found(&self) -> &str {
        &self.0.found
    }

    /// The rules that were running, outermost first.
    pub fn rules(&self) -> &[&'static str] {
        &self.0.rules
    }

    /// The error without its position.
    pub fn message(&self) -> String {
        let Details { message, expected, found, .. } = &*self.0;
        match (message, expected.as_slice()) {
            (Some(message), _) => message.clone(),
            (None, []) => format!("unexpected {}", found.trim_start_matches("another ")),
            (None, [only]) => format!("expected {only}, found {found}"),
            (None, [most @ .., last]) => {
                format!("expected {} or {last}, found {found}", most.join(", "))
            }
        }
    }

    /// The error that a fallible action or a parsed field failed with, if it is an `E`.
    pub fn downcast_ref<E: Error + 'static>(&self) -> Option<&E> {
        self.0.cause.as_ref()?.error().downcast_ref()
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0.place {
            Place::Text { line, column } => write!(f, "{line}:{column}: {}", self.message()),
            Place::Offset => write!(f, "{}: {}", self.offset(), self.message()),
        }
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "ParseError({:?}, {self})", self.kind())
    }
}

/// Errors are equal if they say the same about the same span.
impl PartialEq for ParseError {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&*self.0, &*other.0);
        (a.kind, &a.span, a.place, &a.found) == (b.kind, &b.span, b.place, &b.found)
            && (&a.expected, &a.message) == (&b.expected, &b.message)
    }
}

impl Eq for ParseError {}

impl Error for ParseError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.0.cause.as_ref()?.error())
    }
}
