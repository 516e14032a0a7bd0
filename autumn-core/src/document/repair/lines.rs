//! The lines and the lexemes of a text, as far as they can be told without its grammar.

use core::ops::Range;

use crate::runtime::base::vocabulary::Vocabulary;

/// A longer line counts as ending here, so that no look costs more.
const LONGEST: usize = 1 << 12;
const BREAKS: [char; 2] = ['\n', '\r'];

pub(super) fn is_closer(text: &str) -> bool {
    text.starts_with([')', ']', '}']) || text.starts_with("</") || text.starts_with("end")
}

#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub all: &'a str,
    pub vocabulary: &'static Vocabulary,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Line {
    pub start: usize,
    /// Where its indentation ends.
    pub first: usize,
    /// Before its line break.
    pub end: usize,
}

impl Line {
    pub fn indentation(self) -> usize {
        self.first - self.start
    }

    pub fn is_blank(self) -> bool {
        self.first == self.end
    }
}

impl<'a> Text<'a> {
    /// The last place up to `offset` at which a character starts.
    pub fn boundary(self, offset: usize) -> usize {
        (0..=offset.min(self.all.len())).rfind(|&it| self.all.is_char_boundary(it)).unwrap_or(0)
    }

    pub fn line(self, offset: usize) -> Line {
        let (low, high) =
            (self.boundary(offset.saturating_sub(LONGEST)), self.boundary(offset + LONGEST));
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let bytes = self.all.as_bytes();
        let start = bytes[low..offset].iter().rposition(is_break).map_or(low, |it| low + it + 1);
        let end = bytes[offset..high].iter().position(is_break).map_or(high, |it| offset + it);
        Line { start, first: end - self.all[start..end].trim_start_matches([' ', '\t']).len(), end }
    }

    /// The lines after one that are not blank.
    pub fn lines_after(self, line: Line) -> impl Iterator<Item = Line> {
        let next = move |line: &Line| {
            let start = self.all.len() - self.all[line.end..].trim_start().len();
            (start < self.all.len()).then(|| self.line(start))
        };
        core::iter::successors(next(&line), next)
    }

    /// Those before it, nearest first.
    pub fn lines_before(self, line: Line) -> impl Iterator<Item = Line> {
        let next = move |line: &Line| {
            let end = self.all[..line.start].trim_end().len();
            (end > 0).then(|| self.line(self.boundary(end - 1)))
        };
        core::iter::successors(next(&line), next)
    }

    /// Whether the rest of the line is blank.
    pub fn ends_line(self, offset: usize) -> bool {
        self.all[offset..]
            .trim_start_matches([' ', '\t'])
            .chars()
            .next()
            .is_none_or(|it| BREAKS.contains(&it))
    }

    pub fn has_break(self, range: Range<usize>) -> bool {
        self.all.get(range).is_some_and(|it| it.contains(BREAKS))
    }

    /// The words, numbers, operators and strings from `offset` on.
    pub fn lexemes(self, offset: usize) -> impl Iterator<Item = Range<usize>> {
        let next = move |previous: &Range<usize>| {
            let rest = self.all[previous.end..].trim_start();
            let start = self.all.len() - rest.len();
            let length = string(rest).unwrap_or_else(|| self.vocabulary.lexeme(rest).len());
            (length > 0).then_some(start..start + length)
        };
        core::iter::successors(next(&(offset..offset)), next)
    }

    /// How many lexemes lie in a range, up to `most`. A separator shows that what came before it is
    /// whole, and counts twice.
    pub fn count(self, range: Range<usize>, most: usize) -> usize {
        let lexemes = self.lexemes(range.start).take_while(|it| it.end <= range.end).take(most);
        let weight = |it: Range<usize>| 1 + usize::from(matches!(&self.all[it], "," | ";"));
        lexemes.map(weight).sum::<usize>().min(most)
    }

    /// Whether two characters would run together into one word.
    pub fn fuse(self, left: Option<char>, right: Option<char>) -> bool {
        [left, right].iter().all(|it| it.is_some_and(|it| self.vocabulary.is_word(it)))
    }

    pub fn before(self, offset: usize) -> Option<char> {
        self.all[..offset].chars().next_back()
    }

    pub fn after(self, offset: usize) -> Option<char> {
        self.all[offset..].chars().next()
    }
}

/// The length of the quoted string that `text` starts with, if that ends on its line.
fn string(text: &str) -> Option<usize> {
    let quote = text.bytes().next().filter(|it| matches!(it, b'"' | b'\''))?;
    let mut bytes = text.bytes().enumerate().skip(1).take(LONGEST);
    loop {
        match bytes.next()? {
            (_, b'\n' | b'\r') => return None,
            (_, b'\\') => drop(bytes.next()),
            (at, byte) if byte == quote => return Some(at + 1),
            _ => {}
        }
    }
}

/// How many brackets are open after each character of a text.
pub(super) fn bracket_depths(text: &str) -> impl Iterator<Item = isize> {
    text.bytes().scan(0, |depth, byte| {
        *depth += isize::from(b"([{".contains(&byte)) - isize::from(b")]}".contains(&byte));
        Some(*depth)
    })
}
