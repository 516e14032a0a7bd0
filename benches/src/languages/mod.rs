//! The grammars of the examples, each beside the best-known parser of its language.

pub mod c;
pub mod python;
pub mod xml;

use autumn::ast::{Node, walk};

fn count(tree: &dyn Node, kinds: &[&str]) -> usize {
    walk(tree).filter(|node| kinds.contains(&node.kind())).count()
}
