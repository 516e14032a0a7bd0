//! Which lines can be folded away.
//!
//! A node of several lines is a fold. Where one of its children starts a line that is indented no
//! further than the node's first, as an `else` or the next statement does, a new fold starts.

use std::collections::BTreeMap;
use std::ops::Range;

use autumn_core::document::{Kind, Node};

use crate::text::Text;

/// Lines from 0, of which the first stays in sight.
#[derive(Clone, Copy)]
pub(crate) struct Fold {
    pub first: usize,
    pub last: usize,
    pub is_comment: bool,
}

struct Folder<'t> {
    text: &'t Text,
    /// An editor shows one fold for a line, so only the longest that starts there is kept.
    by_first_line: BTreeMap<usize, Fold>,
    /// The latest run of comments that each start a line.
    comments: Option<Fold>,
}

impl Folder<'_> {
    /// The first and the last line that have any of its visible text.
    fn lines(&self, span: Range<usize>) -> Option<(usize, usize)> {
        let text = &self.text.as_str()[span.clone()];
        let (start, end) = (span.end - text.trim_start().len(), span.start + text.trim_end().len());
        (start < end).then(|| (self.text.line(start), self.text.line(end)))
    }

    fn indentation(&self, line: usize) -> usize {
        let line = &self.text.as_str()[self.text.line_span(line)];
        line.len() - line.trim_start().len()
    }

    fn starts_line(&self, offset: usize) -> bool {
        let before = self.text.as_str()[..offset].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with(['\r', '\n'])
    }

    fn add(&mut self, fold: Fold) {
        if fold.last > self.by_first_line.get(&fold.first).map_or(fold.first, |it| it.last) {
            self.by_first_line.insert(fold.first, fold);
        }
    }

    fn add_leaf<K: Kind>(&mut self, leaf: &Node<K>) {
        let Some((first, last)) = self.lines(leaf.span().range()) else { return };
        let mut fold = Fold { first, last, is_comment: leaf.is_trivia() };
        if fold.is_comment && self.starts_line(leaf.span().end - leaf.text().trim_start().len()) {
            fold.first =
                self.comments.filter(|it| it.last + 1 == first).map_or(first, |it| it.first);
            self.comments = Some(fold);
        }
        self.add(fold);
    }

    /// A last line that goes back out, as that of a closing bracket does, stays in sight.
    fn add_part(&mut self, (first, last): (usize, usize), is_comment: bool) {
        if first < last {
            let goes_back = !is_comment && self.indentation(last) <= self.indentation(first);
            self.add(Fold { first, last: last - usize::from(goes_back), is_comment });
        }
    }

    fn add_node<K: Kind>(&mut self, node: &Node<K>) {
        let is_comment = node.name().ends_with("Comment");
        let mut children = node.children().filter(|it| !it.is_trivia()).peekable();
        // What is in brackets belongs together, however it is indented.
        let is_whole =
            is_comment || children.peek().is_some_and(|it| ["(", "[", "{"].contains(&it.text()));
        let mut part: Option<(usize, usize)> = None;
        for child in children {
            let Some((start, end)) = self.lines(child.span().range()) else { continue };
            let goes_on = |&(first, last): &(usize, usize)| {
                is_whole || start == last || self.indentation(start) > self.indentation(first)
            };
            let first = part.filter(goes_on).map(|it| it.0);
            if let (None, Some(ended)) = (first, part) {
                self.add_part(ended, is_comment);
            }
            part = Some((first.unwrap_or(start), end));
        }
        part.into_iter().for_each(|it| self.add_part(it, is_comment));
    }

    /// Editors need folds to nest, so of two that cross, the earlier gives way.
    fn nested(self) -> Vec<Fold> {
        let (mut folds, mut open) = (Vec::<Fold>::new(), Vec::<usize>::new());
        for fold in self.by_first_line.into_values() {
            while let Some(ended) = open.pop_if(|it| folds[*it].last < fold.last) {
                folds[ended].last = folds[ended].last.min(fold.first - 1);
            }
            open.push(folds.len());
            folds.push(fold);
        }
        folds.retain(|it| it.first < it.last);
        folds
    }
}

/// In the order of their first lines.
pub(super) fn folds<K: Kind>(root: Node<K>, text: &Text) -> Vec<Fold> {
    let mut folder = Folder { text, by_first_line: BTreeMap::new(), comments: None };
    let mut nodes = root.descendants();
    while let Some(node) = nodes.next() {
        if node.is_leaf() {
            folder.add_leaf(&node);
        } else if text.line(node.span().start) == text.line(node.span().end) {
            nodes.skip_children();
        } else {
            folder.add_node(&node);
        }
    }
    folder.nested()
}
