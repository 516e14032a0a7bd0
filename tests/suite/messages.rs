//! What a message says when the grammar does nothing for it.

use std::fmt;
use std::ops::Range;

use autumn::{ParseError, grammar};

use crate::lua::lua;

fn error(text: &str) -> ParseError {
    lua::chunk(text).unwrap_err()
}

#[test]
fn what_was_found_is_a_whole_word_number_or_operator() {
    for (text, found) in [
        ("if x != 1 then end", "!="),
        ("local end", "end"),
        ("x = 1 4.5e+3", "4.5e+3"),
        ("x = <=-1", "<="),
        ("x = 1 $$ 2", "$$"),
        ("x = ))", ")"),
        (r#"x = "a\qrs""#, "q"),
    ] {
        let error = error(text);
        assert_eq!((error.found(), &text[error.span()]), (&*format!("{found:?}"), found));
    }
}

#[test]
fn a_message_lists_eight_things_at_most() {
    for (text, message) in [
        ("x = {1 2}", r#"expected ",", ";", "}" or an operator, found "2""#),
        ("x =", "expected expression, found end of input"),
        ("do ? end", r#"expected "end", "return" or statement, found "?""#),
        (
            r#"x = "\q""#,
            r#"expected "'", "a", "b", "f", "n", "r", a digit or one of 8 others, found "q""#,
        ),
    ] {
        assert_eq!(error(text).message(), message);
    }
    let all = error("x = {1 2}");
    assert!(all.expected().len() > 20 && all.expected().contains(&r#""~=""#.to_owned()));
}

grammar! {
    grammar levels for str {
        skip = " "*;
        rule order = sum (("<=" / ">=" / "<" / ">" / "==" / "!=") sum)?;
        rule sum = product (("+" / "-") product)*;
        rule product = value (("*" / "/" / "%") value)*;
        pub rule value = "1" / "(" order ")";

        pub rule compared = precedence {
            left { @ "and" @ }
            none { @ "<" @ / @ "==" @ }
            atom { "1" }
        };
    }
}

#[test]
fn operators_are_named_as_one_without_precedence_too() {
    assert_eq!(
        levels::value("(1 1)").unwrap_err().message(),
        r#"expected ")" or an operator, found "1""#
    );
}

#[test]
fn a_chain_of_non_associative_operators_says_so() {
    let error = levels::compared("1 and 1 < 1 == 1").unwrap_err();
    assert_eq!(
        error.message(),
        r#""==" is non-associative and cannot be chained; add parentheses"#
    );
    assert_eq!(error.span(), 12..14);
    assert!(levels::compared("1 < 1 ?").unwrap_err().message().starts_with("expected"));
}

const SIGIL: char = '%';

grammar! {
    grammar patterns for str {
        token variable = "$" [c if c.is_alphabetic() || c == '_'] / "@" [c if c.len_utf8() == 2] / "&" odd;
        token odd = [c if c as u32 % 2 == 1];
        rule sigil = [SIGIL];
        pub rule any = variable / "#" ['0'..='7' | 'A'..='Z'] / "!" sigil / "?" [SIGIL] / "-" [^ '"' | '\n'];
    }
}

#[test]
fn patterns_are_put_in_words_or_named_by_what_holds_them() {
    for (text, expected) in [
        ("$", r#""_" or a letter"#),
        ("@", "the rest of variable"),
        ("&", "the rest of variable"),
        ("#", r#"a character from "0" to "7" or an uppercase letter"#),
        ("!", "sigil"),
        ("?", "another character"),
        ("-", r#"any character but "\"" and "\n""#),
    ] {
        assert_eq!(
            patterns::any(text).unwrap_err().message(),
            format!("expected {expected}, found end of input")
        );
    }
    assert_eq!(error(r#"x = "\x1""#).message(), r#"expected a hexadecimal digit, found "\"""#);
    assert_eq!(error("x = 'a\n").message(), r#"expected "'", found end of line"#);
}

grammar! {
    grammar wide for str {
        pub rule plain = [^ '{' | '}' | '\\'];
        pub rule escape = "\\" ("\r\n" / [_]);
        pub rule line = "#" (!";" [_])* ";";
    }
}

#[test]
fn wide_patterns_read_as_plain_english() {
    assert_eq!(
        wide::plain("{").unwrap_err().message(),
        r#"expected any character but "{", "}" and "\\", found "{""#
    );
    let error = wide::escape("\\").unwrap_err();
    assert_eq!(error.message(), "expected any character, found end of input");
    assert_eq!(error.expected(), [r#""\r\n""#, "any character"]);
    assert_eq!(
        wide::line("#a").unwrap_err().message(),
        r#"expected ";" or any character, found end of input"#
    );
}

grammar! {
    grammar tags for str {
        token name -> &str = $(['a'..='z']+);
        rule end(start: &str) = "</" it:name if { it == start } else "this closes nothing" ">";
        pub rule element = "<" it:name ("/>" / ">" element* end(it));
        pub rule shared = "(" shared ")" "a" / "(" shared ")" "b" / "x";
        pub rule backtracked = "(" "x" ")" "+" "x" / "(" "y" ")";
    }
}

fn opened(error: ParseError) -> Option<Range<usize>> {
    error.opened().map(autumn::Label::span)
}

#[test]
fn what_is_not_closed_shows_where_it_was_opened() {
    for (text, opener) in [
        ("x = f(g(1), 2\ny = 3", Some(5..6)),
        ("x = (1 + ", Some(4..5)),
        ("x = {f(1}", Some(6..7)),
        ("x = 'abc\ny = 2", Some(4..5)),
        ("x = [==[ a ]]", Some(4..5)),
        ("x = 1 --[[ a\ny = 2", Some(8..9)),
        ("do while x do\ny = 1\nend", Some(0..2)),
        ("f(function() x = 1)\ndo end", Some(10..11)),
        ("x = {1 2}", None),
        ("do ? end", None),
        (r#"x = "\q""#, None),
    ] {
        assert_eq!(opened(error(text)), opener, "{text:?}");
    }
    assert_eq!(opened(tags::element("<a><bb></a>").unwrap_err()), Some(3..6));
    assert_eq!(opened(tags::element("<a><b/>").unwrap_err()), Some(0..2));
    assert_eq!(opened(tags::shared("((x)b").unwrap_err()), Some(0..1));
    assert_eq!(opened(tags::backtracked("(x)+").unwrap_err()), None);
}

grammar! {
    grammar elements for str {
        token name -> &str = $(['a'..='z']+);
        rule spaces = " "*;
        rule end_tag = _x:do { 0 } "</" name ">";
        rule spaced_end_tag = spaces "</" name ">";
        pub rule after_effect = "<" name ">" after_effect* end_tag;
        pub rule after_spaces = "<" name ">" after_spaces* spaced_end_tag;
        pub rule plain = "<" name "/>" / "<" name ">" plain* "</" name ">";
        pub rule checked = "<" start:name ">" checked* "</" end:name ">" if { start == end } else "no match";
    }
}

#[test]
fn an_end_tag_opens_nothing() {
    assert_eq!(opened(elements::after_effect("<a><b></b>").unwrap_err()), Some(0..2));
    assert_eq!(opened(elements::after_spaces("<a><b></b> ").unwrap_err()), Some(0..2));
}

#[test]
fn an_element_with_a_mistake_in_it_is_open_only_if_it_lacks_its_end_tag() {
    for (text, opener) in [
        ("<a>?</a>", None),
        ("<a>?<a/></a>", None),
        ("<a><b></b>?<a></a></a>", None),
        ("<a>?<a></a>", Some(0..2)),
        ("<a>?</ab>", Some(0..2)),
        ("<a><b>?</a>", Some(3..5)),
    ] {
        let error = elements::plain(text).unwrap_err();
        assert_eq!((error.found(), opened(error.clone())), (r#""?""#, opener), "{text:?}");
    }
    assert_eq!(opened(elements::checked("<a><b></a></b>").unwrap_err()), Some(3..5));
}

grammar! {
    grammar looking for str {
        skip = " "*;
        token name = ['a'..='z']+;
        pub rule list = "[" ((name / list) &("," / "]")) ** "," "]";
        pub rule block = "do" (name &(";" / "end")) ** ";" "end";
    }
}

#[test]
fn a_closer_that_a_lookahead_misses_shows_its_opener() {
    for (text, opener) in
        [("[a:", Some(0..1)), ("[a,[b:", Some(3..4)), ("[[a]:", Some(0..1)), ("[a:]", None)]
    {
        assert_eq!(opened(looking::list(text).unwrap_err()), opener, "{text:?}");
    }
    assert_eq!(opened(looking::block("do a :").unwrap_err()), Some(0..2));
    assert_eq!(opened(looking::block("do a : end").unwrap_err()), None);
}

grammar! {
    grammar comments for str {
        use grammar autumn::text;

        skip = (" " / text::block_comment({ "{-" }, { "-}" }) / text::block_comment({ "/*" }, { "*/" }))*;
        token name = ['a'..='z']+;
        rule fenced(fence: &str) = text(fence) name* text(fence);
        pub rule quotient = (name / fenced({ "``" })) ++ "/";
    }
}

#[test]
fn an_opener_that_is_given_at_run_time_is_shown_whole() {
    for (text, opener) in [
        ("a {- x", 2..4),
        ("a {--- x", 2..4),
        ("a /* x", 2..4),
        ("a {- {- x", 5..7),
        ("``  a", 0..2),
    ] {
        assert_eq!(opened(comments::quotient(text).unwrap_err()), Some(opener), "{text:?}");
    }
}

#[test]
fn what_is_missing_at_the_end_of_a_line_is_shown_there() {
    for (text, place) in [
        ("t = {a = 1 -- one\n  b = 2}", (1, 11)),
        ("if x\n  y = 1\nend", (1, 5)),
        ("x = 1 +\nend", (1, 8)),
        ("do\n  x = 1\n\n", (2, 8)),
        ("x = 1\n)", (2, 1)),
        ("do\n  x = 1\n  )\nend", (3, 3)),
        ("t = {1,\n  = 2}", (2, 3)),
        ("t = {1\n  $}", (2, 3)),
        ("if x\nthne end", (2, 1)),
    ] {
        let error = error(text);
        assert_eq!((error.line(), error.column()), place, "{text:?}");
    }
}

#[test]
fn a_near_miss_of_a_keyword_is_named() {
    for (text, suggestion) in [
        ("if x thn end", Some((5..8, "then"))),
        ("whiel x do end", Some((0..5, "while"))),
        ("x = 1\n  Function f() end", Some((8..16, "function"))),
        ("whlie (x) do end ?", Some((0..5, "while"))),
        ("foo bar", None),
        ("locale = 1\nlocale x", None),
        ("if x end", None),
    ] {
        assert_eq!(error(text).suggestion(), suggestion, "{text:?}");
    }
    assert!(error("if x thn end").message().ends_with(r#"found "thn"; did you mean "then"?"#));
    assert!(error("retrun x").message().ends_with(r#"did you mean "return" instead of "retrun"?"#));
}

grammar! {
    grammar types for str {
        token name = ['a'..='z']+;
        pub rule known = "int" / name if { false } else "no such type";
    }
}

#[test]
fn a_near_miss_leaves_the_words_of_a_guard_as_they_are() {
    let error = types::known("itn").unwrap_err();
    assert_eq!(error.to_string(), "1:1: no such type");
    assert_eq!(error.suggestion(), Some((0..3, "int")));
}

#[derive(Debug)]
enum Shown<S> {
    Arrow,
    Let,
    Name(S),
}

impl<S: fmt::Display> fmt::Display for Shown<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Shown::Arrow => f.write_str("->"),
            Shown::Let => f.write_str("let"),
            Shown::Name(name) => name.fmt(f),
        }
    }
}

#[derive(Debug)]
enum Bare {
    LParen,
    RParen,
    IntegerLiteral,
    Word(&'static str),
}

grammar! {
    grammar displayed for [(Shown<String>, Range<usize>)] {
        pub rule start = [(Shown::Arrow | Shown::Let, _)] / [(Shown::Name(name), _) if name == "fn"] [(Shown::Name(_), _)];
    }
}

grammar! {
    grammar bare for [(Bare, Range<usize>)] {
        pub rule group = [(Bare::LParen, _)] [(Bare::IntegerLiteral | Bare::Word("nil"), _)]* [(Bare::RParen, _)];
    }
}

#[test]
fn tokens_are_shown_as_they_are_written() {
    let message = |tokens: &[_]| displayed::start(tokens).unwrap_err().message();
    assert_eq!(message(&[]), r#"expected "->", "fn" or let, found end of input"#);
    let tokens = [(Shown::Name("fn".to_owned()), 0..2), (Shown::Arrow, 3..5), (Shown::Let, 6..9)];
    assert_eq!(message(&tokens), r#"expected name, found "->""#);

    let tokens = [
        (Bare::LParen, 1..2),
        (Bare::IntegerLiteral, 2..3),
        (Bare::Word("x"), 4..5),
        (Bare::RParen, 5..6),
    ];
    let error = bare::group(&tokens).unwrap_err();
    assert_eq!(error.message(), r#"expected ")", "nil" or integer literal, found word "x""#);
    assert_eq!(error.located_in(" (1 X)").found(), r#""X""#);
    assert_eq!(opened(bare::group(&tokens[..2]).unwrap_err()), Some(1..2));
}

const MAGIC: u8 = 0x7F;

grammar! {
    grammar unnamed for [u8] {
        rule magic = [MAGIC];
        #[memo]
        rule remembered = [MAGIC];
        pub rule any = b"?" ([MAGIC] b"!" / magic) / b"#" ([MAGIC] b"!" / remembered);
    }
}

#[test]
fn a_rule_names_only_its_own_pattern() {
    assert_eq!(unnamed::any(b"?").unwrap_err().expected(), ["another byte", "magic"]);
    assert_eq!(unnamed::any(b"#").unwrap_err().expected(), ["another byte", "remembered"]);
}
