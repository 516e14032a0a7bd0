//! One attempt at a part of a stream, on as much of it as has arrived.
//!
//! A pass that never looked at the end of the input would do the same on any more of it. Only such
//! a pass counts, which is why the cutting of a stream does not show in its records or its errors.

use alloc::boxed::Box;

use super::errors::ErrorWriter;
use super::parse::Rollback;
use crate::error::{END_OF_INPUT, ParseError};
use crate::options::Options;
use crate::runtime::base::input::{Input, Inspector};
use crate::runtime::base::rule::Matched;
use crate::runtime::base::vocabulary::Vocabulary;
use crate::runtime::context::pass::{Context, Limit};
use crate::runtime::records::failure::{Failure, Furthest};
use crate::runtime::records::failure_tracker::FailureTracker;
use crate::runtime::records::shortfall::{Need, PutOff};
use crate::runtime::states::across_grammars::Everything;
use crate::runtime::states::grammar_list::GrammarList;

/// What generated code is given to run.
pub struct Attempt<'stream, 'input, I: Input + ?Sized> {
    pub(crate) input: &'input I,
    pub(crate) inspector: Inspector<I::Element>,
    pub(crate) vocabulary: &'static Vocabulary,
    pub(crate) options: &'stream Options,
    /// No more input will come.
    pub(crate) is_final: bool,
    /// A record has to consume something, unlike the gap ahead of it.
    pub(crate) is_record: bool,
}

/// Unless it has `Matched`, the states are as they were.
pub enum Outcome<T> {
    /// With its length, less the skipped text that is left to the next record.
    Matched(usize, T),
    Short(Box<Need>),
    /// It counts from the start of the attempt, and has no lines yet.
    Failed(ParseError),
}

/// What is known of a pass that did not match.
struct Miss {
    need: Option<Need>,
    missing: usize,
    put_off: PutOff,
    tripped: Option<(Limit, usize)>,
    failure: Furthest,
    reached: usize,
    seen_to: usize,
}

impl<'input, I: Input + ?Sized> Attempt<'_, 'input, I> {
    /// `fast` and `tracked` are the same rule, as for an entry point.
    #[inline]
    pub fn run<const FAST: bool, R: GrammarList, T>(
        self,
        grammars: R,
        fast: impl Fn(&mut Context<'input, I, R, FAST>, usize) -> Matched<T>,
        tracked: impl Fn(&mut Context<'input, I, R, true>, usize) -> Matched<T>,
    ) -> Outcome<T> {
        let result = match self.options.counts_calls() {
            true => self.pass(grammars, None, &tracked),
            false => self.pass(grammars, None, &fast),
        };
        match result {
            Ok((length, value)) => Outcome::Matched(length, value),
            Err(missed) => self.explain(missed.0, missed.1, &tracked),
        }
    }

    /// The first pass has no position to `watch` from, and is the only one to put a skip off.
    #[inline]
    fn pass<const TRACK: bool, R: GrammarList, T>(
        &self,
        grammars: R,
        watch: Option<usize>,
        rule: &impl Fn(&mut Context<'input, I, R, TRACK>, usize) -> Matched<T>,
    ) -> Result<(usize, T), Box<(R, Miss)>> {
        let mut cx = Context::new(self.input, self.inspector, grammars, self.options);
        if watch.is_none() {
            cx.start_observing(self.options);
            cx.input_end.may_put_off = self.is_record && !self.is_final;
        }
        if TRACK {
            let usual = if self.options.traces() { 0 } else { FailureTracker::OFF };
            cx.tracker.watch = watch.unwrap_or(usual);
        }
        let mut rollback = Rollback { initial: Some(cx.snapshot::<Everything>()), cx: &mut cx };
        if let Some((end, value)) = rollback.cx.run(rule, 0)
            && !rollback.cx.aborted()
            && (self.is_final || !rollback.cx.input_end.shortfall.occurred())
        {
            let (skipped_from, skipped_to) = rollback.cx.input_end.last_skip;
            let length = if self.is_record && skipped_to == end { skipped_from } else { end };
            if length > 0 || !self.is_record {
                rollback.initial = None;
                return Ok((length, value));
            }
        }
        drop(rollback);
        Err(Self::miss(cx))
    }

    #[cold]
    fn miss<const TRACK: bool, R: GrammarList>(
        mut cx: Context<'input, I, R, TRACK>,
    ) -> Box<(R, Miss)> {
        let (mut failure, shortfall) = (cx.tracker.furthest.take(), &cx.input_end.shortfall);
        failure.iter_mut().for_each(|it| cx.tracker.complete(it, shortfall.missing()));
        let miss = Miss {
            need: shortfall.need(),
            missing: shortfall.missing(),
            put_off: cx.input_end.put_off,
            tripped: cx.tripped,
            failure,
            reached: cx.reached,
            seen_to: cx.input_end.seen_to.get(),
        };
        Box::new((cx.grammars, miss))
    }

    #[cold]
    fn explain<R: GrammarList, T>(
        &self,
        mut grammars: R,
        mut miss: Miss,
        rule: &impl Fn(&mut Context<'input, I, R, true>, usize) -> Matched<T>,
    ) -> Outcome<T> {
        match (miss.put_off, miss.need) {
            // What went wrong after it may be no more than its own error.
            (PutOff::Broken, _) => {}
            (_, Some(need)) if !self.is_final => return Outcome::Short(need.into()),
            // Where the error lies depends on how far that skip will go.
            (PutOff::Unfinished, _) => {
                return Outcome::Short(Need::of_size(self.input.size() + 1).into());
            }
            _ if miss.tripped.is_some() => return self.error(miss),
            _ => {}
        }
        let mut watch = miss.reached;
        loop {
            (grammars, miss) = match self.pass(grammars, Some(watch), rule) {
                Ok((length, value)) => return Outcome::Matched(length, value),
                Err(missed) => *missed,
            };
            if let Some(need) = miss.need.filter(|_| !self.is_final) {
                return Outcome::Short(need.into());
            }
            if miss.failure.is_some() || miss.tripped.is_some() || watch == 0 {
                return self.error(miss);
            }
            watch = 0;
        }
    }

    /// An error is worded from just the input that made it certain, as no more need have arrived.
    fn error<T>(&self, miss: Miss) -> Outcome<T> {
        let mut failure = miss.failure.unwrap_or_else(|| Failure::at(0));
        failure.missing = miss.missing;
        let inner = failure.elsewhere.as_ref().map_or(0, |it| it.at);
        let least = miss.tripped.map_or(miss.seen_to.max(failure.at).max(inner), |(_, pos)| pos);
        let size = self.input.size();
        let mut end = (least..size).find(|&it| self.input.is_boundary(it)).unwrap_or(size);
        loop {
            let Attempt { inspector, vocabulary, options, .. } = *self;
            let input = self.input.between(0, end);
            let mut writer =
                ErrorWriter { input, inspector, vocabulary, options, lines: None, start: 0 };
            let mut error = match miss.tripped {
                Some((limit, pos)) => writer.limit_error(limit, pos),
                None => writer.syntax_error(Failure::clone(&failure)),
            };
            error.0.missing = miss.missing;
            // It must not claim to have found the end of the input.
            let is_at_end = error.found() == END_OF_INPUT;
            match self.input.advance(end, 1) {
                Some(next) if is_at_end => end = next,
                None if is_at_end && !self.is_final => {
                    return Outcome::Short(Need::of_size(size + 1).into());
                }
                _ => return Outcome::Failed(error),
            }
        }
    }
}
