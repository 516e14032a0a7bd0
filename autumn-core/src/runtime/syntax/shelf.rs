//! The runs that the next parse may reuse, at their places in the text as it is now.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use super::run::{Placed, Run, covering};

/// In order, and without overlaps. The runs inside them can be found too.
#[derive(Default)]
pub(crate) struct Shelf(Vec<Placed>);

impl Shelf {
    /// The runs that start at a position, the longest first.
    #[inline]
    pub fn starting_at(&self, position: u32) -> impl Iterator<Item = &Arc<Run>> {
        let is_past_all = self.0.last().is_none_or(|it| it.end() <= position);
        let outermost = if is_past_all { None } else { covering(&self.0, position) };
        let mut next = outermost.map(|it| (it, position));
        core::iter::from_fn(move || {
            loop {
                let (outer, position) = next?;
                let offset = position - outer.start;
                next = covering(&outer.run.inner, offset).map(|it| (it, offset));
                if offset == 0 {
                    return Some(&outer.run);
                }
            }
        })
    }

    /// Adds a run. Of those in its way, the parts that are not stay.
    pub fn put(&mut self, new: Placed) {
        let (start, end) = (new.start, new.end());
        let first = self.0.partition_point(|it| it.end() <= start);
        let last = self.0.partition_point(|it| it.start < end);
        let is_inside = |it: &Placed| start <= it.start && it.end() <= end;
        let edges = self.0[first..last].iter().filter(|it| !is_inside(it)).cloned().collect();
        let mut kept = sift(edges, |it| match it.end() <= start || it.start >= end {
            true => Verdict::Keep,
            false if is_inside(it) => Verdict::Drop,
            false => Verdict::Open,
        });
        kept.insert(kept.partition_point(|it| it.start < start), new);
        self.0.splice(first..last, kept);
    }

    /// Follows a change that put `len` bytes in place of `range`.
    pub fn edit(&mut self, range: Range<usize>, len: usize) {
        self.0 = sift(core::mem::take(&mut self.0), |placed| {
            let Some(rounds) = &placed.run.rounds else { return Verdict::Open };
            let start = placed.start as usize;
            let is_unaffected = match start >= range.end {
                true => !rounds.seen.behind,
                false => start + (rounds.seen.looked - rounds.home as usize) <= range.start,
            };
            if is_unaffected { Verdict::Keep } else { Verdict::Open }
        });
        for placed in self.0.iter_mut().filter(|it| it.start as usize >= range.end) {
            placed.start = (placed.start as usize - range.len() + len) as u32;
        }
    }
}

enum Verdict {
    Keep,
    /// Its parts take its place, and are judged in turn.
    Open,
    Drop,
}

fn sift(mut pending: Vec<Placed>, judge: impl Fn(&Placed) -> Verdict) -> Vec<Placed> {
    let mut kept = Vec::with_capacity(pending.len());
    pending.reverse();
    while let Some(placed) = pending.pop() {
        match judge(&placed) {
            Verdict::Keep => kept.push(placed),
            Verdict::Open => pending.extend(placed.parts().rev()),
            Verdict::Drop => {}
        }
    }
    kept
}
