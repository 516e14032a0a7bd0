//! A state that takes no part in backtracking.

use core::ops::{Deref, DerefMut};

use super::State;

/// What never changes during a parse, or need not be undone: settings, an interner, a log.
///
/// It dereferences to its value, and the operations of [`State`] do nothing. So a write stays when
/// the parser backtracks, may run any number of times, and is not replayed by a memo hit. What is
/// written here must not steer the parse.
///
/// ```
/// use autumn::{InertState, State};
///
/// let mut log = InertState::new(Vec::new());
/// let before = log.snapshot();
/// log.push("tried");
/// log.restore(&before);
/// assert_eq!(*log, ["tried"]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct InertState<T>(T);

impl<T> InertState<T> {
    /// A state that starts with `value`.
    #[inline]
    pub const fn new(value: T) -> Self {
        Self(value)
    }

    /// Unwraps the value.
    #[inline]
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl<T> State for InertState<T> {
    type Snapshot = ();
    type Delta = ();

    #[inline]
    fn snapshot(&self) {}

    #[inline]
    fn restore(&mut self, (): &()) {}

    #[inline]
    fn diff(&self, (): &()) {}

    #[inline]
    fn merge(&mut self, (): &()) {}

    /// Always: a write here is no reason to drop a memo entry.
    #[inline]
    fn same(&self, (): &()) -> bool {
        true
    }
}

impl<T> Deref for InertState<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for InertState<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T> From<T> for InertState<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}
