//! The shipped states: what each promises beyond the laws, and how they scale.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

use autumn::{
    CopyState, InertState, MapState, MonotonicDelta, MonotonicStack, StackState, State, SymbolTable,
};

/// The delta of what `write` does, which is then undone.
fn delta_of<S: State>(state: &mut S, write: impl FnOnce(&mut S)) -> S::Delta {
    let before = state.snapshot();
    write(state);
    let delta = state.diff(&before);
    state.restore(&before);
    delta
}

thread_local!(static LOOKS: Cell<usize> = const { Cell::new(0) });

/// Counts how often it is hashed or compared, which measures work without a clock.
#[derive(Clone, Debug, Eq)]
struct Counted(usize);

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        LOOKS.set(LOOKS.get() + 1);
        self.0 == other.0
    }
}

impl Hash for Counted {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        LOOKS.set(LOOKS.get() + 1);
        self.0.hash(hasher);
    }
}

#[test]
fn an_untouched_nan_has_an_empty_delta() {
    let mut other = CopyState::new(1.0);
    other.merge(&delta_of(&mut CopyState::new(f64::NAN), |_| {}));
    assert_eq!(other.get(), 1.0);
}

#[test]
fn assigning_a_new_state_is_a_write() {
    let mut copy = CopyState::new(1);
    let delta = delta_of(&mut copy, |copy| *copy = CopyState::new(2));
    copy.merge(&delta);
    assert_eq!(copy.get(), 2);

    let mut stack = StackState::from([1]);
    let delta = delta_of(&mut stack, |stack| *stack = StackState::from([2]));
    stack.merge(&delta);
    assert_eq!(stack.to_vec(), [2]);
}

#[test]
fn an_inert_state_is_neither_undone_nor_replayed() {
    let mut calls = InertState::new(0);
    let (): () = delta_of(&mut calls, |calls| **calls += 1);
    calls.merge(&());
    assert_eq!(*calls, 1);
    assert!(calls.same(&()));
}

#[test]
fn empty_states_ask_nothing_of_their_items() {
    struct Bare;
    assert!(StackState::<Bare>::default().is_empty());
    assert!(MonotonicStack::<Bare>::default().is_empty());
    assert!(MonotonicDelta::<Bare>::default().is_empty());
    assert!(SymbolTable::<Bare, Bare>::default().is_empty());
    assert!(MapState::<Bare, Bare>::default().is_empty());
}

#[test]
fn states_print_as_their_contents() {
    let stacks = (StackState::from([1, 2]), MonotonicStack::from([3]));
    let maps = (SymbolTable::from([(4, 5)]), MapState::from([(6, 7)]));
    let shown = format!("{:?} {stacks:?} {maps:?}", CopyState::new(0));
    assert_eq!(shown, "0 ([1, 2], [3]) ({4: 5}, {6: 7})");
}

#[test]
fn maps_look_up_borrowed_keys() {
    let mut table = SymbolTable::from([(String::from("a"), 1)]);
    let mut map = MapState::from([(String::from("a"), 1)]);
    assert!(table.contains_key("a") && map.contains_key("a"));
    assert_eq!((table.remove("a"), map.remove("a")), (Some(1), Some(1)));
    assert_eq!((table.get("a"), map.get("a")), (None, None));
}

#[test]
fn a_million_items_drop_whoever_holds_them_last() {
    let mut stack: StackState<u32> = (0..1_000_000).collect();
    let full = stack.snapshot();
    stack.truncate(500_000);
    let half = stack.diff(&full);
    assert_eq!(stack.len(), 500_000);
    drop(stack);
    drop(full);
    drop(half);

    let pushes = delta_of(&mut MonotonicStack::new(), |stack| stack.extend(0..1_000_000));
    assert_eq!(pushes.iter().len(), 1_000_000);
}

#[test]
fn items_may_hold_deltas_of_their_own_stack() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Class(MonotonicDelta<Class>);

    // Each class holds the one before it, so the deltas nest as deep as the stack is high.
    let mut classes = MonotonicStack::from([Class::default()]);
    let all = delta_of(&mut classes, |classes| {
        for _ in 0..100_000 {
            let last = classes.peek().cloned();
            let members = delta_of(classes, |classes| classes.extend(last));
            classes.push(Class(members));
        }
    });
    assert!(all.iter().all(|class| class.0.iter().len() == 1));
}

#[test]
fn a_monotonic_delta_looks_at_items_and_not_at_how_they_came() {
    let mut stack = MonotonicStack::from([1]);
    let pushes = delta_of(&mut stack, |stack| stack.extend([2, 3]));
    let start = stack.snapshot();
    stack.merge(&pushes);
    let first_time = stack.snapshot();
    stack.restore(&start);
    stack.merge(&pushes);
    assert!(stack.same(&first_time));
    stack.push(4);

    let delta = stack.diff(&first_time);
    assert_eq!((delta.popped(), Vec::from_iter(&delta)), (0, vec![&4]));
}

#[test]
fn stacks_compare_only_what_they_do_not_share() {
    let mut stack: MonotonicStack<_> = (0..1000).map(Counted).collect();
    let before = stack.snapshot();
    stack.pop();
    stack.push(Counted(999));
    LOOKS.set(0);
    assert!(stack.same(&before) && stack.diff(&before).is_empty());
    assert_eq!(LOOKS.get(), 2);
}

#[test]
fn a_symbol_table_does_bounded_work_for_each_name_and_scope() {
    const NAMES: usize = 100_000;
    let mut table = SymbolTable::new();
    let empty = table.snapshot();
    LOOKS.set(0);
    for name in 0..NAMES {
        table.insert(Counted(name), "global");
        delta_of(&mut table, |table| _ = table.insert(Counted(name / 2), "local"));
    }
    let full = table.snapshot();
    table.restore(&empty);
    assert!(table.is_empty());
    table.restore(&full);
    assert!(LOOKS.get() < 20 * NAMES, "{} looks", LOOKS.get());
    assert_eq!(table.values().filter(|&&scope| scope == "global").count(), NAMES);
    assert_eq!(size_of_val(&full), size_of::<usize>());
}

#[test]
fn a_symbol_table_merged_where_the_delta_began_is_the_same_again() {
    let mut table = SymbolTable::new();
    let start = table.snapshot();
    table.insert("a", 1);
    let (end, delta) = (table.snapshot(), table.diff(&start));
    table.restore(&start);
    table.merge(&delta);
    assert!(table.same(&end));
}

#[test]
fn clones_of_a_symbol_table_share_their_past_only() {
    let mut table = SymbolTable::from([("a", 1)]);
    let shared = table.snapshot();
    let mut clone = table.clone();
    clone.insert("c", 3);
    clone.restore(&shared);
    clone.merge(&delta_of(&mut table, |table| _ = table.insert("b", 2)));
    assert_eq!(clone, SymbolTable::from([("a", 1), ("b", 2)]));
}

#[test]
fn a_symbol_table_survives_a_foreign_snapshot() {
    for len in [0, 2, 100] {
        let foreign = (0..len).zip(0..).collect::<SymbolTable<u8, u8>>().snapshot();
        let mut table = SymbolTable::from([(1, 1), (2, 2)]);
        assert!(!table.same(&foreign));
        table.restore(&foreign);
        assert_eq!(table.len(), 2);

        let mut other = SymbolTable::new();
        other.merge(&table.diff(&foreign));
        assert_eq!(other, table);
    }
}
