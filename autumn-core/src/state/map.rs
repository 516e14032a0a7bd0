//! A persistent map that is saved and replayed as a whole.

use core::borrow::Borrow;
use core::fmt;
use core::hash::Hash;

use super::State;
use super::table::map_methods;
use super::whole::Whole;

/// A persistent map (a hash array mapped trie), with the methods of a `HashMap`.
///
/// Snapshots and deltas share the map's entries, so all four operations take constant time, apart
/// from freeing what nothing holds any more. The delta is the whole map.
///
/// This needs the cargo feature `im`, which brings in the unmaintained crate of that name. Prefer
/// [`SymbolTable`](super::SymbolTable), unless a parse jumps between distant snapshots or cannot
/// afford to keep its history.
///
/// ```
/// use autumn::{MapState, State};
///
/// let mut macros = MapState::from([("DEBUG", 1)]);
/// let before = macros.snapshot();
/// assert_eq!(macros.remove("DEBUG"), Some(1));
/// macros.restore(&before);
/// assert_eq!(macros.get("DEBUG"), Some(&1));
/// ```
#[derive(Clone)]
pub struct MapState<K, V>(Whole<im::HashMap<K, V>>);

/// A snapshot of a [`MapState`].
#[derive(Clone, Debug)]
pub struct MapSnapshot<K, V>(MapState<K, V>);

/// The delta of a [`MapState`]: the whole map, if it was written.
#[derive(Clone, Debug)]
pub struct MapDelta<K, V>(Option<MapState<K, V>>);

/// The entries of a [`MapState`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct MapIter<'a, K, V>(im::hashmap::Iter<'a, K, V>);

impl<K, V> MapState<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self(Whole::new(im::HashMap::new()))
    }

    /// Removes all entries.
    pub fn clear(&mut self) {
        self.0.write().clear();
    }

    #[inline]
    fn entries(&self) -> &im::HashMap<K, V> {
        self.0.read()
    }

    #[inline]
    fn entries_for<Q: ?Sized>(&self, _key: &Q, _sees_value: bool) -> &im::HashMap<K, V> {
        self.entries()
    }
}

impl<K: Hash + Eq + Clone, V: Clone> MapState<K, V> {
    /// Gives a key a value, and returns the one that it had.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.0.write().insert(key, value)
    }

    /// Removes a key, and returns the value that it had.
    pub fn remove<Q>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.entries_with(key)?.remove(key)
    }

    /// The value of a key, to change in place. Snapshots keep the old one.
    pub fn get_mut<Q>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.entries_with(key)?.get_mut(key)
    }

    /// The entries to write to, if they hold `key`. `im` would copy shared nodes even on a miss,
    /// after which `same` could not recognize them.
    fn entries_with<Q>(&mut self, key: &Q) -> Option<&mut im::HashMap<K, V>>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        Some(self.0.write()).filter(|entries| entries.contains_key(key))
    }
}

map_methods!(MapState, MapIter);

impl<K: Clone, V: Clone> State for MapState<K, V> {
    type Snapshot = MapSnapshot<K, V>;
    type Delta = MapDelta<K, V>;

    #[inline]
    fn snapshot(&self) -> MapSnapshot<K, V> {
        MapSnapshot(self.clone())
    }

    #[inline]
    fn restore(&mut self, snapshot: &MapSnapshot<K, V>) {
        self.clone_from(&snapshot.0);
    }

    #[inline]
    fn diff(&self, MapSnapshot(since): &MapSnapshot<K, V>) -> MapDelta<K, V> {
        let written = self.0.diff(&since.0, im::HashMap::ptr_eq);
        MapDelta(written.map(|entries| Self(Whole::new(entries))))
    }

    #[inline]
    fn merge(&mut self, delta: &MapDelta<K, V>) {
        self.0.merge(delta.0.as_ref().map(Self::entries));
    }

    /// Recognizes a map that shares all its entries with the snapshot; it compares none.
    #[inline]
    fn same(&self, MapSnapshot(then): &MapSnapshot<K, V>) -> bool {
        self.entries().ptr_eq(then.entries()) || (self.is_empty() && then.is_empty())
    }
}
