//! Runs an entry point: one pass if the input is valid, and more to explain it if not.
//!
//! The first pass records no failures. The second records them only from the place that the first
//! one reached, and takes the same shortcuts up to there. Recovery adds a pass for each error.

use alloc::{format, vec::Vec};

use super::errors::ErrorWriter;
use super::recovery::{FailedPass, RecoveryPlan};
use crate::error::{ErrorKind, LineCounter, ParseError};
use crate::options::Options;
use crate::runtime::base::input::{Input, Inspector};
use crate::runtime::base::rule::Matched;
use crate::runtime::base::vocabulary::Vocabulary;
use crate::runtime::context::pass::{Context, Limit};
use crate::runtime::records::failure::Failure;
use crate::runtime::records::failure_tracker::FailureTracker;
use crate::runtime::states::across_grammars::Everything;
use crate::runtime::states::grammar_list::GrammarList;

/// One call of an entry point.
pub struct EntryCall<'parser, 'input, I: Input + ?Sized> {
    pub input: &'input I,
    pub inspector: Inspector<I::Element>,
    pub vocabulary: &'static Vocabulary,
    pub options: &'parser Options,
    pub position: &'parser mut usize,
    pub errors: &'parser mut Vec<ParseError>,
    pub lines: &'parser mut LineCounter,
}

/// What a pass is for, and the position from which it records failures.
#[derive(Clone, Copy)]
enum Purpose<'a> {
    First { watch: usize },
    Explain { watch: usize, known_errors: &'a [usize] },
}

enum PassResult<T> {
    /// The end, the value, and the positions of the errors that were recovered.
    Parsed(usize, T, Vec<usize>),
    Failed(FailedPass),
    /// With its position, and how many elements the pass had lacked by then.
    Tripped(Limit, usize, usize),
}

/// Puts the states back as a pass found them, also if a hook panics.
pub(super) struct Rollback<'cx, 'input, I: Input + ?Sized, R: GrammarList, const TRACK: bool> {
    pub cx: &'cx mut Context<'input, I, R, TRACK>,
    pub initial: Option<R::Snapshot>,
}

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Drop for Rollback<'_, '_, I, R, TRACK> {
    #[inline]
    fn drop(&mut self) {
        if let Some(initial) = &self.initial {
            self.cx.restore::<Everything>(initial);
        }
    }
}

