//! Gets a node's type back from a trait object, as `Any` does for types that borrow nothing.
//!
//! A type id cannot tell lifetimes apart. So the id is that of the type's *family*, the same type
//! with `'static`, and the lifetime stays in the erased reference's own type, where it is invariant.

use core::{any::TypeId, marker::PhantomData, ptr};

use super::Node;
use super::traverse::{Rewriter, Visitor};

#[doc(hidden)]
pub trait Family<'input>: 'static {
    type Member;
}

/// A type that a step of [`visit`](super::visit) or [`rewrite`](super::rewrite) can be asked for.
/// `#[derive(Traverse)]` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no type of node that a traversal can find",
    note = "ask for a type with `#[derive(Ast, Traverse)]`, and not for a container of one"
)]
pub trait Typed<'input>: Node + Sized {
    #[doc(hidden)]
    type Family: Family<'input, Member = Self>;

    #[doc(hidden)]
    fn __visit_fields<'tree>(&'tree self, visitor: &mut Visitor<'_, 'tree, 'input>);

    #[doc(hidden)]
    fn __rewrite_fields(&mut self, rewriter: &mut Rewriter<'_, 'input>);
}

/// A reference to a node, shared or mutable.
///
/// Invariant: the node's type is the `Member` of `family` for `'input`. The bounds of [`Typed`] see to
/// that, whatever its impls say.
pub(super) struct Erased<'input, Reference> {
    node: Reference,
    family: TypeId,
    invariant: PhantomData<fn(&'input ()) -> &'input ()>,
}

impl<'tree, 'input> Erased<'input, &'tree dyn Node> {
    pub fn shared<T: Typed<'input>>(node: &'tree T) -> Self {
        Erased { node, family: TypeId::of::<T::Family>(), invariant: PhantomData }
    }

    pub fn node(&self) -> &'tree dyn Node {
        self.node
    }

    pub fn downcast<T: Typed<'input>>(&self) -> Option<&'tree T> {
        let is_member = self.family == TypeId::of::<T::Family>();
        // SAFETY: `T` and the node's type are both the `Member` of one family for `'input`.
        is_member.then(|| unsafe { &*ptr::from_ref(self.node).cast() })
    }
}

impl<'tree, 'input> Erased<'input, &'tree mut dyn Node> {
    pub fn mutable<T: Typed<'input>>(node: &'tree mut T) -> Self {
        Erased { node, family: TypeId::of::<T::Family>(), invariant: PhantomData }
    }

    pub fn node(&self) -> &dyn Node {
        self.node
    }

    pub fn downcast<T: Typed<'input>>(&mut self) -> Option<&mut T> {
        let is_member = self.family == TypeId::of::<T::Family>();
        // SAFETY: as above.
        is_member.then(|| unsafe { &mut *ptr::from_mut(self.node).cast() })
    }
}
