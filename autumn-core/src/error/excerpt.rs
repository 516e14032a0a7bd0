//! What every renderer shows of the input: short, and safe to print.

use alloc::{string::String, vec, vec::Vec};
use core::ops::Range;

use super::escape::{harmless, push_visibly};
use super::lines::{clamp, line_and_column, line_start};
use super::parse_error::ParseError;

/// How many characters are shown before a span, in it, and after it.
const CONTEXT: usize = 48;

/// The part of a line around one or more spans.
#[derive(Debug)]
pub(super) struct Excerpt {
    pub name: String,
    /// Never empty, as an empty line would not be drawn.
    pub shown: String,
    pub line: usize,
    /// In the order of the line.
    pub marks: Vec<Mark>,
}

#[derive(Debug)]
pub(super) struct Mark {
    /// Where it starts in the text.
    #[cfg_attr(not(feature = "miette"), expect(dead_code))]
    pub offset: usize,
    /// What to underline in `shown`.
    pub span: Range<usize>,
    /// In the whole line, not in `shown`.
    pub column: usize,
    /// The error itself has none.
    pub label: Option<String>,
}

/// The excerpts for an error and its labels, the error's first. Its spans need not fit `text`.
pub(super) fn excerpts(error: &ParseError, name: &str, text: &str) -> Vec<Excerpt> {
    let labels = error.labels().iter().map(|label| (&label.location, Some(label.text.clone())));
    let mut places: Vec<_> = [(&error.0.location, None)].into_iter().chain(labels).collect();
    places.sort_by_key(|(location, _)| location.span.start);

    let (mut excerpts, mut end): (Vec<Excerpt>, usize) = (Vec::new(), 0);
    for (location, label) in places {
        let start = clamp(text, location.span.start);
        let (line, column) = line_and_column(text, start);
        let is_near = |between: &str| between.len() <= CONTEXT && !between.contains(['\r', '\n']);
        match (excerpts.last_mut(), text.get(end..start).filter(|it| is_near(it))) {
            (Some(open), Some(between)) => push_start_of(&mut open.shown, between, false),
            (open, _) => {
                open.into_iter().for_each(|open| open.finish(&text[end..]));
                let name = location.file.clone().unwrap_or_else(|| harmless(name));
                let line = if location.is_mapped { location.line_and_column().0 } else { line };
                excerpts.push(Excerpt { name, shown: lead_up(text, start), line, marks: vec![] });
            }
        }
        let Some(excerpt) = excerpts.last_mut() else { break };
        let rest = rest_of_line(&text[start..]);
        let marked = &rest[..clamp(rest, location.span.end.saturating_sub(start))];
        let from = excerpt.shown.len();
        push_start_of(&mut excerpt.shown, marked, true);
        excerpt.marks.push(Mark { offset: start, span: from..excerpt.shown.len(), column, label });
        end = start + marked.len();
    }
    excerpts.last_mut().into_iter().for_each(|last| last.finish(&text[end..]));
    excerpts.sort_by_key(|excerpt| excerpt.main_mark().label.is_some());
    excerpts
}

impl Excerpt {
    fn finish(&mut self, rest: &str) {
        push_start_of(&mut self.shown, rest_of_line(rest), false);
        self.shown.extend(self.shown.is_empty().then_some(' '));
    }

    /// The error's own mark if it is here, and else the first.
    pub fn main_mark(&self) -> &Mark {
        self.marks.iter().find(|mark| mark.label.is_none()).unwrap_or(&self.marks[0])
    }
}

fn rest_of_line(text: &str) -> &str {
    text.split(['\r', '\n']).next().unwrap_or_default()
}

fn lead_up(text: &str, start: usize) -> String {
    let before = text[line_start(text, start)..start].trim_end_matches('\r');
    let from = before.char_indices().nth_back(CONTEXT).map_or(0, |(from, _)| from);
    let mut shown = String::from_iter((from > 0).then_some('…'));
    before[from..].chars().for_each(|character| push(&mut shown, character));
    shown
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
