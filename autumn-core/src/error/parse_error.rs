//! Why a parse failed.

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::{error::Error, fmt, ops::Range};

use super::cause::Cause;
use super::escape::quoted;
use super::label::{Label, Location};
use super::line_map::LineMap;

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
    /// A record of a stream does not end within [`Options::max_record`](crate::Options::max_record).
    RecordLimit,
    /// A stream's reader failed. [`ParseError::downcast_ref`] gives its `std::io::Error`.
    Io,
}

/// The makings of an error. No text in it needs escaping any more.
#[derive(Clone)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub location: Location,
    pub expected: Vec<String>,
    /// What the message lists of those.
    pub listed: Vec<String>,
    pub found: String,
    /// The token that was found has no name of its own, and the source text would show it better.
    pub found_in_source: Option<Range<usize>>,
    pub message: Option<String>,
    pub cause: Option<Cause>,
    pub rules: Vec<&'static str>,
    pub labels: Vec<Label>,
    /// The first label is where something was opened and not closed.
    pub is_unclosed: bool,
    pub suggestion: Option<Suggestion>,
    /// How many elements were lacking at the end of the input, at the least.
    pub missing: usize,
    #[cfg(feature = "document")]
    pub fix: Option<super::fix::Fix>,
}

/// A keyword, and the word that was written for it.
#[derive(Clone)]
pub(crate) struct Suggestion {
    pub keyword: String,
    pub span: Range<usize>,
    /// The word itself, unless it is what was found.
    pub instead_of: Option<String>,
}

impl fmt::Display for Suggestion {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "did you mean {}", quoted(&self.keyword))?;
        self.instead_of.iter().try_for_each(|word| write!(f, " instead of {}", quoted(word)))?;
        f.write_str("?")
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
pub struct ParseError(pub(crate) Box<Details>);

impl ParseError {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether the parse looked at the end of the input, so that more input might mend it. If not,
    /// no continuation can.
    ///
    /// ```
    /// autumn::grammar! {
    ///     grammar g for str {
    ///         pub rule reply = "OK\r\n";
    ///     }
    /// }
    ///
    /// assert!(g::reply("OK\r").unwrap_err().is_incomplete());
    /// assert!(!g::reply("OK\rX").unwrap_err().is_incomplete());
    /// ```
    pub fn is_incomplete(&self) -> bool {
        self.0.missing > 0
    }

    /// If it is incomplete, a number of elements short of which no continuation can mend it. That is
    /// what a `take` or a `within` lacks, and else 1.
    pub fn missing(&self) -> Option<usize> {
        Some(self.0.missing).filter(|&count| count > 0)
    }

    /// The start of [`span`](Self::span).
    pub fn offset(&self) -> usize {
        self.0.location.span.start
    }

    /// What is wrong: the word, number or operator that was found, or the text that a message is
    /// about. It is empty where something is missing at the end of a line.
    ///
    /// It counts bytes in text and in bytes. For tokens it counts tokens, or bytes of their source
    /// if they are [`Spanned`](crate::Spanned).
    pub fn span(&self) -> Range<usize> {
        self.0.location.span.clone()
    }

    /// The line of the offset, from 1. Input that is not text is one line.
    pub fn line(&self) -> usize {
        self.0.location.line_and_column().0
    }

    /// The column of the offset, from 1, in characters.
    pub fn column(&self) -> usize {
        self.0.location.line_and_column().1
    }

    /// The file that a [`LineMap`] has put the error in.
    pub fn file(&self) -> Option<&str> {
        self.0.location.file.as_deref()
    }

    pub(crate) fn locations(&mut self) -> impl Iterator<Item = &mut Location> {
        let Details { location, labels, .. } = &mut *self.0;
        [location].into_iter().chain(labels.iter_mut().map(|label| &mut label.location))
    }

