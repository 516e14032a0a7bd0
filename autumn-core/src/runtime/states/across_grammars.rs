//! Selections that reach across the grammars of a parse.

use core::marker::PhantomData;

use super::grammar_list::{GrammarList, GrammarStates, Holds};
use super::selection::{Selection, SelectionTypes};

/// The selection `P` of the grammar `G`.
pub struct Own<G, P>(PhantomData<(G, P)>);

impl<R, G, P: SelectionTypes<G>> SelectionTypes<R> for Own<G, P> {
    type Snapshot = P::Snapshot;
    type Delta = P::Delta;
}

impl<R: Holds<G>, G: GrammarStates, P: Selection<G>> Selection<R> for Own<G, P> {
    hot! {
        fn snapshot(grammars: &R) -> P::Snapshot { P::snapshot(grammars.get()) }
        fn restore(grammars: &mut R, snapshot: &P::Snapshot) { P::restore(grammars.get_mut(), snapshot) }
        fn revisit(grammars: &mut R, snapshot: &P::Snapshot) { P::revisit(grammars.get_mut(), snapshot) }
        fn diff(grammars: &R, since: &P::Snapshot) -> P::Delta { P::diff(grammars.get(), since) }
        fn merge(grammars: &mut R, delta: &P::Delta) { P::merge(grammars.get_mut(), delta) }
        fn same(grammars: &R, snapshot: &P::Snapshot) -> bool { P::same(grammars.get(), snapshot) }
        fn diff_for_redo(grammars: &R, since: &P::Snapshot) -> P::Delta {
            P::diff_for_redo(grammars.get(), since)
        }
        fn redo(grammars: &mut R, start: &P::Snapshot, end: &P::Snapshot, delta: &P::Delta) {
            P::redo(grammars.get_mut(), start, end, delta);
        }
    }
}

/// Some of the grammars of a parse, with all their states.
pub struct Grammars<const ANY: bool, const ALL: bool, const BUT: u32>;

/// Every state of the parse: what a guest must assume that a host's rule touches.
pub type Everything = Grammars<true, true, 0>;

/// What the guests of the grammar with this id may touch: all but its own states and the root's.
/// It is nothing unless `ANY`, so that calling rules which only read costs no snapshot.
pub type Guests<const ID: u32, const ANY: bool> = Grammars<ANY, false, ID>;

impl<R: GrammarList, const ANY: bool, const ALL: bool, const BUT: u32> SelectionTypes<R>
    for Grammars<ANY, ALL, BUT>
{
    type Snapshot = R::Snapshot;
    type Delta = R::Delta;
}

impl<R: GrammarList, const ANY: bool, const ALL: bool, const BUT: u32> Selection<R>
    for Grammars<ANY, ALL, BUT>
{
    hot! {
        fn snapshot(grammars: &R) -> R::Snapshot {
            grammars.snapshot(0, |place, id| ALL || (ANY && place > 0 && id != BUT))
        }
        fn restore(grammars: &mut R, snapshot: &R::Snapshot) {
            if ANY {
                grammars.restore(snapshot);
            }
        }
        fn revisit(grammars: &mut R, snapshot: &R::Snapshot) { grammars.revisit(snapshot) }
        fn diff(grammars: &R, since: &R::Snapshot) -> R::Delta { grammars.diff(since) }
        fn merge(grammars: &mut R, delta: &R::Delta) { grammars.merge(delta) }
        fn same(grammars: &R, snapshot: &R::Snapshot) -> bool { grammars.same(snapshot) }
        fn diff_for_redo(grammars: &R, since: &R::Snapshot) -> R::Delta { grammars.diff_for_redo(since) }
        fn redo(grammars: &mut R, start: &R::Snapshot, end: &R::Snapshot, delta: &R::Delta) {
            grammars.redo(start, end, delta);
        }
    }
}
