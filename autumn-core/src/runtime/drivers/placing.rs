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
    if let Some(name) = element_name(text, opener, vocabulary) {
        return is_at_end_tag(text, failure) || !has_end_tag(rest, name, vocabulary);
    }
    let Some((open, close)) = opener.brackets() else { return true };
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

fn element_name<'t>(text: &'t str, opener: Opener, vocabulary: &Vocabulary) -> Option<&'t str> {
    let tag = text[opener.start..].strip_prefix('<').filter(|_| opener.text.is_empty())?;
    tag.starts_with(char::is_alphabetic).then(|| vocabulary.lexeme(tag))
}

fn is_at_end_tag(text: &str, failure: &Failure) -> bool {
    let (before, rest) = text.as_bytes().split_at(failure.at);
    // A guard may refuse the tag only after its `>`.
    let before = before.strip_suffix(b">").filter(|_| failure.refusal.is_some()).unwrap_or(before);
    let mark = before.iter().rev().take(REACH).position(|it| matches!(it, b'<' | b'>'));
    rest.starts_with(b"</")
        || mark.is_some_and(|back| before[before.len() - back - 1..].starts_with(b"</"))
}

/// Whether `rest` has an end tag of this name that none of its own start tags takes.
fn has_end_tag(rest: &str, name: &str, vocabulary: &Vocabulary) -> bool {
    let end = (0..=rest.len().min(REACH)).rfind(|&it| rest.is_char_boundary(it)).unwrap_or(0);
    let mut depth = 0_usize;
    for tag in rest[..end].split('<').skip(1) {
        let is_empty_element = || tag.split_once('>').is_some_and(|it| it.0.ends_with('/'));
        match tag.strip_prefix('/') {
            Some(tag) if vocabulary.lexeme(tag) == name && depth == 0 => return true,
            Some(tag) if vocabulary.lexeme(tag) == name => depth -= 1,
            None if vocabulary.lexeme(tag) == name && !is_empty_element() => depth += 1,
            _ => {}
        }
    }
    false
}

pub(super) fn opener_span(text: &str, opener: Opener, vocabulary: &Vocabulary) -> Range<usize> {
    let rest = &text[opener.start..];
    let length = match element_name(text, opener, vocabulary) {
        Some(name) => 1 + name.len(),
        None if !opener.text.is_empty() && rest.starts_with(opener.text) => opener.text.len(),
        None => vocabulary.lexeme(rest).len(),
    };
    opener.start..opener.end.unwrap_or(opener.start + length)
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
