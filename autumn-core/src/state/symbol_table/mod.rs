//! A hash map with a history of its changes.

mod history;
mod index;
#[cfg_attr(not(feature = "document"), path = "no_watch.rs")]
mod watch;

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::Hash;

use hashbrown::HashSet;

use self::history::{Edit, History, Name, ROOT, Step};
use self::index::{Entries, Index, Standby};
use self::watch::{Identities, Watch};
use super::State;
use super::table::map_methods;

/// Names with one value each, with the methods of a `HashMap`.
///
/// A look-up is one in a plain hash table, with a randomly seeded hasher. A snapshot is one word,
/// and `restore` and `diff` take time proportional to the changes between it and the present. The
/// delta is the changes made: merging it sets or removes those keys and leaves the others alone.
/// To shadow a name, `insert` it under `scoped`.
///
/// The table keeps the changes that are in force, and frees those that a parser rolls back. Calling
/// [`snapshot`](State::snapshot) keeps all changes so far until the table is dropped, so that the
/// snapshot stays valid. It is for the table that it was taken from, and for later clones of it;
/// restoring it into another does not panic, but cannot bring its contents there.
///
/// A hook may put another table in this one's place. The parser undoes that as any other write, in
/// time proportional to the changes of both; [`clear`](Self::clear) takes constant time.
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
    history: History<K, V>,
    /// At the history's present.
    index: Index,
    standby: Standby,
    watch: Watch,
}

/// A snapshot of a [`SymbolTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolSnapshot(Name);

/// The delta of a [`SymbolTable`]: the keys that were set or removed.
#[derive(Clone)]
pub struct SymbolDelta<K, V> {
    changes: Vec<(K, Option<V>)>,
    /// The versions between which it was taken. Merged at the first, it leads to the second.
    from: Name,
    to: Name,
    identities: Identities,
}

/// The entries of a [`SymbolTable`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct SymbolIter<'a, K, V>(index::Iter<'a, K, V>);

impl<K, V> SymbolTable<K, V> {
    /// An empty table.
    pub fn new() -> Self {
        Self::with(History::new(), Index::default())
    }

    fn with(history: History<K, V>, index: Index) -> Self {
        Self { history, index, standby: Standby::default(), watch: Watch::default() }
    }

    /// Removes all entries. This and undoing it take constant time.
    pub fn clear(&mut self) {
        if !self.is_empty() {
            self.index.clear(self.history.push(self.index.version, Edit::Clear, None));
        }
    }

    #[inline]
    fn entries(&self) -> Entries<'_, K, V> {
        self.watch.read_all();
        Entries(&self.index, &self.history)
    }

    /// The entries, for a look-up of one key.
    #[inline]
    fn entries_for(&self, key: &(impl Hash + ?Sized), sees_value: bool) -> Entries<'_, K, V> {
        if self.watch.is_on() {
            self.watch.read_key(&self.history, self.index.locate(key), sees_value);
        }
        Entries(&self.index, &self.history)
    }
}

