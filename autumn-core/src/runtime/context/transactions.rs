//! Snapshot, restore, diff and merge over the whole context: position, states and trail.

use super::pass::Context;
use crate::runtime::base::input::Input;
use crate::runtime::records::event::Event;
use crate::runtime::records::match_delta::{PassDelta, PassSnapshot};
use crate::runtime::records::memo_table::SetAside;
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

    /// The same, but snapshots that were taken later stay valid.
    pub(crate) fn revisit_pass<P: Selection<R>>(
        &mut self,
        to: &PassSnapshot<P::Snapshot>,
    ) -> usize {
        self.observe(Event::Wrote);
        P::revisit(&mut self.grammars, &to.states);
        self.observe(Event::RolledBack);
        self.trail = to.trail;
        to.pos
    }

    pub(crate) fn diff_pass<P: Selection<R>>(
        &mut self,
        since: &PassSnapshot<P::Snapshot>,
        end: usize,
    ) -> PassDelta<P::Delta> {
        self.diff_trail(since, end, P::diff(&self.grammars, &since.states))
    }

    /// Returns the position to go on from.
    pub(crate) fn merge_pass<P: Selection<R>>(&mut self, delta: &PassDelta<P::Delta>) -> usize {
        P::merge(&mut self.grammars, &delta.delta);
        self.merge_trail(delta)
    }

    /// Undoes the match from `start` to `end`, so that it can be taken up again at a cost that does
    /// not grow with it. It stays valid until a snapshot from before this call is restored.
    pub(crate) fn set_aside<P: Selection<R>>(
        &mut self,
        start: &mut PassSnapshot<P::Snapshot>,
        end: usize,
    ) -> SetAside<P, R> {
        let changes = self.diff_trail(start, end, P::diff_for_redo(&self.grammars, &start.states));
        let states = self.snapshot::<P>();
        self.revisit_pass::<P>(start);
        // Restoring the old snapshot would give up the one of the match's end.
        start.states = self.snapshot::<P>();
        SetAside { changes, states }
    }

    /// Returns the position to go on from.
    pub(crate) fn take_up<P: Selection<R>>(
        &mut self,
        start: &PassSnapshot<P::Snapshot>,
        aside: &SetAside<P, R>,
    ) -> usize {
        P::redo(&mut self.grammars, &start.states, &aside.states, &aside.changes.delta);
        self.merge_trail(&aside.changes)
    }

    fn diff_trail<S, D>(&mut self, since: &PassSnapshot<S>, end: usize, delta: D) -> PassDelta<D> {
        PassDelta {
            start: since.pos,
            entries: self.entries_between(since.pos, end),
            end,
            delta,
            skipped_from: self.trimmed(since.pos, end),
            recovered: self.recovery.between(since.trail.recovered, self.trail.recovered),
        }
    }

    fn merge_trail<D>(&mut self, delta: &PassDelta<D>) -> usize {
        self.consumes(delta.start);
        self.replay_entries(&delta.entries);
        self.skipped(delta.skipped_from, delta.end);
        for &error in &delta.recovered {
            self.trail.recovered = self.recovery.log(self.trail.recovered, error);
        }
        delta.end
    }
}
