//! The tree. Names and literals borrow the text as it was written.

// A variant's name is its node's kind, which is printed without the enum's.
#![allow(clippy::enum_variant_names)]

use autumn::Ast;
use autumn::ast::Child;

use super::hooks::PrototypeScope;

#[derive(Ast)]
pub struct TranslationUnit<'a> {
    pub declarations: Vec<Declaration<'a>>,
}

// Declarations

#[derive(Ast)]
pub enum Declaration<'a> {
    Declaration {
        specifiers: Vec<Specifier<'a>>,
        declarators: Vec<InitDeclarator<'a>>,
    },
    #[ast(transparent)]
    Function(Box<FunctionDefinition<'a>>),
    #[ast(transparent)]
    StaticAssert(Box<StaticAssert<'a>>),
    FileAsm(Vec<&'a str>),
    LocalLabels(Vec<&'a str>),
    EmptyDeclaration,
}

#[derive(Ast)]
pub struct FunctionDefinition<'a> {
    pub specifiers: Vec<Specifier<'a>>,
    pub declarator: Declarator<'a>,
    /// The declarations of the parameters, in an old-style definition.
    pub parameters: Vec<Declaration<'a>>,
    pub body: Vec<Statement<'a>>,
}

#[derive(Ast)]
pub struct StaticAssert<'a> {
    pub condition: Expression<'a>,
    pub message: Vec<&'a str>,
}

#[derive(Ast)]
pub struct InitDeclarator<'a> {
    pub declarator: Declarator<'a>,
    pub asm_name: Box<[&'a str]>,
    pub attributes: Box<[Attributes<'a>]>,
    pub initializer: Option<Initializer<'a>>,
}

#[derive(Ast)]
pub enum Specifier<'a> {
    Storage(Storage),
    Qualifier(Qualifier),
    Inline,
    Noreturn,
    Alignas(Box<TypeOrExpression<'a>>),
    BasicType(&'a str),
    TypedefName(&'a str),
    Atomic(Box<TypeName<'a>>),
    Typeof(Box<TypeOrExpression<'a>>),
    Struct(Box<Tagged<'a, Member<'a>>>),
    Union(Box<Tagged<'a, Member<'a>>>),
    Enum(Box<Tagged<'a, Enumerator<'a>>>),
    #[ast(transparent)]
    Attributes(Attributes<'a>),
}

#[derive(Ast, Clone, Copy)]
#[ast(leaf)]
pub enum Storage {
    Typedef,
    Extern,
    Static,
    ThreadLocal,
    Auto,
    Register,
}

#[derive(Ast, Clone, Copy)]
#[ast(leaf)]
pub enum Qualifier {
    Const,
    Restrict,
    Volatile,
    Atomic,
    SegFs,
    SegGs,
}

/// What follows `struct`, `union` or `enum`.
#[derive(Ast)]
pub struct Tagged<'a, T: autumn::ast::Node> {
    pub attributes: Vec<Attributes<'a>>,
    pub tag: Option<&'a str>,
    pub body: Option<Vec<T>>,
}

#[derive(Ast)]
pub enum Member<'a> {
    Members {
        specifiers: Vec<Specifier<'a>>,
        fields: Vec<Field<'a>>,
    },
    #[ast(transparent)]
    StaticAssert(Box<StaticAssert<'a>>),
    EmptyMember,
}

#[derive(Ast)]
pub struct Field<'a> {
    pub declarator: Option<Declarator<'a>>,
    pub width: Option<Box<Expression<'a>>>,
    pub attributes: Box<[Attributes<'a>]>,
}

#[derive(Ast)]
pub struct Enumerator<'a> {
    pub name: &'a str,
    pub attributes: Box<[Attributes<'a>]>,
    pub value: Option<Expression<'a>>,
}

/// One `__attribute__((..))` or `[[..]]`.
#[derive(Ast)]
#[ast(transparent)]
pub struct Attributes<'a>(pub Box<[Attribute<'a>]>);

#[derive(Ast)]
pub struct Attribute<'a> {
    pub namespace: Option<&'a str>,
    pub name: &'a str,
    pub arguments: Vec<Expression<'a>>,
    /// In place of `arguments`, if it is not known what they should be.
    pub tokens: Option<&'a str>,
}

// Declarators

/// `*f(void)` is the name `f`, then `Function`, then `Pointer`: the order in which one says it.
#[derive(Ast, Default)]
pub struct Declarator<'a> {
    pub name: Option<&'a str>,
    pub derived: Vec<Derivation<'a>>,
}

#[derive(Ast)]
pub enum Derivation<'a> {
    Pointer {
        qualifiers: Vec<Specifier<'a>>,
    },
    Array {
        qualifiers: Box<[Specifier<'a>]>,
        size: Option<Box<Expression<'a>>>,
    },
    /// `[*]`
    VariableArray {
        qualifiers: Box<[Specifier<'a>]>,
    },
    Function {
        parameters: Vec<Parameter<'a>>,
        is_variadic: bool,
        scope: PrototypeScope<'a>,
    },
    OldStyleFunction {
        parameters: Vec<&'a str>,
    },
    #[ast(transparent)]
    Attributes(Attributes<'a>),
}

#[derive(Ast)]
pub enum Parameter<'a> {
    Parameter {
        specifiers: Vec<Specifier<'a>>,
        declarator: Declarator<'a>,
        attributes: Box<[Attributes<'a>]>,
    },
    /// Those before a `;`, which are declared again after it.
    ForwardDeclarations(Vec<Parameter<'a>>),
}

#[derive(Ast)]
pub struct TypeName<'a> {
    pub specifiers: Vec<Specifier<'a>>,
    pub derived: Vec<Derivation<'a>>,
}

#[derive(Ast)]
#[ast(transparent)]
pub enum TypeOrExpression<'a> {
    Type(TypeName<'a>),
    Expression(Expression<'a>),
}

#[derive(Ast)]
pub enum Initializer<'a> {
    #[ast(transparent)]
    Expression(Expression<'a>),
    InitializerList(Vec<Initializer<'a>>),
    Designated {
        designators: Box<[Designator<'a>]>,
        value: Box<Initializer<'a>>,
    },
}

#[derive(Ast)]
pub enum Designator<'a> {
    AtMember(&'a str),
    /// `->name`, which in `__builtin_offsetof` means `[0].name`.
    AtMemberOfFirst(&'a str),
    AtIndex {
        first: Expression<'a>,
        last: Option<Box<Expression<'a>>>,
    },
}

// Statements

#[derive(Ast)]
pub enum Statement<'a> {
    #[ast(transparent)]
    Declaration(Declaration<'a>),
    /// A run of labels is one node. At the end of a block they label nothing.
    Labeled {
        labels: Vec<Label<'a>>,
        statement: Option<Box<Statement<'a>>>,
    },
    Attributed {
        attributes: Vec<Attributes<'a>>,
        statement: Box<Statement<'a>>,
    },
    Block(Vec<Statement<'a>>),
    ExpressionStatement(Expression<'a>),
    Null,
    /// A chain of `else if` is one node, with a branch for each condition.
    If {
        branches: Vec<Branch<'a>>,
        otherwise: Option<Box<Statement<'a>>>,
    },
    Switch {
        value: Expression<'a>,
        body: Box<Statement<'a>>,
    },
    While {
        condition: Expression<'a>,
        body: Box<Statement<'a>>,
    },
    DoWhile {
        body: Box<Statement<'a>>,
        condition: Expression<'a>,
    },
    For {
        start: Box<Statement<'a>>,
        condition: Option<Box<Expression<'a>>>,
        step: Option<Box<Expression<'a>>>,
        body: Box<Statement<'a>>,
    },
    Goto(&'a str),
    ComputedGoto(Expression<'a>),
    Continue,
    Break,
    Return(Option<Expression<'a>>),
    #[ast(transparent)]
    Asm(Box<Asm<'a>>),
}

#[derive(Ast)]
pub struct Branch<'a> {
    pub condition: Expression<'a>,
    pub body: Statement<'a>,
}

#[derive(Ast)]
pub enum Label<'a> {
    Label {
        name: &'a str,
        attributes: Box<[Attributes<'a>]>,
    },
    Case {
        first: Expression<'a>,
        last: Option<Box<Expression<'a>>>,
    },
    Default,
    /// The `[[..]]` of the label that follows.
    LabelAttributes(Vec<Attributes<'a>>),
}

#[derive(Ast)]
pub struct Asm<'a> {
    pub qualifiers: Vec<&'a str>,
    pub template: Vec<&'a str>,
    pub outputs: Vec<AsmOperand<'a>>,
    pub inputs: Vec<AsmOperand<'a>>,
    pub clobbers: Vec<Vec<&'a str>>,
    pub labels: Vec<&'a str>,
}

#[derive(Ast)]
pub struct AsmOperand<'a> {
    pub name: Option<&'a str>,
    pub constraint: Vec<&'a str>,
    pub value: Expression<'a>,
}

// Expressions

type Operand<'a> = Child<Expression<'a>>;

#[derive(Ast)]
pub enum Expression<'a> {
    Name(&'a str),
    Integer(&'a str),
    Floating(&'a str),
    Character(&'a str),
    /// Adjacent literals.
    String(Vec<&'a str>),
    Comma {
        left: Operand<'a>,
        right: Operand<'a>,
    },
    /// With an operator, a compound assignment.
    Assign {
        target: Operand<'a>,
        operator: Option<Infix>,
        value: Operand<'a>,
    },
    Conditional {
        condition: Operand<'a>,
        then: Option<Operand<'a>>,
        otherwise: Operand<'a>,
    },
    Binary {
        left: Operand<'a>,
        operator: Infix,
        right: Operand<'a>,
    },
    Unary {
        operator: Prefix,
        operand: Operand<'a>,
    },
    Cast {
        to: Box<TypeName<'a>>,
        operand: Operand<'a>,
    },
    SizeofType(Box<TypeName<'a>>),
    AlignofType(Box<TypeName<'a>>),
    LabelAddress(&'a str),
    Index {
        array: Operand<'a>,
        index: Operand<'a>,
    },
    Call {
        callee: Operand<'a>,
        arguments: Box<[Expression<'a>]>,
    },
    Dot {
        object: Operand<'a>,
        member: &'a str,
    },
    Arrow {
        pointer: Operand<'a>,
        member: &'a str,
    },
    PostIncrement(Operand<'a>),
    PostDecrement(Operand<'a>),
    CompoundLiteral {
        of: Box<TypeName<'a>>,
        items: Box<[Initializer<'a>]>,
    },
    StatementExpression(Box<[Statement<'a>]>),
    Generic {
        control: Operand<'a>,
        associations: Box<[Association<'a>]>,
    },
    VaArg {
        list: Operand<'a>,
        of: Box<TypeName<'a>>,
    },
    ConvertVector {
        vector: Operand<'a>,
        to: Box<TypeName<'a>>,
    },
    Offsetof {
        of: Box<TypeName<'a>>,
        path: Box<[Designator<'a>]>,
    },
    TypesCompatible {
        left: Box<TypeName<'a>>,
        right: Box<TypeName<'a>>,
    },
    HasAttribute {
        subject: Box<TypeOrExpression<'a>>,
        attribute: Box<Attribute<'a>>,
    },
}

/// Without a type, the `default`.
#[derive(Ast)]
pub struct Association<'a> {
    pub of: Option<TypeName<'a>>,
    pub value: Expression<'a>,
}

#[derive(Ast, Clone, Copy)]
#[ast(leaf)]
pub enum Infix {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Ast, Clone, Copy)]
#[ast(leaf)]
pub enum Prefix {
    Increment,
    Decrement,
    Address,
    Dereference,
    Plus,
    Minus,
    Complement,
    Not,
    Sizeof,
    Alignof,
    Real,
    Imaginary,
    Extension,
}

impl<'a> Declarator<'a> {
    pub fn named(name: &'a str) -> Self {
        Declarator { name: Some(name), derived: Vec::new() }
    }

    /// Puts it between `prefixes` and `suffixes`, which bind tighter.
    pub fn between(mut self, prefixes: Vec<Derivation<'a>>, suffixes: Vec<Derivation<'a>>) -> Self {
        let reversed = |mut all: Vec<_>| {
            all.reverse();
            all
        };
        self.derived = join(join(self.derived, suffixes), reversed(prefixes));
        self
    }

    /// What the name itself is, unless it has just the specifiers' type.
    pub fn kind(&self) -> Option<&Derivation<'a>> {
        self.derived.iter().find(|it| !matches!(it, Derivation::Attributes(_)))
    }
}

/// Reuses whichever list is allocated already.
pub fn join<T>(mut front: Vec<T>, mut back: Vec<T>) -> Vec<T> {
    if front.is_empty() {
        return back;
    }
    front.append(&mut back);
    front
}

/// Reuses the list if it is allocated already.
pub fn prepend<T>(first: T, mut rest: Vec<T>) -> Vec<T> {
    if rest.is_empty() {
        return vec![first];
    }
    rest.insert(0, first);
    rest
}
