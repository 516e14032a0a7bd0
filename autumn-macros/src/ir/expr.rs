//! Parsing expressions. Two of them are equal if they were written alike, wherever that was.

use proc_macro2::{Ident, Span, TokenStream};

use super::RuleId;
use crate::diagnostic::Error;
use crate::syntax::{Binding, Code, Input, LevelKind, Pattern, Usage};

/// A detail that comparisons pass over.
#[derive(Clone, Copy)]
pub(crate) struct Uncompared<T>(pub T);

impl<T> PartialEq for Uncompared<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone)]
pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Kind {
    Literal(Literal),
    Element(Element),
    Eof,
    Pos,
    Text(Hook),
    Take(Hook),
    Expected(Hook),
    Call {
        rule: RuleId,
        arguments: Vec<Argument>,
    },
    /// The rule's `index`th parameter.
    Parameter {
        index: usize,
        argument: RuleId,
    },
    GuestCall {
        guest: usize,
        rule: Ident,
        arguments: Vec<Argument>,
    },
    Custom {
        function: Hook,
        sub_parsers: Vec<Expr>,
    },
    /// What another grammar passes in. It is only ever the body of an argument.
    Unknown,
    /// `body`, then `skip`. The value is that of `body`.
    Skipping {
        body: Box<Expr>,
        skip: RuleId,
    },
    Sequence(Sequence),
    Choice(Vec<Expr>),
    Longest(Vec<Expr>),
    Optional(Box<Expr>),
    Repeat(Box<Repeat>),
    Until {
        item: Box<Expr>,
        end: Box<Expr>,
    },
    Ahead(Box<Expr>),
    Not(Box<Expr>),
    /// `$(body)`. If `body` goes on from a loan, the slice starts where that does.
    Slice {
        body: Box<Expr>,
        origin: Option<LoanId>,
    },
    Quiet(Box<Expr>),
    Scoped {
        state: StateRef,
        body: Box<Expr>,
    },
    Within {
        length: Hook,
        body: Box<Expr>,
    },
    Recover {
        body: Box<Expr>,
        fallback: Box<Expr>,
    },
    Guard {
        condition: Hook,
        message: Option<Hook>,
    },
    Effect(Hook),
    /// Only ever an item of a sequence.
    Cut,
    /// Only ever the whole body of a rule. The last level is that of the atoms.
    Precedence(Vec<Level>),
    /// `@` in the operators of `rule`.
    Operand {
        rule: RuleId,
        floor: Floor,
    },
    /// A mistake, which has been reported.
    Invalid(Uncompared<Error>),

    // The optimizer writes the rest.
    /// `base`, then `round` for as long as that gets further. Each round borrows the value so far.
    Grow {
        loan: LoanId,
        base: Box<Expr>,
        round: Box<Expr>,
    },
    /// `prefix`, then `rest`, whose alternatives all began with it and now borrow its value.
    Share {
        loan: LoanId,
        prefix: Box<Expr>,
        rest: Box<Expr>,
    },
    /// A value that was matched already. Only ever an item at the front of a sequence.
    Lent {
        loan: LoanId,
        terms: Terms,
    },
    /// What was written ahead of a left-recursive call, run where the loan starts.
    Rewound {
        loan: LoanId,
        body: Box<Expr>,
    },
    /// The body of another rule of a left-recursive cycle.
    Inlined {
        rule: RuleId,
        body: Box<Expr>,
        origin: Option<LoanId>,
    },
    /// A part of a `Grow` that may or may not be allowed to run, and may limit what runs next.
    Ranked {
        rank: Rank,
        body: Box<Expr>,
    },
    /// Fails, after running this for the errors that it may record.
    Fail(Option<Box<Expr>>),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Literal {
    pub bytes: Vec<u8>,
    pub any_case: bool,
    /// It may end in a character of `word`, and then must not be followed by one.
    pub whole_word: bool,
}

impl Literal {
    /// The elements that a match of these bytes can end in. A byte is the character of its number.
    pub fn endings(bytes: &[u8], any_case: bool, input: &Input) -> Vec<char> {
        let last = match input {
            Input::Text => String::from_utf8_lossy(bytes).chars().next_back(),
            _ => bytes.last().copied().map(char::from),
        };
        match last {
            Some(last) if any_case && last.is_ascii_alphabetic() => {
                vec![last.to_ascii_lowercase(), last.to_ascii_uppercase()]
            }
            _ => Vec::from_iter(last),
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Element {
    pub pattern: Pattern,
    pub guard: Option<Hook>,
}

/// Rust code, with what it refers to.
#[derive(Clone)]
pub(crate) struct Hook {
    pub code: Code,
    /// Each identifier has the span of its mention, so that macro hygiene lets the code see it.
    pub states: Vec<(usize, Ident)>,
    pub guest_states: Vec<GuestState>,
    pub parameters: Vec<(usize, Ident)>,
    /// Bindings, and the rule's value parameters.
    pub locals: Vec<(String, Usage)>,
    /// It has been reported, so the code is kept from rustc.
    pub mistake: Option<Box<Error>>,
}

impl PartialEq for Hook {
    fn eq(&self, other: &Self) -> bool {
        (&self.code, &self.locals) == (&other.code, &other.locals)
    }
}

impl Hook {
    pub fn reads_state(&self) -> bool {
        !self.states.is_empty() || !self.guest_states.is_empty()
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
pub(crate) enum Argument {
    Expr {
        expr: Expr,
        /// It uses a variable or a generic parameter of the calling rule.
        captures: bool,
    },
    Value(Hook),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Sequence {
    pub items: Vec<Item>,
    pub finish: Finish,
    /// It is in a token and has a guard without a message. When that guard fails, how the text
    /// before it could have gone on is beside the point, so those expectations are dropped.
    pub vetoes: bool,
    /// The loan that it goes on from, and so starts where that does.
    pub origin: Option<LoanId>,
    pub duty: Duty,
}

impl Sequence {
    pub fn new(items: Vec<Item>, finish: Finish) -> Self {
        Sequence { items, finish, vetoes: false, origin: None, duty: Duty::Plain }
    }

    pub fn cut(&self) -> Option<usize> {
        self.items.iter().position(|item| item.expr.kind == Kind::Cut)
    }
}

/// A sequence's part in a round of growth. The seed may be moved only once the round is certain.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Duty {
    Plain,
    /// More can fail after it, so its value is built later, by the sequence around it.
    Defer,
    /// Once it has matched, and got further than the seed, the round is certain.
    Commit,
    /// It only wraps the value of a round that is certain, and cannot fail.
    Wrap,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Item {
    pub binding: Option<Binding>,
    pub expr: Expr,
    /// Its value holds the seed of the round.
    pub carries_seed: bool,
}

impl Item {
    pub fn unbound(expr: Expr) -> Self {
        Item { binding: None, expr, carries_seed: false }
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
pub(crate) struct Repeat {
    pub item: Expr,
    pub separator: Option<Expr>,
    pub min: Count,
    pub max: Option<Count>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Count {
    Fixed(usize),
    Computed(Hook),
    SameAsMin,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Level {
    pub kind: LevelKind,
    /// Sequences, except among the atoms.
    pub operators: Vec<Expr>,
}

/// The loosest level whose operators an operand may contain.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Floor {
    Level(usize),
    /// This level or the running call's floor, whichever is tighter.
    AtLeast(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct LoanId(pub usize);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Terms {
    /// The value is left as it was if the sequence fails.
    Returned,
    /// Nothing needs the value after this sequence.
    Kept,
    /// A hook takes the value although the sequence can still fail.
    Cloned,
}

/// A `Grow` has a ceiling that its parts set, and in a `precedence` a floor that its caller sets.
#[derive(Clone, Copy, PartialEq, Default)]
pub(crate) struct Rank {
    /// Runs only if the floor is no higher than this.
    pub above_floor: Option<usize>,
    /// Runs only if the ceiling is higher than this.
    pub below_ceiling: Option<usize>,
    pub sets_ceiling: Option<usize>,
    /// A round that gets no further ends only this part, as a level of operators leaves the looser
    /// ones their turn.
    pub stalls_alone: bool,
}
