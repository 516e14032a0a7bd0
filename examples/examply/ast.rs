//! The tree. A line that had an error is left out of it.

use autumn::ast::Child;
use autumn::{Ast, Span};

#[derive(Ast)]
pub struct File<'a> {
    pub imports: Vec<Import<'a>>,
    /// Classes, and aliases.
    pub classes: Vec<Declaration<'a>>,
}

#[derive(Ast)]
pub struct Import<'a> {
    pub package: Vec<&'a str>,
    pub name: &'a str,
}

#[derive(Ast)]
pub enum Type<'a> {
    SimpleType(&'a str),
    FunType { parameters: Vec<Type<'a>>, result: Box<Type<'a>> },
}

#[derive(Ast)]
#[ast(transparent)]
pub struct Parameter<'a> {
    pub name: &'a str,
    pub annotation: Option<Type<'a>>,
}

#[derive(Ast)]
pub enum Declaration<'a> {
    Class { name: &'a str, parent: Option<Type<'a>>, body: Vec<Declaration<'a>> },
    Alias { name: &'a str, target: Type<'a> },
    Val { name: &'a str, annotation: Option<Type<'a>>, value: Option<Expr<'a>> },
    Var { name: &'a str, annotation: Option<Type<'a>>, value: Option<Expr<'a>> },
    Fun { name: &'a str, parameters: Vec<Parameter<'a>>, result: Option<Type<'a>>, body: Block<'a> },
    Constructor { parameters: Vec<Parameter<'a>>, body: Block<'a> },
}

pub type Block<'a> = Vec<Statement<'a>>;

#[derive(Ast)]
pub enum Statement<'a> {
    #[ast(transparent)]
    Declaration(Box<Declaration<'a>>),
    If {
        condition: Expr<'a>,
        body: Block<'a>,
    },
    While {
        condition: Expr<'a>,
        body: Block<'a>,
    },
    Return(Option<Expr<'a>>),
    Break,
    Continue,
    Skip,
    #[ast(transparent)]
    Expr(Expr<'a>),
}

#[derive(Ast)]
pub enum Expr<'a> {
    Assign {
        target: Child<Expr<'a>>,
        value: Child<Expr<'a>>,
    },
    Sum {
        left: Child<Expr<'a>>,
        right: Child<Expr<'a>>,
    },
    Diff {
        left: Child<Expr<'a>>,
        right: Child<Expr<'a>>,
    },
    MethodCall {
        receiver: Child<Expr<'a>>,
        name: &'a str,
        arguments: Vec<Expr<'a>>,
        #[ast(span)]
        span: Span,
    },
    FieldAccess {
        receiver: Child<Expr<'a>>,
        name: &'a str,
    },
    StringLit(&'a str),
    /// The digits, however many.
    IntegerLit(&'a str),
    This,
    ThisCall {
        arguments: Vec<Expr<'a>>,
    },
    SuperCall {
        arguments: Vec<Expr<'a>>,
    },
    Identifier(&'a str),
    Lambda {
        parameters: Vec<Parameter<'a>>,
        body: Block<'a>,
    },
    /// With a body, it is an anonymous class.
    CtorCall {
        name: &'a str,
        arguments: Vec<Expr<'a>>,
        body: Vec<Declaration<'a>>,
    },
    FunCall {
        name: &'a str,
        arguments: Vec<Expr<'a>>,
    },
}

impl<'a> Type<'a> {
    pub fn name(&self) -> Option<&'a str> {
        match self {
            Type::SimpleType(name) => Some(name),
            Type::FunType { .. } => None,
        }
    }
}

impl Expr<'_> {
    /// A call in parentheses starts later than they do.
    pub fn is_method_call_at(&self, start: usize) -> bool {
        matches!(self, Expr::MethodCall { span, .. } if span.start == start)
    }

    /// Gives a function or method call a last argument.
    pub fn with_argument(mut self, last: Self) -> Self {
        if let Expr::FunCall { arguments, .. } | Expr::MethodCall { arguments, .. } = &mut self {
            arguments.push(last);
        }
        self
    }
}
