//! Deep nesting and endless backtracking end in errors.

use std::hint::black_box;

use autumn::{ErrorKind, grammar};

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

fn nested(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

fn on_small_thread<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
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
    let error = on_small_thread(|| deep::swallowing(&"[".repeat(100_000)).unwrap_err());
    assert_eq!(error.kind(), ErrorKind::NestingLimit);
}

#[test]
fn neither_huge_frames_nor_a_raised_limit_overflow_the_stack() {
    let outcomes = on_small_thread(|| {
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
