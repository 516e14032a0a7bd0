//! From a file's bytes to its text: by its byte-order mark and its declared encoding.

use autumn::{LineIndex, Source};
use encoding_rs::{Encoding, UTF_8};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use crate::common::Unreadable;
use crate::grammar::xml;

/// Every line of the text ends in LF, as XML asks.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Source, Unreadable> {
    let source = match bytes[..] {
        [0xFF, 0xFE, ..] => utf16(name, bytes, "UTF-16LE")?,
        [0xFE, 0xFF, ..] => utf16(name, bytes, "UTF-16BE")?,
        [1..=127, 0, ..] => utf16(name, [&[0xFF, 0xFE], &bytes[..]].concat(), "UTF-16LE")?,
        [0, 1..=127, ..] => utf16(name, [&[0xFE, 0xFF], &bytes[..]].concat(), "UTF-16BE")?,
        _ => {
            let body = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes);
            // A declaration ends at the first `>`.
            let head = body.split_inclusive(|&byte| byte == b'>').next().unwrap_or_default();
            let head = head.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            match declared(head) {
                Some(label) if body.len() < bytes.len() && look_up(label) != Some(UTF_8) => {
                    return Err(Unreadable::new(format!(
                        "the text has the byte-order mark of UTF-8, but declares `{label}`"
                    )));
                }
                Some(label) if Encoding::for_label(label.as_bytes()) != Some(UTF_8) => {
                    Source::new(name, legacy(body, label)?)
                }
                _ => Source::from_bytes(name, bytes)?,
            }
        }
    };
    if source.text().contains('\r') {
        return Ok(Source::new(name, source.text().replace("\r\n", "\n").replace('\r', "\n")));
    }
    Ok(source)
}

/// A faulty declaration names nothing here; the parse of the document reports it.
fn declared(text: &str) -> Option<&str> {
    let mut parser = xml::Parser::new(text);
    parser.options.prefix = true;
    parser.declaration().ok()?.encoding
}

fn utf16(name: &str, bytes: Vec<u8>, actual: &str) -> Result<Source, Unreadable> {
    let source = Source::from_bytes(name, bytes)?;
    match declared(source.text()) {
        Some(label) if !is_any(label, &["UTF-16", actual]) => {
            Err(Unreadable::new(format!("the text is in {actual}, but declares `{label}`")))
        }
        _ => Ok(source),
    }
}

fn is_any(label: &str, names: &[&str]) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(label))
}

/// Decodes an encoding of one byte a character.
fn legacy(bytes: &[u8], label: &str) -> Result<String, Unreadable> {
    let table = byte_table(label).map_err(Unreadable::new)?;
    let text: String = bytes.iter().map_while(|&byte| table[usize::from(byte)]).collect();
    let offset = text.chars().count();
    let Some(byte) = bytes.get(offset) else { return Ok(text) };
    let (line, column) = LineIndex::new(&text).line_and_column(text.len());
    let message = format!("at byte {offset}, 0x{byte:02X} is not valid {label}");
    Err(Unreadable { line, column, message })
}

/// In lower case, with `joint` between its words.
fn respelt(label: &str, joint: &str) -> String {
    let words: Vec<_> = label.split(['-', '_']).filter(|word| !word.is_empty()).collect();
    words.join(joint).to_lowercase()
}

fn look_up(label: &str) -> Option<&'static Encoding> {
    let joined = respelt(label, "");
    let spellings = [label, &respelt(label, "-"), &joined, &joined.replace("mac", "x-mac-")];
    spellings.iter().find_map(|it| Encoding::for_label(it.as_bytes()))
}

fn byte_table(label: &str) -> Result<Vec<Option<char>>, String> {
    let (name, joined) = (respelt(label, "-"), respelt(label, ""));
    let bytes = 0..=u8::MAX;
    match look_up(label) {
        Some(encoding) if encoding.is_single_byte() => {
            Ok(bytes.map(|byte| strict_character(encoding, &name, byte)).collect())
        }
        // UTF-8 under a misspelt name is trusted as far as it is ASCII.
        Some(encoding) if encoding == UTF_8 => {
            Ok(bytes.map(|byte| byte.is_ascii().then_some(byte.into())).collect())
        }
        Some(encoding) if encoding.name().starts_with("UTF-16") => {
            Err(format!("the text declares `{label}`, but is not in it"))
        }
        Some(_) => {
            Err(format!("the multi-byte encoding `{label}` is not read; save the text as UTF-8"))
        }
        None => {
            let number = joined.strip_prefix("ibm").or(joined.strip_prefix("cp"));
            let page = number.and_then(|it| DECODING_TABLE_CP_MAP.get(&it.parse().ok()?));
            let page = page.ok_or_else(|| format!("the encoding `{label}` is not known"))?;
            Ok(bytes.map(|byte| page.decode_char_checked(byte)).collect())
        }
    }
}

/// `encoding_rs` follows the web, which reads ASCII and some ISO encodings as Windows code pages, and
/// fills the gaps in those with control characters. XML takes a name at its word.
fn strict_character(encoding: &'static Encoding, name: &str, byte: u8) -> Option<char> {
    let windows_page = encoding.name().strip_prefix("windows-");
    match byte {
        0x80.. if name.contains("ascii") || name.starts_with("ansi") => None,
        0x80..0xA0 if windows_page.is_some_and(|page| !name.ends_with(page)) => Some(byte.into()),
        _ => encoding
            .decode_without_bom_handling_and_without_replacement(&[byte])
            .and_then(|text| text.chars().next())
            .filter(|c| windows_page.is_none() || !('\u{80}'..'\u{A0}').contains(c)),
    }
}
