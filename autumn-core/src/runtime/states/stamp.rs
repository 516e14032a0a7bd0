//! Numbers for the versions of a state.

use crate::state::State;

/// Whether a snapshot of the state holds anything to go back to. One of an `InertState` does not.
pub(super) const fn can_be_undone<T: State>() -> bool {
    size_of::<T::Snapshot>() > 0
}

/// Tells whether a state was written between two moments, whatever its type.
///
/// Each write takes a new number, and a rollback takes the old one back. So equal numbers mean
/// equal contents.
#[derive(Clone, Copy)]
pub struct Stamp {
    pub(super) current: u64,
    latest: u64,
}

impl Stamp {
    pub const UNWRITTEN: Stamp = Stamp { current: 0, latest: 0 };

    hot! {
        pub fn current(&self) -> u64 {
            self.current
        }

        pub fn bump(&mut self) {
            self.latest += 1;
            self.current = self.latest;
        }

        pub fn snapshot<T: State>(&self, state: &T) -> (u64, T::Snapshot) {
            (self.current, T::checkpoint(state))
        }

        /// Goes back to a snapshot, and gives up those that were taken after it.
        pub fn restore<T: State>(&mut self, state: &mut T, (then, snapshot): &(u64, T::Snapshot)) {
            if self.go_to::<T>(*then) {
                T::roll_back(state, snapshot);
            }
        }

        /// Takes the number that the state had at some time. Returns whether that is another.
        pub(super) fn go_to<T: State>(&mut self, then: u64) -> bool {
            let differs = self.current != then;
            if differs && can_be_undone::<T>() {
                self.current = then;
            }
            differs
        }
    }
}
