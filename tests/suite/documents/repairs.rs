//! Which repair an error gets, and what that leaves in the tree and in the value.

use std::cell::RefCell;

use autumn::grammar;

use super::script::{Document, Expr, Statement, file, long_text};
use super::{fixes, laws, outline};

#[test]
fn one_mistake_gets_one_error_and_the_smallest_fix() {
    let cases = [
        ("if x { f(1; }", r#"insert ")""#),
        ("a + 1\nb;", r#"insert ";""#),
        ("f(a b);", r#"insert ",""#),
        ("f(a,, b);", r#"remove ",""#),
        ("f(a));", r#"remove ")""#),
        ("a ? ;", r#"remove "?""#),
        ("if x { a;", r#"insert "}""#),
        ("if x a; }", r#"insert "{""#),
        ("f(g(h(1", r#"insert ")));""#),
        ("b + \"a\nc;", r#"insert "\";""#),
        ("a; /* b", r#"insert "*/""#),
        ("tpye t; t v;", r#"replace "tpye" with "type""#),
    ];
    let made = cases.map(|(text, _)| (text, fixes(&Document::new(text)).join(" | ")));
    assert_eq!(made, cases.map(|(text, fix)| (text, fix.to_owned())));
}

#[test]
fn the_first_error_is_that_of_the_plain_rule() {
    let text = "a;\nif x { f(1; }\nb b;";
    let (document, plain) = (Document::new(text), file(text).unwrap_err());
    let first = &document.errors()[0];
    assert_eq!((first.to_string(), first.labels()), (plain.to_string(), plain.labels()));
    assert_eq!(Vec::from_iter(document.errors().iter().map(|it| it.line())), [2, 3]);
}

#[test]
fn what_is_made_up_is_an_empty_leaf_and_what_is_removed_an_error() {
    let document = Document::new("f(1;\n\ng(2 ?);");
    assert_eq!(
        outline(&document.root()),
        "File(Do(Call(f ( Literal(1) <RightParen>) ;) Do(Call(g ( Literal(2) [?] )) ;))"
    );
    laws::assert_lossless(&document);
}

#[test]
fn the_spans_of_a_value_point_into_the_text_as_it_is() {
    let document = Document::new("f(1;\n\ng(a + );");
    let value = document.value().unwrap();
    let [Statement::Do(Expr::Call { span: first, .. }), Statement::Do(second)] = &value[..] else {
        panic!("{value:?}")
    };
    let Expr::Call { span: second, arguments, .. } = second else { panic!("{second:?}") };
    assert_eq!([first, second].map(|it| &document.text()[it.range()]), ["f(1", "g(a + )"]);
    let [Expr::Add(_, made_up)] = &arguments[..] else { panic!("{arguments:?}") };
    assert!(matches!(**made_up, Expr::Variable(_, span) if span.range().is_empty()), "{made_up:?}");
}

#[test]
fn a_missing_brace_is_put_where_the_indentation_ends() {
    let text = "if a {\n  if b {\n    c;\n  d;\n}\ne;\n";
    let repaired = laws::repaired(&Document::new(text));
    assert_eq!(repaired.unwrap(), "if a {\n  if b {\n    c;}\n  d;\n}\ne;\n");
}

#[test]
fn each_of_many_mistakes_gets_its_own_error() {
    let text = long_text(40).replace("0, \"done\")", "0, \"done\"");
    let document = Document::new(text);
    assert_eq!(fixes(&document), [r#"insert ")""#; 4]);
    assert_eq!(document.value().unwrap().len(), 40);
}

#[test]
fn a_name_that_is_made_up_is_one_that_the_guard_takes() {
    grammar! {
        grammar g for str {
            state known: SymbolTable<&str, ()>;
            skip = [' ']*;
            token name -> &str = $(['a'..='z']+);
            rule usage = "(" it:name if { known.contains_key(it) } ")";
            #[document]
            pub rule all = it:name do { known.insert(it, ()) } ":" usage "=" usage ".";
        }
    }
    let document = g::Document::new("apple: (apple) = ().");
    assert_eq!(laws::repaired(&document).unwrap(), "apple: (apple) = (apple).");
}

thread_local!(static SEEN: RefCell<Vec<String>> = RefCell::default());

grammar! {
    grammar hooked for str {
        skip = [' ']*;
        token number = it:$(['0'..='9']+) do { SEEN.with_borrow_mut(|all| all.push(it.into())) };
        #[document]
        pub rule list = "[" number ** "," "]";
    }
}

#[test]
fn hooks_see_only_what_their_expressions_match() {
    assert_eq!(hooked::Document::new("[1, x, , 2 ?, 3, 4, 5 6, 7, 8,").errors().len(), 4);
    let seen = SEEN.take();
    assert!(seen.len() > 8 && seen.iter().all(|it| it.parse::<u64>().is_ok()), "{seen:?}");
}

#[test]
fn without_a_repair_there_is_a_tree_and_no_value() {
    grammar! {
        grammar g for str {
            #[document]
            pub rule magic = "<" it:$(['0'..='9']+) if { it == "8675309" } ">";
        }
    }
    let document = g::Document::new("<12> and more");
    assert_eq!(fixes(&document), ["none"]);
    assert_eq!(document.value(), Err(document.errors()[0].clone()));
    laws::assert_lossless(&document);
}

#[test]
fn a_repair_is_not_judged_by_how_far_a_lookahead_gets() {
    grammar! {
        grammar g for str {
            skip = [' ' | '\n']*;
            token name = ['a'..='z']+;
            rule anything = (name / "(" / ";")*;
            rule statement = !(anything "!") &anything name "(" name ";";
            #[document]
            pub rule all = statement*;
        }
    }
    let document = g::Document::new("f(a; g(; h(b;\n".to_owned() + &"f(a;\n".repeat(1000));
    assert_eq!(fixes(&document), [r#"insert "x""#]);
}

grammar! {
    grammar declared for str {
        use grammar autumn::layout(autumn::LayoutStyle::new().comment("#"));
        state names: SymbolTable<&str, ()>;
        skip = layout::space();
        word = ['a'..='z'];
        token name -> &str = $(['a'..='z']+);
        token remark = "--" [^ '\n']*;
        #[complete(names.keys())]
        rule known = it:name if { names.contains_key(it) } else "`{it}` is not declared";
        rule statement =
              "let" it:name do { names.insert(it, ()) } remark?
            / "print" layout::suspended("(" known ** ",") ")"
            / remark;
        #[document]
        pub rule file = layout::lines(statement);
    }
}

#[test]
fn a_name_that_is_refused_gives_way_to_one_like_it() {
    let document = declared::Document::new("let amount\nlet count\nlet other\nprint(counnt)\n");
    assert_eq!(fixes(&document), [r#"replace "counnt" with "count""#]);
}

#[test]
fn no_repair_turns_text_into_a_comment() {
    let cases = [
        ("let a\nprint(a\nlet b\n", 1, "let a\nprint(a)\nlet b\n"),
        ("let a ? ? ?\nlet b\n", 1, "let a \nlet b\n"),
    ];
    laws::assert_repairs::<declared::Document>(&cases);
}
