//! Notes which keys hooks read, so that a new name costs a document only the text that uses it.

use alloc::{boxed::Box, vec::Vec};
use core::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

use hashbrown::{DefaultHashBuilder, HashMap};

use super::history::{History, Name};
use super::index::Index;
use crate::state::inspection::{Breadth, KeyRead, TableReads, WatchedTable};

const ABSENT: u32 = 0;
/// The identity of a value that has nothing to tell.
const PRESENT: u32 = 1;
/// Marks a read of no more than that the key is there. Its other bits say since when.
const PRESENT_SINCE: u32 = 1 << 30;
/// Marks an entry from before the watch began, which goes by its version.
const OLDER: u32 = 1 << 31;

/// It is off unless the table belongs to a document, and in a table that a hook has replaced.
#[derive(Default)]
pub(super) struct Watch(Option<Box<Notes>>);

struct Notes {
    id: u32,
    /// Locked, as a look-up takes `&self` and a table can be shared between threads.
    reads: Mutex<TableReads>,
    /// By version.
    assignments: Vec<Option<Assignment>>,
    /// Ticks with each assignment. A new value takes the time as its identity.
    clock: u32,
    mixer: DefaultHashBuilder,
    /// Where each merge led, by the version that it was made into and the two ends of its delta.
    /// Each pass makes the same ones, and a pinned history would keep them all.
    merges: HashMap<[Name; 3], Name>,
    /// In a trial, how much of the history was pinned before it.
    pinned_before_trial: Option<usize>,
}

#[derive(Clone, Copy)]
struct Assignment {
    name: Name,
    /// Values cannot be compared. But one that a delta brings back is the one that it took.
    identity: u32,
    time: u32,
    fingerprint: u64,
}

/// The identities of the values in a delta, and the watch that gave them.
#[derive(Clone, Default)]
pub(super) struct Identities(u32, Vec<u32>);

impl Notes {
    fn assignment<K, V>(&self, history: &History<K, V>, version: usize) -> Option<Assignment> {
        self.assignments.get(version)?.filter(|it| it.name == history[version].name)
    }

    fn identity<K, V>(&self, history: &History<K, V>, version: Option<usize>) -> u32 {
        match version {
            None => ABSENT,
            Some(_) if size_of::<V>() == 0 => PRESENT,
            Some(at) => self.assignment(history, at).map_or(OLDER | at as u32, |it| it.identity),
        }
    }

    fn fingerprint<K, V>(&self, history: &History<K, V>, version: usize) -> u64 {
        self.assignment(history, version).map_or(history[version].name, |it| it.fingerprint)
    }

