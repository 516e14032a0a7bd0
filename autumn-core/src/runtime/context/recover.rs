//! Decides where `recover` fires.
//!
//! Most failures are just backtracking. An error is real only if a whole pass ended on it, so each
//! pass is told the real errors so far, recovers from those alone, and may find the next.

use super::pass::{Abort, Context};
use crate::runtime::base::input::Input;
use crate::runtime::records::failure::{Failure, Furthest};
use crate::runtime::states::grammar_list::GrammarList;

/// What a `recover` sets aside while it runs.
pub struct OpenRecover(Furthest);

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    hot! {
        pub fn open_recover(&mut self) -> OpenRecover {
            self.open_scope();
            OpenRecover(if TRACK { self.recovery.unmended.take() } else { None })
        }

        /// Ends a `recover`. If it `matched`, nothing that failed in it stands in the parse's way.
        pub fn close_recover(&mut self, outer: &mut OpenRecover, matched: bool) {
            if TRACK && matched {
                self.recovery.unmended = outer.0.take();
            } else if TRACK {
                self.recovery.rejoin(outer.0.take());
            }
        }
    }

    /// Closes the scope of a `recover` whose expression failed. Returns the error to recover from,
    /// if it failed at a real one. An expression that failed quietly did so at its `start`.
    #[inline]
    pub fn real_error(&mut self, start: usize) -> Option<usize> {
        if self.tracking() { self.judge_failure(start) } else { None }
    }

    fn judge_failure(&mut self, start: usize) -> Option<usize> {
        let failure = self.tracker.close_scope();
        let at = failure.as_ref().map_or(start, |failure| failure.at);
        self.recovery.furthest = self.recovery.furthest.max(Some(at));
        let is_known = self.recovery.known.binary_search(&at).is_ok();
        if !is_known && self.watching(at) {
            self.recovery.note_unmended(failure.clone().or_else(|| Some(Failure::at(at))));
        }
        self.tracker.join(failure);
        (is_known && self.abort != Abort::Limit).then_some(at)
    }

    /// Logs an error ahead of its fallback.
    pub fn recover_from(&mut self, error: usize) {
        self.abort = Abort::No;
        self.trail.recovered = self.recovery.log(self.trail.recovered, error);
    }
}
