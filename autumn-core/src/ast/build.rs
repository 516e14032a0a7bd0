//! What `=> Path` calls. Only generated code may.
//!
//! For each struct or variant the derive writes a *form*, with a slot for each field that a binding
//! fills. Being real fields, the slots give rustc's own error for a misspelt name.

#![allow(missing_docs)]

use alloc::{borrow::Cow, format, string::String, vec::Vec};
use core::{marker::PhantomData, str::FromStr};

use super::convert::FromBinding;
use super::{Node, Span};
use crate::error::{Cause, Refusal, quoted};

/// `NAME` is a hash of the variant's name. A struct has one form under any name, so aliases work.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no builder of this name",
    label = "`=>` needs a struct or a variant of a type with `#[derive(Ast)]`"
)]
pub trait Build<const NAME: u64> {
    type Form;
    const FORM: Self::Form;
}

/// The closure only serves to infer the node's type from a path.
#[inline(always)]
pub fn form<N: Build<NAME>, const NAME: u64>(_: impl FnOnce(&N)) -> N::Form {
    N::FORM
}

/// Where the node that is being built stands.
#[derive(Clone, Copy, Default)]
pub struct NodeSpan {
    pub span: Span,
    /// An empty node was built further on, and may be one of its own.
    pub(crate) may_have_strays: bool,
}

impl NodeSpan {
    #[inline(always)]
    pub fn enclose<N: Node>(self, mut node: N) -> N {
        if self.may_have_strays {
            node.__pull_back_fields(self.span.end);
        }
        node
    }
}

/// The value of the field that the type `Name` is named after.
pub struct Filled<Name, T>(T, PhantomData<Name>);

/// A field of type `T` that takes a binding as it is, or converted.
pub struct Slot<Name, T>(PhantomData<fn() -> (Name, T)>);

impl<Name, T> Slot<Name, T> {
    pub const EMPTY: Self = Slot(PhantomData);

    #[inline(always)]
    pub fn parses(&self) -> bool {
        false
    }

    #[inline(always)]
    pub fn check<V>(&self, _: &V) -> Result<(), Never> {
        Ok(())
    }

    #[inline(always)]
    pub fn fill<V, How>(&self, value: V, (): ()) -> Filled<Name, T>
    where
        T: FromBinding<V, How>,
    {
        Filled(T::from_binding(value), PhantomData)
    }

    /// For a value that has no type of its own, such as `None`.
    #[inline(always)]
    pub fn exactly(&self, value: T) -> Filled<Name, T> {
        Filled(value, PhantomData)
    }

    #[inline(always)]
    pub fn convert<V, How>(&self, value: V) -> Filled<Name, T>
    where
        T: FromBinding<V, How>,
    {
        self.fill(value, ())
    }
}

pub enum Never {}

impl From<Never> for Refusal {
    fn from(never: Never) -> Refusal {
        match never {}
    }
}

/// What is known of an error of `FromStr`: its text, and itself if it can be kept.
pub type Reason = (Option<String>, Option<Cause>);

/// A field of type `T` whose `Leaf` values are parsed from text.
pub struct ParsedSlot<Name, T, Leaf: FromStr> {
    leaf_name: &'static str,
    explain: fn(Leaf::Err) -> Reason,
    marker: PhantomData<Slot<Name, T>>,
}

impl<Name, T, Leaf: FromStr> ParsedSlot<Name, T, Leaf> {
    pub const fn new(leaf_name: &'static str, explain: fn(Leaf::Err) -> Reason) -> Self {
        ParsedSlot { leaf_name, explain, marker: PhantomData }
    }

    #[inline(always)]
    pub fn parses(&self) -> bool {
        true
    }

    #[inline]
    pub fn check<V: Texts<Leaf>>(&self, value: &V) -> Result<V::Parsed, Refusal> {
        value.parse_each(&|text| text.parse().map_err(|error| self.refuse(text, error)))
    }

    #[cold]
    fn refuse(&self, text: &str, error: Leaf::Err) -> Refusal {
        let (reason, cause) = (self.explain)(error);
        let reason = reason.map(|reason| format!(": {reason}")).unwrap_or_default();
        let message = format!("{} is no valid {}{reason}", quoted(text), self.leaf_name);
        Refusal { cause, ..Refusal::new(message).at(text) }
    }

