//! A hash map with a history of its changes.
//!
//! The history is a tree of versions, since a write after a restore starts a branch. Version 0 is
//! the empty table, and `history[v - 1]` leads to version `v` from an earlier one.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashMap, HashSet};

use super::State;
use super::table::map_methods;

/// Names with one value each, with the methods of a `HashMap`.
///
/// A look-up is one in a plain hash table, with a randomly seeded hasher. A snapshot is one word,
/// and `restore` and `diff` take time proportional to the changes between it and the present. The
/// delta is the changes made: merging it sets or removes those keys and leaves the others alone.
/// To shadow a name, `insert` it under `scoped`.
///
/// So that every snapshot stays valid, the table keeps each change, undone or not, until it is
/// dropped. A snapshot is for the table that it was taken from, and for later clones of it;
/// restoring it into another does not panic, but cannot bring its contents there. So in a hook,
/// call [`clear`](Self::clear) rather than assigning a new table. `grammar!` refuses such an
/// assignment, and `mem::take`, where it can see them.
///
/// ```
/// use autumn::{State, SymbolTable};
///
/// let mut names = SymbolTable::from([("size_t", "type")]);
/// let outer = names.snapshot();
/// assert_eq!(names.insert("size_t", "variable"), Some("type"));
/// let inner = names.snapshot();
///
/// names.restore(&outer);
/// assert_eq!(names.get("size_t"), Some(&"type"));
/// names.restore(&inner);
/// assert_eq!(names.get("size_t"), Some(&"variable"));
/// ```
pub struct SymbolTable<K, V> {
    entries: HashMap<K, V>,
    history: Vec<Change<K, V>>,
    version: usize,
    /// A random number added to the version in a snapshot, so that foreign ones fall out of range.
    origin: usize,
    /// Tells this history from all others, even a clone's.
    id: u64,
}

#[derive(Clone)]
struct Change<K, V> {
    parent: usize,
    key: K,
    /// The key's value on the far side of this change: the old one while the change is in force,
    /// the new one while it is undone. So undoing and redoing are the same swap.
    other: Option<V>,
}

/// A snapshot of a [`SymbolTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolSnapshot(usize);

/// The delta of a [`SymbolTable`]: the keys that were set or removed.
#[derive(Clone)]
pub struct SymbolDelta<K, V> {
    changes: Vec<(K, Option<V>)>,
    route: Route,
}

/// The versions between which a delta was taken. Merged where it started, it needs no new ones.
#[derive(Clone, Copy)]
struct Route {
    table: u64,
    from: usize,
    to: usize,
}

/// The entries of a [`SymbolTable`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct SymbolIter<'a, K, V>(hashbrown::hash_map::Iter<'a, K, V>);

/// Each hasher has a seed of its own, which serves where there is no `std` to ask.
fn random() -> u64 {
    DefaultHashBuilder::default().hash_one(0_u8)
}

impl<K, V> SymbolTable<K, V> {
    /// An empty table.
    pub fn new() -> Self {
        let id = random();
        Self { entries: HashMap::new(), history: Vec::new(), version: 0, origin: id as usize, id }
    }

    /// Removes all entries.
    pub fn clear(&mut self) {
        for (key, value) in core::mem::take(&mut self.entries) {
            self.record(key, Some(value));
        }
    }

    #[inline]
    fn entries(&self) -> &HashMap<K, V> {
        &self.entries
    }

    #[inline]
    fn record(&mut self, key: K, old: Option<V>) {
        self.history.push(Change { parent: self.version, key, other: old });
        self.version = self.history.len();
    }

    /// `None` for a snapshot of another table.
    #[inline]
    fn version_of(&self, snapshot: SymbolSnapshot) -> Option<usize> {
        Some(snapshot.0.wrapping_sub(self.origin)).filter(|&version| version <= self.history.len())
    }
}

