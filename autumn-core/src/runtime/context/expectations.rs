//! How generated code tells the tracker about failures. All of it is free without `TRACK`.

use alloc::string::{String, ToString};
use core::ops::{Range, RangeInclusive};

use super::pass::{Context, Extent};
use crate::error::{Coordinates, Place, Refusal, quoted};
use crate::runtime::base::input::Input;
use crate::runtime::base::token_names::from_variant;
use crate::runtime::records::failure::{Moment, Opener};
use crate::runtime::records::failure_tracker::FailureTracker;
use crate::runtime::states::grammar_list::GrammarList;

/// A position, and how much had been recorded when the parse was there.
#[derive(Clone, Copy)]
pub struct Mark(pub usize, Moment);

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    hot! {
        pub(crate) fn tracking(&self) -> bool {
            TRACK && self.tracker.watch != FailureTracker::OFF
        }

        /// Whether failures at `pos` are recorded. If so, every alternative has to be tried there.
        pub fn watching(&self, pos: usize) -> bool {
            TRACK && pos >= self.tracker.watch
        }

        pub fn expect(&mut self, pos: usize, expected: &[&'static str]) {
            if self.watching(pos) {
                self.record_expected(pos, expected);
                self.tracker.expect_all(pos, expected);
            }
        }

        /// A mark for something that started at `pos`, as if that had been at the time of `later`.
        pub fn backdated(&self, later: Mark, pos: usize) -> Mark {
            Mark(pos, later.1)
        }

        pub fn mark(&self, pos: usize) -> Mark {
            Mark(pos, self.tracker.now)
        }

        /// Says that what was tried from `closer` on would have closed the construct at hand.
        pub fn not_closed(&mut self, Mark(pos, since): Mark) {
            if self.watching(pos) {
                self.tracker.mark_closers(pos, since);
            }
        }

        /// Blames an opener for a failure at the end of the input, or within `closer`.
        pub fn left_open(&mut self, Mark(start, since): Mark, text: &'static str, closer: RangeInclusive<usize>) {
            if self.tracking() {
                let end = self.input.size();
                let reach = |at| at == end || closer.contains(&at);
                self.tracker.mark_unclosed(Opener { start, text, end: None }, since, reach);
            }
        }

        /// Follows `left_open` for an opener whose text is known only at run time.
        pub fn opened_by(&mut self, Extent(start, end): Extent) {
            if self.tracking() {
                self.tracker.measure_opener(start, end);
            }
        }

        /// Ends the scope of a round of `precedence` that started at `pos`.
        pub fn close_operators(&mut self, pos: usize) {
            if self.tracking() {
                self.tracker.close_operators(pos);
            }
        }

        /// Starts an expression whose failures may be dropped.
        pub fn open_scope(&mut self) {
            if self.tracking() {
                self.tracker.open_scope();
            }
        }

        pub fn close_scope(&mut self, keep: bool) {
            if self.tracking() {
                let inner = self.tracker.close_scope();
                if keep {
                    self.tracker.join(inner);
                }
            }
        }
    }

    pub fn expect_described(&mut self, pos: usize, what: &(impl ToString + ?Sized)) {
        self.expect_with(pos, || what.to_string());
    }

    pub(crate) fn expect_with(&mut self, pos: usize, what: impl FnOnce() -> String) {
        if self.watching(pos) {
            let what = what();
            self.record_expected_string(pos, &what, false);
            self.tracker.expect(pos, what);
        }
    }

    /// Records that a token was expected: by its own name if it has one, or else by its variant's.
    #[cold]
    pub fn expect_token(&mut self, pos: usize, name: Option<(String, bool)>, variant: &str) {
        let own = name.filter(|(_, is_own)| *is_own);
        self.tracker.expect(pos, own.map_or_else(|| from_variant(variant), |(name, _)| name));
    }

    /// Records that this very character was expected, if it can be shown.
    #[cold]
    pub fn expect_character(&mut self, pos: usize, shown: Option<String>) {
        self.expect_with(pos, || shown.as_deref().map(quoted).unwrap_or_default());
    }

    /// Records a message at `pos` about the text from the last of `starts` that lies before `pos`.
    #[cold]
    pub fn reject(&mut self, starts: &[usize], pos: usize, refusal: impl Into<Refusal>) {
        let span = self.text_before(starts, pos);
        self.tracker.reject(pos, span, refusal.into());
    }

    /// The same, about what a binding matched.
    #[cold]
    pub fn reject_at(&mut self, extent: Extent, pos: usize, refusal: impl Into<Refusal>) {
        let mut refusal = refusal.into();
        refusal.places.push(Place(Coordinates::Position, extent.0..extent.1));
        self.tracker.reject(pos, pos..pos, refusal);
    }

    /// Records that the operator at `pos` may not follow one of its level.
    #[cold]
    pub fn refuse_chain(&mut self, pos: usize) {
        if let Some(failure) = self.tracker.fail(pos) {
            failure.is_chain = true;
        }
    }

    pub(super) fn note_line_gap(&mut self, start: usize, end: usize) {
        let from = self.trimmed(0, end).min(start);
        let has_break = |text: &str| text[from..end].contains(['\n', '\r']);
        if start < end && self.watching(end) && self.input.as_text().is_some_and(has_break) {
            self.tracker.line_gaps.insert(end, from);
        }
    }

    fn text_before(&self, starts: &[usize], pos: usize) -> Range<usize> {
        let spans = starts.iter().rev().map(|&start| start..self.trimmed(start, pos));
        spans.into_iter().find(|span| !span.is_empty()).unwrap_or(pos..pos)
    }
}
