//! The nodes of a document's tree.

use alloc::{sync::Arc, vec, vec::Vec};
use core::{fmt, marker::PhantomData};

use super::kind::{GUEST, Kind, literal_variant};
use super::tree::{Part, Tree};
use crate::ast::Span;
use crate::error::visibly_quoted;
use crate::runtime::syntax::entry::{Role, Tag};

/// A node or a leaf of a document's tree. It is cheap to clone, and shows as `Kind@start..end`.
///
/// With `{:#?}` it shows all that is below it too, a line for each.
pub struct Node<'doc, K> {
    text: &'doc str,
    tree: &'doc Tree,
    part: Part<'doc>,
    parent: Option<Arc<Ancestor<'doc, K>>>,
    kind: PhantomData<K>,
}

/// A node that its children share.
///
/// A tree can be as deep as its text is long, so a chain of these must not be dropped by plain
/// recursion. A `Drop` of our own would keep the document borrowed for as long as a node is in scope.
struct Ancestor<'doc, K> {
    node: Node<'doc, K>,
    /// One further up, at the distances of a skew-binary list. It is dropped after `node`, whose
    /// recursion stops there, and so the depth of all is logarithmic.
    far: Option<Arc<Ancestor<'doc, K>>>,
    /// How far up that is.
    distance: usize,
}

impl<'doc, K> Ancestor<'doc, K> {
    fn new(node: Node<'doc, K>) -> Arc<Self> {
        let parent = node.parent.as_ref();
        let doubled = parent.and_then(|parent| {
            let far = parent.far.as_ref().filter(|it| it.distance == parent.distance)?;
            Some((far.far.clone(), 2 * far.distance + 1))
        });
        let (far, distance) = doubled.unwrap_or_else(|| (parent.cloned(), 1));
        Arc::new(Ancestor { node, far, distance })
    }
}

/// The children of a [`Node`].
#[derive(Clone)]
pub struct Children<'doc, K> {
    parent: Arc<Ancestor<'doc, K>>,
    parts: vec::IntoIter<Part<'doc>>,
}

/// A [`Node`] and all below it.
#[derive(Clone)]
pub struct Descendants<'doc, K> {
    first: Option<Node<'doc, K>>,
    open: Vec<Children<'doc, K>>,
    depth: usize,
}

impl<'doc, K> Node<'doc, K> {
    pub(super) fn root(text: &'doc str, tree: &'doc Tree) -> Self {
        Node { text, tree, part: tree.root(), parent: None, kind: PhantomData }
    }

    fn child(parent: &Arc<Ancestor<'doc, K>>, part: Part<'doc>) -> Self {
        let Node { text, tree, .. } = parent.node;
        Node { text, tree, part, parent: Some(Arc::clone(parent)), kind: PhantomData }
    }

    /// The leaf below it that has the byte at `offset`.
    pub(super) fn leaf_at(mut self, offset: usize) -> Option<Self> {
        let position = self.tree.splices.in_draft(offset);
        while !self.is_leaf() {
            let parts = self.tree.children(&self.part, self.parent.is_none(), position..position);
            let part = parts.into_iter().find(|it| it.span.contains(&offset))?;
            self = Node::child(&Ancestor::new(self), part);
        }
        Some(self)
    }

    /// Where the tokens start that are its own children, last first.
    pub(super) fn loose_leaves(&self) -> impl Iterator<Item = usize> {
        let entries = self.part.item.items().map(|it| it.entry);
        let leaves = entries.filter(|it| it.tag.is_leaf() && !it.is_trivia());
        leaves.map(|it| self.tree.splices.original_start(it.start as usize))
    }

    fn tag(&self) -> Tag {
        self.part.item.entry.tag
    }

    pub(super) fn is_literal(&self) -> bool {
        self.tag() == Tag::LITERAL
    }

    /// Where it is in the document's text. Skipped text at its edges is outside, except at the root.
    pub fn span(&self) -> Span {
        self.part.span.clone().into()
    }

