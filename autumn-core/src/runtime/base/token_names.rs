//! What errors call tokens that do not name themselves.

use alloc::string::{String, ToString};
use core::fmt::Display;

use crate::error::quoted;

/// The names of variants that stand for one symbol wherever they are used.
const SYMBOLS: [(&str, &str); 22] = [
    ("open paren", "("),
    ("close paren", ")"),
    ("open bracket", "["),
    ("close bracket", "]"),
    ("open brace", "{"),
    ("close brace", "}"),
    ("comma", ","),
    ("semicolon", ";"),
    ("semi", ";"),
    ("semi colon", ";"),
    ("colon", ":"),
    ("dot", "."),
    ("plus", "+"),
    ("minus", "-"),
    ("star", "*"),
    ("asterisk", "*"),
    ("slash", "/"),
    ("percent", "%"),
    ("caret", "^"),
    ("bang", "!"),
    ("question", "?"),
    ("tilde", "~"),
];

/// A symbol is quoted, as a literal would be. Words stay as their type shows them.
pub(crate) fn displayed(token: &impl Display) -> String {
    let text = token.to_string();
    let is_quoted = text.len() > 2 && text.starts_with(['"', '\'', '`']);
    if is_quoted || text.contains(char::is_alphanumeric) { text } else { quoted(&text) }
}

/// `StringLiteral` is a `string literal`, and `RParen` a `")"`.
pub(crate) fn from_variant(name: &str) -> String {
    let mut words = String::new();
    let has_lowercase = name.contains(char::is_lowercase);
    for character in name.chars() {
        if character == '_' || (has_lowercase && character.is_uppercase()) {
            words.extend((!words.is_empty() && !words.ends_with(' ')).then_some(' '));
        }
        words.extend(character.to_lowercase().filter(|it| *it != '_'));
    }
    let side = |word| match word {
        "l" | "left" | "open" => Some("open"),
        "r" | "right" | "close" => Some("close"),
        _ => None,
    };
    let usual =
        words.split_once(' ').and_then(|(first, second)| match (side(first), side(second)) {
            (Some(side), _) => Some([side, second].join(" ")),
            (_, side) => Some([side?, first].join(" ")),
        });
    let symbol = SYMBOLS.iter().find(|(name, _)| *name == usual.as_ref().unwrap_or(&words));
    symbol.map_or(words, |(_, symbol)| quoted(symbol))
}

/// `Name("x")` is a `name "x"`. Any shape but a variant with one plain value stays as it is.
pub(crate) fn from_debug(text: &str) -> String {
    let is_name = |it: &str| {
        it.starts_with(char::is_uppercase) && it.chars().all(|it| it.is_alphanumeric() || it == '_')
    };
    match text.strip_suffix(')').and_then(|it| it.split_once('(')) {
        Some((name, value)) if is_name(name) && is_name(value) => from_variant(value),
        Some((name, value)) if is_name(name) => [&from_variant(name), value].join(" "),
        _ if is_name(text) => from_variant(text),
        _ => text.into(),
    }
}