impl<K: Hash + Eq + Clone, V: Clone> SymbolTable<K, V> {
    /// Gives a key a value, and returns the one that it had.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.entries_for(&key, true);
        if self.watch.is_on() && size_of::<V>() == 0 {
            return self.insert_as_before(key, value);
        }
        self.assign(key, Some(value), None).map(|old| self.history.entry(old).1.clone())
    }

    /// Goes to the version that an earlier pass of a document made by the same insertion, if there
    /// is one. Then the merges that follow are known too.
    #[cold]
    fn insert_as_before(&mut self, key: K, value: V) -> Option<V> {
        let (hash, old) = self.index.locate(&key);
        let insertion = [self.history[self.index.version].name, hash, hash];
        match self.watch.outcome_of(&self.history, insertion) {
            Some(version) => self.go_to(version),
            None => {
                self.assign(key, Some(value), None);
                self.watch.merged(&self.history, insertion);
            }
        }
        old.map(|old| self.history.entry(old).1.clone())
    }

    /// Removes a key, and returns the value that it had. Removing an absent key is no change.
    #[inline]
    pub fn remove<Q>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let (held, _) = self.entries_for(key, true).get_key_value(key)?;
        self.assign(held.clone(), None, None).map(|old| self.history.entry(old).1.clone())
    }

    /// The value of a key, to change in place. Snapshots keep the old one.
    pub fn get_mut<Q>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let (held, old) = self.entries_for(key, true).get_key_value(key)?;
        self.assign(held.clone(), Some(old.clone()), None);
        self.history.last_assignment()?.1.as_mut()
    }

    /// Sets or removes a key, and returns the change that had set it.
    fn assign(&mut self, key: K, value: Option<V>, name: Option<Name>) -> Option<usize> {
        self.assign_as(key, value, name, None)
    }

    #[inline]
    fn assign_as(
        &mut self,
        key: K,
        value: Option<V>,
        name: Option<Name>,
        identity: Option<u32>,
    ) -> Option<usize> {
        let (hash, is_set) =
            (self.watch.is_on().then(|| self.index.locate(&key).0), value.is_some());
        let version = self.history.push(self.index.version, Edit::Key(key, value), name);
        let old = self.index.redo(&self.history, version);
        if let Some(hash) = hash {
            self.watch.assigned(&self.history, (hash, version, is_set), old, identity);
        }
        let old = old?;
        // As in a `HashMap`, a key that is there already stays.
        let held = self.history.entry(old).0.clone();
        *self.history.last_assignment()?.0 = held;
        Some(old)
    }

    #[inline]
    fn is_at(&self, name: Name) -> bool {
        self.history.latest() == name || self.history.version_of(name) == Some(self.index.version)
    }

    fn go_to(&mut self, version: usize) {
        self.standby.travel(&mut self.index, &self.history, version);
        self.history.return_to(version);
    }

    /// Goes back to a change, and frees the later ones that no snapshot needs.
    fn free_after(&mut self, name: Name) {
        let Some(place) = self.history.place_of(name) else { return };
        let (version, kept) = (self.history.version_at(place), self.history.kept_with(place));
        self.standby.travel(&mut self.index, &self.history, version);
        self.standby.retreat(&self.history, kept);
        self.history.truncate(kept);
        self.history.return_to(version);
    }

    #[cold]
    fn take_over(&mut self, history: History<K, V>) {
        *self = Self::with(history, Index::default());
        self.go_to(self.history.present());
    }

    /// The keys that were written between a version and the present, latest first, with repeats.
    fn keys_written_since(&self, version: usize) -> Vec<&K> {
        let (mut keys, mut cleared) = (Vec::new(), self.index.cleared.iter().rev());
        for step in self.history.path(self.index.version, version) {
            let (Step::Undo(version) | Step::Redo(version)) = step;
            let emptied = match (&self.history[version].edit, step) {
                (Edit::Key(key, _), _) => {
                    keys.push(key);
                    None
                }
                (Edit::Clear, Step::Undo(_)) => cleared.next(),
                // Whatever the other branch cleared is still here, or was written on the way.
                (Edit::Clear, Step::Redo(_)) => Some(&self.index.live),
                (Edit::Start | Edit::Return, _) => None,
            };
            keys.extend(
                emptied.into_iter().flatten().map(|held| self.history.entry(held.version).0),
            );
        }
        keys
    }
}

map_methods!(SymbolTable, SymbolIter);

impl<K: Hash + Eq + Clone, V: Clone> State for SymbolTable<K, V> {
    type Snapshot = SymbolSnapshot;
    type Delta = SymbolDelta<K, V>;

    #[inline]
    fn snapshot(&self) -> SymbolSnapshot {
        self.history.pin();
        self.watch.name_version(&self.history);
        SymbolSnapshot(self.history[self.index.version].name)
    }

