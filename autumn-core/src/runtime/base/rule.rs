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
}

#[derive(Clone, Copy)]
pub enum RuleKind {
    Plain,
    /// A rule with a `#[label]`.
    Labelled(&'static str),
    /// A token, with what errors call it.
    Token(&'static str),
    Skip,
}
