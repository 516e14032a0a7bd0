//! Memoization that replays state changes, failures and recovered errors.

use alloc::{rc::Rc, vec::Vec};
use core::cell::{Cell, RefCell};
use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::calls::Rule;
use super::context::{Abort, Context, Event, Matched};
use super::effect::Effect;
use super::failure::Furthest;
use super::input::Input;
use super::parts::{Part, Shape};
use super::roster::Roster;
use super::seeds::Growth;

/// How many results are kept for one call, each under other states. More would slow look-up down.
const VARIANTS: usize = 8;

/// The tables of a grammar, or of a list of grammars.
pub trait Tables: Default {
    /// Forgets the entries that were made before the `oldest`th.
    fn evict(&self, oldest: u64);
}

impl Tables for () {
    fn evict(&self, _: u64) {}
}

impl<A: Tables, B: Tables> Tables for (A, B) {
    fn evict(&self, oldest: u64) {
        self.0.evict(oldest);
        self.1.evict(oldest);
    }
}

/// Counts the entries of all tables against the limit.
pub(super) struct Ledger {
    limit: usize,
    /// Shared with the tables, as some live in a rule's frame and go before the context does.
    live: Option<Rc<Cell<usize>>>,
    /// How many results were offered so far, in all and when entries were last evicted.
    offered: u64,
    offered_at_eviction: u64,
}

impl Ledger {
    #[inline]
    pub(super) fn new(limit: usize) -> Self {
        Ledger { limit, live: None, offered: 0, offered_at_eviction: 0 }
    }
}

/// What identifies a call, states apart.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call<K> {
    pub(super) pos: usize,
    /// The end of the visible input, which `within` moves.
    pub(super) end: usize,
    pub(super) arguments: K,
}

enum Outcome<T, D> {
    Matched(T, Effect<D>),
    Failed { cut: bool },
}

struct Entry<K, T, P: Shape<R>, R> {
    call: Call<K>,
    hash: u64,
    serial: u64,
    before: P::Snapshot,
    outcome: Outcome<T, P::Delta>,
    failure: Furthest,
}

/// The results and the growing seeds of one rule, with arguments `K`, value `T` and states `P`.
pub struct Table<K, T, P: Shape<R>, R> {
    entries: RefCell<HashTable<Entry<K, T, P, R>>>,
    hasher: DefaultHashBuilder,
    live: RefCell<Option<Rc<Cell<usize>>>>,
    pub(super) growing: RefCell<Vec<Growth<K, T, P::Delta>>>,
}

impl<K, T, P: Shape<R>, R> Default for Table<K, T, P, R> {
    fn default() -> Self {
        Table {
            entries: RefCell::default(),
            hasher: DefaultHashBuilder::default(),
            live: RefCell::default(),
            growing: RefCell::default(),
        }
    }
}

impl<K, T, P: Shape<R>, R> Table<K, T, P, R> {
    fn release(&self, count: usize) {
        if let Some(live) = &*self.live.borrow() {
            live.set(live.get() - count);
        }
    }
}

impl<K, T, P: Shape<R>, R> Tables for Table<K, T, P, R> {
    fn evict(&self, oldest: u64) {
        let mut entries = self.entries.borrow_mut();
        let before = entries.len();
        entries.retain(|entry| entry.serial >= oldest);
        self.release(before - entries.len());
        let room = 2 * entries.len();
        entries.shrink_to(room, |entry| entry.hash);
    }
}

impl<K, T, P: Shape<R>, R> Drop for Table<K, T, P, R> {
    fn drop(&mut self) {
        self.release(self.entries.borrow().len());
    }
}

