//! What `=> Path` converts, parses and fills in, and the types that the derive accepts.

use std::borrow::Cow;
use std::error::Error;
use std::num::ParseIntError;
use std::ops::Range;
use std::rc::Rc;

use autumn::{Ast, grammar};

type Pointer<T> = Box<T>;

#[derive(Ast, Debug, PartialEq)]
struct Dot;

#[derive(Ast, Debug, PartialEq)]
struct Holder<T>(T);

type Alias = Holder<char>;

#[derive(Ast, Debug, PartialEq)]
struct Numbers {
    #[ast(parse)]
    first: Option<u8>,
    #[ast(parse)]
    rest: Box<[u8]>,
}

#[derive(Ast, Debug, PartialEq)]
enum Keyword {
    #[allow(non_camel_case_types)]
    r#type {
        r#in: char,
        finish: bool,
    },
    Gaps(#[ast(span)] Range<usize>, char, #[ast(default)] u8, char),
}

grammar! {
    grammar g for str {
        skip = " "*;
        token word -> &'input str = $(['a'..='z']+);
        token digits -> &'input str = $(['0'..='9']+);
        rule dot -> Dot = "." => Dot;

        pub rule boxed -> Holder<Option<Pointer<Dot>>> = it:dot => Holder(it);
        pub rule boxed_once -> Holder<Box<Dot>> = it:(dot { Box::new(Dot) }) => Holder(it);
        pub rule flag -> Holder<bool> = it:dot? => Holder(it);
        pub rule borrowed -> Holder<Cow<'input, str>> = it:word => Holder(it);
        pub rule letters -> Holder<String> = it:['a'..='z']* => Holder(it);
        pub rule strings -> Holder<Vec<String>> = it:(word+)? => Holder(it);
        pub rule shared -> Holder<Rc<[Box<str>]>> = it:(word+)? => Holder(it);
        pub rule alias -> Alias = it:[_] => Alias(it);

        rule pair -> (&'input str, Dot) = key:word value:dot { (key, value) };
        pub rule same_pairs -> Holder<Vec<(&'input str, Dot)>> = it:pair* => Holder(it);
        pub rule pairs -> Holder<Vec<(String, Box<Dot>)>> = it:pair* => Holder(it);
        pub rule second -> Holder<(&'input str, Box<Dot>)> = it:pair => Holder(it);
        rule triple -> (char, char, char) = a:[_] b:[_] c:[_] { (a, b, c) };
        pub rule from_first -> Holder<(String, char, String)> = it:triple => Holder(it);
        pub rule from_second -> Holder<(char, String, char)> = it:triple => Holder(it);
        pub rule from_third -> Holder<(char, char, String)> = it:triple => Holder(it);

        pub rule numbers -> Numbers = first:digits? ":" rest:digits* => Numbers;
        pub rule raw -> Keyword = r#in:[_] finish:"!"? => Keyword::r#type;
        pub rule gaps -> Keyword = a:[_] b:[_] ";" => Keyword::Gaps(a, b);
    }
}

#[test]
fn values_are_boxed_and_text_is_converted() {
    assert_eq!(g::boxed(".").unwrap().0, Some(Box::new(Dot)));
    assert_eq!(*g::boxed_once(".").unwrap().0, Dot);
    assert_eq!((g::flag(".").unwrap().0, g::flag("").unwrap().0), (true, false));
    assert!(matches!(g::borrowed("ab").unwrap().0, Cow::Borrowed("ab")));
    assert_eq!(g::letters("ab").unwrap().0, "ab");
    assert_eq!(g::alias("x").unwrap().0, 'x');
}

#[test]
fn an_absent_list_is_an_empty_one() {
    assert_eq!(g::strings("a b").unwrap().0, ["a", "b"]);
    assert_eq!(*g::shared("a b").unwrap().0, ["a".into(), "b".into()]);
    assert!(g::strings("").unwrap().0.is_empty() && g::shared("").unwrap().0.is_empty());
}

#[test]
fn the_parts_of_a_tuple_are_converted() {
    assert_eq!(g::same_pairs("a.").unwrap().0, [("a", Dot)]);
    assert_eq!(g::pairs("a.").unwrap().0, [("a".into(), Box::new(Dot))]);
    assert_eq!(g::second("a.").unwrap().0, ("a", Box::new(Dot)));
    assert_eq!(g::from_first("abc").unwrap().0, ("a".into(), 'b', "c".into()));
    assert_eq!(g::from_second("abc").unwrap().0, ('a', "b".into(), 'c'));
    assert_eq!(g::from_third("abc").unwrap().0, ('a', 'b', "c".into()));
}

#[test]
fn text_is_parsed_through_options_and_lists() {
    assert_eq!(g::numbers("1: 2 3").unwrap(), Numbers { first: Some(1), rest: [2, 3].into() });
    assert_eq!(g::numbers(":").unwrap(), Numbers { first: None, rest: [].into() });

    let error = g::numbers(": 2 999").unwrap_err();
    assert!(error.message().starts_with("\"999\" is no valid u8"), "{error}");
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn raw_names_work_and_tuples_pass_over_fields_that_fill_themselves() {
    let raw = g::raw("x!").unwrap();
    assert_eq!(autumn::ast::tree(&raw).to_string(), "type in='x' finish=true\n");
    assert_eq!(g::gaps("ab;  ").unwrap(), Keyword::Gaps(0..3, 'a', 0, 'b'));
}

#[test]
fn the_derive_works_in_a_function_and_beside_names_of_the_prelude() {
    #[derive(Debug)]
    struct Option;
    #[derive(Debug)]
    struct Vec<T>(T);
    #[derive(Ast)]
    struct Box;
    #[derive(Ast)]
    enum Never {}

    #[derive(Ast)]
    struct Result<'a, T: ?Sized, const N: usize = 1> {
        option: Option,
        list: Vec<[u8; N]>,
        child: Box,
        never: std::option::Option<Never>,
        foreign: &'a T,
        object: &'a dyn std::fmt::Debug,
        function: fn(&str) -> &str,
    }

    let node = Result {
        option: Option,
        list: Vec([1]),
        child: Box,
        never: None,
        foreign: "",
        object: &2,
        function: str::trim,
    };
    let printed = autumn::ast::tree(&node).to_string();
    assert!(printed.starts_with("Result option=Option list=Vec([1]) object=2 "), "{printed}");
    assert!(printed.ends_with("\n  child: Box\n"), "{printed}");
}
