//! Runs the grammar on candidates, within a budget.

use super::lines::Text;
use crate::document::draft::{Draft, Edit};
use crate::document::engine::{Request, Runner};
use crate::document::terminals::UNWRITTEN;
use crate::runtime::records::failure::Furthest;
use crate::runtime::syntax::probe::Probe;
use crate::runtime::syntax::recorder::Mode;

/// A candidate that parses this far past the error is taken.
const HORIZON: usize = 2048;
/// A trial sees a little more, so that the token at the horizon is whole.
const MARGIN: usize = 256;

/// The budget is in bytes to parse. All repairs up to an offset may take this much, and so much more
/// for each byte before it.
const BUDGET: (u64, u64) = (20_000_000, 256);
/// What any pass is taken to cost.
const OVERHEAD: usize = 2000;

/// How far a candidate got.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// To this offset of the text.
    Offset(usize),
    Horizon,
}

pub(crate) struct Workshop<'a> {
    runner: &'a mut dyn Runner,
    draft: &'a mut Draft,
    pub(super) text: Text<'a>,
    /// How far the parse got.
    at: usize,
    /// How much of the text before it each pass has to parse.
    unpassable: usize,
    pub spent: u64,
    allowed: u64,
    /// No trial has seen the text from here on.
    pub looked: usize,
}

impl<'a> Workshop<'a> {
    pub fn new(
        runner: &'a mut dyn Runner,
        draft: &'a mut Draft,
        text: &'a str,
        (at, unpassable): (usize, usize),
        spent: u64,
    ) -> Self {
        let text = Text { all: text, vocabulary: runner.vocabulary() };
        let allowed = BUDGET.0 + BUDGET.1 * at as u64;
        Workshop { runner, draft, text, at, unpassable, spent, allowed, looked: 0 }
    }

    /// No repair can start before this offset.
    pub(super) fn floor(&self) -> usize {
        self.draft.floor()
    }

    /// Allows as much again as there is to begin with.
    pub(super) fn open_reserve(&mut self) {
        self.allowed = self.spent + BUDGET.0 + 32 * self.unpassable as u64;
    }

    pub(super) fn is_spent(&self) -> bool {
        self.spent >= self.allowed
    }

    fn charge(&mut self, edits: &[Edit], reached: usize) {
        let start = edits.first().map_or(self.at, |it| it.range.start);
        let removed: usize = edits.iter().map(|it| it.range.len()).sum();
        let inserted: usize = edits.iter().map(|it| it.text.len()).sum();
        let parsed = reached.saturating_sub(start + removed) + inserted;
        self.spent += (OVERHEAD + self.unpassable + parsed) as u64;
        self.runner.profile().trials += 1;
    }

    pub(super) fn try_out(&mut self, edits: &[Edit]) -> Reach {
        let (len, last) = (self.text.all.len(), edits.last().map_or(0, |it| it.range.end));
        let (from, mut distance) = (self.at.max(last), HORIZON);
        loop {
            let end = self.text.boundary(from + distance + MARGIN);
            self.looked = self.looked.max(from + distance + MARGIN + 1);
            let (draft, shared) = self.draft.with(self.text.all, edits, end);
            let (outcome, size) =
                (self.runner.run(Request::new(draft, Mode::Try, shared)), draft.len());
            let reached = end.saturating_sub(size - outcome.progress);
            let reached = if reached < last { 0 } else { reached };
            self.charge(edits, reached);
            match outcome.ending.tripped {
                Some(_) if reached <= from => return Reach::Offset(0),
                None if outcome.ending.is_complete => return Reach::Horizon,
                _ if end < len && reached >= from + distance => return Reach::Horizon,
                // A long string or comment may have been cut.
                None if end < len
                    && outcome.looked > size
                    && reached > from
                    && distance == HORIZON =>
                {
                    distance *= 8
                }
                _ => return Reach::Offset(reached),
            }
        }
    }

    /// What the parse would take at an offset that lies behind the edits, and how it fails there.
    pub(super) fn probe(&mut self, edits: &[Edit], offset: usize) -> (Probe, Furthest) {
        let (draft, shared) = self.draft.with(self.text.all, edits, offset);
        let at = draft.len();
        draft.push(UNWRITTEN);
        let probe = Some(Probe { at, ..Probe::default() });
        let request = Request { watch: at, probe, ..Request::new(draft, Mode::Try, shared) };
        let outcome = self.runner.run(request);
        self.charge(edits, offset);
        (outcome.probe, outcome.ending.failure.filter(|_| outcome.ending.tripped.is_none()))
    }
}
