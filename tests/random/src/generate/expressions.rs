//! Sequences and expressions, where chance alone decides.

use super::{Generator, Place};
use crate::model::{Expr, Finish, Input, Items, Message, Number, Sequence, Type};

const LITERALS: [&str; 13] = ["a", "a", "b", "b", "c", "ab", "é", "+", "-", "(", ")", ",", ";"];

fn has_value(expr: &Expr) -> bool {
    match expr {
        Expr::Cut | Expr::Either(_) | Expr::Guard { .. } => false,
        Expr::Choice(all) => all.iter().all(|it| it.finish != Finish::Bare),
        _ => true,
    }
}

/// If such a sequence is left-recursive, the macro refuses a parsed field: the operand has to be moved
/// into the node when nothing can fail any more.
fn only_wraps_call(items: &Items) -> bool {
    let mut others = items.iter().filter(|it| !matches!(it.1, Expr::Pos | Expr::Write(_)));
    let has_call = |it: &Expr| it.descendants().iter().any(|it| matches!(it, Expr::Call { .. }));
    others.next().is_some_and(|it| has_call(&it.1)) && others.next().is_none()
}

impl Generator {
    pub(super) fn ending_in(&mut self, mut items: Items, finish: Finish) -> Sequence {
        if let ([only], Finish::Bare) = (&mut items[..], finish) {
            only.0 = false;
        }
        self.tags += 1;
        Sequence { items, finish, tag: self.tags }
    }

    /// A sequence that yields a `Value`.
    pub(super) fn finished(&mut self, items: Items) -> Sequence {
        let finish = match self.random.below(12) {
            0 => Finish::Fallible(self.perhaps_bound(&items)),
            1..=3 if self.has_builders => Finish::Builder { parses: !only_wraps_call(&items) },
            4 => Finish::Reading(self.probed),
            5 => self.perhaps_bound(&items).map_or(Finish::Action, Finish::Spanning),
            _ => Finish::Action,
        };
        self.ending_in(items, finish)
    }

    /// The same in parentheses.
    pub(super) fn group(&mut self, items: Items) -> Expr {
        Expr::Choice(vec![self.finished(items)])
    }

    /// Binds an expression that has a value, but for once in `odds`.
    pub(super) fn item(&mut self, expr: Expr, odds: usize) -> (bool, Expr) {
        (has_value(&expr) && !self.random.one_in(odds), expr)
    }

    fn consumes(&self, expr: &Expr) -> bool {
        let any = |sequence: &Sequence| sequence.exprs().any(|item| self.consumes(item));
        match expr {
            Expr::Literal { .. } | Expr::Class { .. } | Expr::Guarded | Expr::Any => true,
            Expr::Parameter | Expr::Either(_) | Expr::Mark | Expr::Probe => true,
            Expr::Call { rule, .. } => self.nullable.get(*rule) != Some(&true),
            Expr::Exclaimed(body) | Expr::Custom(_, body) => any(body),
            Expr::Choice(all) | Expr::Longest(all) => all.iter().all(any),
            Expr::Repeat { item, min, .. } => *min > 0 && self.consumes(item),
            Expr::Until(_, body) | Expr::Slice(body) | Expr::Quiet(body) => self.consumes(body),
            Expr::Scoped(_, body) | Expr::Within(_, body) | Expr::Trailing(body) => {
                self.consumes(body)
            }
            Expr::Recover(body, fallback) => any(body) && any(fallback),
            _ => false,
        }
    }

    pub(super) fn sequence(&mut self, place: Place, must_consume: bool) -> Sequence {
        let mut items = self.continued(Vec::new(), place, must_consume);
        items.extend(self.jump(&items[0].1).map(|it| (true, it)));
        self.finished(items)
    }

    /// Now and then, `body` once more at another offset.
    fn jump(&self, body: &Expr) -> Option<Expr> {
        let offsets = [Number::Fixed(0), Number::Of(self.probed), Number::Fixed(3)];
        let jump = Expr::At(offsets[self.tags % 3], Box::new(body.clone()));
        let is_due = self.tags % 11 == 5 && self.consumes(body) && has_value(body);
        is_due.then(|| if self.tags.is_multiple_of(2) { jump } else { jump.inside(Expr::Optional) })
    }

