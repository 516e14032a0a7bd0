//! `#[stream]`: records that arrive in pieces.

use std::cell::Cell;
use std::io::{self, Read};
use std::rc::Rc;

use autumn::{ErrorKind, ParseError, Span, grammar};
use proptest::prelude::*;

/// The generated type must not hide this one.
#[derive(Debug, PartialEq)]
pub struct Stream<'a>(&'a str, Span);

grammar! {
    grammar items for str {
        use grammar autumn::text;
        pub state count: CopyState<usize>;
        state seen: SymbolTable<String, ()>;

        skip = (text::whitespace() / "/*" ~ until([^ '!'], "*/"))*;
        word = ['a'..='z'];

        #[stream]
        pub rule item -> Stream<'input> = do { count.set(count.get() + 1) } it:$(body) { Stream(it, @it) };

        #[memo]
        rule body =
            "(" body* ")" / text::string() / "end" / longest("<" / "<=" / "<<=")
            / "let" name:text::identifier() ";" do {? name: seen.insert(name.into(), ()).map_or(Ok(()), |()| Err("twice")) }
            / n:['0'..='3'] within(n as u8 - b'0', text::identifier()?) ";"
            / "?" custom(|cx| cx.advance(cx.peek_while(|c| c == '?').len())) !"-" / "+" ("," "+")*;
    }
}

macro_rules! drain {
    ($stream:ident, $seen:ident) => {
        loop {
            match $stream.pull().map(|it| it.map(|record| format!("{record:?}"))) {
                Ok(Some(record)) => $seen.push(format!("{} {record}", $stream.offset())),
                Ok(None) => break,
                Err(error) => {
                    $seen.push(format!("{error} {:?} {:?}", error.span(), error.labels()));
                    $stream.skip_past(b"\n");
                }
            }
        }
    };
}

/// All records and errors, and the count at the end.
fn read_in(pieces: &[&[u8]], max_record: usize) -> (Vec<String>, usize) {
    let (mut stream, mut seen) = (items::Stream::new(), Vec::new());
    stream.options.max_record = max_record;
    for piece in pieces {
        stream.feed(piece);
        drain!(stream, seen);
    }
    stream.finish();
    drain!(stream, seen);
    (seen, stream.state.count.get())
}

const PIECES: [&[u8]; 24] = [
    b"(",
    b")",
    b" ",
    b"\n",
    b"\r\n",
    b"\r",
    b"/* c */",
    b"/*",
    b"/*!",
    b"\"\xC3\xA9\"",
    b"\"",
    b"end",
    b"<",
    b"=",
    b"let a;",
    b"let b ;",
    b"2ab;",
    b"3a",
    b"?",
    b"-",
    b"+",
    b",",
    b"\xFF",
    b"\xE6\x97",
];

proptest! {
    #[test]
    fn every_cutting_gives_the_same(
        parts in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..14),
        size in 2..9_usize,
        max_record in prop::sample::select(&[0, 6, 1000, 1000, 1000][..]),
    ) {
        let bytes = parts.concat();
        let whole = read_in(&[&bytes], max_record);
        for size in [1, size] {
            prop_assert_eq!(&read_in(&Vec::from_iter(bytes.chunks(size)), max_record), &whole);
        }
    }
}

#[test]
fn a_record_does_not_wait_for_its_last_skip() {
    for after in ["", " ", " /", " /* open", "/*!"] {
        let mut stream = items::Stream::new();
        stream.feed(format!("  (end){after}").as_bytes());
        assert_eq!(stream.pull(), Ok(Some(Stream("(end)", (0..5).into()))), "{after:?}");
        assert_eq!(stream.offset(), 2);
    }
}

#[test]
fn a_record_waits_while_more_could_change_it() {
    for (first, then, record) in
        [("+ /", "**/ ,+;", "+ /**/ ,+"), ("<", "<;", "<"), ("end", " ", "end")]
    {
        let mut stream = items::Stream::new();
        stream.feed(first.as_bytes());
        assert_eq!((stream.pull().unwrap().is_none(), stream.state.count.get()), (true, 0));
        stream.feed(then.as_bytes());
        assert_eq!(stream.pull().unwrap().unwrap().0, record);
    }
}

