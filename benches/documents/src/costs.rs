//! What parsing, repairing and editing cost.

use std::ops::Range;

use autumn::document::Editable;

use crate::Settings;
use crate::languages::Language;
use crate::meters::{held, median, medians, seconds, warm_seconds};
use crate::mistakes::{Mistake, line_of};
use crate::peer::{self, Peer};
use crate::random::Random;

const MEGABYTE: usize = 1_000_000;
const ROUNDS: usize = 5;

/// One valid text of about this size, and of as many different files as that takes. If one file is
/// near that size, it is that.
fn text_of_size<L: Language>(files: &[String], size: usize) -> String {
    let near = files.iter().find(|it| (size * 9 / 10..size * 3 / 2).contains(&it.len()));
    near.cloned().unwrap_or_else(|| {
        let (mut parts, mut length) = (Vec::<&str>::new(), 0);
        for file in files.iter().cycle().take(10 * files.len()) {
            // What one file declares may break another.
            let fits = || L::parses(&L::join(&[&parts[..], &[&**file]].concat()));
            if length + file.len() < size * 21 / 20 && (L::JOINS_FREELY || fits()) {
                parts.push(&**file);
                length += file.len();
            }
        }
        L::join(&parts)
    })
}

fn open<L: Language>(text: &str) -> L::Document {
    L::Document::from(text.to_owned())
}

/// Places inside long words, where another letter most likely leaves the text valid.
fn harmless_changes(text: &str, tokens: &[Range<usize>], random: &mut Random) -> Vec<usize> {
    let is_long_word = |it: &&Range<usize>| {
        let word = text[(*it).clone()].trim_matches('"');
        word.len() > 8 && word.bytes().all(|it| it.is_ascii_alphabetic() || it == b'_')
    };
    let words: Vec<_> = tokens.iter().filter(is_long_word).collect();
    (0..400).map(|_| words[random.below(words.len())].end - 2).collect()
}

/// The median time of changing one letter: ours, and tree-sitter's if there is a `peer`.
fn one_letter<L: Language>(text: &str, places: &[usize], peer: Option<&mut Peer>) -> (f64, f64) {
    let (mut document, mut theirs) = (open::<L>(text), peer.map(|it| (it.parse(text), it)));
    assert!(document.errors().is_empty());
    let (mut ours, mut others) = (Vec::new(), vec![0.0]);
    for &place in places {
        let (range, mut times) = (place..place + 1, Vec::new());
        for letter in ["q", &text[range.clone()]] {
            let time = seconds(|| document.edit(range.clone(), letter));
            if !document.errors().is_empty() {
                document.edit(range.clone(), &text[range.clone()]).expect("it is a range");
                break;
            }
            times.push(time);
            if let Some((tree, peer)) = theirs.as_mut().filter(|_| others.len() < 100) {
                let edit = peer::edit(text, range.clone(), 1);
                others.push(seconds(|| peer.reparse(tree, &edit, document.text())));
            }
        }
        ours.extend(times);
    }
    (median(ours), median(others))
}

/// The median time of a keystroke, and the share of them after which the text is broken.
fn typing<L: Language>(text: &str, random: &mut Random) -> (f64, f64) {
    let (mut document, mut times, mut broken) = (open::<L>(text), Vec::new(), 0);
    while times.len() < 10 * L::STATEMENT.len() {
        let line = line_of(text, text.floor_char_boundary(random.below(text.len())));
        let rest = text[line.clone()].trim_start();
        let (start, indentation) = (line.start, &text[line.start..line.end - rest.len()]);
        let whole = [indentation, L::STATEMENT, "\n"].concat();
        let mut edit = |range, new: &str| {
            let time = seconds(|| document.edit(range, new));
            (time, document.errors().is_empty())
        };
        let fits = edit(start..start, &whole).1;
        let first = start + indentation.len();
        edit(first..first + L::STATEMENT.len(), "");
        let typed = if fits { L::STATEMENT } else { "" };
        for index in 0..typed.len() {
            let (time, is_valid) = edit(first + index..first + index, &typed[index..=index]);
            times.push(time);
            broken += usize::from(!is_valid);
        }
        edit(start..first + typed.len() + 1, "");
    }
    let share = broken as f64 / times.len() as f64;
    (median(times), share)
}

/// A text with 100 mistakes, one in each hundredth of its tokens.
fn with_mistakes<L: Language>(text: &str, tokens: &[Range<usize>], random: &mut Random) -> String {
    let (mut document, mut mistakes) = (open::<L>(text), Vec::new());
    for part in tokens.chunks(tokens.len().div_ceil(100)) {
        let mut candidates = (0..200).filter_map(|_| Mistake::random(text, part, random));
        mistakes.extend(candidates.find(|Mistake { range, text: new, .. }| {
            document.edit(range.clone(), new).expect("it is a range");
            let is_mistake = !document.errors().is_empty();
            let made = range.start..range.start + new.len();
            document.edit(made, &text[range.clone()]).expect("it is a range");
            is_mistake
        }));
    }
    assert_eq!(mistakes.len(), 100);
    mistakes.iter().rev().fold(text.to_owned(), |text, it| it.made_in(&text))
}

