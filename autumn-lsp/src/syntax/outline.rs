//! The symbols of a tree.

use std::ops::Range;

use autumn_core::document::{Kind, Node};

use super::roles::Symbol;
use super::style::Style;

/// In characters.
const LONGEST_NAME: usize = 100;

pub(crate) struct Entry {
    /// One line, and never blank.
    pub name: String,
    pub symbol: Symbol,
    pub span: Range<usize>,
    /// It lies within `span`.
    pub name_span: Range<usize>,
    /// How many entries it is inside.
    pub depth: usize,
}

fn shown(text: &str) -> Option<String> {
    let is_in = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    let unquoted = ['"', '\''].into_iter().find_map(is_in).filter(|it| !it.trim().is_empty());
    let characters = unquoted.unwrap_or(text).trim_start().chars().take(LONGEST_NAME);
    let name: String = characters.take_while(|it| !matches!(it, '\r' | '\n')).collect();
    (!name.is_empty()).then(|| name.trim_end().into())
}

/// In the order of the text. One without a name goes by that of its kind.
pub(super) fn outline<K: Kind>(root: Node<K>, style: &Style<K>) -> Vec<Entry> {
    let (mut entries, mut open_depths) = (Vec::new(), Vec::new());
    let mut nodes = root.descendants();
    while let Some(node) = nodes.next() {
        open_depths.truncate(open_depths.partition_point(|&depth| depth < nodes.depth()));
        let span = node.span().range();
        let Some((symbol, name)) = style.symbol(&node).filter(|_| !span.is_empty()) else {
            continue;
        };
        let name_span = name.as_ref().map(|it| it.span().range());
        let name_span = name_span.filter(|it| span.start <= it.start && it.end <= span.end);
        entries.push(Entry {
            name: name.and_then(|it| shown(it.text())).unwrap_or_else(|| node.name().into()),
            symbol,
            name_span: name_span.unwrap_or(span.start..span.start),
            span,
            depth: open_depths.len(),
        });
        open_depths.push(nodes.depth());
    }
    entries
}
