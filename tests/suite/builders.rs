//! `=> Path`, as a grammar uses it.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use autumn::ast::Child;
use autumn::{Ast, Span, grammar};

#[derive(Ast, Debug, PartialEq)]
struct Word<'a>(&'a str);

#[derive(Ast, Debug, PartialEq)]
struct Pointers<'a> {
    plain: Word<'a>,
    boxed: Box<Word<'a>>,
    child: Child<Word<'a>>,
    counted: Rc<Word<'a>>,
    shared: Arc<Word<'a>>,
    present: Option<Box<Word<'a>>>,
}

#[derive(Ast, Debug, PartialEq)]
struct Texts<'a> {
    owned: String,
    borrowed: Cow<'a, str>,
    made: Cow<'a, str>,
    boxed: Box<str>,
    counted: Rc<str>,
    shared: Arc<str>,
}

#[derive(Ast, Debug, PartialEq)]
struct Containers<'a> {
    flag: bool,
    maybe: Option<String>,
    all: Vec<Rc<Word<'a>>>,
    fixed: Box<[String]>,
    absent_is_empty: Vec<String>,
}

#[derive(Ast, Debug, PartialEq)]
enum Shape<T> {
    Unit,
    Tuple(T, #[ast(default)] u8, String),
    Named { value: T, length: usize, letter: char, r#type: bool },
}

#[derive(Ast, Debug, PartialEq)]
struct Numbers {
    #[ast(parse)]
    one: u8,
    #[ast(parse)]
    maybe: Option<i8>,
    #[ast(parse)]
    all: Vec<u16>,
}

#[derive(Ast, Debug, PartialEq)]
enum Number {
    Small(#[ast(parse)] u8),
    Large(#[ast(parse)] u64),
}

#[derive(Ast, Debug, PartialEq)]
enum Expr {
    Name(#[ast(span)] Span),
    Negate(Child<Expr>, #[ast(span)] Span),
    Call(Child<Expr>, #[ast(span)] Span),
    Add {
        left: Child<Expr>,
        right: Child<Expr>,
        #[ast(span)]
        span: Range<usize>,
    },
}

grammar! {
    grammar g for str {
        skip = (" " / "#" [^ '\n']* "\n")*;
        token name -> &str = $(['a'..='z']+);
        token digits -> &str = $(['0'..='9']+);
        rule word -> Word<'input> = it:name => Word(it);

        pub rule pointers -> Pointers<'input> =
            plain:word boxed:word child:word counted:word shared:word present:word => Pointers;
        pub rule texts -> Texts<'input> =
            owned:name borrowed:name made:(it:name { it.to_uppercase() })
            boxed:name counted:name shared:name => Texts;
        pub rule containers -> Containers<'input> =
            flag:"!"? maybe:name? ";" all:word* ";" fixed:name*
            absent_is_empty:("(" it:name ++ "," ")" { it })? => Containers;
        pub rule shape -> Shape<usize> =
            "." => Shape::Unit
            / "(" text:name value:pos ")" => Shape::Tuple(value, text)
            / value:pos [letter @ 'A'..='Z'] text:name _end:pos r#type:"?"?
                => Shape::Named { length: text.len() };

        pub rule numbers -> Numbers = one:digits ";" maybe:digits? ";" all:digits* => Numbers;
        pub rule discarded = "=" numbers;
        pub rule sliced -> &str = "=" it:$(numbers) { it };
        pub rule looked_at = &numbers [_]*;
        pub rule number -> Number = it:digits => Number::Small(it) / it:digits => Number::Large(it);

        rule atom -> Expr = name => Expr::Name();
        pub rule recursive -> Expr = left:recursive "+" right:unary => Expr::Add / unary;
        rule unary -> Expr = "-" it:unary => Expr::Negate(it) / postfix;
        rule postfix -> Expr = call / atom;
        rule call -> Expr = it:postfix "(" ")" => Expr::Call(it);
        pub rule ranked -> Expr = precedence {
            left { left:@ "+" right:@ => Expr::Add }
            prefix { "-" it:@ => Expr::Negate(it) }
            postfix { it:@ "(" ")" => Expr::Call(it) }
            atom { atom }
        };
    }
}

#[test]
fn a_node_goes_into_any_pointer() {
    let expected = Pointers {
        plain: Word("a"),
        boxed: Box::new(Word("b")),
        child: Child::new(Word("c")),
        counted: Rc::new(Word("d")),
        shared: Arc::new(Word("e")),
        present: Some(Box::new(Word("f"))),
    };
    assert_eq!(g::pointers("a b c d e f"), Ok(expected));
}

#[test]
fn text_goes_into_any_string_and_stays_borrowed_where_it_can() {
    let Texts { owned, borrowed, made, boxed, counted, shared } = g::texts("a b c d e f").unwrap();
    assert_eq!(
        [&*owned, &borrowed, &made, &boxed, &counted, &shared],
        ["a", "b", "C", "d", "e", "f"]
    );
    assert!(matches!((borrowed, made), (Cow::Borrowed(_), Cow::Owned(_))));
}

#[test]
fn conversions_reach_through_options_and_lists() {
    let full = Containers {
        flag: true,
        maybe: Some("a".into()),
        all: vec![Rc::new(Word("b")), Rc::new(Word("c"))],
        fixed: ["d".into()].into(),
        absent_is_empty: vec!["e".into(), "f".into()],
    };
    assert_eq!(g::containers("! a; b c; d (e, f)"), Ok(full));
    let empty = Containers {
        flag: false,
        maybe: None,
        all: vec![],
        fixed: [].into(),
        absent_is_empty: vec![],
    };
    assert_eq!(g::containers(";;"), Ok(empty));
}

#[test]
fn each_kind_of_variant_is_built() {
    assert_eq!(g::shape("."), Ok(Shape::Unit));
    assert_eq!(g::shape("(ab)"), Ok(Shape::Tuple(3, 0, "ab".into())));
    assert_eq!(
        g::shape(" Xabc?"),
        Ok(Shape::Named { value: 1, length: 3, letter: 'X', r#type: true })
    );
}

#[test]
fn parsed_fields_come_from_text() {
    assert_eq!(
        g::numbers("255; 7; 1 999"),
        Ok(Numbers { one: 255, maybe: Some(7), all: vec![1, 999] })
    );
    assert_eq!(["255", "256"].map(g::number), [Ok(Number::Small(255)), Ok(Number::Large(256))]);
}

#[test]
fn a_field_that_does_not_parse_is_a_located_error_whether_or_not_the_node_is_used() {
    for (text, culprit) in
        [("999;;", "\"999\""), ("1; 128;", "\"128\""), ("1;; 2 70000", "\"70000\"")]
    {
        let after_sign = format!("= {text}");
        for error in [
            g::numbers(&format!("  {text}")).unwrap_err(),
            g::discarded(&after_sign).unwrap_err(),
            g::sliced(&after_sign).unwrap_err(),
        ] {
            assert!(error.message().starts_with(culprit), "{error}");
            assert!(error.message().ends_with("too large to fit in target type"), "{error}");
            assert_eq!(format!("{:?}", &after_sign[error.span()]), culprit);
        }
        assert!(g::looked_at(text).is_err());
    }
    assert_eq!((g::discarded("= 9;;"), g::looked_at("9;;")), (Ok(()), Ok(())));
}

/// The text of each node, parents first.
fn covered<'a>(tree: &Expr, text: &'a str) -> Vec<&'a str> {
    let (span, children) = match tree {
        Expr::Name(span) => (span.range(), vec![]),
        Expr::Negate(it, span) | Expr::Call(it, span) => (span.range(), vec![it]),
        Expr::Add { left, right, span } => (span.clone(), vec![left, right]),
    };
    let below = children.into_iter().flat_map(|child| covered(child, text));
    std::iter::once(&text[span]).chain(below).collect()
}

const TEXT: &str = " a  + - b ( ) # one\n + c # two\n ";
const NODES: [&str; 7] =
    ["a  + - b ( ) # one\n + c", "a  + - b ( )", "a", "- b ( )", "b ( )", "b", "c"];

#[test]
fn spans_start_at_the_left_operand_and_leave_out_what_is_skipped_after() {
    assert_eq!(covered(&g::recursive(TEXT).unwrap(), TEXT), NODES);
    assert_eq!(covered(&g::ranked(TEXT).unwrap(), TEXT), NODES);
}

#[derive(Ast, Debug, PartialEq)]
struct Letter {
    letter: char,
    #[ast(span)]
    span: Span,
}

grammar! {
    grammar lexed for [(char, Range<usize>)] {
        pub rule expr -> Expr = precedence {
            left { left:@ [('+', _)] right:@ => Expr::Add }
            prefix { [('-', _)] it:@ => Expr::Negate(it) }
            atom { postfix }
        };
        rule postfix -> Expr =
            it:postfix [('(', _)] [(')', _)] => Expr::Call(it) / [('a'..='z', _)] => Expr::Name();
    }
}

grammar! {
    grammar unlocated for [char] {
        pub rule letters -> Vec<Letter> = (letter:[_] ['!']? => Letter)*;
    }
}

#[test]
fn over_tokens_a_span_is_of_their_source_or_else_counts_them() {
    let text = TEXT.replace("# one", "     ").replace("# two", "     ");
    let tokens = text.char_indices().filter(|(_, it)| !it.is_whitespace());
    let tokens: Vec<_> = tokens.map(|(at, it)| (it, at..at + 1)).collect();
    assert_eq!(covered(&lexed::expr(&tokens).unwrap(), TEXT), NODES);

    let letters = unlocated::letters(&['a', '!', 'b']).unwrap();
    let letters: Vec<_> = letters.iter().map(|it| (it.letter, it.span.range())).collect();
    assert_eq!(letters, [('a', 0..2), ('b', 2..3)]);
}

mod empty_nodes {
    use autumn::ast::Child;
    use autumn::{Ast, Span};

    #[derive(Ast, Clone)]
    struct Block {
        items: Vec<char>,
        label: Option<Child<Label>>,
        #[ast(span)]
        span: Span,
    }

    #[derive(Ast, Clone)]
    struct Label(Option<char>, #[ast(span)] std::ops::Range<usize>);

    #[derive(Ast)]
    struct Unplaced(Block);

    #[derive(Ast)]
    struct Arm {
        first: Block,
        last: Unplaced,
        #[ast(span)]
        span: Span,
    }

    autumn::grammar! {
        grammar g for str {
            skip = " "*;
            rule label -> Label = name:['l']? => Label(name);
            #[memo] rule block -> Block = items:['x']* label:label => Block;
            rule unplaced -> Unplaced = block:block => Unplaced(block);
            rule arm -> Arm = first:block "then" last:unplaced => Arm;
            pub rule arms -> Vec<Arm> = "go" all:arm ** "," { all };
            pub rule again -> Arm = "go" arm "," arm "!" { unreachable!() } / "go" it:arm "," arm { it };
        }
    }

    fn spans(Arm { first, last: Unplaced(last), span }: &Arm) -> [std::ops::Range<usize>; 4] {
        [
            span.range(),
            first.span.range(),
            last.span.range(),
            last.label.as_ref().unwrap().1.clone(),
        ]
    }

    #[test]
    fn an_empty_node_lies_inside_its_parent() {
        let arms = g::arms("go  then   , then x").unwrap();
        assert_eq!(spans(&arms[0]), [4..8, 4..4, 8..8, 8..8]);
        assert_eq!(spans(&arms[1]), [13..19, 13..13, 18..19, 19..19]);
    }

    #[test]
    fn so_does_one_that_was_remembered() {
        assert_eq!(spans(&g::again("go  then   , then ").unwrap()), [4..8, 4..4, 8..8, 8..8]);
    }
}
