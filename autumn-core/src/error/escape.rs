//! Keeps input from sending control codes to a terminal, or from flooding it.

use alloc::string::String;

/// Letters, marks and symbols that Unicode calls printable, but that draw nothing: fillers, joiners,
/// variation selectors and the empty Braille cell.
fn is_blank(character: char) -> bool {
    matches!(
        character,
        '\u{34F}'
            | '\u{115F}'..='\u{1160}'
            | '\u{17B4}'..='\u{17B5}'
            | '\u{180B}'..='\u{180F}'
            | '\u{2800}'
            | '\u{3164}'
            | '\u{FE00}'..='\u{FE0F}'
            | '\u{FFA0}'
            | '\u{E0100}'..='\u{E01EF}'
    )
}

/// Whether a character shows as itself. A combining mark does, on what precedes it.
fn is_visible(character: char) -> bool {
    if character.is_ascii() {
        return !character.is_ascii_control();
    }
    // `escape_debug` knows what is printable, and spares combining marks except at the start.
    let mut buffer = [b'a'; 5];
    let length = 1 + character.encode_utf8(&mut buffer[1..]).len();
    core::str::from_utf8(&buffer[..length]).is_ok_and(|pair| pair.escape_debug().count() == 2)
}

pub(super) fn push_visibly(text: &mut String, character: char) {
    if is_blank(character) {
        text.extend(character.escape_unicode());
    } else if is_visible(character) {
        text.push(character);
    } else {
        text.extend(character.escape_debug());
    }
}

/// `text` with its invisible characters escaped, and its middle left out if it is very long.
pub(crate) fn harmless(text: &str) -> String {
    const KEPT_AT_EACH_END: usize = 200;
    let length = text.chars().count();
    let mut shown = String::new();
    for (index, character) in text.chars().enumerate() {
        if index < KEPT_AT_EACH_END || length - index <= KEPT_AT_EACH_END {
            push_visibly(&mut shown, character);
        } else if index == KEPT_AT_EACH_END {
            shown.push('…');
        }
    }
    shown
}

/// The start of `text` as a string literal.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let end = text.char_indices().nth(LONGEST).map_or(text.len(), |(end, _)| end);
    visibly_quoted(&text[..end]) + if end < text.len() { "…" } else { "" }
}

/// All of `text` as a string literal.
pub(crate) fn visibly_quoted(text: &str) -> String {
    let mut escaped = String::new();
    text.escape_debug().for_each(|character| push_visibly(&mut escaped, character));
    alloc::format!("\"{}\"", escaped.replace("\\'", "'"))
}
