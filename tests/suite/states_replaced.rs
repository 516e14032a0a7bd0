//! Whatever a hook does with a `&mut` is undone: even putting other states in their place.

use std::collections::BTreeMap;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};

use autumn::state::SymbolSnapshot;
use autumn::{CopyState, InertState, State, SymbolTable, grammar};
use proptest::prelude::*;
use proptest::sample::Index;

type Table = SymbolTable<char, u8>;

fn table(keys: &str) -> Table {
    keys.chars().map(|key| (key, 0)).collect()
}

fn keys(table: &Table) -> String {
    let mut keys: Vec<_> = table.keys().collect();
    keys.sort();
    keys.into_iter().collect()
}

#[derive(Default, State)]
pub struct Pair {
    left: Table,
    right: Table,
}

/// Changes `names` from "ab", and `other` from "c".
type Write = fn(names: &mut Table, other: &mut Table);

/// Each way to replace a table, and the keys that it leaves in the two.
const REPLACEMENTS: [(Write, &str); 9] = [
    (|names, _| *names = table("x"), "x c"),
    (|names, other| names.clone_from(other), "c c"),
    (|names, _| *names = names.clone(), "ab c"),
    (|names, _| drop(mem::take(names)), " c"),
    (|names, _| mem::forget(mem::replace(names, table("bx"))), "bx c"),
    (|names, other| mem::swap(names, other), "c ab"),
    (
        |names, other| {
            *other = mem::take(names);
            other.remove(&'a');
            names.insert('y', 0);
        },
        "y b",
    ),
    (
        |names, _| {
            names.insert('y', 0);
            *names = names.clone();
            names.remove(&'b');
        },
        "ay c",
    ),
    (
        |names, _| {
            let mut inner = nested::Parser::new("a");
            mem::swap(names, &mut inner.state.names);
            inner.declare().unwrap();
            mem::swap(names, &mut inner.state.names);
        },
        "abz c",
    ),
];

grammar! {
    grammar nested for str {
        state names: Table;

        pub rule declare = (do { *names = table("q") } "!")? do { names.insert('z', 0) } "a";
    }
}

/// Declares the same rules around each way for a hook to reach two tables.
macro_rules! around_a_write {
    ($test:ident: { $($items:tt)* } write = { $($write:tt)* } shown = { $($shown:tt)* }) => {
        grammar! {
            grammar $test(change: Write) for str {
                $($items)*

                rule write = $($write)*;
                rule shown -> String = $($shown)*;
                #[memo]
                rule remembered = "a" write;
                rule grown = inner "b" write "!" / inner "b" / "a" write;
                rule inner = grown / inner "?";
                rule both = grown / inner;

                pub rule undone -> String = ("a" write write "!")? "a" it:shown { it };
                pub rule ahead -> String = &("a" write) "a" it:shown { it };
                pub rule kept -> String = "a" write it:shown { it };
                pub rule replayed -> String = !(remembered "!") remembered it:shown { it };
                pub rule replay_undone -> String = &remembered &remembered "a" it:shown { it };
                pub rule longest_kept -> String = longest("a" write / write write) it:shown { it };
                pub rule longest_undone -> String = longest(write / "a" / "a" write) it:shown { it };
                pub rule seed -> String = both it:shown { it };
                pub rule after_error -> String = recover("a" write "!", "a") it:shown { it };
            }
        }

        #[test]
        fn $test() {
            for (change, changed) in REPLACEMENTS {
                for rule in [$test::undone, $test::ahead, $test::replay_undone, $test::longest_undone] {
                    assert_eq!(rule("a", change).unwrap(), "ab c", "undoing {changed:?}");
                }
                for rule in [$test::kept, $test::replayed, $test::longest_kept] {
                    assert_eq!(rule("a", change).unwrap(), changed);
                }
                assert_eq!($test::seed("abb", change).unwrap(), changed);
                let mut parser = $test::Parser::new("a", change);
                parser.options.recover = true;
                assert_eq!(parser.after_error().unwrap(), "ab c");
            }
        }
    };
}

