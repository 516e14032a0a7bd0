//! A file's text as the editor has it, and the way between its positions and offsets.

use std::cell::OnceCell;
use std::ops::Range;

use lsp_types::Position;

/// What the columns of positions count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16,
}

/// Columns up to this many bytes are counted, and those beyond are looked up.
const BLOCK: usize = 256;

/// A line ends at LF, CRLF or a lone CR.
pub(crate) struct Text {
    string: String,
    encoding: Encoding,
    line_starts: Vec<usize>,
    /// The UTF-16 units before each block, or a file of one line would take quadratic time.
    units: OnceCell<Vec<usize>>,
}

fn utf16_units(bytes: &[u8]) -> usize {
    bytes.iter().map(|&byte| usize::from(byte & 0xC0 != 0x80) + usize::from(byte >= 0xF0)).sum()
}

impl Text {
    pub fn new(string: &str, encoding: Encoding) -> Self {
        let mut text =
            Text { string: String::new(), encoding, line_starts: vec![0], units: OnceCell::new() };
        text.replace(0..0, string);
        text
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        self.string.replace_range(range.clone(), new);
        self.units.take();
        // Whether a line starts somewhere depends on the bytes on both sides, so the edges count.
        let (first, end) = (range.start.max(1), range.start + new.len());
        let stale = self.line_starts.partition_point(|&start| start < first)
            ..self.line_starts.partition_point(|&start| start <= range.end);
        self.line_starts[stale.end..]
            .iter_mut()
            .for_each(|start| *start = *start - range.end + end);
        let bytes = self.string.as_bytes();
        let starts_line = |&at: &usize| match bytes[at - 1] {
            b'\r' => bytes.get(at) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        self.line_starts.splice(stale, (first..=end).filter(starts_line));
    }

    /// The line that an offset is on, from 0.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The offsets of a line, without its line break. Lines past the last are empty.
    pub fn line_span(&self, line: usize) -> Range<usize> {
        let start_of = |line| self.line_starts.get(line).copied().unwrap_or(self.string.len());
        let (start, next) = (start_of(line), start_of(line.saturating_add(1)));
        start..start + self.string[start..next].trim_end_matches(['\r', '\n']).len()
    }

    /// No position stands for such an offset.
    pub fn is_inside_line_break(&self, offset: usize) -> bool {
        offset > 0 && self.string.as_bytes().get(offset - 1..=offset) == Some(b"\r\n")
    }

    /// How many columns a part of a line takes.
    pub fn width(&self, range: Range<usize>) -> usize {
        match self.encoding {
            Encoding::Utf8 => range.len(),
            Encoding::Utf16 if range.len() <= BLOCK => utf16_units(&self.string.as_bytes()[range]),
            Encoding::Utf16 => self.units_before(range.end) - self.units_before(range.start),
        }
    }

    fn units_before(&self, offset: usize) -> usize {
        let bytes = self.string.as_bytes();
        let units = self.units.get_or_init(|| {
            let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += utf16_units(block);
                Some(*total)
            });
            [0].into_iter().chain(totals).collect()
        });
        units[offset / BLOCK] + utf16_units(&bytes[offset - offset % BLOCK..offset])
    }

    /// A hook may point anywhere, so any offset is moved back to the nearest that has a position.
    pub fn position(&self, offset: usize) -> Position {
        let line = self.line(offset);
        let span = self.line_span(line);
        let column = self.width(span.start..character_start(&self.string, offset.min(span.end)));
        Position { line: line as u32, character: column as u32 }
    }

    pub fn range(&self, span: Range<usize>) -> lsp_types::Range {
        let (start, end) = (self.position(span.start), self.position(span.end.max(span.start)));
        lsp_types::Range { start, end }
    }

    /// A column past the end of its line means that end, and one inside a character its start.
    pub fn offset(&self, position: Position) -> usize {
        let (span, column) = (self.line_span(position.line as usize), position.character as usize);
        let (line, mut units) = (&self.string[span.clone()], 0);
        let is_past = |character: char| {
            units += character.len_utf16();
            units > column
        };
        span.start
            + match self.encoding {
                Encoding::Utf8 => character_start(line, column),
                Encoding::Utf16 => line.find(is_past).unwrap_or(line.len()),
            }
    }

    /// The ends of the range may come in either order.
    pub fn span(&self, range: lsp_types::Range) -> Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    /// The one edit that turns `old` into this text: what to replace, and with what.
    pub fn edit_from(&self, old: &str) -> (Range<usize>, &str) {
        let (new, same) = (self.as_str(), |pair: &(&[u8], &[u8])| pair.0 == pair.1);
        // Whole blocks are compared first, which is many times as fast.
        let start = [BLOCK, 1].into_iter().fold(0, |start, size| {
            let [a, b] = [old, new].map(|it| it.as_bytes()[start..].chunks_exact(size));
            start + size * a.zip(b).take_while(same).count()
        });
        let start = character_start(new, start);
        let mut kept = [BLOCK, 1].into_iter().fold(0, |kept, size| {
            let [a, b] =
                [old, new].map(|it| it.as_bytes()[start..it.len() - kept].rchunks_exact(size));
            kept + size * a.zip(b).take_while(same).count()
        });
        while !new.is_char_boundary(new.len() - kept) {
            kept -= 1;
        }
        (start..old.len() - kept, &new[start..new.len() - kept])
    }
}

