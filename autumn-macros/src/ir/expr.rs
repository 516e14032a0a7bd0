//! Parsing expressions. Two of them are equal if they were written alike, wherever that was.

use proc_macro2::{Ident, Span, TokenStream};

use super::literal::Literal;
use crate::diagnostic::Error;
use crate::syntax::{Binding, Code, Pattern, Usage};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(pub usize);

/// The forms that only one stage of a grammar has. Its types are what the optimizer notes on the
/// common forms, and are `()` until it has run.
pub(crate) trait Form: Clone + PartialEq {
    type Origin: Copy + Default + PartialEq;
    type Duty: Copy + Default + PartialEq;
    type CarriesSeed: Copy + Default + PartialEq;
    type Enclosed: Clone + Default + PartialEq;
    /// A rule's second body.
    type Loop: Default;

    fn children(&self) -> Vec<&Expr<Self>>;
    fn children_mut(&mut self) -> Vec<&mut Expr<Self>>;
    fn loop_body(looped: &Self::Loop) -> Option<&Expr<Self>>;
}

/// A detail that comparisons pass over.
#[derive(Clone, Copy)]
pub(crate) struct Uncompared<T>(pub T);

impl<T> PartialEq for Uncompared<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone)]
pub(crate) struct Expr<F: Form> {
    pub kind: Kind<F>,
    pub span: Span,
}

impl<F: Form> PartialEq for Expr<F> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Kind<F: Form> {
    Literal(Literal),
    Element(Element),
    Eof,
    Pos,
    Text(Hook),
    Take(Hook),
    Expected(Hook),
    Call {
        rule: RuleId,
        arguments: Vec<Argument<F>>,
    },
    /// The rule's `index`th parameter.
    Parameter {
        index: usize,
        argument: RuleId,
    },
    GuestCall {
        guest: usize,
        rule: Ident,
        arguments: Vec<Argument<F>>,
    },
    Custom {
        function: Hook,
        sub_parsers: Vec<Expr<F>>,
    },
    /// What another grammar passes in. It is only ever the body of an argument.
    Unknown,
    /// `body`, then `skip`. The value is that of `body`.
    Skipping {
        body: Box<Expr<F>>,
        skip: RuleId,
    },
    Sequence(Sequence<F>),
    Choice(Vec<Expr<F>>),
    Longest(Vec<Expr<F>>),
    Optional(Box<Expr<F>>),
    Repeat(Box<Repeat<F>>),
    Until {
        item: Box<Expr<F>>,
        end: Box<Expr<F>>,
    },
    Ahead(Box<Expr<F>>),
    Not(Box<Expr<F>>),
    /// `$(body)`. If `body` goes on from a loan, the slice starts where that does.
    Slice {
        body: Box<Expr<F>>,
        origin: F::Origin,
    },
    Quiet(Box<Expr<F>>),
    Scoped {
        state: StateRef,
        body: Box<Expr<F>>,
    },
    Within {
        length: Hook,
        body: Box<Expr<F>>,
    },
    /// `body` at another position. It consumes nothing.
    At {
        offset: Hook,
        body: Box<Expr<F>>,
    },
    Recover {
        body: Box<Expr<F>>,
        fallback: Box<Expr<F>>,
    },
    Guard {
        condition: Hook,
        message: Option<Hook>,
    },
    Effect(Hook),
    /// Only ever an item of a sequence.
    Cut,
    /// `@` in the operators of `rule`.
    Operand {
        rule: RuleId,
        floor: Floor,
    },
    /// A mistake, which has been reported.
    Invalid(Uncompared<Error>),
    /// What only this stage of the grammar has.
    Special(F),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Element {
    pub pattern: Pattern,
    pub guard: Option<Hook>,
}

/// Where the type of a value comes from, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TypeSource {
    /// The input, or the signature of a rule.
    Grammar,
    /// An action or a builder. It may be as vague as `Vec::new()`, but does not run if nothing
    /// wants the value.
    Action,
    /// Code that runs in any case and may leave the type to its use, as `{? text.parse() }` does.
    Use,
}

