//! The conversions from a binding to a field.
//!
//! `How` is inferred. It lets impls overlap, and is shaped so that only one ever applies: a
//! container is mapped only if its contents change, and an option is not unwrapped just to be
//! wrapped again.

use alloc::borrow::{Cow, ToOwned};
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::{boxed::Box, rc::Rc, string::String, vec::Vec};
use core::marker::PhantomData;

use super::__branch::Branch;
use super::Child;

pub struct How<Changes, TakesOption, Steps>(PhantomData<(Changes, TakesOption, Steps)>);
pub struct Yes;
pub struct No;
type Same = How<No, No, ()>;
/// `N` tells the impls apart.
pub struct Step<const N: u8, Inner = ()>(PhantomData<Inner>);

#[diagnostic::on_unimplemented(
    message = "this field is a `{Self}`, and cannot be made from a `{Value}`",
    label = "this is a `{Value}`",
    note = "builders convert into `Box`, `Child`, `Rc`, `Arc`, `String` and `Cow`, and through `Option` and `Vec`; to parse text, mark the field `#[ast(parse)]`"
)]
pub trait FromBinding<Value, How> {
    fn from_binding(value: Value) -> Self;
}

macro_rules! conversions {
    ($([$($generics:tt)*] $from:ty => $to:ty, $how:ty: |$value:ident| $body:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> FromBinding<$from, $how> for $to {
            #[inline]
            fn from_binding($value: $from) -> Self {
                $body
            }
        }
    )*};
}

conversions! {
    [T] T => T, Same: |it| it;
    [T: Clone] &T => T, How<Yes, No, Step<0>>: |it| it.clone();

    [V, T: FromBinding<V, How<C, O, S>>, C, O, S] V => Box<T>, How<Yes, O, Step<1, (C, S)>>:
        |it| Box::new(T::from_binding(it));
    [V, T: FromBinding<V, How<C, O, S>> + Branch, C, O, S] V => Child<T>, How<Yes, O, Step<1, (C, S)>>:
        |it| Child::new(T::from_binding(it));

    [V, T: FromBinding<V, How<C, No, S>>, C, S] V => Option<T>, How<Yes, No, Step<2, (C, S)>>:
        |it| Some(T::from_binding(it));
    [V, T: FromBinding<V, How<Yes, O, S>>, O, S] Option<V> => Option<T>, How<Yes, Yes, Step<3, (O, S)>>:
        |it| it.map(T::from_binding);
    [V] Option<V> => bool, How<Yes, Yes, Step<4>>: |it| it.is_some();

    [V, T: FromBinding<V, How<Yes, O, S>>, O, S] Vec<V> => Vec<T>, How<Yes, No, Step<5, (O, S)>>:
        |it| it.into_iter().map(T::from_binding).collect();
    [V, T: FromBinding<V, H>, H] Vec<V> => Box<[T]>, How<Yes, No, Step<5, H>>:
        |it| it.into_iter().map(T::from_binding).collect();
    [V, T: FromBinding<V, H>, H] Option<Vec<V>> => Box<[T]>, How<Yes, Yes, Step<6, H>>:
        |it| it.into_iter().flatten().map(T::from_binding).collect();
    [T] Option<Vec<T>> => Vec<T>, How<Yes, Yes, Step<6>>: |it| it.unwrap_or_default();
    [V, T: FromBinding<V, How<Yes, O, S>>, O, S] Option<Vec<V>> => Vec<T>, How<Yes, Yes, Step<7, (O, S)>>:
        |it| it.into_iter().flatten().map(T::from_binding).collect();

    ['a, T: ToOwned + ?Sized] &'a T => Cow<'a, T>, How<Yes, No, Step<8>>: |it| Cow::Borrowed(it);
    ['a] &'a String => &'a str, How<Yes, No, Step<8>>: |it| it.as_str();
    [] &&str => String, How<Yes, No, Step<8>>: |it| String::from(*it);
    [] Vec<char> => String, How<Yes, No, Step<8>>: |it| it.into_iter().collect();

    // A tuple has an impl for each place where its first change may be.
    [U, V, A: FromBinding<U, How<Yes, O, S>>, B: FromBinding<V, H>, O, S, H]
        (U, V) => (A, B), How<Yes, No, Step<10, (O, S, H)>>:
        |it| (A::from_binding(it.0), B::from_binding(it.1));
    [A, V, B: FromBinding<V, How<Yes, O, S>>, O, S]
        (A, V) => (A, B), How<Yes, No, Step<11, (O, S)>>:
        |it| (it.0, B::from_binding(it.1));
    [U, V, W, A: FromBinding<U, How<Yes, O, S>>, B: FromBinding<V, H>, C: FromBinding<W, I>, O, S, H, I]
        (U, V, W) => (A, B, C), How<Yes, No, Step<10, (O, S, H, I)>>:
        |it| (A::from_binding(it.0), B::from_binding(it.1), C::from_binding(it.2));
    [A, V, W, B: FromBinding<V, How<Yes, O, S>>, C: FromBinding<W, H>, O, S, H]
        (A, V, W) => (A, B, C), How<Yes, No, Step<11, (O, S, H)>>:
        |it| (it.0, B::from_binding(it.1), C::from_binding(it.2));
    [A, B, W, C: FromBinding<W, How<Yes, O, S>>, O, S]
        (A, B, W) => (A, B, C), How<Yes, No, Step<12, (O, S)>>:
        |it| (it.0, it.1, C::from_binding(it.2));
}

macro_rules! by_into {
    ($([$($generics:tt)*] $from:ty => $to:ty;)*) => {
        conversions! { $([$($generics)*] $from => $to, How<Yes, No, Step<9>>: |it| it.into();)* }
    };
}

by_into! {
    [] &str => String;
    [] &str => Box<str>;
    [] String => Box<str>;
    [] String => Cow<'_, str>;
    [] Cow<'_, str> => String;
    [] char => String;
    [T: Clone] &[T] => Vec<T>;
    [T: Clone] &[T] => Box<[T]>;
    [T: Clone] Vec<T> => Cow<'_, [T]>;
}

macro_rules! into_shared {
    ($pointer:ident) => {
        conversions! {
            [V, T: FromBinding<V, How<C, O, S>>, C, O, S] V => $pointer<T>, How<Yes, O, Step<1, (C, S)>>:
                |it| $pointer::new(T::from_binding(it));
            [V, T: FromBinding<V, H>, H] Vec<V> => $pointer<[T]>, How<Yes, No, Step<5, H>>:
                |it| it.into_iter().map(T::from_binding).collect();
            [V, T: FromBinding<V, H>, H] Option<Vec<V>> => $pointer<[T]>, How<Yes, Yes, Step<6, H>>:
                |it| it.into_iter().flatten().map(T::from_binding).collect();
        }

        by_into! {
            [] &str => $pointer<str>;
            [] String => $pointer<str>;
        }
    };
}

into_shared!(Rc);
#[cfg(target_has_atomic = "ptr")]
into_shared!(Arc);
