//! What every renderer shows of the input: short, and safe to print.

use alloc::{format, string::String};
use core::ops::Range;

use super::ParseError;
use super::escape::push_visibly;
use super::lines::{clamp, line_and_column, line_start};

/// How many characters are shown before the span, in it, and after it.
const CONTEXT: usize = 48;
/// How many of the innermost rules are named.
const RULES: usize = 4;

/// The part of a line around a span.
#[derive(Debug)]
pub(super) struct Excerpt {
    /// Never empty, as an empty line would not be drawn.
    pub shown: String,
    /// What to underline in `shown`.
    pub span: Range<usize>,
    pub line: usize,
    /// In the whole line, not in `shown`.
    pub column: usize,
}

impl Excerpt {
    /// `span` need not fit `text`.
    pub fn new(text: &str, span: Range<usize>) -> Self {
        let start = clamp(text, span.start);
        let before = text[line_start(text, start)..start].trim_end_matches('\r');
        let rest = text[start..].split(['\r', '\n']).next().unwrap_or_default();
        let (marked, after) = rest.split_at(clamp(rest, span.end.saturating_sub(start)));

        let mut shown = String::new();
        let from = before.char_indices().nth_back(CONTEXT).map_or(0, |(from, _)| from);
        shown.extend((from > 0).then_some('…'));
        before[from..].chars().for_each(|character| push(&mut shown, character));
        let underline_start = shown.len();
        push_start_of(&mut shown, marked, true);
        let span = underline_start..shown.len();
        push_start_of(&mut shown, after, false);
        shown.extend(shown.is_empty().then_some(' '));

        let (line, column) = line_and_column(text, start);
        Excerpt { shown, span, line, column }
    }
}

fn push(shown: &mut String, character: char) {
    match character {
        '\t' => shown.push_str("    "),
        _ => push_visibly(shown, character),
    }
}

fn push_start_of(shown: &mut String, text: &str, is_underlined: bool) {
    let mut characters = text.chars();
    for (index, character) in characters.by_ref().take(CONTEXT).enumerate() {
        // A combining mark has no width of its own to underline.
        if is_underlined && index == 0 && !character.is_ascii() {
            character.escape_debug().for_each(|it| push(shown, it));
        } else {
            push(shown, character);
        }
    }
    shown.extend(characters.next().map(|_| '…'));
}

/// A note such as `in value > array`.
pub(super) fn innermost_rules(error: &ParseError) -> Option<String> {
    let rules = error.rules();
    let innermost = &rules[rules.len().saturating_sub(RULES)..];
    let outer = if innermost.len() < rules.len() { "… > " } else { "" };
    (!rules.is_empty()).then(|| format!("in {outer}{}", innermost.join(" > ")))
}
