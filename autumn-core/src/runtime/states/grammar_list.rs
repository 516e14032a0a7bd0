//! The list of the grammars that take part in a parse.
//!
//! The list is `(&mut root, (&mut guest, (.., End)))`. A guest that several grammars use is on it
//! several times, but look-up stops at the first, so all of them share that one.

use super::grammar_id::{Equals, One, Zero};
use super::selection::Selection;
use super::writing::Writable;
use crate::runtime::base::cache::Cache;
#[cfg(feature = "document")]
use crate::state::inspection::Inspector;

/// Looks at a state: its name, its stamp, and its contents if they can be shown.
#[cfg(feature = "trace")]
pub type StateVisitor<'a> = dyn FnMut(&'static str, u64, Option<&dyn core::fmt::Debug>) + 'a;

/// Implemented by each grammar's struct of states. As a [`Selection`] it stands for all of them.
pub trait GrammarStates: Selection<Self> + Writable<Self> + Sized {
    type Id;
    /// The same hash as `Id`.
    const ID: u32;
    /// Whether it needs to know where skipped text starts, to leave it out of spans and lengths.
    const TRIMS: bool;
    type Tables<R: GrammarList>: Cache;

    #[cfg(feature = "trace")]
    fn visit_states(&self, _visitor: &mut StateVisitor) {}

    #[cfg(feature = "document")]
    fn inspect(&mut self, _then: Option<&Self::Snapshot>, _inspector: &mut dyn Inspector) {}
}

/// A grammar's states together with those of its guests, and theirs.
pub trait StateTree {
    type Own: GrammarStates;
    type Guests<'run, Tail: GrammarList>: GrammarList
    where
        Self: 'run;

    /// Lists the guests ahead of `tail`, the grammar's own guests ahead of theirs.
    fn split<Tail: GrammarList>(&mut self, tail: Tail) -> (&mut Self::Own, Self::Guests<'_, Tail>);
}

pub trait GrammarList: Sized {
    const TRIMS: bool;
    /// Whether the parse is a document's.
    const RECORDS: bool;
    /// Whether it is a stream's.
    const STREAMS: bool;
    /// The id of the first grammar, whose entry point is running.
    const ROOT: u32;
    type Snapshot;
    type Delta;
    type Tables<R: GrammarList>: Cache;
    /// Each grammar's states, to be borrowed one by one.
    type Borrows<'a>
    where
        Self: 'a;

    /// Captures the grammars that `wanted` picks by their place in the list and their id.
    fn snapshot(&self, place: usize, wanted: impl Fn(usize, u32) -> bool) -> Self::Snapshot;
    fn restore(&mut self, snapshot: &Self::Snapshot);
    fn revisit(&mut self, snapshot: &Self::Snapshot);
    fn diff(&self, since: &Self::Snapshot) -> Self::Delta;
    fn merge(&mut self, delta: &Self::Delta);
    fn same(&self, snapshot: &Self::Snapshot) -> bool;
    fn diff_for_redo(&self, since: &Self::Snapshot) -> Self::Delta;
    fn redo(&mut self, start: &Self::Snapshot, end: &Self::Snapshot, delta: &Self::Delta);
    fn borrows(&mut self) -> Self::Borrows<'_>;

    #[cfg(feature = "trace")]
    fn visit_states(&self, _visitor: &mut StateVisitor) {}

    #[cfg(feature = "document")]
    fn inspect(&mut self, _then: Option<&Self::Snapshot>, _inspector: &mut dyn Inspector) {}
}

/// The end of a list. With `RECORDS`, the rules are compiled once more, for a document, and
/// with `STREAMS` for a stream.
pub struct End<const RECORDS: bool, const STREAMS: bool = false>;

impl<const RECORDS: bool, const STREAMS: bool> GrammarList for End<RECORDS, STREAMS> {
    const TRIMS: bool = RECORDS;
    const RECORDS: bool = RECORDS;
    const STREAMS: bool = STREAMS;
    const ROOT: u32 = 0;
    type Snapshot = ();
    type Delta = ();
    type Tables<R: GrammarList> = ();
    type Borrows<'a> = ();

