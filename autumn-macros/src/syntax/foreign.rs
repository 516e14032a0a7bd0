//! What to write in place of pest's spellings.

use proc_macro2::TokenTree;

use super::cursor::Cursor;

/// The same in Autumn, for the name of one of pest's built-in rules.
pub(crate) fn advice_for_name(name: &str) -> Option<String> {
    let advice = |text: &str| Some(format!("; {text}"));
    let own = match name {
        "SOI" => return advice("an entry point starts at the start of the input, so leave it out"),
        "PUSH" | "POP" | "PEEK" | "DROP" | "POP_ALL" | "PEEK_ALL" => {
            return advice("keep the text in a `StackState`, and match it with `text(..)`");
        }
        "WHITESPACE" | "COMMENT" => return advice("define what is skipped with `skip = ..;`"),
        "ANY" => "[_]",
        "EOI" => "eof",
        "NEWLINE" => r#"("\n" / "\r\n" / "\r")"#,
        "ASCII" => r"['\0'..='\x7F']",
        "ASCII_DIGIT" => "['0'..='9']",
        "ASCII_NONZERO_DIGIT" => "['1'..='9']",
        "ASCII_BIN_DIGIT" => "['0' | '1']",
        "ASCII_OCT_DIGIT" => "['0'..='7']",
        "ASCII_HEX_DIGIT" => "['0'..='9' | 'a'..='f' | 'A'..='F']",
        "ASCII_ALPHA_LOWER" => "['a'..='z']",
        "ASCII_ALPHA_UPPER" => "['A'..='Z']",
        "ASCII_ALPHA" => "['a'..='z' | 'A'..='Z']",
        "ASCII_ALPHANUMERIC" => "['a'..='z' | 'A'..='Z' | '0'..='9']",
        _ => return None,
    };
    advice(&format!("for pest's `{name}` write `{own}`"))
}

/// The message if `'a'..'z'` or `^"a"` is next.
pub(super) fn advice_for_tokens(cursor: &Cursor) -> Option<String> {
    let literal = |ahead| match cursor.peek(ahead) {
        Some(TokenTree::Literal(literal)) => Some(literal),
        _ => None,
    };
    if let Some(text) = literal(1).filter(|_| cursor.is_punct(0, "^")) {
        return Some(format!("to ignore case, write `{text}i`"));
    }
    let first = literal(0).filter(|_| cursor.is_punct(1, ".."))?;
    let last = literal(if cursor.is_punct(1, "..=") { 4 } else { 3 })?;
    Some(format!(
        "a range is a pattern in brackets, and includes its end with `..=`: write `[{first}..={last}]`"
    ))
}