#[test]
fn errors_count_from_the_start_of_the_stream() {
    let mut stream = items::Stream::new();
    for _ in 0..1000 {
        stream.feed("\"é\"\r".as_bytes());
        assert!(stream.pull().unwrap().is_some() && stream.pull().unwrap().is_none());
        stream.feed(b"\n");
    }
    stream.feed("\"é\" let a; let a; end\nend".as_bytes());
    assert!(stream.pull().is_ok() && stream.pull().is_ok());
    let error = stream.pull().unwrap_err();
    assert_eq!((error.to_string(), error.span()), ("1001:16: twice".into(), 6016..6017));
    assert_eq!(stream.pull(), Err(error));
    assert_eq!((stream.offset(), &stream.buffered()[..6]), (6012, &b"let a;"[..]));
    stream.skip_past(b"\n");
    stream.finish();
    assert_eq!(stream.pull().unwrap().unwrap().0, "end");
    assert_eq!((stream.pull().unwrap().is_none(), stream.state.count.get()), (true, 1003));
}

#[test]
fn what_is_cut_off_or_no_text_is_an_error() {
    let error = |bytes: &[u8]| {
        let mut stream = items::Stream::new();
        stream.feed(bytes);
        stream.finish();
        stream.pull().map(drop).map_err(|it| (it.to_string(), it.is_incomplete())).unwrap_err()
    };
    assert_eq!(error(b"\n\"a\xFF\""), ("2:3: the byte 0xFF is not UTF-8 here".into(), false));
    assert_eq!(error(b"\"\xC3"), ("1:2: the input ends inside a character".into(), true));
    assert_eq!(error(b"let a"), (r#"1:6: expected ";", found end of input"#.into(), true));
}

grammar! {
    grammar frames<T: From<u8>>(attempts: &Cell<usize>) for [u8] {
        use grammar autumn::endian;

        #[stream]
        pub rule frame -> (T, &[u8]) = do { attempts.set(attempts.get() + 1) } it:(
            kind:[b'#'] length:endian::u32() body:take(length) { (kind.into(), body) }
            / kind:[b'+'] line:$([^ b'\n']*) "\n" { (kind.into(), line) }
            / kind:[b'<'] endian::little() { (kind.into(), &[][..]) }
            / kind:[b'@'] offset:[_] it:at(offset, take(1)) { (kind.into(), it) }
            / { (0.into(), &[][..]) }
        ) { it };
    }
}

#[test]
fn a_long_field_or_run_is_not_tried_again_for_each_piece() {
    let long = vec![b'x'; 100_000];
    for (head, tail) in [(&b"#\0\x01\x86\xA0"[..], &b""[..]), (b"+", b"\n")] {
        let attempts = Cell::new(0);
        let (mut stream, mut lengths) = (frames::Stream::<u32>::new(&attempts), Vec::new());
        for piece in [head, &long, tail].concat().chunks(100) {
            stream.feed(piece);
            lengths.extend(stream.pull().unwrap().map(|it| it.1.len()));
        }
        assert_eq!((lengths, attempts.get()), (vec![100_000], 2));
    }
}

#[test]
fn states_and_offsets_belong_to_the_stream_and_the_record() {
    let attempts = Cell::new(0);
    let mut stream = frames::Stream::<u8>::new(&attempts);
    stream.feed(b"<#\x01\0\0\0a@\x02");
    assert_eq!(stream.pull(), Ok(Some((b'<', &b""[..]))));
    assert_eq!(stream.pull(), Ok(Some((b'#', &b"a"[..]))));
    assert_eq!(stream.pull(), Ok(None));
    stream.feed(b"#\0\0\x01\0");
    assert_eq!(stream.pull(), Ok(Some((b'@', &b"#"[..]))));

    // What was lacking is forgotten when the user writes a state.
    stream.feed(&[0; 256]);
    assert_eq!(stream.pull(), Ok(None));
    stream.state.endian.order.set(autumn::ByteOrder::Big);
    assert_eq!(stream.pull().unwrap().unwrap().1.len(), 256);
}

#[test]
fn a_record_may_be_neither_empty_nor_past_the_limit() {
    let attempts = Cell::new(0);
    let error = |bytes: &[u8]| {
        let mut stream = frames::Stream::<u8>::new(&attempts);
        stream.options.max_record = 8;
        stream.feed(bytes);
        stream.pull().err().map(|it| it.kind())
    };
    assert_eq!(error(b"?"), Some(ErrorKind::Syntax));
    assert_eq!(error(b"+123456\n+"), None);
    for bytes in [&b"+1234567\n"[..], b"#\xFF\xFF\xFF\xFF"] {
        assert_eq!(error(bytes), Some(ErrorKind::RecordLimit));
    }
}

/// Gives each of its results in turn, and must not be asked for more.
struct Script(Vec<io::Result<&'static [u8]>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.remove(0)?.read(buffer)
    }
}

#[test]
fn a_reader_is_asked_only_for_what_is_needed() {
    let failure = |kind: io::ErrorKind| Err(kind.into());
    let (interrupted, blocked) =
        (failure(io::ErrorKind::Interrupted), failure(io::ErrorKind::WouldBlock));
    let mut reader = Script(vec![Ok(b"() ("), interrupted, blocked, Ok(b") end"), Ok(b"")]);
    let mut stream = items::Stream::new();
    let mut next = || -> Result<_, ParseError> {
        Ok((stream.pull_from(&mut reader)?.map(|it| it.0.to_owned()), reader.0.len()))
    };
    assert_eq!(next(), Ok((Some("()".into()), 4)));
    let error = next().unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Io, 4));
    assert_eq!(error.downcast_ref::<io::Error>().unwrap().kind(), io::ErrorKind::WouldBlock);
    assert_eq!(next(), Ok((Some("()".into()), 1)));
    assert_eq!(next(), Ok((Some("end".into()), 0)));
    assert_eq!(next(), Ok((None, 0)));
}