    hot! {
        fn snapshot(&self, _: usize, _: impl Fn(usize, u32) -> bool) {}
        fn restore(&mut self, (): &()) {}
        fn revisit(&mut self, (): &()) {}
        fn diff(&self, (): &()) {}
        fn merge(&mut self, (): &()) {}
        fn same(&self, (): &()) -> bool { true }
        fn diff_for_redo(&self, (): &()) {}
        fn redo(&mut self, (): &(), (): &(), (): &()) {}
        fn borrows(&mut self) {}
    }
}

impl<Head: GrammarStates, Tail: GrammarList> GrammarList for (&mut Head, Tail) {
    const TRIMS: bool = Head::TRIMS || Tail::TRIMS;
    const RECORDS: bool = Tail::RECORDS;
    const STREAMS: bool = Tail::STREAMS;
    const ROOT: u32 = Head::ID;
    type Snapshot = (Option<Head::Snapshot>, Tail::Snapshot);
    type Delta = (Option<Head::Delta>, Tail::Delta);
    type Tables<R: GrammarList> = (Head::Tables<R>, Tail::Tables<R>);
    type Borrows<'a>
        = (Option<&'a mut Head>, Tail::Borrows<'a>)
    where
        Self: 'a;

    hot! {
        fn snapshot(&self, place: usize, wanted: impl Fn(usize, u32) -> bool) -> Self::Snapshot {
            let head = if wanted(place, Head::ID) { Some(Head::snapshot(self.0)) } else { None };
            (head, self.1.snapshot(place + 1, wanted))
        }

        fn restore(&mut self, (head, tail): &Self::Snapshot) {
            if let Some(head) = head {
                Head::restore(self.0, head);
            }
            self.1.restore(tail);
        }

        fn borrows(&mut self) -> Self::Borrows<'_> {
            (Some(self.0), self.1.borrows())
        }
    }

    #[cfg(feature = "trace")]
    fn visit_states(&self, visitor: &mut StateVisitor) {
        self.0.visit_states(visitor);
        self.1.visit_states(visitor);
    }

    #[cfg(feature = "document")]
    fn inspect(&mut self, then: Option<&Self::Snapshot>, inspector: &mut dyn Inspector) {
        self.0.inspect(then.and_then(|it| it.0.as_ref()), inspector);
        self.1.inspect(then.map(|it| &it.1), inspector);
    }

    fn revisit(&mut self, (head, tail): &Self::Snapshot) {
        if let Some(head) = head {
            Head::revisit(self.0, head);
        }
        self.1.revisit(tail);
    }

    fn diff(&self, (head, tail): &Self::Snapshot) -> Self::Delta {
        (head.as_ref().map(|head| Head::diff(self.0, head)), self.1.diff(tail))
    }

    fn merge(&mut self, (head, tail): &Self::Delta) {
        if let Some(head) = head {
            Head::merge(self.0, head);
        }
        self.1.merge(tail);
    }

    fn same(&self, (head, tail): &Self::Snapshot) -> bool {
        head.as_ref().is_none_or(|head| Head::same(self.0, head)) && self.1.same(tail)
    }

    fn diff_for_redo(&self, (head, tail): &Self::Snapshot) -> Self::Delta {
        (head.as_ref().map(|head| Head::diff_for_redo(self.0, head)), self.1.diff_for_redo(tail))
    }

    fn redo(&mut self, start: &Self::Snapshot, end: &Self::Snapshot, delta: &Self::Delta) {
        if let (Some(start), Some(end), Some(delta)) = (&start.0, &end.0, &delta.0) {
            Head::redo(self.0, start, end, delta);
        }
        self.1.redo(&start.1, &end.1, &delta.1);
    }
}

