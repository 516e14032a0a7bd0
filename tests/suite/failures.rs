//! Which failure is reported, and how it is told.

use std::num::ParseIntError;

use autumn::{ErrorKind, ParseError, grammar};

grammar! {
    grammar told for str {
        state open: StackState<&str>;

        skip = ([' ' | '\n'] / "/*" ~ until([_], "*/"))*;

        token name -> &str = word:$(['a'..='z']+) if { word != "end" } { word };
        token digits -> &str = $(['0'..='9']+);
        #[label = "a string"]
        token string = "\"" ([^ '"' | '\\'] / "\\" ['n' | 't'])* "\"";
        #[label = "a value"]
        rule value = digits / string / list;

        pub rule list = "[" value ** "," "]";
        pub rule names = name+;
        pub rule hushed = quiet("a" "b") / expected("something else");
        pub rule element = "<" tag:name ">" do { open.push(tag) } "</" end:name "!"?
            if { open.peek() == Some(&end) } else "`{end}` does not close {tag:?}" ">";
        pub rule byte -> u8 = "#" text:digits {? text.parse() };
        pub rule committed = "a" ~ "b" / "a" "c";
        pub rule looked_at = !("a" ~ "b") "a" "c";
        pub rule not_followed = "a" !"b" [_];
        pub rule overshoots = !("a" "b" "c" "d" "e" letter) "a" "x";
        rule letter = "y" "z";
    }
}

fn text<T>(outcome: Result<T, ParseError>) -> String {
    outcome.err().expect("the input is wrong").to_string()
}

