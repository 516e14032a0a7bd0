//! Lists what a node holds, with the values that are no nodes replaced by their contents.

use alloc::vec::Vec;

use super::__branch::{Part, Visitor};
use super::Node;

/// The parts of one node, each with its field's name. None is `Transparent` or a `Wrapper`.
///
/// Transparent values may nest without end, as in a left-recursive list, so they are opened here
/// and not by recursion. One of these serves a whole walk, to save allocations.
#[derive(Default)]
pub(super) struct Parts<'a> {
    /// The next part is last.
    pending: Vec<(&'static str, Part<'a>)>,
}

impl<'a> Parts<'a> {
    /// Puts first what `list` gives to its visitor.
    pub fn of(&mut self, list: impl FnOnce(&mut Visitor<'a, '_>)) -> &mut Self {
        let first = self.pending.len();
        list(&mut |field, part| self.pending.push((field, part)));
        self.pending[first..].reverse();
        self
    }

    pub fn nodes(&mut self) -> impl Iterator<Item = &'a dyn Node> {
        self.filter_map(|(_, part)| part.node())
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = (&'static str, Part<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.pending.pop()? {
                (field, Part::Transparent(value)) => {
                    // The number of a tuple's field says less than any name inside.
                    let is_numbered = field.starts_with(char::is_numeric);
                    let name = |inner: &'static str| match inner.starts_with(char::is_numeric) {
                        false if is_numbered => inner,
                        _ => field,
                    };
                    self.of(|visitor| {
                        value.__fields(&mut |inner, part| visitor(name(inner), part))
                    });
                }
                (field, Part::Wrapper(variant)) => {
                    return Some((field, Part::Node(namesake(variant).unwrap_or(variant))));
                }
                other => return Some(other),
            }
        }
    }
}

/// The struct that a variant such as `Statement::Class(Class)` holds. The two are one node.
pub(super) fn namesake(variant: &dyn Node) -> Option<&dyn Node> {
    let (mut count, mut held) = (0, None);
    variant.__fields(&mut |_, part| (count, held) = (count + 1, part.node()));
    held.filter(|node| count == 1 && node.__is_struct() && node.kind() == variant.kind())
}
