//! Every state against the paper's model: a state is a log of changes, a snapshot is a copy of the
//! log, a delta is what the log has gained, and merging appends it.

use std::collections::BTreeMap;
use std::fmt::Debug;

use autumn::{CopyState, InertState, MapState, MonotonicStack, StackState, State, SymbolTable};
use proptest::prelude::*;
use proptest::sample::Index;

/// Each state reads a write in its own way. Operands are few, so that equal contents recur.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Write {
    Add(u8, u8),
    Remove(u8),
    Edit(u8, u8),
    Clear,
}

trait Subject: State + Default {
    type Contents: Clone + Debug + Default + PartialEq;
    /// Whether `same` recognizes all equal contents.
    const SAME_IS_EXACT: bool;

    fn contents(&self) -> Self::Contents;
    /// Makes a write, and returns what it displaced.
    fn write(&mut self, write: Write) -> Option<u8>;
    /// The same, with the types of `std`.
    fn model(contents: &mut Self::Contents, write: Write) -> Option<u8>;
    /// What `into` becomes under the delta of `writes`, which were made on `from`.
    fn graft(from: &Self::Contents, writes: &[Write], into: &Self::Contents) -> Self::Contents;
}

fn replay<S: Subject>(start: &S::Contents, log: &[Write]) -> S::Contents {
    let mut contents = start.clone();
    for &write in log {
        S::model(&mut contents, write);
    }
    contents
}

fn graft_whole<S: Subject>(from: &S::Contents, log: &[Write], into: &S::Contents) -> S::Contents {
    if log.is_empty() { into.clone() } else { replay::<S>(from, log) }
}

impl Subject for CopyState<u8> {
    type Contents = u8;
    const SAME_IS_EXACT: bool = true;

    fn contents(&self) -> u8 {
        self.get()
    }

    fn write(&mut self, write: Write) -> Option<u8> {
        match write {
            Write::Add(_, value) => self.set(value),
            Write::Remove(value) => return Some(self.replace(value)),
            Write::Edit(_, value) => self.update(|old| old ^ value),
            Write::Clear => return Some(self.take()),
        }
        None
    }

    fn model(held: &mut u8, write: Write) -> Option<u8> {
        let (new, returns_old) = match write {
            Write::Add(_, value) => (value, false),
            Write::Remove(value) => (value, true),
            Write::Edit(_, value) => (*held ^ value, false),
            Write::Clear => (0, true),
        };
        Some(std::mem::replace(held, new)).filter(|_| returns_old)
    }

    fn graft(from: &u8, writes: &[Write], into: &u8) -> u8 {
        graft_whole::<Self>(from, writes, into)
    }
}

/// The writes of a stack, for ours and for `Vec`.
macro_rules! write_stack {
    ($stack:ident, $write:ident, $top:ident) => {{
        match $write {
            Write::Add(_, value) => $stack.push(value),
            Write::Remove(0) => $stack.truncate(2),
            Write::Remove(_) => return $stack.pop(),
            Write::Edit(_, value) => return $stack.$top().map(|top| std::mem::replace(top, value)),
            Write::Clear => $stack.clear(),
        }
        None
    }};
}

/// The writes of a map, for ours and for `BTreeMap`.
macro_rules! write_map {
    ($map:ident, $write:ident, $get_mut:ident) => {
        match $write {
            Write::Add(key, value) => $map.insert(key, value),
            Write::Remove(key) => $map.remove(&key),
            Write::Edit(key, value) => $map.$get_mut(&key).map(|old| std::mem::replace(old, value)),
            Write::Clear => {
                $map.clear();
                None
            }
        }
    };
}

macro_rules! subject {
    ($State:ty: $Model:ty, $write:ident($ours:ident, $theirs:ident), exact: $exact:literal,
     contents: $contents:expr, graft: $graft:expr) => {
        impl Subject for $State {
            type Contents = $Model;
            const SAME_IS_EXACT: bool = $exact;

            fn contents(&self) -> $Model {
                let contents: $Model = self.iter().map($contents).collect();
                assert_eq!(self.len(), contents.len());
                contents
            }

            fn write(&mut self, write: Write) -> Option<u8> {
                $write!(self, write, $ours)
            }

            fn model(contents: &mut $Model, write: Write) -> Option<u8> {
                $write!(contents, write, $theirs)
            }

            fn graft(from: &$Model, writes: &[Write], into: &$Model) -> $Model {
                $graft(from, writes, into)
            }
        }
    };
}

