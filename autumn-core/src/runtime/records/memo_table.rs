//! The remembered results of a rule, and the seeds that it is growing.

use alloc::{rc::Rc, vec::Vec};
use core::cell::{Cell, Ref, RefCell};
use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::failure::Furthest;
use super::match_delta::{PassDelta, PassSnapshot};
use crate::runtime::base::cache::Cache;
use crate::runtime::states::selection::SelectionTypes;

/// How many results are kept for one call, each under other states. More would slow look-up down.
const VARIANTS: usize = 8;

/// Counts the entries of all tables against the limit.
pub(crate) struct MemoBudget {
    limit: usize,
    /// Shared with the tables, as some live in a rule's frame and go before the context does.
    live: Option<Rc<Cell<usize>>>,
    /// How many results were offered so far, in all and when entries were last evicted.
    offered: u64,
    offered_at_eviction: u64,
}

impl MemoBudget {
    #[inline]
    pub(crate) fn new(limit: usize) -> Self {
        MemoBudget { limit, live: None, offered: 0, offered_at_eviction: 0 }
    }

    /// Counts one more entry in `table`, if the limit allows it once old ones are evicted from it
    /// and from the `others`.
    pub(crate) fn reserve<K, T, P: SelectionTypes<R>, R>(
        &mut self,
        table: &MemoTable<K, T, P, R>,
        others: Option<&impl Cache>,
    ) -> bool {
        let live = self.live.get_or_insert_with(Rc::default);
        table.live.borrow_mut().get_or_insert_with(|| Rc::clone(live));
        self.offered += 1;

        // Tables in callers' frames are out of reach and may fill the limit. Waiting between
        // evictions keeps their cost constant for each entry even then.
        let half = self.limit as u64 / 2;
        if live.get() >= self.limit && self.offered - self.offered_at_eviction >= half {
            self.offered_at_eviction = self.offered;
            table.evict(self.offered - half);
            if let Some(others) = others {
                others.evict(self.offered - half);
            }
        }
        let room = live.get() < self.limit;
        live.set(live.get() + usize::from(room));
        room
    }
}

/// What identifies a call, states apart.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Call<K> {
    pub(crate) pos: usize,
    /// The end of the visible input, which `within` moves, and the running `at`. A document adds
    /// whether it is in a token.
    pub(crate) end: u64,
    pub(crate) arguments: K,
}

pub(crate) enum Outcome<T, D> {
    Matched(T, PassDelta<D>),
    Failed { cut: bool },
}

/// What a call did, given the states that it started with.
pub(crate) struct Entry<T, P: SelectionTypes<R>, R> {
    pub(crate) seen: super::match_delta::Recalled,
    pub(crate) before: P::Snapshot,
    pub(crate) outcome: Outcome<T, P::Delta>,
    pub(crate) failure: Furthest,
    pub(crate) unmended: Furthest,
}

struct Slot<K, T, P: SelectionTypes<R>, R> {
    call: Call<K>,
    hash: u64,
    serial: u64,
    entry: Entry<T, P, R>,
}

/// The results and the growing seeds of one rule, with arguments `K`, value `T` and states `P`.
pub struct MemoTable<K, T, P: SelectionTypes<R>, R> {
    entries: RefCell<HashTable<Slot<K, T, P, R>>>,
    hasher: DefaultHashBuilder,
    live: RefCell<Option<Rc<Cell<usize>>>>,
    pub(crate) growing: RefCell<Vec<Growth<K, T, P, R>>>,
}

impl<K, T, P: SelectionTypes<R>, R> Default for MemoTable<K, T, P, R> {
    fn default() -> Self {
        MemoTable {
            entries: RefCell::default(),
            hasher: DefaultHashBuilder::default(),
            live: RefCell::default(),
            growing: RefCell::default(),
        }
    }
}

impl<K, T, P: SelectionTypes<R>, R> MemoTable<K, T, P, R> {
    fn release(&self, count: usize) {
        if let Some(live) = &*self.live.borrow() {
            live.set(live.get() - count);
        }
    }
}