fn show(names: &Table, other: &Table) -> String {
    format!("{} {}", keys(names), keys(other))
}

around_a_write!(tables_by_name: {
        state names: Table = table("ab");
        state other: Table = table("c");
    }
    write = { do { change(names, other) } }
    shown = { { show(names, other) } }
);

around_a_write!(tables_in_a_derived_state: {
        state pair: Pair = Pair { left: table("ab"), right: table("c") };
    }
    write = { do { change(&mut pair.left, &mut pair.right) } }
    shown = { { show(&pair.left, &pair.right) } }
);

around_a_write!(tables_in_a_custom_parser: {
        state names: Table = table("ab");
        state other: Table = table("c");
        rule apply(change: Write) = custom(|cx| {
            let states = cx.state_mut();
            change(&mut states.names, &mut states.other);
            Some(())
        });
    }
    write = { apply(change) }
    shown = { { show(names, other) } }
);

grammar! {
    grammar guest for str {
        pub state names: Table = table("ab");
        pub state other: Table = table("c");
        pub state count: CopyState<u8>;

        pub rule reset = custom(|cx| {
            let start = cx.snapshot();
            *cx.state_mut() = fresh();
            let replaced = cx.diff(&start);
            cx.restore(&start);
            assert_eq!(cx.state().count.get(), 1);
            cx.merge(&replaced);
            Some(())
        });
    }
}

fn fresh<'input>() -> guest::States<'input> {
    guest::Parser::new("").state
}

fn apply(change: Write, states: &mut guest::States) {
    change(&mut states.names, &mut states.other);
}

fn shown_in(states: &guest::States) -> String {
    show(&states.names, &states.other)
}

around_a_write!(tables_of_a_guest_that_is_passed_bare: { use grammar guest; }
    write = { do { apply(change, guest) } }
    shown = { { shown_in(guest) } }
);

fn count_to_seven(states: &mut guest::States) {
    states.count.set(7);
}

grammar! {
    grammar host for str {
        use grammar guest;
        state spare: InertState<guest::States<'input>> = InertState::new(fresh());

        rule first = do { guest.count.set(1); guest.names.clear() };
        rule seen -> (u8, usize) = "a" { (guest.count.get(), guest.names.len()) };
        rule undone(write: rule) -> (u8, usize) = first ("a" write "!")? it:seen { it };

        pub rule unnamed -> (u8, usize) = undone(do { guest.names.insert('x', 0); count_to_seven(guest) });
        pub rule assigned -> (u8, usize) = undone(do { *guest = fresh() });
        pub rule swapped -> (u8, usize) = undone(do { std::mem::swap(guest, spare) });
        pub rule by_custom -> (u8, usize) = undone(guest::reset());
        pub rule kept -> (u8, usize) = first guest::reset() it:seen { it };
    }
}

#[test]
fn all_the_states_of_a_guest_are_undone() {
    for rule in [host::unnamed, host::assigned, host::swapped, host::by_custom] {
        assert_eq!(rule("a"), Ok((1, 0)));
    }
    assert_eq!(host::kept("a"), Ok((0, 2)));

    let mut parser = host::Parser::new("a?");
    assert!(parser.kept().is_err() && parser.assigned().is_err());
    assert_eq!((parser.state.guest.count.get(), parser.state.guest.names.len()), (0, 2));
}

grammar! {
    grammar scopes for str {
        state names: Table = table("ab");
        state taken: InertState<Vec<Table>>;

        rule shown -> String = { keys(names) };
        rule replace -> SymbolSnapshot = do { *names = table("x"); names.snapshot() };

        pub rule scope -> (String, String) =
            inside:scoped(names, replace it:shown { it }) after:shown { (inside, after) };
        pub rule put_back -> String =
            do { taken.push(std::mem::take(names)); taken[0].insert('c', 0) }
            &do { *names = taken.remove(0) }
            it:shown { it };
        pub rule snapshots -> [String; 2] =
            old:scoped(names, do { names.insert('c', 0); names.snapshot() })
            new:replace do { names.clear() }
            it:do { [old, new].map(|snapshot| { names.restore(&snapshot); keys(names) }) } { it };
        pub rule half_way = do { *names = table("x"); assert!(names.is_empty(), "left half way") };
        pub rule caught -> String =
            custom(|cx, panics| {
                let start = cx.snapshot();
                catch_unwind(AssertUnwindSafe(|| cx.parse(panics))).unwrap_err();
                cx.restore(&start);
                Some(())
            }, half_way)
            it:shown { it };
    }
}

