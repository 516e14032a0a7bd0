//! A value that is tied to one position of the input.

use super::State;
use super::copy::{CopyDelta, CopySnapshot, CopyState};

/// A value that can be read only at the position where it was set, as the indentation of a line is.
///
/// A document knows that, and so can reuse a match that sets one after the text has moved.
#[doc(hidden)]
#[derive(Default)]
pub struct Landmark<T>(CopyState<Placed<T>>);

#[derive(Clone, Copy, PartialEq)]
pub struct Placed<T> {
    position: usize,
    value: T,
}

/// The position of a landmark that is not set.
pub(crate) const NOWHERE: usize = usize::MAX;

impl<T: Default> Default for Placed<T> {
    fn default() -> Self {
        Placed { position: NOWHERE, value: T::default() }
    }
}

#[doc(hidden)]
impl<T: Copy> Landmark<T> {
    #[inline]
    pub fn set(&mut self, position: usize, value: T) {
        self.0.set(Placed { position, value });
    }

    #[inline]
    pub fn at(&self, position: usize) -> Option<T> {
        let placed = self.0.as_ref();
        (placed.position == position).then_some(placed.value)
    }
}

impl<T: Copy + PartialEq> State for Landmark<T> {
    type Snapshot = CopySnapshot<Placed<T>>;
    type Delta = CopyDelta<Placed<T>>;

    #[inline]
    fn snapshot(&self) -> Self::Snapshot {
        self.0.snapshot()
    }

    #[inline]
    fn restore(&mut self, snapshot: &Self::Snapshot) {
        self.0.restore(snapshot);
    }

    #[inline]
    fn diff(&self, since: &Self::Snapshot) -> Self::Delta {
        self.0.diff(since)
    }

    #[inline]
    fn merge(&mut self, delta: &Self::Delta) {
        self.0.merge(delta);
    }

    #[inline]
    fn same(&self, snapshot: &Self::Snapshot) -> bool {
        self.0.same(snapshot)
    }

    #[cfg(feature = "document")]
    fn __inspect(
        this: &mut Self,
        then: Option<&Self::Snapshot>,
        inspector: &mut dyn super::inspection::Inspector,
    ) {
        let Placed { mut position, value } = this.0.get();
        let has_same_value = then.is_some_and(|then| then.value().value == value);
        inspector.landmark(&mut position, has_same_value);
        if position != this.0.as_ref().position {
            this.set(position, value);
        }
    }
}