    fn note(&self, change: impl FnOnce(&mut TableReads)) {
        change(&mut self.reads.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

impl Watch {
    #[inline]
    pub(super) fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// A key was looked up, and `found` in that version.
    #[cold]
    pub(super) fn read_key<K, V>(
        &self,
        history: &History<K, V>,
        (hash, found): (u64, Option<usize>),
        sees_value: bool,
    ) {
        let Some(notes) = &self.0 else { return };
        let found = match found {
            Some(version) if !sees_value || size_of::<V>() == 0 => {
                PRESENT_SINCE | notes.assignment(history, version).map_or(0, |it| it.time)
            }
            _ => notes.identity(history, found),
        };
        let read = KeyRead { watch: notes.id, hash, found };
        notes.note(|reads| reads.keys.extend((reads.keys.last() != Some(&read)).then_some(read)));
    }

    #[inline]
    pub(super) fn read_all(&self) {
        if let Some(notes) = &self.0 {
            notes.note(|reads| reads.breadth = Breadth::Contents);
        }
    }

    /// A snapshot was taken or used. It can be a hook's own only if the history is pinned.
    #[inline]
    pub(super) fn name_version<K, V>(&self, history: &History<K, V>) {
        if let Some(notes) = self.0.as_ref().filter(|_| history.is_pinned()) {
            notes.note(|reads| reads.names_versions = true);
        }
    }

    /// The change at `version` gave the key with this hash a value, or removed it.
    #[cold]
    pub(super) fn assigned<K, V>(
        &mut self,
        history: &History<K, V>,
        (hash, version, is_set): (u64, usize, bool),
        displaced: Option<usize>,
        identity: Option<u32>,
    ) {
        let Some(notes) = &mut self.0 else { return };
        notes.clock += 1;
        let time = notes.clock;
        let identity = match identity {
            _ if !is_set => ABSENT,
            _ if size_of::<V>() == 0 => PRESENT,
            _ => identity.unwrap_or(time),
        };
        let share = |identity| match identity {
            ABSENT => 0,
            _ => notes.mixer.hash_one((hash, identity)),
        };
        let fingerprint = notes
            .fingerprint(history, history[version].parent)
            .wrapping_sub(share(notes.identity(history, displaced)))
            .wrapping_add(share(identity));
        notes.assignments.resize(notes.assignments.len().max(version + 1), None);
        let name = history[version].name;
        notes.assignments[version] = Some(Assignment { name, identity, time, fingerprint });
    }

    /// The version that the same merge led to before, if it is still there.
    #[inline]
    pub(super) fn outcome_of<K, V>(
        &self,
        history: &History<K, V>,
        merge: [Name; 3],
    ) -> Option<usize> {
        history.version_of(*self.0.as_ref()?.merges.get(&merge)?)
    }

    #[inline]
    pub(super) fn merged<K, V>(&mut self, history: &History<K, V>, merge: [Name; 3]) {
        if let Some(notes) =
            self.0.as_mut().filter(|it| history.is_pinned() && it.pinned_before_trial.is_none())
        {
            notes.merges.insert(merge, history.latest());
            history.pin();
        }
    }

    pub(super) fn identities<K, V>(
        &self,
        history: &History<K, V>,
        versions: impl Iterator<Item = Option<usize>>,
    ) -> Identities {
        self.0.as_ref().map_or_else(Identities::default, |notes| {
            Identities(notes.id, versions.map(|it| notes.identity(history, it)).collect())
        })
    }

    #[inline]
    pub(super) fn identity_in(&self, identities: &Identities, index: usize) -> Option<u32> {
        let is_ours = self.0.as_ref().is_some_and(|notes| notes.id == identities.0);
        identities.1.get(index).copied().filter(|_| is_ours)
    }
}

pub(super) struct Watched<'a, K, V>(pub &'a mut Watch, pub &'a Index, pub &'a History<K, V>);

impl<K, V> WatchedTable for Watched<'_, K, V> {
    fn hand_over(&mut self, reads: &mut TableReads, watches: &mut u32) {
        let notes = self.0.0.get_or_insert_with(|| {
            *watches = watches.wrapping_add(1);
            // What was read of it until now is not known.
            let reads =
                TableReads { keys: Vec::new(), breadth: Breadth::Contents, names_versions: true };
            Box::new(Notes {
                id: *watches,
                reads: Mutex::new(reads),
                assignments: Vec::new(),
                clock: PRESENT,
                mixer: DefaultHashBuilder::default(),
                merges: HashMap::new(),
                pinned_before_trial: None,
            })
        });
        let own = notes.reads.get_mut().unwrap_or_else(PoisonError::into_inner);
        reads.keys.append(&mut own.keys);
        reads.breadth = reads.breadth.max(core::mem::take(&mut own.breadth));
        reads.names_versions |= core::mem::take(&mut own.names_versions);
    }

    fn set_on_trial(&mut self, is_on: bool) {
        if let Some(notes) = &mut self.0.0 {
            let before = notes.pinned_before_trial.take();
            let pinned = self.2.repin(|now| before.unwrap_or(now));
            notes.pinned_before_trial = is_on.then_some(pinned);
        }
    }

    fn fingerprint(&self) -> u64 {
        let Watched(watch, index, history) = self;
        let unwatched = history[index.version].name;
        watch.0.as_ref().map_or(unwatched, |notes| notes.fingerprint(history, index.version))
    }

    fn advance_clock(&mut self, time: u32) -> u32 {
        let Some(notes) = &mut self.0.0 else { return time };
        notes.clock = notes.clock.max(time);
        notes.clock
    }

    fn confirms(&self, read: KeyRead, time: u32) -> Option<bool> {
        let Watched(watch, index, history) = self;
        let notes = watch.0.as_ref().filter(|notes| notes.id == read.watch)?;
        let found = index.version_by_hash(read.hash);
        Some(match read.found {
            // What is later than its start, the match had put there itself.
            read @ PRESENT_SINCE..OLDER => time < read - PRESENT_SINCE || found.is_some(),
            identity @ ..PRESENT_SINCE if time.max(PRESENT) < identity => true,
            identity => notes.identity(history, found) == identity,
        })
    }

    fn weight(&self) -> usize {
        // Before identities run out, it is too heavy to keep.
        let is_worn = self.0.0.as_ref().is_some_and(|it| it.clock > PRESENT_SINCE / 2);
        self.2.len() * (size_of::<(K, V)>() + 64) + if is_worn { 1 << 30 } else { 0 }
    }
}
