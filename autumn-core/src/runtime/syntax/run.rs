//! A stretch of a tree that is stored apart, with positions from its own start, so that it can move.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::ops::Range;

use super::entry::{Entry, Tag};
use super::saved_states::{After, Before, Verdict};
use super::sight::Seen;

pub(crate) struct Run {
    pub len: u32,
    pub entries: Box<[Entry]>,
    /// One for each entry that stands for a run.
    pub inner: Box<[Placed]>,
    /// From its first node to its last. An entry that stands for it has this span, which leaves
    /// skipped text at its edges to the nodes around it.
    pub core: Range<u32>,
    /// The core is just one node.
    pub is_single: bool,
    /// Set if it holds whole rounds of a repetition. Others only serve a memo or a seed.
    pub rounds: Option<Reusable>,
}

/// What it takes to pass over some rounds of a repetition without parsing them.
pub(crate) struct Reusable {
    pub repetition: u64,
    /// 0, or one more than that of the runs of the same repetition that it is made of.
    pub level: u8,
    /// How much of its end was skipped.
    pub skipped: u32,
    /// Where it started.
    pub home: u32,
    /// How deep the parse could still go there.
    pub depth_left: usize,
    pub seen: Seen,
    pub before: Before,
    pub verdict: Verdict,
    pub after: After,
}

#[derive(Clone)]
pub(crate) struct Placed {
    pub start: u32,
    pub run: Arc<Run>,
}

impl Placed {
    pub fn end(&self) -> u32 {
        self.start + self.run.len
    }

    pub fn moved(&self, by: u32) -> Placed {
        Placed { start: self.start.wrapping_add(by), run: Arc::clone(&self.run) }
    }

    /// The runs in it, placed as it is.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = Placed> {
        self.run.inner.iter().map(|it| it.moved(self.start))
    }
}

/// The one of some runs that covers a position.
pub(crate) fn covering(runs: &[Placed], position: u32) -> Option<&Placed> {
    let after = runs.partition_point(|it| it.start <= position);
    runs[..after].last().filter(|it| position < it.end())
}

impl Run {
    /// The entries ahead of its core, in it, and after it.
    pub fn split(&self) -> [&[Entry]; 3] {
        let leading = self.entries.iter().take_while(|it| it.end <= self.core.start).count();
        let (leading, rest) = self.entries.split_at(leading);
        let trailing = rest.iter().rev().take_while(|it| it.end > self.core.end).count();
        let (core, trailing) = rest.split_at(rest.len() - trailing);
        [leading, core, trailing]
    }

    /// The entry that stands for it.
    pub fn entry(&self) -> Entry {
        Entry::new(self.core.start, self.core.end, Tag::RUN)
    }
}

/// The runs of a seed nest as deep as it grew.
impl Drop for Run {
    fn drop(&mut self) {
        let mut pending = Vec::from(core::mem::take(&mut self.inner));
        while let Some(placed) = pending.pop() {
            if let Some(mut run) = Arc::into_inner(placed.run) {
                pending.extend(core::mem::take(&mut run.inner));
            }
        }
    }
}
