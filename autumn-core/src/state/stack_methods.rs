//! The methods that both stacks have.

use core::ops::{Bound, Range, RangeBounds};

#[track_caller]
pub(super) fn within(bounds: impl RangeBounds<usize>, len: usize) -> Range<usize> {
    let start = match bounds.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match bounds.end_bound() {
        Bound::Included(&last) => last.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    assert!(
        start <= end && end <= len,
        "the range {start}..{end} is outside a stack of {len} items"
    );
    start..end
}

/// Gives a stack the methods and traits of a `Vec`, in terms of its `new`, `list` and `list_mut`.
/// The last also yields the stack's spare nodes.
macro_rules! stack_methods {
    ($Stack:ident) => {
        impl<T> $Stack<T> {
            /// Puts an item on top.
            #[inline]
            pub fn push(&mut self, item: T) {
                let (list, spare) = self.list_mut();
                list.push_reusing(item, spare);
            }

            /// Takes the top item off. It is cloned if a snapshot or a delta still holds it.
            #[inline]
            pub fn pop(&mut self) -> Option<T>
            where
                T: Clone,
            {
                let (list, spare) = self.list_mut();
                list.pop(spare)
            }

            /// The top item.
            #[inline]
            pub fn peek(&self) -> Option<&T> {
                self.list().peek()
            }

            /// The top item, to change in place. Snapshots keep the old one.
            #[inline]
            pub fn peek_mut(&mut self) -> Option<&mut T>
            where
                T: Clone,
            {
                self.list_mut().0.peek_mut()
            }

            /// The top item, as [`peek`](Self::peek) gives it.
            #[inline]
            pub fn last(&self) -> Option<&T> {
                self.peek()
            }

            /// The bottom item, in time proportional to the length.
            pub fn first(&self) -> Option<&T> {
                self.get(0)
            }

            /// The item at `index` from the bottom, in time proportional to its depth from the top.
            pub fn get(&self, index: usize) -> Option<&T> {
                (index < self.len()).then(|| self.list().prefix(index + 1).peek())?
            }

            /// The number of items, in constant time.
            #[inline]
            pub fn len(&self) -> usize {
                self.list().len()
            }

            /// Whether there are no items.
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// Whether some item equals `item`. The search starts at the top.
            pub fn contains(&self, item: &T) -> bool
            where
                T: PartialEq,
            {
                self.iter().rev().any(|held| held == item)
            }

            /// Keeps the lowest `len` items. A shorter stack stays as it is.
            #[inline]
            pub fn truncate(&mut self, len: usize) {
                self.list_mut().0.truncate(len);
            }

            /// Removes all items.
            pub fn clear(&mut self) {
                *self.list_mut().0 = $crate::state::list::List::new();
            }

            /// The items from bottom to top, as in a `Vec`.
            ///
            /// To search, prefer `iter().rev()`, which is lazy and allocates nothing.
            #[inline]
            pub fn iter(&self) -> $crate::state::StackIter<'_, T> {
                self.list().iter()
            }

            /// Clones of the items, from bottom to top.
            pub fn to_vec(&self) -> alloc::vec::Vec<T>
            where
                T: Clone,
            {
                self.iter().cloned().collect()
            }
        }

        /// These rebuild the stack from the lowest item that they change, which takes time for the
        /// items above it. Snapshots keep the old ones.
        impl<T: Clone> $Stack<T> {
            /// The top item, as [`peek_mut`](Self::peek_mut) gives it.
            #[inline]
            pub fn last_mut(&mut self) -> Option<&mut T> {
                self.peek_mut()
            }

            /// The item at `index` from the bottom, to change in place.
            pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
                (index < self.len()).then(|| self.list_mut().0.prefix_mut(index + 1).peek_mut())?
            }

            /// Takes the top item off if `is_wanted` says so.
            pub fn pop_if(&mut self, is_wanted: impl FnOnce(&T) -> bool) -> Option<T> {
                self.peek().is_some_and(is_wanted).then(|| self.pop())?
            }

            /// Pushes a clone of each item.
            pub fn extend_from_slice(&mut self, items: &[T]) {
                self.extend(items.iter().cloned());
            }

            /// Keeps the items for which `keep` holds. It sees each once, from the bottom up.
            pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
                let mut items = self.iter();
                let Some(first_gone) = items.position(|item| !keep(item)) else { return };
                let kept: alloc::vec::Vec<_> = items.filter(|item| keep(item)).cloned().collect();
                self.truncate(first_gone);
                self.extend(kept);
            }

            /// Puts `items` in place of a range, and returns those that were there.
            ///
            /// # Panics
            ///
            /// If the range is not within the stack, as for a `Vec`.
            #[track_caller]
            pub fn splice(
                &mut self,
                range: impl core::ops::RangeBounds<usize>,
                items: impl IntoIterator<Item = T>,
            ) -> alloc::vec::IntoIter<T> {
                let range = $crate::state::stack_methods::within(range, self.len());
                let mut removed: alloc::vec::Vec<_> =
                    self.list().iter_from(range.start).cloned().collect();
                let above = removed.split_off(range.len());
                self.truncate(range.start);
                self.extend(items.into_iter().chain(above));
                removed.into_iter()
            }

            /// Removes a range, and returns its items. It panics as [`splice`](Self::splice) does.
            #[track_caller]
            pub fn drain(
                &mut self,
                range: impl core::ops::RangeBounds<usize>,
            ) -> alloc::vec::IntoIter<T> {
                self.splice(range, [])
            }

            /// Moves the items from `index` on to a new stack. It panics if that is past the length.
            #[track_caller]
            #[must_use = "to drop the items, use `truncate`"]
            pub fn split_off(&mut self, index: usize) -> Self {
                self.drain(index..).collect()
            }

            /// Puts an item at `index` from the bottom. It panics if that is past the length.
            #[track_caller]
            pub fn insert(&mut self, index: usize, item: T) {
                self.splice(index..index, [item]);
            }

            /// Takes out the item at `index` from the bottom. It panics if there is none.
            #[track_caller]
            pub fn remove(&mut self, index: usize) -> T {
                self.drain(index..=index).next().expect("the range has one item")
            }

            /// Turns the stack upside down.
            pub fn reverse(&mut self) {
                let items = self.drain(..);
                self.extend(items.rev());
            }
        }

        impl<T> core::ops::Index<usize> for $Stack<T> {
            type Output = T;

            #[track_caller]
            fn index(&self, index: usize) -> &T {
                let Some(item) = self.get(index) else {
                    panic!("the index {index} is outside a stack of {} items", self.len())
                };
                item
            }
        }

        impl<T> Default for $Stack<T> {
            #[inline]
            fn default() -> Self {
                Self::new()
            }
        }

        impl<T> Clone for $Stack<T> {
            #[inline]
            fn clone(&self) -> Self {
                Self { items: self.items.clone(), ..Self::new() }
            }
        }

        impl<T: PartialEq> PartialEq for $Stack<T> {
            fn eq(&self, other: &Self) -> bool {
                self.list() == other.list()
            }
        }

        impl<T: Eq> Eq for $Stack<T> {}

        impl<T: core::fmt::Debug> core::fmt::Debug for $Stack<T> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.list().fmt(f)
            }
        }

        impl<T> Extend<T> for $Stack<T> {
            fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
                self.list_mut().0.extend(items);
            }
        }

        impl<T> FromIterator<T> for $Stack<T> {
            fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
                let mut stack = Self::new();
                stack.extend(items);
                stack
            }
        }

        impl<T, const N: usize> From<[T; N]> for $Stack<T> {
            fn from(items: [T; N]) -> Self {
                Self::from_iter(items)
            }
        }

        impl<T> From<alloc::vec::Vec<T>> for $Stack<T> {
            fn from(items: alloc::vec::Vec<T>) -> Self {
                Self::from_iter(items)
            }
        }

        impl<'a, T> IntoIterator for &'a $Stack<T> {
            type Item = &'a T;
            type IntoIter = $crate::state::StackIter<'a, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }
    };
}

pub(super) use stack_methods;
