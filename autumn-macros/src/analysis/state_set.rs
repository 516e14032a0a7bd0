//! Sets of the things that backtracking undoes.

use std::ops::BitOr;

use crate::ir::Hook;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct StateSet {
    /// The grammar's own states, a bit for each.
    pub own: u128,
    /// The states of its guests.
    pub guests: bool,
    /// Every state of the parse, those of unknown hosts too.
    pub everything: bool,
    /// The note of what was skipped last, and the log of recovered errors.
    pub trail: bool,
}

impl StateSet {
    pub const NONE: StateSet = StateSet { own: 0, guests: false, everything: false, trail: false };
    pub const TRAIL: StateSet = StateSet { trail: true, ..Self::NONE };
    pub const GUESTS: StateSet = StateSet { guests: true, ..Self::TRAIL };
    pub const EVERYTHING: StateSet = StateSet { own: !0, everything: true, ..Self::GUESTS };

    pub fn mentioned_by(hook: &Hook) -> StateSet {
        StateSet {
            own: hook.states.iter().fold(0, |own, (index, _)| own | 1 << index),
            guests: !hook.guest_states.is_empty(),
            ..Self::NONE
        }
    }

    pub fn has_states(self) -> bool {
        self.own != 0 || self.guests
    }
}

impl BitOr for StateSet {
    type Output = StateSet;

    fn bitor(self, other: StateSet) -> StateSet {
        StateSet {
            own: self.own | other.own,
            guests: self.guests | other.guests,
            everything: self.everything | other.everything,
            trail: self.trail | other.trail,
        }
    }
}
