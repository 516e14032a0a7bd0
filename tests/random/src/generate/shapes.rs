//! The forms of recursion that the entry rule takes in turn.

use super::{Generator, Place};
use crate::model::{Expr, Finish, Items, Rule, Sequence, Type};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Free,
    /// `a = a "+" b / ..`
    Loop,
    /// `a = b / ..` and `b = a "+" c / ..`, whose alternatives are inlined.
    WrappingLoop,
    /// `a = b "!" / ..` and `b = a "+" c`, whose action waits until the round is certain.
    DeferringLoop,
    Precedence,
    /// Left recursion that cannot become a loop.
    Seeds,
    /// `a = wrapper(a "+" b) / ..`
    ThroughArgument,
}

pub(super) const SHAPES: [Shape; 7] = [
    Shape::Free,
    Shape::Loop,
    Shape::WrappingLoop,
    Shape::DeferringLoop,
    Shape::Precedence,
    Shape::Seeds,
    Shape::ThroughArgument,
];

const ENTRY: Expr = Expr::Call { rule: 0, number: None, parser: None };

impl Generator {
    /// The alternatives of the entry rule.
    pub(super) fn shaped(&mut self) -> Vec<Sequence> {
        let mut alternatives = match self.shape {
            Shape::Free => return self.free(),
            Shape::Loop => self.direct_rounds(),
            Shape::WrappingLoop => self.wrapped_rounds(),
            Shape::DeferringLoop => self.deferred_round(),
            Shape::Precedence => {
                self.add_levels(3);
                vec![self.sequence(Place { depth: 1, at_start: true }, true)]
            }
            Shape::Seeds => self.tangled_rounds(),
            Shape::ThroughArgument => self.rounds_through_argument(),
        };
        self.insert_bases(&mut alternatives, if self.shape == Shape::Loop { 2 } else { 4 });
        alternatives
    }

    /// What extends `seed` by an operator.
    fn round(&mut self, seed: Expr) -> Items {
        let seed = if self.random.one_in(10) { seed.inside(Expr::Slice) } else { seed };
        let mut items = self.leading_to(seed);
        items.push((false, self.literal()));
        match self.random.below(6) {
            0 => items.push((false, self.guard(&items))),
            1 | 2 => items.insert(items.len() - self.random.below(2), (false, self.write())),
            3 if self.random.one_in(2) => items.push((false, self.try_write(&items))),
            _ => {}
        }
        let place = Place { depth: self.random.below(2), at_start: false };
        self.continued(items, place, true)
    }

    fn direct_rounds(&mut self) -> Vec<Sequence> {
        let mut rounds: Vec<_> = (0..2).map(|_| self.round(ENTRY)).collect();
        if self.random.one_in(2) {
            // A round that may get no further, and must then be undone.
            let tail = self.literal().inside(Expr::Optional);
            rounds.push(vec![(true, ENTRY), (false, self.write()), (true, tail)]);
        }
        rounds.into_iter().map(|items| self.alternative(items)).collect()
    }

    /// Adds a rule that can be inlined into the entry's loop, and returns a call of it.
    fn inner_rule(&mut self, body: impl FnOnce(&mut Self) -> Vec<Sequence>) -> Expr {
        let signature = Rule {
            is_labelled: self.random.one_in(2),
            is_memoized: self.random.one_in(5),
            output: if self.random.one_in(6) { Type::Nothing } else { Type::Value },
            ..Rule::default()
        };
        let rule = self.add_rule(signature, body);
        self.call(rule, Place::FLAT_START)
    }

    fn wrapped_rounds(&mut self) -> Vec<Sequence> {
        let inner = self.inner_rule(|this| {
            let mut rounds = this.direct_rounds();
            this.insert_bases(&mut rounds, 3);
            rounds
        });
        let is_valued =
            matches!(inner, Expr::Call { rule, .. } if self.rules[rule].output == Type::Value);
        vec![match self.random.below(3) {
            0 if is_valued => self.ending_in(vec![(false, inner)], Finish::Bare),
            1 => {
                let items = vec![(true, Expr::Pos), (true, inner), (false, self.write())];
                self.alternative(items)
            }
            _ => self.alternative(vec![(true, inner)]),
        }]
    }

    fn deferred_round(&mut self) -> Vec<Sequence> {
        let mut seed = ENTRY;
        for _ in 0..=self.random.below(2) {
            seed = self.inner_rule(|this| {
                let items = this.round(seed);
                // An action that reads a state cannot wait for the write below.
                let finish = Finish::Reading(this.probed);
                vec![if this.random.one_in(3) {
                    this.ending_in(items, finish)
                } else {
                    this.alternative(items)
                }]
            });
        }
        let write = Expr::Write(vec![(self.probed, 1)]);
        let items = vec![(true, seed), (false, write), (false, self.literal())];
        let direct = self.round(ENTRY);
        vec![self.alternative(items), self.alternative(direct)]
    }

    fn tangled_rounds(&mut self) -> Vec<Sequence> {
        let seed = match self.random.below(5) {
            0 => ENTRY.inside(Expr::Optional),
            1 => ENTRY.inside(Expr::Quiet),
            // Two rules that each are left-recursive, and start with each other.
            2 => self.inner_rule(|this| {
                let itself = this.call(this.current, Place::FLAT_START);
                let rounds = [itself, ENTRY].map(|seed| this.round(seed));
                let mut rounds = rounds.map(|items| this.alternative(items)).into();
                this.insert_bases(&mut rounds, 4);
                rounds
            }),
            form => {
                let rounds = [ENTRY; 2].map(|seed| self.round(seed));
                let rounds = rounds.map(|items| self.finished(items)).into();
                if form == 3 { Expr::Longest(rounds) } else { Expr::Choice(rounds) }
            }
        };
        [seed, ENTRY].map(|seed| self.round(seed)).map(|items| self.alternative(items)).into()
    }

    fn rounds_through_argument(&mut self) -> Vec<Sequence> {
        let rule = self.wrapper();
        let needs_value = self.rules[rule].parser == Some(Type::Value);
        let argument = if !needs_value && self.random.one_in(2) {
            ENTRY
        } else {
            let items = self.round(ENTRY);
            self.group(items)
        };
        let number = self.number_for(rule);
        let call = Expr::Call { rule, number, parser: Some(Box::new(argument)) };
        let mut rounds = vec![self.round(call.clone())];
        if self.random.one_in(2) {
            // Here the cycle is entered at the wrapper.
            rounds.push(vec![(false, self.literal()), (true, call)]);
        }
        rounds.into_iter().map(|items| self.alternative(items)).collect()
    }
}
