//! Shows a document's inspector each state of a grammar.

use super::field::{HasField, View};
use super::selection::{Field, SelectionTypes};
use crate::state::State;
use crate::state::inspection::Inspector;

pub trait Inspected<Whole>: SelectionTypes<Whole> {
    /// `names` has those of all the grammar's states.
    fn inspect(
        whole: &mut Whole,
        names: &[&'static str],
        then: Option<&Self::Snapshot>,
        inspector: &mut dyn Inspector,
    );
}

impl<W> Inspected<W> for () {
    fn inspect(_: &mut W, _: &[&'static str], _: Option<&()>, _: &mut dyn Inspector) {}
}

impl<W, A: Inspected<W>, B: Inspected<W>> Inspected<W> for (A, B) {
    fn inspect(
        whole: &mut W,
        names: &[&'static str],
        then: Option<&Self::Snapshot>,
        inspector: &mut dyn Inspector,
    ) {
        A::inspect(whole, names, then.map(|it| &it.0), inspector);
        B::inspect(whole, names, then.map(|it| &it.1), inspector);
    }
}

impl<G: HasField<T, N>, T, const N: usize> Inspected<G> for Field<T, N> {
    fn inspect(
        grammar: &mut G,
        names: &[&'static str],
        then: Option<&Self::Snapshot>,
        inspector: &mut dyn Inspector,
    ) {
        let (state, stamp) = grammar.field_mut();
        inspector.state(names[N], then.is_some_and(|it| it.stamp == stamp.current));
        State::__inspect(G::View::of_mut(state), then.map(|it| &it.contents), inspector);
    }
}
