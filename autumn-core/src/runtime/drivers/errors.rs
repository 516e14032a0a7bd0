//! Turns what a pass recorded into the errors that users see.

use alloc::{borrow::Cow, format, string::String, vec::Vec};
use core::ops::Range;

use crate::error::{Details, ErrorKind, Found, LineCounter, ParseError, Place};
use crate::options::Options;
use crate::runtime::base::input::{Finding, Input, Inspector};
use crate::runtime::context::pass::Limit;
use crate::runtime::records::failures::Failure;

pub(super) struct ErrorWriter<'a, I: Input + ?Sized> {
    pub input: &'a I,
    pub inspector: Inspector<I::Element>,
    pub options: &'a Options,
    pub lines: &'a mut LineCounter,
}

impl<I: Input + ?Sized> ErrorWriter<'_, I> {
    fn element_at(&self, pos: usize) -> Range<usize> {
        pos..self.input.advance(pos, 1).unwrap_or(pos)
    }

    fn error(
        &mut self,
        kind: ErrorKind,
        range: Range<usize>,
        complete: impl FnOnce(&mut Details),
    ) -> ParseError {
        let Finding { found, span } = self.input.find_at(range, &self.inspector);
        let place = self.input.as_text().map_or(Place::Offset, |text| {
            let (line, column) = self.lines.line_and_column(text, span.start);
            Place::Text { line, column }
        });
        let (expected, rules) = (Vec::new(), Vec::new());
        let mut details =
            Details { kind, span, place, expected, found, message: None, cause: None, rules };
        complete(&mut details);
        ParseError::new(details)
    }

    pub fn syntax_error(&mut self, failure: Failure) -> ParseError {
        let Failure { at, expected, message, rules, ends_field, .. } = failure;
        let (kind, range) = match &message {
            Some((_, range)) => (ErrorKind::Message, range.clone()),
            None => (ErrorKind::Syntax, self.element_at(at)),
        };
        self.error(kind, range, |details| {
            details.rules = rules.into_iter().rev().collect();
            match message {
                Some((message, _)) => {
                    (details.message, details.cause) = (Some(message.text), message.cause);
                }
                None => {
                    details.expected = expected.into_iter().map(Cow::into_owned).collect();
                    if ends_field {
                        details.found = Found::EndOfField;
                    } else if let Some(text) = self.input.as_text() {
                        details.show_near_miss(&text[at..]);
                    }
                }
            }
        })
    }

    pub fn stopped(&mut self, kind: ErrorKind, pos: usize, message: String) -> ParseError {
        self.error(kind, self.element_at(pos), |details| details.message = Some(message))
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
            (Limit::Stack, None) => (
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
