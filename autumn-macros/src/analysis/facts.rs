//! What an expression may do. Every "may" errs on the side of yes, except `plainly_empty`.

use super::bytes::ByteSet;
use super::state_set::StateSet;

/// Whether a failure may be one that no alternative is allowed to follow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Aborts {
    Never,
    /// Any call can run out of steps, which only a slower copy of the parser counts.
    OnSteps,
    Maybe,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Facts {
    /// Before these it may consume, look further, or abort.
    pub first: ByteSet,
    /// Before these it may succeed without consuming.
    pub empty: ByteSet,
    /// It can match nothing even if guests, `custom` and run-time lengths all consume something.
    pub plainly_empty: bool,
    /// Before it has consumed anything it may have an effect that no rollback undoes.
    pub acts_at_once: bool,
    pub can_fail: bool,
    pub aborts: Aborts,
    /// Read or written.
    pub touches: StateSet,
    /// May differ after it has succeeded.
    pub writes: StateSet,
    /// May differ after it has failed.
    pub dirty: StateSet,
    /// It may write a state while plainly matching nothing.
    pub writes_when_empty: bool,
    /// Its value takes work, which is worth saving where nobody wants it.
    pub builds: bool,
}

impl Facts {
    /// The facts of what neither succeeds nor fails: where fixpoints start.
    pub const NEVER: Facts = Facts {
        first: ByteSet::NONE,
        empty: ByteSet::NONE,
        plainly_empty: false,
        acts_at_once: false,
        can_fail: false,
        aborts: Aborts::Never,
        touches: StateSet::NONE,
        writes: StateSet::NONE,
        dirty: StateSet::NONE,
        writes_when_empty: false,
        builds: false,
    };
    pub(super) const FAIL: Facts = Facts { can_fail: true, ..Self::NEVER };
    pub(super) const EMPTY: Facts =
        Facts { empty: ByteSet::ALL, plainly_empty: true, ..Self::NEVER };
    pub(super) const GUARD: Facts = Facts { can_fail: true, ..Self::EMPTY };
    /// Matches a length that is known only at run time.
    pub(super) const ANY_LENGTH: Facts =
        Facts { first: ByteSet::ALL, empty: ByteSet::ALL, ..Self::FAIL };

    pub(super) const fn opaque(states: StateSet) -> Facts {
        let aborts = Aborts::Maybe;
        Facts { aborts, touches: states, writes: states, dirty: states, ..Self::ANY_LENGTH }
    }

    /// Before anything else it fails on the spot.
    pub fn viable(self) -> ByteSet {
        self.first | self.empty
    }

    /// Before anything else it need not even be tried.
    pub fn worth_trying(self) -> ByteSet {
        if self.acts_at_once { ByteSet::ALL } else { self.viable() }
    }

    pub fn nullable(self) -> bool {
        !self.empty.is_empty()
    }

    /// All that either may do.
    pub fn or(self, other: Facts) -> Facts {
        Facts {
            first: self.first | other.first,
            empty: self.empty | other.empty,
            plainly_empty: self.plainly_empty | other.plainly_empty,
            acts_at_once: self.acts_at_once | other.acts_at_once,
            can_fail: self.can_fail | other.can_fail,
            aborts: self.aborts.max(other.aborts),
            touches: self.touches | other.touches,
            writes: self.writes | other.writes,
            dirty: self.dirty | other.dirty,
            writes_when_empty: self.writes_when_empty | other.writes_when_empty,
            builds: self.builds | other.builds,
        }
    }

    pub fn then(self, next: Facts) -> Facts {
        let both = self.or(next);
        let empty = self.empty & next.empty;
        let plainly_empty = self.plainly_empty && next.plainly_empty && !empty.is_empty();
        Facts {
            first: self.first | (self.empty & next.first),
            empty,
            plainly_empty,
            acts_at_once: self.acts_at_once || (self.nullable() && next.acts_at_once),
            dirty: if next.can_fail { both.dirty | self.writes } else { both.dirty },
            writes_when_empty: plainly_empty && both.writes_when_empty,
            ..both
        }
    }

    /// Ordered choice, which undoes each alternative that fails but the last.
    pub(super) fn or_else(self, next: Facts) -> Facts {
        Facts { can_fail: self.can_fail && next.can_fail, dirty: next.dirty, ..self.or(next) }
    }

    pub(super) fn optional(self) -> Facts {
        self.or_else(Facts::EMPTY)
    }

    /// Runs it and undoes all that it did.
    pub(super) fn lookahead(self) -> Facts {
        let Facts { aborts, touches, acts_at_once, .. } = self;
        Facts { aborts, touches, acts_at_once, ..Facts::GUARD }
    }
}
