//! What every grammar's `SyntaxKind` has.

use core::{fmt::Debug, hash::Hash};

/// The kinds of a grammar's nodes. `#[document]` writes an enum that implements it.
///
/// That enum starts with these variants, which a rule or a builder of the same name shares:
///
/// | Variant | Is the kind of |
/// |---|---|
/// | `Error` | Text that a repair removed, or that was not parsed. |
/// | `Text` | What patterns and slices matched outside any token. |
/// | `Whitespace` | Skipped space. |
/// | `Comment` | Other skipped text, unless a token of the grammar matched it. |
/// | `Guest` | A node inside a guest's rule. [`Node::name`](super::Node::name) tells which. |
pub trait Kind: Copy + Ord + Hash + Debug + Send + Sync + 'static {
    /// Every variant, in order.
    const ALL: &'static [Self];
    /// Their names, in the same order.
    const NAMES: &'static [&'static str];
    /// The literals that have a variant, sorted, and its index. Each that may be in any case is in
    /// lower case.
    #[doc(hidden)]
    const LITERALS: &'static [(&'static str, u16)];

    /// Its place in [`ALL`](Self::ALL).
    fn index(self) -> usize;

    /// The name of the variant.
    fn name(self) -> &'static str {
        Self::NAMES[self.index()]
    }

    /// The literal whose leaves have this kind.
    fn literal(self) -> Option<&'static str> {
        Self::LITERALS.iter().find(|it| usize::from(it.1) == self.index()).map(|it| it.0)
    }
}

/// The index of the variant `Guest`.
pub(super) const GUEST: u16 = 4;

pub(super) fn literal_variant<K: Kind>(text: &str) -> Option<u16> {
    let find = |text: &str| K::LITERALS.binary_search_by_key(&text, |it| it.0).ok();
    let in_lower_case = || (text.len() <= 64).then(|| find(&text.to_lowercase())).flatten();
    find(text).or_else(in_lower_case).map(|index| K::LITERALS[index].1)
}
