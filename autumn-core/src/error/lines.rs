//! Lines and columns. A line ends at LF, CRLF or a lone CR.

use alloc::vec::Vec;
use core::ops::Range;

fn ends_line(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
}

/// The offsets at which the lines after the first start.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    (0..text.len()).filter(|&at| ends_line(text.as_bytes(), at)).map(|at| at + 1)
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

/// The start of the character that `offset` is in, or the end of the text.
pub(super) fn clamp(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The start of the line that a clamped `offset` is on.
#[cfg(any(feature = "report", feature = "miette"))]
pub(super) fn line_start(text: &str, offset: usize) -> usize {
    let (before, after) = text.split_at(offset);
    let before = before.strip_suffix('\r').filter(|_| after.starts_with('\n')).unwrap_or(before);
    before.bytes().rposition(|byte| matches!(byte, b'\n' | b'\r')).map_or(0, |end| end + 1)
}

/// Where `range` ends, given the line and column at which it starts.
pub(crate) fn advanced(
    (line, column): (usize, usize),
    bytes: &[u8],
    range: Range<usize>,
) -> (usize, usize) {
    let mut passed = &bytes[range.clone()];
    // Counting in chunks whose sums fit a byte lets the compiler use vectors.
    let count = |wanted: u8| -> usize {
        let in_chunk =
            |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == wanted)).sum::<u8>();
        passed.chunks(192).map(|chunk| usize::from(in_chunk(chunk))).sum()
    };
    let is_break = |at: &usize| ends_line(bytes, *at);
    let breaks =
        if count(b'\r') == 0 { count(b'\n') } else { range.clone().filter(is_break).count() };
    if breaks == 0 {
        return (line, column + characters(passed));
    }
    if let Some(last) = range.clone().rfind(is_break) {
        passed = &passed[last + 1 - range.start..];
    }
    (line + breaks, 1 + characters(passed))
}

/// One look-up, with no index.
pub(crate) fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    advanced((1, 1), text.as_bytes(), 0..clamp(text, offset))
}

/// An index that is built only as far as look-ups go, for the errors of one `Parser`.
#[derive(Default)]
pub struct LineCounter {
    /// The line and the column at the end of each stretch.
    marks: Vec<(usize, usize)>,
}

impl LineCounter {
    const STRETCH: usize = 1024;

    /// `text` must be the same in each call.
    pub(crate) fn line_and_column(&mut self, text: &str, offset: usize) -> (usize, usize) {
        let offset = clamp(text, offset);
        let whole = offset / Self::STRETCH;
        for index in self.marks.len()..whole {
            let stretch = index * Self::STRETCH..(index + 1) * Self::STRETCH;
            self.marks.push(advanced(self.start_of(index), text.as_bytes(), stretch));
        }
        advanced(self.start_of(whole), text.as_bytes(), whole * Self::STRETCH..offset)
    }

    /// The text has changed from `offset` on.
    #[cfg(feature = "document")]
    pub(crate) fn forget_from(&mut self, offset: usize) {
        // Whether a CR ends a line depends on the byte after it.
        self.marks.truncate(offset.saturating_sub(1) / Self::STRETCH);
    }

    fn start_of(&self, stretch: usize) -> (usize, usize) {
        stretch.checked_sub(1).map_or((1, 1), |previous| self.marks[previous])
    }
}

/// Turns many offsets into lines and columns cheaply, also on one huge line.
///
/// ```
/// let index = autumn::LineIndex::new("one\r\ntwö!");
/// assert_eq!(index.line_and_column(9), (2, 4));
/// assert_eq!(index.line_span(1), Some(0..3));
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'text> {
    text: &'text str,
    starts: Vec<usize>,
    /// How many characters come before each multiple of `BLOCK` bytes.
    characters: Vec<usize>,
}

const BLOCK: usize = 256;

impl<'text> LineIndex<'text> {
    /// Reads `text` once.
    pub fn new(text: &'text str) -> Self {
        let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += characters(block);
            Some(*total)
        });
        let starts = [0].into_iter().chain(line_starts(text)).collect();
        LineIndex { text, starts, characters: [0].into_iter().chain(totals).collect() }
    }

    /// Both count from 1, the column in characters. An offset past the end counts as the end.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let offset = clamp(self.text, offset);
        let line = self.starts.partition_point(|&start| start <= offset);
        (line, 1 + self.characters_before(offset) - self.characters_before(self.starts[line - 1]))
    }

    /// The offsets of a line, counted from 1, without its line break.
    pub fn line_span(&self, line: usize) -> Option<Range<usize>> {
        let start = *self.starts.get(line.checked_sub(1)?)?;
        let end = self.starts.get(line).copied().unwrap_or(self.text.len());
        Some(start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.characters[block] + characters(&self.text.as_bytes()[block * BLOCK..offset])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_three_ways_agree_in_any_order() {
        // Its odd length puts the ends of stretches inside each character and each CRLF.
        let text = "aé\r\n日\r\rb\n\n".repeat(1100) + &"é".repeat(2000);
        let (index, mut counter) = (LineIndex::new(&text), LineCounter::default());
        for offset in (0..text.len() + 2).step_by(61).rev().chain(1000..1050) {
            assert_eq!(counter.line_and_column(&text, offset), index.line_and_column(offset));
            assert_eq!(line_and_column(&text, offset), index.line_and_column(offset));
        }
        assert!(counter.marks.len() <= text.len() / LineCounter::STRETCH);
    }
}