/// A list that has `G` on it.
pub trait Holds<G: GrammarStates>: GrammarList {
    fn get(&self) -> &G;
    fn get_mut(&mut self) -> &mut G;
    fn tables<R: GrammarList>(tables: &Self::Tables<R>) -> &G::Tables<R>;
    fn take<'a>(borrows: &mut Self::Borrows<'a>) -> Option<&'a mut G>
    where
        Self: 'a;
}

/// Borrows one grammar's states, leaving the others to be borrowed beside it.
#[inline]
pub fn borrow<'a, G: GrammarStates, R: Holds<G> + 'a>(borrows: &mut R::Borrows<'a>) -> &'a mut G {
    R::take(borrows).expect("a hook names one guest under two aliases")
}

/// Implemented by the answer to "is `G` the head?": picks the head, or goes on into the tail.
#[diagnostic::on_unimplemented(
    message = "a guest is used with two sets of type arguments: as `{G}` and as `{Head}`",
    label = "a guest exists once in a parse, so all its users must give it the same"
)]
pub trait Pick<G: GrammarStates, Head: GrammarStates, Tail: GrammarList> {
    fn get<'a>(head: &'a Head, tail: &'a Tail) -> &'a G;
    fn get_mut<'a>(head: &'a mut Head, tail: &'a mut Tail) -> &'a mut G;
    fn tables<R: GrammarList>(tables: &(Head::Tables<R>, Tail::Tables<R>)) -> &G::Tables<R>;
    fn take<'a>(borrows: &mut (Option<&'a mut Head>, Tail::Borrows<'a>)) -> Option<&'a mut G>
    where
        Tail: 'a;
}

impl<G: GrammarStates, Tail: GrammarList> Pick<G, G, Tail> for One {
    hot! {
        fn get<'a>(head: &'a G, _: &'a Tail) -> &'a G { head }
        fn get_mut<'a>(head: &'a mut G, _: &'a mut Tail) -> &'a mut G { head }
        fn tables<R: GrammarList>(tables: &(G::Tables<R>, Tail::Tables<R>)) -> &G::Tables<R> {
            &tables.0
        }
        fn take<'a>(borrows: &mut (Option<&'a mut G>, Tail::Borrows<'a>)) -> Option<&'a mut G>
        where
            Tail: 'a,
        {
            borrows.0.take()
        }
    }
}

impl<G: GrammarStates, Head: GrammarStates, Tail: Holds<G>> Pick<G, Head, Tail> for Zero {
    hot! {
        fn get<'a>(_: &'a Head, tail: &'a Tail) -> &'a G { tail.get() }
        fn get_mut<'a>(_: &'a mut Head, tail: &'a mut Tail) -> &'a mut G { tail.get_mut() }
        fn tables<R: GrammarList>(tables: &(Head::Tables<R>, Tail::Tables<R>)) -> &G::Tables<R> {
            Tail::tables(&tables.1)
        }
        fn take<'a>(borrows: &mut (Option<&'a mut Head>, Tail::Borrows<'a>)) -> Option<&'a mut G>
        where
            Tail: 'a,
        {
            Tail::take(&mut borrows.1)
        }
    }
}

type IsSame<A, B> = <<A as GrammarStates>::Id as Equals<<B as GrammarStates>::Id>>::Answer;

impl<G: GrammarStates, Head: GrammarStates, Tail: GrammarList> Holds<G> for (&mut Head, Tail)
where
    Head::Id: Equals<G::Id, Answer: Pick<G, Head, Tail>>,
{
    hot! {
        fn get(&self) -> &G {
            IsSame::<Head, G>::get(self.0, &self.1)
        }
        fn get_mut(&mut self) -> &mut G {
            IsSame::<Head, G>::get_mut(self.0, &mut self.1)
        }
        fn tables<R: GrammarList>(tables: &Self::Tables<R>) -> &G::Tables<R> {
            IsSame::<Head, G>::tables(tables)
        }
        fn take<'a>(borrows: &mut Self::Borrows<'a>) -> Option<&'a mut G>
        where
            Self: 'a,
        {
            IsSame::<Head, G>::take(borrows)
        }
    }
}
