//! Walking, printing and dropping trees.

use std::rc::Rc;

use autumn::ast::{self, Child, Node};
use autumn::{Ast, Span, grammar};

#[derive(Debug)]
struct Foreign;
struct Opaque;

#[derive(Ast)]
#[ast(leaf)]
enum Operator {
    Plus,
}

#[derive(Ast)]
struct Name<'a>(&'a str, #[ast(span)] Span);

#[derive(Ast)]
enum Expr<'a> {
    Binary {
        left: Child<Self>,
        operator: Operator,
        right: Child<Self>,
    },
    Call(Child<Call<'a>>),
    #[ast(transparent)]
    Name(Name<'a>),
}

#[derive(Ast)]
struct Call<'a> {
    callee: Expr<'a>,
    #[ast(default)]
    marker: Option<Rc<()>>,
}

#[derive(Ast)]
struct Mixed<'a, T> {
    pairs: Vec<(Foreign, Option<Name<'a>>)>,
    shared: Rc<Name<'a>>,
    numbers: Vec<u8>,
    text: String,
    opaque: Opaque,
    generic: T,
}

grammar! {
    grammar g for str {
        skip = " "*;
        token word -> &str = $(['a'..='z']+);
        rule name -> Name<'input> = text:word => Name(text);
        rule call -> Call<'input> = callee:expr "()" => Call;
        rule atom -> Expr<'input> = it:name => Expr::Name(it);
        pub rule expr -> Expr<'input> =
            left:expr operator:("+" => Operator::Plus) right:atom => Expr::Binary
            / it:call => Expr::Call(it)
            / atom;
    }
}

#[test]
fn a_node_gives_its_kind_span_and_children() {
    let tree = g::expr("a + bc ()").unwrap();
    let mut walk = ast::walk(&tree);
    let seen: Vec<_> =
        std::iter::from_fn(|| walk.next().map(|it| (it.kind(), walk.depth()))).collect();
    assert_eq!(seen, [("Call", 0), ("Binary", 1), ("Name", 2), ("Name", 2)]);
    assert_eq!(tree.children().iter().map(|it| it.kind()).collect::<Vec<_>>(), ["Binary"]);
    let spans: Vec<_> = ast::walk(&tree).filter_map(Node::span).collect();
    assert_eq!(spans, [0..1, 4..6]);
}

#[test]
fn the_printer_shows_leaves_on_their_nodes_line() {
    let printed = ast::tree(&g::expr("a + b").unwrap()).with_spans().to_string();
    assert_eq!(
        printed,
        "Binary operator=Plus\n  left: Name \"a\" @0..1\n  right: Name \"b\" @4..5\n"
    );

    let name = |text| Name(text, Span::default());
    let mixed = Mixed {
        pairs: vec![(Foreign, Some(name("p")))],
        shared: Rc::new(name("s")),
        numbers: vec![1, 2],
        text: "\x1B".into(),
        opaque: Opaque,
        generic: 1,
    };
    let printed = "Mixed numbers=[1, 2] text=\"\\u{1b}\"\n  pairs: Foreign\n  pairs: Name \"p\"\n  shared: Name \"s\"\n";
    assert_eq!(ast::tree(&mixed).to_string(), printed);
}

#[test]
fn a_very_deep_tree_is_walked_printed_and_dropped_on_a_small_stack() {
    let work = || {
        let text = format!("a{}", "+a()".repeat(150_000));
        let tree = g::expr(&text).unwrap();
        assert_eq!(ast::walk(&tree).count(), 450_001);
        assert!(ast::tree(&tree).to_string().len() < 100 * 450_001);
        assert!(g::expr(&format!("{text}+")).is_err());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn dropping_frees_every_node() {
    let marker = Rc::new(());
    let leaf = Expr::Name(Name("", Span::default()));
    let tree = (0..1_000)
        .fold(leaf, |callee, _| Expr::Call(Call { callee, marker: Some(marker.clone()) }.into()));
    assert_eq!(Rc::strong_count(&marker), 1_001);
    drop(tree);
    assert_eq!(Rc::strong_count(&marker), 1);
}
