//! Holds the document of a random grammar to the laws, under random edits.

#[allow(dead_code)]
#[path = "../../../examples/common/laws.rs"]
mod laws;
#[path = "../../../examples/common/random.rs"]
mod random;

use std::ops::Range;

use autumn::document::Editable;
use autumn::{ErrorKind, Options, ParseError};

use crate::{generate, inputs, print};

/// A document has no limit of steps, and a random grammar can take exponential time.
const MOST_STEPS: u64 = 1500;
const LONGEST: usize = 120;
const TEXTS: usize = 4;
const EDITS_OF_A_TEXT: usize = 12;

/// Puts a piece ahead of an item or in its place. That mostly leaves a text valid, and moves its states.
fn edit_of_an_item(
    text: &str,
    pieces: &[&str],
    random: &mut random::Random,
) -> (Range<usize>, String) {
    let ends = text.match_indices(print::SEPARATOR).map(|(at, it)| at + it.len());
    let starts: Vec<_> = [0].into_iter().chain(ends).collect();
    let first = random.below(starts.len());
    let last = (first + random.below(2)).min(starts.len() - 1);
    (starts[first]..starts[last], pieces[random.below(pieces.len())].into())
}

/// The functions of one grammar. Its values are shown as text.
pub struct Subject<D> {
    pub open: fn(&str, &Options) -> D,
    pub value: fn(&D) -> Result<String, ParseError>,
    pub plain: fn(&str, Options) -> Result<String, ParseError>,
}

impl<D: Editable> Subject<D> {
    fn is_cheap(&self, text: &str) -> bool {
        let mut options = Options::default();
        options.max_steps = Some(MOST_STEPS);
        let is_slow = |it: ParseError| it.kind() == ErrorKind::StepLimit;
        text.len() <= LONGEST && !(self.plain)(text, options).is_err_and(is_slow)
    }

    fn assert_sound(&self, document: &D) {
        let plain = |text: &str| (self.plain)(text, Options::default());
        laws::assert_sound(document, &|text| plain(text).is_ok());
        let (text, value) = (document.text(), (self.value)(document));
        match plain(text) {
            Ok(plain) => assert_eq!(value, Ok(plain), "in {text:?}"),
            Err(_) => assert_eq!(value.is_ok(), laws::repaired(document).is_some(), "in {text:?}"),
        }
    }

    /// Returns how many edits were made, and after how many of them some text was reused.
    pub fn assert_laws(&self, seed: u64) -> (usize, usize) {
        let (grammar, mut drawing) = (generate::grammar(seed), crate::random::Random(seed));
        let (mut random, mut options) = (random::Random(seed), Options::default());
        (options.__finest_runs, options.max_errors) = (true, 4);
        let drawn = (0..200).map(|_| inputs::draw(&grammar, &mut drawing));
        let mut items: Vec<_> =
            drawn.filter(|it| it.len() <= LONGEST / 6 && self.is_cheap(it)).collect();
        // Only text that parses is reused.
        items.sort_by_cached_key(|it| (self.plain)(it, Options::default()).is_err());
        items.truncate(16);
        let pieces: Vec<_> = items.iter().map(|it| [it, print::SEPARATOR].concat()).collect();
        let pieces: Vec<_> = pieces.iter().map(|it| &**it).chain([print::SEPARATOR]).collect();

        let (mut edits, mut reusing) = (0, 0);
        for items in items.chunks(items.len().div_ceil(TEXTS).max(1)) {
            let text = items.join(print::SEPARATOR);
            if !self.is_cheap(&text) {
                continue;
            }
            let (mut document, mut undo) = ((self.open)(&text, &options), None);
            self.assert_sound(&document);
            for _ in 0..EDITS_OF_A_TEXT {
                let old = document.text().to_owned();
                let (range, new) = undo.take().unwrap_or_else(|| match random.below(4) {
                    0 => random.edit(&old, &pieces),
                    _ => edit_of_an_item(&old, &pieces, &mut random),
                });
                if !self.is_cheap(&[&old[..range.start], &new, &old[range.end..]].concat()) {
                    continue;
                }
                // The fresh one has its runs cut otherwise, which must not show.
                let mut usual = options.clone();
                usual.__finest_runs = false;
                let open = |text: &str| (self.open)(text, &usual);
                laws::assert_edit_is_fresh(&mut document, (range.clone(), &new), &open);
                self.assert_sound(&document);
                let is_valid = document.errors().is_empty();
                undo = (!is_valid && random.below(3) > 0)
                    .then(|| (range.start..range.start + new.len(), old[range].to_owned()));
                edits += 1;
                reusing +=
                    usize::from(is_valid && document.profile().parsed < document.text().len());
            }
        }
        (edits, reusing)
    }
}
