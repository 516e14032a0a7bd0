//! Visits and rewrites the nodes of a tree as their own types.

use alloc::borrow::{Cow, ToOwned};
use alloc::{boxed::Box, collections::VecDeque, rc::Rc, string::String, vec::Vec};

use super::headroom::with_headroom;
use super::typed::{Erased, Typed};
use super::{__branch::Branch, Child, Node};

/// Calls `visitor` twice for each node of a tree: before its children and after them.
///
/// ```
/// use autumn::ast::{self, Child};
///
/// #[derive(autumn::Ast, autumn::Traverse)]
/// enum Expr<'a> {
///     Add(Child<Expr<'a>>, Child<Expr<'a>>),
///     Name(&'a str),
/// }
///
/// let sum = Expr::Add(Expr::Name("a").into(), Expr::Name("b").into());
/// let mut postfix = Vec::new();
/// ast::visit(&sum, |step| match step.after() {
///     Some(Expr::Add(..)) => postfix.push("+"),
///     Some(Expr::Name(name)) => postfix.push(name),
///     None => {}
/// });
/// assert_eq!(postfix, ["a", "b", "+"]);
/// ```
pub fn visit<'tree, 'input>(
    root: &'tree (impl Traverse<'input> + ?Sized),
    mut visitor: impl FnMut(&mut Visit<'tree, 'input>),
) {
    root.__visit(&mut visitor);
}

/// As [`visit`], but `rewriter` can change or replace each node. A change before the children
/// decides which children come next, and a change after them is not looked at again.
///
/// It passes over what the tree does not own: nodes behind a `&`, a `Cow`, or an `Rc` or `Arc` that
/// is shared.
///
/// ```
/// use autumn::ast::{self, Child};
///
/// #[derive(autumn::Ast, autumn::Traverse, Debug, PartialEq)]
/// enum Expr {
///     Negate(Child<Expr>),
///     Number(i32),
/// }
///
/// let mut tree = Expr::Negate(Expr::Negate(Expr::Number(1).into()).into());
/// ast::rewrite(&mut tree, |step| {
///     if let Some(expr) = step.after()
///         && let Expr::Negate(operand) = expr
///         && let Expr::Number(value) = **operand
///     {
///         *expr = Expr::Number(-value);
///     }
/// });
/// assert_eq!(tree, Expr::Number(1));
/// ```
pub fn rewrite<'input>(
    root: &mut (impl Traverse<'input> + ?Sized),
    mut rewriter: impl FnMut(&mut Rewrite<'_, 'input>),
) {
    root.__rewrite(&mut rewriter);
}

#[derive(Clone, Copy, PartialEq)]
enum Moment {
    Before { skips_children: bool },
    After,
}

impl Moment {
    const BEFORE: Moment = Moment::Before { skips_children: false };

    fn skip_children(&mut self) {
        if let Moment::Before { skips_children } = self {
            *skips_children = true;
        }
    }
}

/// One step of [`visit`]: a node, before or after its children.
pub struct Visit<'tree, 'input> {
    node: Erased<'input, &'tree dyn Node>,
    moment: Moment,
}

impl<'tree, 'input> Visit<'tree, 'input> {
    /// The node, if it is a `T` whose children are yet to come.
    pub fn before<T: Typed<'input>>(&self) -> Option<&'tree T> {
        self.node.downcast().filter(|_| self.moment != Moment::After)
    }

    /// The node, if it is a `T` whose children are done.
    pub fn after<T: Typed<'input>>(&self) -> Option<&'tree T> {
        self.node.downcast().filter(|_| self.moment == Moment::After)
    }

    /// The node, whatever its type.
    pub fn node(&self) -> &'tree dyn Node {
        self.node.node()
    }

    /// Before the children: leaves them out. The step after them still comes.
    pub fn skip_children(&mut self) {
        self.moment.skip_children();
    }
}

/// One step of [`rewrite`]: a node, before or after its children.
pub struct Rewrite<'step, 'input> {
    node: Erased<'input, &'step mut dyn Node>,
    moment: Moment,
}

impl<'input> Rewrite<'_, 'input> {
    /// The node, if it is a `T` whose children are yet to come.
    pub fn before<T: Typed<'input>>(&mut self) -> Option<&mut T> {
        self.node.downcast().filter(|_| self.moment != Moment::After)
    }

    /// The node, if it is a `T` whose children are done.
    pub fn after<T: Typed<'input>>(&mut self) -> Option<&mut T> {
        self.node.downcast().filter(|_| self.moment == Moment::After)
    }

    /// The node, whatever its type.
    pub fn node(&self) -> &dyn Node {
        self.node.node()
    }

    /// Before the children: leaves them out. The step after them still comes.
    pub fn skip_children(&mut self) {
        self.moment.skip_children();
    }
}

