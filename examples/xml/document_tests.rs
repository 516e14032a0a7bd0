//! The grammar as a document.

use autumn::ast::tree;

use crate::XML;
use crate::common::laws;
use crate::grammar::xml::{Document, document};

fn sample() -> &'static str {
    std::str::from_utf8(XML.sample).unwrap()
}

#[test]
fn keeps_the_laws_under_edits() {
    let pieces = ["<x>", "</x>", "<x/>", "<!--", "-->", "\"", " a=\"1\"", "&", "<![CDATA[", "é"];
    let has_value = |opened: &Document| match (document(opened.text()), opened.value()) {
        (Ok(plain), value) => {
            assert_eq!(tree(&value.unwrap()).to_string(), tree(&plain).to_string())
        }
        (Err(_), value) => assert_eq!(value.is_ok(), laws::repaired(opened).is_some()),
    };
    let parses = |text: &str| document(text).is_ok();
    laws::assert_laws(sample(), (60, &pieces), &|text| Document::new(text), &parses, &has_value);
}

#[test]
fn completes_each_literal_of_the_sample() {
    assert!(laws::assert_completes_literals(&Document::new(sample())) > 20);
}

#[test]
fn tags_are_closed_and_renamed() {
    let cases = [
        ("<a><b>text</a>", 1, "<a><b>text</b></a>"),
        ("<list><item>one</iten></list>", 1, "<list><item>one</item></list>"),
        ("<a><b x=\"1\"<c/></b></a>", 1, "<a><b x=\"1\"><c/></b></a>"),
        ("<a><b>", 1, "<a><b></b></a>"),
    ];
    laws::assert_repairs::<Document>(&cases);
}

#[test]
fn offers_the_tag_to_close() {
    assert_eq!(laws::completions::<Document>("<list><item><b/></|"), ["item"]);
    assert_eq!(laws::completions::<Document>("<list><item></item></l|></list>")[0], "list");
}

#[test]
fn an_edit_deep_in_a_long_text_reuses_the_rest() {
    laws::assert_reuses::<Document>(
        format!("<a><b>{}</b></a>", "<c d='1'>text</c>\n".repeat(1200)),
        "text",
    );
}
