//! Turns what a parse expected, in the words of errors, back into text.

use alloc::string::String;

/// Stands behind the text of a probe. The end of the input would not do, as some grammars take a
/// last line of blanks for no line at all.
pub(super) const UNWRITTEN: char = '\u{1}';

/// The text of an expectation that is a literal.
pub(super) fn literal(expectation: &str) -> Option<String> {
    let (text, rest) = unquoted(expectation)?;
    (rest.is_empty() && !text.is_empty()).then_some(text)
}

/// The string literal that `source` starts with, and what follows it.
fn unquoted(source: &str) -> Option<(String, &str)> {
    let (mut rest, mut text) = (source.strip_prefix('"')?.chars(), String::new());
    loop {
        text.push(match rest.next()? {
            '"' => return Some((text, rest.as_str())),
            '\\' => match rest.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                'u' => {
                    let (digits, after) = rest.as_str().strip_prefix('{')?.split_once('}')?;
                    rest = after.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                other => other,
            },
            other => other,
        });
    }
}

/// A character that a pattern is likely to take, from the words for it.
pub(super) fn sample(expectation: &str) -> Option<String> {
    if let Some(range) = expectation.strip_prefix("a character from ") {
        return Some(unquoted(range)?.0);
    }
    Some(String::from(match expectation {
        "a digit" | "a hexadecimal digit" => "0",
        "an uppercase letter" => "X",
        "whitespace" => " ",
        "punctuation" => ".",
        "" | "a letter" | "a lowercase letter" | "a visible character" | "an ASCII character" => {
            "x"
        }
        _ if expectation.starts_with("any ") || expectation.starts_with("the rest of ") => "x",
        _ => return None,
    }))
}
