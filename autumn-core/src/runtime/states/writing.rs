//! Lends states to a hook, so that whatever it does with a `&mut` can be undone.
//!
//! That includes putting another value in their place. So what a rollback needs is kept outside
//! while the hook runs, and is put back when it ends or unwinds.

use super::field::{HasField, View};
use super::selection::Field;
use super::stamp::Stamp;
use crate::state::State;

/// A selection of the states of `Whole`, for a hook that is lent all of `Whole`.
pub trait Writable<Whole> {
    /// Stamps the states as written, and returns what has to run after the hook.
    fn begin_write(whole: &mut Whole) -> impl FnOnce(&mut Whole) + use<Self, Whole>;
}

impl<W> Writable<W> for () {
    #[inline]
    fn begin_write(_: &mut W) -> impl FnOnce(&mut W) + use<W> {
        |_| {}
    }
}

impl<W, A: Writable<W>, B: Writable<W>> Writable<W> for (A, B) {
    #[inline]
    fn begin_write(whole: &mut W) -> impl FnOnce(&mut W) + use<W, A, B> {
        let (end_first, end_second) = (A::begin_write(whole), B::begin_write(whole));
        move |whole| {
            end_first(whole);
            end_second(whole);
        }
    }
}

impl<G: HasField<T, N>, T, const N: usize> Writable<G> for Field<T, N> {
    #[inline]
    fn begin_write(grammar: &mut G) -> impl FnOnce(&mut G) + use<G, T, N> {
        let (state, stamp) = grammar.field_mut();
        stamp.bump();
        let (written, settle) = (*stamp, State::watch(G::View::of_mut(state)));
        move |grammar| {
            let (state, stamp) = grammar.field_mut();
            *stamp = written;
            settle(G::View::of_mut(state));
        }
    }
}

/// The loan of `T` to a hook, which ends when this is dropped.
pub struct Writing<'a, T, End: FnOnce(&mut T)> {
    pub lent: &'a mut T,
    end: Option<End>,
}

impl<T, End: FnOnce(&mut T)> Drop for Writing<'_, T, End> {
    hot! {
        fn drop(&mut self) {
            if let Some(end) = self.end.take() {
                end(self.lent);
            }
        }
    }
}

hot! {
    /// Lends one state.
    pub fn write_state<'a, G: HasField<T, N>, T, const N: usize>(
        state: &'a mut T,
        stamp: &mut Stamp,
    ) -> Writing<'a, T, impl FnOnce(&mut T) + use<G, T, N>> {
        stamp.bump();
        let settle = State::watch(G::View::of_mut(state));
        Writing { end: Some(move |state: &mut T| settle(G::View::of_mut(state))), lent: state }
    }

    /// Lends the whole struct of a grammar's states.
    pub fn write_states<G: Writable<G>>(states: &mut G) -> Writing<'_, G, impl FnOnce(&mut G) + use<G>> {
        Writing { end: Some(G::begin_write(states)), lent: states }
    }
}
