//! What a document asks of states, to decide whether an earlier match still holds.

use alloc::vec::Vec;

/// Is shown each part of a state. Only the library implements it.
pub trait Inspector {
    /// Starts a state of a grammar. It `is_unwritten` if its stamp is that of the snapshot.
    fn state(&mut self, _name: &'static str, _is_unwritten: bool) {}
    /// A part of which nothing is known but whether it is the same as in the snapshot.
    fn opaque(&mut self, _can_be_undone: bool, _is_same: &dyn Fn() -> bool) {}
    /// A table that can tell which keys were read.
    fn table(&mut self, _table: &mut dyn WatchedTable, _is_same_version: bool) {}
    /// A value that counts only while the parse is at its position.
    fn landmark(&mut self, _position: &mut usize, _has_same_value: bool) {}
}

/// A look-up in a table, and what it found.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct KeyRead {
    pub(crate) watch: u32,
    pub(crate) hash: u64,
    /// Tells the entry from all that a hook could tell it from.
    pub(crate) found: u32,
}

/// How much of the tables was read, the least first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Breadth {
    #[default]
    Keys,
    Contents,
}

/// What was read of the tables since they were last asked.
#[derive(Default)]
pub struct TableReads {
    pub(crate) keys: Vec<KeyRead>,
    pub(crate) breadth: Breadth,
    /// A hook took or used a snapshot of its own, which stands for one version and no equal one.
    pub(crate) names_versions: bool,
}

pub trait WatchedTable {
    /// Moves its reads into `reads`. A table that is not watched yet takes the next of `watches`.
    fn hand_over(&mut self, reads: &mut TableReads, watches: &mut u32);
    /// Starts or ends a pass of which nothing is kept, not even a hook's snapshots.
    fn set_on_trial(&mut self, is_on: bool);
    /// Equal for equal contents, as far as the table knows them to be so.
    fn fingerprint(&self) -> u64;
    /// Moves its clock on to at least `time`, and returns it. Each new value is one tick later.
    fn advance_clock(&mut self, time: u32) -> u32;
    /// Whether the look-up of a match that began at `time` would find the same now; `None` if it was
    /// in another table.
    fn confirms(&self, read: KeyRead, time: u32) -> Option<bool>;
    /// About how many bytes it keeps.
    fn weight(&self) -> usize;
}
