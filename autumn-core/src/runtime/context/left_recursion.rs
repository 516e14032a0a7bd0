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
        let Growth { start, seed, .. } = growth;
        Some(seed.as_ref().map(|(value, aside)| (self.take_up(start, aside), reuse(value))))
    }

    fn rounds<K, T, P: Selection<R>>(
        &mut self,
        rule: &Rule,
        table: &MemoTable<K, T, P, R>,
        call: Call<K>,
        body: impl Fn(&mut Self) -> Matched<T>,
    ) -> Matched<T> {
        let start = self.snapshot_pass::<P>(call.pos);
        table.growing.borrow_mut().push(Growth { call, start, seed: None, consulted: false });
        loop {
            let result = body(self);
            let mut growing = table.growing.borrow_mut();
            let Growth { start, seed, consulted, .. } = growing.last_mut()?;
            let is_further = |end| seed.as_ref().is_none_or(|(_, seed)| end > seed.changes.end);
            let Some((end, value)) = result.filter(|(end, _)| is_further(*end)) else { break };
            self.observe(Event::Grew(rule, start.pos, end));
            if !core::mem::take(consulted) {
                growing.pop();
                return (!self.aborted()).then_some((end, value));
            }
            *seed = Some((value, self.set_aside(start, end)));
        }
        let Growth { start, seed, .. } = table.growing.borrow_mut().pop()?;
        let (value, aside) = seed.filter(|_| !self.aborted())?;
        self.restore_pass::<P>(&start);
        Some((self.take_up(&start, &aside), value))
    }
}
