//! The tree.

use autumn::Ast;
use autumn::ast::Child;

use crate::operator::{Associativity, Operator};

#[derive(Ast)]
pub struct Program<'a> {
    pub items: Vec<Item<'a>>,
}

#[derive(Ast)]
pub enum Item<'a> {
    #[ast(transparent)]
    Declarations(Vec<Declaration<'a>>),
    #[ast(transparent)]
    Expression(Expr<'a>),
    /// Text that was passed over after an error.
    Invalid,
}

#[derive(Ast)]
pub enum Declaration<'a> {
    Fixity { associativity: Associativity, level: u8, names: Vec<&'a str> },
    Definition { name: &'a str, parameters: Vec<&'a str>, body: Expr<'a> },
}

#[derive(Ast)]
pub enum Expr<'a> {
    Binary { operator: &'a str, left: Child<Expr<'a>>, right: Child<Expr<'a>> },
    Apply { function: Child<Expr<'a>>, argument: Child<Expr<'a>> },
    Lambda { parameters: Vec<&'a str>, body: Child<Expr<'a>> },
    Let { declarations: Vec<Declaration<'a>>, body: Child<Expr<'a>> },
    If { condition: Child<Expr<'a>>, then: Child<Expr<'a>>, otherwise: Child<Expr<'a>> },
    List { items: Vec<Expr<'a>> },
    Variable(&'a str),
    Number(f64),
    String(String),
}

/// An operator and the operand after it.
pub type Link<'a> = (Operator<'a>, Expr<'a>);

impl<'a> Expr<'a> {
    /// Groups a chain of operators that all have one fixity.
    pub fn chain(first: Self, links: Vec<Link<'a>>) -> Self {
        let binary = |left: Self, operator: Operator<'a>, right: Self| Expr::Binary {
            operator: operator.name,
            left: left.into(),
            right: right.into(),
        };
        if links.iter().all(|(it, _)| it.fixity.associativity != Associativity::Right) {
            return links.into_iter().fold(first, |left, (it, right)| binary(left, it, right));
        }
        let tail = links
            .into_iter()
            .rev()
            .reduce(|(it, right), (outer, left)| (outer, binary(left, it, right)));
        tail.into_iter().fold(first, |left, (it, right)| binary(left, it, right))
    }
}
