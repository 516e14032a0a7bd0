//! tree-sitter's side.

use std::ops::Range;

use tree_sitter::{InputEdit, Node, Parser, Point, Tree};

use crate::languages::Language;

pub struct Peer(Parser);

impl Peer {
    pub fn new<L: Language>() -> Peer {
        let mut parser = Parser::new();
        parser.set_language(&L::peer()).expect("the versions fit");
        Peer(parser)
    }

    pub fn parse(&mut self, text: &str) -> Tree {
        self.0.parse(text, None).expect("nothing cancels it")
    }

    /// Brings the tree up to date with a text that has had the edit.
    pub fn reparse(&mut self, tree: &mut Tree, edit: &InputEdit, text: &str) {
        tree.edit(edit);
        *tree = self.0.parse(text, Some(tree)).expect("nothing cancels it");
    }
}

/// The edit that puts `len` bytes in place of a range, all on one line.
pub fn edit(text: &str, range: Range<usize>, len: usize) -> InputEdit {
    let before = &text[..range.start];
    let row = before.bytes().filter(|it| *it == b'\n').count();
    let column = range.start - before.rfind('\n').map_or(0, |it| it + 1);
    InputEdit {
        start_byte: range.start,
        old_end_byte: range.end,
        new_end_byte: range.start + len,
        start_position: Point::new(row, column),
        old_end_position: Point::new(row, column + range.len()),
        new_end_position: Point::new(row, column + len),
    }
}

/// Shows `enter` each node, but none below one for which it returns false.
pub fn walk<'a>(tree: &'a Tree, mut enter: impl FnMut(Node<'a>) -> bool) {
    let mut cursor = tree.walk();
    loop {
        if enter(cursor.node()) && cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return;
            }
        }
    }
}

/// The tokens of a text, less comments. A string is one.
pub fn tokens(tree: &Tree) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    walk(tree, |node| {
        let is_string = matches!(node.kind(), "string" | "string_literal" | "char_literal");
        let is_token = is_string || node.child_count() == 0;
        let is_comment = node.kind().contains("comment");
        if is_token && !is_comment && !node.byte_range().is_empty() {
            tokens.push(node.byte_range());
        }
        !is_token && !is_comment
    });
    tokens
}

/// How many errors it reports: the outermost nodes that are in error or missing.
pub fn errors(tree: &Tree) -> usize {
    let mut count = 0;
    walk(tree, |node| {
        count += usize::from(node.is_error() || node.is_missing());
        node.has_error() && !node.is_error()
    });
    count.max(tree.root_node().has_error().into())
}
