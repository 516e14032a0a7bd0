//! A node or a leaf, as it is stored.

/// What an entry is: an index into [`Names`](super::names::Names), and whether it is a leaf.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tag(u16);

impl Tag {
    const LEAF: u16 = 1 << 15;
    /// Stands for the entries of a [`Run`](super::run::Run).
    pub const RUN: Tag = Tag(0);
    /// Its kind follows from its text.
    pub const LITERAL: Tag = Tag::leaf(1);
    /// What patterns matched.
    pub const TEXT: Tag = Tag::leaf(2);
    pub const WHITESPACE: Tag = Tag::leaf(3);
    /// Other skipped text that is no token.
    pub const COMMENT: Tag = Tag::leaf(4);
    pub const ERROR: Tag = Tag::leaf(5);

    pub const fn leaf(name: u16) -> Tag {
        Tag(name | Self::LEAF)
    }

    pub const fn node(name: u16) -> Tag {
        Tag(name)
    }

    pub fn is_leaf(self) -> bool {
        self.0 & Self::LEAF != 0
    }

    pub fn name(self) -> usize {
        usize::from(self.0 & !Self::LEAF)
    }
}

/// What an entry is to its parent: the index of the name that it was bound under, or one of these.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Role(pub u16);

impl Role {
    pub const UNSET: Role = Role(0);
    /// On a run, this takes the names from its entries, where `UNSET` leaves them.
    pub const UNBOUND: Role = Role(1);
    pub const TRIVIA: Role = Role(2);

    /// The role of an entry at the top of a run that has this one.
    pub fn over(self, own: Role) -> Role {
        if self == Role::UNSET || own == Role::TRIVIA { own } else { self }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub start: u32,
    pub end: u32,
    pub tag: Tag,
    pub role: Role,
}

impl Entry {
    pub fn new(start: u32, end: u32, tag: Tag) -> Entry {
        Entry { start, end, tag, role: Role::UNSET }
    }

    pub fn is_trivia(self) -> bool {
        self.role == Role::TRIVIA
    }

    /// Wraps, so that it serves both ways.
    pub fn moved(self, by: u32) -> Entry {
        Entry { start: self.start.wrapping_add(by), end: self.end.wrapping_add(by), ..self }
    }
}

/// How many entries end at or before `position`. It looks from the back, where that mostly is.
#[inline]
pub(crate) fn ending_by(entries: &[Entry], position: u32) -> usize {
    let (mut high, mut step) = (entries.len(), 1);
    while high > 0 {
        let low = high.saturating_sub(step);
        if entries[low].end <= position {
            return low + 1 + entries[low + 1..high].partition_point(|it| it.end <= position);
        }
        (high, step) = (low, step * 2);
    }
    0
}

/// The indices of the entries that no other of them holds, last first.
pub(crate) fn outermost(entries: &[Entry]) -> impl Iterator<Item = usize> {
    core::iter::successors(entries.len().checked_sub(1), |&index| {
        ending_by(&entries[..index], entries[index].start).checked_sub(1)
    })
}
