//! A grammar as the optimizer leaves it: what `emit` reads. It has loops in place of `precedence`.

use super::expr::{Form, RuleId, TypeSource};

pub(crate) type Grammar = super::grammar::Grammar<Rewrite>;
pub(crate) type Rule = super::grammar::Rule<Rewrite>;
pub(crate) type Expr = super::expr::Expr<Rewrite>;
pub(crate) type Kind = super::expr::Kind<Rewrite>;
pub(crate) type Argument = super::expr::Argument<Rewrite>;
pub(crate) type Sequence = super::expr::Sequence<Rewrite>;
pub(crate) type Item = super::expr::Item<Rewrite>;
pub(crate) type Repeat = super::expr::Repeat<Rewrite>;

#[derive(Clone, PartialEq)]
pub(crate) enum Rewrite {
    /// `base`, then `round` for as long as that gets further. Each round borrows the value so far.
    Grow {
        loan: LoanId,
        base: Box<Expr>,
        round: Box<Expr>,
        /// In a `precedence`: each non-associative level, with a `!` for how its operators start. Those
        /// are no children, as they only serve an error.
        chains: Option<Vec<(usize, Expr)>>,
    },
    /// `prefix`, then `rest`, whose alternatives all began with it and now borrow its value.
    Share {
        loan: LoanId,
        prefix: Box<Expr>,
        rest: Box<Expr>,
        /// The alternatives as they were, if they may want different types of `prefix`. As it means the
        /// same, it is no child.
        apart: Option<Box<Expr>>,
        /// That of `prefix`.
        enclosed: Option<Enclosed>,
    },
    /// The start of the alternative at `place` of a `Share`, where they are kept apart.
    Unshared { loan: LoanId, place: usize, body: Box<Expr> },
    /// A value that was matched already. As an item of a sequence, it is moved as late as can be.
    Lent { loan: LoanId, terms: Terms, borrower: Borrower },
    /// What was written ahead of a left-recursive call, run where the loan starts.
    Rewound { loan: LoanId, body: Box<Expr> },
    /// The body of another rule of a left-recursive cycle.
    Inlined { rule: RuleId, body: Box<Expr>, origin: Option<LoanId> },
    /// A part of a `Grow` that may or may not be allowed to run, and may limit what runs next.
    Ranked { rank: Rank, body: Box<Expr> },
    /// Fails, after running this for the errors that it may record.
    Fail(Option<Box<Expr>>),
}

macro_rules! children {
    ($rewrite:ident) => {
        match $rewrite {
            Rewrite::Grow { base: first, round: second, .. }
            | Rewrite::Share { prefix: first, rest: second, .. } => vec![first, second],
            Rewrite::Rewound { body, .. }
            | Rewrite::Unshared { body, .. }
            | Rewrite::Inlined { body, .. }
            | Rewrite::Ranked { body, .. }
            | Rewrite::Fail(Some(body)) => vec![body],
            Rewrite::Lent { .. } | Rewrite::Fail(None) => Vec::new(),
        }
    };
}

impl Form for Rewrite {
    type Origin = Option<LoanId>;
    type Duty = Duty;
    type CarriesSeed = bool;
    type Enclosed = Option<Enclosed>;
    type Loop = Option<Expr>;

    fn children(&self) -> Vec<&Expr> {
        children!(self)
    }

    fn children_mut(&mut self) -> Vec<&mut Expr> {
        children!(self)
    }

    fn loop_body(looped: &Option<Expr>) -> Option<&Expr> {
        looped.as_ref()
    }
}

/// A sequence's part in a round of growth. The seed may be moved only once the round is certain.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Duty {
    #[default]
    Plain,
    /// More can fail after it, so its value is built later, by the sequence around it.
    Defer,
    /// Once it has matched, and got further than the seed, the round is certain.
    Commit,
    /// It only wraps the value of a round that is certain, and cannot fail.
    Wrap,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct LoanId(pub usize);

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Borrower {
    /// Its place among the alternatives that share a start.
    pub place: usize,
    pub type_source: TypeSource,
}

impl Borrower {
    /// A seed has its rule's type.
    pub const OF_SEED: Borrower = Borrower { place: 0, type_source: TypeSource::Grammar };
}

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
    /// The ceiling holds only if the part ends in an operand, which it need not. Without one, all
    /// levels may follow but a non-associative one itself.
    pub may_lack_operand: bool,
    pub is_non_associative: bool,
    /// A round that gets no further ends only this part, as a level of operators leaves the looser
    /// ones their turn.
    pub stalls_alone: bool,
}

/// An item's part in something that is opened and closed, for the error if it is left open.
#[derive(Clone, PartialEq)]
pub(crate) struct Enclosed {
    pub opener: Opener,
    /// The opener's text, if it has just one.
    pub text: String,
    pub part: Part,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Opener {
    /// An earlier item of the sequence.
    Item(usize),
    /// A shared start. `is_first` if no other alternative has been tried since.
    Shared {
        loan: LoanId,
        is_first: bool,
    },
    RuleStart,
}

impl Opener {
    /// The opener at `index` of a sequence, if it is a shared start.
    pub fn shared(sequence: &Sequence, index: usize) -> Option<Opener> {
        let lent = |item: &Item| match item.expr.kind {
            Kind::Special(Rewrite::Lent { loan, borrower, .. }) => Some((loan, borrower.place)),
            _ => None,
        };
        let is_first = sequence.items[index..].iter().map_while(lent).all(|(_, place)| place == 0);
        Some(Opener::Shared { loan: lent(&sequence.items[index])?.0, is_first })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Inside,
    Closer,
    /// An end tag, or a later part of it. Any failure in it leaves the element open.
    EndTag,
}
