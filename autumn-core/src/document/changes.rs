//! Finds where two trees differ, without a look into the runs that they share.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::tree::{Item, Tree};
use crate::splices::Splice;

/// One of the trees. Positions are compared as if the edited text were cut out of both.
struct Side<'tree> {
    tree: &'tree Tree,
    edited: Range<usize>,
    /// The next is last.
    pending: Vec<Item<'tree>>,
}

impl<'tree> Side<'tree> {
    fn new(tree: &'tree Tree, edited: Range<usize>) -> Self {
        Side { tree, edited, pending: tree.root().item.items().collect() }
    }

    fn common(&self, span: Range<usize>) -> Range<usize> {
        let cut = |at: usize| at - at.saturating_sub(self.edited.start).min(self.edited.len());
        cut(span.start)..cut(span.end)
    }

    fn peek(&self) -> Option<(Item<'tree>, Range<usize>)> {
        let item = *self.pending.last()?;
        let span = item.entry.start as usize..item.entry.end as usize;
        Some((item, self.common(self.tree.splices.original_span(span))))
    }

    fn enter(&mut self) {
        if let Some(item) = self.pending.pop() {
            self.pending.extend(item.items());
        }
    }

    fn repairs(&self) -> Vec<(Range<usize>, &'tree str)> {
        let all = self.tree.splices.all().iter();
        let mut repairs: Vec<_> = all
            .map(|Splice { removed, inserted, .. }| (self.common(removed.clone()), &**inserted))
            .collect();
        let unparsed = self.tree.unparsed()..self.tree.len;
        repairs.extend((!unparsed.is_empty()).then(|| (self.common(unparsed), "")));
        repairs
    }
}

/// The part of the new text that holds all that is not in both trees. `edited` was in the old text,
/// and `len` bytes stand in its place.
pub(super) fn changed(old: &Tree, new: &Tree, edited: Range<usize>, len: usize) -> Range<usize> {
    let at = edited.start;
    let (mut old, mut new, mut hull) =
        (Side::new(old, edited), Side::new(new, at..at + len), at..at);
    let mut note = |span: &Range<usize>| hull = hull.start.min(span.start)..hull.end.max(span.end);
    let order =
        |(item, span): &(Item, Range<usize>)| (span.start, Reverse(span.end), !item.is_run());
    loop {
        let (side, (item, span)) = match (old.peek(), new.peek()) {
            (None, None) => break,
            (Some(a), Some(b)) if a.1 == b.1 && a.0.entry.tag == b.0.entry.tag => {
                for side in [&mut old, &mut new] {
                    if a.0.is_same_run(&b.0) { _ = side.pending.pop() } else { side.enter() }
                }
                continue;
            }
            (Some(a), Some(b)) if order(&b) < order(&a) => (&mut new, b),
            (Some(a), _) => (&mut old, a),
            (None, Some(b)) => (&mut new, b),
        };
        if !item.is_run() {
            note(&span);
        }
        side.enter();
    }
    let (before, after) = (old.repairs(), new.repairs());
    let same_start = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
    let (before, after) = (&before[same_start..], &after[same_start..]);
    let same_end = before.iter().rev().zip(after.iter().rev()).take_while(|(a, b)| a == b).count();
    [before, after].iter().flat_map(|it| &it[..it.len() - same_end]).for_each(|it| note(&it.0));
    hull.start..hull.end + len
}
