//! Syntax trees: what `#[derive(Ast)]` implements, and what works on any tree that has it.
//!
//! Nothing here recurses, so a tree may be as deep as its input is long.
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
mod print;
mod span;

use alloc::vec::Vec;

use __branch::{Branch, Visitor};
pub use child::Child;
pub use print::{Tree, tree};
pub use span::Span;

/// A node of a syntax tree. `#[derive(Ast)]` implements it; nothing else can.
pub trait Node: Branch {
    /// The name of its variant, or of its struct.
    fn kind(&self) -> &'static str;

    /// Its `#[ast(span)]` field, if it has one.
    fn span(&self) -> Option<Span>;

    /// The nodes directly below it, in the order of its fields.
    fn children(&self) -> Vec<&dyn Node> {
        let mut children = Vec::new();
        self.__fields(&mut |_, part| children.extend(part.node()));
        children
    }

    #[doc(hidden)]
    fn __fields<'a>(&'a self, visitor: &mut Visitor<'a, '_>);
}

/// Every node of a tree, each before its children.
pub fn walk(root: &dyn Node) -> Walk<'_> {
    let mut pending = Vec::new();
    root.visit("", &mut |_, part| pending.extend(part.node().map(|node| (node, 0))));
    pending.reverse();
    Walk { pending, depth: 0 }
}

/// The iterator of [`walk`].
pub struct Walk<'a> {
    /// The next node is last. Each has its depth.
    pending: Vec<(&'a dyn Node, usize)>,
    depth: usize,
}

impl Walk<'_> {
    /// How many nodes lie above the latest one.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = &'a dyn Node;

    fn next(&mut self) -> Option<&'a dyn Node> {
        let (node, depth) = self.pending.pop()?;
        let first_child = self.pending.len();
        node.__fields(&mut |_, part| self.pending.extend(part.node().map(|it| (it, depth + 1))));
        self.pending[first_child..].reverse();
        self.depth = depth;
        Some(node)
    }
}