    #[inline]
    pub fn fill<V, Parsed, How>(&self, _: V, parsed: Parsed) -> Filled<Name, T>
    where
        T: FromBinding<Parsed, How>,
    {
        Filled(T::from_binding(parsed), PhantomData)
    }

    /// Never compiles. It is here to say why.
    pub fn convert<V: Unchecked<Name>>(&self, value: V) -> Filled<Name, T> {
        value.never()
    }
}

#[diagnostic::on_unimplemented(
    message = "the field `{Name}` is `#[ast(parse)]`, so it cannot take this value",
    label = "this value is moved into the node when the match can no longer fail",
    note = "an operand or a left-recursive call cannot be parsed; do that in the rule that matches the text"
)]
pub trait Unchecked<Name> {
    fn never<T>(self) -> T;
}

/// Text, or an option or a list of it.
#[diagnostic::on_unimplemented(
    message = "a field with `#[ast(parse)]` is made from text, and this is a `{Self}`",
    note = "bind the text with `$(..)`"
)]
pub trait Texts<Leaf> {
    type Parsed;

    fn parse_each(
        &self,
        parse: &impl Fn(&str) -> Result<Leaf, Refusal>,
    ) -> Result<Self::Parsed, Refusal>;
}

macro_rules! texts {
    ($([$($generics:tt)*] $ty:ty => $parsed:ty: |$this:ident, $parse:ident| $body:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<Leaf, $($generics)*> Texts<Leaf> for $ty {
            type Parsed = $parsed;

            #[inline]
            fn parse_each(&self, $parse: &impl Fn(&str) -> Result<Leaf, Refusal>) -> Result<$parsed, Refusal> {
                let $this = self;
                $body
            }
        }
    )*};
}

texts! {
    [] str => Leaf: |it, parse| parse(it);
    [] String => Leaf: |it, parse| parse(it);
    [] Cow<'_, str> => Leaf: |it, parse| parse(it);
    [] char => Leaf: |it, parse| parse(it.encode_utf8(&mut [0; 4]));
    [] [u8] => Leaf: |it, parse| parse(&String::from_utf8_lossy(it));
    [T: Texts<Leaf> + ?Sized] &T => T::Parsed: |it, parse| T::parse_each(it, parse);
    [T: Texts<Leaf>] Option<T> => Option<T::Parsed>: |it, parse| it.as_ref().map(|it| it.parse_each(parse)).transpose();
    [T: Texts<Leaf>] Vec<T> => Vec<T::Parsed>: |it, parse| it.iter().map(|it| it.parse_each(parse)).collect();
}

/// A list `(Filled, (Filled, ()))` that has a value for each field of `Wanted`, which is a list
/// `(T, (U, ()))` of values with a like list of `Names`. All are sorted by name.
#[diagnostic::on_unimplemented(message = "this builder is given more values than it has fields")]
pub trait Complete<Names, Wanted> {
    fn values(self) -> Wanted;
}

/// One step of that, apart so that its error can name the field.
#[diagnostic::on_unimplemented(
    message = "nothing fills the field `{Name}` of this node",
    label = "`{Name}` is missing",
    note = "bind a value of that name, or mark the field `#[ast(default)]`"
)]
pub trait StartsWith<Name, T, Names, Rest> {
    fn split(self) -> (T, Rest);
}

impl Complete<(), ()> for () {
    #[inline(always)]
    fn values(self) {}
}

impl<Given: StartsWith<Name, T, Names, Rest>, Name, Names, T, Rest>
    Complete<(Name, Names), (T, Rest)> for Given
{
    #[inline(always)]
    fn values(self) -> (T, Rest) {
        self.split()
    }
}

impl<Name, T, Tail: Complete<Names, Rest>, Names, Rest> StartsWith<Name, T, Names, Rest>
    for (Filled<Name, T>, Tail)
{
    #[inline(always)]
    fn split(self) -> (T, Rest) {
        (self.0.0, self.1.values())
    }
}
