//! Grammars over bytes and over tokens.

use std::ops::Range;

use autumn::grammar;

grammar! {
    grammar binary for [u8] {
        rule length -> u32 = bytes:take(4) { u32::from_be_bytes(bytes.try_into().unwrap()) };

        pub rule magic -> u8 = b"\x89P" "ng"i version:[1..=3 | 0xF0..] { version };
        pub rule blob -> &[u8] = n:length bytes:take(n) { bytes };
        pub rule items -> Vec<u8> = n:length all:[_]*<{ n }> { all };
        pub rule record -> (&[u8], u8) = [n] name:within(n, $([b'a'..=b'z']*)) [last] { (name, last) };
        pub rule nothing(size: usize) -> usize = n:length all:take(size)*<{ n }> { all.len() };
    }
}

#[test]
fn bytes_are_matched_and_sliced() {
    assert_eq!(binary::magic(b"\x89PNg\xFF"), Ok(0xFF));
    assert_eq!(binary::magic(b"\x89PNg\x04").unwrap_err().offset(), 4);
    assert_eq!(binary::blob(b"\0\0\0\x02hi"), Ok(&b"hi"[..]));
    assert_eq!(binary::record(b"\x02abc"), Ok((&b"ab"[..], b'c')));
    assert_eq!(binary::record(b"\x02a1c").unwrap_err().offset(), 2);
}

#[test]
fn a_huge_length_in_a_short_input_fails_at_once() {
    let input = [0xFF; 20];
    assert_eq!(binary::blob(&input).unwrap_err().expected(), ["4294967295 more bytes"]);
    assert_eq!(binary::items(&input).unwrap_err().offset(), 20);
    assert!(binary::nothing(&input[..4], 0).is_err());
    assert_eq!(binary::nothing(&[0, 0, 0, 3], 0), Ok(3));
}

/// Has no trait at all.
enum Token {
    Name(String),
    Number { value: i64 },
    Comma,
}

grammar! {
    grammar plain for [Token] {
        pub rule names -> Vec<&str> = ([Token::Name(name)] { name.as_str() }) ** [Token::Comma];
        pub rule positive -> i64 = [Token::Number { value } if *value > 0] { *value };
        pub rule rest -> usize = all:$([^ Token::Comma]*) last:[_]? { all.len() + usize::from(last.is_some()) };
    }
}

#[test]
fn tokens_need_no_traits_and_patterns_borrow_from_them() {
    let tokens = [Token::Name("a".into()), Token::Comma, Token::Name("b".into())];
    assert_eq!(plain::names(&tokens), Ok(vec!["a", "b"]));
    let error = plain::names(&tokens[..2]).unwrap_err();
    assert_eq!((error.offset(), error.expected()), (2, &["name".to_owned()][..]));
    assert_eq!(plain::rest(&tokens[..2]), Ok(2));
    assert_eq!(
        [1, 0].map(|value| plain::positive(&[Token::Number { value }]).ok()),
        [Some(1), None]
    );
}

grammar! {
    grammar words<'s> for [(&'s str, Range<usize>)] {
        pub rule call -> &'s str = [(name, _)] [("(", _)] [(")", _)] { name };
    }
}

grammar! {
    grammar runs<T: PartialEq> for [T] {
        state first: CopyState<Option<&T>>;

        pub rule same -> usize = [x] do { first.set(Some(x)) } rest:[y if first.get() == Some(y)]* { 1 + rest.len() };
    }
}

#[test]
fn errors_point_into_the_source_of_tokens_that_know_it() {
    let tokens = [("f", 0..1), ("(", 4..5), ("x", 8..9)];
    let error = words::call(&tokens).unwrap_err();
    assert_eq!(error.span(), 8..9);
    assert!(error.to_string().ends_with("found \"x\""), "{error}");
    assert_eq!(words::call(&tokens[..2]).unwrap_err().span(), 5..5);
}

#[test]
fn a_grammar_can_be_generic_over_its_tokens() {
    assert_eq!([runs::same(&[1, 1]).ok(), runs::same(&["a", "b"]).ok()], [Some(2), None]);
}

grammar! {
    grammar signed for [i32] {
        pub rule sign -> i8 = [0..] { 1 } / [..0] { -1 };
        pub rule not_positive = ![0..] [_];
        pub rule even = [n if *n % 2 == 0];
    }
}

#[test]
fn numbers_that_are_tokens_may_be_negative() {
    assert_eq!((signed::sign(&[300]), signed::sign(&[-3])), (Ok(1), Ok(-1)));
    assert!(signed::not_positive(&[-3]).is_ok());
    assert_eq!(signed::even(&[3]).unwrap_err().expected(), ["even"]);
}
