//! Syntax trees: what `#[derive(Ast)]` implements, and what works on any tree that has it.
//!
//! A tree may be as deep as its input is long: what recurses here moves to a new stack as it needs one.
//!
//! ```
//! use autumn::ast::{self, Child};
//!
//! #[derive(autumn::Ast)]
//! enum Expr {
//!     Add { left: Child<Expr>, right: Child<Expr> },
//!     Digit(char),
//! }
//!
//! autumn::grammar! {
//!     grammar g for str {
//!         pub rule sum -> Expr = left:sum "+" right:digit => Expr::Add / digit;
//!         rule digit -> Expr = c:['0'..='9'] => Expr::Digit(c);
//!     }
//! }
//!
//! fn main() {
//!     let sum = g::sum("1+2").unwrap();
//!     assert_eq!(ast::walk(&sum).map(|node| node.kind()).collect::<Vec<_>>(), ["Add", "Digit", "Digit"]);
//!     assert_eq!(ast::tree(&sum).to_string(), "Add\n  left: Digit '1'\n  right: Digit '2'\n");
//! }
//! ```

#[doc(hidden)]
#[path = "branch.rs"]
pub mod __branch;
#[doc(hidden)]
#[path = "build.rs"]
pub mod __build;
mod child;
mod convert;
mod headroom;
mod parts;
mod print;
mod span;
mod traverse;
mod typed;

/// What `#[derive(Traverse)]` names.
#[doc(hidden)]
pub mod __traverse {
    pub use super::traverse::{Rewriter, Visitor, rewrite_node, visit_node};
    pub use super::typed::Family;
}

use alloc::vec::Vec;

use __branch::{Branch, Part, Visitor};
pub use child::Child;
#[cfg(feature = "serde")]
pub(crate) use headroom::with_headroom;
use parts::{Parts, namesake};
pub use print::{Tree, tree};
pub use span::Span;
pub use traverse::{Rewrite, Traverse, Visit, rewrite, visit};
pub use typed::Typed;

/// A node of a syntax tree. `#[derive(Ast)]` implements it; nothing else can.
pub trait Node: Branch {
    /// The name of its variant, or of its struct.
    fn kind(&self) -> &'static str;

    /// Its `#[ast(span)]` field. Without one, a value that only stands for the node it holds has
    /// that node's span.
    fn span(&self) -> Option<Span>;

    /// The nodes directly below it, in the order of its fields.
    fn children(&self) -> Vec<&dyn Node> {
        let mut held = None;
        self.visit("", &mut |_, part| {
            if let Part::Wrapper(variant) = part {
                held = namesake(variant);
            }
        });
        match held {
            Some(node) => node.children(),
            None => Parts::default().of(|visitor| self.__fields(visitor)).nodes().collect(),
        }
    }

    #[doc(hidden)]
    fn __is_struct(&self) -> bool;

    #[doc(hidden)]
    fn __fields<'a>(&'a self, visitor: &mut Visitor<'a, '_>);

    #[doc(hidden)]
    fn __pull_back_fields(&mut self, end: usize);
}

/// Every node of a tree, each before its children.
pub fn walk(root: &dyn Node) -> Walk<'_> {
    let mut walk = Walk { pending: Vec::new(), parts: Parts::default(), depth: 0 };
    walk.put_first(0, |visitor| root.visit("", visitor));
    walk
}

/// The iterator of [`walk`].
pub struct Walk<'a> {
    /// The next node is last. Each has its depth.
    pending: Vec<(&'a dyn Node, usize)>,
    parts: Parts<'a>,
    depth: usize,
}

impl<'a> Walk<'a> {
    /// How many nodes lie above the latest one.
    pub fn depth(&self) -> usize {
        self.depth
    }

    fn put_first(&mut self, depth: usize, list: impl FnOnce(&mut Visitor<'a, '_>)) {
        let first = self.pending.len();
        self.pending.extend(self.parts.of(list).nodes().map(|node| (node, depth)));
        self.pending[first..].reverse();
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = &'a dyn Node;

    fn next(&mut self) -> Option<&'a dyn Node> {
        let (node, depth) = self.pending.pop()?;
        self.put_first(depth + 1, |visitor| node.__fields(visitor));
        self.depth = depth;
        Some(node)
    }
}
