//! A grammar as its tokens spell it.

use proc_macro2::{Ident, Span, TokenStream};

use super::pattern::Pattern;
use super::rust::Code;
use crate::diagnostic::Error;

pub(crate) struct Grammar {
    pub declarations: Declarations,
    pub rules: Vec<Rule>,
}

/// All of a grammar but its rules. Later stages pass it on unchanged.
pub(crate) struct Declarations {
    /// The path to the `autumn` crate.
    pub krate: TokenStream,
    /// A hash of the grammar, by which its users tell it from other guests.
    pub id: u32,
    pub attributes: Attributes,
    pub visibility: TokenStream,
    pub name: Ident,
    pub generics: syn::Generics,
    pub parameters: Vec<(Ident, TokenStream)>,
    pub input: Input,
    /// Some path in it may start with `super`.
    pub climbs: bool,
    /// The names of shipped states that it uses without a path.
    pub shipped_names: std::collections::BTreeSet<String>,
    pub uses: Vec<TokenStream>,
    pub guests: Vec<Guest>,
    pub states: Vec<State>,
    pub word: Option<Pattern>,
    /// The `document` feature is on.
    pub has_documents: bool,
    /// So is `#[document]`, on a rule or on the whole grammar.
    pub records: bool,
    /// It has a rule with `#[stream]`, and nothing that stands in the way.
    pub streams: bool,
}

pub(crate) enum Input {
    Text,
    Bytes,
    /// A slice of this type.
    Tokens(TokenStream),
}

#[derive(Clone, Default)]
pub(crate) struct Attributes {
    pub memo: Option<Span>,
    pub label: Option<String>,
    pub document: Option<Span>,
    pub stream: Option<Span>,
    /// Nothing skips in the rule but `skip` itself, nor ahead of it as an entry point.
    pub no_skip: Option<Span>,
    /// The grammar gives positions only to `Landmark`s, which a document can move.
    pub has_landmarks: bool,
    /// The name of a rule's nodes, or `hidden`.
    pub kind: Option<Ident>,
    pub complete: Option<Code>,
    /// The single names in `#[allow(..)]`: grammar checks, or rustc's lints.
    pub allows: Vec<Ident>,
    pub docs: Vec<TokenStream>,
    /// `#[deprecated]` and the like, for the public item.
    pub public: Vec<TokenStream>,
    /// `#[cfg(..)]`, for all that is generated from the item.
    pub conditions: Vec<TokenStream>,
    /// Any other, for the code that does the work.
    pub others: Vec<TokenStream>,
}

pub(crate) struct Guest {
    pub attributes: Attributes,
    pub name: Ident,
    pub path: TokenStream,
    pub lifetime: Option<TokenStream>,
    pub type_arguments: Vec<TokenStream>,
    pub arguments: Vec<Code>,
}

pub(crate) struct State {
    pub attributes: Attributes,
    pub public: bool,
    pub name: Ident,
    pub ty: TokenStream,
    pub initial: Option<Code>,
    /// Its type could not be read, so hooks that mention it cannot be judged.
    pub broken: Option<Error>,
}

impl State {
    pub fn is_inert(&self) -> bool {
        self.ty.to_string().contains("InertState")
    }
}

pub(crate) struct Rule {
    pub signature: std::rc::Rc<Signature>,
    pub body: Expr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RuleKind {
    Rule,
    Token,
    Skip,
}

#[derive(Clone)]
pub(crate) struct Signature {
    pub attributes: Attributes,
    /// Empty for a private rule.
    pub visibility: TokenStream,
    pub kind: RuleKind,
    pub name: Ident,
    pub generics: syn::Generics,
    pub parameters: Vec<Parameter>,
    pub output: Option<TokenStream>,
    /// A later rule has taken its name, and calls it as `super`.
    pub is_overridden: bool,
    /// The signature itself had a mistake, so calls to the rule cannot be judged.
    pub broken: Option<Error>,
}

impl Signature {
    pub fn is_public(&self) -> bool {
        !self.visibility.is_empty()
    }

    /// Whether the literals, tokens and guests that are written in it are followed by `skip`.
    pub fn skips(&self) -> bool {
        self.kind == RuleKind::Rule && self.attributes.no_skip.is_none()
    }

    pub fn takes_expressions(&self) -> bool {
        self.parameters.iter().any(|parameter| matches!(parameter.kind, ParameterKind::Rule(_)))
    }

