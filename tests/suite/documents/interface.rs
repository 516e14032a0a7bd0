//! What a `Document` promises as a Rust type.

use std::panic::{AssertUnwindSafe, catch_unwind};

use autumn::grammar;

use super::laws;
use super::script::{Document, long_text};

#[test]
fn a_document_can_move_to_another_thread() {
    let mut document = Document::new("type t; t a");
    let work = move || (document.edit(11..11, ";").is_ok(), document.errors().len());
    assert_eq!(std::thread::spawn(work).join().unwrap(), (true, 0));
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn a_range_that_is_none_of_the_text_is_refused() {
    let mut document = Document::new("\"é\";");
    let refusals = [2..3, 5..6, 1..0].map(|it| document.edit(it, "x").unwrap_err().to_string());
    assert_eq!(
        refusals,
        [
            "the range 2..3 starts or ends inside a character",
            "the range 5..6 is outside a text of 5 bytes",
            "the range 1..0 ends before it starts"
        ]
    );
    assert_eq!(document.text(), "\"é\";");
}

#[test]
fn an_edit_tells_which_nodes_changed() {
    let mut document = Document::new(long_text(20));
    let at = document.text().find("check(7)").unwrap();
    let changed = document.edit(at + 1..at + 2, "xx").unwrap();
    assert_eq!(&document.text()[changed], "cxxeck");
}

grammar! {
    grammar words<'w, T: Default>(known: &'w [&'w str], most: usize) for str {
        skip = [' ']*;
        token name -> &str = it:$(['a'..='z']+) if { known.contains(&it) && it.len() <= most } { it };
        #[document]
        pub rule all -> (Vec<&str>, T) = all:name* { (all, T::default()) };
    }
}

#[test]
fn the_parameters_of_a_grammar_follow_the_text() {
    let owned = [String::from("no"), "never".into()];
    let known = owned.each_ref().map(String::as_str);
    let document = words::Document::<u8>::new("no never no", &known, 2);
    assert_eq!((document.errors().len(), document.value()), (1, Ok((vec!["no", "no"], 0))));
}

mod own_names {
    #[derive(Debug, PartialEq)]
    pub struct Document(pub SyntaxKind);
    #[derive(Debug, PartialEq)]
    pub struct SyntaxKind;

    autumn::grammar! {
        pub grammar g for str {
            #[document]
            pub rule whole -> Document = "a" { Document(SyntaxKind) };
        }
    }

    #[test]
    fn inside_a_grammar_the_users_names_stay_the_users() {
        let document = g::Document::new("a");
        assert_eq!(document.root().kind(), g::SyntaxKind::Whole);
        assert_eq!(document.value(), Ok(Document(SyntaxKind)));
    }
}

#[test]
fn after_a_panic_in_a_hook_the_document_is_as_it_was() {
    grammar! {
        grammar g for str {
            state seen: StackState<&str>;
            rule item = it:$(['a'..='z']+) do { seen.push(it); assert_ne!(it, "boom") } ";";
            #[document]
            pub rule all = item*;
        }
    }
    let mut document = g::Document::new("a;boo;c");
    let before = laws::picture(&document);
    assert!(catch_unwind(AssertUnwindSafe(|| document.edit(5..5, "m"))).is_err());
    assert_eq!((document.text(), laws::picture(&document)), ("a;boo;c", before));
    laws::assert_edit_is_fresh(&mut document, (7..7, ";"), &|text| g::Document::new(text));
}

#[test]
fn a_node_that_is_no_longer_used_does_not_keep_the_document_borrowed() {
    let mut document = Document::new("if x { f(1; }");
    let (root, leaf, value) = (document.root(), document.at(7), document.value());
    let mut all = root.descendants();
    assert!(all.any(|it| Some(&it) == leaf.as_ref()) && value.is_ok());
    document.edit(10..10, ")").unwrap();
    assert!(document.errors().is_empty());
}
