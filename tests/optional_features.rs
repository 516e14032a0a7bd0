//! The features that the other tests run without. This is a binary of its own, so that turning them
//! on does not rebuild those.

#![cfg(all(feature = "stacker", feature = "miette"))]

use std::hint::black_box;

autumn::grammar! {
    grammar deep for str {
        pub rule list -> usize = "[" depth:list? "]" { 1 + depth.unwrap_or(0) };
        pub rule huge -> [u8; 20_000] = "[" inner:huge "]" { black_box(inner) } / { [0; 20_000] };
    }
}

fn nested(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

#[test]
fn with_stacker_a_raised_limit_is_safe() {
    let work = || {
        let text = nested(100_000);
        let mut parser = deep::Parser::new(&text);
        assert_eq!(parser.list().unwrap_err().kind(), autumn::ErrorKind::NestingLimit);
        parser.options.max_depth = usize::MAX;
        assert_eq!(parser.list(), Ok(100_000));
        assert!(deep::huge(&nested(1_000)).is_ok());
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn miette_gets_a_label() {
    let error = deep::list("[x").unwrap_err();
    let labels = miette::Diagnostic::labels(&error).unwrap();
    assert_eq!(labels.map(|it| (it.offset(), it.len())).collect::<Vec<_>>(), [(1, 1)]);
}
