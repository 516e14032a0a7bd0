//! A stack that is saved and replayed as a whole.

use super::State;
use super::list::{List, stack_methods};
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
pub struct StackState<T>(Whole<List<T>>);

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
        Self(Whole::new(List::new()))
    }

    #[inline]
    fn list(&self) -> &List<T> {
        self.0.read()
    }

    #[inline]
    fn list_mut(&mut self) -> &mut List<T> {
        self.0.write()
    }
}

stack_methods!(StackState);

impl<T: Clone + PartialEq> State for StackState<T> {
    type Snapshot = StackSnapshot<T>;
    type Delta = StackDelta<T>;

    #[inline]
    fn snapshot(&self) -> StackSnapshot<T> {
        StackSnapshot(self.0.clone())
    }

    #[inline]
    fn restore(&mut self, snapshot: &StackSnapshot<T>) {
        self.0 = snapshot.0.clone();
    }

    #[inline]
    fn diff(&self, since: &StackSnapshot<T>) -> StackDelta<T> {
        StackDelta(self.0.diff(&since.0, List::is))
    }

    #[inline]
    fn merge(&mut self, delta: &StackDelta<T>) {
        self.0.merge(delta.0.as_ref());
    }

    #[inline]
    fn same(&self, snapshot: &StackSnapshot<T>) -> bool {
        self.list() == snapshot.0.read()
    }
}