    /// `items`, and up to two more.
    pub(super) fn continued(
        &mut self,
        mut items: Items,
        place: Place,
        must_consume: bool,
    ) -> Items {
        let consumed = |this: &Self, items: &Items| items.iter().any(|it| this.consumes(&it.1));
        for _ in 0..self.random.below(3) + usize::from(items.is_empty()) {
            let here = Place { at_start: place.at_start && !consumed(self, &items), ..place };
            let expr = match self.random.below(20) {
                0..=2 => self.write(),
                3 => self.guard(&items),
                4 if !items.is_empty() && self.random.one_in(2) => Expr::Cut,
                5 if place.depth > 0 => self.discarded(Place { depth: 0, ..here }),
                6 => self.try_write(&items),
                _ => self.expr(here),
            };
            items.push(self.item(expr, 3));
        }
        if must_consume && !consumed(self, &items) {
            items.push((true, self.terminal()));
        }
        items
    }

    /// A choice whose alternatives need not agree in type.
    pub(super) fn discarded(&mut self, place: Place) -> Expr {
        let items = self.continued(Vec::new(), place, true);
        let mut alternatives = vec![self.ending_in(items, Finish::Bare)];
        alternatives.insert(self.random.below(2), self.sequence(place, true));
        Expr::Choice(alternatives)
    }

    pub(super) fn number(&mut self) -> Number {
        match self.rules[self.current].takes_number && self.random.one_in(2) {
            true => Number::Parameter,
            false => Number::Of(self.random.pick(&self.stores)),
        }
    }

    /// The index of one of the items that are bound, or half of the time none.
    fn perhaps_bound(&mut self, items: &[(bool, Expr)]) -> Option<usize> {
        let bound: Vec<_> = (0..items.len()).filter(|&index| items[index].0).collect();
        (!bound.is_empty() && self.random.one_in(2)).then(|| self.random.pick(&bound))
    }

    /// A number for a hook that comes after `items`.
    fn number_after(&mut self, items: &[(bool, Expr)]) -> Number {
        match self.perhaps_bound(items) {
            Some(index) if self.random.one_in(4) => Number::OfSpan(index),
            Some(index) => Number::OfItem(index),
            None => self.number(),
        }
    }

    pub(super) fn guard(&mut self, items: &[(bool, Expr)]) -> Expr {
        let message =
            Message { is_computed: self.random.one_in(2), place: self.perhaps_bound(items) };
        Expr::Guard {
            number: self.number_after(items),
            message: self.random.one_in(2).then_some(message),
        }
    }

    pub(super) fn try_write(&mut self, items: &[(bool, Expr)]) -> Expr {
        let (number, place) = (self.number_after(items), self.perhaps_bound(items));
        Expr::TryWrite { store: self.random.pick(&self.stores), number, place }
    }

    pub(super) fn write(&mut self) -> Expr {
        let steps = (0..self.random.pick(&[1, 1, 1, 3]))
            .map(|_| (self.random.pick(&self.stores), self.random.below(3) as u8));
        Expr::Write(steps.collect())
    }

    pub(super) fn read(&self) -> Expr {
        Expr::Read(Number::Of(self.probed))
    }

    /// Matches `text`. Tokens have no literals, so there it is a pattern for the first character.
    pub(super) fn spelt(&self, text: &str) -> Expr {
        match self.input {
            Input::Tokens => Expr::class(&text.chars().take(1).collect::<String>(), false),
            _ => Expr::literal(text),
        }
    }

    pub(super) fn one_of(&mut self, texts: &[&str], any_case_odds: usize) -> Expr {
        let text = self.random.pick(texts);
        let mut expr = self.spelt(text);
        if let Expr::Literal { any_case, .. } = &mut expr {
            *any_case = self.random.one_in(any_case_odds);
        }
        expr
    }

    pub(super) fn literal(&mut self) -> Expr {
        self.one_of(&LITERALS, 10)
    }

    pub(super) fn class(&mut self) -> Expr {
        match self.random.one_in(3) {
            true => Expr::class(self.random.pick(&[",", "a)", "é,", "(-,"]), true),
            false => Expr::class(self.random.pick(&["ab", "bé", "-+c", "a-c", "a-cà-ÿ"]), false),
        }
    }

    pub(super) fn terminal(&mut self) -> Expr {
        match self.random.below(12) {
            0..=2 => self.class(),
            3 => self.random.pick(&[Expr::Guarded, Expr::Any]),
            _ => self.literal(),
        }
    }

    /// The number to call `rule` with, if it takes one.
    pub(super) fn number_for(&mut self, rule: usize) -> Option<Number> {
        self.rules[rule].takes_number.then(|| match self.random.below(6) {
            0..=3 if self.rules[self.current].takes_number => Number::Parameter,
            4 => Number::Of(self.probed),
            _ => Number::Fixed(self.random.below(2) as u8),
        })
    }

    pub(super) fn call(&mut self, rule: usize, place: Place) -> Expr {
        let parser = self.rules[rule].parser.map(|yielded| match yielded {
            // Without an action, the macro can tell the argument's type.
            Type::Generic | Type::Nothing if self.random.one_in(2) => self.consuming(place),
            _ => Box::new(Expr::Choice(vec![self.sequence(place, true)])),
        });
        Expr::Call { rule, number: self.number_for(rule), parser }
    }

