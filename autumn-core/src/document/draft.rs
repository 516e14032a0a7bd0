//! The text with its repairs, which is what the grammar is run on.

use alloc::{string::String, sync::Arc};
use core::ops::Range;

use super::engine::Runner;
use crate::splices::Splices;

/// A change to the document's text that is, or might be, a repair.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// Behind its last repair a draft is just the text, so it is written only as far as a pass needs.
#[derive(Default)]
pub(super) struct Draft {
    /// Holds the draft up to `valid`. Trials write behind that.
    buffer: String,
    valid: usize,
    pub splices: Arc<Splices>,
}

impl Draft {
    /// The offset in the text from which on there are no repairs.
    pub fn floor(&self) -> usize {
        self.splices.all().last().map_or(0, |it| it.removed.end)
    }

    /// Makes the buffer the draft up to an offset of the text that is not below the floor.
    fn write_up_to(&mut self, text: &str, offset: usize) {
        let end = self.splices.in_draft(offset);
        self.valid = self.valid.min(end);
        self.buffer.truncate(self.valid);
        self.buffer.push_str(&text[offset - (end - self.valid)..offset]);
        self.valid = end;
    }

    /// Brings all of it up to date for [`whole`](Self::whole).
    pub fn complete(&mut self, text: &str) {
        if !self.splices.all().is_empty() {
            self.write_up_to(text, text.len());
        }
    }

    pub fn whole<'a>(&'a self, text: &'a str) -> &'a str {
        if self.splices.all().is_empty() { text } else { &self.buffer }
    }

    /// The draft with further edits, up to an offset of the text; and how much of it they leave alone.
    pub fn with(&mut self, text: &str, edits: &[Edit], end: usize) -> (&mut String, usize) {
        let mut from = edits.first().map_or(end, |it| it.range.start);
        self.write_up_to(text, from);
        for edit in edits {
            self.buffer.extend([&text[from..edit.range.start], &edit.text]);
            from = edit.range.end;
        }
        self.buffer.push_str(&text[from..end]);
        (&mut self.buffer, self.valid)
    }

    /// Makes a repair that is not below the floor.
    pub fn apply(&mut self, runner: &mut dyn Runner, text: &str, edit: &Edit) {
        self.write_up_to(text, edit.range.start);
        runner.edit(self.valid..self.valid + edit.range.len(), edit.text.len());
        self.buffer.push_str(&edit.text);
        self.valid = self.buffer.len();
        Arc::make_mut(&mut self.splices).push(edit.range.clone(), &edit.text);
    }

    /// Takes back the latest repairs, which are `dropped`, and leaves those that are `kept`.
    pub fn take_back<'a>(
        &mut self,
        runner: &mut dyn Runner,
        kept: impl Iterator<Item = &'a Edit>,
        dropped: impl Iterator<Item = &'a Edit>,
    ) {
        let mut splices = Splices::default();
        kept.for_each(|it| splices.push(it.range.clone(), &it.text));
        for edit in dropped {
            // All between those that are kept and this one are gone already.
            let start = splices.in_draft(edit.range.start);
            runner.edit(start..start + edit.text.len(), edit.range.len());
            self.valid = self.valid.min(start);
        }
        self.splices = Arc::new(splices);
    }

    /// The text has had `len` bytes put in place of a range that is not below the floor.
    pub fn follow(&mut self, runner: &mut dyn Runner, range: Range<usize>, len: usize) {
        let start = self.splices.in_draft(range.start);
        runner.edit(start..start + range.len(), len);
        self.valid = self.valid.min(start);
    }
}
