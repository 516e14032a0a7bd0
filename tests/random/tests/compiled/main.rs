//! The grammars that `build.rs` wrote: a test for cargo, and a program for `long_run.sh`.

// A small batch of grammars does not use every guest and hook.
#![allow(dead_code, unused_imports, unused_macros)]

#[macro_use]
mod documents;
mod guests;
mod hooks;
#[macro_use]
mod streams;

use std::cell::Cell;
use std::convert::identity;

use autumn::grammar;
use autumn_test_random::compare::{Case, Tally};
use autumn_test_random::outcome::Outcome;
use documents::DocumentLaws;
use guests::*;
use hooks::*;

macro_rules! runner {
    ($grammar:ident, $encode:ident, $($($store:ident).+),*) => {
        |text, options| {
            let input = $encode(text);
            let mut parser = $grammar::Parser::new(&input);
            parser.options = options;
            let passes = Cell::new(0);
            let value = parser.start(&passes).ok().as_ref().map(Show::show);
            let stores = vec![$(parser.state.$($store).+.contents()),*];
            let (end, errors) = (parser.position, parser.errors);
            (Outcome::of_parser(value, passes.get(), end, stores, &errors), errors)
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

#[test]
fn compiled_grammars_agree_with_the_interpreter() {
    let mut tally = Tally::default();
    let disagreeing: Vec<_> =
        CASES.iter().filter(|case| !case.agrees(&mut tally)).map(|case| case.seed).collect();
    println!("{} of {} grammars disagree. {tally:?}", disagreeing.len(), CASES.len());
    assert!(disagreeing.is_empty(), "these seeds disagree: {disagreeing:?}");
    // A few grammars, picked to look into a disagreement, need not be typical.
    if CASES.len() >= 50 {
        assert!(tally.recovered > 0 && tally.accepted > tally.refused / 4, "{tally:?}");
        assert!(tally.too_slow < tally.accepted / 10, "{tally:?}");
    }
}

#[test]
fn the_untracked_copies_are_compiled() {
    let has_debug_assertions = std::hint::black_box(cfg!(debug_assertions));
    assert!(!has_debug_assertions, "the workspace's profile must turn them off for this package");
}

/// Compares the grammar of one seed, so that a crash costs no other.
fn main() -> std::process::ExitCode {
    let seed: u64 =
        std::env::args().nth(1).and_then(|it| it.parse().ok()).expect("a seed is given");
    let case = CASES.iter().find(|case| case.seed == seed).expect("the seed is in this batch");
    if let Some(document) = DOCUMENTS.iter().find(|it| it.0 == seed) {
        println!("{} edits of a document", documents::assert_laws(document).0);
    }
    if let Some(stream) = STREAMS.iter().find(|it| it.0 == seed) {
        println!("{} records of a stream", streams::assert_promises(stream).0);
    }
    u8::from(!case.agrees(&mut Tally::default())).into()
}
