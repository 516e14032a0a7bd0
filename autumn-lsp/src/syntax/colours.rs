//! The colours of a tree's leaves.

use std::collections::HashMap;
use std::ops::Range;

use autumn_core::document::{Kind, Node};

use super::roles::Colour;
use super::style::{Paint, Style};

/// The coloured leaves that overlap `asked`, in order. Those that touch and have their colour from
/// the same node are one.
pub(super) fn colours<K: Kind>(
    root: Node<K>,
    style: &Style<K>,
    asked: Range<usize>,
) -> Vec<(Range<usize>, Colour)> {
    let (mut all, mut names) = (Vec::<(Range<usize>, Colour)>::new(), HashMap::new());
    // The kind of each node above the latest, and its paint with the start of the node that set it.
    let mut above: Vec<(K, Option<(Paint, usize)>)> = Vec::new();
    let mut nodes = root.descendants();
    while let Some(node) = nodes.next() {
        let span = node.span();
        if span.start >= asked.end {
            break;
        }
        if span.end <= asked.start || span.start == span.end {
            nodes.skip_children();
            continue;
        }
        if let Some((symbol, Some(name))) = style.symbol(&node) {
            names.insert(name.span(), symbol);
        }
        above.truncate(nodes.depth());
        let (parent, inherited) = above.last().copied().unzip();
        let own = style.paint(&node, parent, names.get(&span).copied());
        let paint = own.map(|paint| (paint, span.start)).or(inherited.flatten());
        if !node.is_leaf() {
            above.push((node.kind(), paint));
            continue;
        }
        match (paint, all.last_mut()) {
            (Some((Paint::In(colour), from)), Some((last, last_colour)))
                if (last.end, *last_colour) == (span.start, colour) && last.start >= from =>
            {
                last.end = span.end;
            }
            (Some((Paint::In(colour), _)), _) => all.push((span.range(), colour)),
            (Some((Paint::Plain, _)), _) => {}
            (None, _) => all.extend(style.guess(&node).map(|colour| (span.range(), colour))),
        }
    }
    all
}
