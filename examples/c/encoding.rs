//! From a file's bytes to its text. gcc reads UTF-8, but passes any bytes through literals and
//! comments, so a program in a legacy code page is valid if its names are ASCII.

use autumn::Source;

use crate::common::{self, Unreadable};

/// A byte that is not UTF-8 becomes the character this far above it. That is for private use, and
/// no name can hold it.
const STRAY_BYTES: u32 = 0x10_FF00;

pub fn decode(name: &str, mut bytes: Vec<u8>) -> Result<Source, Unreadable> {
    // The ASCII in any program has zero bytes in UTF-16 and UTF-32.
    let has_wide_mark = matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    if has_wide_mark || bytes.iter().take(1024).any(|&byte| byte == 0) {
        return common::decode(name, bytes);
    }
    if bytes.starts_with(b"\xEF\xBB\xBF") {
        bytes.drain(..3);
    }
    let text = String::from_utf8(bytes).unwrap_or_else(|error| with_stray_bytes(error.as_bytes()));
    Ok(Source::new(name, text))
}

fn with_stray_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        let codes = chunk.invalid().iter().map(|&byte| STRAY_BYTES + u32::from(byte));
        text.extend(codes.filter_map(char::from_u32));
    }
    text
}