    pub(super) fn consuming(&mut self, place: Place) -> Box<Expr> {
        loop {
            let expr = self.expr(place);
            if self.consumes(&expr) && has_value(&expr) {
                return Box::new(expr);
            }
        }
    }

    /// A terminal or a call.
    pub(super) fn simple(&mut self, place: Place) -> Expr {
        let takes_parser = self.rules[self.current].parser.is_some();
        let first =
            if place.at_start || takes_parser { self.mains.max(self.current + 1) } else { 0 };
        let callees: Vec<_> = (first..=self.leaf())
            .filter(|&rule| self.rules[rule].parser.is_none() || place.depth > 0)
            .collect();
        match self.random.below(5) {
            0 if takes_parser && !(place.at_start && self.passes_recursion_on()) => Expr::Parameter,
            0 | 1 if !callees.is_empty() => {
                let rule = self.random.pick(&callees);
                self.call(rule, Place { depth: 0, ..place })
            }
            _ => self.terminal(),
        }
    }

    pub(super) fn recover(&mut self, place: Place) -> Expr {
        let fallback = vec![(true, self.random.pick(&[Expr::Any, Expr::Any, Expr::Pos]))];
        Expr::Recover(Box::new(self.sequence(place, true)), Box::new(self.finished(fallback)))
    }

    fn expr(&mut self, place: Place) -> Expr {
        if place.depth == 0 || self.random.one_in(2) {
            return self.simple(place);
        }
        let inner = Place { depth: place.depth - 1, ..place };
        let sequences = |this: &mut Self| {
            let must_consume = !this.random.one_in(4);
            (0..=this.random.below(3)).map(|_| this.sequence(inner, must_consume)).collect()
        };
        match self.random.below(36) {
            0..=2 => Expr::Choice(sequences(self)),
            3 => Expr::Longest(sequences(self)),
            4 | 5 => Expr::Optional(self.consuming(inner)),
            6..=8 => {
                let bounds = [(0, None), (0, None), (1, None), (2, Some(3)), (0, Some(2))];
                let (min, max) = self.random.pick(&bounds);
                let separator =
                    self.random.one_in(3).then(|| self.consuming(Place { depth: 0, ..inner }));
                let trails = separator.is_some() && self.tags.is_multiple_of(2);
                let list = Expr::Repeat { item: self.consuming(inner), separator, min, max };
                if trails { list.inside(Expr::Trailing) } else { list }
            }
            9 => Expr::Counted(self.consuming(inner), self.number()),
            10 => Expr::Until(self.consuming(inner), self.consuming(inner)),
            11 => Expr::Ahead(self.consuming(inner)),
            12 => Expr::Not(self.consuming(inner)),
            13 => Expr::Slice(self.consuming(inner)),
            14 => Expr::Quiet(self.consuming(inner)),
            15 => {
                let one = Expr::Scoped(
                    self.random.pick(&self.stores),
                    Box::new(Expr::Choice(sequences(self))),
                );
                if self.tags.is_multiple_of(2) {
                    Expr::Scoped(self.probed, Box::new(one))
                } else {
                    one
                }
            }
            16 => Expr::Within(1 + self.random.below(2), self.consuming(inner)),
            17 if self.input != Input::Tokens && self.random.one_in(2) => Expr::Text(self.number()),
            17 => Expr::Take(self.number()),
            18 => self.random.pick(&[Expr::Pos, Expr::Pos, Expr::Eof.inside(Expr::Optional)]),
            19 => Expr::Read(self.number()),
            20 => Expr::Custom(self.stores[0], Box::new(self.sequence(inner, true))),
            21 | 22 => self.recover(inner),
            23 => Expr::Either(vec![self.terminal(), Expr::Expected]),
            24 => self.discarded(inner).inside(Expr::Slice),
            25 | 26 if self.current < self.leaf() => {
                let call = self.call(self.leaf(), inner);
                let items = self.again_after_write(&call);
                self.group(items)
            }
            27 => self.keywords(inner),
            28 => self.keyword_list(5),
            29 | 30 => {
                let item = self.scannable();
                item.repeated(self.random.below(2)).inside(Expr::Slice)
            }
            31 | 32 if self.has_guest() => Expr::Exclaimed(Box::new(self.sequence(inner, true))),
            33 | 34 if self.has_guest() => self.random.pick(&[Expr::Mark, Expr::Probe]),
            35 if self.has_guest() => self.stalling_loop(),
            _ => self.simple(place),
        }
    }
}
