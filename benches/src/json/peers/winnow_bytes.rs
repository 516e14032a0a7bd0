use crate::json::Json;
use winnow::ascii::{digit0, digit1, multispace0 as ws};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair,
    terminated,
};
use winnow::token::{any, one_of, take_while};
use winnow::{Parser, Result};

type In<'a> = &'a [u8];

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    delimited(ws, value, ws)
        .parse(src.as_bytes())
        .map_err(|e| format!("syntax error at byte {}", e.offset()))
}

fn value<'a>(i: &mut In<'a>) -> Result<Json<'a>> {
    dispatch! { peek(any);
        b'"' => string.map(Json::Str),
        b'-' | b'0'..=b'9' => number.map(Json::Num),
        b'[' => array.map(Json::Arr),
        b'{' => object.map(Json::Obj),
        b't' => "true".map(|_| Json::Bool(true)),
        b'f' => "false".map(|_| Json::Bool(false)),
        b'n' => "null".map(|_| Json::Null),
        _ => fail,
    }
    .parse_next(i)
}

fn array<'a>(i: &mut In<'a>) -> Result<Vec<Json<'a>>> {
    delimited((b'[', ws), separated(0.., terminated(value, ws), (b',', ws)), b']').parse_next(i)
}

fn object<'a>(i: &mut In<'a>) -> Result<Vec<(&'a str, Json<'a>)>> {
    let member = separated_pair(string, (ws, b':', ws), terminated(value, ws));
    delimited((b'{', ws), separated(0.., member, (b',', ws)), b'}').parse_next(i)
}

fn plain(i: &mut In<'_>) -> Result<()> {
    take_while(0.., |c| c >= b' ' && c != b'"' && c != b'\\').void().parse_next(i)
}

fn escape(i: &mut In<'_>) -> Result<()> {
    preceded(
        b'\\',
        dispatch! { any;
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
            b'u' => take_while(4, winnow::stream::AsChar::is_hex_digit).void(),
            _ => fail,
        },
    )
    .parse_next(i)
}

fn string<'a>(i: &mut In<'a>) -> Result<&'a str> {
    let body = (plain, repeat::<_, _, (), _, _>(0.., (escape, plain))).take();
    delimited(b'"', body, b'"').map(text).parse_next(i)
}

fn number(i: &mut In<'_>) -> Result<f64> {
    let int = alt((b'0'.void(), (one_of(b'1'..=b'9'), digit0).void()));
    let exp = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    (opt(b'-'), int, opt((b'.', digit1)), opt(exp))
        .take()
        .map(|s: In<'_>| text(s).parse().unwrap())
        .parse_next(i)
}

fn text(bytes: &[u8]) -> &str {
    // SAFETY: the input came from a `&str` and is only ever cut next to ASCII bytes.
    unsafe { std::str::from_utf8_unchecked(bytes) }
}
