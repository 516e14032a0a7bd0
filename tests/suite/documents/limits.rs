//! Text that cannot be saved, and limits.

use autumn::{ErrorKind, Options};

use super::laws;
use super::random::Random;
use super::script::{Document, file, long_text};

fn kinds(document: &Document) -> Vec<ErrorKind> {
    document.errors().iter().map(|it| it.kind()).collect()
}

#[test]
fn noise_and_another_language_get_a_lossless_tree_within_the_budget() {
    let mut random = Random(7);
    let noise: String = (0..1500).map(|_| char::from(random.below(256) as u8)).collect();
    for text in [noise, "<li class='x'>one &amp; two</li>\n".repeat(30)] {
        laws::assert_sound(&Document::new(text), &|text| file(text).is_ok());
    }
}

#[test]
fn the_nesting_limit_ends_the_repairing_and_not_the_tree() {
    let mut options = Options::default();
    options.max_depth = 50;
    let document = Document::with_options("a;\n".to_owned() + &"f(".repeat(100_000), &options);
    assert_eq!(kinds(&document), [ErrorKind::NestingLimit]);
    assert_eq!(document.at(0).unwrap().ancestors().count(), 4);
    assert!(document.at(100_000).unwrap().is_error());
    laws::assert_lossless(&document);
}

#[test]
fn after_the_most_errors_the_rest_is_one_error() {
    let mut options = Options::default();
    options.max_errors = 2;
    let document = Document::with_options(long_text(9).replace("log(", "log(,"), &options);
    assert_eq!(kinds(&document), [ErrorKind::Syntax, ErrorKind::Syntax, ErrorKind::ErrorLimit]);
    assert_eq!(document.value().unwrap().len(), 3);
    laws::assert_lossless(&document);
}
