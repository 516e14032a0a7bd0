//! Decides where `recover` fires.
//!
//! Most failures are just backtracking. An error is real only if a whole pass ended on it, so each
//! pass is told the real errors so far, recovers from those alone, and may find the next.

use super::pass::{Abort, Context};
use crate::runtime::base::input::Input;
use crate::runtime::states::grammar_list::GrammarList;

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    /// Closes the scope of a `recover` whose expression failed. Returns the error to recover from,
    /// if it failed at a real one. An expression that failed quietly did so at its `start`.
    #[inline]
    pub fn real_error(&mut self, start: usize) -> Option<usize> {
        if !self.tracking() {
            return None;
        }
        let at = self.tracker.furthest.as_ref().map_or(start, |failure| failure.at);
        self.close_scope(true);
        self.recovery.furthest = self.recovery.furthest.max(Some(at));
        self.recovery.known.binary_search(&at).ok().filter(|_| self.abort != Abort::Limit)
    }

    /// Logs an error ahead of its fallback.
    pub fn recover_from(&mut self, error: usize) {
        self.abort = Abort::No;
        self.trail.recovered = self.recovery.log(self.trail.recovered, error);
    }
}
