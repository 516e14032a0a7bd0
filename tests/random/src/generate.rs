//! Makes a grammar from a seed. It is built so that no compile-time check refuses it.

use super::model::{Expr, Finish, Grammar, Level, Number, Random, Rule, Sequence, Store};

const LITERALS: [&str; 12] = ["a", "a", "b", "b", "c", "ab", "é", "+", "-", "(", ")", ","];
const KEYWORDS: [&str; 10] = ["a", "ab", "abc", "aba", "abé", "ac", "a+", "ba", "bab", "b"];
const STORES: [Store; 5] = [Store::Count, Store::Stack, Store::Log, Store::Names, Store::Total];

/// The main rules come first, and may call each other anywhere. The rest are helpers: they consume
/// something, and never start with a main rule.
struct Generator {
    random: Random,
    rules: Vec<Rule>,
    mains: usize,
    /// Which main rules may match nothing.
    nullable: Vec<bool>,
    /// The state that each rule's base case reads.
    probed: Store,
    current: usize,
    tags: usize,
}

/// Where an expression goes.
#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    /// Nothing need have been consumed before it.
    at_start: bool,
}

pub fn grammar(seed: u64) -> Grammar {
    let mut random = Random(seed.wrapping_mul(0xD1B5_4A32_D192_ED03));
    let mains = 1 + random.below(3);
    let rules = (0..mains + 2).map(|index| Rule {
        is_token: index == mains + 1 || (index > 0 && random.one_in(10)),
        is_labelled: random.one_in(5),
        is_memoized: index == mains + 1 || !random.one_in(3),
        takes_number: index > 0 && random.one_in(6),
        takes_parser: index == mains && random.one_in(2),
        ..Rule::default()
    });
    let rules = rules.collect();
    let nullable = (0..mains).map(|_| random.one_in(6)).collect();
    let probed = random.pick(&STORES);
    let mut generator = Generator { random, rules, mains, nullable, probed, current: 0, tags: 0 };
    for index in 0..mains + 2 {
        generator.current = index;
        generator.rule();
    }
    let Generator { mut random, rules, .. } = generator;
    let space = || Expr::Literal { text: " ", any_case: false };
    let comment = Expr::Literal { text: "#c", any_case: false };
    let steered = vec![
        (false, Expr::Guard { number: Number::Of(Store::Count), has_message: false }),
        (false, space()),
    ];
    let blank = match random.below(5) {
        0 => Some(space()),
        1 => Some(Expr::Either(vec![repeat(space(), 1), comment])),
        2 => Some(Expr::Choice(vec![Sequence { items: steered, finish: Finish::Action, tag: 0 }])),
        _ => None,
    };
    Grammar { rules, skip: blank.map(|blank| repeat(blank, 0)), has_words: random.one_in(5) }
}

fn repeat(item: Expr, min: usize) -> Expr {
    Expr::Repeat { item: Box::new(item), separator: None, min, max: None }
}

