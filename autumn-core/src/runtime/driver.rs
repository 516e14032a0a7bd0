//! Runs an entry point: one pass if the input is valid, and more to explain it if not.
//!
//! The first pass records no failures. The second records them only from the place that the first
//! one reached, and takes the same shortcuts up to there. Recovery adds a pass for each error.

use alloc::{borrow::Cow, format, string::String, vec::Vec};
use core::ops::Range;

use super::context::{Context, Limit, Matched};
use super::failure::{Failure, Tracker};
use super::input::{Input, Inspector, Sighting};
use super::parts::{Everything, Part};
use super::roster::Roster;
use crate::error::{Details, Found};
use crate::{ErrorKind, Options, ParseError};

/// One call of an entry point.
pub struct Run<'parser, 'input, I: Input + ?Sized> {
    pub input: &'input I,
    pub inspector: Inspector<I::Element>,
    pub options: &'parser Options,
    pub position: &'parser mut usize,
    pub errors: &'parser mut Vec<ParseError>,
}

/// What a pass is for, and the position from which it records failures.
#[derive(Clone, Copy)]
enum Purpose<'a> {
    First { watch: usize },
    Explain { watch: usize, known_errors: &'a [usize] },
}

enum Verdict<T> {
    /// The end, the value, and the indices of the errors that were recovered.
    Parsed(usize, T, Vec<usize>),
    Failed(Setback),
    Tripped(Limit, usize),
}

struct Setback {
    reached: usize,
    failure: Option<alloc::boxed::Box<Failure>>,
    recoverable_to: Option<usize>,
}