    fn restore(&mut self, snapshot: &SymbolSnapshot) {
        self.watch.name_version(&self.history);
        if let Some(version) = self.history.version_of(snapshot.0) {
            self.go_to(version);
        }
    }

    fn diff(&self, since: &SymbolSnapshot) -> SymbolDelta<K, V> {
        self.watch.name_version(&self.history);
        let (from, version) = match self.history.version_of(since.0) {
            Some(version) => (since.0, version),
            None => (self.history[ROOT].name, ROOT),
        };
        let mut changes = Vec::new();
        if version != self.index.version {
            let mut seen = HashSet::new();
            let keys = self.keys_written_since(version).into_iter().filter(|&key| seen.insert(key));
            let entries = Entries(&self.index, &self.history);
            changes.extend(keys.map(|key| (key.clone(), entries.get(key).cloned())));
            changes.reverse();
        }
        let versions = changes.iter().map(|(key, _)| self.index.locate(key).1);
        let identities = self.watch.identities(&self.history, versions);
        SymbolDelta { changes, from, to: self.history.latest(), identities }
    }

    fn merge(&mut self, delta: &SymbolDelta<K, V>) {
        let is_replay = self.is_at(delta.from);
        if is_replay && let Some(version) = self.history.version_of(delta.to) {
            return self.go_to(version);
        }
        let merge = [self.history[self.index.version].name, delta.from, delta.to];
        if let Some(version) = self.watch.outcome_of(&self.history, merge) {
            return self.go_to(version);
        }
        for (index, (key, value)) in delta.changes.iter().enumerate() {
            // A version that was freed comes back under its name, so that `same` knows it.
            let name = (is_replay && index + 1 == delta.changes.len()).then_some(delta.to);
            let identity = self.watch.identity_in(&delta.identities, index);
            self.assign_as(key.clone(), value.clone(), name, identity);
        }
        if !delta.changes.is_empty() {
            self.watch.merged(&self.history, merge);
        }
    }

    /// Recognizes a table whose changes since the snapshot were all undone; it compares no values.
    #[inline]
    fn same(&self, snapshot: &SymbolSnapshot) -> bool {
        self.watch.name_version(&self.history);
        self.is_at(snapshot.0)
    }

    #[inline]
    fn checkpoint(this: &Self) -> SymbolSnapshot {
        SymbolSnapshot(this.history.latest())
    }

    #[inline]
    fn roll_back(this: &mut Self, checkpoint: &SymbolSnapshot) {
        if this.history.latest() != checkpoint.0 {
            this.free_after(checkpoint.0);
        }
    }

    #[inline]
    fn watch(this: &mut Self) -> impl FnOnce(&mut Self) + use<K, V> {
        let past = this.history.share();
        move |this: &mut Self| {
            if !this.history.continues(&past) {
                this.take_over(History::grafted(past, &this.history));
            }
        }
    }

    /// Starts anew once most of the history is dead, unless a user's snapshot may need it.
    #[inline]
    fn forget_past(this: &mut Self) {
        if this.history.len() > 4 * this.len() + 1024 && !this.history.is_pinned() {
            *this = this.iter().map(|(key, value)| (key.clone(), value.clone())).collect();
        }
    }

    #[inline]
    fn redoes_by_restoring() -> bool {
        true
    }

    #[cfg(feature = "document")]
    fn __inspect(
        this: &mut Self,
        then: Option<&SymbolSnapshot>,
        inspector: &mut dyn super::inspection::Inspector,
    ) {
        let is_same_version = then.is_some_and(|then| this.is_at(then.0));
        let mut watched = watch::Watched(&mut this.watch, &this.index, &this.history);
        inspector.table(&mut watched, is_same_version);
    }
}

impl<K: Clone, V: Clone> Clone for SymbolTable<K, V> {
    fn clone(&self) -> Self {
        self.watch.read_all();
        Self::with(self.history.clone(), self.index.clone())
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
