//! A grammar as data. Each has the same five states and one guest; the first rule is its entry.

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        ((mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB) >> 33) as usize % bound
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

pub struct Grammar {
    pub rules: Vec<Rule>,
    pub skip: Option<Expr>,
    /// Whether `a`, `b` and `c` make words.
    pub has_words: bool,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub is_token: bool,
    pub is_labelled: bool,
    pub is_memoized: bool,
    /// It has the parameter `n: u8`.
    pub takes_number: bool,
    /// It has the parameter `item: rule<Value>`.
    pub takes_parser: bool,
    /// Loosest first. If there are any, the alternatives are the atoms.
    pub levels: Vec<(Level, Vec<Sequence>)>,
    pub alternatives: Vec<Sequence>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Left,
    Right,
    None,
    Prefix,
    StrictPrefix,
    Postfix,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Store {
    Count,
    Stack,
    Log,
    Names,
    Total,
}

#[derive(Clone)]
pub struct Sequence {
    /// Each with whether it is bound, and so a part of the value.
    pub items: Vec<(bool, Expr)>,
    pub finish: Finish,
    /// Tells its values from those of other sequences.
    pub tag: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Finish {
    Action,
    Fallible,
    /// A builder with a span and a parsed field.
    Builder,
}

#[derive(Clone, Copy)]
pub enum Number {
    Fixed(u8),
    Parameter,
    /// A state, boiled down to 0, 1 or 2.
    Of(Store),
    /// The same for the value of this item of the sequence.
    OfItem(usize),
}

#[derive(Clone)]
pub enum Expr {
    Literal {
        text: &'static str,
        any_case: bool,
    },
    Class {
        members: &'static str,
        negated: bool,
    },
    /// A pattern with a guard, for `a` or `é`.
    Guarded,
    Any,
    Eof,
    Pos,
    Call {
        rule: usize,
        number: Option<Number>,
        parser: Option<Box<Sequence>>,
    },
    Parameter,
    /// An inner operand stands between the tokens of its operator.
    Operand {
        is_inner: bool,
    },
    /// The guest's rule: its argument, and perhaps `!`.
    Guest(Box<Sequence>),
    /// Adds to the total, then runs its sub-parser.
    Custom(Box<Sequence>),
    Choice(Vec<Sequence>),
    /// A choice between terminals, whose value is not used.
    Either(Vec<Expr>),
    Longest(Vec<Sequence>),
    Optional(Box<Expr>),
    Repeat {
        item: Box<Expr>,
        separator: Option<Box<Expr>>,
        min: usize,
        max: Option<usize>,
    },
    Counted(Box<Expr>, Number),
    Until(Box<Expr>, Box<Expr>),
    Ahead(Box<Expr>),
    Not(Box<Expr>),
    Slice(Box<Expr>),
    Quiet(Box<Expr>),
    Scoped(Store, Box<Expr>),
    Within(usize, Box<Expr>),
    Take(Number),
    /// That many `a`s.
    Text(Number),
    Expected,
    Recover(Box<Sequence>, Box<Sequence>),
    /// Holds unless the number is 1.
    Guard {
        number: Number,
        has_message: bool,
    },
    /// Adds to a state; or with 0, takes from it.
    Write(Store, u8),
    Read(Store),
    Cut,
}
