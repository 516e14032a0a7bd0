//! What is offered at a place.

use super::laws;
use super::script::Document;

/// The completions at the `|` of a text, each after what it replaces.
fn offered(marked: &str) -> Vec<String> {
    let (offset, document) = (marked.find('|').unwrap(), Document::new(marked.replace('|', "")));
    let (before, all) = (laws::picture(&document), document.completions(offset));
    assert_eq!(laws::picture(&document), before);
    let shown = all.iter().map(|it| match &document.text()[it.span.range()] {
        "" => it.text.clone(),
        typed => format!("{typed}: {}", it.text),
    });
    shown.collect()
}

#[test]
fn the_literals_that_can_come_next() {
    assert_eq!(offered("|"), ["if", "type"]);
    assert_eq!(offered("f(a |"), ["(", ")", "+", ","]);
    assert_eq!(offered("if a { | }"), ["if", "type", "}"]);
}

#[test]
fn the_names_that_are_in_scope() {
    let text = "type outer; if a { type gone; } if b { type inner; | } type later;";
    assert_eq!(offered(text), ["if", "inner", "outer", "type", "}"]);
}

#[test]
fn a_word_that_was_begun_is_replaced() {
    assert_eq!(offered("type tall; t|")[..2], ["t: tall", "t: type"]);
}

#[test]
fn mistakes_before_the_place_are_no_obstacle() {
    assert_eq!(offered("f(1;\ntype t\nif a { |"), ["if", "t", "type", "}"]);
}

#[test]
fn nothing_is_offered_in_a_comment_or_outside_the_text() {
    assert_eq!(offered("/* | */ a;"), [""; 0]);
    let document = Document::new("\"é\";");
    assert_eq!([document.completions(2), document.completions(6)], [[], []]);
}

#[test]
fn a_guard_can_rule_a_literal_out_and_a_state_can_supply_a_text() {
    autumn::grammar! {
        grammar g for str {
            state open: StackState<&str>;
            token name -> &str = $(['a'..='z']+);
            rule item =
                  "<" it:name ">" do { open.push(it) } item* "</" text(open.peek().unwrap()) ">" do { open.pop() }
                / "break" if { open.iter().any(|it| *it == "loop") };
            #[document]
            pub rule items = item*;
        }
    }
    let at_end = |text: &str| {
        Vec::from_iter(g::Document::new(text).completions(text.len()).into_iter().map(|it| it.text))
    };
    assert_eq!(at_end("<a>"), ["<", "</"]);
    assert_eq!(at_end("<loop><a>"), ["<", "</", "break"]);
    assert_eq!(at_end("<loop><a></a></"), ["loop"]);
}
