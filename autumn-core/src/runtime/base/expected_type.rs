//! Functions that do nothing, but pass the type that is expected of a value on to the user's hook.
//! Coercions then apply there, and a mismatch is shown there.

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