impl Generator {
    fn rule(&mut self) {
        let is_main = self.current < self.mains;
        let place = Place { depth: 2, at_start: true };
        let mut alternatives: Vec<Sequence> = Vec::new();
        for _ in 0..if is_main { 1 + self.random.below(3) } else { self.random.below(2) } {
            let previous = alternatives.last().filter(|_| self.random.one_in(3));
            let start = match previous {
                // A shared start, to be factored.
                Some(previous) => {
                    previous.items.iter().take(1 + self.random.below(2)).cloned().collect()
                }
                None if is_main && !self.random.one_in(3) => self.left_call(),
                None => Vec::new(),
            };
            let start = start.into_iter().filter(|(_, expr)| !matches!(expr, Expr::Cut)).collect();
            let may_be_empty = is_main && self.nullable[self.current];
            alternatives.push(self.sequence_from(start, place, !may_be_empty));
        }
        let store = self.probed;
        // Recovery shows only where a fallback lets the whole parse go on.
        let first = if self.current == 0 && self.random.one_in(3) {
            let body = vec![(true, self.terminal()), (false, self.write()), (true, self.literal())];
            let fallback = vec![(true, Expr::Any), (true, Expr::Optional(Box::new(Expr::Any)))];
            Expr::Recover(Box::new(self.finished(body)), Box::new(self.finished(fallback)))
        } else {
            self.terminal()
        };
        let mut base = vec![(true, first), (false, self.write()), (true, Expr::Read(store))];
        base.drain(..usize::from(is_main && self.nullable[self.current]));
        let index = if self.random.one_in(4) {
            self.random.below(alternatives.len() + 1)
        } else {
            alternatives.len()
        };
        alternatives.insert(index, self.finished(base));

        let rule = &self.rules[self.current];
        let may_have_levels =
            is_main && !rule.is_token && !rule.is_labelled && !self.nullable[self.current];
        if may_have_levels && self.random.one_in(4) {
            self.rules[self.current].levels =
                (0..=self.random.below(4)).map(|_| self.level()).collect();
        }
        self.rules[self.current].alternatives = alternatives;
    }

    fn left_call(&mut self) -> Vec<(bool, Expr)> {
        let rule = if self.random.one_in(2) { self.current } else { self.random.below(self.mains) };
        let before = match self.random.below(16) {
            0 => Some(Expr::Pos),
            1 => Some(Expr::Guard { number: self.number(), has_message: self.random.one_in(2) }),
            2 => Some(Expr::Optional(Box::new(self.literal()))),
            _ => None,
        };
        let call = self.call(rule, Place { depth: 0, at_start: true });
        before.into_iter().chain([call]).map(|expr| (!self.random.one_in(6), expr)).collect()
    }