/// Rust code, with what it refers to.
#[derive(Clone)]
pub(crate) struct Hook {
    pub code: Code,
    /// Each identifier has the span of its mention, so that macro hygiene lets the code see it.
    pub states: Vec<(usize, Ident)>,
    pub guests: Vec<(usize, Ident)>,
    /// Those that it spells as `guest.state`, which have to be `pub`.
    pub guest_states: Vec<GuestState>,
    pub parameters: Vec<(usize, Ident)>,
    /// Bindings, and the rule's value parameters.
    pub locals: Vec<(String, Usage)>,
    /// The bindings whose place in the input it needs.
    pub extents: Vec<String>,
    /// It has been reported, so the code is kept from rustc.
    pub mistake: Option<Box<Error>>,
}

impl PartialEq for Hook {
    fn eq(&self, other: &Self) -> bool {
        (&self.code, &self.locals) == (&other.code, &other.locals)
    }
}

impl Hook {
    /// Code that the compiler wrote, and that refers to nothing in the grammar.
    pub fn standalone(code: Code) -> Hook {
        let (states, guests, guest_states, parameters, locals, extents) = Default::default();
        Hook { code, states, guests, guest_states, parameters, locals, extents, mistake: None }
    }

    pub fn reads_state(&self) -> bool {
        !self.states.is_empty() || !self.guests.is_empty()
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct GuestState {
    pub guest: usize,
    pub alias: Ident,
    pub state: Ident,
}

#[derive(Clone, PartialEq)]
pub(crate) enum StateRef {
    Own(usize),
    Guest(GuestState),
}

#[derive(Clone, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "nearly every argument is an expression")]
pub(crate) enum Argument<F: Form> {
    Expr {
        expr: Expr<F>,
        /// It uses a variable or a generic parameter of the calling rule.
        captures: bool,
    },
    Value(Hook),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Sequence<F: Form> {
    pub items: Vec<Item<F>>,
    pub finish: Finish,
    /// It is in a token and has a guard without a message. When that guard fails, how the text
    /// before it could have gone on is beside the point, so those expectations are dropped.
    pub vetoes: bool,
    /// The loan that it goes on from, and so starts where that does.
    pub origin: F::Origin,
    pub duty: F::Duty,
}

impl<F: Form> Sequence<F> {
    pub fn new(items: Vec<Item<F>>, finish: Finish) -> Self {
        let (origin, duty) = Default::default();
        Sequence { items, finish, vetoes: false, origin, duty }
    }

    pub fn cut(&self) -> Option<usize> {
        self.items.iter().position(|item| item.expr.kind == Kind::Cut)
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Item<F: Form> {
    pub binding: Option<Binding>,
    pub expr: Expr<F>,
    /// Its value holds the seed of the round.
    pub carries_seed: F::CarriesSeed,
    /// It stands between an opener and its closer, or is that closer.
    pub enclosed: F::Enclosed,
}

impl<F: Form> Item<F> {
    pub fn unbound(expr: Expr<F>) -> Self {
        Item { binding: None, expr, carries_seed: Default::default(), enclosed: Default::default() }
    }

    /// The names that it brings into scope: its binding's, and its pattern's.
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        let of_pattern = match &self.expr.kind {
            Kind::Element(Element { pattern, .. }) if !pattern.negated => &pattern.bindings[..],
            _ => &[],
        };
        self.binding.iter().flat_map(|binding| &binding.names).chain(of_pattern)
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Finish {
    /// The value is that of the only item, or else `()`.
    Nothing,
    Action(Hook),
    Fallible(Hook),
    Build(Builder),
}

#[derive(Clone)]
pub(crate) struct Builder {
    pub path: TokenStream,
    /// The path's last segment.
    pub name: Ident,
    /// In the order that the derive expects.
    pub fields: Vec<(Ident, Hook)>,
}

impl PartialEq for Builder {
    fn eq(&self, other: &Self) -> bool {
        self.path.to_string() == other.path.to_string() && self.fields == other.fields
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Repeat<F: Form> {
    pub item: Expr<F>,
    pub separator: Option<Expr<F>>,
    pub min: Count,
    pub max: Option<Count>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Count {
    Fixed(usize),
    Computed(Box<Hook>),
    SameAsMin,
}

/// The loosest level whose operators an operand may contain.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Floor {
    Level(usize),
    /// This level or the running call's floor, whichever is tighter.
    AtLeast(usize),
}
