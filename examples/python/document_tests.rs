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
    laws::assert_laws(sample(), (30, &pieces), &|text| Document::new(text), &parses, &has_value);
}

#[test]
fn completes_each_literal_of_the_sample() {
    assert!(laws::assert_completes_literals(&Document::new(sample())) > 20);
}

#[test]
fn brackets_keywords_and_indentation_are_repaired() {
    let cases = [
        ("f(a, b\nif c:\n    d\n", 1, "f(a, b)\nif c:\n    d\n"),
        ("def f(a:\n    return g(a\nx = 1\n", 2, "def f(a):\n    return g(a)\nx = 1\n"),
        ("if a\n    b\n", 1, "if a:\n    b\n"),
        ("] def f():\n    b\n", 1, "def f():\n    b\n"),
        ("if a:\n    b\n      c\n    d\n", 1, "if a:\n    b\n    c\n    d\n"),
        ("if a:\n    b\n  c\n    d\n", 1, "if a:\n    b\n    c\n    d\n"),
        ("if a:\nb\n", 1, "if a:\n    b\n"),
        ("x = {\n    'a': 'b'\n    'c': 'd',\n}\n", 1, "x = {\n    'a': 'b',\n    'c': 'd',\n}\n"),
    ];
    laws::assert_repairs::<Document>(&cases);
}

#[test]
fn an_edit_deep_in_a_long_text_reuses_the_rest() {
    laws::assert_reuses::<Document>(
        format!("class A:\n{}", "    def f(self):\n        return name(1)\n".repeat(600)),
        "name",
    );
}
