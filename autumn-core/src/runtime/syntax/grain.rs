//! How finely a tree is cut into runs. That decides what an edit costs, and nothing that shows.

#[derive(Clone, Copy)]
pub(crate) struct Grain {
    /// A repetition is watched only from this length on, which spares the many short ones.
    /// It must be at least 1, as a first round differs from the others: it has no separator.
    pub unwatched: usize,
    /// Rounds become a run once they are this long.
    pub run: usize,
    /// What is left between two runs becomes one from this length on.
    pub shortest_run: usize,
    /// So many runs of one level make one of the next.
    pub fan_out: usize,
}

impl Grain {
    pub const USUAL: Grain = Grain { unwatched: 32, run: 160, shortest_run: 48, fan_out: 8 };
    /// For tests, in which even the shortest texts are to be reused.
    pub const FINEST: Grain = Grain { unwatched: 1, run: 1, shortest_run: 1, fan_out: 2 };
}
