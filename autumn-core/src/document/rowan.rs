//! Exports a tree to `rowan`.

use core::{cmp::Ordering, marker::PhantomData};

use rowan::{GreenNodeBuilder, SyntaxKind, SyntaxNode};

use super::kind::Kind;
use super::node::Node;

/// The `rowan::Language` whose kinds are `K`, a grammar's `SyntaxKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RowanLanguage<K>(PhantomData<K>);

impl<K: Kind> PartialOrd for RowanLanguage<K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Kind> Ord for RowanLanguage<K> {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl<K: Kind> rowan::Language for RowanLanguage<K> {
    type Kind = K;

    fn kind_from_raw(raw: SyntaxKind) -> K {
        K::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: K) -> SyntaxKind {
        SyntaxKind(kind.index() as u16)
    }
}

impl<K: Kind> Node<'_, K> {
    /// A copy of it and all below it as a `rowan` tree, with the same kinds and text.
    ///
    /// Leaves become tokens, so a leaf itself is put in a node of its own kind. `rowan` drops a
    /// tree by recursion, which one that is many thousands of levels deep may not survive.
    pub fn to_rowan(&self) -> SyntaxNode<RowanLanguage<K>> {
        let raw = |node: &Self| <RowanLanguage<K> as rowan::Language>::kind_to_raw(node.kind());
        let (mut builder, mut nodes) = (GreenNodeBuilder::new(), self.descendants());
        let mut open = 0;
        while let Some(node) = nodes.next() {
            (nodes.depth()..open).for_each(|_| builder.finish_node());
            open = nodes.depth();
            if !node.is_leaf() || open == 0 {
                builder.start_node(raw(&node));
                open += 1;
            }
            if node.is_leaf() {
                builder.token(raw(&node), node.text());
            }
        }
        (0..open).for_each(|_| builder.finish_node());
        SyntaxNode::new_root(builder.finish())
    }
}
