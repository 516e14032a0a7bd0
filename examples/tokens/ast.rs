//! The tree. It borrows from the source text, not from the tokens, and so outlives them.

use autumn::ast::Child;
use autumn::{Ast, Span};

#[derive(Ast)]
pub struct Program<'s> {
    pub statements: Vec<Statement<'s>>,
}

#[derive(Ast)]
pub enum Statement<'s> {
    Function {
        name: &'s str,
        parameters: Vec<&'s str>,
        body: Vec<Statement<'s>>,
        #[ast(span)]
        span: Span,
    },
    Let {
        name: &'s str,
        value: Expr<'s>,
        #[ast(span)]
        span: Span,
    },
    Assign {
        name: &'s str,
        value: Expr<'s>,
        #[ast(span)]
        span: Span,
    },
    If {
        branches: Vec<Branch<'s>>,
        otherwise: Vec<Statement<'s>>,
        #[ast(span)]
        span: Span,
    },
    While {
        condition: Expr<'s>,
        body: Vec<Statement<'s>>,
        #[ast(span)]
        span: Span,
    },
    Return {
        value: Option<Expr<'s>>,
        #[ast(span)]
        span: Span,
    },
    #[ast(transparent)]
    Expression(Expr<'s>),
    /// Tokens that were passed over after an error.
    Invalid(#[ast(span)] Span),
}

/// An `if` or an `else if`.
#[derive(Ast)]
pub struct Branch<'s> {
    pub condition: Expr<'s>,
    pub body: Vec<Statement<'s>>,
    #[ast(span)]
    pub span: Span,
}

#[derive(Ast)]
pub enum Expr<'s> {
    Binary {
        operator: &'s str,
        left: Child<Expr<'s>>,
        right: Child<Expr<'s>>,
        #[ast(span)]
        span: Span,
    },
    Unary {
        operator: &'s str,
        operand: Child<Expr<'s>>,
        #[ast(span)]
        span: Span,
    },
    Call {
        callee: Child<Expr<'s>>,
        arguments: Vec<Expr<'s>>,
        #[ast(span)]
        span: Span,
    },
    Variable(&'s str, #[ast(span)] Span),
    Integer(#[ast(parse)] i64, #[ast(span)] Span),
    Bool(#[ast(parse)] bool, #[ast(span)] Span),
    String(String, #[ast(span)] Span),
}
