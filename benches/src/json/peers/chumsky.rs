//! The parser is built on each call (negligible next to these inputs).
use crate::json::Json;
use chumsky::{error::Error, prelude::*};

type In<'a> = &'a str;

/// With the zero-sized error type: the fastest configuration, no position or message.
pub fn parse(src: &str) -> Result<Json<'_>, String> {
    grammar::<EmptyErr>().parse(src).into_result().map_err(|_| "syntax error".to_owned())
}

/// With the error type that gives a position and an expected set.
pub fn parse_rich(src: &str) -> Result<Json<'_>, String> {
    grammar::<Rich<char>>().parse(src).into_result().map_err(|e| e[0].to_string())
}

fn grammar<'a, E: Error<'a, In<'a>> + 'a>() -> impl Parser<'a, In<'a>, Json<'a>, extra::Err<E>> {
    let ws = any().filter(|c| matches!(*c, ' ' | '\t' | '\n' | '\r')).repeated();
    let value = recursive(move |value| {
        let digit = any().filter(char::is_ascii_digit);
        let digits = digit.repeated().at_least(1);
        let int = just('0').ignored().or(digits);
        let exp = one_of(['e', 'E']).then(one_of(['+', '-']).or_not()).then(digits);
        let number = just('-')
            .or_not()
            .then(int)
            .then(just('.').then(digits).or_not())
            .then(exp.or_not())
            .to_slice()
            .map(|s: In<'a>| s.parse().unwrap());

        let hex = any().filter(char::is_ascii_hexdigit);
        let simple = any()
            .filter(|c| matches!(*c, '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'))
            .ignored();
        let escape =
            just('\\').ignore_then(simple.or(just('u').ignore_then(hex.repeated().exactly(4))));
        let plain = any().filter(|c| *c >= ' ' && *c != '"' && *c != '\\').repeated();
        let body = plain.then(escape.then(plain).repeated()).to_slice();
        let string = body.delimited_by(just('"'), just('"'));

        let comma = just(',').then(ws);
        let array =
            value.clone().separated_by(comma).collect().delimited_by(just('[').then(ws), just(']'));
        let member = string.then_ignore(ws.then(just(':')).then(ws)).then(value);
        let object =
            member.separated_by(comma).collect().delimited_by(just('{').then(ws), just('}'));

        choice((
            string.map(Json::Str),
            number.map(Json::Num),
            object.map(Json::Obj),
            array.map(Json::Arr),
            just("true").map(|_| Json::Bool(true)),
            just("false").map(|_| Json::Bool(false)),
            just("null").map(|_| Json::Null),
        ))
        .then_ignore(ws)
    });
    ws.ignore_then(value)
}
