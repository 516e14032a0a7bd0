//! Decides where `recover` fires, and logs what it recovered.
//!
//! Most failures are just backtracking. An error is real only if a whole pass ended on it, so each
//! pass is told the real errors so far, recovers from those alone, and may find the next.

use alloc::vec::Vec;

use super::context::{Abort, Context};
use super::input::Input;
use super::roster::Roster;

#[derive(Default)]
pub(super) struct Recovery {
    /// The positions of the real errors, in order. An error is known by its index here.
    pub(super) known: Vec<usize>,
    /// Each recovered error with the link before it; link `n` is at index `n - 1`. Abandoned links
    /// stay, so that any trail can be gone back to.
    links: Vec<(usize, usize)>,
    /// The furthest failure of any `recover`. No later error is worth another pass.
    pub(super) furthest: Option<usize>,
}

impl Recovery {
    pub(super) fn log(&mut self, latest: usize, error: usize) -> usize {
        self.links.push((error, latest));
        self.links.len()
    }

    /// The errors logged after the link `earlier`, up to the link `latest`.
    #[inline]
    pub(super) fn between(&self, earlier: usize, mut latest: usize) -> Vec<usize> {
        let mut errors = Vec::new();
        while latest > earlier {
            let (error, previous) = self.links[latest - 1];
            errors.push(error);
            latest = previous;
        }
        errors.reverse();
        errors
    }
}

impl<I: Input + ?Sized, R: Roster, const TRACK: bool> Context<'_, I, R, TRACK> {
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
