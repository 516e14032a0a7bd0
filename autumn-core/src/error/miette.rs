//! Lets `miette` show a [`ParseError`].

use alloc::{boxed::Box, string::String, vec::Vec};
use core::{error::Error, fmt, iter};

use miette::{
    Diagnostic, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents,
};

use super::excerpt::{Excerpt, Mark, excerpts};
use super::parse_error::ParseError;

/// `miette` prints the text given to `with_source_code` as it is, control codes and huge lines
/// included. For input that you do not trust, use [`ParseError::diagnostic`].
impl Diagnostic for ParseError {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let own = LabeledSpan::new_primary_with_span(Some(self.message()), self.span());
        let others = self.0.labels.iter().map(|it| LabeledSpan::at(it.span(), it.text()));
        Some(Box::new(iter::once(own).chain(others)))
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(ParseError::help(self)?))
    }
}

impl ParseError {
    /// The error for `miette`, with the file's name and the lines of `text` that it points at.
    ///
    /// A long line is cut down to the part around the error, and invisible characters are escaped.
    /// The result borrows nothing, so `?` turns it into a `miette::Report`.
    pub fn diagnostic(&self, name: &str, text: &str) -> impl Diagnostic + Send + Sync + use<> {
        let error = self.clone().located_in(text);
        let mut excerpts = excerpts(&error, name, text);
        for Excerpt { shown, marks, .. } in &mut excerpts {
            // `miette` draws no pointer past the last character.
            shown.extend(marks.iter().any(|it| it.span.start == shown.len()).then_some(' '));
        }
        Located {
            message: error.message(),
            help: error.help(),
            excerpts: excerpts.into_iter().map(Placed::new).collect(),
        }
    }
}

/// It has no `source`, since the message is that of the user's own error.
#[derive(Debug)]
struct Located {
    message: String,
    help: Option<String>,
    excerpts: Vec<Placed>,
}

/// An excerpt that poses as the text from `start` on, such that its main mark has its true offset.
#[derive(Debug)]
struct Placed {
    start: usize,
    excerpt: Excerpt,
}

impl Placed {
    fn new(mut excerpt: Excerpt) -> Self {
        // Tabs and escapes may have made what is shown longer than all the text before the mark.
        let (offset, shown_before) = (excerpt.main_mark().offset, excerpt.main_mark().span.start);
        let surplus =
            (shown_before.saturating_sub(offset)..).find(|&at| excerpt.shown.is_char_boundary(at));
        let surplus = surplus.unwrap_or(0).min(excerpt.marks[0].span.start);
        excerpt.shown.drain(..surplus);
        for Mark { span, .. } in &mut excerpt.marks {
            *span = span.start - surplus..span.end - surplus;
        }
        Placed { start: offset.saturating_sub(shown_before - surplus), excerpt }
    }

    fn span_of(&self, mark: &Mark) -> SourceSpan {
        (self.start + mark.span.start, mark.span.len()).into()
    }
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
        let marks =
            self.excerpts.iter().flat_map(|it| it.excerpt.marks.iter().map(move |mark| (it, mark)));
        let mut labels: Vec<_> = marks
            .map(|(placed, mark)| match &mark.label {
                None => LabeledSpan::new_primary_with_span(None, placed.span_of(mark)),
                Some(label) => LabeledSpan::at(placed.span_of(mark), label),
            })
            .collect();
        labels.sort_by_key(|label| !label.primary());
        Some(Box::new(labels.into_iter()))
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(self.help.as_ref()?))
    }
}

impl SourceCode for Located {
    /// A request gets the whole excerpt of the mark that it starts at. One that reaches into another
    /// excerpt is refused, and `miette` then shows the two apart.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let found = self.excerpts.iter().find_map(|placed| {
            let marks = || placed.excerpt.marks.iter().map(|mark| (mark, placed.span_of(mark)));
            let (first, _) = marks().find(|(_, it)| it.offset() == span.offset())?;
            let ends_here =
                marks().any(|(_, it)| it.offset() + it.len() == span.offset() + span.len());
            ends_here.then_some((placed, first.column))
        });
        let (Placed { start, excerpt }, column) = found.ok_or(MietteError::OutOfBounds)?;
        let (name, data) = (excerpt.name.clone(), excerpt.shown.as_bytes());
        let (whole, line) =
            ((*start, data.len()).into(), excerpt.line.saturating_sub(1).min(usize::MAX / 2));
        Ok(Box::new(MietteSpanContents::new_named(name, data, whole, line, column - 1, 1)))
    }
}
