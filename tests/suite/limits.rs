//! Deep nesting and endless backtracking end in errors.

use std::hint::black_box;

use autumn::{ErrorKind, ParseError, grammar};
use corosensei::{Coroutine, stack::DefaultStack};

grammar! {
    grammar deep for str {
        pub rule list -> usize = "[" depth:list? "]" { 1 + depth.unwrap_or(0) };
        pub rule swallowing = !list [_]* / list? [_]*;
        pub rule huge -> [u8; 20_000] = "[" inner:huge "]" { black_box(inner) } / { [0; 20_000] };
        pub rule flat -> usize = all:"a" ** "," { all.len() };

        rule again = "";
        pub rule exponential = "a" exponential "b" / again "a" exponential "c" / "";
    }
}

grammar! {
    grammar includes for str {
        rule list = "[" list* "]";
        pub rule file(more: usize) -> usize =
            list if { more > 0 } {? super::includes::file("[[]]", more - 1).map(|count| count + 1) }
            / list if { more == 0 } { 0 };
        pub rule lenient -> bool = "#" { super::includes::file("[]", usize::MAX).is_ok() };
        pub rule itself = "[" itself / "#" {? super::includes::itself(&("[".repeat(1_900) + "#")) };
    }
}

grammar! {
    grammar flat_includes for str {
        pub rule file(more: usize) -> usize =
            "#" if { more > 0 } {? super::flat_includes::file("#", more - 1).map(|count| count + 1) }
            / "#" if { more == 0 } { 0 };
    }
}

fn nested(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

fn on_thread<T: Send + 'static>(kib: usize, work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(kib << 10).spawn(work).unwrap().join().unwrap()
}

/// Calls `work` from deep inside a program's own recursion.
fn with_stack_left<T: Send + 'static>(kib: usize, work: fn() -> T) -> T {
    fn descend<T>(floor: usize, work: fn() -> T) -> T {
        let padding = black_box([0u8; 256]);
        let result = if padding.as_ptr().addr() > floor { descend(floor, work) } else { work() };
        black_box(&padding);
        result
    }

    // No other test leaves a stack of this size for the system to use again in its place.
    const SIZE: usize = 20 << 10;
    on_thread(SIZE, move || {
        let top = 0u8;
        descend((&raw const top).addr() - ((SIZE - kib) << 10), work)
    })
}

fn on_coroutine<T: 'static>(kib: usize, work: fn() -> T) -> T {
    let stack = DefaultStack::new(kib << 10).unwrap();
    Coroutine::<(), (), _>::with_stack(stack, move |_, ()| work()).resume(()).as_return().unwrap()
}

fn kind<T>(result: Result<T, ParseError>) -> Result<T, ErrorKind> {
    result.map_err(|error| error.kind())
}

#[test]
fn the_nesting_limit_is_exact_and_names_its_option() {
    let text = nested(300);
    assert_eq!(deep::list(&text), Ok(300));
    let mut parser = deep::Parser::new(&text);
    parser.options.max_depth = 100;
    let error = parser.list().unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::NestingLimit, 100));
    assert!(error.to_string().contains("100 (`Options::max_depth`"), "{error}");
}

#[test]
fn no_alternative_swallows_the_limit() {
    let error = on_thread(2048, || deep::swallowing(&"[".repeat(100_000)).unwrap_err());
    assert_eq!(error.kind(), ErrorKind::NestingLimit);
}

#[test]
fn neither_huge_frames_nor_a_raised_limit_overflow_the_stack() {
    let outcomes = on_thread(2048, || {
        let (wide, tall) = (nested(1_000), nested(100_000));
        let mut parser = deep::Parser::new(&tall);
        parser.options.max_depth = usize::MAX;
        [deep::huge(&wide).map(drop), parser.list().map(drop)]
    });
    let expected = if cfg!(feature = "stacker") { Ok(()) } else { Err(ErrorKind::NestingLimit) };
    assert_eq!(outcomes.map(|outcome| outcome.map_err(|error| error.kind())), [expected; 2]);
}

#[test]
fn the_stack_can_be_rationed() {
    let text = nested(1_900);
    let mut parser = deep::Parser::new(&text);
    parser.options.max_stack = Some(8_000);
    assert!(parser.list().unwrap_err().to_string().contains("max_stack"));
}

#[test]
fn a_budget_above_the_threads_stack_does_not_raise_it() {
    let error = on_thread(2048, || {
        let text = "[".repeat(1_000_000);
        let mut parser = deep::Parser::new(&text);
        (parser.options.max_depth, parser.options.max_stack) = (usize::MAX, Some(usize::MAX));
        parser.list().unwrap_err()
    });
    assert!(error.message().contains("this thread's stack"), "{error}");
}

#[test]
fn a_short_stack_takes_shallow_input_and_refuses_deep_input() {
    let work = || [deep::list("[[]]"), deep::list(&"[".repeat(100_000))].map(kind);
    let expected = [Ok(2), Err(ErrorKind::NestingLimit)];
    for kib in [24, 32, 48, 64, 128, 600] {
        assert_eq!(on_thread(kib, work), expected);
        assert_eq!(with_stack_left(kib, work), expected);
    }
}

#[test]
fn a_coroutines_stack_need_not_be_large() {
    let work = || [deep::list(&nested(1_900)), deep::list(&"[".repeat(100_000))].map(kind);
    for kib in [48, 1024] {
        assert_eq!(on_coroutine(kib, work), [Ok(1_900), Err(ErrorKind::NestingLimit)]);
    }
}

/// Each level passes the error on. If it made a second pass to explain that, this would never end.
#[test]
fn parses_that_hooks_start_share_one_stack() {
    let work = || {
        [
            includes::file("[]", 2),
            flat_includes::file("#", 2),
            includes::file("[]", usize::MAX),
            flat_includes::file("#", usize::MAX),
        ]
        .map(kind)
    };
    let expected = [Ok(2), Ok(2), Err(ErrorKind::NestingLimit), Err(ErrorKind::NestingLimit)];
    for kib in [48, 256, 2048] {
        assert_eq!(on_thread(kib, work), expected);
        assert_eq!(on_coroutine(kib, work), expected);
    }
}

#[test]
fn a_file_that_includes_itself_from_deep_within_is_refused() {
    assert_eq!(on_thread(8192, || kind(includes::itself("#"))), Err(ErrorKind::NestingLimit));
}

#[test]
fn a_hook_may_handle_the_limit_of_the_parse_that_it_started() {
    let outcomes = on_thread(256, || (includes::lenient("#"), kind(includes::lenient("x"))));
    assert_eq!(outcomes, (Ok(false), Err(ErrorKind::Syntax)));
}

#[test]
fn a_long_list_is_not_nesting() {
    assert_eq!(deep::flat(&vec!["a"; 1_000_000].join(",")), Ok(1_000_000));
}

#[test]
fn a_step_budget_ends_exponential_backtracking() {
    let text = "a".repeat(100);
    let mut parser = deep::Parser::new(&text);
    parser.options.max_steps = Some(10_000);
    assert_eq!(parser.exponential().unwrap_err().kind(), ErrorKind::StepLimit);
}

#[test]
fn many_threads_can_use_one_grammar() {
    std::thread::scope(|scope| {
        for depth in 1..=8 {
            scope.spawn(move || assert_eq!(deep::list(&nested(depth)), Ok(depth)));
        }
    });
}
