//! How generated code tells the tracker about failures. All of it is free without `TRACK`.

use alloc::string::{String, ToString};
use core::ops::Range;

use super::pass::Context;
use crate::runtime::base::input::Input;
use crate::runtime::base::message::Message;
use crate::runtime::records::failures::FailureTracker;
use crate::runtime::states::grammar_list::GrammarList;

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
                self.tracker.expect_all(pos, expected);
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
        if self.watching(pos) {
            self.tracker.expect(pos, what.to_string());
        }
    }

    pub(crate) fn expect_with(&mut self, pos: usize, what: impl FnOnce() -> String) {
        if self.watching(pos) {
            self.tracker.expect(pos, what());
        }
    }

    /// Records a message at `pos` about the text from the last of `starts` that lies before `pos`.
    #[cold]
    pub fn reject(&mut self, starts: &[usize], pos: usize, message: impl Into<Message>) {
        let span = self.text_before(starts, pos);
        self.tracker.reject(pos, span, message.into());
    }

    fn text_before(&self, starts: &[usize], pos: usize) -> Range<usize> {
        let spans = starts.iter().rev().map(|&start| start..self.trimmed(start, pos));
        spans.into_iter().find(|span| !span.is_empty()).unwrap_or(pos..pos)
    }
}
