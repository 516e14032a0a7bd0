//! Functions that do nothing, but pass the type that is expected of a value on to the user's hook.
//! Coercions then apply there, and a mismatch is shown there.

use core::marker::PhantomData;

use super::rule::Matched;

#[inline(always)]
pub fn first<T>(value: T, (): ()) -> T {
    value
}

/// The value comes first, since matching it moves the position.
#[inline(always)]
pub fn ending<T>(value: T, end: usize) -> Matched<T> {
    Some((end, value))
}

/// Keeps a `return` or a `?` inside its hook.
#[inline(always)]
pub fn evaluate<T>(hook: impl FnOnce() -> T) -> T {
    hook()
}

/// Names a type that only rustc knows.
pub struct Type<T>(PhantomData<fn(T) -> T>);

impl<T> Type<T> {
    pub const ANY: Self = Type(PhantomData);

    #[inline(always)]
    pub fn of(&self, value: T) -> T {
        value
    }

    /// For dead code only.
    pub fn value(&self) -> T {
        unreachable!()
    }
}

#[diagnostic::on_unimplemented(
    message = "this has no value, but its rule must yield `{Self}`",
    label = "an action or a builder is missing after this",
    note = "end the sequence with `{{ value }}` or `=> Path`; only a lone element passes its value on"
)]
pub trait NeedsNoAction {
    const VALUE: Self;
}

#[diagnostic::do_not_recommend]
impl NeedsNoAction for () {
    const VALUE: () = ();
}

// The parts of `do {? .. }`. Unlike methods, they tell rustc that the hook yields a `Result`.
hot! {
    pub fn is_ok<T, E>(outcome: &Result<T, E>) -> bool {
        outcome.is_ok()
    }

    pub fn value_of<T, E>(outcome: Result<T, E>) -> T {
        outcome.unwrap_or_else(|_| unreachable!())
    }

    pub fn error_of<T, E>(outcome: Result<T, E>) -> E {
        outcome.err().unwrap_or_else(|| unreachable!())
    }
}