    fn level(&mut self) -> (Level, Vec<Sequence>) {
        use Level::{Left, None, Postfix, Prefix, Right, StrictPrefix};
        let level = self.random.pick(&[Left, Left, Right, None, Prefix, StrictPrefix, Postfix]);
        let operand = |is_inner| (true, Expr::Operand { is_inner });
        let operators = (0..=self.random.below(2)).map(|_| {
            let mut items = Vec::new();
            items.extend((!matches!(level, Prefix | StrictPrefix)).then(|| operand(false)));
            items.push((false, self.literal()));
            match self.random.below(8) {
                0 => items.extend([operand(true), (false, self.literal())]),
                1 | 2 => items.push((false, self.write())),
                3 => items.push((false, self.guard(&items))),
                4 => items.push((false, Expr::Cut)),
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
            self.finished(items)
        });
        (level, operators.collect())
    }

    fn finished(&mut self, items: Vec<(bool, Expr)>) -> Sequence {
        self.tags += 1;
        let finish = match self.random.below(12) {
            0 => Finish::Fallible,
            1 | 2 => Finish::Builder,
            _ => Finish::Action,
        };
        Sequence { items, finish, tag: self.tags }
    }

    fn consumes(&self, expr: &Expr) -> bool {
        let any = |sequence: &Sequence| sequence.items.iter().any(|(_, item)| self.consumes(item));
        match expr {
            Expr::Literal { .. } | Expr::Class { .. } | Expr::Guarded | Expr::Any => true,
            Expr::Parameter | Expr::Either(_) => true,
            Expr::Call { rule, .. } => self.nullable.get(*rule) != Some(&true),
            Expr::Guest(body) | Expr::Custom(body) => any(body),
            Expr::Choice(all) | Expr::Longest(all) => all.iter().all(any),
            Expr::Repeat { item, min, .. } => *min > 0 && self.consumes(item),
            Expr::Until(_, body) | Expr::Slice(body) | Expr::Quiet(body) => self.consumes(body),
            Expr::Scoped(_, body) | Expr::Within(_, body) => self.consumes(body),
            Expr::Recover(body, fallback) => any(body) && any(fallback),
            _ => false,
        }
    }

    fn sequence(&mut self, place: Place, must_consume: bool) -> Sequence {
        self.sequence_from(Vec::new(), place, must_consume)
    }

    fn sequence_from(
        &mut self,
        mut items: Vec<(bool, Expr)>,
        place: Place,
        must_consume: bool,
    ) -> Sequence {
        let consumed =
            |this: &Self, items: &[(bool, Expr)]| items.iter().any(|it| this.consumes(&it.1));
        for _ in 0..self.random.below(3) + usize::from(items.is_empty()) {
            let at_start = place.at_start && !consumed(self, &items);
            let expr = match self.random.below(20) {
                0..=2 => self.write(),
                3 => self.guard(&items),
                4 if !items.is_empty() && self.random.one_in(2) => Expr::Cut,
                _ => self.expr(Place { at_start, ..place }),
            };
            let has_value = !matches!(expr, Expr::Cut | Expr::Either(_) | Expr::Guard { .. });
            items.push((has_value && !self.random.one_in(3), expr));
        }
        if must_consume && !consumed(self, &items) {
            items.push((true, self.terminal()));
        }
        self.finished(items)
    }

    fn number(&mut self) -> Number {
        match self.rules[self.current].takes_number && self.random.one_in(2) {
            true => Number::Parameter,
            false => Number::Of(self.random.pick(&STORES)),
        }
    }

    fn guard(&mut self, items: &[(bool, Expr)]) -> Expr {
        let bound =
            items.iter().position(|(is_bound, _)| *is_bound).filter(|_| self.random.one_in(2));
        Expr::Guard {
            number: bound.map_or(self.number(), Number::OfItem),
            has_message: self.random.one_in(2),
        }
    }

    fn write(&mut self) -> Expr {
        Expr::Write(self.random.pick(&STORES), self.random.below(3) as u8)
    }

    fn literal(&mut self) -> Expr {
        Expr::Literal { text: self.random.pick(&LITERALS), any_case: self.random.one_in(10) }
    }

    fn terminal(&mut self) -> Expr {
        match self.random.below(12) {
            0 | 1 => {
                Expr::Class { members: self.random.pick(&["ab", "bé", "+-c"]), negated: false }
            }
            2 => Expr::Class { members: self.random.pick(&[",", "a)", "é,"]), negated: true },
            3 => self.random.pick(&[Expr::Guarded, Expr::Any]),
            _ => self.literal(),
        }
    }

    fn call(&mut self, rule: usize, place: Place) -> Expr {
        let passes_on = self.rules[self.current].takes_number && !self.random.one_in(3);
        let number =
            if passes_on { Number::Parameter } else { Number::Fixed(self.random.below(2) as u8) };
        let parser = self.rules[rule].takes_parser.then(|| Box::new(self.sequence(place, true)));
        Expr::Call { rule, number: self.rules[rule].takes_number.then_some(number), parser }
    }

    fn consuming(&mut self, place: Place) -> Box<Expr> {
        loop {
            let expr = self.expr(place);
            if self.consumes(&expr) && !matches!(expr, Expr::Either(_)) {
                return Box::new(expr);
            }
        }
    }

    fn simple(&mut self, place: Place) -> Expr {
        let takes_parser = self.rules[self.current].takes_parser;
        let first =
            if place.at_start || takes_parser { self.mains.max(self.current + 1) } else { 0 };
        let callees: Vec<_> = (first..self.rules.len())
            .filter(|&rule| !self.rules[rule].takes_parser || place.depth > 0)
            .collect();
        match self.random.below(5) {
            0 | 1 if takes_parser => Expr::Parameter,
            0 | 1 if !callees.is_empty() => {
                let rule = self.random.pick(&callees);
                self.call(rule, Place { depth: 0, ..place })
            }
            _ => self.terminal(),
        }
    }

    /// A loop whose body is mostly single characters, to be scanned.
    fn run(&mut self) -> Expr {
        let item = match self.random.below(3) {
            0 => self.terminal(),
            1 => Expr::Either(vec![self.terminal(), repeat(self.terminal(), 1), self.terminal()]),
            _ => {
                let items =
                    vec![(false, Expr::Not(Box::new(self.literal()))), (false, self.terminal())];
                Expr::Choice(vec![self.finished(items)])
            }
        };
        Expr::Slice(Box::new(repeat(item, self.random.below(2))))
    }

    /// A choice whose alternatives share their first bytes, to be told apart by a trie.
    fn keywords(&mut self, place: Place) -> Expr {
        let keyword = |this: &mut Self| Expr::Literal {
            text: this.random.pick(&KEYWORDS),
            any_case: this.random.one_in(6),
        };
        if self.random.one_in(3) {
            return Expr::Either((0..self.random.pick(&[5, 18])).map(|_| keyword(self)).collect());
        }
        let alternatives = (0..3 + self.random.below(2)).map(|_| {
            let start = match self.random.below(6) {
                0 => Expr::Either(vec![keyword(self), keyword(self)]),
                1 => self.simple(place),
                _ => keyword(self),
            };
            self.sequence_from(vec![(false, start)], Place { depth: 0, ..place }, true)
        });
        Expr::Choice(alternatives.collect())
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
        match self.random.below(38) {
            0..=2 => Expr::Choice(sequences(self)),
            3 => Expr::Longest(sequences(self)),
            4 | 5 => Expr::Optional(self.consuming(inner)),
            6..=8 => {
                let (min, max) = self.random.pick(&[
                    (0, None),
                    (0, None),
                    (1, None),
                    (2, Some(3)),
                    (0, Some(2)),
                ]);
                let separator =
                    self.random.one_in(3).then(|| self.consuming(Place { depth: 0, ..inner }));
                Expr::Repeat { item: self.consuming(inner), separator, min, max }
            }
            9 => Expr::Counted(self.consuming(inner), self.number()),
            10 => Expr::Until(self.consuming(inner), self.consuming(inner)),
            11 => Expr::Ahead(self.consuming(inner)),
            12 => Expr::Not(self.consuming(inner)),
            13 => Expr::Slice(self.consuming(inner)),
            14 => Expr::Quiet(self.consuming(inner)),
            15 => Expr::Scoped(self.random.pick(&STORES), Box::new(Expr::Choice(sequences(self)))),
            16 => Expr::Within(1 + self.random.below(2), self.consuming(inner)),
            17 => [Expr::Take, Expr::Text][self.random.below(2)](self.number()),
            18 => self.random.pick(&[Expr::Pos, Expr::Pos, Expr::Optional(Box::new(Expr::Eof))]),
            19 => Expr::Read(self.random.pick(&STORES)),
            20 => Expr::Guest(Box::new(self.sequence(inner, true))),
            21 => Expr::Custom(Box::new(self.sequence(inner, true))),
            22 | 23 => {
                let fallback = vec![(true, self.random.pick(&[Expr::Any, Expr::Any, Expr::Pos]))];
                Expr::Recover(
                    Box::new(self.sequence(inner, true)),
                    Box::new(self.finished(fallback)),
                )
            }
            24 if self.random.one_in(2) => Expr::Either(vec![self.terminal(), Expr::Expected]),
            // Only at run time does it show that a round can match nothing.
            24 => {
                let maybe =
                    vec![(false, self.write()), (true, Expr::Optional(Box::new(self.terminal())))];
                repeat(Expr::Guest(Box::new(self.finished(maybe))), self.random.below(2))
            }
            // The same call twice at one position, with a write between them that a memo key must see.
            25..=31 if self.current < self.mains => {
                let call = self.call(self.mains + 1, inner);
                let ahead = Expr::Ahead(Box::new(call.clone()));
                let items =
                    vec![(false, ahead), (false, Expr::Write(self.probed, 1)), (true, call)];
                Expr::Choice(vec![self.finished(items)])
            }
            32..=35 => self.keywords(inner),
            _ => self.run(),
        }
    }
}
