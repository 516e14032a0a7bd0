//! Lets `miette` show a [`ParseError`].

use alloc::{boxed::Box, string::String};
use core::{error::Error, fmt, iter};

use miette::{
    Diagnostic, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents,
};

use super::excerpt::{Excerpt, innermost_rules};
use super::{ParseError, harmless};

/// `miette` prints the text given to `with_source_code` as it is, control codes and huge lines
/// included. For input that you do not trust, use [`ParseError::diagnostic`].
impl Diagnostic for ParseError {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = LabeledSpan::new_primary_with_span(Some(self.message()), self.span());
        Some(Box::new(iter::once(label)))
    }
}

impl ParseError {
    /// The error for `miette`, with the file's name and the line of `text` that it is on.
    ///
    /// A long line is cut down to the part around the error, and invisible characters are escaped.
    /// The result borrows nothing, so `?` turns it into a `miette::Report`.
    pub fn diagnostic(&self, name: &str, text: &str) -> impl Diagnostic + Send + Sync + use<> {
        let mut excerpt = Excerpt::new(text, self.span());
        // `miette` draws no pointer past the last character.
        excerpt.shown.extend((excerpt.span.start == excerpt.shown.len()).then_some(' '));
        Located {
            message: self.message(),
            rules: innermost_rules(self),
            name: harmless(name),
            excerpt,
        }
    }
}

/// It has no `source`, since a user's own error may quote the input unescaped.
#[derive(Debug)]
struct Located {
    message: String,
    rules: Option<String>,
    name: String,
    excerpt: Excerpt,
}

impl fmt::Display for Located {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Error for Located {}

impl Diagnostic for Located {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = self.excerpt.span.clone();
        Some(Box::new(iter::once(LabeledSpan::new_primary_with_span(self.rules.clone(), span))))
    }
}

impl SourceCode for Located {
    /// There is one label and one line, so every request gets the whole excerpt.
    fn read_span<'a>(
        &'a self,
        _span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let Excerpt { shown, line, column, .. } = &self.excerpt;
        let (name, whole) = (self.name.clone(), (0..shown.len()).into());
        let data = shown.as_bytes();
        Ok(Box::new(MietteSpanContents::new_named(name, data, whole, line - 1, column - 1, 1)))
    }
}
