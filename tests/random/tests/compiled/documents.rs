//! The grammars that were also written as documents.

use crate::hooks::SHOWS_NODE_SPANS;

pub type DocumentLaws = fn(u64) -> (usize, usize);

macro_rules! document_laws {
    ($grammar:ident) => {
        |seed| {
            let subject = autumn_test_random::documents::Subject {
                open: |text, options| $grammar::Document::with_options(text, options),
                value: |document| document.value().map(|it| it.show()),
                plain: |text, options| {
                    let mut parser = $grammar::Parser::new(text);
                    parser.options = options;
                    parser.start().map(|it| it.show())
                },
            };
            subject.assert_laws(seed)
        }
    };
}

/// Returns how many edits were made, and how many of them reused text.
pub fn assert_laws(&(seed, laws): &(u64, DocumentLaws)) -> (usize, usize) {
    let thread = std::thread::Builder::new().name(format!("document {seed}")).stack_size(64 << 20);
    let running = thread.spawn(move || {
        // A document cannot know of a guard that goes by where a node is, unless the guard says so.
        SHOWS_NODE_SPANS.set(false);
        laws(seed)
    });
    running.expect("a thread can be started").join().expect("the laws hold")
}

#[test]
fn documents_keep_the_laws_under_edits() {
    let (edits, reusing): (Vec<_>, Vec<_>) = crate::DOCUMENTS.iter().map(assert_laws).unzip();
    let [edits, reusing] = [edits, reusing].map(|it| it.into_iter().sum::<usize>());
    println!("{edits} edits, of which {reusing} reused text");
    assert!(crate::DOCUMENTS.len() < 10 || reusing > edits / 20);
}
