//! Dispatches on the first byte with a plain `match`, as the winnow parser does with `dispatch!`.
use crate::json::Json;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while_m_n};
use nom::character::complete::{char, digit0, digit1, multispace0 as ws, satisfy};
use nom::combinator::{all_consuming, fail, opt, recognize};
use nom::multi::{many0_count, separated_list0};
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{AsChar, IResult, Parser};

type In<'a> = &'a [u8];

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    match all_consuming(delimited(ws, value, ws)).parse(src.as_bytes()) {
        Ok((_, v)) => Ok(v),
        Err(e) => Err(format!("{:?}", e.map(|e| (src.len() - e.input.len(), e.code)))),
    }
}

fn value(i: In<'_>) -> IResult<In<'_>, Json<'_>> {
    match i.first() {
        Some(b'"') => string.map(Json::Str).parse(i),
        Some(b'-' | b'0'..=b'9') => number.map(Json::Num).parse(i),
        Some(b'[') => array.map(Json::Arr).parse(i),
        Some(b'{') => object.map(Json::Obj).parse(i),
        Some(b't') => tag("true").map(|_| Json::Bool(true)).parse(i),
        Some(b'f') => tag("false").map(|_| Json::Bool(false)).parse(i),
        Some(b'n') => tag("null").map(|_| Json::Null).parse(i),
        _ => fail().parse(i),
    }
}

fn array(i: In<'_>) -> IResult<In<'_>, Vec<Json<'_>>> {
    delimited((char('['), ws), separated_list0((char(','), ws), terminated(value, ws)), char(']'))
        .parse(i)
}

fn object(i: In<'_>) -> IResult<In<'_>, Vec<(&str, Json<'_>)>> {
    let member = separated_pair(string, (ws, char(':'), ws), terminated(value, ws));
    delimited((char('{'), ws), separated_list0((char(','), ws), member), char('}')).parse(i)
}

fn plain(i: In<'_>) -> IResult<In<'_>, In<'_>> {
    take_while(|c| c >= b' ' && c != b'"' && c != b'\\').parse(i)
}

fn escape(i: In<'_>) -> IResult<In<'_>, char> {
    let simple = satisfy(|c| matches!(c, '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'));
    let unicode = terminated(char('u'), take_while_m_n(4, 4, AsChar::is_hex_digit));
    preceded(char('\\'), alt((simple, unicode))).parse(i)
}

fn string(i: In<'_>) -> IResult<In<'_>, &str> {
    let body = recognize((plain, many0_count((escape, plain))));
    delimited(char('"'), body, char('"')).map(text).parse(i)
}

fn number(i: In<'_>) -> IResult<In<'_>, f64> {
    let int = alt((char('0'), terminated(satisfy(|c| matches!(c, '1'..='9')), digit0)));
    let exp = (satisfy(|c| c == 'e' || c == 'E'), opt(satisfy(|c| c == '+' || c == '-')), digit1);
    recognize((opt(char('-')), int, opt((char('.'), digit1)), opt(exp)))
        .map(|s: In<'_>| text(s).parse().unwrap())
        .parse(i)
}

fn text(bytes: &[u8]) -> &str {
    // SAFETY: the input came from a `&str` and is only ever cut next to ASCII bytes.
    unsafe { std::str::from_utf8_unchecked(bytes) }
}
