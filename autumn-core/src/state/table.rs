//! What the two maps have in common.

/// Gives a map the reading methods and the traits of a `HashMap`, in terms of its `new`, `insert`,
/// `entries` and `entries_for`, and makes an iterator of `$Iter`, a wrapper of the one over the entries.
macro_rules! map_methods {
    ($Map:ident, $Iter:ident) => {
        impl<K, V> $Map<K, V> {
            /// The value of a key.
            #[inline]
            pub fn get<Q>(&self, key: &Q) -> Option<&V>
            where
                K: Borrow<Q> + Hash + Eq,
                Q: Hash + Eq + ?Sized,
            {
                self.entries_for(key, true).get(key)
            }

            /// Whether a key has a value.
            #[inline]
            pub fn contains_key<Q>(&self, key: &Q) -> bool
            where
                K: Borrow<Q> + Hash + Eq,
                Q: Hash + Eq + ?Sized,
            {
                self.entries_for(key, false).get(key).is_some()
            }

            /// The number of entries, in constant time.
            #[inline]
            pub fn len(&self) -> usize {
                self.entries().len()
            }

            /// Whether there are no entries.
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// The entries, in an order that differs from run to run and must not steer a parse.
            pub fn iter(&self) -> $Iter<'_, K, V> {
                $Iter(self.entries().iter())
            }

            /// The keys, in the order of [`iter`](Self::iter).
            pub fn keys(&self) -> impl ExactSizeIterator<Item = &K> {
                self.iter().map(|(key, _)| key)
            }

            /// The values, in the order of [`iter`](Self::iter).
            pub fn values(&self) -> impl ExactSizeIterator<Item = &V> {
                self.iter().map(|(_, value)| value)
            }
        }

        impl<K, V> Default for $Map<K, V> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<K: Hash + Eq, V: PartialEq> PartialEq for $Map<K, V> {
            fn eq(&self, other: &Self) -> bool {
                self.len() == other.len()
                    && self.iter().all(|(key, value)| other.get(key) == Some(value))
            }
        }

        impl<K: Hash + Eq, V: Eq> Eq for $Map<K, V> {}

        impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for $Map<K, V> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_map().entries(self).finish()
            }
        }

        impl<K: Hash + Eq + Clone, V: Clone> Extend<(K, V)> for $Map<K, V> {
            fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
                for (key, value) in entries {
                    self.insert(key, value);
                }
            }
        }

        impl<K: Hash + Eq + Clone, V: Clone> FromIterator<(K, V)> for $Map<K, V> {
            fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
                let mut map = Self::new();
                map.extend(entries);
                map
            }
        }

        impl<K: Hash + Eq + Clone, V: Clone, const N: usize> From<[(K, V); N]> for $Map<K, V> {
            fn from(entries: [(K, V); N]) -> Self {
                Self::from_iter(entries)
            }
        }

        impl<'a, K, V> IntoIterator for &'a $Map<K, V> {
            type Item = (&'a K, &'a V);
            type IntoIter = $Iter<'a, K, V>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<'a, K, V> Iterator for $Iter<'a, K, V> {
            type Item = (&'a K, &'a V);

            #[inline]
            fn next(&mut self) -> Option<Self::Item> {
                self.0.next()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl<K, V> ExactSizeIterator for $Iter<'_, K, V> {}

        impl<K, V> fmt::Debug for $Iter<'_, K, V> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($Iter)).finish_non_exhaustive()
            }
        }
    };
}

pub(super) use map_methods;
