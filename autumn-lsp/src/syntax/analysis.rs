//! A document and its style, behind an interface that names no grammar.

use std::ops::Range;

use autumn_core::ParseError;
use autumn_core::document::{Completion, EditError, Editable, Node};

use super::colours::colours;
use super::folds::{Fold, folds};
use super::outline::{Entry, outline};
use super::roles::Colour;
use super::style::Style;
use crate::text::Text;

pub(crate) trait Analysis {
    fn text(&self) -> &str;
    fn edit(&mut self, range: Range<usize>, new: &str) -> Result<Range<usize>, EditError>;
    fn errors(&self) -> &[ParseError];
    fn completions(&self, offset: usize) -> Vec<Completion>;
    fn is_keyword(&self, text: &str) -> bool;
    fn outline(&self) -> Vec<Entry>;
    fn folds(&self, text: &Text) -> Vec<Fold>;
    fn colours(&self, asked: Range<usize>) -> Vec<(Range<usize>, Colour)>;
    /// Those of the leaf at a cursor and of the nodes above it, from the inside out.
    fn spans_around(&self, offset: usize) -> Vec<Range<usize>>;
}

pub(crate) struct Styled<'s, 'a, D: Editable> {
    pub document: D,
    pub style: &'s Style<'a, D::Kind>,
}

impl<D: Editable> Analysis for Styled<'_, '_, D> {
    fn text(&self) -> &str {
        self.document.text()
    }

    fn edit(&mut self, range: Range<usize>, new: &str) -> Result<Range<usize>, EditError> {
        self.document.edit(range, new)
    }

    fn errors(&self) -> &[ParseError] {
        self.document.errors()
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        self.document.completions(offset)
    }

    fn is_keyword(&self, text: &str) -> bool {
        self.style.is_keyword(text)
    }

    fn outline(&self) -> Vec<Entry> {
        outline(self.document.root(), self.style)
    }

    fn folds(&self, text: &Text) -> Vec<Fold> {
        folds(self.document.root(), text)
    }

    fn colours(&self, asked: Range<usize>) -> Vec<(Range<usize>, Colour)> {
        colours(self.document.root(), self.style, asked)
    }

    fn spans_around(&self, offset: usize) -> Vec<Range<usize>> {
        // A cursor lies between two bytes. It means a word before any other token, and that before
        // space; of two alike, the one after it.
        let is_space = |leaf: &Node<D::Kind>| leaf.text().trim().is_empty();
        let rank =
            |leaf: &Node<D::Kind>| (leaf.text().contains(char::is_alphanumeric), !is_space(leaf));
        let sides = [offset.saturating_sub(1), offset].into_iter();
        let leaf = sides.filter_map(|it| self.document.at(it)).max_by_key(rank);
        let nodes = leaf.iter().flat_map(Node::ancestors).filter(|it| !is_space(it));
        nodes.map(|it| it.span().range()).collect()
    }
}
