//! Text as files really hold it.

use alloc::{format, string::String, vec::Vec};
use core::fmt;

use crate::error::{harmless, line_and_column};

/// A named text, decoded for parsing and for reports.
///
/// It reads UTF-8 with or without a byte-order mark, and UTF-16 with one. The mark is dropped;
/// nothing else is changed, so offsets are into [`text`](Self::text).
///
/// ```
/// let source = autumn::Source::from_bytes("note.txt", b"\xFF\xFEh\0i\0".to_vec()).unwrap();
/// assert_eq!(source.text(), "hi");
///
/// let error = autumn::Source::from_bytes("note.txt", b"caf\xE9!".to_vec()).unwrap_err();
/// assert_eq!(error.offset(), Some(3));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
}

/// Why a [`Source`] could not be read or decoded. It shows with the file's name.
#[derive(Debug)]
pub struct SourceError {
    name: String,
    message: String,
    /// The offset in the file, and its line and column.
    place: Option<(usize, (usize, usize))>,
    #[cfg(feature = "std")]
    cause: Option<std::io::Error>,
}

/// The text that could be decoded, the offset of what could not, and why.
type Undecodable = (String, usize, String);

impl Source {
    /// A text that is decoded already.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Source { name: name.into(), text: text.into() }
    }

    /// Reads and decodes a file.
    #[cfg(feature = "std")]
    pub fn read(path: impl AsRef<std::path::Path>) -> Result<Self, SourceError> {
        let name = format!("{}", path.as_ref().display());
        match std::fs::read(path) {
            Ok(bytes) => Source::from_bytes(name, bytes),
            Err(cause) => {
                let message = format!("cannot be read: {cause}");
                Err(SourceError { name, message, place: None, cause: Some(cause) })
            }
        }
    }

    /// Decodes the contents of a file.
    pub fn from_bytes(
        name: impl Into<String>,
        bytes: impl Into<Vec<u8>>,
    ) -> Result<Self, SourceError> {
        let name = name.into();
        match decode(bytes.into()) {
            Ok(text) => Ok(Source { name, text }),
            Err((before, offset, cause)) => Err(SourceError {
                name,
                message: format!("at byte {offset}, {cause}"),
                place: Some((offset, line_and_column(&before, before.len()))),
                #[cfg(feature = "std")]
                cause: None,
            }),
        }
    }

    /// The name that it was given, or its path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, to be parsed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Shows an error that came from parsing this text.
    #[cfg(feature = "report")]
    pub fn report<'a>(&'a self, error: &'a crate::error::ParseError) -> crate::error::Report<'a> {
        error.report(&self.name, &self.text)
    }
}

fn decode(mut bytes: Vec<u8>) -> Result<String, Undecodable> {
    let unsupported = |what| Err((String::new(), 0, format!("the text {what}; save it as UTF-8")));
    let mark = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return unsupported("is UTF-32"),
        [0xFF, 0xFE, ..] => return decode_utf16(&bytes[2..], u16::from_le_bytes),
        [0xFE, 0xFF, ..] => return decode_utf16(&bytes[2..], u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => bytes.drain(..3).len(),
        _ if is_unmarked_utf32(&bytes) => return unsupported("looks like UTF-32"),
        _ if is_unmarked_utf16(&bytes) => {
            return unsupported("looks like UTF-16 without a byte-order mark");
        }
        _ => 0,
    };
    String::from_utf8(bytes).map_err(|error| {
        let (before, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let cause = match error.utf8_error().error_len() {
            _ if mark == 0 && opening(error.as_bytes()).contains(&0) => format!(
                "0x{:02X} is not valid UTF-8; as there are zero bytes too, this is binary data or \
                 UTF-16 without a byte-order mark",
                rest[0]
            ),
            None => "the text ends inside a character, so it is cut short or not UTF-8".into(),
            Some(_) => format!(
                "0x{:02X} is not valid UTF-8; if the text is in a legacy code page, save it as UTF-8",
                rest[0]
            ),
        };
        (String::from_utf8_lossy(before).into_owned(), mark + before.len(), cause)
    })
}

/// As much of a file as it takes to guess its encoding.
fn opening(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(1024)]
}

fn is_unmarked_utf32(bytes: &[u8]) -> bool {
    let (units, _) = opening(bytes).as_chunks();
    let is_text = |code| code != 0 && char::from_u32(code).is_some();
    let fits = |code: fn([u8; 4]) -> u32| units.iter().all(|&unit| is_text(code(unit)));
    !units.is_empty() && (fits(u32::from_le_bytes) || fits(u32::from_be_bytes))
}

/// The alphabets from Latin to Arabic have high bytes below the tab's, which UTF-8 text seldom
/// holds. Most units must be such, so that a stray NUL is left for the grammar to judge.
fn is_unmarked_utf16(bytes: &[u8]) -> bool {
    let (units, _) = opening(bytes).as_chunks();
    let fits = |code: fn([u8; 2]) -> u16| {
        let alphabetic = units.iter().filter(|&&unit| (0x09..0x900).contains(&code(unit)));
        2 * alphabetic.count() > units.len()
    };
    opening(bytes).contains(&0) && (fits(u16::from_le_bytes) || fits(u16::from_be_bytes))
}

/// `bytes` is what follows the mark.
fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd) = bytes.as_chunks();
    let (mut text, mut offset) = (String::with_capacity(pairs.len()), 2);
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(character) => {
                text.push(character);
                offset += 2 * character.len_utf16();
            }
            Err(error) => {
                let cause =
                    format!("0x{:04X} is half of a UTF-16 pair", error.unpaired_surrogate());
                return Err((text, offset, cause));
            }
        }
    }
    if odd.is_empty() {
        Ok(text)
    } else {
        Err((text, offset, "the text ends inside a UTF-16 unit".into()))
    }
}

impl SourceError {
    /// What is wrong, without the file's name.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The offset in the file of the first byte that could not be decoded, if it could be read.
    pub fn offset(&self) -> Option<usize> {
        self.place.map(|(offset, _)| offset)
    }

    /// The line and the column of that byte, from 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.place.map(|(_, place)| place)
    }
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", harmless(&self.name), self.message)
    }
}

impl core::error::Error for SourceError {
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.cause.as_ref()?)
    }
}
