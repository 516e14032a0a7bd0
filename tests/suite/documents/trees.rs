//! Which nodes a grammar gives, and how to get at them.

use autumn::document::Kind;
use autumn::grammar;

use super::outline;
use super::script::{Document, SyntaxKind};

#[test]
fn builders_give_nodes_and_neither_wrappers_nor_helpers_do() {
    let document = Document::new("if a { f(1, b + 2); }");
    assert_eq!(
        outline(&document.root()),
        "File(If(if Variable(a) { Do(Call(f ( Literal(1) , Add(Variable(b) + Literal(2)) )) ;) }))"
    );
}

#[test]
fn skipped_text_is_in_leaves_of_its_own_outside_the_nodes_that_it_borders() {
    let document = Document::new(" a /* x */; /* y */\n");
    let expected = r#"File@0..20
  Whitespace@0..1 " "
  Do@1..11
    Variable@1..2
      Name@1..2 "a"
    Whitespace@2..3 " "
    Comment@3..10 "/* x */"
    Semicolon@10..11 ";"
  Whitespace@11..12 " "
  Comment@12..19 "/* y */"
  Whitespace@19..20 "\n"
"#;
    assert_eq!(format!("{:#?}", document.root()), expected);
    let trivia = document.root().descendants().filter(|it| it.is_trivia());
    assert_eq!(trivia.map(|it| it.text()).collect::<String>(), "  /* x */ /* y */\n");
}

#[test]
fn a_leaf_leads_to_its_ancestors_and_a_node_to_its_fields() {
    let document = Document::new("if a { f(1, b); g(); }");
    let leaf = document.at(12).unwrap();
    let kinds: Vec<_> = leaf.ancestors().map(|it| it.kind()).collect();
    use SyntaxKind::{Call, Do, File, If, Name, Variable};
    assert_eq!(kinds, [Name, Variable, Call, Do, If, File]);

    let call = leaf.parent().unwrap().parent().unwrap();
    assert_eq!(call.field("callee").unwrap().text(), "f");
    assert_eq!(Vec::from_iter(call.fields("arguments").map(|it| it.text())), ["1", "b"]);
    assert_eq!(call.field("condition"), None);
    let branch = document.root().children().next().unwrap();
    assert_eq!(Vec::from_iter(branch.fields("body").map(|it| it.text())), ["f(1, b);", "g();"]);
    assert_eq!(document.root().parent(), None);
}

#[test]
fn literals_have_kinds_of_their_own() {
    let document = Document::new("type t;");
    let kind_at = |offset| document.at(offset).map(|it| it.kind());
    assert_eq!(kind_at(0), Some(SyntaxKind::TypeKeyword));
    assert_eq!([kind_at(7), kind_at(8)], [Some(SyntaxKind::Semicolon), None]);
    assert_eq!(SyntaxKind::LeftBrace.literal(), Some("{"));
}

#[test]
fn an_empty_text_has_a_root() {
    let document = Document::new("");
    assert_eq!((outline(&document.root()), document.at(0)), ("File()".into(), None));
}

grammar! {
    grammar plain for str {
        skip = [' ']*;
        token key = ['a'..='z']+;
        #[document]
        pub rule table = row ** ";";
        #[kind(Entry)]
        rule row = key "=" cells;
        #[kind(hidden)]
        rule cells = cell ++ ",";
        rule cell = range / key;
        rule range = ['0'..='9']+ ".." ['0'..='9']+;
        #[kind(Group)]
        pub rule unused = key;
    }
}

#[test]
fn a_grammar_without_actions_gets_its_rules_and_attributes_rename_or_hide_them() {
    let document = plain::Document::new("a = b, 10..20; c = d");
    assert_eq!(outline(&document.root()), "Table(Entry(a = b , Range(10 .. 20)) ; Entry(c = d))");
    assert!(plain::SyntaxKind::NAMES.contains(&"Group"));
}

grammar! {
    grammar chain for str {
        #[document]
        pub rule sum = sum "+" "1" / "1";
    }
}

#[test]
fn a_tree_as_deep_as_its_text_is_walked_and_dropped_without_recursion() {
    let work = || {
        let document = chain::Document::new("1+".repeat(30_000) + "1");
        assert_eq!(document.root().descendants().filter(|it| it.is_leaf()).count(), 60_001);
        assert_eq!(document.at(0).unwrap().ancestors().count(), 30_001);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
