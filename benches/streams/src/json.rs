//! JSON from a reader, beside the plain grammar on the same text in memory.

use std::fs::File;
use std::hint::black_box;
use std::io::{self, Read};

use value::Json;

use crate::heap;
use crate::timing::compare;

#[macro_use]
#[path = "../../src/json/grammar.rs"]
mod grammar;
#[allow(dead_code)]
#[path = "../../src/json/value.rs"]
mod value;

json_grammar!(streamed {
    #[stream]
    pub rule record -> Json<'input> = value;
});

/// Entries of a log, of about 200 bytes each.
fn entries(size: usize) -> Vec<String> {
    let mut total = 0;
    let all = (1_u64..).map(|index| {
        let n = index.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 8;
        format!(
            r#"{{"time": {}.{:03}, "level": "{}", "path": "/orchard/{n:x}", "status": {}, "cached": {}, "tags": [{}], "message": "{}"}}"#,
            1_700_000_000 + index,
            n % 1000,
            ["info", "warning", "debug"][n as usize % 3],
            200 + n % 7 * 50,
            n % 2 == 0,
            vec!["\"leaf\""; n as usize % 4].join(", "),
            "秋の葉 falls, \\\"slowly\\\" ".repeat(n as usize % 5),
        )
    });
    let fits = |entry: &String| {
        total += entry.len() + 1;
        total <= size
    };
    all.take_while(fits).collect()
}

fn count_records(mut reader: impl Read) -> usize {
    let (mut stream, mut count) = (streamed::Stream::new(), 0);
    while let Some(record) = stream.pull_from(&mut reader).unwrap() {
        black_box(record);
        count += 1;
    }
    count
}

/// A text, so many times over.
struct Repeated<'a> {
    text: &'a [u8],
    rest: &'a [u8],
    times: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.times > 0 {
            (self.rest, self.times) = (self.text, self.times - 1);
        }
        self.rest.read(buffer)
    }
}

pub fn lines() {
    const TIMES: usize = 50;
    let text = entries(20_000_000).join("\n") + "\n";
    let streamed = || count_records(Repeated { text: text.as_bytes(), rest: &[], times: TIMES });
    let in_memory = || {
        let lines = (0..TIMES).flat_map(|_| text.lines());
        lines
            .map(|line| black_box(grammar::plain::value(line).unwrap()))
            .fold(0, |count, _| count + 1)
    };
    let peak = heap::peak(|| assert_eq!(streamed(), TIMES * text.lines().count()));
    println!("1 GB of JSON lines, peak heap: {:.2} MB", peak / 1e6);
    compare("1 GB of JSON lines, times the time from memory", 3, [&streamed, &in_memory]);
}

pub fn one_record() {
    let text = format!("[{}]\n", entries(50_000_000).join(","));
    let path = std::env::temp_dir().join(format!("autumn-record-{}.json", std::process::id()));
    std::fs::write(&path, &text).unwrap();
    let streamed = || count_records(File::open(&path).unwrap());
    let in_memory = || usize::from(black_box(grammar::plain::value(&text)).is_ok());
    assert_eq!((streamed(), in_memory()), (1, 1));
    compare("One record of 50 MB, times the time from memory", 5, [&streamed, &in_memory]);
    std::fs::remove_file(path).unwrap();
}