#[test]
fn a_long_record_from_a_file_takes_few_attempts() {
    let (attempts, mut line) =
        (Cell::new(0), b"+".chain(io::repeat(b'x').take(1 << 20)).chain(&b"\n"[..]));
    let mut stream = frames::Stream::<u8>::new(&attempts);
    assert_eq!(stream.pull_from(&mut line).unwrap().unwrap().1.len(), 1 << 20);
    assert_eq!(attempts.get(), 2);
}

grammar! {
    grammar counting for str {
        pub state lines: CopyState<usize>;
        skip = ("\n" do { lines.set(lines.get() + 1) })*;

        #[stream]
        pub rule line -> usize = "x" { lines.get() };
    }
}

grammar! {
    grammar placed for str {
        skip = " "*;

        #[stream]
        pub rule end -> usize = "x" end:pos { end };
    }
}

#[test]
fn a_skip_is_waited_for_if_the_record_can_tell_how_far_it_went() {
    let mut stream = counting::Stream::new();
    stream.feed(b"\nx\n");
    assert_eq!((stream.pull(), stream.state.lines.get()), (Ok(None), 1));
    stream.feed(b"\nx");
    assert_eq!(stream.pull(), Ok(Some(3)));

    let mut stream = placed::Stream::default();
    stream.feed(b" x ");
    assert_eq!(stream.pull(), Ok(None));
    stream.feed(b" x");
    assert_eq!(stream.pull(), Ok(Some(3)));
}

#[test]
fn a_stream_can_be_sent() {
    let mut stream = items::Stream::new();
    stream.feed(b"let a;");
    let count = std::thread::spawn(move || stream.pull().is_ok().then(|| stream.state.count.get()));
    assert_eq!(count.join().unwrap(), Some(1));
}

#[derive(Default, autumn::State)]
pub struct Latest(autumn::SymbolTable<u8, Rc<()>>);

grammar! {
    grammar overwriting(value: &Rc<()>) for [u8] {
        pub state latest: Latest;

        #[stream]
        pub rule key = [key] do { latest.0.insert(key, Rc::clone(value)); };
    }
}

#[test]
fn a_table_does_not_keep_what_earlier_records_overwrote() {
    let value = Rc::new(());
    let mut stream = overwriting::Stream::new(&value);
    stream.feed(&b"abc".repeat(3000));
    while stream.pull().unwrap().is_some() {}
    assert_eq!(stream.state.latest.0.len(), 3);
    assert!(Rc::strong_count(&value) < 1100);
}
