//! Memoization that replays state changes, failures and recovered errors.

use core::hash::Hash;

use super::pass::{Abort, Context};
use crate::runtime::base::input::Input;
use crate::runtime::base::rule::{Matched, Rule};
use crate::runtime::records::event::Event;
use crate::runtime::records::memo_table::{Call, Entry, MemoTable, Outcome};
use crate::runtime::states::grammar_list::GrammarList;
use crate::runtime::states::selection::Selection;

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    pub(crate) fn call<K>(&self, pos: usize, arguments: K) -> Call<K> {
        let is_cut_off = R::STREAMS && !self.input_end.is_in_field;
        let size = if is_cut_off { self.whole.size() } else { self.input.size() };
        let end = self.view.wrapping_add(size as u64);
        let mode = self.recording_mode() as u64;
        Call { pos, end: if R::RECORDS { end << 2 | mode } else { end }, arguments }
    }

    /// Runs `body`, unless it ran before with these arguments and states.
    pub fn memoize<K: Eq + Hash, T, P: Selection<R>>(
        &mut self,
        (rule, table): (&Rule, &MemoTable<K, T, P, R>),
        pos: usize,
        arguments: K,
        reuse: impl Fn(&T) -> T,
        body: impl FnOnce(&mut Self) -> Matched<T>,
    ) -> Matched<T> {
        let mut call = self.call(pos, arguments);
        if Self::NOTES_END {
            // In a field that ends with the input, a call does not tell that it looked at the end.
            call.end = call.end << 1 | u64::from(self.input_end.is_in_field);
        }
        if let Some(result) = self.recall(table, &call, &reuse) {
            self.observe(Event::Recalled(rule, pos, result.as_ref().map(|(end, _)| *end)));
            return result;
        }
        self.observe(Event::Missed(rule));
        let before = self.snapshot_pass::<P>(pos);
        self.open_scope();
        let outer_unmended = if TRACK { self.recovery.unmended.take() } else { None };
        let outer_sight = self.open_sight();
        let result = body(self);
        let seen = self.close_sight(outer_sight);
        let unmended = if TRACK { self.recovery.unmended.clone() } else { None };
        if TRACK {
            self.recovery.rejoin(outer_unmended);
        }
        let outcome = match &result {
            Some((end, value)) => {
                Outcome::Matched(reuse(value), self.diff_pass::<P>(&before, *end))
            }
            None => Outcome::Failed { cut: self.aborted() },
        };
        let failure = if self.tracking() { self.tracker.close_scope() } else { None };
        self.tracker.join(failure.clone());
        if self.abort != Abort::Limit && self.memo_budget.reserve(table, self.tables.as_deref()) {
            table.insert(
                &self.memo_budget,
                call,
                Entry { seen, before: before.states, outcome, failure, unmended },
            );
        }
        result
    }

    fn recall<K: Eq + Hash, T, P: Selection<R>>(
        &mut self,
        table: &MemoTable<K, T, P, R>,
        call: &Call<K>,
        reuse: impl Fn(&T) -> T,
    ) -> Option<Matched<T>> {
        let entry = table.find(call, |before| P::same(&self.grammars, before))?;
        self.recall_sight(&entry.seen);
        if TRACK {
            self.tracker.join(entry.failure.clone());
            self.recovery.note_unmended(entry.unmended.clone());
        }
        Some(match &entry.outcome {
            Outcome::Matched(value, delta) => Some((self.merge_pass::<P>(delta), reuse(value))),
            Outcome::Failed { cut } => {
                if *cut {
                    self.cut();
                }
                None
            }
        })
    }
}
