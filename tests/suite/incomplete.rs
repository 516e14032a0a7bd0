//! `is_incomplete`: whether more input might mend an error.

use autumn::{ErrorKind, ParseError, grammar};
use proptest::prelude::*;

grammar! {
    grammar g for str {
        use grammar autumn::text;
        state is_on: CopyState<bool>;
        word = ['a'..='z'];

        #[memo]
        token letters = ['a'..='z']+;
        rule switch(on: bool) = do { is_on.set(on) };

        pub rule reply = "OK\r\n";
        pub rule keyword = "if" if { false } / "é"i "!";
        pub rule counted = take(5);
        pub rule field = within(2, letters "!");
        pub rule field_then_open = within(2, letters) "!" if { false } / letters if { false };
        pub rule refused_field = within(2, letters) if { false };
        pub rule steered = switch(false) "1" (if { is_on.get() } "2" "3")? if { false };
        #[allow(hidden_alternative)]
        pub rule dispatched = ("1" / "12" / "13" / "14") ~ if { false };
        pub rule looks = !"123" "1" if { false };
        pub rule peeks = custom(|cx| (cx.peek_while(|c| c == 'a').len() == 2).then_some(())) [_]*;
        pub rule advances = custom(|cx| cx.advance(4));
        pub rule sees_all = custom(|cx| cx.rest().contains('!').then_some(())) [_]*;
        pub rule nested = "((((" [^ '!']* "!" / nest;
        rule nest = "(" nest? ")";

        pub rule item =
            "(" item ** "," ")" / text::string() / "let" "=" item / &(letters ":") letters ":" item
            / n:['0'..='3'] within(n as u8 - b'0', letters?) / "#" !"##" custom(|cx| cx.advance(1))
            / "@" at(0, "(");
    }
}

fn missing<T>(result: Result<T, ParseError>) -> Option<usize> {
    let error = result.err().expect("it fails");
    assert_eq!(error.is_incomplete(), error.missing().is_some());
    error.missing()
}

#[test]
fn a_literal_is_incomplete_only_while_it_could_still_match() {
    let all = ["", "OK\r", "OK\rX", "X", "OK\r\n!"].map(|it| missing(g::reply(it)));
    assert_eq!(all, [Some(1), Some(1), None, None, None]);
    let all = ["if", "if ", "É", "É?"].map(|it| missing(g::keyword(it)));
    assert_eq!(all, [Some(1), None, Some(1), None]);
}

#[test]
fn a_count_says_how_much_is_missing() {
    let error = g::counted("four").unwrap_err();
    assert_eq!(error.to_string(), "1:1: expected 5 more characters, found only 4: 1 is missing");
    assert_eq!((error.missing(), missing(g::counted("日本"))), (Some(1), Some(3)));
    assert_eq!(
        g::counted("").unwrap_err().message(),
        "expected 5 more characters, found end of input"
    );
}

#[test]
fn nothing_can_be_added_to_a_field() {
    assert_eq!(["a", "ab"].map(|it| missing(g::field(it))), [Some(1), None]);
    assert_eq!(missing(g::refused_field("ab")), None);
    assert_eq!(missing(g::field_then_open("ab")), Some(1));
}

#[test]
fn shortcuts_look_no_further_than_the_grammar() {
    assert_eq!((missing(g::steered("1")), missing(g::dispatched("1"))), (None, None));
    assert_eq!(["12", "124"].map(|it| missing(g::looks(it))), [Some(1), None]);
}

#[test]
fn a_custom_parser_has_seen_what_it_asked_for() {
    assert_eq!(["a", "ab", "aaa"].map(|it| missing(g::peeks(it))), [Some(1), None, Some(1)]);
    assert_eq!(["é", "abcé"].map(|it| missing(g::advances(it))), [Some(2), None]);
    assert_eq!(missing(g::sees_all("no")), Some(1));
}

#[test]
fn a_limit_is_incomplete_if_an_earlier_alternative_was() {
    for (text, is_incomplete) in [("((((", true), ("(((x", false)] {
        let mut parser = g::Parser::new(text);
        parser.options.max_depth = 2;
        let error = parser.nested().unwrap_err();
        assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::NestingLimit, is_incomplete));
    }
}

grammar! {
    grammar pair for [u32] {
        pub rule both = [1] [2];
    }
}

#[test]
fn tokens_can_be_incomplete() {
    assert_eq!((missing(pair::both(&[1])), missing(pair::both(&[1, 3]))), (Some(1), None));
}

fn items() -> impl Strategy<Value = String> {
    let leaves = ["\"é\\n\"", "0", "2ab", "#x", "()", "(@)", "3a", "####", "le", ","];
    prop::sample::select(leaves.to_vec()).prop_map(String::from).prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3)
                .prop_map(|all| format!("({})", all.join(","))),
            inner.clone().prop_map(|it| format!("let={it}")),
            inner.prop_map(|it| format!("letter:{it}")),
        ]
    })
}

proptest! {
    /// So each prefix of a valid input parses or is incomplete, too.
    #[test]
    fn no_continuation_mends_an_error_that_is_not_incomplete(text in items()) {
        let whole = g::item(&text).map_err(|it| (it.offset(), it.is_incomplete()));
        for (end, _) in text.char_indices() {
            match g::item(&text[..end]) {
                Err(error) if !error.is_incomplete() => prop_assert_eq!(whole, Err((error.offset(), false))),
                Err(error) if whole.is_ok() => prop_assert!(error.missing() <= Some(text.len() - end)),
                _ => {}
            }
        }
    }
}