#[doc(hidden)]
pub type Visitor<'v, 'tree, 'input> = dyn FnMut(&mut Visit<'tree, 'input>) + 'v;
#[doc(hidden)]
pub type Rewriter<'v, 'input> = dyn FnMut(&mut Rewrite<'_, 'input>) + 'v;

/// What [`visit`] and [`rewrite`] can go through: a type with `#[derive(Traverse)]`, or a container
/// of such. `'input` stands for every lifetime of the tree's types.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be traversed",
    note = "each type of the tree needs `#[derive(Ast, Traverse)]`"
)]
pub trait Traverse<'input> {
    #[doc(hidden)]
    fn __visit<'tree>(&'tree self, _visitor: &mut Visitor<'_, 'tree, 'input>) {}

    #[doc(hidden)]
    fn __rewrite(&mut self, _rewriter: &mut Rewriter<'_, 'input>) {}
}

#[doc(hidden)]
pub fn visit_node<'tree, 'input>(
    node: &'tree impl Typed<'input>,
    visitor: &mut Visitor<'_, 'tree, 'input>,
) {
    let mut step = Visit { node: Erased::shared(node), moment: Moment::BEFORE };
    visitor(&mut step);
    if step.moment == Moment::BEFORE {
        with_headroom(|| node.__visit_fields(visitor));
    }
    visitor(&mut Visit { node: Erased::shared(node), moment: Moment::After });
}

#[doc(hidden)]
pub fn rewrite_node<'input>(node: &mut impl Typed<'input>, rewriter: &mut Rewriter<'_, 'input>) {
    let mut step = Rewrite { node: Erased::mutable(node), moment: Moment::BEFORE };
    rewriter(&mut step);
    if step.moment == Moment::BEFORE {
        with_headroom(|| node.__rewrite_fields(rewriter));
    }
    rewriter(&mut Rewrite { node: Erased::mutable(node), moment: Moment::After });
}

macro_rules! leaves {
    ($($ty:ty),*) => { $(impl Traverse<'_> for $ty {})* };
}

leaves!(bool, char, f32, f64, str, String);
leaves!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

/// As for `Branch`: how to list a container's contents shared, and if it owns them, mutable.
macro_rules! containers {
    ($([$($generics:tt)*] $ty:ty: |$this:ident| $shared:expr $(, $mutable:expr)?;)*) => {$(
        impl<'input, $($generics)*> Traverse<'input> for $ty where T: Traverse<'input> {
            fn __visit<'tree>(&'tree self, visitor: &mut Visitor<'_, 'tree, 'input>) {
                let $this = self;
                $shared.into_iter().for_each(|it| T::__visit(it, visitor));
            }

            $(fn __rewrite(&mut self, rewriter: &mut Rewriter<'_, 'input>) {
                let $this = self;
                $mutable.into_iter().for_each(|it| T::__rewrite(it, rewriter));
            })?
        }
    )*};
}

containers! {
    [T] Option<T>: |it| it.iter(), it.iter_mut();
    [T] Vec<T>: |it| it.iter(), it.iter_mut();
    [T] VecDeque<T>: |it| it.iter(), it.iter_mut();
    [T] [T]: |it| it.iter(), it.iter_mut();
    [T, const N: usize] [T; N]: |it| it.iter(), it.iter_mut();
    [T: ?Sized] Box<T>: |it| [&**it], [&mut **it];
    [T: Branch] Child<T>: |it| [&**it], [&mut **it];
    [T: ?Sized] Rc<T>: |it| [&**it], Rc::get_mut(it);
    [T: ?Sized] &T: |it| [*it];
    [T: ToOwned + ?Sized] Cow<'_, T>: |it| [&**it];
}

#[cfg(target_has_atomic = "ptr")]
containers! {
    [T: ?Sized] alloc::sync::Arc<T>: |it| [&**it], alloc::sync::Arc::get_mut(it);
}

macro_rules! tuples {
    ($(($($ty:ident $index:tt),*))*) => {$(
        impl<'input, $($ty: Traverse<'input>),*> Traverse<'input> for ($($ty,)*) {
            fn __visit<'tree>(&'tree self, visitor: &mut Visitor<'_, 'tree, 'input>) {
                $(self.$index.__visit(visitor);)*
            }

            fn __rewrite(&mut self, rewriter: &mut Rewriter<'_, 'input>) {
                $(self.$index.__rewrite(rewriter);)*
            }
        }
    )*};
}

tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));