#[test]
fn the_furthest_failure_lists_all_that_was_expected_there() {
    assert_eq!(text(told::list("[1,\n [2 }")), r#"2:5: expected "," or "]", found "}""#);
    assert_eq!(text(told::list("")), r#"1:1: expected "[", found end of input"#);
    assert_eq!(text(told::list("[] x")), r#"1:4: expected end of input, found "x""#);
    assert_eq!(text(told::overshoots("abcdey!")), r#"1:2: expected "x", found "b""#);
}

#[test]
fn labels_and_tokens_are_named_only_at_their_start() {
    assert_eq!(text(told::list("[1,]")), r#"1:4: expected a value, found "]""#);
    assert_eq!(text(told::list(r#"["a\q"]"#)), r#"1:5: expected "n" or "t", found "q""#);
    assert_eq!(told::list(r#"["abc"#).unwrap_err().offset(), 5);
    assert_eq!(text(told::names("a end")), r#"1:3: expected end of input or name, found "end""#);
}

#[test]
fn quiet_and_skipped_text_leave_no_expectations_unless_a_cut_fails() {
    assert_eq!(text(told::hushed("ax")), r#"1:1: expected something else, found "ax""#);
    assert!(told::list("[ /* 1]").unwrap_err().expected().contains(&"\"*/\"".to_owned()));
    assert_eq!(text(told::not_followed("ab")), r#"1:2: unexpected "b""#);
}

#[test]
fn a_guard_points_at_the_nearest_element_that_consumed() {
    let error = told::element("<a></ bb  >").unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.span()),
        ("1:7: `bb` does not close \"a\"", 6..8)
    );
    assert_eq!(told::element("<a></bb! >").unwrap_err().span(), 7..8);
}

#[test]
fn an_action_keeps_its_error_and_spans_its_sequence() {
    let error = told::byte(" # 999 ").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Message, 1..6));
    assert_eq!(error.downcast_ref::<ParseIntError>(), "999".parse::<u8>().err().as_ref());
}

#[test]
fn a_cut_ends_the_parse_up_to_a_lookahead() {
    assert_eq!(text(told::committed("ac")), r#"1:2: expected "b", found "c""#);
    assert!(told::looked_at("ac").is_ok());
}

#[test]
fn an_error_knows_the_rules_that_it_was_in() {
    assert_eq!(told::list("[[1 2]]").unwrap_err().rules(), ["list", "value", "list"]);
}

grammar! {
    grammar mended for str {
        skip = " "*;

        token number -> u32 = [c @ '0'..='9'] { c as u32 - 48 };
        #[memo]
        rule statement -> u32 = recover(n:sum ";" { n }, [^ ';']* ";" { 0 });
        rule sum -> u32 = l:sum "+" r:number { l + r } / number;
        rule again = "";

        pub rule program -> Vec<u32> = all:statement* "!" { all } / again all:statement* { all };
        pub rule optional = recover("a" "b", [^ 'b']* "b")? "c" "b" statement*;
        pub rule abandoned = recover("a" "b", [_] [_]) "!" / "a" recover("c", [_]) statement;
        pub rule nested = recover("a" "{" statement* "}", [_] "{" ~ until(statement, "}"));
        pub rule stuck = recover("a", "")* "b";
    }
}

fn recovering(text: &str) -> mended::Parser<'_> {
    let mut parser = mended::Parser::new(text);
    parser.options.recover = true;
    parser
}

fn offsets(parser: &mended::Parser) -> Vec<usize> {
    parser.errors.iter().map(ParseError::offset).collect()
}

#[test]
fn recovery_gives_a_partial_value_and_each_error_once() {
    let text = "1+2; 1+; 3; x; 4 4; 5;";
    let mut parser = recovering(text);
    assert_eq!(parser.program(), Ok(vec![3, 0, 3, 0, 0, 5]));
    assert_eq!(offsets(&parser), [7, 12, 17]);
    assert_eq!(mended::program(text).as_ref(), Err(&parser.errors[0]));
}

#[test]
fn recovery_leaves_valid_text_alone() {
    for (text, errors) in [("cb", &[][..]), ("cb x;", &[3])] {
        let mut parser = recovering(text);
        assert!(parser.optional().is_ok());
        assert_eq!(offsets(&parser), errors);
    }
}

#[test]
fn an_error_that_cannot_be_recovered_ends_the_list() {
    let mut parser = recovering("x; 1; 2+");
    assert_eq!(parser.program().unwrap_err().offset(), 0);
    assert_eq!(offsets(&parser), [0, 8]);

    let mut parser = recovering("ax");
    assert!(parser.stuck().is_err());
    assert_eq!(offsets(&parser), [1]);
}

#[test]
fn a_fallback_reports_the_errors_after_its_cut() {
    let mut parser = recovering("b{1;2+;3;}");
    assert!(parser.nested().is_ok());
    assert_eq!(offsets(&parser), [0, 6]);
}

#[test]
fn an_error_on_an_abandoned_path_is_not_counted_twice() {
    let mut parser = recovering("ax1;");
    assert!(parser.abandoned().is_ok());
    assert_eq!(offsets(&parser), [1]);
}

#[test]
fn the_number_of_errors_has_a_limit() {
    let text = "x;".repeat(100);
    let mut parser = recovering(&text);
    parser.options.max_errors = 3;
    assert!(parser.program().is_err());
    let kinds: Vec<_> = parser.errors.iter().map(ParseError::kind).collect();
    assert_eq!(
        kinds,
        [ErrorKind::Syntax, ErrorKind::Syntax, ErrorKind::Syntax, ErrorKind::ErrorLimit]
    );
}

grammar! {
    grammar wordless for str {
        token name = ['a'..='z']+;
        pub rule hushed -> Vec<bool> = recover(quiet(name) ";" { true }, [^ ';']* ";" { false })*;
        pub rule steered -> Vec<bool> =
            recover(it:$(name) if { it != "no" } ";" { true }, [^ ';']* ";" { false })*;
    }
}

#[test]
fn recovery_does_not_depend_on_expectations() {
    let mut parser = wordless::Parser::new("a;1;b;");
    parser.options.recover = true;
    assert_eq!(parser.hushed(), Ok(vec![true, false, true]));
    assert_eq!(parser.errors.iter().map(ParseError::offset).collect::<Vec<_>>(), [2]);

    let mut parser = wordless::Parser::new("no;a;no;");
    parser.options.recover = true;
    assert_eq!(parser.steered(), Ok(vec![false, true, false]));
    assert_eq!(parser.errors.iter().map(ParseError::offset).collect::<Vec<_>>(), [0, 5]);
}

grammar! {
    grammar keywords for str {
        word = ['a'..='z'];
        pub rule start = "if" / "Else"i;
    }
}

#[test]
fn a_word_is_shown_whole() {
    let error = keywords::start("iffy x").unwrap_err();
    assert_eq!((error.found(), error.span()), ("\"iffy\"", 0..4));
    assert_eq!(keywords::start("els").unwrap_err().found(), "\"els\"");
    assert_eq!(keywords::start("other").unwrap_err().found(), "\"other\"");
}

macro_rules! bail {
    ($message:expr) => {
        return Err($message)
    };
}

grammar! {
    grammar fields for str {
        pub rule short = within(1, "a" "b");
        pub rule long = within(2, "a") "c";
        pub rule complete = within(2, "a"*) "c";
        pub rule bailing = all:$([_]*) {? if all.is_empty() { bail!("empty") } Ok::<_, &str>(()) };
    }
}

#[test]
fn errors_tell_the_end_of_a_field_from_what_follows_it() {
    assert_eq!(text(fields::short("ab")), r#"1:2: expected "b", found end of field"#);
    assert_eq!(text(fields::short("a")), r#"1:2: expected "b", found end of input"#);
    assert_eq!(text(fields::long("abc")), r#"1:2: expected end of field, found "b""#);
    assert_eq!(text(fields::complete("aaa")), r#"1:3: expected "c", found "a""#);
}

#[test]
fn a_macro_can_return_from_its_hook() {
    assert_eq!(text(fields::bailing("")), "1:1: empty");
}

grammar! {
    grammar panicking for str {
        pub state depth: CopyState<u8>;
        pub state seen: SymbolTable<char, ()>;
        pub rule letter = [c] do { depth.set(1); seen.insert(c, ()); if c == '!' { std::panic::resume_unwind(Box::new(())) } };
    }
}

#[test]
fn a_panic_in_a_hook_leaves_the_states_as_they_were() {
    let mut parser = panicking::Parser::new("!");
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| parser.letter())).is_err());
    assert_eq!((parser.state.depth.get(), parser.state.seen.len(), parser.position), (0, 0, 0));
}
