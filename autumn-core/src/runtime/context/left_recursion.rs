//! Left recursion in general, by growing seeds. The common shapes become loops and never come here.

use core::hash::Hash;

use super::pass::Context;
use crate::runtime::base::input::Input;
use crate::runtime::base::rule::{Matched, Rule};
use crate::runtime::records::event::Event;
use crate::runtime::records::memo_table::{Call, Growth, MemoTable, SeedCycle};
use crate::runtime::states::grammar_list::GrammarList;
use crate::runtime::states::selection::Selection;

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    /// Calls a left-recursive rule.
    pub fn grow<K: Clone + Eq + Hash, T, P: Selection<R>>(
        &mut self,
        (rule, table): (&Rule, &MemoTable<K, T, P, R>),
        cycle: &SeedCycle,
        pos: usize,
        arguments: K,
        reuse: impl Fn(&T) -> T,
        body: impl Fn(&mut Self) -> Matched<T>,
    ) -> Matched<T> {
        let call = self.call(pos, arguments);
        if cycle.0.get() == Some(pos) {
            // The result depends on the seeds of the calls around it, so it cannot be memoized.
            return match self.seed(table, &call, reuse) {
                Some(seed) => seed,
                None => self.rounds(rule, table, call, body),
            };
        }
        // The last round parses the first operand again. Without memoization that would double the
        // work at each level of nesting.
        self.memoize((rule, table), pos, call.arguments.clone(), reuse, |cx| {
            let outer = cycle.0.replace(Some(pos));
            let result = cx.rounds(rule, table, call, body);
            cycle.0.set(outer);
            result
        })
    }

    /// The seed of this very call, if it is running.
    fn seed<K: Eq, T, P: Selection<R>>(
        &mut self,
        table: &MemoTable<K, T, P, R>,
        call: &Call<K>,
        reuse: impl Fn(&T) -> T,
    ) -> Option<Matched<T>> {
        let mut growing = table.growing.borrow_mut();
        let mut here = growing.iter_mut().rev().take_while(|growth| growth.call.pos == call.pos);
        let growth = here.find(|growth| growth.call == *call)?;
        growth.consulted = true;
        Some(growth.seed.as_ref().map(|(value, delta)| (self.merge_pass::<P>(delta), reuse(value))))
    }

    fn rounds<K, T, P: Selection<R>>(
        &mut self,
        rule: &Rule,
        table: &MemoTable<K, T, P, R>,
        call: Call<K>,
        body: impl Fn(&mut Self) -> Matched<T>,
    ) -> Matched<T> {
        let start = self.snapshot_pass::<P>(call.pos);
        let index = table.growing.borrow().len();
        table.growing.borrow_mut().push(Growth { call, seed: None, consulted: false });
        while let Some((end, value)) = body(self) {
            let growth = &mut table.growing.borrow_mut()[index];
            if growth.seed.as_ref().is_some_and(|(_, seed)| end <= seed.end) {
                break;
            }
            self.observe(Event::Grew(rule, start.pos, end));
            growth.seed = Some((value, self.diff_pass::<P>(&start, end)));
            if !core::mem::take(&mut growth.consulted) {
                break;
            }
            self.restore_pass::<P>(&start);
        }
        let growth = table.growing.borrow_mut().pop();
        let (value, delta) = growth?.seed.filter(|_| !self.aborted())?;
        self.restore_pass::<P>(&start);
        Some((self.merge_pass::<P>(&delta), value))
    }
}
