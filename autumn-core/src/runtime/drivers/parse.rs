//! Runs an entry point: one pass if the input is valid, and more to explain it if not.
//!
//! The first pass records no failures. The second records them only from the place that the first
//! one reached, and takes the same shortcuts up to there. RecoveryLog adds a pass for each error.

use alloc::{format, vec::Vec};

use super::errors::ErrorWriter;
use crate::error::{ErrorKind, ParseError};
use crate::options::Options;
use crate::runtime::base::input::{Input, Inspector};
use crate::runtime::base::rule::Matched;
use crate::runtime::context::pass::{Context, Limit};
use crate::runtime::records::failures::{Failure, FailureTracker};
use crate::runtime::states::across_grammars::Everything;
use crate::runtime::states::grammar_list::GrammarList;
use crate::runtime::states::selection::Selection;

/// One call of an entry point.
pub struct EntryCall<'parser, 'input, I: Input + ?Sized> {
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

enum PassResult<T> {
    /// The end, the value, and the indices of the errors that were recovered.
    Parsed(usize, T, Vec<usize>),
    Failed(FailedPass),
    Tripped(Limit, usize),
}

struct FailedPass {
    reached: usize,
    failure: Option<alloc::boxed::Box<Failure>>,
    recoverable_to: Option<usize>,
}

impl<'input, I: Input + ?Sized> EntryCall<'_, 'input, I> {
    /// `fast` and `tracked` are the same rule. A debug build sets `FAST`, to compile it only once.
    pub fn start<const FAST: bool, R: GrammarList, T>(
        self,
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
            PassResult::Tripped(limit, pos) => {
                let error = self.writer().limit_error(limit, pos);
                Err(self.fail(error))
            }
        }
    }

    /// Runs the rule once, and puts the states back unless it succeeds.
    fn pass<const TRACK: bool, R: GrammarList, T>(
        &self,
        grammars: R,
        purpose: Purpose,
        rule: &impl Fn(&mut Context<'input, I, R, TRACK>, usize) -> Matched<T>,
    ) -> (R, PassResult<T>) {
        let initial = <Everything as Selection<R>>::snapshot(&grammars);
        let mut cx = Context::new(self.input, self.inspector, grammars, self.options);
        match purpose {
            Purpose::First { watch } => {
                cx.tracker.watch = watch;
                #[cfg(feature = "trace")]
                if TRACK {
                    let observer = crate::runtime::records::observer::Observer::new(
                        self.options,
                        self.input.as_text(),
                    );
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
                return (cx.grammars, PassResult::Parsed(end, value, recovered));
            }
            cx.reach(end);
        }
        cx.restore::<Everything>(&initial);
        let result = match cx.tripped {
            Some((limit, pos)) => PassResult::Tripped(limit, pos),
            None => PassResult::Failed(FailedPass {
                reached: cx.reached,
                failure: cx.tracker.furthest,
                recoverable_to: cx.recovery.furthest,
            }),
        };
        (cx.grammars, result)
    }

    #[cold]
    fn explain<R: GrammarList, T>(
        self,
        mut grammars: R,
        mut watch: usize,
        rule: &impl Fn(&mut Context<'input, I, R, true>, usize) -> Matched<T>,
    ) -> Result<T, ParseError> {
        let mut known = Vec::new();
        loop {
            let result;
            (grammars, result) =
                self.pass(grammars, Purpose::Explain { watch, known_errors: &known }, rule);
            let failed = match result {
                PassResult::Parsed(end, value, recovered) => {
                    let mut indices = 0..;
                    self.errors.retain(|_| indices.next().is_some_and(|i| recovered.contains(&i)));
                    *self.position = end;
                    return Ok(value);
                }
                PassResult::Tripped(limit, pos) => {
                    let error = self.writer().limit_error(limit, pos);
                    return Err(self.fail(error));
                }
                PassResult::Failed(failed) => failed,
            };
            let Some(failure) = failed.failure else {
                if watch > *self.position {
                    // The guess was too far on: the first pass got there in a lookahead, say.
                    watch = *self.position;
                    continue;
                }
                let error = self.writer().unexpected(*self.position);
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
                let error = self.writer().stopped(ErrorKind::ErrorLimit, at, message);
                return Err(self.fail(error));
            }
            let error = self.writer().syntax_error(*failure);
            if !self.options.recover || failed.recoverable_to < Some(at) {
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

    fn writer(&self) -> ErrorWriter<'_, I> {
        ErrorWriter { input: self.input, inspector: self.inspector, options: self.options }
    }
}
