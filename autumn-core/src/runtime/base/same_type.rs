//! Lets rustc decide whether two things that read alike have the same type.
//!
//! Generated code shares a value or a table if they do, and keeps them apart if not. It may use a
//! [`Comparison`] at any point, but must `settle` it further down than all that the two types are
//! inferred from: `it.settle((&it).autumn_verdict())`, with this module's traits in scope.

use core::marker::PhantomData;

use super::expected_type::Type;

pub struct Same;
pub struct Different;

pub trait Verdict<A, B> {
    const IS_SAME: bool;
    fn forth(value: A) -> B;
    fn back(value: B) -> A;
}

impl<T> Verdict<T, T> for Same {
    const IS_SAME: bool = true;

    hot! {
        fn forth(value: T) -> T { value }
        fn back(value: T) -> T { value }
    }
}

impl<A, B> Verdict<A, B> for Different {
    const IS_SAME: bool = false;

    fn forth(_: A) -> B {
        unreachable!()
    }

    fn back(_: B) -> A {
        unreachable!()
    }
}

pub struct Comparison<V, A, B>(PhantomData<(V, Type<(A, B)>)>);

impl<V: Verdict<A, B>, A, B> Comparison<V, A, B> {
    hot! {
        pub fn of(_: &Type<A>, _: &Type<B>) -> Self { Comparison(PhantomData) }
        pub fn between(_: A, _: B) -> Self { Comparison(PhantomData) }
        pub fn is_same(&self) -> bool { V::IS_SAME }
        /// Only if it [`is_same`](Self::is_same).
        pub fn forth(&self, value: A) -> B { V::forth(value) }
        pub fn back(&self, value: B) -> A { V::back(value) }
        pub fn settle(&self, _: V) {}
    }
}

/// Method look-up comes to this before it adds a second `&`.
pub trait OfOneType {
    #[inline(always)]
    fn autumn_verdict(&self) -> Same {
        Same
    }
}

impl<V, T> OfOneType for Comparison<V, T, T> {}

pub trait OfTwoTypes {
    #[inline(always)]
    fn autumn_verdict(&self) -> Different {
        Different
    }
}

impl<V, A, B> OfTwoTypes for &Comparison<V, A, B> {}
