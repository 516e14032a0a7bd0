//! How errors describe what a literal or a pattern expected.

use crate::syntax::{Input, Pattern, Ranges, Subject};

pub(super) fn unit(input: &Input) -> &'static str {
    match input {
        Input::Text => "character",
        Input::Bytes => "byte",
        Input::Tokens(_) => "token",
    }
}

pub(super) fn literal(bytes: &[u8], input: &Input) -> String {
    match (input, bytes) {
        (Input::Text, _) => format!("{:?}", String::from_utf8_lossy(bytes)),
        (_, [byte]) if !byte.is_ascii_graphic() => format!("0x{byte:02X}"),
        _ => format!("\"{}\"", bytes.escape_ascii()),
    }
}

fn element(value: u32, input: &Input) -> String {
    match input {
        Input::Text => format!("{:?}", char::from_u32(value).unwrap_or(char::MAX).to_string()),
        _ => literal(&[u8::try_from(value).unwrap_or(u8::MAX)], input),
    }
}

/// Sets of characters that have a name. A larger comes ahead of those that it holds.
const CLASSES: [(&[(u8, u8)], &str); 5] = [
    (&[(b'a', b'z'), (b'A', b'Z')], "a letter"),
    (&[(b'a', b'z')], "a lowercase letter"),
    (&[(b'A', b'Z')], "an uppercase letter"),
    (&[(b'0', b'9'), (b'a', b'f'), (b'A', b'F')], "a hexadecimal digit"),
    (&[(b'0', b'9')], "a digit"),
];

/// The methods of `char` and `u8`, less their `is_` and `ascii_`.
const METHODS: [(&str, &[&str]); 11] = [
    ("alphabetic", &["a letter"]),
    ("alphanumeric", &["a letter", "a digit"]),
    ("ascii", &["an ASCII character"]),
    ("digit", &["a digit"]),
    ("graphic", &["a visible character"]),
    ("hexdigit", &["a hexadecimal digit"]),
    ("lowercase", &["a lowercase letter"]),
    ("numeric", &["a digit"]),
    ("punctuation", &["punctuation"]),
    ("uppercase", &["an uppercase letter"]),
    ("whitespace", &["whitespace"]),
];

/// A pattern in words. An empty string stands for what cannot be put so, and gets a name at run time.
pub(super) fn pattern(pattern: &Pattern, input: &Input) -> Vec<String> {
    let unit = unit(input);
    let parts = match (&pattern.ranges, &pattern.guard, input) {
        (Some(ranges), None, _) if ranges.covers(0, u32::MAX) => vec![format!("any {unit}")],
        (_, _, Input::Tokens(_)) if pattern.negated => return vec![String::new()],
        (_, _, Input::Tokens(_)) => {
            pattern.subjects().into_iter().filter_map(literal_subject).collect()
        }
        (Some(ranges), None, _) => in_words(ranges, input),
        (Some(ranges), Some(_), _) if ranges.covers(0, u32::MAX) => {
            by_guard(pattern).unwrap_or_default()
        }
        _ => Vec::new(),
    };
    match &parts[..] {
        [] => vec![String::new()],
        [_, _, _, _, ..] if pattern.negated => vec![format!("any other {unit}")],
        [only] if pattern.negated => vec![format!("any {unit} but {only}")],
        // A message is a list itself, which ends in "or".
        [most @ .., last] if pattern.negated => {
            vec![format!("any {unit} but {} and {last}", most.join(", "))]
        }
        _ => parts,
    }
}

fn literal_subject(subject: Subject) -> Option<String> {
    match subject {
        Subject::Literal(text) => Some(text),
        Subject::Variant { .. } => None,
    }
}

fn in_words(ranges: &Ranges, input: &Input) -> Vec<String> {
    let (mut left, mut words) = (ranges.0.clone(), Vec::new());
    for (class, name) in CLASSES {
        let class: Vec<_> =
            class.iter().map(|&(first, last)| (first.into(), last.into())).collect();
        if class.iter().all(|range| left.contains(range)) {
            left.retain(|range| !class.contains(range));
            words.push(name.to_owned());
        }
    }
    let end = if matches!(input, Input::Text) { char::MAX.into() } else { 0xFF };
    let describe = |(first, last): (u32, u32)| match [first, last].map(|it| element(it, input)) {
        [only, _] if first == last => only,
        _ if (first, last) == (0, 0x1F) => "a control character".to_owned(),
        _ if first == 0x80 && last >= end => format!("a non-ASCII {}", unit(input)),
        [first, _] if last >= end => format!("a {} from {first} on", unit(input)),
        [first, last] => format!("a {} from {first} to {last}", unit(input)),
    };
    words.extend(left.into_iter().map(describe));
    words
}

/// Reads guards such as `c.is_alphabetic() || c == '_'`.
fn by_guard(pattern: &Pattern) -> Option<Vec<String>> {
    let (name, guard) =
        (pattern.bindings.first()?.to_string(), pattern.guard.as_ref()?.tokens.to_string());
    let mut words = Vec::new();
    for test in guard.split("||") {
        let test = test.trim().strip_prefix(&name)?.trim_start();
        if let Some(character) = test.strip_prefix("==") {
            words.push(format!(
                "{:?}",
                syn::parse_str::<syn::LitChar>(character).ok()?.value().to_string()
            ));
        } else {
            let call = test.replace(' ', "");
            let method =
                call.strip_prefix(".is_")?.strip_suffix("()")?.trim_start_matches("ascii_");
            words.extend(
                METHODS.iter().find(|it| it.0 == method)?.1.iter().map(|&it| it.to_owned()),
            );
        }
    }
    Some(words)
}
