//! Tries candidates for one error, and keeps the best.

use alloc::{rc::Rc, string::String, vec::Vec};
use core::cmp::Reverse;
use core::ops::{ControlFlow, Range};

use hashbrown::{HashMap, HashSet};

use super::choices::Choices;
use super::lines::{Line, Text, bracket_depths, is_closer};
use super::workshop::{Reach, Workshop};
use crate::document::draft::Edit;
use crate::document::node::Node;
use crate::error::ParseError;
use crate::runtime::records::failure::Failure;

/// A candidate that gets past so many lexemes has met another mistake, and the search can end.
pub(super) const CONVINCING: usize = 24;
/// So many round and square brackets are closed, however short an insertion is to be.
const FREE_BRACKETS: usize = 32;
/// So many lines are searched for the end of a block.
const LONGEST_BLOCK: usize = 400;
/// After so many insertions that close nothing, more would only go round in a circle.
const MOST_WITHOUT_CLOSER: usize = 8;

/// `Break` once a candidate has reached the horizon, or the budget is spent.
pub(super) type Flow = ControlFlow<()>;

/// Where and how a parse failed. The offsets are the text's.
pub(crate) struct Stop<'a> {
    pub at: usize,
    /// The end of the last whole token, and of what was skipped after it.
    pub progress: usize,
    pub failure: &'a Failure,
    pub error: &'a ParseError,
    /// All that was parsed up to there.
    pub root: Node<'a, ()>,
}

pub(super) struct Contest<'a, 'shop> {
    pub workshop: &'a mut Workshop<'shop>,
    pub stop: &'a Stop<'a>,
    pub text: Text<'shop>,
    pub best: Option<(Reach, Vec<Edit>)>,
    tried: HashSet<Vec<Edit>>,
    probed: HashMap<Vec<Edit>, Rc<Choices>>,
}

impl<'a, 'shop> Contest<'a, 'shop> {
    pub fn new(workshop: &'a mut Workshop<'shop>, stop: &'a Stop<'a>) -> Self {
        let (text, tried, probed) = (workshop.text, HashSet::new(), HashMap::new());
        Contest { workshop, stop, text, best: None, tried, probed }
    }

    fn is_allowed(&self, edits: &[Edit]) -> bool {
        edits.first().is_some_and(|it| it.range.start >= self.workshop.floor())
    }

    /// Tries a candidate as it is.
    pub fn offer(&mut self, edits: Vec<Edit>) -> Flow {
        let is_change = edits.iter().any(|it| self.text.all[it.range.clone()] != it.text);
        if self.workshop.is_spent() {
            return Flow::Break(());
        }
        if !is_change || !self.is_allowed(&edits) || !self.tried.insert(edits.clone()) {
            return Flow::Continue(());
        }
        let reach = self.workshop.try_out(&edits);
        // It has to get past the error, and past itself.
        let past =
            edits.last().map_or(0, |it| it.range.end).max(self.stop.at).max(self.stop.progress);
        let merit = |reach, edits: &[Edit]| {
            (reach, Reverse(edits.iter().map(|it| it.range.len()).sum::<usize>()))
        };
        let is_best = self.best.as_ref().is_none_or(|it| merit(reach, &edits) > merit(it.0, &it.1));
        if reach > Reach::Offset(past) && is_best && !self.only_postpones(&edits, reach) {
            self.best = Some((reach, edits));
        }
        if reach == Reach::Horizon { Flow::Break(()) } else { Flow::Continue(()) }
    }

    /// Whether a candidate opens a bracket, in which it gets a little further and then fails.
    fn only_postpones(&self, edits: &[Edit], reach: Reach) -> bool {
        let (Some(last), Reach::Offset(reached)) = (edits.last(), reach) else { return false };
        let passed = last.range.end..reached;
        bracket_depths(&last.text).last().is_some_and(|it| it > 0)
            && self.text.count(passed.clone(), CONVINCING) < CONVINCING
            && self.text.all.get(passed).is_some_and(|it| bracket_depths(it).all(|it| it >= 0))
    }

