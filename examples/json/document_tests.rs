//! The grammar as a document.

use autumn::ast::tree;

use crate::JSON;
use crate::common::laws;
use crate::grammar::json::{Document, value};

fn sample() -> &'static str {
    std::str::from_utf8(JSON.sample).unwrap()
}

#[test]
fn keeps_the_laws_under_edits() {
    let pieces = ["[", "]", "{", "}", ",", "\"", ":", "1,", "\\", "é"];
    let has_value = |opened: &Document| match (value(opened.text()), opened.value()) {
        (Ok(plain), value) => {
            assert_eq!(tree(&value.unwrap()).to_string(), tree(&plain).to_string())
        }
        (Err(_), value) => assert_eq!(value.is_ok(), laws::repaired(opened).is_some()),
    };
    let parses = |text: &str| value(text).is_ok();
    laws::assert_laws(sample(), (60, &pieces), &|text| Document::new(text), &parses, &has_value);
}

#[test]
fn completes_each_literal_of_the_sample() {
    assert!(laws::assert_completes_literals(&Document::new(sample())) > 20);
}

#[test]
fn each_mistake_gets_its_own_small_fix() {
    let cases = [
        ("[?, true, ?]", 2, "[0, true, 0]"),
        ("{\"a\" 1, \"b\": [2, 3,]}", 2, "{\"a\": 1, \"b\": [2, 3]}"),
        ("{\"a\": [1, {\"b\": \"c", 1, "{\"a\": [1, {\"b\": \"c\"}]}"),
        ("[\n  {\n    \"a\": 1\n  {}\n]", 1, "[\n  {\n    \"a\": 1},\n  {}\n]"),
    ];
    laws::assert_repairs::<Document>(&cases);
}

#[test]
fn an_edit_deep_in_a_long_text_reuses_the_rest() {
    laws::assert_reuses::<Document>(
        format!(r#"{{"a": [{}"end"]}}"#, r#"{"key": [1, "text"]}, "#.repeat(1000)),
        "text",
    );
}
