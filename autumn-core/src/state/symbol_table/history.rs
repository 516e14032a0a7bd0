//! The changes that a table went through. They hold its keys and values.
//!
//! A *version* is a place in the history, and stands for the contents after the change there.
//! Versions form a tree, since a write after a restore starts a branch. Places are used again once
//! their changes are freed, so whatever is kept outside the table refers to a version by its *name*.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::BuildHasher;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::{iter, mem, ops};

use hashbrown::{DefaultHashBuilder, HashMap};

/// The version that all others descend from: an empty table.
pub(super) const ROOT: usize = 0;

/// Two versions of one name, in whichever tables, have the same contents.
pub(super) type Name = u64;

#[derive(Clone)]
pub(super) struct Change<K, V> {
    pub(super) name: Name,
    /// An earlier version, and never a `Return`.
    pub(super) parent: usize,
    pub(super) edit: Edit<K, V>,
}

#[derive(Clone)]
pub(super) enum Edit<K, V> {
    /// A table was made.
    Start,
    /// A key was set or removed.
    Key(K, Option<V>),
    Clear,
    /// The table went back or forward to the parent. Noting that keeps the present at the end of
    /// the history, so that one name tells both the contents and which changes came later.
    Return,
}

/// On the way between two versions, a change to take back or to make.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Undo(usize),
    Redo(usize),
}

/// A run of changes.
struct Segment<K, V> {
    changes: Vec<Change<K, V>>,
    /// The versions of the names that do not tell their own, as they were given elsewhere.
    misplaced: HashMap<Name, usize>,
}

impl<K, V> Segment<K, V> {
    fn new() -> Self {
        Self { changes: Vec::new(), misplaced: HashMap::new() }
    }

    #[inline]
    fn push(&mut self, change: Change<K, V>, version: usize, origin: Name) {
        if place_in(change.name, origin) != version {
            self.misplaced.insert(change.name, version);
        }
        self.changes.push(change);
    }

    fn truncate(&mut self, len: usize) {
        if !self.misplaced.is_empty() {
            self.changes[len..].iter().for_each(|change| _ = self.misplaced.remove(&change.name));
        }
        self.changes.truncate(len);
    }
}

/// The older changes, which a parser shares while a hook runs, in case that replaces the table.
pub(super) struct Sealed<K, V> {
    segment: Segment<K, V>,
    /// A random number in each name, which sets them apart from those of other tables.
    origin: Name,
    /// How many changes must stay, for snapshots that may come back at any time.
    pinned: AtomicUsize,
}

/// A copy goes its own way, so it gives other names from here on.
impl<K: Clone, V: Clone> Clone for Sealed<K, V> {
    fn clone(&self) -> Self {
        let (mut segment, origin) = (Segment::new(), random());
        for (version, change) in self.segment.changes.iter().enumerate() {
            segment.push(change.clone(), version, origin);
        }
        Self { segment, origin, pinned: AtomicUsize::new(self.pinned.load(Relaxed)) }
    }
}

pub(super) struct History<K, V> {
    sealed: Shared<Sealed<K, V>>,
    recent: Segment<K, V>,
    /// The name of the last change, which a parser reads wherever it may backtrack.
    latest: Name,
    /// Goes up whenever places are freed, so that their next changes get new names.
    generation: u32,
}

/// Each hasher has a seed of its own, which serves where there is no `std` to ask.
fn random() -> u64 {
    DefaultHashBuilder::default().hash_one(0_u8)
}

/// The version that a name was made for, if it was made with this origin.
#[inline]
fn place_in(name: Name, origin: Name) -> usize {
    name.wrapping_sub(origin) as u32 as usize
}

impl<K, V> ops::Index<usize> for History<K, V> {
    type Output = Change<K, V>;

    #[inline]
    fn index(&self, version: usize) -> &Change<K, V> {
        let sealed = &self.sealed.segment.changes;
        sealed.get(version).unwrap_or_else(|| &self.recent.changes[version - sealed.len()])
    }
}

impl<K, V> History<K, V> {
    pub(super) fn new() -> Self {
        let (mut segment, origin) = (Segment::new(), random());
        segment.push(Change { name: origin, parent: ROOT, edit: Edit::Start }, ROOT, origin);
        let sealed = Shared::new(Sealed { segment, origin, pinned: AtomicUsize::new(0) });
        Self::after(sealed, 0)
    }

    fn after(sealed: Shared<Sealed<K, V>>, generation: u32) -> Self {
        let latest = sealed.segment.changes.last().map_or(sealed.origin, |change| change.name);
        Self { sealed, recent: Segment::new(), latest, generation }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.sealed.segment.changes.len() + self.recent.changes.len()
    }

    #[inline]
    pub(super) fn latest(&self) -> Name {
        self.latest
    }

    /// The version that a place stands for: itself, or the one that was returned to there.
    #[inline]
    pub(super) fn version_at(&self, place: usize) -> usize {
        let change = &self[place];
        if matches!(change.edit, Edit::Return) { change.parent } else { place }
    }

    #[inline]
    pub(super) fn present(&self) -> usize {
        self.version_at(self.len() - 1)
    }

    /// `None` if the change was freed, or is another table's.
    #[inline]
    pub(super) fn place_of(&self, name: Name) -> Option<usize> {
        let place = place_in(name, self.sealed.origin);
        if place < self.len() && self[place].name == name {
            return Some(place);
        }
        let segments = [&self.sealed.segment, &self.recent];
        segments.iter().find_map(|segment| segment.misplaced.get(&name).copied())
    }