impl<I: Input + ?Sized, R: Roster, const TRACK: bool> Context<'_, I, R, TRACK> {
    pub(super) fn call<K>(&self, pos: usize, arguments: K) -> Call<K> {
        Call { pos, end: self.input.size(), arguments }
    }

    /// Runs `body`, unless it ran before with these arguments and states.
    pub fn memoize<K: Eq + Hash, T, P: Part<R>>(
        &mut self,
        (rule, table): (&Rule, &Table<K, T, P, R>),
        pos: usize,
        arguments: K,
        reuse: impl Fn(&T) -> T,
        body: impl FnOnce(&mut Self) -> Matched<T>,
    ) -> Matched<T> {
        let call = self.call(pos, arguments);
        if let Some(result) = self.recall(table, &call, &reuse) {
            self.observe(Event::Recalled(rule, pos, result.as_ref().map(|(end, _)| *end)));
            return result;
        }
        self.observe(Event::Missed(rule));
        let before = self.checkpoint::<P>(pos);
        self.open_scope();
        let result = body(self);
        let outcome = match &result {
            Some((end, value)) => Outcome::Matched(reuse(value), self.effect::<P>(&before, *end)),
            None => Outcome::Failed { cut: self.aborted() },
        };
        self.remember(table, call, before.states, outcome);
        result
    }

    fn recall<K: Eq + Hash, T, P: Part<R>>(
        &mut self,
        table: &Table<K, T, P, R>,
        call: &Call<K>,
        reuse: impl Fn(&T) -> T,
    ) -> Option<Matched<T>> {
        let entries = table.entries.borrow();
        let entry = entries.find(table.hasher.hash_one(call), |entry| {
            entry.call == *call && P::same(&self.roster, &entry.before)
        })?;
        if TRACK {
            self.tracker.join(entry.failure.clone());
        }
        Some(match &entry.outcome {
            Outcome::Matched(value, effect) => Some((self.replay::<P>(effect), reuse(value))),
            Outcome::Failed { cut } => {
                if *cut {
                    self.cut();
                }
                None
            }
        })
    }

    /// Closes the scope that the call ran in, and stores its outcome if there is room.
    fn remember<K: Eq + Hash, T, P: Part<R>>(
        &mut self,
        table: &Table<K, T, P, R>,
        call: Call<K>,
        before: P::Snapshot,
        outcome: Outcome<T, P::Delta>,
    ) {
        let failure = if self.tracking() { self.tracker.close_scope() } else { None };
        self.tracker.join(failure.clone());
        if self.abort == Abort::Limit || !self.reserve_entry(table) {
            return;
        }
        let hash = table.hasher.hash_one(&call);
        let mut entries = table.entries.borrow_mut();
        let variants = || entries.iter_hash(hash).filter(|entry| entry.call == call);
        if variants().count() >= VARIANTS {
            let oldest = variants().map(|entry| entry.serial).min();
            if let Ok(entry) = entries.find_entry(hash, |entry| Some(entry.serial) == oldest) {
                entry.remove();
                table.release(1);
            }
        }
        let entry = Entry { call, hash, serial: self.ledger.offered, before, outcome, failure };
        entries.insert_unique(hash, entry, |entry| entry.hash);
    }

    /// Counts one more entry in `table`, if the limit allows it once old ones are evicted.
    fn reserve_entry<K, T, P: Part<R>>(&mut self, table: &Table<K, T, P, R>) -> bool {
        let ledger = &mut self.ledger;
        let live = ledger.live.get_or_insert_with(Rc::default);
        table.live.borrow_mut().get_or_insert_with(|| Rc::clone(live));
        ledger.offered += 1;

        // Tables in callers' frames are out of reach and may fill the limit. Waiting between
        // evictions keeps their cost constant for each entry even then.
        let half = ledger.limit as u64 / 2;
        if live.get() >= ledger.limit && ledger.offered - ledger.offered_at_eviction >= half {
            ledger.offered_at_eviction = ledger.offered;
            table.evict(ledger.offered - half);
            if let Some(tables) = &self.tables {
                tables.evict(ledger.offered - half);
            }
        }
        let room = live.get() < ledger.limit;
        live.set(live.get() + usize::from(room));
        room
    }
}