impl<'input, I: Input + ?Sized> Run<'_, 'input, I> {
    /// `fast` and `tracked` are the same rule. A debug build sets `FAST`, to compile it only once.
    pub fn start<const FAST: bool, R: Roster, T>(
        self,
        roster: R,
        fast: impl Fn(&mut Context<'input, I, R, FAST>, usize) -> Matched<T>,
        tracked: impl Fn(&mut Context<'input, I, R, true>, usize) -> Matched<T>,
    ) -> Result<T, ParseError> {
        self.errors.clear();
        if !self.input.is_boundary(*self.position) {
            let message =
                format!("`position` is {}, which is no place in the input", self.position);
            let error = self.stopped(ErrorKind::Message, 0, message);
            return Err(self.fail(error));
        }
        let (roster, verdict) = if self.options.counts_calls() {
            // Watching a position turns the shortcuts off there, which a trace should not take.
            let watch = if self.options.traces() { 0 } else { Tracker::OFF };
            self.pass(roster, Purpose::First { watch }, &tracked)
        } else {
            self.pass(roster, Purpose::First { watch: Tracker::OFF }, &fast)
        };
        match verdict {
            Verdict::Parsed(end, value, _) => {
                *self.position = end;
                Ok(value)
            }
            Verdict::Failed(setback) => self.explain(roster, setback.reached, &tracked),
            Verdict::Tripped(limit, pos) => {
                let error = self.limit_error(limit, pos);
                Err(self.fail(error))
            }
        }
    }

    /// Runs the rule once, and puts the states back unless it succeeds.
    fn pass<const TRACK: bool, R: Roster, T>(
        &self,
        roster: R,
        purpose: Purpose,
        rule: &impl Fn(&mut Context<'input, I, R, TRACK>, usize) -> Matched<T>,
    ) -> (R, Verdict<T>) {
        let initial = <Everything as Part<R>>::snapshot(&roster);
        let mut cx = Context::new(self.input, self.inspector, roster, self.options);
        match purpose {
            Purpose::First { watch } => {
                cx.tracker.watch = watch;
                #[cfg(feature = "trace")]
                if TRACK {
                    let observer =
                        super::observer::Observer::new(self.options, self.input.as_text());
                    cx.observer = observer.map(alloc::boxed::Box::new);
                }
            }
            Purpose::Explain { watch, known_errors } => {
                (cx.tracker.watch, cx.recovery.known) = (watch, known_errors.to_vec());
            }
        }
        if let Some((end, value)) = rule(&mut cx, *self.position).filter(|_| !cx.aborted()) {
            if self.options.prefix || cx.eat_end(end) {
                let recovered = cx.recovery.between(0, cx.trail.recovered);
                return (cx.roster, Verdict::Parsed(end, value, recovered));
            }
            cx.reach(end);
        }
        cx.restore::<Everything>(&initial);
        let verdict = match cx.tripped {
            Some((limit, pos)) => Verdict::Tripped(limit, pos),
            None => Verdict::Failed(Setback {
                reached: cx.reached,
                failure: cx.tracker.furthest,
                recoverable_to: cx.recovery.furthest,
            }),
        };
        (cx.roster, verdict)
    }

    #[cold]
    fn explain<R: Roster, T>(
        self,
        mut roster: R,
        mut watch: usize,
        rule: &impl Fn(&mut Context<'input, I, R, true>, usize) -> Matched<T>,
    ) -> Result<T, ParseError> {
        let mut known = Vec::new();
        loop {
            let verdict;
            (roster, verdict) =
                self.pass(roster, Purpose::Explain { watch, known_errors: &known }, rule);
            let setback = match verdict {
                Verdict::Parsed(end, value, recovered) => {
                    let mut indices = 0..;
                    self.errors.retain(|_| indices.next().is_some_and(|i| recovered.contains(&i)));
                    *self.position = end;
                    return Ok(value);
                }
                Verdict::Tripped(limit, pos) => {
                    let error = self.limit_error(limit, pos);
                    return Err(self.fail(error));
                }
                Verdict::Failed(setback) => setback,
            };
            let Some(failure) = setback.failure else {
                if watch > *self.position {
                    // The guess was too far on: the first pass got there in a lookahead, say.
                    watch = *self.position;
                    continue;
                }
                let error = self.error(ErrorKind::Syntax, self.element_at(*self.position), |_| {});
                return Err(self.fail(error));
            };
            let at = failure.at;
            if known.last().is_some_and(|&last| at <= last) {
                return Err(self.errors[0].clone());
            }
            if known.len() >= self.options.max_errors.max(1) {
                let message = format!(
                    "gave up after {} errors (`Options::max_errors` raises the limit)",
                    known.len()
                );
                let error = self.stopped(ErrorKind::ErrorLimit, at, message);
                return Err(self.fail(error));
            }
            let error = self.syntax_error(*failure);
            if !self.options.recover || setback.recoverable_to < Some(at) {
                return Err(self.fail(error));
            }
            self.errors.push(error);
            known.push(at);
            watch = known[0];
        }
    }

    /// Adds the last error, and returns the first.
    fn fail(self, error: ParseError) -> ParseError {
        self.errors.push(error);
        self.errors[0].clone()
    }

    fn element_at(&self, pos: usize) -> Range<usize> {
        pos..self.input.advance(pos, 1).unwrap_or(pos)
    }

    fn error(
        &self,
        kind: ErrorKind,
        range: Range<usize>,
        complete: impl FnOnce(&mut Details),
    ) -> ParseError {
        let Sighting { found, span, place } = self.input.sight(range, &self.inspector);
        let (expected, rules) = (Vec::new(), Vec::new());
        let mut details =
            Details { kind, span, place, expected, found, message: None, cause: None, rules };
        complete(&mut details);
        ParseError::new(details)
    }

    fn syntax_error(&self, failure: Failure) -> ParseError {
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

    fn stopped(&self, kind: ErrorKind, pos: usize, message: String) -> ParseError {
        self.error(kind, self.element_at(pos), |details| details.message = Some(message))
    }

    fn limit_error(&self, limit: Limit, pos: usize) -> ParseError {
        let Options { max_depth, max_stack, max_steps, .. } = self.options;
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
