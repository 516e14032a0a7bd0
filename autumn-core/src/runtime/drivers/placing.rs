//! Where in a text an error and its label belong.

use core::ops::Range;

use super::listing::{OPERATOR, literal};
use crate::error::END_OF_INPUT;
use crate::runtime::base::vocabulary::{Vocabulary, is_symbol};
use crate::runtime::records::failure::{Failure, Opener};

/// How many bytes ahead to look for a closing bracket.
const REACH: usize = 1 << 14;

fn is_keyword(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

/// Whether what was opened lacks its closer, or only has a mistake somewhere ahead of that.
pub(super) fn is_unclosed(
    text: &str,
    opener: Opener,
    failure: &Failure,
    vocabulary: &Vocabulary,
) -> bool {
    let rest = &text[failure.at..];
    let near = &rest.as_bytes()[..rest.len().min(REACH)];
    let mut closers =
        failure.expected.iter().filter(|it| it.is_closer).filter_map(|it| literal(&it.text));
    if let Some(word) = closers.find(|it| is_keyword(it)) {
        // Keywords cannot be counted off, as only the grammar knows which of them open a block.
        let found = vocabulary.lexeme(rest);
        return rest.starts_with([')', ']', '}'])
            || (is_keyword(found) && vocabulary.literals.contains(&found))
            || !near.windows(word.len()).any(|it| it.eq_ignore_ascii_case(word.as_bytes()));
    }
    let (open, close) = match opener.text.as_bytes() {
        [b'('] => (b'(', b')'),
        [b'['] => (b'[', b']'),
        [b'{'] => (b'{', b'}'),
        [b'<'] => (b'<', b'>'),
        _ => return true,
    };
    let (mut depth, mut others) = (0_usize, 0_usize);
    for &byte in near {
        match byte {
            _ if byte == open => depth += 1,
            _ if byte == close && depth == 0 => return false,
            _ if byte == close => depth -= 1,
            b'(' | b'[' | b'{' => others += 1,
            // What encloses the bracket ends first.
            b')' | b']' | b'}' if others == 0 => return true,
            b')' | b']' | b'}' => others -= 1,
            _ => {}
        }
    }
    true
}

pub(super) fn opener_span(text: &str, opener: Opener, vocabulary: &Vocabulary) -> Range<usize> {
    let rest = &text[opener.start..];
    let length = match rest.strip_prefix('<') {
        _ if !opener.text.is_empty() && rest.starts_with(opener.text) => opener.text.len(),
        Some(name) if name.starts_with(char::is_alphabetic) => 1 + vocabulary.lexeme(name).len(),
        _ => vocabulary.lexeme(rest).len(),
    };
    opener.start..opener.start + length
}

/// Whether a failure at the start of a line is more likely one of the line that stops at `end`.
pub(super) fn is_missing_at_line_end(
    text: &str,
    end: usize,
    failure: &Failure,
    vocabulary: &Vocabulary,
) -> bool {
    let Some(next) = text[failure.at..].chars().next() else { return true };
    let is_stray = !(vocabulary.is_word(next)
        || matches!(next, '"' | '\'')
        || vocabulary.literals.iter().any(|it| it.starts_with(next)));
    let wanted = || {
        failure
            .expected
            .iter()
            .filter(|it| !it.is_operator && it.text != OPERATOR)
            .map(|it| &*it.text)
    };
    let last = text[..end].chars().next_back().unwrap_or_default();
    if is_stray
        || matches!(last, ';' | ',' | '{' | '(' | '[')
        || wanted().any(|it| it == END_OF_INPUT)
    {
        return false;
    }
    let wants =
        |marks: &[&str]| wanted().any(|it| literal(it).is_some_and(|it| marks.contains(&it)));
    let words = wanted().filter(|it| literal(it).is_none_or(is_keyword)).count();
    let keywords = wanted().filter(|it| literal(it).is_some_and(is_keyword)).count();
    let may_start_anew = words > 1 && words > keywords;
    // Such as `then`: a keyword among others, or beside a closer, would start the next statement.
    let lacks_keyword = keywords == 1 && !failure.expected.iter().any(|it| it.is_closer);
    // After an operator, its operand is missing. A colon or a tag may as well open a block.
    (is_symbol(last) && !matches!(last, ':' | '>' | '.' | '!' | '?'))
        || wanted().count() == 1
        || lacks_keyword
        || wants(&[")", "]"])
        || (wants(&[";", ",", ":", "=", "."]) && !may_start_anew)
        || (last == ':' && matches!(next, '}' | ')' | ']'))
}
