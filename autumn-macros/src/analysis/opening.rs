//! What the first few bytes must be for an expression to match, so that a choice can tell keywords
//! apart, and other alternatives that share their first byte.

use super::bytes::ByteSet;
use super::facts::Facts;
use super::optimized::Analysed;
use crate::ir::optimized::{Expr, Kind, Rewrite};
use crate::syntax::Input;

/// How many calls deep to look. It bounds the work, and ends it on recursive rules.
const REACH: usize = 3;
const LONGEST: usize = 16;
/// The sets of more alternatives than this would together rule out little.
const MOST_MERGED: usize = 4;

impl Analysed<'_> {
    /// A set for each offset. At the first byte that is not in its set, the expression fails: with no
    /// effect, and without having looked further. Any input may do if there are no sets.
    pub fn opening(self, expr: &Expr) -> Vec<ByteSet> {
        self.opening_within(expr, REACH)
    }

    fn opening_within(self, expr: &Expr, reach: usize) -> Vec<ByteSet> {
        // The first set also takes in what follows a part that may match nothing.
        let Some(first) = self.dispatch_set(self.facts(expr)) else { return Vec::new() };
        let mut sets = Vec::new();
        self.extend_opening(expr, reach, &mut sets);
        match sets.first_mut() {
            Some(set) => *set = first,
            None => sets.push(first),
        }
        sets.truncate(LONGEST);
        sets
    }

    /// Returns whether `expr` does nothing but consume a byte for each set that it added.
    fn extend_opening(self, expr: &Expr, reach: usize, sets: &mut Vec<ByteSet>) -> bool {
        let known = sets.len();
        let is_whole = match &expr.kind {
            Kind::Literal(literal) if literal.wide_cases.is_none() => {
                for &byte in &literal.bytes {
                    sets.push(ByteSet::of_literal(byte, literal.any_case));
                }
                true
            }
            Kind::Special(Rewrite::Lent { .. }) | Kind::Pos => true,
            Kind::Element(_) => {
                let is_bytes = matches!(self.grammar.declarations.input, Input::Bytes);
                sets.extend(self.plain_class(expr).filter(|class| is_bytes || class.high == 0));
                sets.len() > known
            }
            Kind::Slice { body, .. } | Kind::Quiet(body) => self.extend_opening(body, reach, sets),
            Kind::Sequence(sequence) => {
                sequence.items.iter().all(|item| self.extend_opening(&item.expr, reach, sets))
            }
            Kind::Special(Rewrite::Share { prefix, rest, .. }) => {
                self.extend_opening(prefix, reach, sets) && self.extend_opening(rest, reach, sets)
            }
            Kind::Call { rule, .. } if reach > 0 && !self.analysis.left_calls.on_cycle(*rule) => {
                self.extend_opening(&self.grammar[*rule].body, reach - 1, sets)
            }
            Kind::Skipping { body, .. } | Kind::Special(Rewrite::Ranked { body, .. }) => {
                self.extend_opening(body, reach, sets);
                false
            }
            Kind::Choice(alternatives) if alternatives.len() <= MOST_MERGED => {
                let mut merged = vec![ByteSet::NONE; LONGEST];
                for alternative in alternatives {
                    let own = self.opening_within(alternative, reach);
                    merged.truncate(own.len());
                    for (offset, set) in merged.iter_mut().enumerate() {
                        *set = *set | own[offset];
                    }
                }
                sets.append(&mut merged);
                false
            }
            _ => false,
        };
        if !is_whole && sets.len() == known {
            sets.extend(self.dispatch_set(self.facts(expr)));
        }
        is_whole
    }

    /// The bytes before which something is worth trying, if that rules any out.
    pub fn dispatch_set(self, facts: Facts) -> Option<ByteSet> {
        let input = &self.grammar.declarations.input;
        let viable = facts.worth_trying().with_continuations(input);
        let rules_out = viable | ByteSet::END != ByteSet::ALL;
        (rules_out && !matches!(input, Input::Tokens(_))).then_some(viable)
    }
}
