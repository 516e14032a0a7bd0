//! The tokens. They are neither `Copy` nor `Clone`: the grammar only borrows them.

use std::ops::Range;

use autumn::Spanned;
use logos::{Lexer, Logos};

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+|//[^\r\n]*")]
#[rustfmt::skip]
pub enum Kind {
    #[token("else")] Else,
    #[token("false")] False,
    #[token("fn")] Fn,
    #[token("if")] If,
    #[token("let")] Let,
    #[token("return")] Return,
    #[token("true")] True,
    #[token("while")] While,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("=")] Assign,

    #[token("||")] Or,
    #[token("&&")] And,
    #[regex("[=!<>]=|[<>]")] Comparison,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[regex("[*/%]")] Factor,
    #[token("!")] Not,

    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")] Name,
    #[regex("[0-9]+")] Integer,
    #[token("\"", string)] String(Result<String, Flaw>),

    /// What starts no token. No rule takes it, so the parser says what it expected instead.
    Stray,
}

/// What is wrong with a string.
pub struct Flaw {
    pub message: &'static str,
    span: Range<usize>,
}

pub struct Token<'s> {
    pub kind: Kind,
    pub text: &'s str,
    span: Range<usize>,
}

/// Errors quote tokens of up to this many bytes.
const LONGEST_SHOWN: usize = 40;

impl Spanned for Token<'_> {
    /// A flawed string is narrowed to its flaw, for the error to point there.
    fn span(&self) -> Range<usize> {
        match &self.kind {
            Kind::String(Err(flaw)) => flaw.span.clone(),
            _ => self.span.clone(),
        }
    }

    fn describe(&self) -> Option<String> {
        Some(match self.kind {
            Kind::String(_) => "a string".to_owned(),
            Kind::Name if self.text.len() > LONGEST_SHOWN => "a name".to_owned(),
            Kind::Integer if self.text.len() > LONGEST_SHOWN => "an integer".to_owned(),
            _ => format!("{:?}", self.text),
        })
    }
}

/// Never fails: mistakes become tokens, so that they are reported in order with the parser's.
pub fn tokenize(source: &str) -> Vec<Token<'_>> {
    let token = |(kind, span): (Result<Kind, ()>, Range<usize>)| Token {
        kind: kind.unwrap_or(Kind::Stray),
        text: &source[span.clone()],
        span,
    };
    Kind::lexer(source).spanned().map(token).collect()
}

/// Reads on from an opening quote to the closing one, or to the end of the line.
fn string(lexer: &mut Lexer<Kind>) -> Option<Result<String, Flaw>> {
    let (start, rest) = (lexer.span().end, lexer.remainder());
    let mut characters = rest.char_indices().take_while(|(_, c)| !matches!(c, '\r' | '\n'));
    let (mut value, mut flaw) = (String::new(), None);
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => {
                lexer.bump(at + 1);
                return Some(flaw.map_or(Ok(value), Err));
            }
            '\\' => match characters.next() {
                Some((_, 'n')) => value.push('\n'),
                Some((_, 't')) => value.push('\t'),
                Some((_, it @ ('"' | '\\'))) => value.push(it),
                Some((_, other)) => {
                    let span = start + at..start + at + 1 + other.len_utf8();
                    flaw.get_or_insert(Flaw { message: r#"an escape is \n, \t, \" or \\"#, span });
                }
                None => break,
            },
            _ => value.push(character),
        }
    }
    lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
    let end = lexer.span().end;
    Some(
        Err(flaw.unwrap_or(Flaw { message: "the string lacks its closing quote", span: end..end })),
    )
}
