//! The plain types of a rule call.

/// The end position and the value of a match.
pub type Matched<T> = Option<(usize, T)>;

/// What the runtime knows about a rule.
pub struct Rule {
    /// Tells it from all other rules, those of guests and its own other instances too.
    pub id: u64,
    pub grammar: &'static str,
    pub name: &'static str,
    pub kind: RuleKind,
    /// Whether it counts towards the nesting limit. One rule of each recursive cycle does.
    pub nests: bool,
    /// How well its name would do for all that can start it; 0 if not at all.
    pub prominence: u8,
    pub shape: Shape,
}

/// What a rule is in a document's tree.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// It goes by its name, unless it is a helper or only wraps one node.
    Inferred,
    Hidden,
    Named(&'static str),
}

#[derive(Clone, Copy)]
pub enum RuleKind {
    Plain,
    /// A rule with a `#[label]`.
    Labelled(&'static str),
    /// A token, with what errors call it.
    Token(&'static str),
    /// A token that only other tokens use. Its name would tell a reader nothing.
    Helper,
    /// `is_trivia` unless it writes states, as the step to the next line of `layout` does.
    Skip {
        is_trivia: bool,
    },
}

/// A parser without its type. Unlike a cast, this tells rustc the type of its value at once.
#[inline(always)]
pub fn erased<C, T>(
    parser: &impl Fn(&mut C, usize) -> Matched<T>,
) -> &dyn Fn(&mut C, usize) -> Matched<T> {
    parser
}
