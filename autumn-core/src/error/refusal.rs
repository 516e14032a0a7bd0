//! What a hook says when it refuses the input.

use alloc::string::{String, ToString};
use alloc::{boxed::Box, vec::Vec};
use core::{error::Error, fmt, ops::Range};

use super::cause::Cause;
use crate::ast::Span;

/// A message with its own place and labels, for a guard's `else` or the `Err` of an action.
///
/// ```
/// use autumn::{Refusal, Span};
///
/// autumn::grammar! {
///     grammar g for str {
///         state seen: SymbolTable<char, Span>;
///
///         rule entry = key:['a'..='z'] "=1;" do {? key: match seen.insert(key, @key) {
///             Some(first) => Err(Refusal::new("duplicate key").label(first, "first defined here")),
///             None => Ok(()),
///         } };
///         pub rule table = entry*;
///     }
/// }
///
/// # fn main() {
/// let error = g::table("a=1;b=1;a=1;").unwrap_err();
/// assert_eq!(error.to_string(), "1:9: duplicate key");
/// assert_eq!(error.labels()[0].to_string(), "1:1: first defined here");
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Refusal {
    pub(crate) text: String,
    pub(crate) cause: Option<Cause>,
    /// The first of these that lies in the input counts.
    pub(crate) places: Vec<Place>,
    pub(crate) labels: Vec<(Place, String)>,
}

/// A part of the input: a [`Span`], a range like one, or a slice of the input itself.
///
/// A slice of anything else is no place, and is passed over.
#[derive(Clone, Debug)]
pub struct Place(pub(crate) Coordinates, pub(crate) Range<usize>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Coordinates {
    /// As in spans: for tokens that know it, offsets into their source.
    Span,
    /// As the parser counts.
    Position,
    Address,
}

impl From<Range<usize>> for Place {
    fn from(range: Range<usize>) -> Self {
        Place(Coordinates::Span, range)
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        span.range().into()
    }
}

impl<T> From<&[T]> for Place {
    fn from(slice: &[T]) -> Self {
        let Range { start, end } = slice.as_ptr_range();
        Place(Coordinates::Address, start.addr()..end.addr())
    }
}

impl From<&str> for Place {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl<P: Into<Place> + Clone> From<&P> for Place {
    fn from(place: &P) -> Self {
        place.clone().into()
    }
}

impl Refusal {
    /// A message about what the hook has just seen.
    pub fn new(message: impl fmt::Display) -> Self {
        Refusal { text: message.to_string(), cause: None, places: Vec::new(), labels: Vec::new() }
    }

    /// The same with an error, which [`ParseError::downcast_ref`](crate::ParseError::downcast_ref) gives back.
    pub fn from_error(error: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        let error = error.into();
        let refusal = Refusal::new(&error);
        Refusal { cause: Some(Cause::new(error)), ..refusal }
    }

    /// Puts the error at `place`.
    #[must_use]
    pub fn at(mut self, place: impl Into<Place>) -> Self {
        self.places.insert(0, place.into());
        self
    }

    /// Adds a label at another place.
    #[must_use]
    pub fn label(mut self, place: impl Into<Place>, text: impl fmt::Display) -> Self {
        self.labels.push((place.into(), text.to_string()));
        self
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl<E: Error + Send + Sync + 'static> From<E> for Refusal {
    fn from(error: E) -> Self {
        Refusal::from_error(error)
    }
}