    /// Its part of the document's text.
    pub fn text(&self) -> &'doc str {
        &self.text[self.part.span.clone()]
    }

    /// The node that it is a child of.
    pub fn parent(&self) -> Option<Self> {
        self.parent.as_ref().map(|it| it.node.clone())
    }

    /// Itself, its parent, and so on up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<'doc, K> {
        core::iter::successors(Some(self.clone()), Node::parent)
    }

    /// The nodes and leaves right below it, which together spell its text.
    pub fn children(&self) -> Children<'doc, K> {
        let parts = self.tree.children(&self.part, self.parent.is_none(), 0..usize::MAX);
        Children { parent: Ancestor::new(self.clone()), parts: parts.into_iter() }
    }

    /// Itself and all below it, in the order of the text.
    pub fn descendants(&self) -> Descendants<'doc, K> {
        Descendants { first: Some(self.clone()), open: Vec::new(), depth: 0 }
    }

    /// The name that the grammar bound it under, or bound something under that holds it.
    pub fn field_name(&self) -> Option<&'static str> {
        let role = self.part.item.entry.role;
        (role.0 > Role::TRIVIA.0).then(|| self.tree.names[usize::from(role.0)].written)
    }

    /// The child that the grammar bound under `name`, or the first of [`fields`](Self::fields).
    pub fn field(&self, name: &str) -> Option<Self> {
        self.fields(name).next()
    }

    /// All the children that a binding matched, as for a list. Literals are left out, unless it
    /// matched nothing else.
    pub fn fields(&self, name: &str) -> impl Iterator<Item = Self> + use<'doc, K> {
        let bound = self.children().filter(|it| it.field_name() == Some(name));
        let is_mark = |it: &Self| it.is_literal() || it.tag() == Tag::TEXT && !it.has_word();
        let (marks, others): (Vec<_>, Vec<_>) = bound.partition(is_mark);
        if others.is_empty() { marks } else { others }.into_iter()
    }

    fn has_word(&self) -> bool {
        self.part.made_up.unwrap_or(self.text()).contains(char::is_alphanumeric)
    }

    /// Whether it is a token or other text, and so has no children.
    pub fn is_leaf(&self) -> bool {
        self.tag().is_leaf()
    }

    /// Whether it is skipped text.
    pub fn is_trivia(&self) -> bool {
        self.part.item.entry.is_trivia()
    }

    /// Whether it is text that a repair removed, or that was left unparsed at a limit.
    pub fn is_error(&self) -> bool {
        self.tag() == Tag::ERROR
    }

    /// Whether it is a token that a repair made up. Such a leaf is empty.
    pub fn is_missing(&self) -> bool {
        self.part.made_up.is_some()
    }
}

impl<'doc, K: Kind> Node<'doc, K> {
    fn variant(&self) -> Option<u16> {
        if self.parent.is_none() {
            let name = crate::runtime::syntax::names::capitalized(self.tree.root);
            return K::NAMES.iter().position(|it| *it == name).map(|it| it as u16);
        }
        let is_plain = matches!(self.tag(), Tag::LITERAL | Tag::TEXT);
        let literal =
            is_plain.then(|| literal_variant::<K>(self.part.made_up.unwrap_or(self.text())));
        // What a slice happens to match is no keyword.
        let literal = literal.flatten().filter(|_| self.is_literal() || !self.has_word());
        literal.or(self.tree.names[self.tag().name()].variant)
    }

    /// What it is.
    pub fn kind(&self) -> K {
        let otherwise = || match self.is_trivia() {
            true => self.tree.names[Tag::COMMENT.name()].variant.unwrap_or(GUEST),
            false => GUEST,
        };
        K::ALL[usize::from(self.variant().unwrap_or_else(otherwise))]
    }

    /// The name of its kind; or inside a guest, the name that its kind would have there.
    pub fn name(&self) -> &'doc str {
        match self.variant() {
            Some(variant) => K::NAMES[usize::from(variant)],
            None => &self.tree.names[self.tag().name()].capitalized,
        }
    }
}

impl<K> Clone for Node<'_, K> {
    fn clone(&self) -> Self {
        Node { part: self.part.clone(), parent: self.parent.clone(), ..*self }
    }
}

/// Nodes are equal if they are the same node of the same document.
impl<K> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.part.is(&other.part)
    }
}

impl<K> Eq for Node<'_, K> {}

impl<K: Kind> fmt::Debug for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        /// Deeper lines stay at this level, or a long sum would take quadratic space.
        const DEEPEST: usize = 200;
        let line = |node: &Self, f: &mut fmt::Formatter| {
            write!(f, "{}@{}..{}", node.name(), node.part.span.start, node.part.span.end)?;
            if node.is_leaf() { write!(f, " {}", visibly_quoted(node.text())) } else { Ok(()) }
        };
        if !f.alternate() {
            return line(self, f);
        }
        let mut nodes = self.descendants();
        while let Some(node) = nodes.next() {
            write!(f, "{:1$}", "", 2 * nodes.depth().min(DEEPEST))?;
            line(&node, f)?;
            writeln!(f)?;
        }
        Ok(())
    }
}

impl<'doc, K> Iterator for Children<'doc, K> {
    type Item = Node<'doc, K>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(Node::child(&self.parent, self.parts.next()?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.parts.size_hint()
    }
}

impl<K> DoubleEndedIterator for Children<'_, K> {
    fn next_back(&mut self) -> Option<Self::Item> {
        Some(Node::child(&self.parent, self.parts.next_back()?))
    }
}

impl<K> ExactSizeIterator for Children<'_, K> {}

impl<K> Descendants<'_, K> {
    /// How far below the first node the latest one is.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Leaves out what is below the latest node.
    pub fn skip_children(&mut self) {
        self.open.truncate(self.depth);
    }
}

impl<'doc, K> Iterator for Descendants<'doc, K> {
    type Item = Node<'doc, K>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = loop {
            match self.first.take().or_else(|| self.open.last_mut()?.next()) {
                Some(node) => break node,
                None => drop(self.open.pop()?),
            }
        };
        self.depth = self.open.len();
        self.open.extend((!node.is_leaf()).then(|| node.children()));
        Some(node)
    }
}
