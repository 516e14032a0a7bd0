//! The list of the grammars that take part in a parse.
//!
//! The list is `(&mut root, (&mut guest, (.., ())))`. A guest that several grammars use is on it
//! several times, but look-up stops at the first, so all of them share that one.

use super::identity::{Equals, I, O};
use super::memo::Tables;
use super::parts::Part;

/// Implemented by each grammar's struct of states. As a [`Part`] it stands for all of them.
pub trait Grammar: Part<Self> + Sized {
    type Id;
    /// The same hash as `Id`.
    const ID: u32;
    /// Whether it needs to know where skipped text starts, to leave it out of spans.
    const TRIMS: bool;
    type Tables<R: Roster>: Tables;

    #[cfg(feature = "trace")]
    fn visit_states(&self, _visitor: &mut super::StateVisitor) {}
}

/// A grammar's states together with those of its guests, and theirs.
pub trait Tree {
    type Own: Grammar;
    type Guests<'run, Tail: Roster>: Roster
    where
        Self: 'run;

    /// Lists the guests ahead of `tail`, the grammar's own guests ahead of theirs.
    fn split<Tail: Roster>(&mut self, tail: Tail) -> (&mut Self::Own, Self::Guests<'_, Tail>);
}

pub trait Roster: Sized {
    const TRIMS: bool;
    type Snapshot;
    type Delta;
    type Tables<R: Roster>: Tables;
    /// Each grammar's states, to be borrowed one by one.
    type Loans<'a>
    where
        Self: 'a;

    /// Captures the grammars that `wanted` picks by their place in the list and their id.
    fn snapshot(&self, place: usize, wanted: impl Fn(usize, u32) -> bool) -> Self::Snapshot;
    fn restore(&mut self, snapshot: &Self::Snapshot);
    fn diff(&self, since: &Self::Snapshot) -> Self::Delta;
    fn merge(&mut self, delta: &Self::Delta);
    fn same(&self, snapshot: &Self::Snapshot) -> bool;
    fn loans(&mut self) -> Self::Loans<'_>;

    #[cfg(feature = "trace")]
    fn visit_states(&self, _visitor: &mut super::StateVisitor) {}
}

impl Roster for () {
    const TRIMS: bool = false;
    type Snapshot = ();
    type Delta = ();
    type Tables<R: Roster> = ();
    type Loans<'a> = ();

    hot! {
        fn snapshot(&self, _: usize, _: impl Fn(usize, u32) -> bool) {}
        fn restore(&mut self, (): &()) {}
        fn diff(&self, (): &()) {}
        fn merge(&mut self, (): &()) {}
        fn same(&self, (): &()) -> bool { true }
        fn loans(&mut self) {}
    }
}

impl<Head: Grammar, Tail: Roster> Roster for (&mut Head, Tail) {
    const TRIMS: bool = Head::TRIMS || Tail::TRIMS;
    type Snapshot = (Option<Head::Snapshot>, Tail::Snapshot);
    type Delta = (Option<Head::Delta>, Tail::Delta);
    type Tables<R: Roster> = (Head::Tables<R>, Tail::Tables<R>);
    type Loans<'a>
        = (Option<&'a mut Head>, Tail::Loans<'a>)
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

        fn loans(&mut self) -> Self::Loans<'_> {
            (Some(self.0), self.1.loans())
        }
    }

    #[cfg(feature = "trace")]
    fn visit_states(&self, visitor: &mut super::StateVisitor) {
        self.0.visit_states(visitor);
        self.1.visit_states(visitor);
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
}

/// A roster that has `G` on it.
pub trait Holds<G: Grammar>: Roster {
    fn get(&self) -> &G;
    fn get_mut(&mut self) -> &mut G;
    fn tables<R: Roster>(tables: &Self::Tables<R>) -> &G::Tables<R>;
    fn take<'a>(loans: &mut Self::Loans<'a>) -> Option<&'a mut G>
    where
        Self: 'a;
}

/// Borrows one grammar's states, leaving the others to be borrowed beside it.
#[inline]
pub fn borrow<'a, G: Grammar, R: Holds<G> + 'a>(loans: &mut R::Loans<'a>) -> &'a mut G {
    R::take(loans).expect("a hook names one guest under two aliases")
}

/// Implemented by the answer to "is `G` the head?": picks the head, or goes on into the tail.
#[diagnostic::on_unimplemented(
    message = "a guest is used with two sets of type arguments: as `{G}` and as `{Head}`",
    label = "a guest exists once in a parse, so all its users must give it the same"
)]
pub trait Pick<G: Grammar, Head: Grammar, Tail: Roster> {
    fn get<'a>(head: &'a Head, tail: &'a Tail) -> &'a G;
    fn get_mut<'a>(head: &'a mut Head, tail: &'a mut Tail) -> &'a mut G;
    fn tables<R: Roster>(tables: &(Head::Tables<R>, Tail::Tables<R>)) -> &G::Tables<R>;
    fn take<'a>(loans: &mut (Option<&'a mut Head>, Tail::Loans<'a>)) -> Option<&'a mut G>
    where
        Tail: 'a;
}

impl<G: Grammar, Tail: Roster> Pick<G, G, Tail> for I {
    hot! {
        fn get<'a>(head: &'a G, _: &'a Tail) -> &'a G { head }
        fn get_mut<'a>(head: &'a mut G, _: &'a mut Tail) -> &'a mut G { head }
        fn tables<R: Roster>(tables: &(G::Tables<R>, Tail::Tables<R>)) -> &G::Tables<R> {
            &tables.0
        }
        fn take<'a>(loans: &mut (Option<&'a mut G>, Tail::Loans<'a>)) -> Option<&'a mut G>
        where
            Tail: 'a,
        {
            loans.0.take()
        }
    }
}

impl<G: Grammar, Head: Grammar, Tail: Holds<G>> Pick<G, Head, Tail> for O {
    hot! {
        fn get<'a>(_: &'a Head, tail: &'a Tail) -> &'a G { tail.get() }
        fn get_mut<'a>(_: &'a mut Head, tail: &'a mut Tail) -> &'a mut G { tail.get_mut() }
        fn tables<R: Roster>(tables: &(Head::Tables<R>, Tail::Tables<R>)) -> &G::Tables<R> {
            Tail::tables(&tables.1)
        }
        fn take<'a>(loans: &mut (Option<&'a mut Head>, Tail::Loans<'a>)) -> Option<&'a mut G>
        where
            Tail: 'a,
        {
            Tail::take(&mut loans.1)
        }
    }
}

type IsSame<A, B> = <<A as Grammar>::Id as Equals<<B as Grammar>::Id>>::Answer;

impl<G: Grammar, Head: Grammar, Tail: Roster> Holds<G> for (&mut Head, Tail)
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
        fn tables<R: Roster>(tables: &Self::Tables<R>) -> &G::Tables<R> {
            IsSame::<Head, G>::tables(tables)
        }
        fn take<'a>(loans: &mut Self::Loans<'a>) -> Option<&'a mut G>
        where
            Self: 'a,
        {
            IsSame::<Head, G>::take(loans)
        }
    }
}
