//! Grammars that call each other's rules.

use std::cell::Cell;

use autumn::{ErrorKind, grammar};

grammar! {
    grammar counter(step: u32) for str {
        pub state count: CopyState<u32>;
        state hidden: CopyState<u32>;

        pub rule tick -> u32 = "." do { count.set(count.get() + step); hidden.set(1) } { count.get() };
    }
}

grammar! {
    grammar left for str {
        use grammar counter(1);
        state own: StackState<u32>;

        pub rule tick -> u32 = "l" n:counter::tick() do { own.push(counter.count.get()) } { n };
        pub rule undone = tick "x" / "l.";
    }
}

grammar! {
    grammar right for str {
        use grammar counter(1);

        pub rule tick -> u32 = "r" n:counter::tick() { n };
    }
}

grammar! {
    grammar diamond for str {
        use grammar left;
        use grammar right;

        pub rule ticks -> Vec<u32> = (left::tick() / right::tick())*;
    }
}

grammar! {
    grammar direct_too for str {
        use grammar left;
        use grammar super::counter(10) as shared;
        state seen: CopyState<u32>;

        pub rule all = left::undone() left::tick() shared::tick()
            do { seen.set(shared.count.get()); shared.count.set(5) }
            scoped(shared.count, shared::tick());
    }
}

#[test]
fn two_users_of_a_guest_share_its_states() {
    assert_eq!(diamond::ticks("l.r.l."), Ok(vec![1, 2, 3]));

    let mut parser = direct_too::Parser::new("l.l...");
    parser.state.shared.count.set(100);
    parser.all().unwrap();
    assert_eq!((parser.state.seen.get(), parser.state.shared.count.get()), (120, 5));
}

grammar! {
    grammar brackets<'a>(closers: &'a [&'a str]) for str {
        skip = "_"*;

        #[memo]
        rule cached<T: Clone>(body: rule<T>) -> T = body;
        rule first<T: Clone>(body: rule<T>) -> T = "<" value:cached(body) text(closers[0]) { value };
        rule second<T: Clone>(body: rule<T>) -> T = "<" value:cached(body) text(closers[1]) { value };

        pub rule around<T: Clone>(body: rule<T>) -> T = first(body) / second(body);
        pub rule times(n: usize, item: rule) = item*<{ n }>;
        pub rule maybe(item: rule) = item?;
    }
}

grammar! {
    grammar host(runs: &Cell<u32>) for str {
        use grammar brackets(&[">", "]"]);
        state log: MonotonicStack<char>;

        skip = " "*;

        rule letter -> char = [c @ 'a'..='z'] do { runs.set(runs.get() + 1); log.push(c) } { c };
        pub rule item -> char = letter / brackets::around(item);
        pub rule pair -> &str = $(brackets::times({ 2 }, letter));
        pub rule endless = brackets::maybe(endless) "x";
    }
}

#[test]
fn a_guest_backtracks_and_memoizes_over_states_that_it_does_not_know() {
    let runs = Cell::new(0);
    let mut parser = host::Parser::new("<_<<a] ]] ", &runs);
    assert_eq!(parser.item(), Ok('a'));
    assert_eq!((parser.state.log.len(), runs.get()), (1, 1));
}

#[test]
fn each_grammar_keeps_its_own_skip() {
    let runs = Cell::new(0);
    assert!(host::item("< a>", &runs).is_err() && host::item("<a>_", &runs).is_err());
    assert_eq!(host::pair("ab  ", &runs), Ok("ab"));
}

#[test]
fn left_recursion_through_a_guest_is_a_clear_error() {
    let error = host::endless("xx", &Cell::new(0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LeftRecursion);
    assert!(error.to_string().contains("`endless`"), "{error}");
}