    /// Moves an error of a record to its place in a stream.
    pub(crate) fn move_by(
        &mut self,
        offset: usize,
        line_and_column: impl Fn(usize) -> Option<(usize, usize)>,
    ) {
        let moved =
            |it: &Range<usize>| it.start.saturating_add(offset)..it.end.saturating_add(offset);
        for location in self.locations() {
            *location = Location::new(moved(&location.span), line_and_column(location.span.start));
        }
        self.0.suggestion.iter_mut().for_each(|it| it.span = moved(&it.span));
    }

    /// Gives an error from bytes or tokens its line and column in `text`, which its span points into.
    /// A token that has no name of its own is then shown as it stands there.
    #[must_use]
    pub fn located_in(mut self, text: &str) -> Self {
        self.locations().for_each(|location| location.locate_in(text));
        let written = self.0.found_in_source.take().and_then(|span| text.get(span));
        if let Some(written) = written.filter(|it| !it.is_empty()) {
            self.0.found = quoted(written);
        }
        self
    }

    /// Gives the error, and its labels, the files and lines that their text came from. Spans and
    /// columns stay as they are.
    #[must_use]
    pub fn mapped(mut self, map: &LineMap) -> Self {
        self.locations().for_each(|location| map.apply(location));
        self
    }

    /// All that could have come next, sorted and without repeats: literals in quotes, patterns in
    /// words, and the names of tokens and labels. The message lists eight at most, or has words of its own.
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// What stands where the parse failed, as the message shows it: a word, a number, an operator,
    /// or else one element.
    pub fn found(&self) -> &str {
        &self.0.found
    }

    /// Other places that bear on the error.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// Where the bracket, string, comment, element or block was opened that is not closed here.
    pub fn opened(&self) -> Option<&Label> {
        self.0.labels.first().filter(|_| self.0.is_unclosed)
    }

    /// A word at or just ahead of the error that is nearly a keyword: its span, and that keyword.
    pub fn suggestion(&self) -> Option<(Range<usize>, &str)> {
        self.0.suggestion.as_ref().map(|it| (it.span.clone(), it.keyword.as_str()))
    }

    /// What a document inserted or removed to get past the error.
    #[cfg(feature = "document")]
    pub fn fix(&self) -> Option<&super::fix::Fix> {
        self.0.fix.as_ref()
    }

    /// The rules that were running, outermost first.
    pub fn rules(&self) -> &[&'static str] {
        &self.0.rules
    }

    /// The error without its position.
    pub fn message(&self) -> String {
        let Details { message, listed, found, suggestion, .. } = &*self.0;
        let plain = match (message, listed.as_slice()) {
            (Some(message), _) => return message.clone(),
            (None, []) => format!("unexpected {}", found.trim_start_matches("another ")),
            (None, [only]) => format!("expected {only}, found {found}"),
            (None, [most @ .., last]) => {
                format!("expected {} or {last}, found {found}", most.join(", "))
            }
        };
        suggestion.as_ref().map_or_else(|| plain.clone(), |advice| format!("{plain}; {advice}"))
    }

    /// What a report adds: the fix, or else the suggestion of a message that has words of its own.
    #[cfg(any(feature = "report", feature = "miette"))]
    pub(super) fn help(&self) -> Option<String> {
        #[cfg(feature = "document")]
        if let Some(fix) = &self.0.fix {
            return Some(format!("{fix}"));
        }
        self.0.message.as_ref().and(self.0.suggestion.as_ref()).map(|it| format!("{it}"))
    }

    /// The error that a hook or a parsed field failed with, if it is an `E` or a box of one.
    pub fn downcast_ref<E: Error + 'static>(&self) -> Option<&E> {
        self.0.cause.as_ref()?.downcast_ref()
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.0.location, self.message())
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
        (a.kind, &a.location, &a.found) == (b.kind, &b.location, &b.found)
            && (&a.expected, &a.message) == (&b.expected, &b.message)
    }
}

impl Eq for ParseError {}

impl Error for ParseError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.0.cause.as_ref()?.safe_to_show())
    }
}
