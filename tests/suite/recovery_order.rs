//! `recover` gives a value whenever its fallback can match, wherever the furthest failure lay.

use autumn::{ErrorKind, ParseError, grammar};

macro_rules! blocks {
    ($name:ident, $($memo:meta)?) => {
        grammar! {
            grammar $name for str {
                skip = [' ' | '\n']*;
                token name = ['a'..='c'];
                rule value = name / "fn" line* "end";
                rule statement = "let" name ("=" value)? / "if" name line* ("else" line*)? "end";
                $(#[$memo])?
                rule line -> bool = recover(statement { true }, [^ '\n']+ "" { false });
                pub rule file -> Vec<bool> = all:line* eof { all };
            }
        }
    };
}

blocks!(plain,);
blocks!(memoized, memo);

fn recovered(text: &str) -> (Result<Vec<bool>, ParseError>, Vec<ParseError>) {
    let (mut parser, mut twin) = (plain::Parser::new(text), memoized::Parser::new(text));
    (parser.options.recover, twin.options.recover) = (true, true);
    let value = parser.file();
    assert_eq!((&twin.file(), &twin.errors), (&value, &parser.errors), "{text:?}");
    (value, parser.errors)
}

#[test]
fn an_error_may_lie_in_what_matched_after_all() {
    let (value, errors) = recovered("let a = = b\nlet b\n?");
    assert_eq!(value, Ok(vec![true, false, true, false]));
    assert_eq!(errors.iter().map(ParseError::offset).collect::<Vec<_>>(), [8, 18]);
}

#[test]
fn a_fallback_may_uncover_an_earlier_error() {
    let (value, errors) = recovered("if a\nelse\nlet b");
    assert_eq!(value, Ok(vec![false, false, true]));
    assert_eq!(errors.iter().map(ParseError::offset).collect::<Vec<_>>(), [5, 15]);
}

#[test]
fn a_catch_all_fallback_always_gives_a_value() {
    let tokens: Vec<_> =
        "let a = fn \n if b \n let c \n else \n if a \n end \n end \n end \n let b = c"
            .split(' ')
            .collect();
    for at in 0..tokens.len() {
        for removed in 0..=2.min(tokens.len() - at) {
            for inserted in ["", "?", "=", "end", "else", "if", "fn", "let", "\n"] {
                let text = [&tokens[..at], &[inserted], &tokens[at + removed..]].concat().join(" ");
                let (value, errors) = recovered(&text);
                assert!(value.is_ok(), "{text:?}: {errors:?}");
                assert_eq!(errors.is_empty(), plain::file(&text).is_ok(), "{text:?}");
                assert!(errors.is_sorted_by_key(ParseError::offset), "{text:?}");
            }
        }
    }
}

#[test]
fn each_such_error_counts_once_towards_the_limit() {
    assert_eq!(recovered(&"let a = = b\n".repeat(50)).1.len(), 50);
    let (_, errors) = recovered(&"let a = = b\n".repeat(51));
    assert_eq!((errors.len(), errors[50].kind()), (51, ErrorKind::ErrorLimit));
}
