//! Uses a trait if a user's type has it, and does without otherwise.
//!
//! Method look-up tries the impl for `&Probe` before that for `Probe`, and passes over an impl whose bounds
//! do not hold. Generated code calls `(&&Probe(&x)).method()`, with one `&` more than the first
//! impl has, and this module's traits in scope.

use alloc::string::{String, ToString};
use alloc::{boxed::Box, format};
use core::error::Error;
use core::fmt::{Debug, Display};
use core::ops::Range;

use super::token_names::{displayed, from_debug};
use crate::error::{Cause, Refusal, quoted};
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

/// What errors call a token, and whether its source text would be no better.
type TokenName = Option<(String, bool)>;

/// The pairs that lexers yield can only promise `Debug` to `Spanned`.
pub trait NamedAsPair {
    fn autumn_name(&self) -> TokenName;
}

impl<T: Debug> NamedAsPair for &&Probe<'_, (T, Range<usize>)> {
    fn autumn_name(&self) -> TokenName {
        None
    }
}

probe!(TokenWithName for &Probe<'a, T> where [Spanned] {
    fn autumn_name(token) -> TokenName { Some((token.describe()?, true)) }
});
probe!(TokenWithoutName for Probe<'a, T> where [] {
    fn autumn_name(_) -> TokenName { None }
});

/// The token itself, if it comes in a pair with its span.
pub trait FirstOfPair<'a, T> {
    fn autumn_token(&self) -> &'a T;
}

impl<'a, T> FirstOfPair<'a, T> for &Probe<'a, (T, Range<usize>)> {
    fn autumn_token(&self) -> &'a T {
        &self.0.0
    }
}

probe!(WholeToken for Probe<'a, T> where [] {
    fn autumn_token(token) -> &'a T { token }
});

probe!(WrittenAsText for &&&Probe<'a, T> where [AsRef<str>] {
    fn autumn_written(token) -> TokenName { Some((quoted(token.as_ref()), true)) }
});
probe!(WrittenByDisplay for &&Probe<'a, T> where [Display] {
    fn autumn_written(token) -> TokenName { Some((displayed(token), true)) }
});
probe!(WrittenByDebug for &Probe<'a, T> where [Debug] {
    fn autumn_written(token) -> TokenName { Some((from_debug(&format!("{token:?}")), false)) }
});
probe!(NotWritten for Probe<'a, T> where [] {
    fn autumn_written(_) -> TokenName { None }
});

/// Tells rustc that a variant, which may be generic, has the type of a part of a token.
pub fn alike<T>(_: &T, _: &T) {}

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

/// What is no `Error`, but may hold one.
pub trait HoldsError {
    fn into_refusal(self) -> Refusal;
}

impl HoldsError for Refusal {
    fn into_refusal(self) -> Refusal {
        self
    }
}

impl HoldsError for Box<dyn Error + Send + Sync> {
    fn into_refusal(self) -> Refusal {
        Refusal::from_error(self)
    }
}

// A type that rustc does not know yet takes the first of these.
probe!(KeptAsValue for &&Probe<'a, T> where [Error + Send + Sync + 'static] {
    fn autumn_keeper(_) -> Keeper<T> { Keeper(|_, error| Refusal::from_error(error)) }
});
probe!(KeptAsHeld for &Probe<'a, T> where [HoldsError] {
    fn autumn_keeper(_) -> Keeper<T> { Keeper(|_, holder| holder.into_refusal()) }
});
probe!(KeptAsText for Probe<'a, T> where [] {
    fn autumn_keeper(_) -> Keeper<T> { Keeper(|text, _| Refusal::new(text)) }
});

/// Turns a hook's error, given its text, into a refusal that keeps as much of it as its type allows.
pub struct Keeper<E>(fn(String, E) -> Refusal);

impl<E> Keeper<E> {
    pub fn cause(self, error: E) -> Option<Cause> {
        (self.0)(String::new(), error).cause
    }
}

pub fn keep<E: Display>(keeper: Keeper<E>, error: E) -> Refusal {
    (keeper.0)(error.to_string(), error)
}