type Map = BTreeMap<u8, u8>;
type Monotonic = MonotonicStack<u8>;
type Table = SymbolTable<u8, u8>;

subject!(StackState<u8>: Vec<u8>, write_stack(peek_mut, last_mut), exact: true,
    contents: u8::clone, graft: graft_whole::<Self>);
subject!(Monotonic: Vec<u8>, write_stack(peek_mut, last_mut), exact: true,
    contents: u8::clone, graft: graft_pushes);
subject!(MapState<u8, u8>: Map, write_map(get_mut, get_mut), exact: false,
    contents: |(&key, &value)| (key, value), graft: graft_whole::<Self>);
subject!(Table: Map, write_map(get_mut, get_mut), exact: false,
    contents: |(&key, &value)| (key, value), graft: graft_changes);

fn graft_pushes(from: &[u8], writes: &[Write], into: &[u8]) -> Vec<u8> {
    let to = replay::<Monotonic>(&from.to_vec(), writes);
    let kept = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    [&into[..into.len().saturating_sub(from.len() - kept)], &to[kept..]].concat()
}

fn graft_changes(from: &Map, writes: &[Write], into: &Map) -> Map {
    let (mut source, mut target) = (from.clone(), into.clone());
    for &write in writes {
        let before = source.clone();
        Table::model(&mut source, write);
        match write {
            Write::Add(key, value) => _ = target.insert(key, value),
            Write::Edit(key, value) if before.contains_key(&key) => _ = target.insert(key, value),
            Write::Remove(key) if before.contains_key(&key) => _ = target.remove(&key),
            Write::Clear => target.retain(|key, _| !before.contains_key(key)),
            Write::Edit(..) | Write::Remove(_) => {}
        }
    }
    target
}

#[derive(Default, State)]
struct Derived {
    stack: Monotonic,
    nested: Nested<Table>,
}

#[derive(Default, State)]
struct Nested<S>(InertState<u8>, S);

impl Subject for Derived {
    type Contents = (Vec<u8>, Map);
    const SAME_IS_EXACT: bool = false;

    fn contents(&self) -> Self::Contents {
        (self.stack.contents(), self.nested.1.contents())
    }

    fn write(&mut self, write: Write) -> Option<u8> {
        self.stack.write(write).xor(self.nested.1.write(write))
    }

    fn model((stack, table): &mut Self::Contents, write: Write) -> Option<u8> {
        Monotonic::model(stack, write).xor(Table::model(table, write))
    }

    fn graft(from: &Self::Contents, writes: &[Write], into: &Self::Contents) -> Self::Contents {
        (graft_pushes(&from.0, writes, &into.0), graft_changes(&from.1, writes, &into.1))
    }
}

#[derive(Clone, Debug)]
enum Step {
    Write(Write),
    Snapshot,
    Restore(Index),
    /// Takes the delta since any snapshot, of any branch, then restores that and merges.
    Replay(Index),
    /// Keeps the delta of some writes. Those after the first `.1` are made, undone and merged, as
    /// by a memo hit in an inner rule.
    Record(Vec<Write>, Index),
    /// Merges a kept delta into whatever the state holds now.
    Merge(Index),
    /// Merges a kept delta into another state.
    MergeElsewhere(Index, Vec<Write>),
}

fn write() -> impl Strategy<Value = Write> {
    prop_oneof![
        8 => (0..5_u8, 0..3_u8).prop_map(|(key, value)| Write::Add(key, value)),
        4 => (0..5_u8).prop_map(Write::Remove),
        2 => (0..5_u8, 0..3_u8).prop_map(|(key, value)| Write::Edit(key, value)),
        1 => Just(Write::Clear),
    ]
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let writes = || prop::collection::vec(write(), 0..5);
    let step = prop_oneof![
        5 => write().prop_map(Step::Write),
        3 => Just(Step::Snapshot),
        2 => any::<Index>().prop_map(Step::Restore),
        1 => any::<Index>().prop_map(Step::Replay),
        2 => (writes(), any::<Index>()).prop_map(|(writes, split)| Step::Record(writes, split)),
        2 => any::<Index>().prop_map(Step::Merge),
        1 => (any::<Index>(), writes()).prop_map(|(at, writes)| Step::MergeElsewhere(at, writes)),
    ];
    prop::collection::vec(step, 0..60)
}

