//! Where the lines of a generated text came from.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

use super::escape::harmless;
use super::label::Location;
use super::lines::LineIndex;

/// Says which file and line each line of a text came from, for [`ParseError::mapped`](crate::ParseError::mapped).
///
/// ```
/// autumn::grammar! {
///     grammar g for str {
///         pub rule lines = (("#" [^ '\n']* / "ok") "\n")*;
///     }
/// }
///
/// let text = "ok\n# 40 \"shop.c\" 1\nok\nno\n";
/// let error = g::lines(text).unwrap_err().mapped(&autumn::LineMap::from_markers(text));
/// assert_eq!((error.file(), error.line()), (Some("shop.c"), 41));
/// ```
#[derive(Clone, Debug, Default)]
pub struct LineMap {
    /// By the first line of each stretch: the line that it was, and in which file.
    origins: BTreeMap<usize, (usize, Option<String>)>,
}

impl LineMap {
    /// A map that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the markers of C's preprocessor: `# 12 "file"`, `#line 12 "file"` and `#line 12`.
    pub fn from_markers(text: &str) -> Self {
        let (lines, mut map) = (LineIndex::new(text), LineMap::new());
        for (line, span) in (1..).map_while(|line| Some((line, lines.line_span(line)?))) {
            if let Some((original, file)) = marker(&text[span]) {
                map.insert(line + 1, original, file.as_deref());
            }
        }
        map
    }

    /// Says that `line` was the line `original` of `file`, and so on up to the next such entry. Lines
    /// count from 1. Without a file it is that of the entry before.
    pub fn insert(&mut self, line: usize, original: usize, file: Option<&str>) {
        let file = file.or_else(|| self.origin(line).1).map(String::from);
        self.origins.insert(line, (original, file));
    }

    /// The line that `line` was, and its file if an entry names one.
    pub fn origin(&self, line: usize) -> (usize, Option<&str>) {
        match self.origins.range(..=line).next_back() {
            Some((first, (original, file))) => {
                (original.saturating_add(line - first), file.as_deref())
            }
            None => (line, None),
        }
    }

    pub(super) fn apply(&self, location: &mut Location) {
        if let (Some((line, _)), false) = (&mut location.line_and_column, location.is_mapped) {
            let (original, file) = self.origin(*line);
            (*line, location.file, location.is_mapped) = (original, file.map(harmless), true);
        }
    }
}

fn marker(line: &str) -> Option<(usize, Option<String>)> {
    let rest = line.trim_start().strip_prefix('#')?.trim_start();
    let rest = rest.strip_prefix("line").unwrap_or(rest).trim_start();
    let (digits, rest) =
        rest.split_at(rest.find(|it: char| !it.is_ascii_digit()).unwrap_or(rest.len()));
    let file = match rest.trim_start() {
        "" => None,
        quoted => Some(unescaped(quoted.strip_prefix('"')?)?),
    };
    Some((digits.parse().ok()?, file))
}

/// The contents of a C string, given what follows its opening quote.
fn unescaped(text: &str) -> Option<String> {
    let (mut bytes, mut name) = (text.bytes().peekable(), Vec::new());
    loop {
        name.push(match bytes.next()? {
            b'"' => return Some(String::from_utf8_lossy(&name).into_owned()),
            b'\\' if bytes.peek()?.is_ascii_digit() => {
                let digits = (0..3).map_while(|_| bytes.next_if(u8::is_ascii_digit));
                digits.fold(0_u8, |code, digit| code.wrapping_mul(8).wrapping_add(digit - b'0'))
            }
            b'\\' => bytes.next()?,
            byte => byte,
        });
    }
}
