//! The parser is built on each call (negligible next to these inputs).
use crate::json::Json;
use chumsky::{error::Error, prelude::*};

type In<'a> = &'a [u8];

/// With the zero-sized error type: the fastest configuration, no position or message.
pub fn parse(src: &str) -> Result<Json<'_>, String> {
    grammar::<EmptyErr>().parse(src.as_bytes()).into_result().map_err(|_| "syntax error".to_owned())
}

fn grammar<'a, E: Error<'a, In<'a>> + 'a>() -> impl Parser<'a, In<'a>, Json<'a>, extra::Err<E>> {
    let ws = any().filter(|c| matches!(*c, b' ' | b'\t' | b'\n' | b'\r')).repeated();
    let value = recursive(move |value| {
        let digit = any().filter(u8::is_ascii_digit);
        let digits = digit.repeated().at_least(1);
        let int = just(b'0').ignored().or(digits);
        let exp = one_of([b'e', b'E']).then(one_of([b'+', b'-']).or_not()).then(digits);
        let number = just(b'-')
            .or_not()
            .then(int)
            .then(just(b'.').then(digits).or_not())
            .then(exp.or_not())
            .to_slice()
            .map(|s: In<'a>| text(s).parse().unwrap());

        let hex = any().filter(u8::is_ascii_hexdigit);
        let simple = any()
            .filter(|c| matches!(*c, b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'))
            .ignored();
        let escape =
            just(b'\\').ignore_then(simple.or(just(b'u').ignore_then(hex.repeated().exactly(4))));
        let plain = any().filter(|c| *c >= b' ' && *c != b'"' && *c != b'\\').repeated();
        let body = plain.then(escape.then(plain).repeated()).to_slice().map(text);
        let string = body.delimited_by(just(b'"'), just(b'"'));

        let comma = just(b',').then(ws);
        let array = value
            .clone()
            .separated_by(comma)
            .collect()
            .delimited_by(just(b'[').then(ws), just(b']'));
        let member = string.then_ignore(ws.then(just(b':')).then(ws)).then(value);
        let object =
            member.separated_by(comma).collect().delimited_by(just(b'{').then(ws), just(b'}'));

        choice((
            string.map(Json::Str),
            number.map(Json::Num),
            object.map(Json::Obj),
            array.map(Json::Arr),
            just(b"true").map(|_| Json::Bool(true)),
            just(b"false").map(|_| Json::Bool(false)),
            just(b"null").map(|_| Json::Null),
        ))
        .then_ignore(ws)
    });
    ws.ignore_then(value)
}

fn text(bytes: &[u8]) -> &str {
    // SAFETY: the input came from a `&str` and is only ever cut next to ASCII bytes.
    unsafe { std::str::from_utf8_unchecked(bytes) }
}
