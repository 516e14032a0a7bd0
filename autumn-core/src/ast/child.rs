//! A box for trees that are too deep for the call stack.

use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut};

use super::__branch::{Branch, Pile, Visitor, drop_or_put_off};
use super::headroom::{recursion_floor, with_headroom};

/// A `Box` for a node, which keeps a tree of any depth from overflowing the stack.
///
/// A sum of 300,000 terms is a tree 300,000 deep, and with `Box` dropping it overflows the stack,
/// even if it is the parser that drops it after an error. So use `Child` for the operands of
/// left-recursive rules and of operators. Builders convert into it as they do into `Box`.
///
/// `Clone`, `Debug`, `PartialEq` and `Hash` move to a new segment of stack when they have used half
/// of the thread's, and so does a drop through a container that `#[derive(Ast)]` cannot see into.
/// That takes `std` on Linux or macOS, on x86-64 or AArch64; elsewhere, the `stacker` feature.
///
/// A node's children are gone by the time it is dropped, so its own `Drop`, if it has one, must not
/// look at them.
pub struct Child<T: Branch>(Option<Box<T>>);

const EMPTIED: &str = "a node's `Drop` cannot reach its children";

impl<T: Branch> Child<T> {
    /// Moves a node to the heap.
    #[inline]
    pub fn new(node: T) -> Self {
        Child(Some(Box::new(node)))
    }

    /// Moves the node back out.
    #[inline]
    pub fn into_inner(mut self) -> T {
        *self.0.take().expect(EMPTIED)
    }

    fn dismantle(&mut self) {
        // What `release` cannot reach is dropped by recursion, and comes back here.
        let Some(floor) = recursion_floor() else { return self.dismantle_elsewhere() };
        self.dismantle_above(floor);
    }

    #[cold]
    #[inline(never)]
    fn dismantle_elsewhere(&mut self) {
        // If this frame is the one to cross the line, every subtree is put off.
        with_headroom(|| self.dismantle_above(recursion_floor().unwrap_or(usize::MAX)));
    }

    #[inline(always)]
    fn dismantle_above(&mut self, floor: usize) {
        let mut pile = Vec::new();
        self.release(floor, &mut pile);
        if pile.capacity() == 0 {
            // Most trees are small, and the pile's own drop would be a call for each.
            return core::mem::forget(pile);
        }
        while let Some(mut subtree) = pile.pop() {
            subtree.release(floor, &mut pile);
        }
    }
}

impl<T: Branch> Drop for Child<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_some() {
            self.dismantle();
        }
    }
}

impl<T: Branch> Branch for Child<T> {
    fn visit<'a>(&'a self, field: &'static str, visitor: &mut Visitor<'a, '_>) {
        self.0.visit(field, visitor);
    }

    fn release<'a>(&mut self, floor: usize, pile: &mut Pile<'a>)
    where
        Self: 'a,
    {
        if let Some(subtree) = self.0.take() {
            drop_or_put_off(subtree, floor, pile);
        }
    }

    fn pull_back(&mut self, end: usize) {
        with_headroom(|| self.0.pull_back(end));
    }
}

impl<T: Branch> Deref for Child<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_ref().expect(EMPTIED)
    }
}

impl<T: Branch> DerefMut for Child<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect(EMPTIED)
    }
}

impl<T: Branch> AsRef<T> for Child<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: Branch> From<T> for Child<T> {
    #[inline]
    fn from(node: T) -> Self {
        Child::new(node)
    }
}

impl<T: Branch + Clone> Clone for Child<T> {
    fn clone(&self) -> Self {
        with_headroom(|| Child(self.0.clone()))
    }
}

impl<T: Branch + fmt::Debug> fmt::Debug for Child<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        with_headroom(|| T::fmt(self, f))
    }
}

impl<T: Branch + PartialEq> PartialEq for Child<T> {
    fn eq(&self, other: &Self) -> bool {
        with_headroom(|| self.0 == other.0)
    }
}

impl<T: Branch + Eq> Eq for Child<T> {}

impl<T: Branch + Hash> Hash for Child<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        with_headroom(|| T::hash(self, state));
    }
}
