//! A grammar as data.

pub struct Grammar {
    pub input: Input,
    /// Those that its hooks mention. With any of the guest's, it uses the guest.
    pub stores: Vec<Store>,
    /// The first is the entry.
    pub rules: Vec<Rule>,
    pub skip: Option<Expr>,
    /// Whether `a`, `b` and `c` make words.
    pub has_words: bool,
}

/// Every input is modelled as text. As bytes or tokens, each character is one element: its code in
/// Latin-1.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Input {
    Text,
    Bytes,
    Tokens,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub is_token: bool,
    pub is_labelled: bool,
    pub is_memoized: bool,
    /// It has `#[no_skip]`.
    pub is_unskipped: bool,
    /// It has the parameter `n: u8`.
    pub takes_number: bool,
    /// What its parameter `item` yields, if it has that.
    pub parser: Option<Type>,
    pub output: Type,
    /// Loosest first. If there are any, the alternatives are the atoms.
    pub levels: Vec<(Level, Vec<Sequence>)>,
    pub alternatives: Vec<Sequence>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Type {
    #[default]
    Value,
    Nothing,
    /// The rule's type parameter.
    Generic,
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

/// A state, by its type.
#[derive(Clone, Copy, PartialEq)]
pub enum Store {
    Count,
    Stack,
    Log,
    Names,
    Map,
    Total,
    GuestCount,
    GuestStack,
}

/// Each with whether it is bound, and so a part of the value.
pub type Items = Vec<(bool, Expr)>;

#[derive(Clone, PartialEq)]
pub struct Sequence {
    pub items: Items,
    pub finish: Finish,
    /// Tells its values from those of other sequences.
    pub tag: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Finish {
    /// No action.
    Bare,
    Action,
    /// An action that also shows a state.
    Reading(Store),
    /// An action that yields the value of this item.
    Item(usize),
    /// An action that also shows the span of this item.
    Spanning(usize),
    /// An action that yields a number, of whatever type its use asks for.
    Inferred,
    /// An action that takes its first item, an inferred number, as a byte or else as a `usize`.
    Typing {
        as_byte: bool,
    },
    /// With the item that its error is put on.
    Fallible(Option<usize>),
    /// A builder with a span. If it parses its other field, it can refuse that.
    Builder {
        parses: bool,
    },
    /// A builder that parses this item, a slice of text.
    Field(usize),
    /// A builder that holds the node of this item, its last, as a child.
    Parent(usize),
}

/// What follows a guard's `else`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Message {
    /// It is a block, and not a string.
    pub is_computed: bool,
    /// The item that it is put on.
    pub place: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Number {
    Fixed(u8),
    Parameter,
    /// A state, boiled down to 0, 1 or 2.
    Of(Store),
    /// The same for the value of this item of the sequence.
    OfItem(usize),
    /// The same for its span.
    OfSpan(usize),
}

#[derive(Clone, PartialEq)]
pub enum Expr {
    Literal {
        text: String,
        any_case: bool,
    },
    Class {
        ranges: Vec<(char, char)>,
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
        parser: Option<Box<Expr>>,
    },
    Parameter,
    /// An inner operand stands between the tokens of its operator.
    Operand {
        is_inner: bool,
    },
    /// A guest's rule: its argument, and perhaps `!`, which it counts.
    Exclaimed(Box<Sequence>),
    /// A guest's rule: pushes on its stack, then needs `!`.
    Mark,
    /// A guest's memoized rule that writes nothing: any element, and the digest of its stack.
    Probe,
    /// Adds to a state, then runs its sub-parser.
    Custom(Store, Box<Sequence>),
    /// If any alternative is bare, its value is not used.
    Choice(Vec<Sequence>),
    /// A choice between lone expressions, whose value is not used.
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
    /// A `Repeat` with a separator.
    Trailing(Box<Expr>),
    Until(Box<Expr>, Box<Expr>),
    Ahead(Box<Expr>),
    Not(Box<Expr>),
    Slice(Box<Expr>),
    Quiet(Box<Expr>),
    Scoped(Store, Box<Expr>),
    Within(usize, Box<Expr>),
    At(Number, Box<Expr>),
    Take(Number),
    /// That many `a`s.
    Text(Number),
    Expected,
    Recover(Box<Sequence>, Box<Sequence>),
    /// Holds unless the number is 1.
    Guard {
        number: Number,
        message: Option<Message>,
    },
    /// One hook. Each step adds to a state; or with 0, takes from it.
    Write(Vec<(Store, u8)>),
    /// Adds to a state, and then fails if the number is 1. Its error may be put on an item.
    TryWrite {
        store: Store,
        number: Number,
        place: Option<usize>,
    },
    Read(Number),
    Cut,
}

impl Grammar {
    /// For each rule, whether the entry leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        self.reachable_through(|_| true)
    }

    /// The same, by the calls that are written in rules that are `open`.
    pub fn reachable_through(&self, open: impl Fn(&Rule) -> bool) -> Vec<bool> {
        let (mut reached, mut waiting) = (vec![false; self.rules.len()], vec![0]);
        while let Some(index) = waiting.pop() {
            if std::mem::replace(&mut reached[index], true) || !open(&self.rules[index]) {
                continue;
            }
            let items = self.rules[index].sequences().flat_map(Sequence::exprs);
            for expr in items.flat_map(Expr::descendants) {
                if let Expr::Call { rule, .. } = expr {
                    waiting.push(*rule);
                }
            }
        }
        reached
    }
}

impl Rule {
    /// Its alternatives and its operators.
    pub fn sequences(&self) -> impl Iterator<Item = &Sequence> {
        self.alternatives.iter().chain(self.levels.iter().flat_map(|(_, operators)| operators))
    }
}

impl Store {
    pub const OWN: [Store; 6] =
        [Store::Count, Store::Stack, Store::Log, Store::Names, Store::Map, Store::Total];
    pub const OF_GUEST: [Store; 2] = [Store::GuestCount, Store::GuestStack];
}

impl Sequence {
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        self.items.iter().map(|(_, expr)| expr)
    }
}

