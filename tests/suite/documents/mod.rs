//! Documents: their trees, repairs, edits and completions.

mod completions;
mod constructs;
mod interface;
#[allow(dead_code)]
#[path = "../../../examples/common/laws.rs"]
mod laws;
mod limits;
#[path = "../../../examples/common/random.rs"]
mod random;
mod repairs;
mod reuse;
mod script;
mod trees;

use autumn::Options;
use autumn::document::{Editable, Kind, Node};

/// A tree on one line, without skipped space. `<..>` was made up, and `[..]` removed.
fn outline<K: Kind>(node: &Node<K>) -> String {
    match node {
        _ if node.is_missing() => format!("<{}>", node.name()),
        _ if node.is_error() => format!("[{}]", node.text()),
        _ if node.is_leaf() => node.text().trim().to_owned(),
        _ => {
            let children = node.children().map(|it| outline(&it)).filter(|it| !it.is_empty());
            format!("{}({})", node.name(), Vec::from_iter(children).join(" "))
        }
    }
}

fn fixes(document: &impl Editable) -> Vec<String> {
    let fix = |it: &autumn::ParseError| it.fix().map_or("none".into(), ToString::to_string);
    document.errors().iter().map(fix).collect()
}

/// With these, even the rounds of a short text are reused.
fn reusing_all() -> Options {
    let mut options = Options::default();
    options.__finest_runs = true;
    options
}