fn character_start(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each offset that has a position, with that position, found the slow way.
    fn positions(text: &str, encoding: Encoding) -> Vec<(usize, Position)> {
        let (mut all, mut position) = (vec![(0, Position::new(0, 0))], Position::new(0, 0));
        for (offset, character) in text.char_indices() {
            match (character, encoding) {
                _ if text[offset..].starts_with("\r\n") => continue,
                ('\r' | '\n', _) => position = Position::new(position.line + 1, 0),
                (_, Encoding::Utf8) => position.character += character.len_utf8() as u32,
                (_, Encoding::Utf16) => position.character += character.len_utf16() as u32,
            }
            all.push((offset + character.len_utf8(), position));
        }
        all
    }

    #[test]
    fn positions_and_edits_are_right_after_any_edit() {
        let long = "é𐐀x".repeat(50);
        let pieces = ["", "a", "\r", "\n", "\r\n", "\n\r", "é", "è", "ê", "𐐀", "𐐁", "ũ", &long];
        for encoding in [Encoding::Utf8, Encoding::Utf16] {
            let (mut text, mut seed) = (Text::new("", encoding), 1_u64);
            let mut random = |bound: usize| {
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                (seed >> 33) as usize % bound
            };
            for _ in 0..600 {
                let mut old = text.string.clone();
                let start = character_start(&old, random(old.len() + 1));
                let most = if old.len() > 900 { 900 } else { 5 };
                let end = character_start(&old, start + random(most));
                text.replace(start..end, pieces[random(pieces.len())]);
                for (offset, position) in positions(&text.string, encoding) {
                    assert_eq!((text.position(offset), text.offset(position)), (position, offset));
                }
                let (range, new) = text.edit_from(&old);
                assert!(range.len() <= end - start);
                old.replace_range(range, new);
                assert_eq!(old, text.string);
            }
        }
    }

    #[test]
    fn places_that_do_not_exist_move_back() {
        for encoding in [Encoding::Utf8, Encoding::Utf16] {
            let text = Text::new("a𐐀\r\nb", encoding);
            let offset = |line, character| text.offset(Position { line, character });
            assert_eq!([offset(0, 2), offset(0, u32::MAX), offset(u32::MAX, 0)], [1, 5, 8]);
            let moved = [3, 6, usize::MAX].map(|it| text.position(it));
            assert_eq!(moved, [1, 5, 8].map(|it| text.position(it)));
        }
    }
}
