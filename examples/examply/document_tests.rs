//! The grammar as a document.

use autumn::ast::tree;

use crate::EXAMPLY;
use crate::common::laws;
use crate::grammar::examply::{Document, file};

fn sample() -> &'static str {
    std::str::from_utf8(EXAMPLY.sample).unwrap()
}

#[test]
fn keeps_the_laws_under_edits() {
    let pieces =
        ["class x\n", "alias x = Tree\n", "    ", "\t", "(", ")", "\"", "x()\n", "{", "val y = "];
    let has_value = |opened: &Document| match (file(opened.text()), opened.value()) {
        (Ok(plain), value) => {
            assert_eq!(tree(&value.unwrap()).to_string(), tree(&plain).to_string())
        }
        (Err(_), value) => assert_eq!(value.is_ok(), laws::repaired(opened).is_some()),
    };
    let parses = |text: &str| file(text).is_ok();
    laws::assert_laws(sample(), (30, &pieces), &|text| Document::new(text), &parses, &has_value);
}

#[test]
fn completes_each_literal_of_the_sample() {
    assert!(laws::assert_completes_literals(&Document::new(sample())) > 20);
}

#[test]
fn offers_the_types_that_are_declared() {
    let text = "class Pear\nclass Plum\nval a: P|\nclass Peach\n";
    let names = laws::completions::<Document>(text).into_iter().filter(|it| it.starts_with('P'));
    assert_eq!(Vec::from_iter(names), ["Pear", "Plum"]);
}
