//! Snapshot, restore, diff and merge over the whole context: position, states and trail.

use super::pass::Context;
use crate::runtime::base::input::Input;
use crate::runtime::records::match_delta::{PassDelta, PassSnapshot};
use crate::runtime::states::grammar_list::GrammarList;
use crate::runtime::states::selection::Selection;

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    pub(crate) fn snapshot_pass<P: Selection<R>>(&self, pos: usize) -> PassSnapshot<P::Snapshot> {
        PassSnapshot { pos, states: self.snapshot::<P>(), trail: self.trail }
    }

    /// Returns the position to go on from.
    pub(crate) fn restore_pass<P: Selection<R>>(
        &mut self,
        to: &PassSnapshot<P::Snapshot>,
    ) -> usize {
        self.restore::<P>(&to.states);
        self.trail = to.trail;
        to.pos
    }

    pub(crate) fn diff_pass<P: Selection<R>>(
        &self,
        since: &PassSnapshot<P::Snapshot>,
        end: usize,
    ) -> PassDelta<P::Delta> {
        PassDelta {
            end,
            delta: P::diff(&self.grammars, &since.states),
            skipped_from: self.trimmed(since.pos, end),
            recovered: self.recovery.between(since.trail.recovered, self.trail.recovered),
        }
    }

    /// Returns the position to go on from.
    pub(crate) fn merge_pass<P: Selection<R>>(&mut self, delta: &PassDelta<P::Delta>) -> usize {
        P::merge(&mut self.grammars, &delta.delta);
        self.skipped(delta.skipped_from, delta.end);
        for &error in &delta.recovered {
            self.trail.recovered = self.recovery.log(self.trail.recovered, error);
        }
        delta.end
    }
}
