//! The persistent linked list under both stacks. Clones share their nodes.

use alloc::collections::VecDeque;
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
// A parser or a document may be sent to another thread, with its states.
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use core::iter::FusedIterator;
use core::{fmt, mem, ptr};

pub(super) struct List<T>(Option<Shared<Node<T>>>);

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
        self.0 = Some(Shared::new(Node { item, len: below.len() + 1, below }));
    }

    /// The same, in a node from `spare` if that has one.
    #[inline]
    pub(super) fn push_reusing(&mut self, item: T, spare: &mut Self) {
        let Some(node) = spare.0.as_mut().and_then(Shared::get_mut) else { return self.push(item) };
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
        while let Some(mut node) = self.0.take().and_then(Shared::into_inner) {
            self.0 = node.below.0.take();
        }
    }
}

impl<T: Clone> List<T> {
    /// The node goes to `spare`, if nothing else holds it and its item may linger unnoticed.
    #[inline]
    pub(super) fn pop(&mut self, spare: &mut Self) -> Option<T> {
        if !mem::needs_drop::<T>()
            && let Some(node) = self.0.as_mut().and_then(Shared::get_mut)
        {
            let item = node.item.clone();
            let below = mem::replace(&mut node.below, mem::take(spare));
            *spare = mem::replace(self, below);
            return Some(item);
        }
        let node = Shared::unwrap_or_clone(self.0.take()?);
        *self = node.below;
        Some(node.item)
    }

    /// The lowest `len` items, with no node above them shared.
    pub(super) fn prefix_mut(&mut self, len: usize) -> &mut Self {
        let mut list = self;
        while list.len() > len {
            list = &mut Shared::make_mut(list.0.as_mut().expect("it has items")).below;
        }
        list
    }

    #[inline]
    pub(super) fn peek_mut(&mut self) -> Option<&mut T> {
        self.0.as_mut().map(|node| &mut Shared::make_mut(node).item)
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
        if self.0.as_ref().is_some_and(|node| Shared::strong_count(node) == 1) {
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
