//! The tree. Nodes have the names of the classes in CPython's `ast` module.
//!
//! Names and numbers are kept as they were written. What is `transparent` is no node of its own, so
//! a walk meets just the nodes that `ast.walk` does, less contexts and operators.

use std::borrow::Cow;

use autumn::Ast;
use autumn::ast::Child;

pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(Ast)]
pub struct Module<'a> {
    pub body: Block<'a>,
}

#[derive(Ast)]
#[rustfmt::skip]
pub enum Stmt<'a> {
    FunctionDef(Box<Function<'a>>),
    AsyncFunctionDef(Box<Function<'a>>),
    ClassDef(Box<Class<'a>>),
    Return { value: Option<Expr<'a>> },
    Delete { targets: Vec<Expr<'a>> },
    Assign { targets: Vec<Expr<'a>>, value: Expr<'a> },
    AugAssign { target: Box<Expr<'a>>, op: Operator, value: Expr<'a> },
    AnnAssign { target: Expr<'a>, annotation: Box<Expr<'a>>, value: Option<Box<Expr<'a>>> },
    For(Box<Loop<'a>>),
    AsyncFor(Box<Loop<'a>>),
    While { test: Box<Expr<'a>>, body: Block<'a>, orelse: Block<'a> },
    /// Each `elif` is an `If` in the `orelse` of the one before, so a long chain is a deep tree.
    If { test: Box<Expr<'a>>, body: Block<'a>, orelse: Option<Child<Block<'a>>> },
    With { items: Vec<WithItem<'a>>, body: Block<'a> },
    AsyncWith { items: Vec<WithItem<'a>>, body: Block<'a> },
    Match { subject: Box<Expr<'a>>, cases: Vec<MatchCase<'a>> },
    Raise { exc: Option<Expr<'a>>, cause: Option<Box<Expr<'a>>> },
    Try(Box<Attempt<'a>>),
    TryStar(Box<Attempt<'a>>),
    Assert { test: Expr<'a>, msg: Option<Box<Expr<'a>>> },
    Import { names: Vec<Alias<'a>> },
    ImportFrom { level: usize, module: Option<&'a str>, names: Vec<Alias<'a>> },
    Global { names: Vec<&'a str> },
    Nonlocal { names: Vec<&'a str> },
    Expr { value: Expr<'a> },
    Pass,
    Break,
    Continue,
    /// Statements with `;` between them.
    #[ast(transparent)]
    Line(Block<'a>),
}

#[derive(Ast)]
#[ast(transparent)]
pub struct Function<'a> {
    #[ast(default)]
    pub decorator_list: Vec<Expr<'a>>,
    pub name: &'a str,
    pub args: Arguments<'a>,
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Ast)]
#[ast(transparent)]
pub struct Class<'a> {
    pub decorator_list: Vec<Expr<'a>>,
    pub name: &'a str,
    pub bases: Vec<Argument<'a>>,
    pub body: Block<'a>,
}

#[derive(Ast)]
#[ast(transparent)]
pub struct Loop<'a> {
    pub target: Expr<'a>,
    pub iter: Expr<'a>,
    pub body: Block<'a>,
    pub orelse: Block<'a>,
}

#[derive(Ast)]
#[ast(transparent)]
pub struct Attempt<'a> {
    #[ast(default)]
    pub body: Block<'a>,
    pub handlers: Vec<ExceptHandler<'a>>,
    pub orelse: Block<'a>,
    pub finalbody: Block<'a>,
}

#[derive(Ast)]
pub struct ExceptHandler<'a> {
    pub class: Option<Expr<'a>>,
    pub name: Option<&'a str>,
    pub body: Block<'a>,
}

#[derive(Ast)]
pub struct WithItem<'a> {
    pub context_expr: Expr<'a>,
    pub optional_vars: Option<Expr<'a>>,
}

#[derive(Ast)]
pub struct Alias<'a> {
    pub name: &'a str,
    pub asname: Option<&'a str>,
}

/// The parameters of a function or a lambda.
#[derive(Ast)]
pub struct Arguments<'a> {
    pub posonlyargs: Vec<Arg<'a>>,
    pub args: Vec<Arg<'a>>,
    pub vararg: Option<Box<Arg<'a>>>,
    pub kwonlyargs: Vec<Arg<'a>>,
    pub kwarg: Option<Box<Arg<'a>>>,
}

#[derive(Ast)]
pub struct Arg<'a> {
    pub arg: &'a str,
    pub annotation: Option<Box<Expr<'a>>>,
    #[ast(default)]
    pub default: Option<Box<Expr<'a>>>,
}

#[derive(Ast)]
#[rustfmt::skip]
#[expect(clippy::enum_variant_names, reason = "these are CPython's names")]
pub enum Expr<'a> {
    BoolOp { op: BoolOperator, values: Vec<Expr<'a>> },
    NamedExpr { target: Child<Expr<'a>>, value: Child<Expr<'a>> },
    BinOp { left: Child<Expr<'a>>, op: Operator, right: Child<Expr<'a>> },
    UnaryOp { op: UnaryOperator, operand: Child<Expr<'a>> },
    Lambda { args: Box<Arguments<'a>>, body: Child<Expr<'a>> },
    IfExp { body: Child<Expr<'a>>, test: Child<Expr<'a>>, orelse: Child<Expr<'a>> },
    /// An entry without a key is `**value`.
    Dict { entries: Vec<(Option<Expr<'a>>, Expr<'a>)> },
    Set { elts: Vec<Expr<'a>> },
    ListComp { elt: Child<Expr<'a>>, generators: Vec<Comprehension<'a>> },
    SetComp { elt: Child<Expr<'a>>, generators: Vec<Comprehension<'a>> },
    DictComp { key: Child<Expr<'a>>, value: Child<Expr<'a>>, generators: Box<[Comprehension<'a>]> },
    GeneratorExp { elt: Child<Expr<'a>>, generators: Vec<Comprehension<'a>> },
    Await { value: Child<Expr<'a>> },
    Yield { value: Option<Child<Expr<'a>>> },
    YieldFrom { value: Child<Expr<'a>> },
    Compare { left: Child<Expr<'a>>, comparators: Vec<(Comparison, Expr<'a>)> },
    Call { func: Child<Expr<'a>>, args: Vec<Argument<'a>> },
    FormattedValue { value: Child<Expr<'a>>, conversion: Option<char>, format_spec: Option<Child<Expr<'a>>> },
    JoinedStr { values: Vec<Expr<'a>> },
    Constant(Constant<'a>),
    Attribute { value: Child<Expr<'a>>, attr: &'a str },
    Subscript { value: Child<Expr<'a>>, slice: Child<Expr<'a>> },
    Starred { value: Child<Expr<'a>> },
    Name(&'a str),
    List { elts: Vec<Expr<'a>> },
    Tuple { elts: Vec<Expr<'a>> },
    Slice { lower: Option<Child<Expr<'a>>>, upper: Option<Child<Expr<'a>>>, step: Option<Child<Expr<'a>>> },
    /// Parentheses, which tell `(a < b) < c` from `a < b < c`.
    #[ast(transparent)]
    Group(Child<Expr<'a>>),
}

#[derive(Ast, Debug)]
#[ast(leaf)]
pub enum Constant<'a> {
    None,
    True,
    False,
    Ellipsis,
    Number(&'a str),
    /// A Rust string cannot hold a surrogate such as `\ud800`, so it has U+FFFD there.
    Str(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
}

/// What a call or a class is given, in the order of the source.
#[derive(Ast)]
pub enum Argument<'a> {
    #[ast(transparent)]
    Positional(Expr<'a>),
    /// A `GeneratorExp` that has only the call's parentheses.
    #[ast(transparent)]
    Generator(Expr<'a>),
    /// Without a name it is `**value`.
    Keyword { arg: Option<&'a str>, value: Expr<'a> },
}

#[derive(Ast)]
pub struct Comprehension<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iter: Expr<'a>,
    pub ifs: Vec<Expr<'a>>,
}

#[derive(Ast)]
pub struct MatchCase<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Ast)]
#[rustfmt::skip]
#[expect(clippy::enum_variant_names, reason = "these are CPython's names")]
pub enum Pattern<'a> {
    MatchValue { value: Expr<'a> },
    MatchSingleton { value: Constant<'a> },
    MatchSequence { patterns: Vec<Pattern<'a>> },
    MatchMapping { entries: Vec<(Expr<'a>, Pattern<'a>)>, rest: Option<&'a str> },
    MatchClass { cls: Box<Expr<'a>>, patterns: Vec<Pattern<'a>>, keywords: Vec<(&'a str, Pattern<'a>)> },
    MatchStar { name: Option<&'a str> },
    MatchAs { pattern: Option<Box<Pattern<'a>>>, name: Option<&'a str> },
    MatchOr { patterns: Vec<Pattern<'a>> },
}

#[derive(Ast, Clone, Copy, Debug, PartialEq)]
#[ast(leaf)]
pub enum BoolOperator {
    And,
    Or,
}

#[derive(Ast, Clone, Copy, Debug)]
#[ast(leaf)]
#[rustfmt::skip]
pub enum Operator {
    Add, Sub, Mult, MatMult, Div, FloorDiv, Mod, Pow, LShift, RShift, BitOr, BitXor, BitAnd,
}

#[derive(Ast, Clone, Copy, Debug)]
#[ast(leaf)]
#[rustfmt::skip]
pub enum UnaryOperator {
    Invert, Not, UAdd, USub,
}

#[derive(Ast, Clone, Copy, Debug)]
#[ast(leaf)]
#[rustfmt::skip]
pub enum Comparison {
    Eq, NotEq, Lt, LtE, Gt, GtE, Is, IsNot, In, NotIn,
}