#[test]
fn a_replacement_ends_with_its_scope() {
    assert_eq!(scopes::scope(""), Ok(("x".into(), "ab".into())));
}

#[test]
fn a_table_that_was_taken_goes_its_own_way() {
    assert_eq!(scopes::put_back("").unwrap(), "");
}

#[test]
fn the_snapshots_of_both_tables_outlast_a_replacement() {
    assert_eq!(scopes::snapshots("").unwrap(), ["abc", "x"]);
}

#[test]
fn a_replacement_can_be_undone_after_its_hook_panicked() {
    assert_eq!(scopes::caught("").unwrap(), "ab");

    let mut parser = scopes::Parser::new("");
    catch_unwind(AssertUnwindSafe(|| parser.half_way())).unwrap_err();
    assert_eq!(keys(&parser.state.names), "ab");
}

#[test]
fn a_table_can_go_to_other_threads() {
    let names = table("ab");
    let snapshot = std::thread::scope(|threads| threads.spawn(|| names.snapshot()).join().unwrap());
    assert!(std::thread::spawn(move || names.same(&snapshot)).join().unwrap());
}

/// What a parser and its hooks do to a table.
#[derive(Clone, Debug)]
enum Step {
    /// Several keys in one hook, so that trips get long enough for a second index.
    Set(Vec<(char, Option<u8>)>),
    Clear,
    SwapWithOther,
    CloneToOther,
    Checkpoint,
    RollBack(Index),
    Revisit(Index),
    Snapshot,
    Restore(Index),
    /// Takes the delta since a checkpoint, rolls back to that, and merges.
    Replay(Index),
}