/// What a document holds after many edits, as a multiple of what a fresh one does. Each puts a
/// letter into a word or takes it out again, and one in 100 does so with a bracket.
fn memory_after_edits<L: Language>(text: &str, places: &[usize]) -> f64 {
    let (_, edited) = held(|| {
        let mut document = open::<L>(text);
        for (index, &place) in places.iter().cycle().take(50_000).enumerate() {
            let letter =
                char::from(if index % 100 == 0 { b'(' } else { b'a' + (index % 26) as u8 });
            document.edit(place..place, letter.encode_utf8(&mut [0; 1])).expect("it is a range");
            document.edit(place..place + 1, "").expect("it is a range");
        }
        document
    });
    edited / held(|| open::<L>(text)).1
}

fn row(title: &str, (ours, theirs): (f64, f64), unit: &str, ratio: f64) {
    println!("| {title}, {unit} | {ours:.1} | {theirs:.1} | {ratio:.2} |");
}

fn own_row(title: &str, ratio: String) {
    println!("| {title} | | | {ratio} |");
}

pub fn measure<L: Language>(settings: &Settings, files: &[String]) {
    let (mut peer, mut random) = (Peer::new::<L>(), Random(settings.seed));
    let text = text_of_size::<L>(files, 2 * MEGABYTE);
    let size = text.len() as f64;
    let (fresh, theirs) =
        medians(ROUNDS, || (warm_seconds(|| open::<L>(&text)), warm_seconds(|| peer.parse(&text))));
    let title = format!("Speed on {:.1} MB of valid text", size / 1e6);
    row(&title, (size / 1e6 / fresh, size / 1e6 / theirs), "MB/s", theirs / fresh);

    let (ours, (tree, theirs)) = (held(|| open::<L>(&text)).1 - size, held(|| peer.parse(&text)));
    row("Memory of the tree", (ours / size, theirs / size), "bytes for each byte", ours / theirs);

    let places = harmless_changes(&text, &peer::tokens(&tree), &mut random);
    let (ours, theirs) = one_letter::<L>(&text, &places, Some(&mut peer));
    row("One character changed", (ours * 1e6, theirs * 1e6), "µs", theirs / ours);

    let large = L::join(&[&*text; 10]);
    let starts = large.match_indices(&text).map(|it| it.0).collect::<Vec<_>>();
    let spread = places.iter().zip(starts.iter().cycle()).map(|(place, start)| start + place);
    let larger = one_letter::<L>(&large, &Vec::from_iter(spread), None).0;
    own_row("The same in ten times the text, times that", format!("{:.2}", larger / ours));

    let (keystroke, broken) = typing::<L>(&text, &mut random);
    let title = format!("A keystroke, {:.0}% in broken text, of a fresh parse", 100.0 * broken);
    own_row(&title, format!("{:.2}%", 100.0 * keystroke / fresh));

    if let Some(declaration) = L::DECLARATION {
        let mut document = open::<L>(&text);
        let (time, fresh) = medians(ROUNDS, || {
            let time = seconds(|| document.edit(0..0, declaration));
            assert!(document.errors().is_empty());
            document.edit(0..declaration.len(), "").expect("it is a range");
            (time, seconds(|| open::<L>(&text)))
        });
        own_row(
            "A new typedef at the top, of a fresh parse",
            format!("{:.2}%", 100.0 * time / fresh),
        );
    }

    let text = text_of_size::<L>(files, MEGABYTE);
    let tokens = peer::tokens(&peer.parse(&text));
    let broken = with_mistakes::<L>(&text, &tokens, &mut random);
    let (with, without) = medians(ROUNDS, || {
        (warm_seconds(|| open::<L>(&broken)), warm_seconds(|| open::<L>(&text)))
    });
    let found = open::<L>(&broken).errors().len();
    let title = format!("100 mistakes in 1 MB ({found} errors), times the valid text");
    own_row(&title, format!("{:.2}", with / without));

    let places = harmless_changes(&text, &tokens, &mut random);
    let growth = memory_after_edits::<L>(&text, &places);
    own_row("Memory after 100,000 edits of 1 MB, times a fresh document's", format!("{growth:.2}"));

    hopeless::<L>(&mut random);
}

/// How the time for text that cannot be saved grows with its length.
fn hopeless<L: Language>(random: &mut Random) {
    let noise: String = (0..MEGABYTE).map(|_| char::from(random.below(128) as u8)).collect();
    let foreign = "(define (twice f) (lambda (x) (f (f x))))  ; Lisp's way\n".repeat(MEGABYTE / 50);
    for (title, text) in [("Noise", noise), ("Lisp", foreign), ("Brackets", "[".repeat(MEGABYTE))] {
        let [short, long] = [10, 1].map(|part| seconds(|| open::<L>(&text[..MEGABYTE / part])));
        let title = format!("{title}: 1 MB ({long:.2} s), times 100 KB");
        own_row(&title, format!("{:.2}", long / short));
    }
}
