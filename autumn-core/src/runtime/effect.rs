//! Snapshot, restore, diff and merge over the whole context: position, states and trail.

use alloc::vec::Vec;

use super::context::{Context, Trail};
use super::input::Input;
use super::parts::Part;
use super::roster::Roster;

pub(super) struct Checkpoint<S> {
    pub(super) pos: usize,
    pub(super) states: S,
    trail: Trail,
}

/// All that a match did, besides yielding a value.
pub(super) struct Effect<D> {
    end: usize,
    delta: D,
    /// Where the skipped text at the end of the match starts; `end` if there is none.
    skipped_from: usize,
    recovered: Vec<usize>,
}

impl<D> Effect<D> {
    pub(super) fn end(&self) -> usize {
        self.end
    }
}

impl<I: Input + ?Sized, R: Roster, const TRACK: bool> Context<'_, I, R, TRACK> {
    pub(super) fn checkpoint<P: Part<R>>(&self, pos: usize) -> Checkpoint<P::Snapshot> {
        Checkpoint { pos, states: self.snapshot::<P>(), trail: self.trail }
    }

    /// Returns the position to go on from.
    pub(super) fn rewind<P: Part<R>>(&mut self, to: &Checkpoint<P::Snapshot>) -> usize {
        self.restore::<P>(&to.states);
        self.trail = to.trail;
        to.pos
    }

    pub(super) fn effect<P: Part<R>>(
        &self,
        since: &Checkpoint<P::Snapshot>,
        end: usize,
    ) -> Effect<P::Delta> {
        Effect {
            end,
            delta: P::diff(&self.roster, &since.states),
            skipped_from: self.trimmed(since.pos, end),
            recovered: self.recovery.between(since.trail.recovered, self.trail.recovered),
        }
    }

    /// Returns the position to go on from.
    pub(super) fn replay<P: Part<R>>(&mut self, effect: &Effect<P::Delta>) -> usize {
        P::merge(&mut self.roster, &effect.delta);
        self.skipped(effect.skipped_from, effect.end);
        for &error in &effect.recovered {
            self.trail.recovered = self.recovery.log(self.trail.recovered, error);
        }
        effect.end
    }
}