fn step() -> impl Strategy<Value = Step> {
    let entry = (prop::char::range('a', 'h'), any::<Option<u8>>());
    prop_oneof![
        5 => prop::collection::vec(entry, 0..12).prop_map(Step::Set),
        1 => Just(Step::Clear),
        1 => Just(Step::SwapWithOther),
        1 => Just(Step::CloneToOther),
        5 => Just(Step::Checkpoint),
        1 => any::<Index>().prop_map(Step::RollBack),
        4 => any::<Index>().prop_map(Step::Revisit),
        1 => Just(Step::Snapshot),
        1 => any::<Index>().prop_map(Step::Restore),
        1 => any::<Index>().prop_map(Step::Replay),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_table_that_frees_and_is_replaced_keeps_the_laws(steps in prop::collection::vec(step(), 0..80)) {
        let (mut names, mut other) = (Table::new(), Table::new());
        let (mut expected, mut expected_other) = (BTreeMap::new(), BTreeMap::new());
        let mut snapshots = vec![(names.snapshot(), expected.clone())];
        let (mut checkpoints, mut given_up) = (snapshots.clone(), Vec::new());
        for step in steps {
            let is_hook = matches!(step, Step::Set(_) | Step::Clear | Step::SwapWithOther);
            let settle = is_hook.then(|| State::watch(&mut names));
            match step {
                Step::Set(entries) => for (key, value) in entries {
                    match value {
                        Some(value) => prop_assert_eq!(names.insert(key, value), expected.insert(key, value)),
                        None => prop_assert_eq!(names.remove(&key), expected.remove(&key)),
                    }
                },
                Step::Clear => {
                    names.clear();
                    expected.clear();
                }
                Step::SwapWithOther => {
                    mem::swap(&mut names, &mut other);
                    mem::swap(&mut expected, &mut expected_other);
                }
                Step::CloneToOther => (other, expected_other) = (names.clone(), expected.clone()),
                Step::Checkpoint => checkpoints.push((State::checkpoint(&names), expected.clone())),
                Step::Snapshot => snapshots.push((names.snapshot(), expected.clone())),
                Step::Revisit(at) | Step::Restore(at) => {
                    let (snapshot, contents) =
                        at.get(if matches!(step, Step::Revisit(_)) { &checkpoints } else { &snapshots });
                    names.restore(snapshot);
                    expected = contents.clone();
                }
                Step::RollBack(at) | Step::Replay(at) => {
                    let at = at.index(checkpoints.len());
                    given_up.extend(checkpoints.drain(at + 1..));
                    let (checkpoint, contents) = &checkpoints[at];
                    let delta = names.diff(checkpoint);
                    State::roll_back(&mut names, checkpoint);
                    match step {
                        Step::Replay(_) => names.merge(&delta),
                        _ => expected = contents.clone(),
                    }
                }
            }
            if let Some(settle) = settle {
                settle(&mut names);
            }
            prop_assert_eq!(&names, &Table::from_iter(expected.clone()));
            prop_assert_eq!(&other, &Table::from_iter(expected_other.clone()));
            for (snapshot, contents) in snapshots.iter().chain(&checkpoints).chain(&given_up) {
                prop_assert!(!names.same(snapshot) || *contents == expected);
            }
        }
    }
}

grammar! {
    grammar borrowing(limit: u8) for str {
        use grammar guest;
        state stack: StackState<u8>;
        state names: Table = table("ab");

        rule push = digit:['0'..='9'] do { stack.push(digit as u8 - b'0') };
        rule shown -> String = { keys(names) };

        pub rule top -> Option<u8> = push* x:do { stack.peek() } { x.copied() };
        pub rule of_table -> u8 = key:[_] x:do { names.get(&key) } {? x.copied().ok_or("unknown") };
        pub rule of_guest -> bool = x:do { stack.push(limit); guest.names.get(&'a') } { x.is_some() };
        pub rule checked -> u8 =
            "(" push* x:do { stack.peek() } if { x.is_some() } else "empty" y:({ x.copied() })
            do { assert_eq!(x, y.as_ref()) } ")" { y.unwrap() };
        pub rule placed = digits:$(push+) x:do { stack.peek() } if { x != Some(&0) } else digits: "zero";
        token even = push x:do { stack.peek() } if { x.is_some_and(|it| it % 2 == 0) } "!";
        pub rule vetoed = even / "1?";
        rule replace -> usize = x:do { &mut *names } { *x = table("xyz"); x.len() };
        pub rule undone -> String = (n:replace if { n == 0 })? it:shown { it };
        pub rule refused -> String =
            (x:do { &mut *names } do { *x = table("") } if { !x.is_empty() })? it:shown { it };
    }
}

#[test]
fn the_value_of_an_effect_may_borrow_a_state() {
    assert_eq!(borrowing::top("12", 0), Ok(Some(2)));
    assert_eq!(borrowing::of_table("a", 0), Ok(0));
    assert_eq!(borrowing::of_table("z", 0).unwrap_err().message(), "unknown");
    assert_eq!(borrowing::of_guest("", 0), Ok(true));
    assert_eq!(borrowing::checked("(12)", 0), Ok(2));
    let error = borrowing::checked("(", 0).unwrap_err();
    assert_eq!((error.message(), error.opened().is_some()), ("empty".into(), true));
    assert_eq!(borrowing::placed("10", 0).unwrap_err().span(), 0..2);
    assert!(borrowing::vetoed("2!", 0).is_ok() && borrowing::vetoed("1?", 0).is_ok());
}

#[test]
fn a_replacement_through_such_a_value_is_undone() {
    assert_eq!(borrowing::undone("", 0).unwrap(), "ab");
    assert_eq!(borrowing::refused("", 0).unwrap(), "ab");
}
