//! Prints a tree, a node on each line.

use alloc::{format, vec::Vec};
use core::fmt;

use super::__branch::Part;
use super::Node;
use super::parts::Parts;
use crate::error::harmless;

/// Deeper nodes show their depth as a number, so that the output stays linear in the tree's size.
const DEEPEST_INDENT: usize = 32;
/// How many values of a list of leaves are shown.
const LONGEST_LIST: usize = 16;

/// Shows a tree: each node's kind and plain fields on a line, and its children indented below.
pub fn tree(root: &dyn Node) -> Tree<'_> {
    Tree { root, spans: false }
}

/// The `Display` of [`tree`].
#[derive(Clone, Copy)]
pub struct Tree<'a> {
    root: &'a dyn Node,
    spans: bool,
}

impl Tree<'_> {
    /// Shows each node's span too.
    #[must_use]
    pub fn with_spans(self) -> Self {
        Tree { spans: true, ..self }
    }
}

fn write_leaf(f: &mut fmt::Formatter, leaf: Part) -> fmt::Result {
    match leaf {
        Part::Text(text) => write!(f, "{text:?}"),
        Part::Word(word) => f.write_str(word),
        Part::Leaf(value) => {
            let text = format!("{value:?}");
            // A hand-written `Debug` may pass control characters on.
            f.write_str(&if text.contains(char::is_control) { harmless(&text) } else { text })
        }
        Part::Node(node) | Part::Transparent(node) | Part::Wrapper(node) => {
            f.write_str(node.kind())
        }
    }
}

/// Writes the values of one field.
fn write_leaves(f: &mut fmt::Formatter, field: &[(&str, Part)]) -> fmt::Result {
    match field[0].0 {
        name if is_named(name) => write!(f, " {name}=")?,
        _ => f.write_str(" ")?,
    }
    if let [(_, only)] = field {
        return write_leaf(f, *only);
    }
    for (index, (_, leaf)) in field.iter().take(LONGEST_LIST).enumerate() {
        f.write_str(if index == 0 { "[" } else { ", " })?;
        write_leaf(f, *leaf)?;
    }
    if field.len() > LONGEST_LIST {
        write!(f, ", … {} in all", field.len())?;
    }
    f.write_str("]")
}

/// The fields of a tuple are numbered, which tells a reader nothing.
fn is_named(field: &str) -> bool {
    field.starts_with(|first: char| !first.is_ascii_digit())
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (mut pending, mut parts) = (Vec::new(), Vec::new());
        let indent = "  ".repeat(DEEPEST_INDENT);
        let mut lister = Parts::default();
        let roots = lister.of(|visitor| self.root.visit("", visitor));
        pending.extend(roots.map(|(field, part)| (0, field, part)));
        pending.reverse();
        while let Some((depth, field, part)) = pending.pop() {
            f.write_str(&indent[..2 * DEEPEST_INDENT.min(depth)])?;
            if depth > DEEPEST_INDENT {
                write!(f, "[{depth}] ")?;
            }
            if is_named(field) {
                write!(f, "{field}: ")?;
            }
            write_leaf(f, part)?;
            if let Part::Node(node) = part {
                parts.clear();
                parts.extend(lister.of(|visitor| node.__fields(visitor)));
                let first_child = pending.len();
                for field in parts.chunk_by(|a, b| a.0 == b.0) {
                    // Leaves that alternate with nodes, as keys do with values, stay among them.
                    if field.iter().any(|(_, part)| part.node().is_some()) {
                        pending.extend(field.iter().map(|&(field, part)| (depth + 1, field, part)));
                    } else {
                        write_leaves(f, field)?;
                    }
                }
                pending[first_child..].reverse();
                if let Some(span) = node.span().filter(|_| self.spans) {
                    write!(f, " @{span:?}")?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
