//! Parse state that can be rolled back and replayed.
//!
//! | Type | Holds | Its delta |
//! |---|---|---|
//! | [`CopyState`] | a small value | the whole value |
//! | [`StackState`] | a stack | the whole stack |
//! | [`MonotonicStack`] | a stack | what was popped and pushed |
//! | [`SymbolTable`] | names, one value each | the changes made |
//! | `MapState` (feature `im`) | a persistent map | the whole map |
//! | [`InertState`] | what never changes, or need not be undone | nothing |
//!
//! A *whole* delta replaces what it is merged into, provided that the state was written at all,
//! even with the contents that it already had.
//!
//! The states and the [`State`] trait are also at the crate's root. Their snapshots, deltas and
//! iterators, which seldom need naming, are here.

mod copy;
mod inert;
#[cfg(feature = "document")]
pub(crate) mod inspection;
pub(crate) mod landmark;
mod list;
#[cfg(feature = "im")]
mod map;
mod monotonic;
mod stack;
mod stack_methods;
mod symbol_table;
mod table;
mod whole;

pub use copy::{CopyDelta, CopySnapshot, CopyState};
pub use inert::InertState;
pub use list::StackIter;
#[cfg(feature = "im")]
pub use map::{MapDelta, MapIter, MapSnapshot, MapState};
pub use monotonic::{MonotonicDelta, MonotonicSnapshot, MonotonicStack};
pub use stack::{StackDelta, StackSnapshot, StackState};
pub use symbol_table::{SymbolDelta, SymbolIter, SymbolSnapshot, SymbolTable};

/// A piece of parse state: something whose changes a parser can undo and replay.
///
/// Backtracking uses [`snapshot`](Self::snapshot) and [`restore`](Self::restore). Memoization, left
/// recursion and `longest` put a match aside and come back to it, for which they also use
/// [`diff`](Self::diff) and [`merge`](Self::merge).
///
/// # Laws
///
/// 1. Any snapshot of a state can be restored, in any order, any number of times.
/// 2. Restoring a snapshot and merging the delta taken since it gives the contents at the `diff`.
/// 3. A delta can be merged into any state of the type.
/// 4. The delta of an untouched state changes nothing.
///
/// Every shipped state keeps them, except [`InertState`]. A state that breaks them gives wrong
/// parses, but never undefined behaviour.
///
/// # Writing one
///
/// `#[derive(State)]` makes a state of a struct of states. Otherwise write the four operations,
/// and keep `snapshot` and `restore` cheap: they run wherever a write can be followed by a failure.
///
/// ```
/// use autumn::State;
///
/// /// A count whose deltas add up.
/// struct Tally(i64);
///
/// impl State for Tally {
///     type Snapshot = i64;
///     type Delta = i64;
///     fn snapshot(&self) -> i64 { self.0 }
///     fn restore(&mut self, snapshot: &i64) { self.0 = *snapshot }
///     fn diff(&self, since: &i64) -> i64 { self.0 - since }
///     fn merge(&mut self, delta: &i64) { self.0 += delta }
/// }
///
/// let mut tally = Tally(10);
/// let before = tally.snapshot();
/// tally.0 += 2;
/// let delta = tally.diff(&before);
/// tally.restore(&before);
/// tally.merge(&delta);
/// assert_eq!(tally.0, 12);
/// ```
///
/// A state that is written by hand around a [`SymbolTable`] should also pass
/// [`checkpoint`](Self::checkpoint), [`roll_back`](Self::roll_back), [`watch`](Self::watch),
/// [`forget_past`](Self::forget_past) and [`redoes_by_restoring`](Self::redoes_by_restoring) on to it,
/// as the derive does. They take no
/// `self`, so that they hide no method of what a state dereferences to.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a parse state",
    label = "a parser could not undo changes to this",
    note = "use `CopyState` for a small value, `StackState` for a stack, `SymbolTable` for names, \
            `InertState` for what need not be undone, or `#[derive(State)]` on a struct of states"
)]
pub trait State {
    /// The contents at one moment.
    type Snapshot;
    /// The changes between two moments.
    type Delta;

    /// Captures the contents.
    fn snapshot(&self) -> Self::Snapshot;

    /// Goes back, or forward, to the contents that a snapshot captured.
    fn restore(&mut self, snapshot: &Self::Snapshot);

    /// The changes that lead from a snapshot to the present contents.
    fn diff(&self, since: &Self::Snapshot) -> Self::Delta;

    /// Applies changes to the present contents.
    fn merge(&mut self, delta: &Self::Delta);

    /// Whether the contents are known to be those of a snapshot.
    ///
    /// This lets a memo entry be reused after writes that led back to the same contents, and a
    /// document reuse what follows an edit that wrote the state. `false`, the default, is always
    /// right; `true` promises that no hook could tell the two apart.
    #[inline]
    fn same(&self, snapshot: &Self::Snapshot) -> bool {
        let _ = snapshot;
        false
    }

    /// A snapshot for the parser, which needs it only until it rolls back to an earlier one. After
    /// that it may still be handed to [`same`](Self::same).
    #[inline]
    fn checkpoint(this: &Self) -> Self::Snapshot
    where
        Self: Sized,
    {
        this.snapshot()
    }

    /// Restores a checkpoint, and may free what only later checkpoints needed.
    #[inline]
    fn roll_back(this: &mut Self, checkpoint: &Self::Snapshot)
    where
        Self: Sized,
    {
        this.restore(checkpoint);
    }

    /// Runs before a hook that can write the state. The result runs after it, even if it panics, on
    /// whatever is in the state's place by then.
    ///
    /// A hook can assign a whole new state. One whose snapshots point into itself has to keep what
    /// they point to out of the hook's reach, and hand it to its replacement.
    #[inline]
    fn watch(this: &mut Self) -> impl FnOnce(&mut Self) + use<Self>
    where
        Self: Sized,
    {
        let _ = this;
        |_| {}
    }

    /// Runs between the records of a stream, when no checkpoint is left. A state that keeps its past
    /// for them may drop it.
    #[inline]
    fn forget_past(this: &mut Self)
    where
        Self: Sized,
    {
        let _ = this;
    }

    /// Whether seeds and `longest` come back to a match by restoring a checkpoint of its end,
    /// instead of merging its delta, which may be as long as the match.
    ///
    /// By default they do, unless the snapshot owns nothing and the delta does. Such a snapshot is
    /// taken for a position in a log, from which restoring would be no shorter a way.
    #[inline]
    fn redoes_by_restoring() -> bool
    where
        Self: Sized,
    {
        core::mem::needs_drop::<Self::Snapshot>() || !core::mem::needs_drop::<Self::Delta>()
    }

    /// Shows a document the parts of the state, beside those of a snapshot if there is one.
    #[cfg(feature = "document")]
    #[doc(hidden)]
    fn __inspect(
        this: &mut Self,
        then: Option<&Self::Snapshot>,
        inspector: &mut dyn inspection::Inspector,
    ) where
        Self: Sized,
    {
        inspector.opaque(size_of::<Self::Snapshot>() > 0, &|| then.is_some_and(|it| this.same(it)));
    }
}