fn write_all<S: Subject>(state: &mut S, expected: &mut S::Contents, writes: &[Write]) {
    for &write in writes {
        assert_eq!(state.write(write), S::model(expected, write));
    }
}

fn rebuild<S: State>(state: &mut S, since: &S::Snapshot) {
    let delta = state.diff(since);
    state.restore(since);
    state.merge(&delta);
}

fn check<S: Subject>(steps: &[Step]) {
    let (mut state, mut expected) = (S::default(), S::Contents::default());
    let mut snapshots = vec![(state.snapshot(), expected.clone())];
    let mut deltas = vec![(state.diff(&state.snapshot()), expected.clone(), &[][..])];

    for step in steps {
        match step {
            Step::Write(write) => write_all(&mut state, &mut expected, &[*write]),
            Step::Snapshot => snapshots.push((state.snapshot(), expected.clone())),
            Step::Restore(at) => {
                let (snapshot, contents) = at.get(&snapshots);
                state.restore(snapshot);
                assert!(state.same(snapshot));
                expected = contents.clone();
            }
            Step::Replay(at) => rebuild(&mut state, &at.get(&snapshots).0),
            Step::Record(writes, split) => {
                let (outer, from) = (state.snapshot(), expected.clone());
                let (direct, replayed) = writes.split_at(split.index(writes.len() + 1));
                write_all(&mut state, &mut expected, direct);
                let inner = state.snapshot();
                write_all(&mut state, &mut expected, replayed);
                rebuild(&mut state, &inner);
                deltas.push((state.diff(&outer), from, writes));
            }
            Step::Merge(at) => {
                let (delta, from, writes) = at.get(&deltas);
                state.merge(delta);
                expected = S::graft(from, writes, &expected);
            }
            Step::MergeElsewhere(at, own_writes) => {
                let (delta, from, writes) = at.get(&deltas);
                let (mut other, mut contents) = (S::default(), S::Contents::default());
                write_all(&mut other, &mut contents, own_writes);
                other.merge(delta);
                assert_eq!(other.contents(), S::graft(from, writes, &contents));
            }
        }
        assert_eq!(state.contents(), expected);
        for (snapshot, contents) in &snapshots {
            let (same, equal) = (state.same(snapshot), *contents == expected);
            assert!(same == equal || (equal && !S::SAME_IS_EXACT), "`same` said {same}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn copy_state(steps in steps()) {
        check::<CopyState<u8>>(&steps);
    }

    #[test]
    fn stack_state(steps in steps()) {
        check::<StackState<u8>>(&steps);
    }

    #[test]
    fn monotonic_stack(steps in steps()) {
        check::<Monotonic>(&steps);
    }

    #[test]
    fn map_state(steps in steps()) {
        check::<MapState<u8, u8>>(&steps);
    }

    #[test]
    fn symbol_table(steps in steps()) {
        check::<Table>(&steps);
    }

    #[test]
    fn derived_state(steps in steps()) {
        check::<Derived>(&steps);
    }

    #[test]
    fn a_stack_iterates_from_both_ends_as_a_vec_does(items: Vec<u8>, from_top: Vec<bool>) {
        let stack = StackState::from(items.clone());
        let (mut ours, mut theirs) = (stack.iter(), items.iter());
        for from_top in from_top {
            if from_top {
                prop_assert_eq!(ours.next_back(), theirs.next_back());
            } else {
                prop_assert_eq!(ours.next(), theirs.next());
            }
            prop_assert_eq!(ours.len(), theirs.len());
            prop_assert_eq!(ours.clone().last(), theirs.as_slice().last());
        }
        for index in (0..=items.len()).chain([usize::MAX]) {
            prop_assert_eq!(stack.get(index), items.get(index));
        }
    }
}
