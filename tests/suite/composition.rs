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

mod namesakes {
    use autumn::grammar;

    use super::counter;

    fn text(it: impl ToString) -> String {
        it.to_string()
    }

    fn apply(function: fn(char) -> String) -> String {
        function('x')
    }

    fn count(states: &counter::States) -> u32 {
        states.count.get()
    }

    #[derive(Debug, PartialEq)]
    struct Wrapped(char);

    macro_rules! tally {
        ($it:expr) => {
            $it + 1
        };
    }
    #[allow(unused_imports)]
    use tally;

    grammar! {
        grammar with_function for str {
            use grammar counter(1) as text;
            state seen: StackState<String>;

            pub rule passed -> Option<String> = text::tick() it:[_]? { it.map(text) };
            pub rule at_two_types -> [Option<String>; 2] = { [Some(1).map(text), Some('a').map(text)] };
            pub rule also_called -> Option<String> = { Some(text(1)).map(text) };
            pub rule written -> Option<String> = do { seen.push(apply(text)) } it:do { seen.pop() } { it };
            pub rule hidden -> Option<u8> = { Some(1).map(|text| text + 1) };
            pub rule elsewhere = text(apply(text)) [c if apply(text).contains(c)]
                if { apply(text).is_empty() } else { apply(text) };
            pub rule beside_a_state -> u32 = text::tick() { text.count.get() + count(text) };
        }
    }

    grammar! {
        grammar with_constructor for str {
            use grammar counter(1) as Wrapped;
            pub rule passed -> Option<Wrapped> = it:[_]? { it.map(Wrapped) };
        }
    }

    grammar! {
        grammar with_macro for str {
            use grammar counter(1) as tally;
            pub rule invoked -> u32 = it:tally::tick() { tally!(it) };
            pub rule bare -> u32 = tally::tick() { count(tally) };
        }
    }

    grammar! {
        grammar with_module for str {
            use grammar counter(1);
            pub rule bare -> u32 = counter::tick() { let it: &counter::States = counter; count(it) };
        }
    }

    #[test]
    fn a_guest_hides_no_function_of_its_name() {
        assert_eq!(with_function::passed(".a"), Ok(Some("a".into())));
        assert_eq!(with_function::at_two_types(""), Ok([Some("1".into()), Some("a".into())]));
        assert_eq!(with_function::also_called(""), Ok(Some("1".into())));
        assert_eq!(with_function::written(""), Ok(Some("x".into())));
        assert_eq!(with_function::hidden(""), Ok(Some(2)));
        assert_eq!(with_function::elsewhere("xx").unwrap_err().message(), "x");
        assert_eq!(with_constructor::passed("a"), Ok(Some(Wrapped('a'))));
        assert_eq!(with_macro::invoked("."), Ok(2));
    }

    #[test]
    fn a_bare_name_is_the_guest_beside_its_state_or_for_want_of_a_function() {
        assert_eq!(with_function::beside_a_state("."), Ok(2));
        assert_eq!(with_macro::bare("."), Ok(1));
        assert_eq!(with_module::bare("."), Ok(1));
    }
}
