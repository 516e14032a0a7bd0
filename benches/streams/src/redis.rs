//! Redis's protocol, RESP 2, in pieces.

use std::hint::black_box;

use winnow::ascii::dec_int;
use winnow::combinator::{dispatch, fail, repeat, terminated};
use winnow::error::ErrMode;
use winnow::token::{any, take, take_till};
use winnow::{ModalResult, Parser, Partial};

use crate::timing::compare;

#[derive(Debug, PartialEq)]
pub enum Frame<'a> {
    Simple(&'a [u8]),
    Error(&'a [u8]),
    Integer(i64),
    Bulk(&'a [u8]),
    Array(Vec<Frame<'a>>),
    Null,
}

fn decimal(digits: &[u8], sign: i64) -> Option<i64> {
    let add =
        |value: i64, digit: &u8| value.checked_mul(10)?.checked_add(sign * i64::from(digit - b'0'));
    digits.iter().try_fold(0, add)
}

autumn::grammar! {
    grammar resp for [u8] {
        #[stream]
        pub rule frame -> Frame<'input> =
              "+" text:line { Frame::Simple(text) }
            / "-" text:line { Frame::Error(text) }
            / ":" value:integer { Frame::Integer(value) }
            / "$" length:integer it:(if { length < 0 } { Frame::Null } / body:take(length) "\r\n" { Frame::Bulk(body) }) { it }
            / "*" count:integer it:(if { count < 0 } { Frame::Null } / all:frame*<{ count }> { Frame::Array(all) }) { it };

        rule line -> &[u8] = text:$([^ b'\r']*) "\r\n" { text };
        rule integer -> i64 = minus:"-"? digits:$([b'0'..=b'9']+) "\r\n"
            {? decimal(digits, if minus.is_some() { -1 } else { 1 }).ok_or("too large") };
    }
}

type Input<'a> = Partial<&'a [u8]>;

fn line<'a>(input: &mut Input<'a>) -> ModalResult<&'a [u8]> {
    terminated(take_till(0.., b'\r'), b"\r\n").parse_next(input)
}

fn integer(input: &mut Input) -> ModalResult<i64> {
    terminated(dec_int, b"\r\n").parse_next(input)
}

fn bulk<'a>(input: &mut Input<'a>) -> ModalResult<Frame<'a>> {
    let Ok(length) = usize::try_from(integer(input)?) else { return Ok(Frame::Null) };
    terminated(take(length), b"\r\n").map(Frame::Bulk).parse_next(input)
}

fn array<'a>(input: &mut Input<'a>) -> ModalResult<Frame<'a>> {
    let Ok(count) = usize::try_from(integer(input)?) else { return Ok(Frame::Null) };
    repeat(count, frame).map(Frame::Array).parse_next(input)
}

fn frame<'a>(input: &mut Input<'a>) -> ModalResult<Frame<'a>> {
    dispatch! { any;
        b'+' => line.map(Frame::Simple),
        b'-' => line.map(Frame::Error),
        b':' => integer.map(Frame::Integer),
        b'$' => bulk,
        b'*' => array,
        _ => fail,
    }
    .parse_next(input)
}

fn with_winnow(bytes: &[u8], piece: usize, mut each: impl FnMut(Frame)) -> usize {
    let (mut buffer, mut count) = (Vec::new(), 0);
    for piece in bytes.chunks(piece) {
        buffer.extend_from_slice(piece);
        let mut input = Partial::new(&buffer[..]);
        let left = loop {
            let before = input.len();
            match frame(&mut input) {
                Ok(frame) => each(frame),
                Err(ErrMode::Incomplete(_)) => break before,
                Err(error) => panic!("{error}"),
            }
            count += 1;
        };
        buffer.drain(..buffer.len() - left);
    }
    count
}

fn with_autumn(bytes: &[u8], piece: usize, mut each: impl FnMut(Frame)) -> usize {
    let (mut stream, mut count) = (resp::Stream::new(), 0);
    for piece in bytes.chunks(piece) {
        stream.feed(piece);
        while let Some(frame) = stream.pull().unwrap() {
            each(frame);
            count += 1;
        }
    }
    count
}

fn bulk_of(length: usize) -> String {
    format!("${length}\r\n{}\r\n", "x".repeat(length))
}

fn command(n: usize) -> String {
    let sizes =
        [&[3, 8 + n % 17][..], &[3, 8 + n % 17, 16 + n % 200], &[4, 12, 5, n % 30, 7, n % 50]];
    let sizes = sizes[n % 3];
    format!("*{}\r\n{}", sizes.len(), sizes.iter().map(|&it| bulk_of(it)).collect::<String>())
}

fn reply(n: usize) -> String {
    match n % 8 {
        0..=2 => "+OK\r\n".into(),
        3 => format!(":{}\r\n", n % 100_000),
        4 => "$-1\r\n".into(),
        5 => "-ERR no such key\r\n".into(),
        _ => bulk_of(n % 200),
    }
}

pub fn beside_winnow() {
    const PIECE: usize = 4096;
    let both = |n| command(n) + &reply(n >> 8);
    let kinds: [(&str, &dyn Fn(usize) -> String); 3] =
        [("commands", &command), ("replies", &reply), ("both", &both)];
    for (name, make) in kinds {
        let numbers =
            (1..=300_000_u64).map(|it| (it.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 33) as usize);
        let bytes = numbers.map(make).collect::<String>().into_bytes();
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        with_autumn(&bytes[..100_000], PIECE, |it| ours.push(format!("{it:?}")));
        with_winnow(&bytes[..100_000], PIECE, |it| theirs.push(format!("{it:?}")));
        assert_eq!(ours, theirs);
        let keep = |frame: Frame| drop(black_box(frame));
        let (ours, theirs) =
            (|| with_autumn(&bytes, PIECE, keep), || with_winnow(&bytes, PIECE, keep));
        compare(&format!("Redis's {name}, times the time of winnow"), 15, [&ours, &theirs]);
    }
}

pub fn long_field() {
    let [long, short] = [50_000_000, 5_000_000].map(bulk_of);
    let read = |text: &str| with_autumn(text.as_bytes(), 1024, |frame| drop(black_box(frame)));
    assert_eq!((read(&long), read(&short)), (1, 1));
    compare(
        "A field of 50 MB, times the time of one of 5 MB",
        9,
        [&|| read(&long), &|| read(&short)],
    );
}
