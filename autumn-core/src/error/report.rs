//! An error with its line and an underline.

use core::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::excerpt::{Excerpt, innermost_rules};
use super::{ParseError, harmless};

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
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Excerpt { shown, span, line, column } = Excerpt::new(self.text, self.error.span());
        let snippet = Snippet::source(shown).path(harmless(self.name)).line_start(line);
        let snippet = snippet.annotation(AnnotationKind::Primary.span(span));
        let note = innermost_rules(self.error).map(|rules| Level::NOTE.message(rules));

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
