//! What a declaration says about an operator.

use std::fmt;

use autumn::Ast;

#[derive(Ast, Clone, Copy, Debug, PartialEq)]
#[ast(leaf)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Fixity {
    pub associativity: Associativity,
    /// From 0, the loosest, to 9.
    pub level: u8,
}

impl Fixity {
    /// Whether two operators of one level may follow each other without parentheses.
    pub fn chains_with(self, next: Fixity) -> bool {
        self == next && self.associativity != Associativity::None
    }
}

/// One use of an operator, with the fixity that it has there.
#[derive(Clone, Copy)]
pub struct Operator<'a> {
    pub name: &'a str,
    pub fixity: Fixity,
}

impl fmt::Display for Operator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let keyword = match self.fixity.associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::None => "infix",
        };
        write!(f, "`{}` ({keyword} {})", self.name, self.fixity.level)
    }
}
