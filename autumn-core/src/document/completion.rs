//! What could be typed at an offset.

use alloc::{collections::BTreeSet, string::String, vec::Vec};

use super::engine::{Outcome, Request, Runner};
use super::mender::Step;
use super::terminals::{UNWRITTEN, literal};
use crate::ast::Span;
use crate::runtime::syntax::probe::Probe;
use crate::runtime::syntax::recorder::Mode;

/// No more of the strings of `#[complete]` are tried in the grammar. The others are taken on trust.
const MOST_TRIED: usize = 256;

/// A text that could come next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Completion {
    /// What to insert.
    pub text: String,
    /// The part of a word that it replaces, which ends at the offset and may be empty.
    pub span: Span,
}

/// A draft up to where a completion would start.
struct Prefix<'a> {
    runner: &'a mut dyn Runner,
    text: String,
    /// How much of it is as in the document's own draft.
    shared: usize,
}

impl Prefix<'_> {
    fn probe(&mut self, added: &str) -> Outcome {
        let start = self.text.len();
        self.text.push_str(added);
        let at = self.text.len();
        self.text.push(UNWRITTEN);
        let literal_start = (at > start).then_some(start);
        let may_be_pattern = matches!(added.as_bytes(), [only] if only.is_ascii_punctuation());
        let probe = Some(Probe { at, literal_start, may_be_pattern, ..Probe::default() });
        let request = Request::new(&self.text, Mode::Try, self.shared.min(start));
        let outcome = self.runner.run(Request { watch: start, probe, ..request });
        self.text.truncate(start);
        outcome
    }

    /// The candidates that are `wanted`, and that the grammar takes, guards and all.
    fn confirm(&mut self, probe: Probe, wanted: &dyn Fn(&str) -> bool) -> BTreeSet<String> {
        let literals = probe.terminals.iter().filter_map(|it| literal(it)).chain(probe.texts);
        let is_wanted = |it: &String| !it.trim().is_empty() && wanted(it);
        let mut taken: BTreeSet<_> = literals.filter(is_wanted).collect();
        taken.retain(|it| self.probe(it).probe.took_literal);
        let offered: BTreeSet<_> = probe.offered.into_iter().filter(is_wanted).collect();
        for (index, text) in offered.into_iter().enumerate() {
            if index >= MOST_TRIED || self.probe(&text).probe.went_on {
                taken.insert(text);
            }
        }
        taken
    }
}

/// The completions that start at `start`. They are asked of the text before it, with its repairs.
fn starting_at(
    (runner, text, steps): (&mut dyn Runner, &str, &[Step]),
    start: usize,
    wanted: &dyn Fn(&str) -> bool,
) -> BTreeSet<String> {
    // What was repaired for the sake of later text is in the way, unless nothing parses without it.
    let needed = steps.iter().take_while(|it| it.at < start).count();
    for count in BTreeSet::from([needed, steps.len()]) {
        let (mut draft, mut from) = (String::new(), 0);
        let mut edits = steps
            .iter()
            .enumerate()
            .flat_map(|(index, step)| step.edits.iter().map(move |it| (index, it)))
            .peekable();
        while let Some((_, edit)) =
            edits.next_if(|(index, it)| *index < count && it.range.end <= start)
        {
            draft.extend([&text[from..edit.range.start], &edit.text]);
            from = edit.range.end;
        }
        let shared =
            edits.next().map_or(usize::MAX, |(_, it)| draft.len() + (it.range.start - from));
        draft.push_str(&text[from..start]);
        let mut prefix = Prefix { runner, text: draft, shared };
        let probe = prefix.probe("").probe;
        if probe.went_on {
            return prefix.confirm(probe, wanted);
        }
    }
    BTreeSet::new()
}

pub(super) fn complete(
    runner: &mut dyn Runner,
    text: &str,
    steps: &[Step],
    offset: usize,
) -> Vec<Completion> {
    let (vocabulary, mut all) = (runner.vocabulary(), Vec::new());
    let word = vocabulary.word_before(text, offset);
    let mut add = |start: usize, wanted: &dyn Fn(&str) -> bool| {
        let texts = starting_at((&mut *runner, text, steps), start, wanted);
        all.extend(texts.into_iter().map(|text| Completion { text, span: (start..offset).into() }));
    };
    if !word.is_empty() {
        let typed = text[word.clone()].to_lowercase();
        add(word.start, &|it| it.to_lowercase().starts_with(&typed));
    }
    // A keyword can follow a number at once, but not a name.
    let is_open = text[word.clone()].starts_with(|it: char| !it.is_numeric());
    add(offset, &|it| !is_open || !it.starts_with(|first| vocabulary.is_word(first)));
    all
}
