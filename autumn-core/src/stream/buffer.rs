//! The bytes of a stream that have arrived and are still needed, and where in the stream they lie.

use alloc::{vec, vec::Vec};

use crate::error::advanced;
use crate::runtime::base::input::{Input, Inspector};

/// The kinds of input that can arrive as bytes.
pub trait Streamable: Input + 'static {
    const INSPECTOR: Inspector<Self::Element>;

    /// The pending input, as far as it is whole and no further than `limit`.
    fn pending(buffer: &Buffer, limit: usize) -> &Self;
}

impl Streamable for [u8] {
    const INSPECTOR: Inspector<u8> = Inspector::BYTES;

    #[inline]
    fn pending(buffer: &Buffer, limit: usize) -> &[u8] {
        let bytes = buffer.pending();
        &bytes[..bytes.len().min(limit)]
    }
}

impl Streamable for str {
    const INSPECTOR: Inspector<char> = Inspector::OPAQUE;

    #[inline]
    fn pending(buffer: &Buffer, limit: usize) -> &str {
        let text = buffer.text();
        if text.len() <= limit {
            return text;
        }
        &text[..(0..=limit).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)]
    }
}

/// `start <= valid <= filled <= bytes.len()`, and `bytes[start..valid]` is UTF-8.
pub struct Buffer {
    bytes: Vec<u8>,
    /// Where the pending bytes start and end.
    start: usize,
    filled: usize,
    /// In a stream of bytes this stays at `start`.
    valid: usize,
    is_text: bool,
    /// The offset of `bytes` in the stream.
    dropped: usize,
    /// A place at or before `start`, with its line and column.
    counted: (usize, (usize, usize)),
}

impl Buffer {
    pub(super) fn new(is_text: bool) -> Self {
        let (bytes, counted) = (Vec::new(), (0, (1, 1)));
        Buffer { bytes, start: 0, filled: 0, valid: 0, is_text, dropped: 0, counted }
    }

    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.dropped.saturating_add(self.start)
    }

    #[inline]
    pub(super) fn pending(&self) -> &[u8] {
        &self.bytes[self.start..self.filled]
    }

    #[inline]
    fn text(&self) -> &str {
        // SAFETY: the type's invariant. Checking here would cost each record the whole buffer.
        unsafe { core::str::from_utf8_unchecked(&self.bytes[self.start..self.valid]) }
    }

    /// What follows the text that is whole: nothing, the start of a character, or no UTF-8 at all.
    pub(super) fn after_text(&self) -> &[u8] {
        if self.is_text { &self.bytes[self.valid..self.filled] } else { &[] }
    }

    /// Whether no further byte can make UTF-8 of [`after_text`](Self::after_text).
    pub(super) fn is_stuck(&self) -> bool {
        let after = self.after_text();
        core::str::from_utf8(&after[..after.len().min(4)])
            .is_err_and(|it| it.valid_up_to() == 0 && it.error_len().is_some())
    }

    /// Passes over `length` pending bytes.
    #[inline]
    pub(super) fn consume(&mut self, length: usize) {
        let is_within_text = self.is_text && self.text().is_char_boundary(length);
        self.start += length.min(self.filled - self.start);
        if !is_within_text {
            self.valid = self.start;
            self.validate();
        }
    }

    #[inline]
    fn validate(&mut self) {
        if self.is_text {
            let fresh = core::str::from_utf8(&self.bytes[self.valid..self.filled]);
            self.valid += fresh.map_or_else(|error| error.valid_up_to(), str::len);
        }
    }

    pub(super) fn append(&mut self, piece: &[u8]) {
        self.room(piece.len())[..piece.len()].copy_from_slice(piece);
        self.extend(piece.len());
    }

    /// Free space of at least `least` bytes. Each byte is moved a few times at most.
    pub(super) fn room(&mut self, least: usize) -> &mut [u8] {
        if self.start == self.filled || self.bytes.len() - self.filled < least {
            self.drop_consumed();
            if self.bytes.len() - self.filled < least.max(self.filled / 2) {
                let mut larger = vec![0; self.filled + least.max(self.filled)];
                larger[..self.filled].copy_from_slice(&self.bytes[..self.filled]);
                self.bytes = larger;
            }
        }
        &mut self.bytes[self.filled..]
    }

    /// Takes in the first `length` bytes of the [`room`](Self::room).
    pub(super) fn extend(&mut self, length: usize) {
        self.filled += length.min(self.bytes.len() - self.filled);
        self.validate();
    }

    fn drop_consumed(&mut self) {
        self.count_lines();
        let count = if self.is_text { self.counted.0 } else { self.start };
        if count > 0 {
            self.bytes.copy_within(count..self.filled, 0);
            [self.start, self.valid, self.filled] =
                [self.start, self.valid, self.filled].map(|it| it - count);
            (self.dropped, self.counted.0) = (self.dropped.saturating_add(count), 0);
        }
    }

    /// Counts up to the pending bytes, so that none is counted again.
    pub(super) fn count_lines(&mut self) {
        if self.is_text {
            let ((from, place), bytes) = (self.counted, &self.bytes[..self.filled]);
            // Whether a CR ends a line depends on the byte after it.
            let is_open = self.start == self.filled && bytes[from..].ends_with(b"\r");
            let to = self.start - usize::from(is_open);
            self.counted = (to, advanced(place, bytes, from..to));
        }
    }

    /// Those of the pending byte at `index`, in text.
    pub(super) fn line_and_column(&self, index: usize) -> Option<(usize, usize)> {
        let ((from, place), to) = (self.counted, self.start.saturating_add(index).min(self.filled));
        self.is_text.then(|| advanced(place, &self.bytes[..self.filled], from..to))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_is_whole_wherever_the_pending_bytes_start() {
        let bytes = ["aé日".as_bytes(), b"\xFF", "😀z".as_bytes()].concat();
        for (fed, consumed) in (0..=bytes.len()).flat_map(|fed| (0..=fed).map(move |it| (fed, it)))
        {
            let mut buffer = Buffer::new(true);
            buffer.append(&bytes[..fed]);
            buffer.consume(consumed);
            buffer.append(&bytes[fed..]);
            let whole = bytes[consumed..].utf8_chunks().next().map_or("", |it| it.valid());
            assert_eq!((buffer.text(), buffer.offset()), (whole, consumed));
        }
    }

    #[test]
    fn what_is_consumed_takes_no_room() {
        let mut buffer = Buffer::new(true);
        buffer.append(b"x");
        for _ in 0..10_000 {
            buffer.append(b"0123456\r\nx");
            buffer.consume(10);
        }
        assert!(buffer.bytes.len() < 50);
        assert_eq!((buffer.offset(), buffer.line_and_column(0)), (100_000, Some((10_001, 1))));
    }
}
