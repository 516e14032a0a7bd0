//! An error with its line and an underline.

use alloc::{format, string::String};
use core::{fmt, ops::Range};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::ParseError;
use super::escape::{harmless, push_visibly};
use super::lines::{clamp, line_and_column, line_start};

/// How many characters are shown before the span, in it, and after it.
const CONTEXT: usize = 48;
/// How many of the innermost rules are named.
const RULES: usize = 4;

/// An error as rustc would show it. [`ParseError::report`] makes one, and `Display` renders it.
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    error: &'a ParseError,
    name: &'a str,
    text: &'a str,
    colored: bool,
}

impl ParseError {
    /// The error with the file's name, the line of `text` that it is on, and an underline.
    ///
    /// A long line is cut down to the part around the error, and invisible characters are escaped.
    pub fn report<'a>(&'a self, name: &'a str, text: &'a str) -> Report<'a> {
        Report { error: self, name, text, colored: false }
    }
}

impl Report<'_> {
    /// Whether to use ANSI colours.
    #[must_use]
    pub fn color(self, colored: bool) -> Self {
        Report { colored, ..self }
    }

    /// The part of the line to show, and the span in it.
    fn excerpt(&self) -> (String, Range<usize>) {
        let (text, span) = (self.text, self.error.span());
        let start = clamp(text, span.start);
        let before = text[line_start(text, start)..start].trim_end_matches('\r');
        let rest = text[start..].split(['\r', '\n']).next().unwrap_or_default();
        let (marked, after) = rest.split_at(clamp(rest, span.end.saturating_sub(start)));

        let mut shown = String::new();
        let from = before.char_indices().nth_back(CONTEXT).map_or(0, |(from, _)| from);
        shown.extend((from > 0).then_some('…'));
        append(&mut shown, before[from..].chars());
        let underline_start = shown.len();
        let mut underline_end = None;
        for part in [marked, after] {
            let mut characters = part.chars();
            append(&mut shown, characters.by_ref().take(CONTEXT));
            shown.extend(characters.next().map(|_| '…'));
            underline_end.get_or_insert(shown.len());
        }
        (shown, underline_start..underline_end.unwrap_or(underline_start))
    }
}

fn append(shown: &mut String, characters: impl Iterator<Item = char>) {
    for character in characters {
        match character {
            '\t' => shown.push_str("    "),
            _ => push_visibly(shown, character),
        }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (line, column) = line_and_column(self.text, self.error.offset());
        let (excerpt, span) = self.excerpt();
        // An empty line would not be shown.
        let excerpt = if excerpt.is_empty() { " ".into() } else { excerpt };
        let snippet = Snippet::source(excerpt).path(harmless(self.name)).line_start(line);
        let snippet = snippet.annotation(AnnotationKind::Primary.span(span));
        let rules = self.error.rules();
        let innermost = &rules[rules.len().saturating_sub(RULES)..];
        let outer = if innermost.len() < rules.len() { "… > " } else { "" };
        let note = (!rules.is_empty())
            .then(|| Level::NOTE.message(format!("in {outer}{}", innermost.join(" > "))));

        let group =
            Level::ERROR.primary_title(self.error.message()).element(snippet).elements(note);
        let renderer = if self.colored { Renderer::styled() } else { Renderer::plain() };
        // The excerpt is short already, and cutting it again could hide the underline.
        let rendered = renderer.term_width(usize::from(u16::MAX)).render(&[group]);
        for (index, text) in rendered.lines().enumerate() {
            match (index, text.rsplit_once(':')) {
                (0, _) => f.write_str(text)?,
                // The renderer counts the column in the excerpt, not in the line.
                (1, Some((name_and_line, _))) => write!(f, "\n{name_and_line}:{column}")?,
                _ => write!(f, "\n{text}")?,
            }
        }
        Ok(())
    }
}
