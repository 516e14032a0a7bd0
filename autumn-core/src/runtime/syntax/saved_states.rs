//! The snapshots and deltas of runs, and the test of whether a run still fits the states.
//!
//! Their types depend on the grammar, and those of the tree do not. So a run holds only tickets.

use alloc::{sync::Arc, vec::Vec};
use std::sync::Mutex;

use super::sight::Seen;
use crate::runtime::states::grammar_list::GrammarList;
use crate::state::inspection::{Breadth, Inspector, KeyRead, TableReads, WatchedTable};
use crate::state::landmark::NOWHERE;

/// A place in a [`Store`], which is kept for as long as the ticket is.
#[derive(Clone)]
pub(crate) struct Ticket(Arc<usize>);

struct Store<T> {
    slots: Vec<Option<(Ticket, T)>>,
    free: Vec<usize>,
    /// How many may be put in before those without a holder are looked for.
    until_sweep: usize,
}

impl<T> Store<T> {
    const EMPTY: Self = Store { slots: Vec::new(), free: Vec::new(), until_sweep: 0 };

    fn put(&mut self, value: T) -> Ticket {
        if self.until_sweep == 0 {
            for (index, slot) in self.slots.iter_mut().enumerate() {
                self.free.extend(slot.take_if(|it| Arc::strong_count(&it.0.0) == 1).map(|_| index));
            }
            self.until_sweep = 64 + self.slots.len() / 8;
        }
        self.until_sweep -= 1;
        let index = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        self.slots[index].insert((Ticket(Arc::new(index)), value)).0.clone()
    }

    fn get(&self, ticket: &Ticket) -> Option<&T> {
        self.slots.get(*ticket.0)?.as_ref().map(|it| &it.1)
    }
}

/// The snapshots `S` and the deltas `D` of all the runs of a document.
pub struct SavedStates<S, D> {
    snapshots: Store<S>,
    deltas: Store<D>,
}

impl<S, D> Default for SavedStates<S, D> {
    fn default() -> Self {
        SavedStates { snapshots: Store::EMPTY, deltas: Store::EMPTY }
    }
}

/// The states of a running parse, whatever their types.
pub(crate) trait Keeper {
    fn snapshot(&mut self) -> Ticket;
    fn diff(&mut self, since: &Ticket) -> Option<Ticket>;
    fn merge(&mut self, delta: &Ticket);
    fn inspect(&mut self, then: Option<&Ticket>, inspector: &mut dyn Inspector);
}

impl<R: GrammarList> Keeper for (&mut R, &mut SavedStates<R::Snapshot, R::Delta>) {
    fn snapshot(&mut self) -> Ticket {
        self.1.snapshots.put(self.0.snapshot(0, |_, _| true))
    }

    fn diff(&mut self, since: &Ticket) -> Option<Ticket> {
        Some(self.1.deltas.put(self.0.diff(self.1.snapshots.get(since)?)))
    }

    fn merge(&mut self, delta: &Ticket) {
        self.1.deltas.get(delta).into_iter().for_each(|delta| self.0.merge(delta));
    }

    fn inspect(&mut self, then: Option<&Ticket>, inspector: &mut dyn Inspector) {
        self.0.inspect(then.and_then(|it| self.1.snapshots.get(it)), inspector);
    }
}

/// The states at the start of a run.
#[derive(Clone, Default)]
pub(crate) struct Before {
    snapshot: Option<Ticket>,
    fingerprint: u64,
    /// By the clocks of the tables.
    time: u32,
    /// A bit for each landmark that was right there.
    landmarks: u64,
}

/// Whether a run's look-ups held, in the latest other tables that they were checked against.
#[derive(Default)]
pub(crate) struct Verdict(Mutex<Option<(u64, bool)>>);

impl Verdict {
    fn on(&self, fingerprint: u64) -> Option<bool> {
        self.0.lock().ok()?.filter(|it| it.0 == fingerprint).map(|it| it.1)
    }

    fn set(&self, fingerprint: u64, fits: bool) {
        self.0.lock().into_iter().for_each(|mut it| *it = Some((fingerprint, fits)));
    }
}

/// What a run did to them.
#[derive(Default)]
pub(crate) struct After {
    delta: Option<Ticket>,
    landmarks: u64,
}

/// One look at all the states, at a position.
#[derive(Default)]
pub(crate) struct Survey {
    position: usize,
    pub states: usize,
    pub tables: usize,
    pub weight: usize,
    fingerprint: u64,
    time: u32,
    landmarks: Vec<usize>,
    /// A state that could hold a hook's snapshot of a table.
    has_other_state: bool,
    current: (&'static str, bool),
    table: &'static str,
    /// The first state that is not as in the snapshot, and the same among the tables' versions.
    differing: Option<&'static str>,
    other_version: Option<&'static str>,
    landmark: &'static str,
}

impl Inspector for Survey {
    fn state(&mut self, name: &'static str, is_unwritten: bool) {
        (self.states, self.current) = (self.states + 1, (name, is_unwritten));
    }

    fn opaque(&mut self, can_be_undone: bool, is_same: &dyn Fn() -> bool) {
        self.has_other_state |= can_be_undone;
        if self.differing.is_none() && !self.current.1 && !is_same() {
            self.differing = Some(self.current.0);
        }
    }

    fn table(&mut self, table: &mut dyn WatchedTable, is_same_version: bool) {
        (self.tables, self.table) = (self.tables + 1, self.current.0);
        self.weight += table.weight();
        self.time = table.advance_clock(self.time);
        self.fingerprint = self.fingerprint.rotate_left(17) ^ table.fingerprint();
        self.other_version = self.other_version.or((!is_same_version).then_some(self.table));
    }

