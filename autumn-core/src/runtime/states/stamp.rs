//! Numbers for the versions of a state.

use crate::state::State;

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
            (self.current, state.snapshot())
        }

        pub fn restore<T: State>(&mut self, state: &mut T, (then, snapshot): &(u64, T::Snapshot)) {
            if self.current != *then {
                self.current = *then;
                state.restore(snapshot);
            }
        }
    }
}
