//! How the work and the memory that states take grow with the input, counted by their items.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

use autumn::state::MonotonicSnapshot;
use autumn::{CopyState, MonotonicDelta, MonotonicStack, State, SymbolTable, grammar};

thread_local! {
    static STEPS: Cell<usize> = const { Cell::new(0) };
    static LIVE: Cell<usize> = const { Cell::new(0) };
    static PEAK: Cell<usize> = const { Cell::new(0) };
}

/// Counts all that is done with it, and how many there are.
#[derive(Eq)]
pub struct Item(usize);

fn step() {
    STEPS.set(STEPS.get() + 1);
}

fn item(number: usize) -> Item {
    step();
    LIVE.set(LIVE.get() + 1);
    PEAK.set(PEAK.get().max(LIVE.get()));
    Item(number)
}

impl Clone for Item {
    fn clone(&self) -> Self {
        item(self.0)
    }
}

impl Drop for Item {
    fn drop(&mut self) {
        LIVE.set(LIVE.get() - 1);
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        step();
        self.0 == other.0
    }
}

impl Hash for Item {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        step();
        self.0.hash(hasher);
    }
}

/// The steps that `parse` takes, and the most items that it has at once.
fn cost(parse: impl FnOnce()) -> (usize, usize) {
    STEPS.set(0);
    PEAK.set(0);
    parse();
    assert_eq!(LIVE.get(), 0);
    (STEPS.get(), PEAK.get())
}

#[track_caller]
fn assert_linear(size: usize, parse: impl Fn(usize)) {
    let (short, long) = (cost(|| parse(size)), cost(|| parse(10 * size)));
    assert!(long.0 <= 12 * short.0 && long.1 <= 12 * short.1, "{short:?}, then {long:?}");
}

pub trait Collects: State + Default {
    fn add(&mut self, number: usize);
    fn count(&self) -> usize;
}

impl Collects for MonotonicStack<Item> {
    fn add(&mut self, number: usize) {
        self.push(item(number));
    }

    fn count(&self) -> usize {
        self.len()
    }
}

impl Collects for SymbolTable<Item, ()> {
    fn add(&mut self, number: usize) {
        self.insert(item(number), ());
    }

    fn count(&self) -> usize {
        self.len()
    }
}

#[derive(Default, State)]
struct Derived(SymbolTable<Item, ()>, CopyState<usize>);

impl Collects for Derived {
    fn add(&mut self, number: usize) {
        self.0.add(number);
        self.1.update(|count| count + 1);
    }

    fn count(&self) -> usize {
        self.0.len().max(self.1.get())
    }
}

/// Has the four methods only, and a delta that is as long as the match.
#[derive(Default)]
struct Persistent(MonotonicStack<Item>);

impl State for Persistent {
    type Snapshot = MonotonicSnapshot<Item>;
    type Delta = MonotonicDelta<Item>;

    fn snapshot(&self) -> Self::Snapshot {
        self.0.snapshot()
    }

    fn restore(&mut self, snapshot: &Self::Snapshot) {
        self.0.restore(snapshot);
    }

    fn diff(&self, since: &Self::Snapshot) -> Self::Delta {
        self.0.diff(since)
    }

    fn merge(&mut self, delta: &Self::Delta) {
        self.0.merge(delta);
    }
}

impl Collects for Persistent {
    fn add(&mut self, number: usize) {
        self.0.add(number);
    }

    fn count(&self) -> usize {
        self.0.len()
    }
}

/// Can only be restored backwards.
#[derive(Default)]
struct Log(Vec<usize>);

impl State for Log {
    type Snapshot = usize;
    type Delta = Vec<usize>;

    fn snapshot(&self) -> usize {
        self.0.len()
    }

    fn restore(&mut self, len: &usize) {
        self.0.truncate(*len);
    }

    fn diff(&self, len: &usize) -> Vec<usize> {
        self.0[*len..].to_vec()
    }

    fn merge(&mut self, added: &Vec<usize>) {
        self.0.extend(added);
    }
}

impl Collects for Log {
    fn add(&mut self, number: usize) {
        self.0.push(number);
    }

    fn count(&self) -> usize {
        self.0.len()
    }
}

grammar! {
    grammar growing<S: Collects> for str {
        state seen: S;

        rule add = at:pos do { seen.add(at) };
        rule field = object "x" add "?" / object "x" add / "y" add;
        rule object = field "." / object "!";
        rule both = field / object;
        rule sum = longest(sum ".x" add / "y" add);
        rule rest = longest(".x" add rest / ".x" add);

        pub rule seeds -> usize = both { seen.count() };
        pub rule seeds_in_longest -> usize = sum { seen.count() };
        pub rule nested_longest -> usize = "y" add rest { seen.count() };
    }
}

fn grow<S: Collects>(rule: usize, rounds: usize) {
    let text = format!("y{}", ".x".repeat(rounds));
    let rules = [growing::seeds::<S>, growing::seeds_in_longest::<S>, growing::nested_longest::<S>];
    assert_eq!(rules[rule](&text), Ok(rounds + 1));
}

fn assert_linear_growth<S: Collects>() {
    assert_linear(300, |rounds| grow::<S>(0, rounds));
    assert_linear(300, |rounds| grow::<S>(1, rounds));
    assert_linear(60, |depth| grow::<S>(2, depth));
}

#[test]
fn seeds_and_longest_do_not_replay_a_stack() {
    assert_linear_growth::<MonotonicStack<Item>>();
    assert_linear_growth::<Persistent>();
}

#[test]
fn seeds_and_longest_do_not_replay_a_table() {
    assert_linear_growth::<SymbolTable<Item, ()>>();
    assert_linear_growth::<Derived>();
}

#[test]
fn a_state_that_points_into_a_log_is_replayed() {
    (0..3).for_each(|rule| grow::<Log>(rule, 20));
}

grammar! {
    grammar scopes for str {
        state names: SymbolTable<Item, ()>;

        rule declaration = "d" at:pos do { names.add(at) };
        rule statement =
              declaration
            / "{" scoped(names, declaration*) "}"
            / "[" scoped(names, do { names.clear() } declaration*) "]"
            / "(" longest(declaration* "!" / "d"*) ")"
            / "=" do { *names = SymbolTable::new() }
            / "<" recover(";", "?");
        pub rule file -> usize = statement* { names.len() };
    }
}

#[test]
fn clearing_in_a_scope_does_not_touch_the_entries() {
    assert_linear(300, |count| {
        assert_eq!(scopes::file(&("d".repeat(count) + &"[d]".repeat(count))), Ok(count));
    });
}

#[test]
fn a_replacement_does_not_touch_what_earlier_ones_removed() {
    assert_linear(300, |count| assert_eq!(scopes::file(&"=dd".repeat(count)), Ok(2)));
}

#[test]
fn undone_changes_are_freed() {
    let (_, peak) = cost(|| assert_eq!(scopes::file(&"{ddd}[ddd](ddd)".repeat(100)), Ok(0)));
    assert_eq!(peak, 3);
}

#[test]
fn the_passes_of_recovery_leave_nothing_behind() {
    let (_, peak) = cost(|| {
        let text = "dddd<?".repeat(20);
        let mut parser = scopes::Parser::new(&text);
        parser.options.recover = true;
        assert_eq!((parser.file(), parser.errors.len()), (Ok(80), 20));
    });
    assert_eq!(peak, 80);
}
