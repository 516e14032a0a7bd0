//! Writes the leaves of a tree in order, and changes only the space between them.

use autumn::document::Node;

use crate::settings::Document;
use crate::settings::SyntaxKind::{
    self, Colon, Comma, Comment, LeftBrace, LeftBracket, RightBrace, RightBracket, Whitespace,
};

/// The most bytes of an array on one line.
const WIDTH: usize = 60;

/// Whether an object or an array stays on one line.
fn is_flat(list: &Node<SyntaxKind>) -> bool {
    let mut parts = list.children().filter(|it| it.kind() != Whitespace);
    let width: usize =
        parts.clone().map(|it| it.text().len() + usize::from(it.kind() == Comma)).sum();
    width <= WIDTH && parts.all(|it| it.is_leaf() && it.kind() != Comment)
}

pub fn print(document: &Document) -> String {
    let mut text = String::new();
    // Whether each open list is flat.
    let mut lists = Vec::new();
    let (mut previous, mut line_breaks) = (None, 0);
    let mut needs_line = false;
    for leaf in document.root().descendants().filter(Node::is_leaf) {
        let kind = leaf.kind();
        if kind == Whitespace {
            line_breaks = leaf.text().replace("\r\n", "\n").matches(['\r', '\n']).count();
            continue;
        }
        let closes = matches!(kind, RightBrace | RightBracket);
        needs_line |= closes && lists.pop() == Some(false);
        // A comment stays on the line of what it follows.
        let starts_line = if kind == Comment { line_breaks > 0 } else { needs_line };
        match previous {
            None => {}
            Some(_) if starts_line => {
                text += if line_breaks > 1 && !closes { "\n\n" } else { "\n" };
                text += &"  ".repeat(lists.len());
                needs_line = kind == Comment;
            }
            Some(LeftBrace | LeftBracket) if kind != Comment => {}
            Some(_) if closes || matches!(kind, Comma | Colon) => {}
            Some(_) => text.push(' '),
        }
        text += leaf.text().trim_end();
        if matches!(kind, LeftBrace | LeftBracket) {
            lists.extend(leaf.parent().map(|it| is_flat(&it)));
        }
        needs_line |= match kind {
            LeftBrace | LeftBracket | Comma => lists.last() == Some(&false),
            _ => kind == Comment && (previous.is_none() || leaf.text().starts_with("//")),
        };
        (previous, line_breaks) = (Some(kind), 0);
    }
    text + "\n"
}