impl<K: Hash + Eq + Clone, V: Clone> SymbolTable<K, V> {
    /// Gives a key a value, and returns the one that it had.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let old = self.entries.insert(key.clone(), value);
        self.record(key, old.clone());
        old
    }

    /// Removes a key, and returns the value that it had. Removing an absent key is no change.
    pub fn remove<Q>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let (key, old) = self.entries.remove_entry(key)?;
        self.record(key, Some(old.clone()));
        Some(old)
    }

    /// The value of a key, to change in place. Snapshots keep the old one.
    pub fn get_mut<Q>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let (held, old) = self.entries.get_key_value(key)?;
        self.record(held.clone(), Some(old.clone()));
        self.entries.get_mut(key)
    }

    /// Undoes changes up to the version that `target` also descends from, and redoes those below.
    fn travel(&mut self, mut target: usize) {
        let mut to_redo = Vec::new();
        // A parent is older than its child, so the later of two versions is not the common one.
        while self.version != target {
            if self.version > target {
                self.version = self.toggle(self.version);
            } else {
                to_redo.push(target);
                target = self.history[target - 1].parent;
            }
        }
        for version in to_redo.into_iter().rev() {
            self.toggle(version);
            self.version = version;
        }
    }

    /// Undoes or redoes the change that leads to `version`, and returns its parent.
    #[inline]
    fn toggle(&mut self, version: usize) -> usize {
        let change = &mut self.history[version - 1];
        change.other = assign(&mut self.entries, &change.key, change.other.take());
        change.parent
    }
}

/// Sets or removes a key, and returns the value that it had.
#[inline]
fn assign<K: Hash + Eq + Clone, V>(map: &mut HashMap<K, V>, key: &K, new: Option<V>) -> Option<V> {
    match new {
        Some(value) => map.insert(key.clone(), value),
        None => map.remove(key),
    }
}

map_methods!(SymbolTable, SymbolIter);

impl<K: Hash + Eq + Clone, V: Clone> State for SymbolTable<K, V> {
    type Snapshot = SymbolSnapshot;
    type Delta = SymbolDelta<K, V>;

    #[inline]
    fn snapshot(&self) -> SymbolSnapshot {
        SymbolSnapshot(self.version.wrapping_add(self.origin))
    }

    #[inline]
    fn restore(&mut self, snapshot: &SymbolSnapshot) {
        if !self.same(snapshot)
            && let Some(version) = self.version_of(*snapshot)
        {
            self.travel(version);
        }
    }

    fn diff(&self, since: &SymbolSnapshot) -> SymbolDelta<K, V> {
        let from = self.version_of(*since).unwrap_or(0);
        let mut seen = HashSet::with_hasher(self.entries.hasher().clone());
        let mut changes = Vec::new();
        let (mut ours, mut theirs) = (self.version, from);
        while ours != theirs {
            let later = if ours > theirs { &mut ours } else { &mut theirs };
            let Change { parent, key, .. } = &self.history[*later - 1];
            *later = *parent;
            if seen.insert(key) {
                changes.push((key.clone(), self.entries.get(key).cloned()));
            }
        }
        changes.reverse();
        SymbolDelta { changes, route: Route { table: self.id, from, to: self.version } }
    }

    fn merge(&mut self, delta: &SymbolDelta<K, V>) {
        let Route { table, from, to } = delta.route;
        if table == self.id && from == self.version && to <= self.history.len() {
            return self.travel(to);
        }
        for (key, value) in &delta.changes {
            let old = assign(&mut self.entries, key, value.clone());
            self.record(key.clone(), old);
        }
    }

    /// Recognizes a table whose changes since the snapshot were all undone; it compares no values.
    #[inline]
    fn same(&self, snapshot: &SymbolSnapshot) -> bool {
        self.snapshot() == *snapshot
    }
}

impl<K: Clone, V: Clone> Clone for SymbolTable<K, V> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), history: self.history.clone(), id: random(), ..*self }
    }
}

impl<K, V> SymbolDelta<K, V> {
    /// Each key that changed, with its new value, or `None` if it was removed.
    ///
    /// ```
    /// use autumn::{State, SymbolTable};
    ///
    /// let mut names = SymbolTable::from([("a", 1), ("b", 2)]);
    /// let before = names.snapshot();
    /// names.insert("c", 3);
    /// names.remove("a");
    /// assert!(names.diff(&before).changes().eq([(&"c", Some(&3)), (&"a", None)]));
    /// ```
    pub fn changes(&self) -> impl ExactSizeIterator<Item = (&K, Option<&V>)> {
        self.changes.iter().map(|(key, value)| (key, value.as_ref()))
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for SymbolDelta<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.changes.iter().map(|(key, value)| (key, value))).finish()
    }
}
