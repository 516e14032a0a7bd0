//! Finds the bytes at which an expression does nothing but match one element. A loop can scan over
//! those without running its body.

use super::analysed::{Analysable, Analysed};
use super::bytes::{ByteSet, Class};
use crate::ir::{Count, Expr, Finish, Kind};
use crate::syntax::Input;

/// How many calls deep to look. It bounds the work, and ends it on recursive rules.
const REACH: usize = 4;

impl<F: Analysable> Analysed<'_, F> {
    /// The bytes that `item*` passes over one element at a time, if its value is not wanted.
    pub fn scannable(self, item: &Expr<F>) -> ByteSet {
        self.single(item, true, REACH)
    }

    /// The bytes at which `item` matches just one element.
    pub fn single_elements(self, item: &Expr<F>) -> ByteSet {
        self.single(item, false, REACH)
    }

    /// `ends_round` says that the loop's next round follows, so a run is as good as one element.
    fn single(self, expr: &Expr<F>, ends_round: bool, reach: usize) -> ByteSet {
        match &expr.kind {
            _ if matches!(self.grammar.declarations.input, Input::Tokens(_)) => ByteSet::NONE,
            Kind::Element(element) => {
                Class::of(&element.pattern, &self.grammar.declarations.input).certain
            }
            Kind::Literal(_) => self.plain_class(expr).unwrap_or(ByteSet::NONE),
            Kind::Slice { body, .. } | Kind::Quiet(body) => self.single(body, ends_round, reach),
            Kind::Call { rule, arguments } if arguments.is_empty() && reach > 0 => {
                if self.analysis.left_calls.on_cycle(*rule) {
                    return ByteSet::NONE;
                }
                self.single(&self.grammar[*rule].body, ends_round, reach - 1)
            }
            Kind::Choice(alternatives) => {
                let (mut single, mut taken) = (ByteSet::NONE, ByteSet::NONE);
                for alternative in alternatives {
                    // A run would go on over bytes that an earlier alternative has a claim to.
                    let viable = self.facts(alternative).viable();
                    let unrivalled = (viable & taken).is_empty();
                    single = single
                        | (self.single(alternative, ends_round && unrivalled, reach) - taken);
                    taken = taken | viable;
                }
                single
            }
            Kind::Sequence(sequence)
                if matches!(sequence.finish, Finish::Nothing | Finish::Action(_)) =>
            {
                let Some((last, front)) = sequence.items.split_last() else { return ByteSet::NONE };
                let single = self.single(&last.expr, ends_round && front.is_empty(), reach);
                front.iter().fold(single, |single, item| match &item.expr.kind {
                    Kind::Not(unwanted) => single - self.facts(unwanted).viable(),
                    _ => ByteSet::NONE,
                })
            }
            Kind::Repeat(repeat)
                if ends_round
                    && repeat.min == Count::Fixed(1)
                    && (&repeat.max, &repeat.separator) == (&None, &None) =>
            {
                self.plain_class(&repeat.item).unwrap_or(ByteSet::NONE)
            }
            _ => ByteSet::NONE,
        }
    }
}
