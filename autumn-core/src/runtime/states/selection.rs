//! Selections of states, as types, with the four operations lifted over them.
//!
//! The macro knows which states an expression can touch and names just those, for instance
//! `(Own<G, (Field<A, 0>, ())>, Guests<G>)`. The empty selection `()` costs nothing.

use core::marker::PhantomData;

use super::stamp::Stamp;
use crate::state::State;

/// The types of a [`Selection`], which can be named where its bounds are not known to hold.
pub trait SelectionTypes<Whole> {
    type Snapshot;
    type Delta;
}

pub trait Selection<Whole>: SelectionTypes<Whole> {
    fn snapshot(whole: &Whole) -> Self::Snapshot;
    fn restore(whole: &mut Whole, snapshot: &Self::Snapshot);
    fn diff(whole: &Whole, since: &Self::Snapshot) -> Self::Delta;
    fn merge(whole: &mut Whole, delta: &Self::Delta);
    /// Whether each state is unwritten since the snapshot, or says that it is the same.
    fn same(whole: &Whole, snapshot: &Self::Snapshot) -> bool;
}

impl<W> SelectionTypes<W> for () {
    type Snapshot = ();
    type Delta = ();
}

impl<W> Selection<W> for () {
    hot! {
        fn snapshot(_: &W) {}
        fn restore(_: &mut W, (): &()) {}
        fn diff(_: &W, (): &()) {}
        fn merge(_: &mut W, (): &()) {}
        fn same(_: &W, (): &()) -> bool { true }
    }
}

impl<W, A: SelectionTypes<W>, B: SelectionTypes<W>> SelectionTypes<W> for (A, B) {
    type Snapshot = (A::Snapshot, B::Snapshot);
    type Delta = (A::Delta, B::Delta);
}

impl<W, A: Selection<W>, B: Selection<W>> Selection<W> for (A, B) {
    hot! {
        fn snapshot(whole: &W) -> Self::Snapshot {
            (A::snapshot(whole), B::snapshot(whole))
        }
        fn restore(whole: &mut W, snapshot: &Self::Snapshot) {
            A::restore(whole, &snapshot.0);
            B::restore(whole, &snapshot.1);
        }
        fn diff(whole: &W, since: &Self::Snapshot) -> Self::Delta {
            (A::diff(whole, &since.0), B::diff(whole, &since.1))
        }
        fn merge(whole: &mut W, delta: &Self::Delta) {
            A::merge(whole, &delta.0);
            B::merge(whole, &delta.1);
        }
        fn same(whole: &W, snapshot: &Self::Snapshot) -> bool {
            A::same(whole, &snapshot.0) && B::same(whole, &snapshot.1)
        }
    }
}

/// Reaches a grammar's `N`th state. Its type is a parameter so that it may be private.
pub trait HasField<T, const N: usize> {
    fn field(&self) -> (&T, &Stamp);
    fn field_mut(&mut self) -> (&mut T, &mut Stamp);
}

/// The `N`th state of a grammar.
pub struct Field<T, const N: usize>(PhantomData<T>);

/// The changes to a state that was written, and the stamps that they led from and to.
pub struct Written<D> {
    from: u64,
    to: u64,
    delta: D,
}

impl<G, T: State, const N: usize> SelectionTypes<G> for Field<T, N> {
    type Snapshot = (u64, T::Snapshot);
    type Delta = Option<Written<T::Delta>>;
}

impl<G: HasField<T, N>, T: State, const N: usize> Selection<G> for Field<T, N> {
    hot! {
        fn snapshot(grammar: &G) -> Self::Snapshot {
            let (state, stamp) = grammar.field();
            stamp.snapshot(state)
        }

        fn restore(grammar: &mut G, snapshot: &Self::Snapshot) {
            let (state, stamp) = grammar.field_mut();
            stamp.restore(state, snapshot);
        }
    }

    fn diff(grammar: &G, (then, since): &Self::Snapshot) -> Self::Delta {
        let (state, stamp) = grammar.field();
        let (from, to) = (*then, stamp.current);
        (from != to).then(|| Written { from, to, delta: state.diff(since) })
    }

    fn merge(grammar: &mut G, delta: &Self::Delta) {
        let Some(Written { from, to, delta }) = delta else { return };
        let (state, stamp) = grammar.field_mut();
        state.merge(delta);
        if stamp.current == *from {
            // The contents are those of the first run, so memo entries made after it hit as well.
            stamp.current = *to;
        } else {
            stamp.bump();
        }
    }

    fn same(grammar: &G, (then, snapshot): &Self::Snapshot) -> bool {
        let (state, stamp) = grammar.field();
        stamp.current == *then || state.same(snapshot)
    }
}
