//! Draws an outline as a railroad diagram.

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::outline::Outline;
use super::text::one_line;

/// In pixels, about what rustdoc's column holds. A longer sequence is folded.
const WIDTH: i64 = 760;

/// Every colour follows the page's text, so the diagram suits any theme.
const STYLE: &str = "\
    svg.railroad path{fill:none;stroke:currentColor;stroke-width:1.5px}\
    svg.railroad text{fill:currentColor;font:14px monospace;text-anchor:middle}\
    svg.railroad text.comment{font:italic 12px monospace}\
    svg.railroad rect{fill:none;stroke:currentColor;stroke-width:1.5px}\
    svg.railroad rect.railroad_canvas{stroke:none}\
    svg.railroad g.terminal rect{fill:#e08a2e;fill-opacity:.25}\
    svg.railroad g.labeledbox>rect{stroke-width:1px;stroke-dasharray:4px;stroke-opacity:.6}";

/// One line of HTML, so that Markdown leaves it alone.
pub(super) fn html(outline: &Outline) -> String {
    let parts: Vec<Box<dyn Node>> = vec![Box::new(SimpleStart), node(outline), Box::new(SimpleEnd)];
    let diagram = Diagram::new(Sequence::new(parts));
    let (width, svg) = (diagram.width(), diagram.to_string().replace('\n', ""));
    format!("<div style=\"max-width:{width}px\"><style>{STYLE}</style>{svg}</div>")
}

fn labelled(inner: Box<dyn Node>, label: &str) -> Box<dyn Node> {
    Box::new(LabeledBox::new(inner, Comment::new(label.to_owned())))
}

fn choice(alternatives: &[Outline]) -> Box<dyn Node> {
    Box::new(Choice::new(alternatives.iter().map(node).collect()))
}

fn folded(parts: &[Outline]) -> Box<dyn Node> {
    let mut rows: Vec<Sequence<Box<dyn Node>>> = Vec::new();
    for part in parts.iter().map(node) {
        match rows.last_mut().filter(|row| row.width() + part.width() <= WIDTH) {
            Some(row) => _ = row.push(part),
            None => rows.push(Sequence::new(vec![part])),
        }
    }
    match rows.len() {
        0 => Box::new(Empty),
        1 => Box::new(rows.remove(0)),
        _ => Box::new(Stack::new(rows)),
    }
}

fn node(outline: &Outline) -> Box<dyn Node> {
    match outline {
        Outline::Terminal(text) => Box::new(Terminal::new(text.clone())),
        Outline::Note(text) => Box::new(Comment::new(text.clone())),
        Outline::Call(..) => Box::new(NonTerminal::new(one_line(outline))),
        Outline::Sequence(parts) => folded(parts),
        Outline::Choice(alternatives) => choice(alternatives),
        Outline::Optional(body) => Box::new(Optional::new(node(body))),
        Outline::Repeat { item, separator, at_least_once, bounds } => {
            let back = separator.as_deref().map_or_else(|| Box::new(Empty) as _, node);
            let mut repeat: Box<dyn Node> = Box::new(Repeat::new(node(item), back));
            if !at_least_once {
                repeat = Box::new(Optional::new(repeat));
            }
            match bounds.trim_matches(['<', '>']) {
                "" => repeat,
                bounds => labelled(repeat, &format!("{bounds} times")),
            }
        }
        Outline::Lookahead(sign, body) => {
            labelled(node(body), if *sign == '&' { "next is" } else { "next is not" })
        }
        Outline::Precedence(levels) => {
            let levels = levels.iter().map(|(kind, operators)| labelled(choice(operators), kind));
            Box::new(Choice::new(levels.collect()))
        }
    }
}
