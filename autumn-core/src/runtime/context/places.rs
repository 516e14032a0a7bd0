//! The slices, spans and positions that hooks are given.

use core::ops::Range;

use super::pass::{Context, Extent};
use crate::ast::{__build::NodeSpan, Span};
use crate::runtime::base::input::Input;
use crate::runtime::states::grammar_list::GrammarList;

impl<'input, I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'input, I, R, TRACK> {
    hot! {
        pub fn slice(&self, start: usize, end: usize) -> &'input I {
            // A stream may have hidden some input since this was matched.
            if R::STREAMS { self.whole.between(start, end) } else { self.lend(start, end) }
        }

        pub fn position(&self, pos: usize) -> usize {
            self.sees_position();
            self.tells_position(pos);
            pos
        }

        pub fn extent(&self, start: usize, end: usize) -> Extent {
            Extent(start, self.trimmed(start, end))
        }

        fn span(&self, positions: Range<usize>) -> Span {
            self.tells_position(positions.start);
            self.unrepaired(self.whole.source_span(positions, &self.inspector)).into()
        }

        pub fn span_of(&self, Extent(start, end): Extent) -> Span {
            self.sees_position();
            self.span(start..end)
        }

        /// The span of a node, if it has a field for it.
        pub fn node_span(&mut self, start: usize, end: usize, is_wanted: bool) -> NodeSpan {
            if !is_wanted {
                return NodeSpan::default();
            }
            let span = self.span(start..self.trimmed(start, end));
            if span.start == span.end {
                self.furthest_empty_node = self.furthest_empty_node.max(span.end);
            }
            NodeSpan { span, may_have_strays: self.furthest_empty_node > span.end }
        }
    }
}
