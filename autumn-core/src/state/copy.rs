//! A state that is saved by copying it.

use core::{fmt, mem};

use super::State;
use super::whole::Whole;

/// A small value, such as a counter or a flag, with the methods of a [`Cell`](core::cell::Cell).
///
/// Each snapshot clones the value, so put a large one behind an `Rc`. The delta is the whole value.
///
/// ```
/// use autumn::{CopyState, State};
///
/// let mut depth = CopyState::new(1);
/// let before = depth.snapshot();
/// depth.set(depth.get() + 1);
/// assert_eq!(depth.get(), 2);
/// depth.restore(&before);
/// assert_eq!(depth.get(), 1);
/// ```
#[derive(Clone, Default)]
pub struct CopyState<T>(Whole<T>);

/// A snapshot of a [`CopyState`].
#[derive(Clone, Copy, Debug)]
pub struct CopySnapshot<T>(Whole<T>);

/// The delta of a [`CopyState`]: its value, if it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CopyDelta<T>(Option<T>);

#[cfg(feature = "document")]
impl<T> CopySnapshot<T> {
    pub(super) fn value(&self) -> &T {
        self.0.read()
    }
}

impl<T> CopyState<T> {
    /// A state that starts with `value`.
    #[inline]
    pub const fn new(value: T) -> Self {
        Self(Whole::new(value))
    }

    /// A clone of the value. [`as_ref`](AsRef::as_ref) borrows it instead.
    #[inline]
    pub fn get(&self) -> T
    where
        T: Clone,
    {
        self.0.read().clone()
    }

    /// The value, to change in place. This counts as a write.
    #[inline]
    pub fn get_mut(&mut self) -> &mut T {
        self.0.write()
    }

    /// Sets the value.
    #[inline]
    pub fn set(&mut self, value: T) {
        *self.get_mut() = value;
    }

    /// Sets the value, and returns the old one.
    #[inline]
    pub fn replace(&mut self, value: T) -> T {
        mem::replace(self.get_mut(), value)
    }

    /// Returns the value, and leaves the default in its place.
    #[inline]
    pub fn take(&mut self) -> T
    where
        T: Default,
    {
        mem::take(self.get_mut())
    }

    /// Sets the value to a function of the old one.
    #[inline]
    pub fn update(&mut self, change: impl FnOnce(T) -> T)
    where
        T: Clone,
    {
        self.set(change(self.get()));
    }

    /// Unwraps the value.
    #[inline]
    pub fn into_inner(self) -> T {
        self.0.into_contents()
    }
}

impl<T: Clone + PartialEq> State for CopyState<T> {
    type Snapshot = CopySnapshot<T>;
    type Delta = CopyDelta<T>;

    #[inline]
    fn snapshot(&self) -> CopySnapshot<T> {
        CopySnapshot(self.0.clone())
    }

    #[inline]
    fn restore(&mut self, snapshot: &CopySnapshot<T>) {
        self.0.clone_from(&snapshot.0);
    }

    #[inline]
    fn diff(&self, since: &CopySnapshot<T>) -> CopyDelta<T> {
        // An untouched NaN is unequal to its own snapshot.
        let is_nan = |value: &T| value.ne(value);
        CopyDelta(self.0.diff(&since.0, |now, then| now == then || (is_nan(now) && is_nan(then))))
    }

    #[inline]
    fn merge(&mut self, delta: &CopyDelta<T>) {
        self.0.merge(delta.0.as_ref());
    }

    #[inline]
    fn same(&self, snapshot: &CopySnapshot<T>) -> bool {
        self.0.read() == snapshot.0.read()
    }
}

impl<T> AsRef<T> for CopyState<T> {
    #[inline]
    fn as_ref(&self) -> &T {
        self.0.read()
    }
}

impl<T> From<T> for CopyState<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: PartialEq> PartialEq for CopyState<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.read() == other.0.read()
    }
}

impl<T: Eq> Eq for CopyState<T> {}

impl<T: fmt::Debug> fmt::Debug for CopyState<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.read().fmt(f)
    }
}

impl<T: fmt::Display> fmt::Display for CopyState<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.read().fmt(f)
    }
}
