//! An error with a hex dump of the bytes around it.

use alloc::{format, string::String, vec::Vec};
use core::{fmt, ops::Range};

use super::escape::harmless;
use super::parse_error::ParseError;

const ROW: usize = 16;
/// A longer span is underlined only in its first rows.
const MOST_MARKED_ROWS: usize = 4;

/// An error in bytes, with a hex dump. [`ParseError::hex_report`] makes one, and `Display` renders it.
///
/// ```
/// autumn::grammar! {
///     grammar g for [u8] {
///         pub rule header = b"GIF8" (b"7a" / b"9a");
///     }
/// }
///
/// let bytes = b"GIF8\x00a";
/// let report = "\
/// error: expected \"7a\" or \"9a\", found 0x00
///  --> logo.gif:4
/// 00000000 | 47 49 46 38 00 61                                | GIF8.a
///          |             ^^";
/// assert_eq!(g::header(bytes).unwrap_err().hex_report("logo.gif", bytes).to_string(), report);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct HexReport<'a> {
    error: &'a ParseError,
    name: &'a str,
    bytes: &'a [u8],
    start: usize,
    colored: bool,
}

impl ParseError {
    /// The error with the file's name, the rows of `bytes` around it, and an underline; and the same
    /// for each label.
    pub fn hex_report<'a>(&'a self, name: &'a str, bytes: &'a [u8]) -> HexReport<'a> {
        HexReport { error: self, name, bytes, start: 0, colored: false }
    }
}

/// What is underlined. The error itself has no label.
struct Mark<'a> {
    span: Range<usize>,
    label: Option<&'a str>,
}

impl Mark<'_> {
    fn rows(&self) -> Range<usize> {
        let first = self.span.start / ROW;
        first..((self.span.end - 1) / ROW + 1).min(first + MOST_MARKED_ROWS)
    }
}

/// Where the byte of a column starts in its row.
fn indent(column: usize) -> usize {
    3 * column + column / 8
}

impl HexReport<'_> {
    /// Says that the bytes are the part of the input from `offset` on, as a stream's `buffered` are.
    #[must_use]
    pub fn starting_at(self, offset: usize) -> Self {
        HexReport { start: offset, ..self }
    }

    /// Whether to use ANSI colours.
    #[must_use]
    pub fn color(self, colored: bool) -> Self {
        HexReport { colored, ..self }
    }

    /// Those that lie in the bytes or at their end, each at least one byte long.
    fn marks(&self) -> Vec<Mark<'_>> {
        let end = self.start.saturating_add(self.bytes.len()).min(usize::MAX - ROW);
        let labels = self.error.labels().iter().map(|it| (it.span(), Some(it.text())));
        let all = [(self.error.span(), None)].into_iter().chain(labels);
        let shown = all.filter(|(span, _)| (self.start..=end).contains(&span.start));
        let mark = |(span, label): (Range<usize>, _)| Mark {
            span: span.start..span.end.min(end).max(span.start + 1),
            label,
        };
        shown.map(mark).collect()
    }

    fn byte(&self, offset: usize) -> Option<u8> {
        self.bytes.get(offset.checked_sub(self.start)?).copied()
    }

    /// `None` if it has no bytes.
    fn dump(&self, row: usize) -> Option<String> {
        let (mut digits, mut text) = (String::new(), String::new());
        for column in 0..ROW {
            let byte = self.byte((row * ROW).saturating_add(column));
            digits += if column == ROW / 2 { " " } else { "" };
            digits += &byte.map_or("   ".into(), |byte| format!("{byte:02x} "));
            text.push(match byte {
                Some(byte @ b' '..=b'~') => byte.into(),
                Some(_) => '.',
                None => ' ',
            });
        }
        (!digits.trim().is_empty()).then(|| format!("{digits}| {text}"))
    }

    fn paint(&self, color: &str, text: &str) -> String {
        if self.colored { format!("\x1B[1;{color}m{text}\x1B[0m") } else { text.into() }
    }

    fn underline(&self, mark: &Mark, row: usize) -> String {
        let first = mark.span.start.saturating_sub(row * ROW);
        let last = (mark.span.end - 1 - row * ROW).min(ROW - 1);
        let (sign, color) = if mark.label.is_some() { ("-", "94") } else { ("^", "91") };
        let mut line = sign.repeat(indent(last) + 2 - indent(first));
        if let Some(label) = mark.label.filter(|_| row + 1 == mark.rows().end) {
            line = format!("{line} {label}");
        }
        " ".repeat(indent(first)) + &self.paint(color, &line)
    }
}

impl fmt::Display for HexReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (error, marks) = (self.error, self.marks());
        write!(f, "{}: {}", self.paint("91", "error"), error.message())?;
        write!(f, "\n --> {}:{}", harmless(self.name), error.offset())?;
        let around = |mark: &Mark| mark.rows().start.saturating_sub(1)..=mark.rows().end;
        let mut rows: Vec<_> = marks.iter().flat_map(around).collect();
        rows.sort_unstable();
        rows.dedup();
        let width = rows.last().map_or(0, |row| format!("{:08x}", row.saturating_mul(ROW)).len());
        let mut previous = None;
        for row in rows.into_iter().filter(|row| row.checked_mul(ROW).is_some()) {
            let mut here = marks.iter().filter(|mark| mark.rows().contains(&row)).peekable();
            let Some(dump) = self.dump(row).or_else(|| here.peek().map(|_| String::new())) else {
                continue;
            };
            if previous.replace(row).is_some_and(|previous| previous + 1 < row) {
                f.write_str("\n...")?;
            }
            write!(f, "\n{}", format!("{:0width$x} | {dump}", row * ROW).trim_end())?;
            here.try_for_each(|mark| write!(f, "\n{:width$} | {}", "", self.underline(mark, row)))?;
        }
        Ok(())
    }
}
