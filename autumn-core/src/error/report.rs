//! An error with its line and an underline.

use alloc::format;
use core::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::excerpt::{Excerpt, Mark, excerpts};
use super::parse_error::ParseError;

/// An error as rustc would show it. [`ParseError::report`] makes one, and `Display` renders it.
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    error: &'a ParseError,
    name: &'a str,
    text: &'a str,
    colored: bool,
}

impl ParseError {
    /// The error with the file's name, the line of `text` that it is on, and an underline; and
    /// the same for each label.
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
        let error = self.error.clone().located_in(self.text);
        let excerpts = excerpts(&error, self.name, self.text);
        let snippets = excerpts.iter().map(|Excerpt { name, shown, line, marks }| {
            let annotations = marks.iter().map(|Mark { span, label, .. }| match label {
                None => AnnotationKind::Primary.span(span.clone()),
                Some(label) => AnnotationKind::Context.span(span.clone()).label(label),
            });
            // The renderer adds to the line's number.
            Snippet::source(shown)
                .path(name)
                .line_start((*line).min(usize::MAX / 2))
                .annotations(annotations)
        });
        let help = error.help().map(|help| Level::HELP.message(help));
        let group = Level::ERROR.primary_title(error.message()).elements(snippets).elements(help);
        let renderer = if self.colored { Renderer::styled() } else { Renderer::plain() };
        // The excerpt is short already, and cutting it again could hide the underline.
        let rendered = renderer.term_width(usize::from(u16::MAX)).render(&[group]);
        // The renderer counts columns in the excerpt, not in the line.
        let mut excerpts = excerpts.iter().peekable();
        for (index, text) in rendered.lines().enumerate() {
            let is_heading = |it: &&Excerpt| {
                index > 0 && !is_in_gutter(text) && text.contains(&format!("{}:", it.name))
            };
            f.write_str(if index == 0 { "" } else { "\n" })?;
            match (excerpts.next_if(is_heading), text.rsplit_once(':')) {
                (Some(excerpt), Some((name_and_line, _))) => {
                    write!(f, "{name_and_line}:{}", excerpt.main_mark().column)?
                }
                _ => f.write_str(text)?,
            }
        }
        Ok(())
    }
}

/// Whether a rendered line has the bar at its left, and not the arrow of a heading.
fn is_in_gutter(line: &str) -> bool {
    line.chars().find(|it| matches!(it, '|' | '-' | ':')) == Some('|')
}
