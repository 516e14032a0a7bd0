//! A stack whose deltas can be grafted onto another.

use super::list::List;
use super::stack_methods::stack_methods;
use super::{StackIter, State};

/// A stack whose delta is what was pushed, with the methods of a `Vec`.
///
/// [`merge`](State::merge) pushes those items onto whatever the stack holds then. So a grammar can
/// collect the declarations of a scope with [`diff`](State::diff), and bring them back elsewhere.
///
/// Popping is allowed. A delta is the shortest way from the snapshot's contents to the present
/// ones: some pops, then some pushes. It depends on the contents alone, so popping an item and
/// pushing an equal one is no change. Merged into a stack too short for its pops, it empties that
/// stack before it pushes.
///
/// Snapshots take constant time; `diff` and `merge`, time proportional to the changes.
///
/// ```
/// use autumn::{MonotonicStack, State};
///
/// let mut types = MonotonicStack::from(["Base"]);
/// let outside = types.snapshot();
/// types.push("Inner");
/// let members = types.diff(&outside);
/// types.restore(&outside);
/// assert!(members.iter().eq(&["Inner"]));
///
/// types.push("Derived");
/// types.merge(&members);
/// assert_eq!(types.to_vec(), ["Base", "Derived", "Inner"]);
/// ```
pub struct MonotonicStack<T> {
    items: List<T>,
    /// Popped nodes, for `push` to use again.
    spare: List<T>,
}

/// A snapshot of a [`MonotonicStack`].
#[derive(Clone, Debug)]
pub struct MonotonicSnapshot<T>(List<T>);

/// The delta of a [`MonotonicStack`]: how many items were popped, and which were then pushed.
///
/// It clones in constant time and keeps nothing else of the stack alive, so the stack's own items
/// may hold deltas. The default changes nothing.
#[derive(Debug, PartialEq, Eq)]
pub struct MonotonicDelta<T> {
    popped: usize,
    pushed: List<T>,
}

impl<T> MonotonicStack<T> {
    /// An empty stack.
    #[inline]
    pub const fn new() -> Self {
        Self { items: List::new(), spare: List::new() }
    }

    #[inline]
    fn list(&self) -> &List<T> {
        &self.items
    }

    #[inline]
    fn list_mut(&mut self) -> (&mut List<T>, &mut List<T>) {
        (&mut self.items, &mut self.spare)
    }
}

stack_methods!(MonotonicStack);

impl<T: Clone + PartialEq> State for MonotonicStack<T> {
    type Snapshot = MonotonicSnapshot<T>;
    type Delta = MonotonicDelta<T>;

    #[inline]
    fn snapshot(&self) -> MonotonicSnapshot<T> {
        MonotonicSnapshot(self.items.clone())
    }

    #[inline]
    fn restore(&mut self, snapshot: &MonotonicSnapshot<T>) {
        self.items = snapshot.0.clone();
    }

    fn diff(&self, since: &MonotonicSnapshot<T>) -> MonotonicDelta<T> {
        // By value, not by node: a memo hit rebuilds equal items, and that must not show.
        let kept = self.items.common_len(&since.0);
        let mut pushed = List::new();
        pushed.extend(self.items.iter_from(kept).cloned());
        MonotonicDelta { popped: since.0.len() - kept, pushed }
    }

    fn merge(&mut self, delta: &MonotonicDelta<T>) {
        self.truncate(self.len().saturating_sub(delta.popped));
        self.extend(delta.iter().cloned());
    }

    #[inline]
    fn same(&self, snapshot: &MonotonicSnapshot<T>) -> bool {
        self.items == snapshot.0
    }
}

impl<T> MonotonicDelta<T> {
    /// The items pushed, from first to last.
    pub fn iter(&self) -> StackIter<'_, T> {
        self.pushed.iter()
    }

    /// How many of the snapshot's items were popped.
    pub fn popped(&self) -> usize {
        self.popped
    }

    /// Whether nothing was popped or pushed.
    pub fn is_empty(&self) -> bool {
        self.popped == 0 && self.pushed.len() == 0
    }
}

impl<T> Clone for MonotonicDelta<T> {
    fn clone(&self) -> Self {
        Self { popped: self.popped, pushed: self.pushed.clone() }
    }
}

impl<T> Default for MonotonicDelta<T> {
    fn default() -> Self {
        Self { popped: 0, pushed: List::new() }
    }
}

impl<'a, T> IntoIterator for &'a MonotonicDelta<T> {
    type Item = &'a T;
    type IntoIter = StackIter<'a, T>;

    fn into_iter(self) -> StackIter<'a, T> {
        self.iter()
    }
}
