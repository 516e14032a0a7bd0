//! The grammar as a document.

use autumn::ast::tree;

use crate::PYTHON;
use crate::common::laws;
use crate::grammar::python::{Document, module};

fn sample() -> &'static str {
    std::str::from_utf8(PYTHON.sample).unwrap()
}

#[test]
fn keeps_the_laws_under_edits() {
    let pieces =
        ["(", ")", ":", "    ", "\t", "\"\"\"", "#", "if x:\n", "else:\n", "\\\n", "f\"{", "é"];
    let has_value = |opened: &Document| match (module(opened.text()), opened.value()) {
        (Ok(plain), value) => {
            assert_eq!(tree(&value.unwrap()).to_string(), tree(&plain).to_string())
        }
        (Err(_), value) => assert_eq!(value.is_ok(), laws::repaired(opened).is_some()),
    };
    let parses = |text: &str| module(text).is_ok();
    laws::assert_laws(sample(), (60, &pieces), &|text| Document::new(text), &parses, &has_value);
}

#[test]
fn completes_each_literal_of_the_sample() {
    assert!(laws::assert_completes_literals(&Document::new(sample())) > 20);
}