    /// An edit that puts `new` in place of `range`, with the spaces that keep words apart.
    pub fn spaced(&self, mut range: Range<usize>, new: &str) -> Edit {
        if new.is_empty() && range.start == self.text.line(range.start).first {
            // Or the space behind it would become indentation.
            range.end += self.text.all[range.end..].bytes().take_while(|&it| it == b' ').count();
        }
        let (before, after) = (self.text.before(range.start), self.text.after(range.end));
        let gap = |left, right| if self.text.fuse(left, right) { " " } else { "" };
        let text = match new {
            "" => gap(before, after).into(),
            _ => {
                [gap(before, new.chars().next()), new, gap(new.chars().next_back(), after)].concat()
            }
        };
        Edit { range, text }
    }

    pub fn replace(&mut self, range: Range<usize>, new: &str) -> Flow {
        self.offer([self.spaced(range, new)].into())
    }

    pub fn replace_by_each<'t>(
        &mut self,
        range: Range<usize>,
        texts: impl IntoIterator<Item = &'t String>,
    ) -> Flow {
        texts.into_iter().try_for_each(|it| self.replace(range.clone(), it))
    }

    /// What the grammar takes behind the last of some edits.
    pub fn choices_after(&mut self, edits: &[Edit]) -> Rc<Choices> {
        let Some(last) =
            edits.last().filter(|_| self.is_allowed(edits) && !self.workshop.is_spent())
        else {
            return Rc::default();
        };
        // What the last one removes makes no difference.
        let (mut key, offset) = (edits.to_vec(), last.range.start);
        key.last_mut().into_iter().for_each(|it| it.range.end = offset);
        let choices = self.probed.entry(key).or_insert_with_key(|edits| {
            let (probe, failure) = self.workshop.probe(edits, offset);
            Rc::new(Choices::new(probe, failure.as_deref()))
        });
        Rc::clone(choices)
    }

    pub fn choices_at(&mut self, offset: usize) -> Rc<Choices> {
        self.choices_after(&[Edit { range: offset..offset, text: String::new() }])
    }

    /// How many lexemes the best candidate gets past the error and itself, up to `most`.
    pub fn gain(&self, most: usize) -> usize {
        let Some((Reach::Offset(reached), edits)) = &self.best else { return 0 };
        let from = edits.last().map_or(0, |it| it.range.end).max(self.stop.at);
        self.text.count(from..*reached, most)
    }

    /// Names that a guard might ask for: those on offer, that of what was opened, and the latest.
    pub fn names(&self, choices: &Choices, offset: usize) -> Vec<String> {
        let (text, mut words) = (self.text, Vec::from_iter(choices.names.iter().take(2).cloned()));
        if !choices.takes_words {
            return words;
        }
        let opened = self.stop.error.opened().map(|it| it.span());
        let recent = text.boundary(offset.saturating_sub(200))..offset;
        for range in opened.into_iter().chain([recent]).filter_map(|it| text.all.get(it)) {
            for word in range.rsplit(|it| !text.vocabulary.is_word(it)) {
                let is_name = word.starts_with(char::is_alphabetic)
                    && !text.vocabulary.literals.contains(&word);
                if is_name && words.len() < 6 && !words.iter().any(|it| it == word) {
                    words.push(String::from(word));
                }
            }
        }
        words
    }

    /// Makes the last of `edits` insert one thing after another, each as likely as can be to finish
    /// what is open, and tries each stage.
    pub fn close(&mut self, mut edits: Vec<Edit>, most: usize) -> Flow {
        let mut choices = self.choices_after(&edits);
        let Some(Edit { range, text: mut inserted }) = edits.pop() else {
            return Flow::Continue(());
        };
        let (text, mut previous) = (self.text, String::new());
        let with = |inserted: &str, is_final: bool| {
            let last = inserted.chars().next_back().or(text.before(range.start));
            let gap = if is_final && text.fuse(last, text.after(range.end)) { " " } else { "" };
            [&edits[..], &[Edit { range: range.clone(), text: [inserted, gap].concat() }]].concat()
        };
        self.offer(with(&inserted, true))?;
        let (mut since_closer, mut stages, mut brackets) = (0, 0, 0);
        while stages < most {
            let last = inserted.chars().next_back().or(text.before(range.start));
            let extended = |piece: &str, is_spaced: bool| {
                let gap = if is_spaced && text.fuse(last, piece.chars().next()) { " " } else { "" };
                [&inserted, gap, piece].concat()
            };
            let is_new = |it: &&String| {
                **it != previous || choices.is_in_token || choices.closers.contains(it)
            };
            let mut pieces: Vec<_> =
                choices.towards_an_end().filter(is_new).take(4).cloned().collect();
            pieces.extend(self.names(&choices, range.start));
            let line_break = choices.takes_line_break.then(|| String::from("\n"));
            pieces.extend(line_break.filter(|it| *it != previous));
            // A block may have been about to open.
            if choices.openers.iter().any(|it| it == "{") && self.opens_block(range.end) {
                self.offer(with(&extended(" {", false), true))?;
            }
            let mut next = None;
            'pieces: for (index, piece) in pieces.iter().enumerate() {
                for is_spaced in [!choices.is_in_token, false] {
                    let longer = extended(piece, is_spaced);
                    if index < 2 || next.is_none() {
                        self.offer(with(&longer, true))?;
                    }
                    if next.is_some() {
                        continue 'pieces;
                    }
                    let then = self.choices_after(&with(&longer, false));
                    if !then.is_empty() {
                        next = Some((longer, piece.clone(), then));
                        continue 'pieces;
                    }
                }
            }
            // An item of a list may have been about to end.
            if choices.marks.iter().any(|it| it == ",") && text.ends_line(range.end) {
                self.offer(with(&extended(",", false), true))?;
            }
            let Some(next) = next else { break };
            since_closer = if choices.closers.contains(&next.1) { 0 } else { since_closer + 1 };
            if since_closer > MOST_WITHOUT_CLOSER {
                break;
            }
            let is_free = matches!(&*next.1, ")" | "]") && brackets < FREE_BRACKETS;
            *(if is_free { &mut brackets } else { &mut stages }) += 1;
            (inserted, previous, choices) = next;
        }
        Flow::Continue(())
    }

    pub fn close_at(&mut self, range: Range<usize>, most: usize) -> Flow {
        self.close([Edit { range, text: String::new() }].into(), most)
    }

    /// Whether `offset` ends a line that is followed by deeper ones, and then by a closer.
    fn opens_block(&mut self, offset: usize) -> bool {
        let (text, line) = (self.text, self.text.line(offset));
        let lines =
            text.lines_after(line).take(if text.ends_line(offset) { LONGEST_BLOCK } else { 0 });
        let mut lines =
            lines.inspect(|it| self.workshop.looked = self.workshop.looked.max(it.end + 1));
        let is_deeper = |it: &Line| it.indentation() > line.indentation();
        lines.next().is_some_and(|it| is_deeper(&it))
            && lines.find(|it| !is_deeper(it)).is_none_or(|it| is_closer(&text.all[it.first..]))
    }

    /// The tokens that end by `offset`, last first.
    pub fn tokens_before(
        &self,
        mut offset: usize,
    ) -> impl Iterator<Item = Range<usize>> + use<'a, 'shop> {
        let (root, floor) = (self.stop.root.clone(), self.workshop.floor());
        let leaves = core::iter::from_fn(move || {
            let leaf = root.clone().leaf_at(offset.checked_sub(1).filter(|&it| it >= floor)?)?;
            let span =
                leaf.span().start.max(floor)..core::mem::replace(&mut offset, leaf.span().start);
            Some((!leaf.is_trivia() && !leaf.text().trim().is_empty()).then_some(span))
        });
        leaves.flatten()
    }
}