impl<K: Eq + Hash, T, P: SelectionTypes<R>, R> MemoTable<K, T, P, R> {
    /// The entry of a call that started with states which `fit`.
    pub(crate) fn find(
        &self,
        call: &Call<K>,
        fit: impl Fn(&P::Snapshot) -> bool,
    ) -> Option<Ref<'_, Entry<T, P, R>>> {
        let is_wanted = |slot: &Slot<K, T, P, R>| slot.call == *call && fit(&slot.entry.before);
        let hash = self.hasher.hash_one(call);
        Ref::filter_map(self.entries.borrow(), |all| Some(&all.find(hash, is_wanted)?.entry)).ok()
    }

    /// Stores the entry that `budget` has just reserved room for.
    pub(crate) fn insert(&self, budget: &MemoBudget, call: Call<K>, entry: Entry<T, P, R>) {
        let hash = self.hasher.hash_one(&call);
        let mut entries = self.entries.borrow_mut();
        let variants = || entries.iter_hash(hash).filter(|slot| slot.call == call);
        if variants().count() >= VARIANTS {
            let oldest = variants().map(|slot| slot.serial).min();
            if let Ok(slot) = entries.find_entry(hash, |slot| Some(slot.serial) == oldest) {
                slot.remove();
                self.release(1);
            }
        }
        entries
            .insert_unique(hash, Slot { call, hash, serial: budget.offered, entry }, |it| it.hash);
    }
}

impl<K, T, P: SelectionTypes<R>, R> Cache for MemoTable<K, T, P, R> {
    fn evict(&self, oldest: u64) {
        let mut entries = self.entries.borrow_mut();
        let before = entries.len();
        entries.retain(|slot| slot.serial >= oldest);
        self.release(before - entries.len());
        let room = 2 * entries.len();
        entries.shrink_to(room, |slot| slot.hash);
    }
}

impl<K, T, P: SelectionTypes<R>, R> Drop for MemoTable<K, T, P, R> {
    fn drop(&mut self) {
        self.release(self.entries.borrow().len());
    }
}

/// A match that was undone for the time being.
pub(crate) struct SetAside<P: SelectionTypes<R>, R> {
    /// Its delta is only of the states that are not restored from `states`.
    pub(crate) changes: PassDelta<P::Delta>,
    /// The states at its end.
    pub(crate) states: P::Snapshot,
}

/// A call that is running, with its best result so far.
pub(crate) struct Growth<K, T, P: SelectionTypes<R>, R> {
    pub(crate) call: Call<K>,
    pub(crate) start: PassSnapshot<P::Snapshot>,
    pub(crate) seed: Option<(T, SetAside<P, R>)>,
    /// A body that did not ask for its seed would only do the same again.
    pub(crate) consulted: bool,
}

/// The position of the innermost running call among rules that are left-recursive together.
#[derive(Default)]
pub struct SeedCycle(pub(crate) Cell<Option<usize>>);

impl Cache for SeedCycle {
    fn evict(&self, _: u64) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A selection whose snapshot is a number.
    struct Version;

    impl SelectionTypes<()> for Version {
        type Snapshot = usize;
        type Delta = ();
    }

    type TestTable = MemoTable<(), (), Version, ()>;

    fn call(pos: usize) -> Call<()> {
        Call { pos, end: 100, arguments: () }
    }

    fn offer(budget: &mut MemoBudget, [table, other]: [&TestTable; 2], pos: usize, before: usize) {
        if budget.reserve(table, Some(other)) {
            let outcome = Outcome::Failed { cut: false };
            table.insert(
                budget,
                call(pos),
                Entry { seen: Default::default(), before, outcome, failure: None, unmended: None },
            );
        }
    }

    fn holds(table: &TestTable, pos: usize, version: usize) -> bool {
        table.find(&call(pos), |before| *before == version).is_some()
    }

    #[test]
    fn a_call_keeps_its_latest_variants() {
        let (mut budget, table) = (MemoBudget::new(100), TestTable::default());
        (0..=VARIANTS).for_each(|version| offer(&mut budget, [&table, &table], 7, version));
        assert!(!holds(&table, 7, 0) && !holds(&table, 8, 1));
        assert!((1..=VARIANTS).all(|version| holds(&table, 7, version)));
    }

    #[test]
    fn the_limit_forgets_the_older_entries_of_all_tables() {
        let (mut budget, [idle, busy]) = (MemoBudget::new(8), <[TestTable; 2]>::default());
        offer(&mut budget, [&idle, &busy], 0, 0);
        (1..=8).for_each(|pos| offer(&mut budget, [&busy, &idle], pos, 0));
        assert!(!holds(&idle, 0, 0) && !holds(&busy, 3, 0));
        assert!((4..=8).all(|pos| holds(&busy, pos, 0)));
    }

    #[test]
    fn a_dropped_table_gives_its_room_back() {
        let (mut budget, [gone, kept]) = (MemoBudget::new(8), <[TestTable; 2]>::default());
        offer(&mut budget, [&kept, &kept], 0, 0);
        (1..8).for_each(|pos| offer(&mut budget, [&gone, &kept], pos, 0));
        drop(gone);
        (1..8).for_each(|pos| offer(&mut budget, [&kept, &kept], pos, 0));
        assert!((0..8).all(|pos| holds(&kept, pos, 0)));
    }
}
