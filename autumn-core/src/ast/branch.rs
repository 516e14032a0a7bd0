//! Finds the nodes in a field, whatever containers they are in. Only the derive calls this.

#![allow(missing_docs)]

use alloc::borrow::{Cow, ToOwned};
use alloc::{boxed::Box, collections::VecDeque, rc::Rc, string::String, vec::Vec};
use core::{fmt::Debug, ops::Range};

use super::parts::{Parts, namesake};
use super::traverse::{self, Rewriter, Traverse};
use super::{Node, Span};
pub use crate::runtime::base::optional_traits::Probe;
use crate::runtime::base::stack_bounds::stack_pointer;

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Node(&'a dyn Node),
    Leaf(&'a dyn Debug),
    Text(&'a str),
    /// A leaf that is just a name.
    Word(&'a str),
    /// What it holds takes its place.
    Transparent(&'a dyn Node),
    /// A variant named after the one thing that it holds, which may be a struct.
    Wrapper(&'a dyn Node),
}

impl<'a> Part<'a> {
    pub(super) fn node(self) -> Option<&'a dyn Node> {
        match self {
            Part::Node(node) => Some(node),
            _ => None,
        }
    }
}

/// The span of a transparent value: that of its node, if it holds just one.
pub fn transparent_span(value: &dyn Node) -> Option<Span> {
    let mut parts = Parts::default();
    let mut nodes = parts.of(|visitor| value.__fields(visitor)).nodes();
    nodes.next().filter(|_| nodes.next().is_none())?.span()
}

pub fn wrapper_span(variant: &dyn Node) -> Option<Span> {
    namesake(variant)?.span()
}

/// Takes the name of a field, and a part of it.
pub type Visitor<'a, 'v> = dyn FnMut(&'static str, Part<'a>) + 'v;

/// The subtrees that a drop has put off, because the stack was deep enough.
pub type Pile<'a> = Vec<Box<dyn Branch + 'a>>;

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a part of a syntax tree",
    note = "add `#[derive(Ast)]` to it"
)]
pub trait Branch {
    fn visit<'a>(&'a self, field: &'static str, visitor: &mut Visitor<'a, '_>);

    /// Empties each [`Child`](super::Child) in it, so that what is left is shallow. It recurses
    /// down to the address `floor`.
    #[inline]
    fn release<'a>(&mut self, _floor: usize, _pile: &mut Pile<'a>)
    where
        Self: 'a,
    {
    }

    /// Moves each empty node in it that lies past `end` to there. An empty node stands after the
    /// skipped text before it, which its parent leaves out if nothing follows.
    #[inline]
    fn pull_back(&mut self, _end: usize) {}
}

/// Does that to one span, and says whether the nodes below it may need it too.
pub fn pull_back_span<S: From<Range<usize>>>(
    field: &mut S,
    span: Option<Span>,
    end: usize,
) -> bool {
    let is_stray = span.is_some_and(|span| span.start == span.end && span.start > end);
    if is_stray {
        *field = S::from(end..end);
    }
    is_stray
}

#[inline]
pub(super) fn drop_or_put_off<'a, T: Branch + 'a>(
    mut subtree: Box<T>,
    floor: usize,
    pile: &mut Pile<'a>,
) {
    if stack_pointer() > floor {
        subtree.release(floor, pile);
    } else {
        pile.push(subtree);
    }
}

macro_rules! leaves {
    ($($ty:ty),*) => {$(
        impl Branch for $ty {
            fn visit<'a>(&'a self, field: &'static str, visitor: &mut Visitor<'a, '_>) {
                visitor(field, Part::Leaf(self));
            }
        }
    )*};
}

leaves!(bool, char, f32, f64, String);
leaves!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

impl Branch for str {
    fn visit<'a>(&'a self, field: &'static str, visitor: &mut Visitor<'a, '_>) {
        visitor(field, Part::Text(self));
    }
}

/// Implements the trait for containers, given how to list their contents: shared, and if the
/// container owns them, mutable.
macro_rules! containers {
    ($([$($generics:tt)*] $ty:ty: |$this:ident| $shared:expr $(, $mutable:expr)?;)*) => {$(
        impl<$($generics)*> Branch for $ty {
            fn visit<'a>(&'a self, field: &'static str, visitor: &mut Visitor<'a, '_>) {
                let $this = self;
                $shared.into_iter().for_each(|it| it.visit(field, visitor));
            }

            $(
                #[inline]
                fn release<'a>(&mut self, floor: usize, pile: &mut Pile<'a>)
                where
                    Self: 'a,
                {
                    let $this = self;
                    $mutable.into_iter().for_each(|it| it.release(floor, pile));
                }

                fn pull_back(&mut self, end: usize) {
                    let $this = self;
                    $mutable.into_iter().for_each(|it| it.pull_back(end));
                }
            )?
        }
    )*};
}

