//! What stands in for `recording.rs` without the `document` feature.

use core::{marker::PhantomData, ops::Range};

use super::pass::Context;
use crate::runtime::base::input::Input;
use crate::runtime::base::rule::Rule;
use crate::runtime::records::match_delta::{Entries, Recalled};
use crate::runtime::states::grammar_list::GrammarList;

impl<'input, I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'input, I, R, TRACK> {
    hot! {
        pub(crate) fn looked(&self, _: usize) {}
        pub(crate) fn consumes(&self, _: usize) {}
        pub(crate) fn sees_position(&self) {}
        pub(crate) fn sees_behind(&mut self) {}
        pub(crate) fn lend(&self, start: usize, end: usize) -> &'input I { self.input.between(start, end) }
        pub(crate) fn unrepaired(&self, span: Range<usize>) -> Range<usize> { span }
        pub(crate) fn record_terminal(&mut self, _: usize, _: usize, _: bool) {}
        pub(crate) fn record_entry(&mut self, _: &Rule, _: usize) {}
        pub(crate) fn record_exit(&mut self, _: &Rule, _: usize, _: Option<usize>) {}
        pub(crate) fn record_reach(&mut self, _: usize) {}
        pub(crate) fn record_expected(&mut self, _: usize, _: &[&'static str]) {}
        pub(crate) fn record_expected_string(&mut self, _: usize, _: &str, _: bool) {}
        pub(crate) fn open_look_back(&mut self) -> usize { 0 }
        pub(crate) fn close_look_back(&mut self, _: usize) {}
        pub(crate) fn recording_mode(&self) -> usize { 0 }
        pub(crate) fn entries_between(&mut self, _: usize, _: usize) -> Entries { PhantomData }
        pub(crate) fn replay_entries(&mut self, _: &Entries) {}
        pub(crate) fn open_sight(&mut self) -> Recalled { PhantomData }
        pub(crate) fn close_sight(&mut self, _: Recalled) -> Recalled { PhantomData }
        pub(crate) fn recall_sight(&mut self, _: &Recalled) {}
    }
}
