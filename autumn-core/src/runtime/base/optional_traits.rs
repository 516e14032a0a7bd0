//! Uses a trait if a user's type has it, and does without otherwise.
//!
//! Method look-up tries the impl for `&Probe` before that for `Probe`, and passes over an impl whose bounds
//! do not hold. Generated code calls `(&&Probe(&x)).method()`, with one `&` more than the first
//! impl has, and this module's traits in scope.

use alloc::format;
use alloc::string::{String, ToString};
use core::error::Error;
use core::fmt::{Debug, Display};
use core::ops::Range;

use super::message::Message;
use crate::error::Cause;
use crate::spanned::Spanned;

pub struct Probe<'a, T>(pub &'a T);

/// Declares a trait with one method, implemented for probes whose content has the given bounds.
macro_rules! probe {
    ($name:ident for $probe:ty where [$($bounds:tt)*] {
        fn $method:ident($value:pat_param) -> $output:ty $body:block
    }) => {
        pub trait $name<'a, T> {
            fn $method(&self) -> $output;
        }

        impl<'a, T: $($bounds)*> $name<'a, T> for $probe {
            #[inline(always)]
            fn $method(&self) -> $output {
                let $value: &'a T = self.0;
                $body
            }
        }
    };
}

probe!(CopiedParameter for &Probe<'a, T> where [Copy] {
    fn autumn_parameter(value) -> T { *value }
});
probe!(BorrowedParameter for Probe<'a, T> where [] {
    fn autumn_parameter(value) -> &'a T { value }
});

probe!(TokenWithSpan for &Probe<'a, T> where [Spanned] {
    fn autumn_span(token) -> Option<Range<usize>> { Some(token.span()) }
});
probe!(TokenWithoutSpan for Probe<'a, T> where [] {
    fn autumn_span(_) -> Option<Range<usize>> { None }
});

probe!(TokenWithName for &Probe<'a, T> where [Spanned] {
    fn autumn_name(token) -> Option<String> { token.describe() }
});
probe!(TokenWithoutName for Probe<'a, T> where [] {
    fn autumn_name(_) -> Option<String> { None }
});

probe!(ShownByDisplay for &&Probe<'a, T> where [Display] {
    fn autumn_show(value) -> Option<String> { Some(value.to_string()) }
});
probe!(ShownByDebug for &Probe<'a, T> where [Debug] {
    fn autumn_show(value) -> Option<String> { Some(format!("{value:?}")) }
});
probe!(NotShown for Probe<'a, T> where [] {
    fn autumn_show(_) -> Option<String> { None }
});

probe!(StateWithDebug for &Probe<'a, T> where [Debug] {
    fn autumn_debug(state) -> Option<&'a dyn Debug> { Some(state) }
});
probe!(StateWithoutDebug for Probe<'a, T> where [] {
    fn autumn_debug(_) -> Option<&'a dyn Debug> { None }
});

probe!(KeptAsValue for &Probe<'a, T> where [Error + Send + Sync + 'static] {
    fn autumn_keeper(_) -> Keeper<T> { Keeper(|error| Some(Cause::new(error))) }
});
probe!(KeptAsText for Probe<'a, T> where [] {
    fn autumn_keeper(_) -> Keeper<T> { Keeper(|_| None) }
});

/// Turns an action's error into a message.
pub struct Keeper<E>(fn(E) -> Option<Cause>);

impl<E> Keeper<E> {
    pub fn cause(self, error: E) -> Option<Cause> {
        (self.0)(error)
    }
}

pub fn keep<E: Display>(keeper: Keeper<E>, error: E) -> Message {
    Message { text: error.to_string(), cause: keeper.cause(error) }
}
