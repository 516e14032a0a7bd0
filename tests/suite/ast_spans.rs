//! `#[spans]`.

use std::ops::Range;

use autumn::ast::{self, Child};
use autumn::{Ast, Span, grammar, spans};

#[spans]
#[derive(Ast)]
enum Expr {
    Add {
        left: Child<Expr>,
        right: Child<Expr>,
    },
    Digit(#[ast(parse)] u8),
    Nil,
    Call(Call),
    Own(#[ast(span)] Span),
    #[ast(transparent)]
    Group(Child<Expr>),
}

#[spans(Range<usize>)]
#[derive(Ast)]
struct Call {
    name: char,
}

grammar! {
    grammar g for str {
        skip = " "*;
        pub rule sum -> Expr = left:sum "+" right:atom => Expr::Add / atom;
        rule atom -> Expr =
              it:['0'..='9'] "" => Expr::Digit(it) / "nil" => Expr::Nil / "?" => Expr::Own
            / it:call => Expr::Call(it) / "(" it:sum ")" => Expr::Group(it);
        pub rule call -> Call = name:['a'..='z'] "()" => Call;
    }
}

#[test]
fn each_shape_of_variant_has_its_span() {
    let tree = g::sum("1 + nil + (f() + ?) ").unwrap();
    let spans = ast::walk(&tree).map(|it| format!("{}@{:?}", it.kind(), it.span().unwrap()));
    assert_eq!(
        Vec::from_iter(spans).join(" "),
        "Add@0..19 Add@0..7 Digit@0..1 Nil@4..7 Add@11..18 Call@11..14 Own@17..18"
    );
    assert!(matches!(g::sum("7"), Ok(Expr::Digit(7, Span { start: 0, end: 1 }))));
    assert!(matches!(g::call("f()").unwrap().span, Range { start: 0, end: 3 }));
}
