//! Holds the stream of a random grammar to its promises, under several cuttings.

use autumn::{Options, ParseError};

use crate::incomplete::expected;
use crate::model::{Grammar, Input};
use crate::random::Random;
use crate::{generate, inputs, interpret, print};

const TEXTS: usize = 40;
const LONGEST: usize = 60;
/// A random grammar can take exponential time.
const MOST_STEPS: u64 = 3000;

/// A record or an error, with where its record starts and the states after it.
#[derive(Debug, PartialEq)]
pub struct Pulled {
    pub offset: usize,
    pub result: Result<String, ParseError>,
    pub stores: Vec<Vec<u8>>,
}

/// The functions of one grammar. Its values are shown as text.
pub struct Subject {
    /// Feeds the pieces, and finishes if told to. After an error it skips past a comma.
    pub stream: fn(&[&[u8]], bool, &Options) -> Vec<Pulled>,
    /// A plain parse of the start of a text.
    pub plain: fn(&str) -> Result<String, ParseError>,
}

fn encoded(grammar: &Grammar, text: &str) -> Vec<u8> {
    match grammar.input {
        Input::Text => text.into(),
        _ => text.chars().map(|it| it as u8).collect(),
    }
}

impl Subject {
    /// Returns how many records and how many errors were compared.
    pub fn assert_promises(&self, seed: u64) -> (usize, usize) {
        let (grammar, mut random) = (generate::grammar(seed), Random(seed));
        let (mut counting, mut totals) = (Options::default(), (0, 0));
        counting.max_steps = Some(MOST_STEPS);
        for _ in 0..TEXTS {
            let items: Vec<_> = (0..3).map(|_| inputs::draw(&grammar, &mut random)).collect();
            let text = items.join(random.pick(&["", " ", ","]));
            let bytes = encoded(&grammar, &text);
            let single = Vec::from_iter(bytes.chunks(1));
            let is_slow = |it: &Pulled| {
                it.result.as_ref().is_err_and(|it| it.kind() == autumn::ErrorKind::StepLimit)
            };
            let is_cheap = |end| interpret::sees_end(&grammar, &text[..end], true).is_some();
            if bytes.len() > LONGEST || !text.char_indices().all(|it| is_cheap(it.0)) {
                continue;
            }
            let whole = (self.stream)(&[&bytes], true, &counting);
            if whole.iter().any(is_slow) {
                continue;
            }
            let context = format!("seed {seed}, {text:?}\n{}", print::stream(&grammar, "g"));
            let uneven = Vec::from_iter(bytes.chunks(2 + random.below(6)));
            for pieces in [&[&bytes[..]][..], &single, &uneven] {
                let cut = (self.stream)(pieces, true, &Options::default());
                assert_eq!(cut, whole, "in {pieces:?}, {context}");
            }
            if whole.first().is_some_and(|it| it.offset == 0) {
                self.assert_first_record(&grammar, &text, &whole[0], &context);
            }
            totals.0 += whole.iter().filter(|it| it.result.is_ok()).count();
            totals.1 += whole.iter().filter(|it| it.result.is_err()).count();
        }
        totals
    }

    /// It is that of a plain parse, and comes no later than the interpreter is sure of it.
    fn assert_first_record(&self, grammar: &Grammar, text: &str, first: &Pulled, context: &str) {
        match ((self.plain)(text), &first.result) {
            (Ok(plain), Ok(record)) => assert_eq!(&plain, record, "{context}"),
            (Err(plain), Err(error)) => {
                return assert_eq!(expected(&plain), expected(error), "{context}");
            }
            (Err(plain), Ok(_)) => panic!("only the plain parse fails: {plain}, {context}"),
            // The record is empty.
            (Ok(_), Err(_)) => return,
        }
        let mut prefixes = text.char_indices().map(|it| &text[..it.0]);
        if let Some(prefix) =
            prefixes.find(|it| interpret::sees_end(grammar, it, true) == Some(false))
        {
            let early = (self.stream)(&[&encoded(grammar, prefix)], false, &Options::default());
            assert_eq!(early.first(), Some(first), "after {prefix:?}, {context}");
        }
    }
}
