//! The bodies of rules, where chance alone decides.

use super::{Generator, Place, Shape};
use crate::model::{Expr, Finish, Items, Level, Rule, Sequence, Type};

/// Operators that start like each other, and go on as an operand can start.
const ALIKE: [&str; 4] = ["+", "+", "+a", "+-"];

impl Generator {
    pub(super) fn fill_rule(&mut self) {
        let alternatives = match self.current {
            0 => self.shaped(),
            index if self.rules[index].parser.is_some() => self.around_parameter(),
            _ => self.free(),
        };
        self.rules[self.current].alternatives = alternatives;
    }

    /// Adds a rule whose alternatives `body` makes, and returns its index.
    pub(super) fn add_rule(
        &mut self,
        signature: Rule,
        body: impl FnOnce(&mut Self) -> Vec<Sequence>,
    ) -> usize {
        let index = self.rules.len();
        self.rules.push(signature);
        let outer = std::mem::replace(&mut self.current, index);
        self.rules[index].alternatives = body(self);
        self.current = outer;
        index
    }

    /// Finishes an alternative of the current rule, which needs no action if that has no value.
    pub(super) fn alternative(&mut self, items: Items) -> Sequence {
        match self.rules[self.current].output {
            Type::Nothing if !self.random.one_in(3) => self.ending_in(items, Finish::Bare),
            _ => self.finished(items),
        }
    }

    pub(super) fn free(&mut self) -> Vec<Sequence> {
        let is_main = self.current < self.mains;
        let may_be_empty = is_main && self.nullable[self.current];
        let is_large = self.shape == Shape::Free;
        let place = Place { depth: if is_large { 2 } else { 1 }, at_start: true };
        let mut alternatives: Vec<Sequence> = Vec::new();
        for _ in 0..usize::from(is_main) + self.random.below(2 + usize::from(is_main && is_large)) {
            let start = match alternatives.last().filter(|_| self.random.one_in(3)) {
                // A shared start, to be factored.
                Some(previous) => {
                    let shared = previous.items.iter().take(1 + self.random.below(2));
                    shared.take_while(|it| it.1 != Expr::Cut).cloned().collect()
                }
                None if is_main && !self.random.one_in(3) => {
                    let any = self.random.below(self.mains);
                    let rule = self.random.pick(&[self.current, any]);
                    let call = self.call(rule, Place::FLAT_START);
                    self.leading_to(call)
                }
                None => Vec::new(),
            };
            let items = self.continued(start, place, !may_be_empty);
            alternatives.push(self.alternative(items));
        }
        self.insert_bases(&mut alternatives, 4);

        let rule = &self.rules[self.current];
        if is_main && !rule.is_token && !may_be_empty && self.random.one_in(5) {
            self.add_levels(1);
        }
        alternatives
    }

    /// Adds an alternative that calls no rule, and in the entry rule the motif. They come last, but
    /// for once in `odds`.
    pub(super) fn insert_bases(&mut self, alternatives: &mut Vec<Sequence>, odds: usize) {
        let mut bases = Vec::new();
        if self.current == 0 {
            bases.push(self.motif_items());
        }
        let mut base = vec![(true, self.terminal()), (false, self.write()), (true, self.read())];
        if self.nullable.get(self.current) == Some(&true) {
            base.remove(0);
        } else if self.random.one_in(5) {
            base.truncate(1);
        }
        bases.push(base);
        let mixes = self.random.one_in(odds);
        for base in bases {
            let last = alternatives.len();
            let index = if mixes { self.random.below(last + 1) } else { last };
            alternatives.insert(index, self.alternative(base));
        }
    }

    /// The start of an alternative: a call that may be left-recursive, and what is allowed ahead of it.
    pub(super) fn leading_to(&mut self, call: Expr) -> Items {
        let before = match self.random.below(16) {
            0 | 1 => Some(Expr::Pos),
            2 => Some(self.guard(&[])),
            3 => Some(self.literal().inside(Expr::Optional)),
            4 => Some(self.terminal().inside(Expr::Not)),
            _ => None,
        };
        before.into_iter().chain([call]).map(|expr| self.item(expr, 6)).collect()
    }

    /// The body of a rule that takes a parser.
    fn around_parameter(&mut self) -> Vec<Sequence> {
        let mut starts = Vec::new();
        if self.random.one_in(3) {
            let (rule, parser) = (self.current, Some(Box::new(Expr::Parameter)));
            let again = Expr::Call { rule, number: self.number_for(rule), parser };
            starts.push(vec![(true, again), (false, self.literal())]);
        }
        if self.random.one_in(2) {
            let place = Place { depth: 1, at_start: true };
            let mut items = self.continued(Vec::new(), place, self.passes_recursion_on());
            items.push((true, Expr::Parameter));
            starts.push(items);
        }
        starts.push(vec![(true, Expr::Parameter)]);
        let finish = |start: Items| {
            let has_item = |it: &(bool, Expr)| match &it.1 {
                Expr::Call { rule, .. } => it.0 && *rule == self.current,
                other => it.0 && *other == Expr::Parameter,
            };
            let index = start.iter().position(has_item).expect("each start binds one");
            let items = self.continued(start, Place { depth: 1, at_start: false }, true);
            match self.rules[self.current].output {
                Type::Generic if items.len() == 1 => self.ending_in(items, Finish::Bare),
                Type::Generic => self.ending_in(items, Finish::Item(index)),
                _ => self.alternative(items),
            }
        };
        starts.into_iter().map(finish).collect()
    }

    /// Whether the wrapper's argument may be left-recursive, and so cannot follow a write or a `!`.
    pub(super) fn passes_recursion_on(&self) -> bool {
        self.shape == Shape::ThroughArgument
    }

    /// Makes the current rule a `precedence` with at least so many levels.
    pub(super) fn add_levels(&mut self, least: usize) {
        let levels = (0..least + self.random.below(3)).map(|_| self.level()).collect();
        self.rules[self.current].levels = levels;
        // The interpreter does not say what a label makes of an operand's failure.
        self.rules[self.current].is_labelled = false;
    }

    fn level(&mut self) -> (Level, Vec<Sequence>) {
        use Level::{Left, None, Postfix, Prefix, Right, StrictPrefix};
        let level = self.random.pick(&[Left, Left, Right, None, Prefix, StrictPrefix, Postfix]);
        let operand = |is_inner| (true, Expr::Operand { is_inner });
        let operators = (0..=self.random.below(2)).map(|_| {
            let mut items = Vec::new();
            items.extend((!matches!(level, Prefix | StrictPrefix)).then(|| operand(false)));
            let is_alike = self.random.one_in(2);
            items.push((false, if is_alike { self.one_of(&ALIKE, 10) } else { self.literal() }));
            match self.random.below(8) {
                0 => items.extend([operand(true), (false, self.literal())]),
                1 | 2 => items.push((false, self.write())),
                3 => items.push((false, self.guard(&items))),
                4 => items.push((false, Expr::Cut)),
                5 if self.random.one_in(2) => items.push((false, self.try_write(&items))),
                _ => {}
            }
            let last = Box::new(Expr::Operand { is_inner: false });
            let last = match self.random.below(8) {
                0 => Expr::Scoped(self.probed, last),
                1 => Expr::Quiet(last),
                2 => Expr::Optional(last),
                _ => *last,
            };
            items.extend((level != Postfix).then_some((true, last)));
            self.alternative(items)
        });
        (level, operators.collect())
    }
}
