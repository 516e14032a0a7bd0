//! `#[memo]`: when it hits, and that nothing shows it.

use std::cell::Cell;

use autumn::{State, grammar};

/// A state with only the four methods that a user must write.
#[derive(Default)]
struct Total(i32);

impl State for Total {
    type Snapshot = i32;
    type Delta = i32;

    fn snapshot(&self) -> i32 {
        self.0
    }

    fn restore(&mut self, snapshot: &i32) {
        self.0 = *snapshot;
    }

    fn diff(&self, since: &i32) -> i32 {
        self.0 - since
    }

    fn merge(&mut self, delta: &i32) {
        self.0 += delta;
    }
}

grammar! {
    grammar cached(runs: &Cell<u32>) for str {
        state total: Total;
        state mode: CopyState<u8>;
        state other: CopyState<u8>;

        rule run = do { runs.set(runs.get() + 1) };
        /// Keeps neighbouring alternatives from being merged, which would hide the table's work.
        rule apart = "";

        #[memo] rule add -> i32 = run "a" do { total.0 += 5 } { total.0 };
        #[memo] rule read -> u8 = run "a" { mode.get() };
        #[memo] rule times(n: usize) -> usize = run "a" { n };
        #[memo] rule fails = run "a" do { total.0 += 1 } "b";
        #[memo] rule wrap<T: Clone>(item: rule<T>) -> Vec<T> = run x:item { vec![x] };
        #[memo] rule rest -> &str = $([_]*);
        rule wrap_first<T: Clone>(item: rule<T>) -> Vec<T> = all:wrap(item) "x" { all };
        rule wrap_second<T: Clone>(item: rule<T>) -> Vec<T> = wrap(item);

        pub rule replays -> i32 = add "x" { 0 } / do { other.set(1) } n:add { n };
        pub rule rewritten -> i32 = add "x" { 0 } / do { total.0 = 100 } n:add { n };
        pub rule changed -> u8 = read "x" { 0 } / do { mode.set(7) } n:read { n };
        pub rule changed_back -> u8 = read "x" { 9 } / do { mode.set(7) } do { mode.set(0) } n:read { n };
        pub rule arguments -> usize = times(1) "x" { 0 } / times(2) "y" { 0 } / n:times(1) { n };
        #[allow(hidden_alternative)]
        pub rule failure = fails / apart fails / "a";
        pub rule generic -> Vec<u8> = wrap_first(read) / wrap_second(read);
        pub rule opaque_type -> Vec<u8> = wrap_first("a" { 1 }) / wrap_second("a" { 1 });
        pub rule captures -> Vec<u8> = (n:({ 1 }) all:wrap("a" { n }) "x" { all }) / apart n:({ 2 }) all:wrap("a" { n }) { all };
        #[allow(greedy_repetition)]
        pub rule window -> &str = rest "x" { "" } / first:within(1, rest) [_] { first };
        pub rule many = (add "x" / apart add)* "!" / apart add*;
    }
}

/// The value of a parse, how often a memoized body ran, and the total afterwards.
macro_rules! run {
    ($rule:ident, $text:expr) => {{
        let runs = Cell::new(0);
        let mut parser = cached::Parser::new($text, &runs);
        (parser.$rule().unwrap(), runs.get(), parser.state.total.0)
    }};
}

#[test]
fn a_hit_replays_the_delta_and_survives_writes_to_other_states() {
    assert_eq!(run!(replays, "a"), (5, 1, 5));
}

#[test]
fn an_entry_is_reused_only_under_the_same_states() {
    assert_eq!(run!(rewritten, "a"), (105, 2, 105));
    assert_eq!(run!(changed, "a"), (7, 2, 0));
    assert_eq!(run!(changed_back, "a"), (0, 1, 0));
}

#[test]
fn arguments_and_the_visible_input_are_part_of_the_key() {
    assert_eq!(run!(arguments, "a"), (1, 2, 0));
    assert_eq!(run!(captures, "a").0, [2]);
    assert_eq!(run!(window, "ab").0, "a");
}

#[test]
fn failures_are_memoized() {
    assert_eq!(run!(failure, "a"), ((), 1, 0));
}

#[test]
fn generic_rules_are_memoized() {
    assert_eq!(run!(generic, "a"), (vec![0], 2, 0));
    assert_eq!(run!(opaque_type, "a").0, [1]);
}

#[test]
fn the_limit_bounds_what_is_remembered_but_not_the_result() {
    let text = "a".repeat(100);
    for (limit, expected_runs) in [(1000, 101), (10, 202), (0, 303)] {
        let runs = Cell::new(0);
        let mut parser = cached::Parser::new(&text, &runs);
        parser.options.memo_limit = limit;
        parser.many().unwrap();
        assert_eq!((runs.get(), parser.state.total.0), (expected_runs, 500));
    }
}
