use crate::json::Json;
use winnow::ascii::{digit0, digit1, multispace0 as ws};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair,
    terminated,
};
use winnow::token::{any, one_of, take_while};
use winnow::{Parser, Result};

type In<'a> = &'a str;

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    delimited(ws, value, ws).parse(src).map_err(|e| format!("syntax error at byte {}", e.offset()))
}

fn value<'a>(i: &mut In<'a>) -> Result<Json<'a>> {
    dispatch! { peek(any);
        '"' => string.map(Json::Str),
        '-' | '0'..='9' => number.map(Json::Num),
        '[' => array.map(Json::Arr),
        '{' => object.map(Json::Obj),
        't' => "true".map(|_| Json::Bool(true)),
        'f' => "false".map(|_| Json::Bool(false)),
        'n' => "null".map(|_| Json::Null),
        _ => fail,
    }
    .parse_next(i)
}

fn array<'a>(i: &mut In<'a>) -> Result<Vec<Json<'a>>> {
    delimited(('[', ws), separated(0.., terminated(value, ws), (',', ws)), ']').parse_next(i)
}

fn object<'a>(i: &mut In<'a>) -> Result<Vec<(&'a str, Json<'a>)>> {
    let member = separated_pair(string, (ws, ':', ws), terminated(value, ws));
    delimited(('{', ws), separated(0.., member, (',', ws)), '}').parse_next(i)
}

fn plain(i: &mut In<'_>) -> Result<()> {
    take_while(0.., |c| c >= ' ' && c != '"' && c != '\\').void().parse_next(i)
}

fn escape(i: &mut In<'_>) -> Result<()> {
    preceded(
        '\\',
        dispatch! { any;
            '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => empty,
            'u' => take_while(4, winnow::stream::AsChar::is_hex_digit).void(),
            _ => fail,
        },
    )
    .parse_next(i)
}

fn string<'a>(i: &mut In<'a>) -> Result<&'a str> {
    let body = (plain, repeat::<_, _, (), _, _>(0.., (escape, plain))).take();
    delimited('"', body, '"').parse_next(i)
}

fn number(i: &mut In<'_>) -> Result<f64> {
    let int = alt(('0'.void(), (one_of('1'..='9'), digit0).void()));
    let exp = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (opt('-'), int, opt(('.', digit1)), opt(exp))
        .take()
        .map(|s: In<'_>| s.parse().unwrap())
        .parse_next(i)
}
