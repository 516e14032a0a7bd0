//! The grammar as a document.

use autumn::ast::tree;

use crate::C;
use crate::common::laws;
use crate::grammar::c::{Document, translation_unit};

fn sample() -> &'static str {
    std::str::from_utf8(C.sample).unwrap()
}

#[test]
fn keeps_the_laws_under_edits() {
    let pieces = [
        "typedef int x;\n",
        "typedef int i, tree;\n",
        "int x;",
        "{",
        "}",
        "/*",
        "*/",
        "\"",
        "x *y;",
        "(",
        ";",
    ];
    let has_value = |opened: &Document| match (translation_unit(opened.text()), opened.value()) {
        (Ok(plain), value) => {
            assert_eq!(tree(&value.unwrap()).to_string(), tree(&plain).to_string())
        }
        (Err(_), value) => assert_eq!(value.is_ok(), laws::repaired(opened).is_some()),
    };
    let parses = |text: &str| translation_unit(text).is_ok();
    laws::assert_laws(sample(), (60, &pieces), &|text| Document::new(text), &parses, &has_value);
}

#[test]
fn completes_each_literal_of_the_sample() {
    assert!(laws::assert_completes_literals(&Document::new(sample())) > 20);
}
