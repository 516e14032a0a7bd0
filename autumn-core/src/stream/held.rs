//! The states of a stream, which outlive the input of each record.
//!
//! The type of a grammar's states has the input's lifetime in it. If none of them borrows the input,
//! they can be moved into the type for any other, and are so for the time of each attempt.

use core::ops::{Deref, DerefMut};

/// Implemented by the states of a grammar: makes them `To`, which differs in the input's lifetime.
#[diagnostic::on_unimplemented(
    message = "the states of `{Self}` depend on the input, so a stream cannot keep them"
)]
pub trait Detach<To> {
    fn detach(self) -> To;
}

/// Implemented by nothing. A grammar asks it of a type with the name of a state that borrows.
#[diagnostic::on_unimplemented(
    message = "the guest's state `{Self}` borrows the input, so a stream cannot keep it",
    label = "a stream drops each record's input, and keeps the states"
)]
pub trait Owned<'input> {}

/// The `state` of a stream. It dereferences to the same struct as that of a `Parser`.
pub struct Held<States> {
    states: Option<States>,
    /// The user may have written them, so what the latest attempt lacked says nothing any more.
    pub(super) may_have_changed: bool,
}

const IS_BACK: &str = "the states are away only while the stream is borrowed";

impl<States> Held<States> {
    #[doc(hidden)]
    pub fn __new(states: States) -> Self {
        Held { states: Some(states), may_have_changed: false }
    }

    /// The states themselves.
    pub fn into_inner(self) -> States {
        self.states.expect(IS_BACK)
    }

    /// Runs `work` on the states as a `Lent`, and takes them back even if it panics.
    #[doc(hidden)]
    #[inline]
    pub fn __lend<Lent: Detach<States>, T>(&mut self, work: impl FnOnce(&mut Lent) -> T) -> T
    where
        States: Detach<Lent>,
    {
        let mut loan =
            Loan { lent: self.states.take().map(States::detach), home: &mut self.states };
        work(loan.lent.as_mut().expect(IS_BACK))
    }
}

struct Loan<'a, States, Lent: Detach<States>> {
    lent: Option<Lent>,
    home: &'a mut Option<States>,
}

impl<States, Lent: Detach<States>> Drop for Loan<'_, States, Lent> {
    #[inline]
    fn drop(&mut self) {
        *self.home = self.lent.take().map(Lent::detach);
    }
}

impl<States> Deref for Held<States> {
    type Target = States;

    fn deref(&self) -> &States {
        self.states.as_ref().expect(IS_BACK)
    }
}

impl<States> DerefMut for Held<States> {
    fn deref_mut(&mut self) -> &mut States {
        self.may_have_changed = true;
        self.states.as_mut().expect(IS_BACK)
    }
}
