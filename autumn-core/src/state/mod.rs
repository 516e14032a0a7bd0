//! Parse state that can be rolled back and replayed.

/// A piece of parse state.
pub trait State {
    /// The contents at one moment.
    type Snapshot;
    /// The changes between two moments.
    type Delta;
    /// Captures the contents.
    fn snapshot(&self) -> Self::Snapshot;
    /// Goes back to a snapshot.
    fn restore(&mut self, snapshot: &Self::Snapshot);
    /// The changes made since a snapshot.
    fn diff(&self, since: &Self::Snapshot) -> Self::Delta;
    /// Applies changes.
    fn merge(&mut self, delta: &Self::Delta);
    /// Lets a memo entry be reused after writes that led back to the same contents.
    fn same(&self, _snapshot: &Self::Snapshot) -> bool {
        false
    }
}