    #[inline]
    pub(super) fn version_of(&self, name: Name) -> Option<usize> {
        self.place_of(name).map(|place| self.version_at(place))
    }

    /// The key and value of a version that set one.
    #[inline]
    pub(super) fn entry(&self, version: usize) -> (&K, &V) {
        match &self[version].edit {
            Edit::Key(key, Some(value)) => (key, value),
            _ => unreachable!("only changes that set a key are indexed"),
        }
    }

    /// The changes between two versions, latest first.
    pub(super) fn path(&self, mut from: usize, mut to: usize) -> impl Iterator<Item = Step> {
        // A parent is older than its child, so the later of two versions is not the common one.
        iter::from_fn(move || {
            let (later, step): (_, fn(usize) -> Step) = match from.cmp(&to) {
                Ordering::Equal => return None,
                Ordering::Greater => (&mut from, Step::Undo),
                Ordering::Less => (&mut to, Step::Redo),
            };
            Some(step(mem::replace(later, self[*later].parent)))
        })
    }

    /// Adds a change, under a new name unless it is given one, and returns its version.
    #[inline]
    pub(super) fn push(&mut self, parent: usize, edit: Edit<K, V>, name: Option<Name>) -> usize {
        let (version, origin) = (self.len(), self.sealed.origin);
        let new_name = origin.wrapping_add((u64::from(self.generation) << 32) ^ version as u64);
        self.latest = name.unwrap_or(new_name);
        self.recent.push(Change { name: self.latest, parent, edit }, version, origin);
        version
    }

    /// The key and value of the change that was just pushed.
    #[inline]
    pub(super) fn last_assignment(&mut self) -> Option<(&mut K, &mut Option<V>)> {
        match &mut self.recent.changes.last_mut()?.edit {
            Edit::Key(key, value) => Some((key, value)),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn return_to(&mut self, version: usize) {
        if self.present() != version {
            self.push(version, Edit::Return, None);
        }
    }

    /// Keeps all changes so far for good.
    #[inline]
    pub(super) fn pin(&self) {
        // Threads that share the table all store the same number.
        self.sealed.pinned.store(self.len(), Relaxed);
    }

    pub(super) fn is_pinned(&self) -> bool {
        self.sealed.pinned.load(Relaxed) > 0
    }

    /// Returns how many changes are kept for good, and makes that another number.
    #[cfg(feature = "document")]
    pub(super) fn repin(&self, change: impl FnOnce(usize) -> usize) -> usize {
        let pinned = self.sealed.pinned.load(Relaxed);
        self.sealed.pinned.store(change(pinned), Relaxed);
        pinned
    }

    /// How many changes stay if those after `place` are given up.
    #[inline]
    pub(super) fn kept_with(&self, place: usize) -> usize {
        self.sealed.pinned.load(Relaxed).clamp(place + 1, self.len())
    }

    #[inline]
    pub(super) fn continues(&self, sealed: &Shared<Sealed<K, V>>) -> bool {
        Shared::ptr_eq(&self.sealed, sealed)
    }
}

impl<K: Clone, V: Clone> History<K, V> {
    /// Frees all but the first `len` changes.
    pub(super) fn truncate(&mut self, len: usize) {
        if len < self.len() {
            self.latest = self[len - 1].name;
            self.generation = self.generation.wrapping_add(1);
            let sealed = self.sealed.segment.changes.len();
            self.recent.truncate(len.saturating_sub(sealed));
            if len < sealed {
                Shared::make_mut(&mut self.sealed).segment.truncate(len);
            }
        }
    }

    /// All the changes so far, safe from whatever happens to the table.
    #[inline]
    pub(super) fn share(&mut self) -> Shared<Sealed<K, V>> {
        if !self.recent.changes.is_empty() {
            self.seal();
        }
        Shared::clone(&self.sealed)
    }

    fn seal(&mut self) {
        let Sealed { segment, origin, .. } = Shared::make_mut(&mut self.sealed);
        self.recent.misplaced.clear();
        for change in self.recent.changes.drain(..) {
            segment.push(change, segment.changes.len(), *origin);
        }
    }

    /// The history that was shared, and then that of the table which has taken its place.
    pub(super) fn grafted(mut sealed: Shared<Sealed<K, V>>, replacement: &Self) -> Self {
        // The old table may live on elsewhere, and may have given names before it went.
        let Sealed { segment, pinned, .. } = Shared::make_mut(&mut sealed);
        *pinned.get_mut() = segment.changes.len().min(*pinned.get_mut());
        let mut history = Self::after(sealed, random() as u32);

        // What both have is not copied, or tables that are swapped would double each time.
        let mut versions = Vec::with_capacity(replacement.len());
        for place in 0..replacement.len() {
            let Change { name, parent, edit } = &replacement[place];
            let parent = versions.get(*parent).copied().unwrap_or(ROOT);
            versions.push(match (history.version_of(*name), edit) {
                (_, Edit::Return) => parent,
                (Some(known), _) => known,
                (None, _) => history.push(parent, edit.clone(), Some(*name)),
            });
        }
        history.return_to(versions[replacement.present()]);
        if replacement.sealed.pinned.load(Relaxed) > 0 {
            history.pin();
        }
        history
    }
}

impl<K: Clone, V: Clone> Clone for History<K, V> {
    fn clone(&self) -> Self {
        let sealed = Shared::new(Sealed::clone(&self.sealed));
        let mut history = Self::after(sealed, 0);
        for Change { name, parent, edit } in &self.recent.changes {
            history.push(*parent, edit.clone(), Some(*name));
        }
        history
    }
}
