//! Finds the entries of one version in a table's history, and moves to other versions.

use alloc::{boxed::Box, vec::Vec};
use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};
use core::mem;

use hashbrown::hash_table::{self, Entry};
use hashbrown::{DefaultHashBuilder, HashTable};

use super::history::{Edit, History, ROOT, Step};

/// The change that gave a key its value.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) version: usize,
    /// The key's, so that a growing index need not go all over the history for it.
    hash: u64,
}

/// The default is at the root.
#[derive(Clone, Default)]
pub(super) struct Index {
    pub(super) version: usize,
    pub(super) live: HashTable<Slot>,
    hasher: DefaultHashBuilder,
    /// What `live` had for the key of each change in force, or `ROOT` if nothing.
    displaced: Vec<usize>,
    /// What `live` was before each `clear` in force.
    pub(super) cleared: Vec<HashTable<Slot>>,
}

impl Index {
    /// A key's hash, and the change that gave it its value.
    pub(super) fn locate(&self, key: &(impl Hash + ?Sized)) -> (u64, Option<usize>) {
        let hash = self.hasher.hash_one(key);
        (hash, self.version_by_hash(hash))
    }

    pub(super) fn version_by_hash(&self, hash: u64) -> Option<usize> {
        self.live.find(hash, |held| held.hash == hash).map(|held| held.version)
    }

    /// Takes in a `Clear` that follows its version.
    pub(super) fn clear(&mut self, version: usize) {
        self.cleared.push(mem::take(&mut self.live));
        self.version = version;
    }

    /// Takes in a change that follows its version. Returns the change whose value that displaces.
    #[inline]
    pub(super) fn redo<K: Hash + Eq, V>(
        &mut self,
        history: &History<K, V>,
        version: usize,
    ) -> Option<usize> {
        let mut displaced = None;
        match &history[version].edit {
            Edit::Key(key, value) => {
                let hash = self.hasher.hash_one(key);
                let is_key =
                    |held: &Slot| held.hash == hash && history.entry(held.version).0 == key;
                displaced = match self.live.entry(hash, is_key, |held| held.hash) {
                    Entry::Occupied(held) if value.is_none() => Some(held.remove().0.version),
                    Entry::Occupied(held) => {
                        Some(mem::replace(&mut held.into_mut().version, version))
                    }
                    Entry::Vacant(_) if value.is_none() => None,
                    Entry::Vacant(room) => {
                        room.insert(Slot { version, hash });
                        None
                    }
                };
                self.displaced.push(displaced.unwrap_or(ROOT));
            }
            Edit::Clear => self.clear(version),
            Edit::Start | Edit::Return => {}
        }
        self.version = version;
        displaced
    }

    fn undo<K: Hash, V>(&mut self, history: &History<K, V>) {
        let change = &history[self.version];
        match &change.edit {
            Edit::Key(key, _) => {
                let hash = self.hasher.hash_one(key);
                let displaced = self.displaced.pop().filter(|&held| held != ROOT);
                match (self.live.find_entry(hash, |held| held.version == self.version), displaced) {
                    (Ok(held), Some(version)) => held.into_mut().version = version,
                    (Ok(held), None) => _ = held.remove(),
                    (Err(_), Some(version)) => {
                        self.live.insert_unique(hash, Slot { version, hash }, |held| held.hash);
                    }
                    (Err(_), None) => {}
                }
            }
            Edit::Clear => self.live = self.cleared.pop().unwrap_or_default(),
            Edit::Start | Edit::Return => {}
        }
        self.version = change.parent;
    }

    /// Returns how many changes it had to make again.
    fn travel<K: Hash + Eq, V>(&mut self, history: &History<K, V>, target: usize) -> usize {
        let mut to_redo = Vec::new();
        for step in history.path(self.version, target) {
            match step {
                Step::Undo(_) => self.undo(history),
                Step::Redo(version) => to_redo.push(version),
            }
        }
        to_redo.iter().rev().for_each(|&version| _ = self.redo(history, version));
        to_redo.len()
    }
}

/// A second index, for a table that keeps going to and fro between distant versions, as it does
/// between the start and the end of a growing seed. With one at each end, no trip is long.
#[derive(Clone, Default)]
pub(super) struct Standby {
    index: Option<Box<Index>>,
    /// The work of long trips since it last moved. It moves once that has cost as much as moving.
    wasted: usize,
}

impl Standby {
    /// Making so many changes again is not worth a second index.
    const SHORT_TRIP: usize = 8;

    /// Brings `index` to a version, by changing places with it if that is quicker.
    pub(super) fn travel<K: Hash + Eq, V>(
        &mut self,
        index: &mut Index,
        history: &History<K, V>,
        target: usize,
    ) {
        if let Some(standby) = &mut self.index {
            let mut ours = history.path(standby.version, target);
            if history.path(index.version, target).any(|_| ours.next().is_none()) {
                mem::swap(index, standby);
            }
        }
        let origin = index.version;
        let redone = index.travel(history, target);
        if redone <= Self::SHORT_TRIP {
            return;
        }
        // Measuring the way is work too, so it waits until the waste has doubled.
        let before = self.wasted.checked_ilog2();
        self.wasted += redone;
        if self.wasted.checked_ilog2() > before {
            // One hasher for both, as a document knows keys by their hashes.
            let empty = || Box::new(Index { hasher: index.hasher.clone(), ..Index::default() });
            let standby = self.index.get_or_insert_with(empty);
            if history.path(standby.version, origin).nth(self.wasted).is_none() {
                standby.travel(history, origin);
                self.wasted = 0;
            }
        }
    }

    /// Backs out of the changes from `len` on, which are about to be freed.
    pub(super) fn retreat<K: Hash, V>(&mut self, history: &History<K, V>, len: usize) {
        while let Some(standby) = self.index.as_mut().filter(|standby| standby.version >= len) {
            standby.undo(history);
        }
    }
}

/// The entries that an index finds in its history.
pub(super) struct Entries<'a, K, V>(pub(super) &'a Index, pub(super) &'a History<K, V>);

impl<'a, K, V> Entries<'a, K, V> {
    #[inline]
    pub(super) fn get_key_value<Q>(&self, key: &Q) -> Option<(&'a K, &'a V)>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let Self(index, history) = *self;
        if index.live.is_empty() {
            return None;
        }
        let is_key = |held: &Slot| history.entry(held.version).0.borrow() == key;
        let held = index.live.find(index.hasher.hash_one(key), is_key)?;
        Some(history.entry(held.version))
    }

    #[inline]
    pub(super) fn get<Q>(&self, key: &Q) -> Option<&'a V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.get_key_value(key).map(|(_, value)| value)
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.live.len()
    }

    pub(super) fn iter(&self) -> Iter<'a, K, V> {
        Iter(self.0.live.iter(), self.1)
    }
}

pub(super) struct Iter<'a, K, V>(hash_table::Iter<'a, Slot>, &'a History<K, V>);

impl<'a, K, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|held| self.1.entry(held.version))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}
