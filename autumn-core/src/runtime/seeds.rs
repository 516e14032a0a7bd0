//! Left recursion in general, by growing seeds. The common shapes become loops and never come here.

use core::cell::Cell;
use core::hash::Hash;

use super::calls::Rule;
use super::context::{Context, Event, Matched};
use super::effect::Effect;
use super::input::Input;
use super::memo::{Call, Table, Tables};
use super::parts::Part;
use super::roster::Roster;

/// A call that is running, with its best result so far.
pub(super) struct Growth<K, T, D> {
    call: Call<K>,
    seed: Option<(T, Effect<D>)>,
    /// A body that did not ask for its seed would only do the same again.
    consulted: bool,
}

/// The position of the innermost running call among rules that are left-recursive together.
#[derive(Default)]
pub struct Cycle(Cell<Option<usize>>);

impl Tables for Cycle {
    fn evict(&self, _: u64) {}
}

impl<I: Input + ?Sized, R: Roster, const TRACK: bool> Context<'_, I, R, TRACK> {
    /// Calls a left-recursive rule.
    pub fn grow<K: Clone + Eq + Hash, T, P: Part<R>>(
        &mut self,
        (rule, table): (&Rule, &Table<K, T, P, R>),
        cycle: &Cycle,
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
    fn seed<K: Eq, T, P: Part<R>>(
        &mut self,
        table: &Table<K, T, P, R>,
        call: &Call<K>,
        reuse: impl Fn(&T) -> T,
    ) -> Option<Matched<T>> {
        let mut growing = table.growing.borrow_mut();
        let mut here = growing.iter_mut().rev().take_while(|growth| growth.call.pos == call.pos);
        let growth = here.find(|growth| growth.call == *call)?;
        growth.consulted = true;
        Some(growth.seed.as_ref().map(|(value, effect)| (self.replay::<P>(effect), reuse(value))))
    }

    fn rounds<K, T, P: Part<R>>(
        &mut self,
        rule: &Rule,
        table: &Table<K, T, P, R>,
        call: Call<K>,
        body: impl Fn(&mut Self) -> Matched<T>,
    ) -> Matched<T> {
        let start = self.checkpoint::<P>(call.pos);
        let index = table.growing.borrow().len();
        table.growing.borrow_mut().push(Growth { call, seed: None, consulted: false });
        while let Some((end, value)) = body(self) {
            let growth = &mut table.growing.borrow_mut()[index];
            if growth.seed.as_ref().is_some_and(|(_, seed)| end <= seed.end()) {
                break;
            }
            self.observe(Event::Grew(rule, start.pos, end));
            growth.seed = Some((value, self.effect::<P>(&start, end)));
            if !core::mem::take(&mut growth.consulted) {
                break;
            }
            self.rewind::<P>(&start);
        }
        let growth = table.growing.borrow_mut().pop();
        let (value, effect) = growth?.seed.filter(|_| !self.aborted())?;
        self.rewind::<P>(&start);
        Some((self.replay::<P>(&effect), value))
    }
}
