//! The kinds of input: text, and slices of bytes or tokens.

use alloc::string::String;
use core::ops::Range;

/// How to show and locate the elements of a slice. The macro fills it in with whatever traits the
/// element type happens to have, so that tokens need none.
pub struct Inspector<T> {
    /// With whether its source text would be no better.
    pub describe: fn(&T) -> Option<(String, bool)>,
    pub span: fn(&T) -> Option<Range<usize>>,
    pub byte: fn(&T) -> Option<u8>,
}

impl<T> Inspector<T> {
    pub const OPAQUE: Self = Inspector { describe: |_| None, span: |_| None, byte: |_| None };
}

impl Inspector<u8> {
    pub const BYTES: Self = Inspector { byte: |byte| Some(*byte), ..Self::OPAQUE };
}

impl<T> Clone for Inspector<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Inspector<T> {}

/// Positions are byte offsets in text, and indices in slices.
pub trait Input {
    type Element;
    const IS_TEXT: bool;

    fn size(&self) -> usize;
    fn as_text(&self) -> Option<&str> {
        None
    }
    fn from_text(_text: &str) -> Option<&Self> {
        None
    }
    fn between(&self, start: usize, end: usize) -> &Self;
    fn is_boundary(&self, pos: usize) -> bool;
    /// The position `count` elements further on.
    fn advance(&self, pos: usize, count: usize) -> Option<usize>;
    /// How many elements there are from `pos` on.
    fn count_from(&self, pos: usize) -> usize;
    /// Turns positions into what users see: offsets into the source text, if tokens know theirs.
    fn source_span(
        &self,
        range: Range<usize>,
        inspector: &Inspector<Self::Element>,
    ) -> Range<usize>;
    /// The element at `pos` of a slice.
    fn element(&self, pos: usize) -> Option<&Self::Element>;
    /// The position of the element at this address, or of the end.
    fn position_of(&self, address: usize) -> Option<usize>;
}

impl Input for str {
    type Element = char;
    const IS_TEXT: bool = true;

    hot! {
        fn size(&self) -> usize { self.len() }
        fn as_text(&self) -> Option<&str> { Some(self) }
        fn from_text(text: &str) -> Option<&str> { Some(text) }
        fn between(&self, start: usize, end: usize) -> &str { self.split_at(end).0.split_at(start).1 }
        fn is_boundary(&self, pos: usize) -> bool { self.is_char_boundary(pos) }
        fn source_span(&self, range: Range<usize>, _: &Inspector<char>) -> Range<usize> { range }
    }

    #[inline]
    fn advance(&self, pos: usize, count: usize) -> Option<usize> {
        let mut rest = self.get(pos..).filter(|rest| count <= rest.len())?.chars();
        if count > 0 {
            rest.nth(count - 1)?;
        }
        Some(self.len() - rest.as_str().len())
    }

    fn count_from(&self, pos: usize) -> usize {
        self.get(pos..).map_or(0, |rest| rest.chars().count())
    }

    fn element(&self, _: usize) -> Option<&char> {
        None
    }

    fn position_of(&self, address: usize) -> Option<usize> {
        self.as_bytes().position_of(address).filter(|&pos| self.is_char_boundary(pos))
    }
}

impl<T> Input for [T] {
    type Element = T;
    const IS_TEXT: bool = false;

    hot! {
        fn size(&self) -> usize { self.len() }
        fn between(&self, start: usize, end: usize) -> &[T] { &self[start..end] }
        fn is_boundary(&self, pos: usize) -> bool { pos <= self.len() }
        fn advance(&self, pos: usize, count: usize) -> Option<usize> {
            pos.checked_add(count).filter(|end| *end <= self.len())
        }
    }

    fn source_span(&self, range: Range<usize>, inspector: &Inspector<T>) -> Range<usize> {
        let span_of = |index: usize| self.get(index).and_then(inspector.span);
        let last_end = || Some(self.last().and_then(inspector.span)?.end);
        let Some(start) = span_of(range.start).map(|span| span.start).or_else(last_end) else {
            return range;
        };
        let last = if range.is_empty() { None } else { span_of(range.end - 1) };
        start..last.map_or(start, |span| span.end.max(start))
    }

    fn count_from(&self, pos: usize) -> usize {
        self.len().saturating_sub(pos)
    }

    fn element(&self, pos: usize) -> Option<&T> {
        self.get(pos)
    }

    fn position_of(&self, address: usize) -> Option<usize> {
        let pos = address.checked_sub(self.as_ptr().addr())?.checked_div(size_of::<T>())?;
        (pos <= self.len()).then_some(pos)
    }
}