    fn landmark(&mut self, position: &mut usize, has_same_value: bool) {
        self.landmarks.push(*position);
        self.landmark = self.current.0;
        if *position == self.position && !has_same_value {
            self.differing = self.differing.or(Some(self.landmark));
        }
    }
}

impl Survey {
    pub fn of(keeper: &mut dyn Keeper, then: Option<&Ticket>, position: usize) -> Survey {
        let mut survey = Survey { position, ..Survey::default() };
        keeper.inspect(then, &mut survey);
        survey
    }

    pub fn has_landmarks(&self) -> bool {
        !self.landmarks.is_empty()
    }

    fn landmarks_here(&self) -> u64 {
        self.landmarks.iter().fold(0, |bits, &it| bits << 1 | u64::from(it == self.position))
    }
}

/// Calls a function on each table, with the name of its state.
struct EachTable<F>(&'static str, F);

impl<F: FnMut(&'static str, &mut dyn WatchedTable)> Inspector for EachTable<F> {
    fn state(&mut self, name: &'static str, _: bool) {
        self.0 = name;
    }

    fn table(&mut self, table: &mut dyn WatchedTable, _: bool) {
        self.1(self.0, table);
    }
}

/// Moves what the tables noted into `reads`.
pub(crate) fn collect_reads(keeper: &mut dyn Keeper, reads: &mut TableReads, watches: &mut u32) {
    let each = |_, table: &mut dyn WatchedTable| table.hand_over(reads, watches);
    keeper.inspect(None, &mut EachTable("", each));
}

/// Lets the tables free all that a pass adds, if it shelves nothing.
pub(crate) fn set_on_trial(keeper: &mut dyn Keeper, is_on: bool) {
    let each = |_, table: &mut dyn WatchedTable| table.set_on_trial(is_on);
    keeper.inspect(None, &mut EachTable("", each));
}

impl Before {
    pub fn take(keeper: &mut dyn Keeper, position: usize) -> Before {
        let survey = Survey::of(keeper, None, position);
        let (fingerprint, landmarks) = (survey.fingerprint, survey.landmarks_here());
        if survey.tables > 1 {
            let align = |_, table: &mut dyn WatchedTable| _ = table.advance_clock(survey.time);
            keeper.inspect(None, &mut EachTable("", align));
        }
        Before { snapshot: Some(keeper.snapshot()), fingerprint, time: survey.time, landmarks }
    }

    /// What happened from then to the present, which is at `position`.
    pub fn diff(&self, keeper: &mut dyn Keeper, position: usize) -> After {
        let Some(snapshot) = &self.snapshot else { return After::default() };
        let landmarks = Survey::of(keeper, None, position).landmarks_here();
        After { delta: keeper.diff(snapshot), landmarks }
    }

    /// A state in which a match from then, which saw this much, could notice a change.
    pub fn obstacle(
        &self,
        keeper: &mut dyn Keeper,
        (seen, verdict): (&Seen, &Verdict),
        position: usize,
    ) -> Option<&'static str> {
        let survey = Survey::of(keeper, Some(self.snapshot.as_ref()?), position);
        if survey.differing.is_some() || survey.landmarks_here() != self.landmarks {
            return survey.differing.or(Some(survey.landmark));
        }
        let table = survey.other_version?;
        if seen.names_versions && survey.has_other_state {
            return Some(table);
        }
        if survey.fingerprint == self.fingerprint {
            return None;
        }
        if seen.breadth == Breadth::Contents {
            return Some(table);
        }
        if let Some(fits) = verdict.on(survey.fingerprint) {
            return (!fits).then_some(table);
        }
        let obstacle = self.unconfirmed(keeper, seen, table);
        verdict.set(survey.fingerprint, obstacle.is_none());
        obstacle
    }

    /// Each look-up has to be confirmed by the table that it was made in.
    fn unconfirmed(
        &self,
        keeper: &mut dyn Keeper,
        seen: &Seen,
        table: &'static str,
    ) -> Option<&'static str> {
        let (mut obstacle, mut confirmed, mut total) = (None, 0_usize, 0_usize);
        let each = |name, table: &mut dyn WatchedTable| {
            total = 0;
            let holds = |read: KeyRead| {
                let verdict = table.confirms(read, self.time);
                (total, confirmed) = (total + 1, confirmed + usize::from(verdict.is_some()));
                verdict != Some(false)
            };
            if obstacle.is_none() && !seen.all_keys(holds) {
                obstacle = Some(name);
            }
        };
        keeper.inspect(None, &mut EachTable("", each));
        obstacle.or((confirmed != total).then_some(table))
    }
}

impl After {
    /// Does it again, for a run that now ends at `end`.
    pub fn merge(&self, keeper: &mut dyn Keeper, end: usize, has_landmarks: bool) {
        /// Puts the landmarks that the delta set where they belong now.
        struct Mover(Vec<usize>, u64, usize);

        impl Inspector for Mover {
            fn landmark(&mut self, position: &mut usize, _: bool) {
                let earlier = self.0.remove(0);
                if self.1 >> self.0.len() & 1 == 1 {
                    *position = self.2;
                } else if *position != earlier {
                    *position = NOWHERE;
                }
            }
        }

        let Some(delta) = &self.delta else { return };
        let earlier = has_landmarks.then(|| Survey::of(keeper, None, end).landmarks);
        keeper.merge(delta);
        if let Some(earlier) = earlier {
            keeper.inspect(None, &mut Mover(earlier, self.landmarks, end));
        }
    }
}
