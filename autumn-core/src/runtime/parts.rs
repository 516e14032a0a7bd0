//! Selections of states, as types, with the four operations lifted over them.
//!
//! The macro knows which states an expression can touch and names just those, for instance
//! `(Own<G, (Field<A, 0>, ())>, Guests<G>)`. The empty selection `()` costs nothing.

use core::marker::PhantomData;

use super::roster::{Grammar, Holds, Roster};
use crate::State;

/// Tells whether a state was written between two moments, whatever its type.
///
/// Each write takes a new number, and a rollback takes the old one back. So equal numbers mean
/// equal contents.
#[derive(Clone, Copy)]
pub struct Stamp {
    current: u64,
    latest: u64,
}

impl Stamp {
    pub const UNWRITTEN: Stamp = Stamp { current: 0, latest: 0 };

    hot! {
        pub fn current(&self) -> u64 {
            self.current
        }

        pub fn bump(&mut self) {
            self.latest += 1;
            self.current = self.latest;
        }

        pub fn snapshot<T: State>(&self, state: &T) -> (u64, T::Snapshot) {
            (self.current, state.snapshot())
        }

        pub fn restore<T: State>(&mut self, state: &mut T, (then, snapshot): &(u64, T::Snapshot)) {
            if self.current != *then {
                self.current = *then;
                state.restore(snapshot);
            }
        }
    }
}

/// The types of a [`Part`], which can be named where its bounds are not known to hold.
pub trait Shape<Whole> {
    type Snapshot;
    type Delta;
}

pub trait Part<Whole>: Shape<Whole> {
    fn snapshot(whole: &Whole) -> Self::Snapshot;
    fn restore(whole: &mut Whole, snapshot: &Self::Snapshot);
    fn diff(whole: &Whole, since: &Self::Snapshot) -> Self::Delta;
    fn merge(whole: &mut Whole, delta: &Self::Delta);
    /// Whether each state is unwritten since the snapshot, or says that it is the same.
    fn same(whole: &Whole, snapshot: &Self::Snapshot) -> bool;
}

impl<W> Shape<W> for () {
    type Snapshot = ();
    type Delta = ();
}

impl<W> Part<W> for () {
    hot! {
        fn snapshot(_: &W) {}
        fn restore(_: &mut W, (): &()) {}
        fn diff(_: &W, (): &()) {}
        fn merge(_: &mut W, (): &()) {}
        fn same(_: &W, (): &()) -> bool { true }
    }
}

impl<W, A: Shape<W>, B: Shape<W>> Shape<W> for (A, B) {
    type Snapshot = (A::Snapshot, B::Snapshot);
    type Delta = (A::Delta, B::Delta);
}

impl<W, A: Part<W>, B: Part<W>> Part<W> for (A, B) {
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

impl<G, T: State, const N: usize> Shape<G> for Field<T, N> {
    type Snapshot = (u64, T::Snapshot);
    type Delta = Option<Written<T::Delta>>;
}

impl<G: HasField<T, N>, T: State, const N: usize> Part<G> for Field<T, N> {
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

/// The part `P` of the grammar `G`.
pub struct Own<G, P>(PhantomData<(G, P)>);

impl<R, G, P: Shape<G>> Shape<R> for Own<G, P> {
    type Snapshot = P::Snapshot;
    type Delta = P::Delta;
}

impl<R: Holds<G>, G: Grammar, P: Part<G>> Part<R> for Own<G, P> {
    hot! {
        fn snapshot(roster: &R) -> P::Snapshot { P::snapshot(roster.get()) }
        fn restore(roster: &mut R, snapshot: &P::Snapshot) { P::restore(roster.get_mut(), snapshot) }
        fn diff(roster: &R, since: &P::Snapshot) -> P::Delta { P::diff(roster.get(), since) }
        fn merge(roster: &mut R, delta: &P::Delta) { P::merge(roster.get_mut(), delta) }
        fn same(roster: &R, snapshot: &P::Snapshot) -> bool { P::same(roster.get(), snapshot) }
    }
}

/// Some of the grammars of a parse, with all their states.
pub struct Grammars<const ANY: bool, const ALL: bool, const BUT: u32>;

/// Every state of the parse: what a guest must assume that a host's rule touches.
pub type Everything = Grammars<true, true, 0>;

/// What the guests of the grammar with this id may touch: all but its own states and the root's.
/// It is nothing unless `ANY`, so that calling rules which only read costs no snapshot.
pub type Guests<const ID: u32, const ANY: bool> = Grammars<ANY, false, ID>;

impl<R: Roster, const ANY: bool, const ALL: bool, const BUT: u32> Shape<R>
    for Grammars<ANY, ALL, BUT>
{
    type Snapshot = R::Snapshot;
    type Delta = R::Delta;
}

impl<R: Roster, const ANY: bool, const ALL: bool, const BUT: u32> Part<R>
    for Grammars<ANY, ALL, BUT>
{
    hot! {
        fn snapshot(roster: &R) -> R::Snapshot {
            roster.snapshot(0, |place, id| ALL || (ANY && place > 0 && id != BUT))
        }
        fn restore(roster: &mut R, snapshot: &R::Snapshot) {
            if ANY {
                roster.restore(snapshot);
            }
        }
        fn diff(roster: &R, since: &R::Snapshot) -> R::Delta { roster.diff(since) }
        fn merge(roster: &mut R, delta: &R::Delta) { roster.merge(delta) }
        fn same(roster: &R, snapshot: &R::Snapshot) -> bool { roster.same(snapshot) }
    }
}
