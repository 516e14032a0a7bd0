//! Sets of the things that backtracking undoes.

use std::ops::BitOr;

use crate::ir::Hook;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct StateSet {
    /// The grammar's own states, a bit for each.
    pub own: u128,
    /// The states of its guests.
    pub guests: bool,
    /// The same, but only if one of these rules of theirs writes any, which rustc will know. A bit
    /// for each of [`Grammar::guest_rules`](crate::ir::Grammar::guest_rules).
    pub guest_rules: u64,
    /// Every state of the parse, those of unknown hosts too.
    pub everything: bool,
    /// The note of what was skipped last, and the log of recovered errors.
    pub trail: bool,
}

impl StateSet {
    pub const NONE: StateSet =
        StateSet { own: 0, guests: false, guest_rules: 0, everything: false, trail: false };
    pub const TRAIL: StateSet = StateSet { trail: true, ..Self::NONE };
    pub const GUESTS: StateSet = StateSet { guests: true, ..Self::TRAIL };
    pub const EVERYTHING: StateSet = StateSet { own: !0, everything: true, ..Self::GUESTS };

    /// What an argument from an unknown host may touch. The host adds what it really does.
    pub const FOREIGN: StateSet = StateSet { everything: true, ..Self::TRAIL };

    pub fn written_by_guest_rule(index: usize) -> StateSet {
        let bit = u32::try_from(index).ok().and_then(|index| 1_u64.checked_shl(index));
        bit.map_or(Self::GUESTS, |guest_rules| StateSet { guest_rules, ..Self::TRAIL })
    }

    pub fn mentioned_by(hook: &Hook) -> StateSet {
        StateSet {
            own: hook.states.iter().fold(0, |own, (index, _)| own | 1 << index),
            guests: !hook.guests.is_empty(),
            ..Self::NONE
        }
    }

    pub fn has_states(self) -> bool {
        self.own != 0 || self.guests || self.guest_rules != 0 || self.everything
    }
}

impl BitOr for StateSet {
    type Output = StateSet;

    fn bitor(self, other: StateSet) -> StateSet {
        StateSet {
            own: self.own | other.own,
            guests: self.guests | other.guests,
            guest_rules: self.guest_rules | other.guest_rules,
            everything: self.everything | other.everything,
            trail: self.trail | other.trail,
        }
    }
}