    pub fn value_parameters(&self) -> impl Iterator<Item = (&Ident, &TokenStream)> {
        self.parameters.iter().filter_map(|parameter| match &parameter.kind {
            ParameterKind::Value(ty) => Some((&parameter.name, ty)),
            ParameterKind::Rule(_) => None,
        })
    }
}

#[derive(Clone)]
pub(crate) struct Parameter {
    pub name: Ident,
    pub kind: ParameterKind,
}

#[derive(Clone)]
pub(crate) enum ParameterKind {
    /// A parsing expression, and the type of its value if it has one.
    Rule(Option<TokenStream>),
    Value(TokenStream),
}

pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub(crate) enum ExprKind {
    Literal {
        bytes: Vec<u8>,
        is_text: bool,
        any_case: bool,
    },
    Element(Pattern),
    /// A rule or a parameter.
    Call(Ident, Vec<Argument>),
    GuestCall {
        guest: Ident,
        rule: Ident,
        arguments: Vec<Argument>,
    },
    Builtin(Builtin, Vec<Argument>),
    Sequence(Vec<Item>, Option<Finish>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    Repeat {
        item: Box<Expr>,
        separator: Option<Box<Expr>>,
        min: Count,
        max: Option<Count>,
    },
    Ahead(Box<Expr>),
    Not(Box<Expr>),
    Guard {
        condition: Code,
        message: Option<Code>,
    },
    Effect(Code),
    Cut,
    Precedence(Vec<Level>),
    Operand,
    Invalid(Error),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Builtin {
    Eof,
    Pos,
    Slice,
    Longest,
    Until,
    Scoped,
    Text,
    Take,
    Within,
    At,
    Trailing,
    Skip,
    Quiet,
    Expected,
    Recover,
    Custom,
}

impl Builtin {
    /// Each with how it is called.
    pub const ALL: [(Builtin, &str, &str); 16] = [
        (Builtin::Eof, "eof", ""),
        (Builtin::Pos, "pos", ""),
        (Builtin::Slice, "slice", "(e)"),
        (Builtin::Longest, "longest", "(a / b)"),
        (Builtin::Until, "until", "(item, end)"),
        (Builtin::Scoped, "scoped", "(STATE, e)"),
        (Builtin::Text, "text", "(string)"),
        (Builtin::Take, "take", "(count)"),
        (Builtin::Within, "within", "(count, e)"),
        (Builtin::At, "at", "(offset, e)"),
        (Builtin::Trailing, "trailing", "(item ** separator)"),
        (Builtin::Skip, "skip", ""),
        (Builtin::Quiet, "quiet", "(e)"),
        (Builtin::Expected, "expected", "(\"what\")"),
        (Builtin::Recover, "recover", "(e, fallback)"),
        (Builtin::Custom, "custom", "(function)"),
    ];
}

pub(crate) enum Argument {
    Expr(Expr),
    Value(Code),
    /// `name` or `guest.name`.
    State(Option<Ident>, Ident),
}

#[derive(Clone)]
pub(crate) enum Count {
    Fixed(usize),
    Computed(Code),
    /// The upper bound of `e*<{n}>`, which must not evaluate `n` twice.
    SameAsMin,
}

pub(crate) struct Item {
    pub binding: Option<Binding>,
    pub expr: Expr,
}

/// `x`, `mut x` or a tuple pattern.
#[derive(Clone)]
pub(crate) struct Binding {
    pub pattern: TokenStream,
    pub names: Vec<Ident>,
    /// Just a name, so the value can be moved back out of it unchanged.
    pub plain: bool,
}

impl Binding {
    pub fn plain(name: Ident) -> Binding {
        Binding { pattern: quote::quote!(#name), names: vec![name], plain: true }
    }
}

impl PartialEq for Binding {
    fn eq(&self, other: &Self) -> bool {
        self.pattern.to_string() == other.pattern.to_string()
    }
}

pub(crate) enum Finish {
    Action(Code),
    Fallible(Code),
    Builder { path: TokenStream, name: Ident, fields: BuilderFields },
}

pub(crate) enum BuilderFields {
    /// The bindings, and these fields besides.
    Named(Vec<(Ident, Code)>),
    Positional(Vec<Code>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LevelKind {
    Left,
    Right,
    None,
    Prefix { strict: bool },
    Postfix,
    Atom,
}

pub(crate) struct Level {
    pub kind: LevelKind,
    pub span: Span,
    pub operators: Vec<Expr>,
}
