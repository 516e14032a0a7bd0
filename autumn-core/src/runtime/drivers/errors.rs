//! Turns what a pass recorded into the errors that users see.

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::ops::Range;

use super::listing::{full_list, short_list};
use super::placing::{is_missing_at_line_end, is_unclosed, opener_span};
use super::suggestion::suggest;
use crate::error::{
    Coordinates, Details, END_OF_FIELD, END_OF_INPUT, ErrorKind, Label, LineCounter, Location,
    ParseError, Place, Refusal, harmless, quoted,
};
use crate::options::Options;
use crate::runtime::base::input::{Input, Inspector};
use crate::runtime::base::vocabulary::Vocabulary;
use crate::runtime::context::pass::Limit;
use crate::runtime::records::failure::{Failure, Lack};

pub(crate) struct ErrorWriter<'a, I: Input + ?Sized> {
    pub input: &'a I,
    pub inspector: Inspector<I::Element>,
    pub vocabulary: &'static Vocabulary,
    pub options: &'a Options,
    /// Without it, the errors get no lines and columns.
    pub lines: Option<&'a mut LineCounter>,
    /// Where the parse started.
    pub start: usize,
}

impl<I: Input + ?Sized> ErrorWriter<'_, I> {
    fn locate(&mut self, span: Range<usize>) -> Location {
        let lines = self.input.as_text().zip(self.lines.as_deref_mut());
        let place = lines.map(|(text, lines)| lines.line_and_column(text, span.start));
        Location::new(span, place)
    }

    fn span(&self, positions: Range<usize>) -> Range<usize> {
        self.input.source_span(positions, &self.inspector)
    }

    fn span_of(&self, Place(coordinates, range): Place) -> Option<Range<usize>> {
        Some(match coordinates {
            Coordinates::Span => range,
            Coordinates::Position => self.span(range),
            Coordinates::Address => {
                self.span(self.input.position_of(range.start)?..self.input.position_of(range.end)?)
            }
        })
    }

    /// An error that says only what stands at `pos`: in text a whole lexeme, if it is to be `whole`.
    fn found_at(&mut self, kind: ErrorKind, pos: usize, whole: bool) -> Details {
        let mut end = self.input.advance(pos, 1).unwrap_or(pos);
        let (found, is_final) = match (self.input.as_text(), self.input.element(pos)) {
            (Some(text), _) if end > pos => {
                end = if whole { pos + self.vocabulary.lexeme(&text[pos..]).len() } else { end };
                let ends_line = text[pos..].starts_with(['\n', '\r']);
                (if ends_line { "end of line".into() } else { quoted(&text[pos..end]) }, true)
            }
            (_, Some(element)) => match (self.inspector.byte)(element) {
                Some(byte @ b'!'..=b'~') => {
                    (quoted(char::from(byte).encode_utf8(&mut [0; 4])), true)
                }
                Some(byte) => (format!("0x{byte:02X}"), true),
                None => {
                    let name = (self.inspector.describe)(element);
                    let (name, is_own) = name.unwrap_or_else(|| ("another token".into(), false));
                    (harmless(&name), is_own || (self.inspector.span)(element).is_none())
                }
            },
            _ => (END_OF_INPUT.into(), true),
        };
        let span = self.span(pos..end);
        Details {
            kind,
            found,
            found_in_source: (!is_final).then(|| span.clone()),
            location: self.locate(span),
            expected: Vec::new(),
            listed: Vec::new(),
            message: None,
            cause: None,
            rules: Vec::new(),
            labels: Vec::new(),
            is_unclosed: false,
            suggestion: None,
            missing: 0,
            #[cfg(feature = "document")]
            fix: None,
        }
    }

    pub fn syntax_error(&mut self, mut failure: Failure) -> ParseError {
        if let Some(inner) = failure.elsewhere.take().filter(|_| failure.refusal.is_none()) {
            return self.error_elsewhere(failure, *inner);
        }
        let text = self.input.as_text();
        let refusal = failure.refusal.as_ref();
        let pos = refusal.map_or(failure.at, |it| self.position_of(&it.0).unwrap_or(it.1.start));
        let whole =
            refusal.is_some() || text.is_some_and(|text| self.starts_lexeme(text, &failure));
        let mut details = self.found_at(ErrorKind::Syntax, pos, whole);
        details.missing = failure.missing;
        let unit = match self.input.element(0).and_then(self.inspector.byte) {
            _ if text.is_some() => "character",
            Some(_) => "byte",
            None => "token",
        };
        (details.expected, details.listed) =
            (full_list(&failure, unit), short_list(&failure, unit));
        details.rules = failure.rules.iter().rev().copied().collect();

        if let Some(opener) = failure
            .opener
            .filter(|&it| text.is_none_or(|text| is_unclosed(text, it, &failure, self.vocabulary)))
        {
            let span = match text {
                Some(text) => opener_span(text, opener, self.vocabulary),
                None => self.span(opener.start..self.input.size().min(opener.start + 1)),
            };
            details.labels.push(Label { location: self.locate(span), text: "opened here".into() });
            details.is_unclosed = true;
        }
        if let Some(text) = text.filter(|_| whole && !failure.ends_field && !failure.is_chain) {
            details.suggestion = suggest(text, self.start..pos, &details.expected, self.vocabulary);
        }
        if let Some(refusal) = failure.refusal.take() {
            self.add_refusal(&mut details, refusal.0, refusal.1);
        } else if failure.is_chain {
            let operator = &details.found;
            details.message = Some(format!(
                "{operator} is non-associative and cannot be chained; add parentheses"
            ));
        } else if let (Some(Lack { wanted, left }), [count]) = (failure.lack, &details.listed[..])
            && count.starts_with(&format!("{wanted} more "))
        {
            let (missing, verb) = (wanted - left, if wanted - left == 1 { "is" } else { "are" });
            details.message =
                Some(format!("expected {count}, found only {left}: {missing} {verb} missing"));
        } else if failure.ends_field {
            (details.found, details.found_in_source) = (END_OF_FIELD.into(), None);
        } else if let (Some(text), Some(end), None) = (text, failure.line_end, &details.suggestion)
            && end > self.start
            && is_missing_at_line_end(text, end, &failure, self.vocabulary)
        {
            details.location = self.locate(end..end);
        }
        ParseError(Box::new(details))
    }

    /// The error of what failed where an `at` led.
    fn error_elsewhere(&mut self, outer: Failure, mut inner: Failure) -> ParseError {
        inner.rules.extend(outer.rules);
        let mut error = self.syntax_error(Failure { missing: outer.missing, ..inner });
        let location = self.locate(self.span(outer.at..outer.at));
        error.0.labels.push(Label { location, text: "pointed to from here".into() });
        error
    }

    /// Inside a token or a word only one character is to blame, unless that would leave
    /// `expected "if", found "i"`.
    fn starts_lexeme(&self, text: &str, failure: &Failure) -> bool {
        let first = text[failure.at..].chars().next().unwrap_or_default();
        let starts_alike = |it: &str| {
            it.strip_prefix('"')
                .is_some_and(|it| it.starts_with(|c: char| c.eq_ignore_ascii_case(&first)))
        };
        !(failure.is_in_token || self.vocabulary.splits_word(text, failure.at))
            || failure.expected.iter().any(|it| starts_alike(&it.text))
    }

    /// Where a refusal has put itself, if that is a position.
    fn position_of(&self, refusal: &Refusal) -> Option<usize> {
        refusal.places.iter().find_map(|Place(coordinates, range)| match coordinates {
            Coordinates::Span => {
                Some(range.start).filter(|&it| I::IS_TEXT && self.input.is_boundary(it))
            }
            Coordinates::Position => Some(range.start),
            Coordinates::Address => self.input.position_of(range.start),
        })
    }

    fn add_refusal(&mut self, details: &mut Details, refusal: Refusal, about: Range<usize>) {
        let Refusal { text, cause, places, labels } = refusal;
        let span =
            places.into_iter().find_map(|it| self.span_of(it)).unwrap_or_else(|| self.span(about));
        details.location = self.locate(span);
        (details.kind, details.message, details.cause) =
            (ErrorKind::Message, Some(harmless(&text)), cause);
        for (place, text) in labels {
            if let Some(span) = self.span_of(place) {
                details.labels.push(Label { location: self.locate(span), text: harmless(&text) });
            }
        }
    }

    pub fn stopped(&mut self, kind: ErrorKind, pos: usize, message: String) -> ParseError {
        ParseError(Box::new(Details { message: Some(message), ..self.found_at(kind, pos, false) }))
    }

    pub fn limit_error(&mut self, limit: Limit, pos: usize) -> ParseError {
        let Options { max_depth, max_stack, max_steps, .. } = *self.options;
        let (kind, message) = match (limit, max_stack) {
            (Limit::Depth, _) => (
                ErrorKind::NestingLimit,
                format!(
                    "nesting exceeds the limit of {max_depth} (`Options::max_depth` raises it)"
                ),
            ),
            (Limit::Stack, Some(bytes)) => (
                ErrorKind::NestingLimit,
                format!(
                    "nesting exceeds the limit of {bytes} bytes of stack \
                     (`Options::max_stack` raises it)"
                ),
            ),
            (Limit::Stack, None) | (Limit::ThreadStack, _) => (
                ErrorKind::NestingLimit,
                "nesting exceeds the limit of this thread's stack \
                 (a larger stack or the `stacker` feature raises it)"
                    .into(),
            ),
            (Limit::Steps, _) => (
                ErrorKind::StepLimit,
                format!(
                    "parsing exceeds the limit of {} steps (`Options::max_steps` raises it)",
                    max_steps.unwrap_or(u64::MAX)
                ),
            ),
            (Limit::HiddenLeftRecursion(rule), _) => (
                ErrorKind::LeftRecursion,
                format!(
                    "`{rule}` keeps calling itself without consuming input: left recursion cannot \
                     pass through a guest grammar or a `custom` parser, nor keep changing its arguments"
                ),
            ),
        };
        self.stopped(kind, pos, message)
    }
}
