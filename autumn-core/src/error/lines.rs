//! Lines and columns. A line ends at LF, CRLF or a lone CR.

use alloc::vec::Vec;
use core::ops::Range;

/// The offsets at which the lines after the first start.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let ends_line = move |&(index, &byte): &(usize, &u8)| {
        byte == b'\n' || (byte == b'\r' && bytes.get(index + 1) != Some(&b'\n'))
    };
    bytes.iter().enumerate().filter(ends_line).map(|(index, _)| index + 1)
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

/// The start of the character that `offset` is in, or the end of the text.
pub(super) fn clamp(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The start of the line that a clamped `offset` is on.
pub(super) fn line_start(text: &str, offset: usize) -> usize {
    let (before, after) = text.split_at(offset);
    let before = before.strip_suffix('\r').filter(|_| after.starts_with('\n')).unwrap_or(before);
    before.bytes().rposition(|byte| matches!(byte, b'\n' | b'\r')).map_or(0, |end| end + 1)
}

/// One look-up, with no index.
pub(crate) fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let offset = clamp(text, offset);
    let (earlier, line) = text[..offset].split_at(line_start(text, offset));
    // Counting in chunks whose sums fit a byte lets the compiler use vectors.
    let count = |wanted: u8| -> usize {
        let in_chunk =
            |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == wanted)).sum::<u8>();
        earlier.as_bytes().chunks(192).map(|chunk| usize::from(in_chunk(chunk))).sum()
    };
    let breaks = if count(b'\r') == 0 { count(b'\n') } else { line_starts(earlier).count() };
    (1 + breaks, 1 + line.chars().count())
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
