//! How the runtime reaches one state of a grammar.
//!
//! A type that is no state would fail each bound that it meets, with an error for each. So generated
//! code finds out in a constant whether it is one. If not, a stand-in passes all bounds, and
//! [`require_state`] gives the only error.

use core::marker::PhantomData;

use super::stamp::Stamp;
use crate::state::{InertState, State};

/// Reaches a grammar's `N`th state. Its type is a parameter so that it may be private.
pub trait HasField<T, const N: usize> {
    type View: View<T>;

    fn field(&self) -> (&T, &Stamp);
    fn field_mut(&mut self) -> (&mut T, &mut Stamp);
}

pub(super) type StateOf<G, T, const N: usize> = <<G as HasField<T, N>>::View as View<T>>::State;

pub trait View<T> {
    type State: State;

    fn of(field: &T) -> &Self::State;
    fn of_mut(field: &mut T) -> &mut Self::State;
}

pub struct Checked<const IS_STATE: bool>;

impl<T: State> View<T> for Checked<true> {
    type State = T;

    hot! {
        fn of(field: &T) -> &T { field }
        fn of_mut(field: &mut T) -> &mut T { field }
    }
}

impl<T> View<T> for Checked<false> {
    type State = InertState<T>;

    fn of(_: &T) -> &InertState<T> {
        unreachable!()
    }

    fn of_mut(_: &mut T) -> &mut InertState<T> {
        unreachable!()
    }
}

/// `Is::<T>::STATE`: the inherent constant if its bound holds, and else that of [`NoState`].
pub struct Is<T>(PhantomData<T>);

impl<T: State> Is<T> {
    pub const STATE: bool = true;
}

pub trait NoState {
    const STATE: bool = false;
}

impl<T> NoState for Is<T> {}

#[inline(always)]
pub fn require_state<T: State>() {}

#[inline]
pub fn forget_past<G: HasField<T, N>, T, const N: usize>(grammar: &mut G) {
    State::forget_past(G::View::of_mut(grammar.field_mut().0));
}
