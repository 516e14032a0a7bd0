//! Errors in a grammar's own words: their places, labels and types.

use std::error::Error;
use std::fmt;

use autumn::{Ast, ParseError, Refusal, Span, grammar};

#[derive(Debug, PartialEq)]
struct Unknown(String);

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "unknown {}", self.0)
    }
}

impl Error for Unknown {}

#[derive(Ast, Debug)]
struct Fields {
    #[ast(parse)]
    slice: u8,
    #[ast(parse)]
    copy: u8,
    #[ast(parse)]
    list: Vec<u8>,
}

fn by_function(cx: &mut g::CustomContext) -> Option<()> {
    cx.refuse(Unknown("f".into()))
}

grammar! {
    grammar g for str {
        state seen: SymbolTable<&str, Span>;
        skip = " "*;
        token name -> &str = $(['a'..='z']+);
        token digits -> &str = $(['0'..='9']+);
        token copied -> String = it:digits { it.to_owned() };
        token number -> u32 = it:digits {? it.parse() };

        pub rule guarded = key:name "=" n:number ";" if { n > 0 } else key: "`{key}` is zero" / name "=" number "!";
        pub rule computed = low:number ".." high:number
            if { low <= high } else high: { Refusal::new("an empty range").label(@low, format!("it starts at {low}")) };
        pub rule acted -> u8 = "(" n:number ")" {? n: u8::try_from(n) };
        pub rule grown -> u32 = a:grown "-" b:number {? a: a.checked_sub(b).ok_or("too small") } / number;
        pub rule spans -> Vec<Span> = a:name b:number "+" { vec![@a, @b] } / a:name b:number "-" { vec![@b, @a] };
        pub rule sliced = a:name b:name c:name {? Err::<(), _>(Refusal::new("no").at(b).label(c, "c").label("else", a)) };

        rule entry -> usize = key:name "=" number count:do {? key: match seen.insert(key, @key) {
            Some(first) => Err(Refusal::new(format!("`{key}` is set twice")).label(first, "first defined here")),
            None => Ok(seen.len()),
        } } { count };
        pub rule table -> Vec<usize> = all:(entry / name "=" number "!" { 0 })* { all };

        pub rule fields -> Fields = slice:digits copy:copied list:digits* => Fields;
        pub rule discarded = fields;

        pub rule by_guard = it:name if { false } else { Unknown(it.into()) };
        pub rule by_box = it:$([_]*) {? Err::<(), Box<dyn Error + Send + Sync>>(Unknown(it.into()).into()) };
        pub rule by_own_box = {? Err::<(), _>(Box::new(Unknown("b".into()))) };
        pub rule by_closure = custom(|cx| cx.fail::<()>(format_args!("a"))) "a" / "b";
        pub rule by_failing -> () = custom(|cx| cx.fail(Unknown("c".into())));
        pub rule by_refusing = custom(by_function);
    }
}

fn told<T: fmt::Debug>(outcome: Result<T, ParseError>) -> String {
    let error = outcome.unwrap_err();
    let labels = error.labels().iter().map(|it| format!("; {:?} {}", it.span(), it.text()));
    format!("{:?} {}{}", error.span(), error.message(), labels.collect::<String>())
}

#[test]
fn an_error_can_be_put_on_any_binding() {
    assert_eq!(told(g::guarded("ab  = 0;")), "0..2 `ab` is zero");
    assert_eq!(told(g::computed("30 .. 2 ")), "6..7 an empty range; 0..2 it starts at 30");
    assert!(told(g::acted("( 300 )")).starts_with("2..5 "));
    assert_eq!(told(g::grown("5 - 3 - 4")), "0..5 too small");
    assert_eq!(told(g::sliced("a bb c")), "2..4 no; 5..6 c");
    assert_eq!(g::spans("ab 12 -").unwrap(), [3..5, 0..2]);
}

#[test]
fn a_message_keeps_what_was_expected_beside_it() {
    let error = g::table("a = 1 a = 2").unwrap_err();
    assert_eq!(error.expected(), [r#""!""#]);
}

#[test]
fn an_effect_can_fail_and_is_then_undone() {
    assert_eq!(
        told(g::table("a = 1 b = 2 a = 3")),
        "12..13 `a` is set twice; 0..1 first defined here"
    );
    let mut parser = g::Parser::new("a = 1 a = 2! b = 3");
    assert_eq!(parser.table(), Ok(vec![1, 0, 2]));
    assert_eq!(parser.state.seen.get("a"), Some(&Span { start: 0, end: 1 }));
}

#[test]
fn a_parsed_field_points_at_its_text() {
    for (text, span) in [("999 1 1", 0..3), ("1 999 1", 2..5), ("1 1 1 999 1", 6..9)] {
        assert_eq!(g::fields(text).unwrap_err().span(), span);
        assert_eq!(g::discarded(text).unwrap_err().span(), span);
    }
    let Fields { slice, copy, list } = g::fields("1 2 3").unwrap();
    assert_eq!((slice, copy, list), (1, 2, vec![3]));
}

#[test]
fn an_error_keeps_its_type() {
    let outcomes = [
        g::by_guard("x"),
        g::by_box("y"),
        g::by_own_box(""),
        g::by_failing(""),
        g::by_refusing(""),
    ];
    for (outcome, name) in outcomes.into_iter().zip(["x", "y", "b", "c", "f"]) {
        let error = outcome.unwrap_err();
        assert_eq!(error.downcast_ref(), Some(&Unknown(name.into())));
        assert_eq!(error.message(), format!("unknown {name}"));
    }
    assert_eq!(g::by_closure("").unwrap_err().message(), "a");
}

#[test]
fn the_source_of_an_error_is_safe_to_print() {
    assert!(g::by_box("x").unwrap_err().source().unwrap().is::<Unknown>());
    let error = g::by_box("\x1B[2J").unwrap_err();
    assert_eq!(error.source().unwrap().to_string(), r"unknown \u{1b}[2J");
    assert_eq!(error.downcast_ref(), Some(&Unknown("\x1B[2J".into())));
}
