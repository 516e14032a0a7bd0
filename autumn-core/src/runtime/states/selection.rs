//! Selections of states, as types, with the four operations lifted over them.
//!
//! The macro knows which states an expression can touch and names just those, for instance
//! `(Own<G, (Field<A, 0>, ())>, Guests<G>)`. The empty selection `()` costs nothing.

use core::marker::PhantomData;

use super::field::{HasField, StateOf, View};
use super::stamp::can_be_undone;
use crate::state::State;

/// The types of a [`Selection`], which can be named where its bounds are not known to hold.
pub trait SelectionTypes<Whole> {
    type Snapshot;
    type Delta;
}

pub trait Selection<Whole>: SelectionTypes<Whole> {
    fn snapshot(whole: &Whole) -> Self::Snapshot;
    /// Goes back to a snapshot. Those taken after it are then good for `same` alone.
    fn restore(whole: &mut Whole, snapshot: &Self::Snapshot);
    /// Goes back or forward to a snapshot, and leaves all others valid.
    fn revisit(whole: &mut Whole, snapshot: &Self::Snapshot);
    fn diff(whole: &Whole, since: &Self::Snapshot) -> Self::Delta;
    fn merge(whole: &mut Whole, delta: &Self::Delta);
    /// Whether each state is unwritten since the snapshot, or says that it is the same.
    fn same(whole: &Whole, snapshot: &Self::Snapshot) -> bool;
    /// A `diff` of just the states that `redo` cannot bring back from a snapshot.
    fn diff_for_redo(whole: &Whole, since: &Self::Snapshot) -> Self::Delta;
    /// Makes the changes between two valid snapshots again, given their `diff_for_redo`.
    fn redo(whole: &mut Whole, start: &Self::Snapshot, end: &Self::Snapshot, delta: &Self::Delta);
}

impl<W> SelectionTypes<W> for () {
    type Snapshot = ();
    type Delta = ();
}

impl<W> Selection<W> for () {
    hot! {
        fn snapshot(_: &W) {}
        fn restore(_: &mut W, (): &()) {}
        fn revisit(_: &mut W, (): &()) {}
        fn diff(_: &W, (): &()) {}
        fn merge(_: &mut W, (): &()) {}
        fn same(_: &W, (): &()) -> bool { true }
        fn diff_for_redo(_: &W, (): &()) {}
        fn redo(_: &mut W, (): &(), (): &(), (): &()) {}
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
        fn revisit(whole: &mut W, snapshot: &Self::Snapshot) {
            A::revisit(whole, &snapshot.0);
            B::revisit(whole, &snapshot.1);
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
        fn diff_for_redo(whole: &W, since: &Self::Snapshot) -> Self::Delta {
            (A::diff_for_redo(whole, &since.0), B::diff_for_redo(whole, &since.1))
        }
        fn redo(whole: &mut W, start: &Self::Snapshot, end: &Self::Snapshot, delta: &Self::Delta) {
            A::redo(whole, &start.0, &end.0, &delta.0);
            B::redo(whole, &start.1, &end.1, &delta.1);
        }
    }
}

/// The `N`th state of a grammar.
pub struct Field<T, const N: usize>(PhantomData<T>);

/// A state's snapshot, and its stamp at that time.
pub struct FieldSnapshot<G: HasField<T, N>, T, const N: usize> {
    pub(super) contents: <StateOf<G, T, N> as State>::Snapshot,
    pub(super) stamp: u64,
}

/// The changes to a state that was written, and the stamps that they led from and to.
pub struct Written<G: HasField<T, N>, T, const N: usize> {
    delta: <StateOf<G, T, N> as State>::Delta,
    from: u64,
    to: u64,
}

impl<G: HasField<T, N>, T, const N: usize> SelectionTypes<G> for Field<T, N> {
    type Snapshot = FieldSnapshot<G, T, N>;
    type Delta = Option<Written<G, T, N>>;
}

impl<G: HasField<T, N>, T, const N: usize> Selection<G> for Field<T, N> {
    hot! {
        fn snapshot(grammar: &G) -> Self::Snapshot {
            let (state, stamp) = grammar.field();
            let (stamp, contents) = stamp.snapshot(G::View::of(state));
            FieldSnapshot { contents, stamp }
        }

        fn restore(grammar: &mut G, snapshot: &Self::Snapshot) {
            let (state, stamp) = grammar.field_mut();
            if stamp.go_to::<StateOf<G, T, N>>(snapshot.stamp) {
                State::roll_back(G::View::of_mut(state), &snapshot.contents);
            }
        }
    }

    #[inline]
    fn revisit(grammar: &mut G, snapshot: &Self::Snapshot) {
        let (state, stamp) = grammar.field_mut();
        if stamp.go_to::<StateOf<G, T, N>>(snapshot.stamp) {
            G::View::of_mut(state).restore(&snapshot.contents);
        }
    }

    fn diff(grammar: &G, since: &Self::Snapshot) -> Self::Delta {
        let (state, stamp) = grammar.field();
        let (from, to) = (since.stamp, stamp.current);
        (from != to).then(|| Written { from, to, delta: G::View::of(state).diff(&since.contents) })
    }

    fn merge(grammar: &mut G, delta: &Self::Delta) {
        let Some(Written { from, to, delta }) = delta else { return };
        let (state, stamp) = grammar.field_mut();
        G::View::of_mut(state).merge(delta);
        if stamp.current == *from {
            // The contents are those of the first run, so memo entries made after it hit as well.
            stamp.current = *to;
        } else if can_be_undone::<StateOf<G, T, N>>() {
            stamp.bump();
        }
    }

    fn same(grammar: &G, snapshot: &Self::Snapshot) -> bool {
        let (state, stamp) = grammar.field();
        stamp.current == snapshot.stamp || G::View::of(state).same(&snapshot.contents)
    }

    #[inline]
    fn diff_for_redo(grammar: &G, since: &Self::Snapshot) -> Self::Delta {
        if StateOf::<G, T, N>::redoes_by_restoring() { None } else { Self::diff(grammar, since) }
    }

    #[inline]
    fn redo(grammar: &mut G, start: &Self::Snapshot, end: &Self::Snapshot, delta: &Self::Delta) {
        if !StateOf::<G, T, N>::redoes_by_restoring() || start.stamp == end.stamp {
            Self::merge(grammar, delta);
        } else if grammar.field().1.current == start.stamp {
            Self::revisit(grammar, end);
        } else {
            // A write that the macro could not see came ahead of a left-recursive call.
            let now = Self::snapshot(grammar);
            Self::revisit(grammar, end);
            let delta = Self::diff(grammar, start);
            Self::revisit(grammar, &now);
            Self::merge(grammar, &delta);
        }
    }
}