impl Expr {
    pub fn literal(text: &str) -> Expr {
        Expr::Literal { text: text.to_owned(), any_case: false }
    }

    /// Reads `members` as a regular expression does: `a-c` is a range.
    pub fn class(members: &str, negated: bool) -> Expr {
        let (members, mut ranges) = (members.chars().collect::<Vec<_>>(), Vec::new());
        let mut rest = &members[..];
        loop {
            let range;
            (range, rest) = match rest {
                [first, '-', last, rest @ ..] => ((*first, *last), rest),
                [only, rest @ ..] => ((*only, *only), rest),
                [] => return Expr::Class { ranges, negated },
            };
            ranges.push(range);
        }
    }

    pub fn repeated(self, min: usize) -> Expr {
        Expr::Repeat { item: Box::new(self), separator: None, min, max: None }
    }

    pub fn inside(self, form: fn(Box<Expr>) -> Expr) -> Expr {
        form(Box::new(self))
    }

    fn children(&self) -> Vec<&Expr> {
        match self {
            Expr::Call { parser, .. } => parser.as_deref().into_iter().collect(),
            Expr::Exclaimed(body) | Expr::Custom(_, body) => body.exprs().collect(),
            Expr::Choice(all) | Expr::Longest(all) => {
                all.iter().flat_map(Sequence::exprs).collect()
            }
            Expr::Either(all) => all.iter().collect(),
            Expr::Repeat { item, separator, .. } => {
                [&**item].into_iter().chain(separator.as_deref()).collect()
            }
            Expr::Until(item, end) => vec![item, end],
            Expr::Recover(body, fallback) => body.exprs().chain(fallback.exprs()).collect(),
            Expr::Optional(body)
            | Expr::Counted(body, _)
            | Expr::Ahead(body)
            | Expr::Not(body)
            | Expr::Slice(body)
            | Expr::Quiet(body)
            | Expr::Scoped(_, body)
            | Expr::Trailing(body)
            | Expr::At(_, body)
            | Expr::Within(_, body) => vec![body],
            Expr::Literal { .. }
            | Expr::Class { .. }
            | Expr::Guarded
            | Expr::Any
            | Expr::Eof
            | Expr::Pos
            | Expr::Parameter
            | Expr::Operand { .. }
            | Expr::Mark
            | Expr::Probe
            | Expr::Take(_)
            | Expr::Text(_)
            | Expr::Expected
            | Expr::Guard { .. }
            | Expr::Write(_)
            | Expr::TryWrite { .. }
            | Expr::Read(_)
            | Expr::Cut => Vec::new(),
        }
    }

    /// Itself and all that is written inside it.
    pub fn descendants(&self) -> Vec<&Expr> {
        [self].into_iter().chain(self.children().into_iter().flat_map(Expr::descendants)).collect()
    }

    /// The number that its own hook computes.
    pub fn number(&self) -> Option<Number> {
        match self {
            Expr::Call { number, .. } => *number,
            Expr::Counted(_, number)
            | Expr::Take(number)
            | Expr::At(number, _)
            | Expr::Text(number)
            | Expr::Read(number)
            | Expr::TryWrite { number, .. }
            | Expr::Guard { number, .. } => Some(*number),
            _ => None,
        }
    }
}
