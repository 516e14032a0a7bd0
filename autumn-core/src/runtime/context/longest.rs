//! The longest of several alternatives.

use super::pass::Context;
use crate::runtime::base::input::Input;
use crate::runtime::base::rule::Matched;
use crate::runtime::records::match_delta::PassSnapshot;
use crate::runtime::records::memo_table::SetAside;
use crate::runtime::states::grammar_list::GrammarList;
use crate::runtime::states::selection::{Selection, SelectionTypes};

pub struct Longest<T, P: SelectionTypes<R>, R> {
    start: PassSnapshot<P::Snapshot>,
    best: Option<(T, SetAside<P, R>)>,
}

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    pub fn start_longest<P: Selection<R>, T>(&self, pos: usize) -> Longest<T, P, R> {
        Longest { start: self.snapshot_pass::<P>(pos), best: None }
    }

    /// Keeps an alternative's match, unless an earlier one ended as far. Skipped text at the end
    /// does not count.
    pub fn offer<P: Selection<R>, T>(
        &mut self,
        longest: &mut Longest<T, P, R>,
        end: usize,
        value: T,
    ) {
        let trimmed = self.trimmed(longest.start.pos, end);
        if longest.best.as_ref().is_none_or(|(_, best)| trimmed > best.changes.skipped_from) {
            longest.best = Some((value, self.set_aside(&mut longest.start, end)));
        }
    }

    /// Undoes an alternative, and returns the position for the next.
    pub fn next_alternative<P: Selection<R>, T>(&mut self, longest: &Longest<T, P, R>) -> usize {
        self.restore_pass::<P>(&longest.start)
    }

    pub fn finish_longest<P: Selection<R>, T>(&mut self, longest: Longest<T, P, R>) -> Matched<T> {
        let (value, aside) = longest.best?;
        Some((self.take_up(&longest.start, &aside), value))
    }
}