containers! {
    [T: Branch] Option<T>: |it| it.iter(), it.iter_mut();
    [T: Branch] Vec<T>: |it| it.iter(), it.iter_mut();
    [T: Branch] VecDeque<T>: |it| it.iter(), it.iter_mut();
    [T: Branch] [T]: |it| it.iter(), it.iter_mut();
    [T: Branch, const N: usize] [T; N]: |it| it.iter(), it.iter_mut();
    [T: Branch + ?Sized] Box<T>: |it| [&**it], [&mut **it];
    [T: Branch + ?Sized] Rc<T>: |it| [&**it], Rc::get_mut(it);
    [T: Branch + ?Sized] &T: |it| [*it];
    [T: Branch + ToOwned + ?Sized] Cow<'_, T>: |it| [&**it];
}

#[cfg(target_has_atomic = "ptr")]
containers! {
    [T: Branch + ?Sized] alloc::sync::Arc<T>: |it| [&**it], alloc::sync::Arc::get_mut(it);
}

macro_rules! tuples {
    ($(($($ty:ident $index:tt),*))*) => {$(
        impl<$($ty: Branch),*> Branch for ($($ty,)*) {
            fn visit<'a>(&'a self, field: &'static str, visitor: &mut Visitor<'a, '_>) {
                $(self.$index.visit(field, visitor);)*
            }

            fn release<'a>(&mut self, floor: usize, pile: &mut Pile<'a>)
            where
                Self: 'a,
            {
                $(self.$index.release(floor, pile);)*
            }

            fn pull_back(&mut self, end: usize) {
                $(self.$index.pull_back(end);)*
            }
        }
    )*};
}

tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

/// How a field is treated, by the traits that its type has: `(&&&Probe(field)).autumn_role()`.
pub struct AsBranch;
pub struct AsLeaf;
pub struct AsOpaque;

macro_rules! roles {
    ($($name:ident for $probe:ty where [$($bound:ident)?] is $role:ident;)*) => {$(
        pub trait $name {
            #[inline(always)]
            fn autumn_role(&self) -> $role {
                $role
            }
        }

        impl<T $(: $bound)?> $name for $probe {}
    )*};
}

roles! {
    HasBranch for &&Probe<'_, T> where [Branch] is AsBranch;
    HasDebug for &Probe<'_, T> where [Debug] is AsLeaf;
    HasNeither for Probe<'_, T> where [] is AsOpaque;
}

impl AsBranch {
    pub fn visit<'a>(
        self,
        value: &'a impl Branch,
        field: &'static str,
        visitor: &mut Visitor<'a, '_>,
    ) {
        value.visit(field, visitor);
    }

    #[inline(always)]
    pub fn release<'a>(self, value: &mut (impl Branch + 'a), floor: usize, pile: &mut Pile<'a>) {
        value.release(floor, pile);
    }

    pub fn pull_back(self, value: &mut impl Branch, end: usize) {
        value.pull_back(end);
    }

    /// A node that lacks the derive is an error, so that no traversal passes it over in silence.
    pub fn traverse<'tree, 'input>(
        self,
        value: &'tree impl Traverse<'input>,
        visitor: &mut traverse::Visitor<'_, 'tree, 'input>,
    ) {
        value.__visit(visitor);
    }

    pub fn rewrite<'input>(
        self,
        value: &mut impl Traverse<'input>,
        rewriter: &mut Rewriter<'_, 'input>,
    ) {
        value.__rewrite(rewriter);
    }
}

impl AsLeaf {
    pub fn visit<'a>(
        self,
        value: &'a impl Debug,
        field: &'static str,
        visitor: &mut Visitor<'a, '_>,
    ) {
        visitor(field, Part::Leaf(value));
    }

    #[inline(always)]
    pub fn release<T>(self, _: &mut T, _: usize, _: &mut Pile) {}

    pub fn pull_back<T>(self, _: &mut T, _: usize) {}

    pub fn traverse<T>(self, _: &T, _: &mut traverse::Visitor) {}

    pub fn rewrite<T>(self, _: &mut T, _: &mut Rewriter) {}
}

impl AsOpaque {
    pub fn visit<T>(self, _: &T, _: &'static str, _: &mut Visitor) {}

    #[inline(always)]
    pub fn release<T>(self, _: &mut T, _: usize, _: &mut Pile) {}

    pub fn pull_back<T>(self, _: &mut T, _: usize) {}

    pub fn traverse<T>(self, _: &T, _: &mut traverse::Visitor) {}

    pub fn rewrite<T>(self, _: &mut T, _: &mut Rewriter) {}
}

pub trait IsRange {
    fn autumn_range(&self) -> Option<Span>;
}

impl<T: Clone + Into<Range<usize>>> IsRange for &Probe<'_, T> {
    fn autumn_range(&self) -> Option<Span> {
        Some(self.0.clone().into().into())
    }
}

pub trait IsNoRange {
    fn autumn_range(&self) -> Option<Span> {
        None
    }
}

impl<T> IsNoRange for Probe<'_, T> {}
