//! How much of a text an edit has to parse, and what the profile says of the rest.

use autumn::document::{Cause, Editable};
use autumn::{LayoutStyle, State, grammar};

use super::laws;
use super::script::{Document, long_text};

/// Puts `new` ahead of the first `mark`, and returns the share of the text that was parsed again.
fn share_parsed<D: Editable + From<String>>(document: &mut D, mark: &str, new: &str) -> f64 {
    let at = document.text().find(mark).unwrap();
    laws::assert_edit_is_fresh(document, (at..at, new), &|text| D::from(text.to_owned()));
    document.profile().parsed as f64 / document.text().len() as f64
}

fn causes(document: &impl Editable) -> Vec<(&'static str, Cause)> {
    document.profile().obstacles.iter().map(|it| (it.rule, it.cause)).collect()
}

#[test]
fn a_change_in_a_scope_costs_only_its_surroundings() {
    let mut document = Document::new(long_text(1000));
    for (mark, new) in [("check(500)", "x"), ("log(v + 20,", "type v; "), ("if check(999)", "a;")] {
        assert!(share_parsed(&mut document, mark, new) < 0.02, "{}", document.profile());
    }
}

#[test]
fn a_new_name_costs_only_its_uses() {
    let mut document = Document::new(long_text(1000).replace("t300 v;", "fresh v;"));
    assert_eq!(document.errors().len(), 1);
    share_parsed(&mut document, "if", "type fresh;");
    assert_eq!(document.errors(), []);
    assert!(share_parsed(&mut document, "if", "type unused;") < 0.02, "{}", document.profile());
}

#[test]
fn broken_text_is_reused_too() {
    let mut document = Document::new(long_text(1000));
    for (mark, new) in [("log(v + 800,", "f(1; "), ("check(900)", "x"), ("check(100)", "x")] {
        assert!(share_parsed(&mut document, mark, new) < 0.05, "{}", document.profile());
        assert_eq!(document.errors().len(), 1);
    }
}

grammar! {
    grammar indented for str {
        use grammar autumn::layout(LayoutStyle::new());
        skip = layout::space();
        token name -> &str = $(['a'..='z' | '0'..='9']+);
        rule item = it:name if { it.len() < 20 } (":" layout::block(item))?;
        #[document]
        pub rule items = layout::lines(item);
    }
}

#[test]
fn layout_and_guards_on_values_are_reused_after_the_text_has_moved() {
    let block = |n| format!("  inner{n}:\n    one\n    two{n}x\n");
    let mut document =
        indented::Document::new(format!("all:\n{}", String::from_iter((0..1500).map(block))));
    for (mark, new) in [("two7x", "more\n    "), ("inner700:", "x"), ("two900x", "deep:\n      ")] {
        assert!(share_parsed(&mut document, mark, new) < 0.02, "{}", document.profile());
    }
}

/// Counts words. It can tell that it is as before only if `COMPARES`.
#[derive(Default)]
struct Count<const COMPARES: bool>(usize);

impl<const COMPARES: bool> State for Count<COMPARES> {
    type Snapshot = usize;
    type Delta = usize;

    fn snapshot(&self) -> usize {
        self.0
    }

    fn restore(&mut self, snapshot: &usize) {
        self.0 = *snapshot;
    }

    fn diff(&self, since: &usize) -> usize {
        self.0 - since
    }

    fn merge(&mut self, delta: &usize) {
        self.0 += delta;
    }

    fn same(&self, snapshot: &usize) -> bool {
        COMPARES && self.0 == *snapshot
    }
}

macro_rules! counting {
    ($name:ident, $state:ty) => {
        grammar! {
            grammar $name for str {
                state count: $state;
                #[document]
                pub rule words = (['a'..='z']+ do { count.0 += 1 } " ")*;
            }
        }
    };
}

counting!(comparing, Count<true>);
counting!(not_comparing, Count<false>);

#[test]
fn a_users_state_opts_in_by_same() {
    let text = "word ".repeat(100) + "here " + &"word ".repeat(4000);
    assert!(share_parsed(&mut comparing::Document::new(&text), "here", "t") < 0.05);
    let mut document = not_comparing::Document::new(text);
    assert!(share_parsed(&mut document, "here", "t") > 0.9);
    assert_eq!(causes(&document), [("words", Cause::State("count"))]);
    let report = document.profile().to_string();
    assert!(report.ends_with("in `words`: the state `count` is not the same"), "{report}");
}

grammar! {
    grammar hindered for str {
        token name -> &str = $(['a'..='z']+);
        rule placed = (name at:pos if { at > 0 } " ")*;
        rule summed = all:(it:name " " { it.len() })* if { all.iter().sum::<usize>() > 0 };
        rule leftward = leftward name " " / name " ";
        #[document]
        pub rule any = "1" placed / "2" summed / "3" leftward;
    }
}

#[test]
fn the_profile_names_what_stood_in_the_way() {
    let cases = [
        ("1", "placed", Cause::Position),
        ("2", "summed", Cause::Values),
        ("3", "leftward", Cause::LeftRecursion),
    ];
    for (start, rule, cause) in cases {
        let mut document = hindered::Document::new(start.to_owned() + &"word ".repeat(1000));
        share_parsed(&mut document, "word", "s");
        assert_eq!(causes(&document), [(rule, cause)]);
    }
}

#[test]
fn slices_in_states_outlive_the_text_that_they_came_from() {
    let long_name = "n".repeat(300);
    let text = format!("type first; type {long_name};\n{}first a; {long_name} b;", long_text(12));
    let mut document = Document::new(text);
    // The text is moved to a larger buffer, and all that was in the old one is shifted.
    let comment = format!("/* {} */", "c".repeat(5000));
    for (mark, new) in [("type first", &*comment), ("check(6)", "x"), ("first a", "first c; ")] {
        share_parsed(&mut document, mark, new);
        assert_eq!(document.errors(), []);
    }
}

grammar! {
    grammar helped for str {
        token name -> &str = $(['a'..='z']+);
        rule list<T>(item: rule<T>, otherwise: rule<T>) -> Vec<T> = ((item / "?" it:otherwise { it }) / "!" it:item { it }) ** ",";
        rule group -> usize =
            "(" all:list(it:name { Some(it.len()) } / it:group { Some(it) }, { None }) ")" { all.len() };
        #[document]
        pub rule groups -> Vec<usize> = group*;
    }
}

#[test]
fn a_helpers_list_is_reused_when_its_arguments_end_in_actions() {
    let mut document = helped::Document::new(format!("(({}here,?))", "word,(a,b),".repeat(2000)));
    assert!(share_parsed(&mut document, "here", "t") < 0.02, "{}", document.profile());
    assert_eq!(document.value(), Ok(vec![1]));
}
