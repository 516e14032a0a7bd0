//! The features that the other tests run without. This is a binary of its own, so that turning them
//! on does not rebuild those.

#![cfg(all(feature = "stacker", feature = "miette", feature = "rowan"))]

use std::hint::black_box;

use autumn::ErrorKind;
use corosensei::{Coroutine, stack::DefaultStack};

autumn::grammar! {
    grammar deep for str {
        pub rule list -> usize = "[" depth:list? "]" { 1 + depth.unwrap_or(0) };
        pub rule huge -> [u8; 20_000] = "[" inner:huge "]" { black_box(inner) } / { [0; 20_000] };
        pub rule lists = "[" lists* "]";
        pub rule itself = "[" itself / "#" {? super::deep::itself(&("[".repeat(1_900) + "#")) };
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
        assert_eq!(parser.list().unwrap_err().kind(), ErrorKind::NestingLimit);
        parser.options.max_depth = usize::MAX;
        assert_eq!(parser.list(), Ok(100_000));
        assert!(deep::huge(&nested(1_000)).is_ok());
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn with_stacker_a_coroutines_stack_grows_too() {
    // Made first, so that it lies above the stack of the thread that runs it.
    let stack = DefaultStack::new(64 << 10).unwrap();
    let work = || {
        let mut task = Coroutine::<(), (), _>::with_stack(stack, |_, ()| {
            let text = nested(100_000);
            let mut parser = deep::Parser::new(&text);
            parser.options.max_depth = usize::MAX;
            parser.list()
        });
        task.resume(()).as_return()
    };
    assert_eq!(std::thread::spawn(work).join().unwrap(), Some(Ok(100_000)));
}

#[test]
fn with_stacker_a_file_that_includes_itself_does_not_grow_the_stack_for_ever() {
    assert_eq!(deep::itself("#").unwrap_err().kind(), ErrorKind::NestingLimit);
}

/// The first use of a new segment is a page fault, and Linux counts those for each thread.
#[cfg(target_os = "linux")]
#[test]
fn with_stacker_the_items_of_a_list_at_the_end_of_a_stack_share_one_segment() {
    const ITEMS: usize = 200;

    fn page_faults() -> usize {
        let status = std::fs::read_to_string("/proc/thread-self/stat").unwrap();
        status.rsplit_once(") ").unwrap().1.split(' ').nth(7).unwrap().parse().unwrap()
    }

    let faults_at = |depth| {
        let text = "[".repeat(depth) + &"[]".repeat(ITEMS) + &"]".repeat(depth);
        let before = page_faults();
        deep::lists(&text).unwrap();
        page_faults() - before
    };
    let work = move || (1..1_900).map(faults_at).max().unwrap();
    let most =
        std::thread::Builder::new().stack_size(32 << 10).spawn(work).unwrap().join().unwrap();
    assert!(most < ITEMS / 4, "{most} page faults");
}

#[test]
fn miette_gets_a_label_for_the_error_and_one_for_the_opener() {
    let error = deep::list("[x").unwrap_err();
    let labels = miette::Diagnostic::labels(&error).unwrap();
    assert_eq!(labels.map(|it| (it.offset(), it.len())).collect::<Vec<_>>(), [(1, 1), (0, 1)]);
}

#[test]
fn rowan_gets_the_same_kinds_and_text() {
    autumn::grammar! {
        grammar g for str {
            skip = [' ']*;
            #[document]
            pub rule lists = list*;
            rule list = "[" list* "]";
        }
    }
    let document = g::Document::new(" [[] ?] [");
    let copy = document.root().to_rowan();
    assert_eq!(copy.to_string(), document.text());
    let ours = document.root().descendants().map(|it| (it.kind(), it.span().range()));
    let theirs = copy.descendants_with_tokens().map(|it| (it.kind(), it.text_range().into()));
    assert_eq!(Vec::from_iter(theirs), Vec::from_iter(ours));
}
