//! What could be inserted at a place, sorted by how little it makes up.

use alloc::{collections::BTreeSet, string::String, vec::Vec};
use core::cmp::Reverse;

use super::lines::is_closer;
use crate::document::terminals::{literal, sample};
use crate::runtime::records::failure::Failure;
use crate::runtime::syntax::probe::Probe;

/// What ends or parts things in most languages, the likeliest to be missing first.
const SEPARATORS: [&str; 5] = [";", ":", ",", "=", "."];
/// These mostly start comments, and a repair that hides the rest of a line would seem to be good.
const HIDING: [&str; 6] = ["#", "//", "--", "/*", "<!--", "\\"];
const OPENERS: [&str; 3] = ["(", "[", "{"];

#[derive(Default)]
pub(super) struct Choices {
    /// The place is inside a token, so no space may be added.
    pub is_in_token: bool,
    pub closers: Vec<String>,
    /// The other literals that an error would list, less operators.
    pub marks: Vec<String>,
    /// Short names, numbers and strings.
    pub operands: Vec<String>,
    /// Whether a name could stand here, which a guard may want to be a certain one.
    pub takes_words: bool,
    /// Those that `#[complete]` offers, sorted.
    pub names: Vec<String>,
    pub openers: Vec<String>,
    /// All the other literals.
    pub keywords: Vec<String>,
    pub operators: Vec<String>,
    pub takes_line_break: bool,
}

fn add(list: &mut Vec<String>, text: String) {
    if !list.contains(&text) {
        list.push(text);
    }
}

impl Choices {
    pub fn new(probe: Probe, failure: Option<&Failure>) -> Choices {
        let mut choices = Choices::default();
        let Some(failure) = failure else { return choices };
        choices.is_in_token = failure.is_in_token;
        for expectation in failure.expected.iter().filter(|it| !it.is_operator) {
            match literal(&expectation.text) {
                Some(text) if expectation.is_closer => add(&mut choices.closers, text),
                Some(text) if is_closer(&text) && text.len() == 1 => {
                    add(&mut choices.closers, text)
                }
                Some(text) if text.trim().is_empty() || OPENERS.contains(&&*text) => {}
                Some(text) => add(&mut choices.marks, text),
                None if failure.is_in_token => choices.operands.extend(sample(&expectation.text)),
                None => choices.takes_line_break |= expectation.text == "end of line",
            }
        }
        // A `text(..)` ends a token or names what is open. Any other might start a comment.
        let ends = |it: &String| failure.is_in_token || it.contains(char::is_alphanumeric);
        probe.texts.into_iter().filter(ends).for_each(|it| add(&mut choices.closers, it));
        // They may come in any order, which must not show.
        choices.names = BTreeSet::from_iter(probe.offered).into_iter().collect();
        probe.terminals.iter().for_each(|it| choices.add_terminal(it));
        choices.operands.sort_by_key(|it| (it != "x", it != "0"));

        let is_harmless = |it: &String| !HIDING.contains(&it.as_str());
        choices.operators.retain(is_harmless);
        if failure.expected.len() > 1 {
            choices.marks.retain(is_harmless);
        }

        let rank = |it: &String| SEPARATORS.iter().position(|known| known == it);
        choices.marks.sort_by_key(|it| (rank(it).unwrap_or(SEPARATORS.len()), it.len()));
        choices.keywords.sort_by_key(String::len);
        choices.operators.sort_by_key(|it| (rank(it).unwrap_or(SEPARATORS.len()), it.len()));
        choices
    }

    fn add_terminal(&mut self, terminal: &str) {
        let Some(text) = literal(terminal) else {
            let sample = sample(terminal);
            self.takes_words |=
                sample.as_deref().is_some_and(|it| it.starts_with(char::is_alphabetic));
            return sample.into_iter().for_each(|it| add(&mut self.operands, it));
        };
        match &*text {
            _ if self.closers.contains(&text) => {}
            "\n" | "\r\n" => self.takes_line_break = true,
            "\"" | "'" => add(&mut self.operands, text.repeat(2)),
            " " => add(&mut self.operators, text),
            _ if text.trim().is_empty() || self.marks.contains(&text) => {}
            _ if text.starts_with(|it: char| it.is_ascii_digit()) => add(&mut self.operands, text),
            _ if OPENERS.contains(&&*text) => add(&mut self.openers, text),
            _ if text.starts_with(char::is_alphabetic) => add(&mut self.keywords, text),
            _ => add(&mut self.operators, text),
        }
    }

    /// The name on offer that is most like a word, if half of that is in it.
    pub fn name_like(&self, word: &str) -> Option<&String> {
        let likeness = |name: &&String| {
            let start = name.bytes().zip(word.bytes()).take_while(|(a, b)| a == b).count();
            let end =
                name.bytes().rev().zip(word.bytes().rev()).take_while(|(a, b)| a == b).count();
            ((start + end).min(word.len()), Reverse(name.len().abs_diff(word.len())))
        };
        self.names.iter().max_by_key(likeness).filter(|it| 2 * likeness(it).0 >= word.len())
    }

    pub fn is_empty(&self) -> bool {
        self.towards_an_end().next().is_none() && !self.takes_line_break
    }

    /// In the order in which they are likely to finish what is open.
    pub fn towards_an_end(&self) -> impl Iterator<Item = &String> {
        let has =
            |marks: &'static [&str]| self.marks.iter().filter(|it| marks.contains(&it.as_str()));
        let others = self.marks.iter().filter(|it| ![";", ":", ",", "."].contains(&it.as_str()));
        // Where an operand can stand, the other literals are mostly those that start one.
        let (few, many) = others.partition::<Vec<_>, _>(|_| self.operands.is_empty());
        let (words, signs) =
            few.into_iter().partition::<Vec<_>, _>(|it| it.starts_with(char::is_alphabetic));
        let first =
            self.closers.iter().chain(has(&[";"])).chain(words).chain(has(&[":"])).chain(signs);
        let rest = self.openers.iter().chain(&self.keywords).chain(has(&[",", "."]));
        first.chain(&self.operands).chain(many).chain(rest).chain(&self.operators)
    }
}
