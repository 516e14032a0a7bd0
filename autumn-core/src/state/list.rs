//! The persistent linked list under both stacks. Clones share their nodes.

use alloc::collections::VecDeque;
#[cfg(not(feature = "document"))]
use alloc::rc::Rc;
// A document keeps its states, and may be sent to another thread.
#[cfg(feature = "document")]
use alloc::sync::Arc as Rc;
use core::iter::FusedIterator;
use core::{fmt, mem, ptr};

pub(super) struct List<T>(Option<Rc<Node<T>>>);

#[derive(Clone)]
struct Node<T> {
    item: T,
    /// Counts this node and those below it.
    len: usize,
    below: List<T>,
}

impl<T> List<T> {
    #[inline]
    pub(super) const fn new() -> Self {
        Self(None)
    }

    #[inline]
    fn top(&self) -> Option<&Node<T>> {
        self.0.as_deref()
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.top().map_or(0, |node| node.len)
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<&T> {
        self.top().map(|node| &node.item)
    }

    #[inline]
    pub(super) fn push(&mut self, item: T) {
        let below = mem::take(self);
        self.0 = Some(Rc::new(Node { item, len: below.len() + 1, below }));
    }

    /// The same, in a node from `spare` if that has one.
    #[inline]
    pub(super) fn push_reusing(&mut self, item: T, spare: &mut Self) {
        let Some(node) = spare.0.as_mut().and_then(Rc::get_mut) else { return self.push(item) };
        let below = mem::take(self);
        (node.item, node.len) = (item, below.len() + 1);
        let others = mem::replace(&mut node.below, below);
        *self = mem::replace(spare, others);
    }

    /// The lowest `len` items.
    #[inline]
    pub(super) fn prefix(&self, len: usize) -> &Self {
        let mut list = self;
        while let Some(node) = list.top().filter(|node| node.len > len) {
            list = &node.below;
        }
        list
    }

    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        *self = self.prefix(len).clone();
    }

    #[inline]
    pub(super) fn iter(&self) -> StackIter<'_, T> {
        self.iter_from(0)
    }

    /// All but the lowest `start` items.
    #[inline]
    pub(super) fn iter_from(&self, start: usize) -> StackIter<'_, T> {
        StackIter { list: self, linked: self.len().saturating_sub(start), listed: VecDeque::new() }
    }

    /// Whether the two are the very same nodes.
    #[inline]
    pub(super) fn is(&self, other: &Self) -> bool {
        self.top().map(ptr::from_ref) == other.top().map(ptr::from_ref)
    }

    /// Frees the nodes that only this list holds, in a loop: left to themselves they would recurse.
    /// Going from the top also spares recursion where an item shares a list with those below it.
    #[inline(never)]
    fn unlink(&mut self) {
        while let Some(mut node) = self.0.take().and_then(Rc::into_inner) {
            self.0 = node.below.0.take();
        }
    }
}

impl<T: Clone> List<T> {
    /// The node goes to `spare`, if nothing else holds it and its item may linger unnoticed.
    #[inline]
    pub(super) fn pop(&mut self, spare: &mut Self) -> Option<T> {
        if !mem::needs_drop::<T>()
            && let Some(node) = self.0.as_mut().and_then(Rc::get_mut)
        {
            let item = node.item.clone();
            let below = mem::replace(&mut node.below, mem::take(spare));
            *spare = mem::replace(self, below);
            return Some(item);
        }
        let node = Rc::unwrap_or_clone(self.0.take()?);
        *self = node.below;
        Some(node.item)
    }

    #[inline]
    pub(super) fn peek_mut(&mut self) -> Option<&mut T> {
        self.0.as_mut().map(|node| &mut Rc::make_mut(node).item)
    }
}

impl<T: PartialEq> List<T> {
    /// The length of each prefix that ends in unequal items, longest first. It looks no further
    /// than the first node that the lists share.
    fn mismatches<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> {
        let (mut left, mut right) = (self.prefix(other.len()), other.prefix(self.len()));
        core::iter::from_fn(move || {
            while !left.is(right) {
                let (a, b) = (left.top()?, right.top()?);
                (left, right) = (&a.below, &b.below);
                if a.item != b.item {
                    return Some(a.len);
                }
            }
            None
        })
    }

    /// How many items at the bottom are equal in both lists.
    pub(super) fn common_len(&self, other: &Self) -> usize {
        self.mismatches(other).last().map_or(self.len().min(other.len()), |len| len - 1)
    }
}

impl<T> Drop for List<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.as_ref().is_some_and(|node| Rc::strong_count(node) == 1) {
            self.unlink();
        }
    }
}

impl<T> Clone for List<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for List<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.is(other) || (self.len() == other.len() && self.mismatches(other).next().is_none())
    }
}

impl<T: Eq> Eq for List<T> {}

impl<T> Extend<T> for List<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// The items of a stack, from bottom to top.
///
/// From the top (`.rev()`, `.rfind(..)`) each step takes constant time and nothing is allocated.
/// The first step from the bottom goes through all the items once, to list them.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct StackIter<'a, T> {
    /// The items to come are either the top `linked` of `list`, or `listed`.
    list: &'a List<T>,
    linked: usize,
    listed: VecDeque<&'a T>,
}

impl<'a, T> StackIter<'a, T> {
    #[inline]
    fn next_linked(&mut self) -> Option<&'a T> {
        self.linked = self.linked.checked_sub(1)?;
        let node = self.list.top()?;
        self.list = &node.below;
        Some(&node.item)
    }
}

impl<'a, T> Iterator for StackIter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        if self.linked == 1 {
            return self.next_linked();
        }
        self.listed.reserve(self.linked);
        while let Some(item) = self.next_linked() {
            self.listed.push_front(item);
        }
        self.listed.pop_front()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.linked + self.listed.len();
        (len, Some(len))
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<&'a T> {
        self.next_back()
    }
}

impl<T> DoubleEndedIterator for StackIter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.next_linked().or_else(|| self.listed.pop_back())
    }
}

impl<T> ExactSizeIterator for StackIter<'_, T> {}

impl<T> FusedIterator for StackIter<'_, T> {}

impl<T> Clone for StackIter<'_, T> {
    fn clone(&self) -> Self {
        Self { list: self.list, linked: self.linked, listed: self.listed.clone() }
    }
}

impl<T: fmt::Debug> fmt::Debug for StackIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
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