impl<'input, I: Input + ?Sized> EntryCall<'_, 'input, I> {
    /// `fast` and `tracked` are the same rule. A debug build sets `FAST`, to compile it only once.
    pub fn start<const FAST: bool, R: GrammarList, T>(
        mut self,
        grammars: R,
        fast: impl Fn(&mut Context<'input, I, R, FAST>, usize) -> Matched<T>,
        tracked: impl Fn(&mut Context<'input, I, R, true>, usize) -> Matched<T>,
    ) -> Result<T, ParseError> {
        self.errors.clear();
        if !self.input.is_boundary(*self.position) {
            let message =
                format!("`position` is {}, which is no place in the input", self.position);
            let error = self.writer().stopped(ErrorKind::Message, 0, message);
            return Err(self.fail(error));
        }
        let (grammars, result) = if self.options.counts_calls() {
            // Watching a position turns the shortcuts off there, which a trace should not take.
            let watch = if self.options.traces() { 0 } else { FailureTracker::OFF };
            self.pass(grammars, Purpose::First { watch }, &tracked)
        } else {
            self.pass(grammars, Purpose::First { watch: FailureTracker::OFF }, &fast)
        };
        match result {
            PassResult::Parsed(end, value, _) => {
                *self.position = end;
                Ok(value)
            }
            PassResult::Failed(failed) => self.explain(grammars, failed.reached, &tracked),
            // Only the tracked copy can tell whether the error is incomplete.
            PassResult::Tripped(Limit::Depth, pos, _) if !FAST && !self.options.counts_calls() => {
                self.explain(grammars, pos, &tracked)
            }
            PassResult::Tripped(limit, pos, missing) => Err(self.trip(limit, pos, missing)),
        }
    }

    /// Runs the rule once, and puts the states back unless it succeeds.
    fn pass<const TRACK: bool, R: GrammarList, T>(
        &self,
        grammars: R,
        purpose: Purpose,
        rule: &impl Fn(&mut Context<'input, I, R, TRACK>, usize) -> Matched<T>,
    ) -> (R, PassResult<T>) {
        let mut cx = Context::new(self.input, self.inspector, grammars, self.options);
        match purpose {
            Purpose::First { watch } => {
                cx.tracker.watch = watch;
                cx.start_observing(self.options);
            }
            Purpose::Explain { watch, known_errors } => {
                (cx.tracker.watch, cx.recovery.known) = (watch, known_errors.to_vec());
            }
        }
        let mut rollback = Rollback { initial: Some(cx.snapshot::<Everything>()), cx: &mut cx };
        if let Some((end, value)) =
            rollback.cx.run(rule, *self.position).filter(|_| !rollback.cx.aborted())
        {
            if self.options.prefix || rollback.cx.eat_end(end) {
                rollback.initial = None;
                drop(rollback);
                let recovered = cx.recovery.between(0, cx.trail.recovered);
                return (cx.grammars, PassResult::Parsed(end, value, recovered));
            }
            rollback.cx.reach(end);
        }
        drop(rollback);
        let (mut failure, missing) = (cx.tracker.furthest.take(), cx.input_end.shortfall.missing());
        for failure in [&mut failure, &mut cx.recovery.unmended].into_iter().flatten() {
            cx.tracker.complete(failure, missing);
        }
        let result = match cx.tripped {
            Some((limit, pos)) => PassResult::Tripped(limit, pos, missing),
            None => PassResult::Failed(FailedPass {
                reached: cx.reached,
                failure,
                missing,
                recoverable_to: cx.recovery.furthest,
                unmended: cx.recovery.unmended,
            }),
        };
        (cx.grammars, result)
    }

    #[cold]
    fn explain<R: GrammarList, T>(
        mut self,
        mut grammars: R,
        mut watch: usize,
        rule: &impl Fn(&mut Context<'input, I, R, true>, usize) -> Matched<T>,
    ) -> Result<T, ParseError> {
        let (start, mut plan) = (*self.position, RecoveryPlan::default());
        loop {
            let result;
            let purpose = Purpose::Explain { watch, known_errors: &plan.positions() };
            (grammars, result) = self.pass(grammars, purpose, rule);
            let mut failed = match result {
                PassResult::Parsed(end, value, recovered) => {
                    let found = core::mem::take(self.errors);
                    *self.errors = plan.report(&recovered, found, &mut self.writer());
                    *self.position = end;
                    return Ok(value);
                }
                PassResult::Tripped(limit, pos, missing) => {
                    return Err(self.trip(limit, pos, missing));
                }
                PassResult::Failed(failed) => failed,
            };
            if failed.failure.is_none() && watch > start {
                // The guess was too far on: the first pass got there in a lookahead, say.
                watch = start;
                continue;
            }
            let mut failure = failed.failure.take().unwrap_or_else(|| Failure::at(start));
            failure.missing = failed.missing;
            let (at, limit) = (failure.at, self.options.max_errors.max(1));
            if plan.is_further(at) {
                if self.errors.len() >= limit {
                    let message = format!(
                        "gave up after {limit} errors (`Options::max_errors` raises the limit)"
                    );
                    let error = self.writer().stopped(ErrorKind::ErrorLimit, at, message);
                    return Err(self.fail(error));
                }
                let error = self.writer().syntax_error(*failure);
                self.errors.push(error);
            }
            match self.options.recover.then(|| plan.extend(at, failed, limit)) {
                Some(Some(first)) => watch = first,
                // A `recover` that failed further back was not watched.
                Some(None) if watch > start => watch = start,
                _ => return Err(self.errors[0].clone()),
            }
        }
    }

    #[cold]
    fn trip(mut self, limit: Limit, pos: usize, missing: usize) -> ParseError {
        let mut error = self.writer().limit_error(limit, pos);
        error.0.missing = missing;
        self.fail(error)
    }

    /// Adds the last error, and returns the first.
    fn fail(self, error: ParseError) -> ParseError {
        self.errors.push(error);
        self.errors[0].clone()
    }

    fn writer(&mut self) -> ErrorWriter<'_, I> {
        ErrorWriter {
            input: self.input,
            inspector: self.inspector,
            options: self.options,
            lines: Some(self.lines),
            vocabulary: self.vocabulary,
            start: *self.position,
        }
    }
}
