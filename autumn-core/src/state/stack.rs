//! A stack that is saved and replayed as a whole.

use super::State;
use super::list::List;
use super::stack_methods::stack_methods;
use super::whole::Whole;

/// A stack, such as of open tags or of indentation levels, with the methods of a `Vec`.
///
/// Snapshots and deltas share the stack's items, so all four operations take constant time, apart
/// from freeing what nothing holds any more. The delta is the whole stack; for one that holds only
/// what was pushed, use [`MonotonicStack`](super::MonotonicStack).
///
/// ```
/// use autumn::{StackState, State};
///
/// let mut open = StackState::from(["html", "body"]);
/// let before = open.snapshot();
/// assert_eq!(open.pop(), Some("body"));
/// open.push("head");
/// open.restore(&before);
/// assert_eq!(open.peek(), Some(&"body"));
/// assert_eq!(open.to_vec(), ["html", "body"]);
/// ```
pub struct StackState<T> {
    items: Whole<List<T>>,
    /// Popped nodes, for `push` to use again.
    spare: List<T>,
}

/// A snapshot of a [`StackState`].
#[derive(Clone, Debug)]
pub struct StackSnapshot<T>(Whole<List<T>>);

/// The delta of a [`StackState`]: the whole stack, if it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StackDelta<T>(Option<List<T>>);

impl<T> StackState<T> {
    /// An empty stack.
    #[inline]
    pub const fn new() -> Self {
        Self { items: Whole::new(List::new()), spare: List::new() }
    }

    #[inline]
    fn list(&self) -> &List<T> {
        self.items.read()
    }

    #[inline]
    fn list_mut(&mut self) -> (&mut List<T>, &mut List<T>) {
        (self.items.write(), &mut self.spare)
    }
}

stack_methods!(StackState);

impl<T: Clone + PartialEq> State for StackState<T> {
    type Snapshot = StackSnapshot<T>;
    type Delta = StackDelta<T>;

    #[inline]
    fn snapshot(&self) -> StackSnapshot<T> {
        StackSnapshot(self.items.clone())
    }

    #[inline]
    fn restore(&mut self, snapshot: &StackSnapshot<T>) {
        self.items = snapshot.0.clone();
    }

    #[inline]
    fn diff(&self, since: &StackSnapshot<T>) -> StackDelta<T> {
        StackDelta(self.items.diff(&since.0, List::is))
    }

    #[inline]
    fn merge(&mut self, delta: &StackDelta<T>) {
        self.items.merge(delta.0.as_ref());
    }

    #[inline]
    fn same(&self, snapshot: &StackSnapshot<T>) -> bool {
        self.list() == snapshot.0.read()
    }
}
