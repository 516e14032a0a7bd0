//! From a file's bytes to its text: byte-order marks, coding declarations and line breaks.

use autumn::{Source, grammar};
use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

use crate::common::Unreadable;

grammar! {
    grammar coding for [u8] {
        /// The encoding that a comment names in the first line, or in the second if the first has no code.
        pub rule declared -> &[u8] = b"\xEF\xBB\xBF"? it:(declaration / blank_line it:declaration { it }) { it };

        rule declaration -> &[u8] = indentation b"#" (!setting [^ b'\r' | b'\n'])* it:setting { it };
        rule setting -> &[u8] =
            b"coding" [b':' | b'='] [b' ' | b'\t']*
            it:$([b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_' | b'.']+) { it };
        rule blank_line = indentation (b"#" [^ b'\r' | b'\n']*)? (b"\r\n" / [b'\r' | b'\n']);
        rule indentation = [b' ' | b'\t' | b'\x0C']*;
    }
}

enum Codec {
    Utf8,
    /// The same under another name, such as `utf8`, which Python refuses after a byte-order mark.
    Utf8Alias,
    /// Each byte up to this one is the character of that number.
    Identity(u8),
    Dos(&'static TableType),
    Other(&'static Encoding),
}

impl Codec {
    /// Python's names differ from those of the Encoding Standard, to which `latin-1` and `ascii` are
    /// both Windows-1252.
    fn named(name: &str) -> Option<Codec> {
        let name = name.to_ascii_lowercase().replace('_', "-");
        // Editors add suffixes, as in `utf-8-unix`.
        let is =
            |base| name.strip_prefix(base).is_some_and(|it| it.is_empty() || it.starts_with('-'));
        let plain = name.replace('-', "");
        let label = match plain.as_str() {
            _ if is("utf-8") => return Some(Codec::Utf8),
            "utf8" | "u8" | "utf" | "cp65001" => return Some(Codec::Utf8Alias),
            "latin1" | "latin" | "l1" | "iso88591" | "8859" | "cp819" => {
                return Some(Codec::Identity(0xFF));
            }
            _ if is("latin-1") || is("iso-8859-1") || is("iso-latin-1") => {
                return Some(Codec::Identity(0xFF));
            }
            "ascii" | "usascii" | "us" | "646" => return Some(Codec::Identity(0x7F)),
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "eucjp" => "euc-jp",
            "iso2022jp" => "iso-2022-jp",
            "latin9" => "iso-8859-15",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            other => other,
        };
        let page = plain.strip_prefix("cp").and_then(|number| number.parse().ok());
        if let Some(table) = page.and_then(|page| DECODING_TABLE_CP_MAP.get(&page)) {
            return Some(Codec::Dos(table));
        }
        let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        let encoding = find(label).or_else(|| find(&name));
        encoding
            .filter(|it| ![encoding_rs::UTF_16LE, encoding_rs::UTF_16BE].contains(it))
            .map(Codec::Other)
    }
}

/// Line breaks become `\n`, also inside strings, as Python has it.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Source, Unreadable> {
    let source = decode_as_declared(name, bytes)?;
    let text = source.text().replace("\r\n", "\n").replace('\r', "\n");
    match text.find('\0') {
        Some(offset) => {
            Err(fault_after(&text[..offset], "source code cannot hold a null byte".into()))
        }
        None => Ok(Source::new(name, text)),
    }
}

fn decode_as_declared(name: &str, bytes: Vec<u8>) -> Result<Source, Unreadable> {
    let mut parser = coding::Parser::new(&bytes);
    parser.options.prefix = true;
    let Ok(declared) = parser.declared().map(String::from_utf8_lossy) else {
        return Ok(Source::from_bytes(name, bytes)?);
    };
    let before = |offset| String::from_utf8_lossy(&bytes[..offset]);
    let refuse = |message| Err(fault_after(&before(parser.position - declared.len()), message));
    let invalid_after =
        |text: &str| fault_after(text, format!("this is not valid in `{declared}`"));
    let bytewise = |character: &dyn Fn(u8) -> Option<char>| {
        let text: String = bytes.iter().copied().map_while(character).collect();
        if text.chars().count() == bytes.len() { Ok(text) } else { Err(invalid_after(&text)) }
    };
    let text = match Codec::named(&declared) {
        None => {
            return refuse(format!(
                "the encoding `{declared}` is not known here; save the file as UTF-8"
            ));
        }
        Some(Codec::Utf8) => return Ok(Source::from_bytes(name, bytes)?),
        Some(_) if bytes.starts_with(b"\xEF\xBB\xBF") => {
            return refuse(format!(
                "the file declares `{declared}`, but after a byte-order mark it must be `utf-8`"
            ));
        }
        Some(Codec::Utf8Alias) => return Ok(Source::from_bytes(name, bytes)?),
        Some(Codec::Identity(last)) => bytewise(&|byte| (byte <= last).then_some(byte.into()))?,
        Some(Codec::Dos(table)) => bytewise(&|byte| table.decode_char_checked(byte))?,
        Some(Codec::Other(encoding)) => match encoding.decode_without_bom_handling(&bytes) {
            (text, false) => text.into_owned(),
            (text, true) => {
                let valid = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
                return Err(invalid_after(valid));
            }
        },
    };
    Ok(Source::new(name, text))
}

fn fault_after(text: &str, message: String) -> Unreadable {
    let column = 1 + text.chars().rev().take_while(|c| !matches!(c, '\n' | '\u{FEFF}')).count();
    Unreadable { line: 1 + text.matches('\n').count(), column, message }
}
