//! The differences between a document's text and its *draft*, which is that text with its repairs.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// What was put in place of some text. It counts as standing behind what it replaces.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Splice {
    pub removed: Range<usize>,
    pub inserted: String,
    /// Where the insertion starts in the draft.
    pub start: usize,
}

impl Splice {
    pub fn end(&self) -> usize {
        self.start + self.inserted.len()
    }
}

/// In order. No two of them touch.
#[derive(Clone, Debug, Default)]
pub(crate) struct Splices(Vec<Splice>);

impl Splices {
    pub fn all(&self) -> &[Splice] {
        &self.0
    }

    /// Adds one that lies behind all others.
    pub fn push(&mut self, removed: Range<usize>, inserted: &str) {
        if let Some(last) = self.0.last_mut().filter(|it| it.removed.end == removed.start) {
            last.removed.end = removed.end;
            return last.inserted.push_str(inserted);
        }
        let start = self.in_draft(removed.start);
        self.0.push(Splice { removed, inserted: inserted.into(), start });
    }

    /// Where the byte at `offset` is in the draft, or would be if it were not removed.
    pub fn in_draft(&self, offset: usize) -> usize {
        match self.0[..self.0.partition_point(|it| it.removed.start <= offset)].last() {
            Some(splice) if offset < splice.removed.end => splice.start,
            Some(splice) => splice.end() + (offset - splice.removed.end),
            None => offset,
        }
    }

    fn after(splice: Option<&Splice>, position: usize) -> usize {
        splice.map_or(position, |it| it.removed.end + position.saturating_sub(it.end()))
    }

    /// The offset in the text of what starts at a position of the draft.
    pub fn original_start(&self, position: usize) -> usize {
        Self::after(self.0[..self.0.partition_point(|it| it.start <= position)].last(), position)
    }

    /// The same for what ends there.
    pub fn original_end(&self, position: usize) -> usize {
        Self::after(self.0[..self.0.partition_point(|it| it.start < position)].last(), position)
    }

    pub fn original_span(&self, span: Range<usize>) -> Range<usize> {
        let end = self.original_end(span.end);
        self.original_start(span.start).min(end)..end
    }

    /// Those that start in a part of the draft, or reach into it.
    pub fn within(&self, span: Range<usize>) -> &[Splice] {
        let first = self.0.partition_point(|it| it.start < span.start && it.end() <= span.start);
        let rest = &self.0[first..];
        &rest[..rest.partition_point(|it| it.start < span.end)]
    }
}
