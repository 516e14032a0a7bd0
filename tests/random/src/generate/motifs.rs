//! The expressions that meet the conditions of the optimizations. A motif has several forms, and the
//! entry rule offers all of them, each behind a digit.

use super::{Generator, Place};
use crate::model::{Expr, Finish, Input, Items, Message, Number, Rule, Store, Type};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Motif {
    SharedStarts,
    Keywords,
    Scans,
    Rollbacks,
    Recalls,
    Tables,
    Lists,
    Guest,
    Discards,
    Skipping,
    Recovery,
}

pub(super) const MOTIFS: [Motif; 11] = [
    Motif::SharedStarts,
    Motif::Keywords,
    Motif::Scans,
    Motif::Rollbacks,
    Motif::Recalls,
    Motif::Tables,
    Motif::Lists,
    Motif::Guest,
    Motif::Discards,
    Motif::Skipping,
    Motif::Recovery,
];

const KEYWORDS: [&str; 10] = ["a", "ab", "abc", "aba", "abé", "ac", "a+", "ba", "bab", "b"];

/// More than a memo table keeps for one call.
const MANY_VARIANTS: usize = 10;

const LATER: Place = Place::FLAT_LATER;

impl Motif {
    /// The states of which it needs one.
    pub(super) fn stores(self) -> &'static [Store] {
        match self {
            Motif::Lists => &[Store::Stack, Store::Log],
            _ => &Store::OWN,
        }
    }
}

/// Runs `expr` and leaves no trace but in memo tables.
fn rehearsed(expr: &Expr) -> (bool, Expr) {
    (false, expr.clone().inside(Expr::Ahead).inside(Expr::Quiet).inside(Expr::Optional))
}

fn call_with(rule: usize, number: u8) -> Expr {
    Expr::Call { rule, number: Some(Number::Fixed(number)), parser: None }
}

fn memoized() -> Rule {
    Rule { is_memoized: true, ..Rule::default() }
}

impl Generator {
    pub(super) fn motif_items(&mut self) -> Items {
        let forms = match self.motif {
            Motif::SharedStarts => {
                let choices = [
                    self.shared_start(),
                    self.shared_start(),
                    self.inferred_start(false),
                    self.inferred_start(true),
                ];
                choices.map(|it| vec![(true, it)]).into()
            }
            Motif::Keywords => self.dispatches(),
            Motif::Scans => self.scans(),
            Motif::Rollbacks => self.rollbacks(),
            Motif::Recalls => self.recalls(),
            Motif::Tables => self.tables(),
            Motif::Lists => self.lists(),
            Motif::Guest => self.guest_uses(),
            Motif::Discards => self.discards(),
            Motif::Skipping => self.trimmed_matches(),
            Motif::Recovery => self.recoveries(),
        };
        let marked = forms.into_iter().enumerate().map(|(digit, items)| {
            let items = [(false, self.spelt(&digit.to_string()))].into_iter().chain(items);
            self.ending_in(items.collect(), Finish::Action)
        });
        vec![(true, Expr::Choice(marked.collect()))]
    }

    fn shared_start(&mut self) -> Expr {
        let mut start = self.continued(Vec::new(), LATER, true);
        start.retain(|it| !matches!(it.1, Expr::Cut | Expr::Guard { .. } | Expr::TryWrite { .. }));
        let alternatives = (0..3).map(|index| {
            let mut items = start.clone();
            if index < 2 || self.random.one_in(2) {
                items.push((false, self.literal()));
                let check = self.guard(&items);
                items.push((false, self.random.pick(&[Expr::Cut, check, Expr::Pos])));
                items = self.continued(items, LATER, true);
            }
            self.finished(items)
        });
        Expr::Choice(alternatives.collect())
    }

    /// Alternatives whose starts read alike and recurse. Only rustc knows whether their types `differ`.
    fn inferred_start(&mut self, differ: bool) -> Expr {
        let inside = vec![(true, self.call(0, LATER)), (false, self.write())];
        let start = Expr::Choice(vec![self.ending_in(inside, Finish::Inferred)]);
        let alternatives = [("!", false), (")", differ)].map(|(end, as_byte)| {
            let items = vec![(true, start.clone()), (false, self.spelt(end))];
            self.ending_in(items, Finish::Typing { as_byte })
        });
        Expr::Choice(alternatives.into())
    }

    fn keyword(&mut self) -> Expr {
        self.one_of(&KEYWORDS, 6)
    }

    /// A choice whose alternatives share their first bytes, to be told apart by a trie.
    pub(super) fn keywords(&mut self, place: Place) -> Expr {
        let alternatives = (0..3 + self.random.below(2)).map(|_| {
            let start = match self.random.below(6) {
                0 => Expr::Either(vec![self.keyword(), self.keyword()]),
                1 => self.simple(place),
                _ => self.keyword(),
            };
            let items = self.continued(vec![(false, start)], Place { depth: 0, ..place }, true);
            self.finished(items)
        });
        Expr::Choice(alternatives.collect())
    }

    pub(super) fn keyword_list(&mut self, length: usize) -> Expr {
        Expr::Either((0..length).map(|_| self.keyword()).collect())
    }

    fn dispatches(&mut self) -> Vec<Items> {
        // Enough alternatives for batches, and at times for a second mask. None hides another.
        let words = ('A'..='Z').flat_map(|it| ['a', 'b', 'c'].map(|last| format!("{it}{last}")));
        let words = words.take(self.random.pick(&[20, 70]));
        let many = Expr::Either(words.map(|word| self.spelt(&word)).collect());
        let with_end = Expr::Either(vec![self.keyword(), self.class(), Expr::Eof, self.keyword()]);
        let choices = [self.keywords(LATER), self.keyword_list(6), many, with_end];
        let observed = |choice: Expr| match choice {
            Expr::Either(_) => vec![(true, choice.inside(Expr::Slice))],
            _ => vec![(true, choice)],
        };
        // Unlike a literal, a pair of patterns fails at its second byte.
        let pairs = [["a", "b"], ["ab", "c"], ["a-c", "+"]].map(|pair| {
            self.ending_in(pair.map(|it| (false, Expr::class(it, false))).into(), Finish::Bare)
        });
        let watched = self.watched_inside(Expr::Choice(pairs.into()));
        choices.map(observed).into_iter().chain([watched]).collect()
    }

    /// The body of a loop that mostly matches single elements.
    pub(super) fn scannable(&mut self) -> Expr {
        match self.random.below(3) {
            0 => self.terminal(),
            1 => Expr::Either(vec![self.terminal(), self.terminal().repeated(1), self.terminal()]),
            _ => {
                let items =
                    vec![(false, self.literal().inside(Expr::Not)), (false, self.terminal())];
                self.group(items)
            }
        }
    }

    fn scans(&mut self) -> Vec<Items> {
        let ranges = Expr::class(self.random.pick(&["a-c", "a-c(-,", "A-Za-c-"]), false);
        let complement = Expr::class(self.random.pick(&[",", "(-,", "a)"]), true);
        // Too many ranges for a vector.
        let scattered = Expr::class("acegikmoq+", false);
        let escaped = Expr::Either(vec![self.spelt("ab"), ranges.clone(), self.spelt("é")]);
        // The pair starts as the class does, and ends in what only it can match.
        let pair = ["a", "+"].map(|it| (false, Expr::class(it, false)));
        let rivalled = [pair.into(), vec![(false, ranges.clone())]];
        let rivalled = Expr::Choice(rivalled.map(|it| self.ending_in(it, Finish::Bare)).into());
        let end = self.one_of(&["ab", ",", "))"], 6);
        let until =
            Expr::Until(Box::new(self.random.pick(&[Expr::Any, ranges.clone()])), Box::new(end));
        let items = [ranges, complement, scattered, escaped, rivalled, self.scannable()];
        let mut runs: Vec<_> = items.map(|it| it.repeated(self.random.below(2))).into();
        runs.push(until);
        let to_comma = Expr::Until(Box::new(Expr::Any), Box::new(self.spelt(",")));
        let watched = self.watched_inside(to_comma);
        let ended = |run: Expr| {
            vec![(true, run.inside(Expr::Slice)), (true, self.spelt(",").inside(Expr::Optional))]
        };
        runs.into_iter().map(ended).chain([watched]).collect()
    }

    /// Makes the second pass start to watch one element into `shortcut`, by a rule that fails there.
    /// The furthest failure is inside `shortcut`, as what follows it fails silently.
    fn watched_inside(&mut self, shortcut: Expr) -> Items {
        let rule = self.add_rule(Rule::default(), |this| {
            let items = vec![(false, Expr::Any), (false, this.spelt("!"))];
            vec![this.ending_in(items, Finish::Action)]
        });
        let never = Expr::Guard { number: Number::Fixed(1), message: None };
        let attempts =
            [self.call(rule, LATER), self.group(vec![(false, shortcut), (false, never)])];
        attempts.map(|it| (false, it.inside(Expr::Optional))).into()
    }

    /// What writes between two terminals, and so may fail with a write behind it.
    fn dirty(&mut self) -> Expr {
        let items = vec![(true, self.class()), (false, self.write()), (true, self.terminal())];
        self.group(items)
    }

    fn rollbacks(&mut self) -> Vec<Items> {
        let dirty = self.dirty();
        let boxed = || Box::new(dirty.clone());
        let too_few = Expr::Repeat { item: boxed(), separator: None, min: 2, max: None };
        let unended = Expr::Until(boxed(), Box::new(self.literal()));
        let rivals = [dirty.clone(), self.dirty()].map(|it| self.finished(vec![(true, it)]));
        let attempts = [
            self.class().inside(Expr::Not),
            dirty.clone().inside(self.random.pick(&[Expr::Not as fn(_) -> _, Expr::Ahead])),
            too_few.inside(Expr::Optional),
            unended.inside(Expr::Optional),
            Expr::Longest(rivals.into()),
            Expr::Scoped(self.probed, boxed()).inside(Expr::Optional),
        ];
        // What a failed attempt had matched is taken by the rest, so that the parse can succeed.
        let rest =
            Expr::Repeat { item: Box::new(Expr::Any), separator: None, min: 0, max: Some(3) };
        attempts.map(|it| vec![(true, it), (false, rest.clone())]).into()
    }

    /// The same call twice at one position, with a write between them that a memo key must see.
    pub(super) fn again_after_write(&self, call: &Expr) -> Items {
        vec![rehearsed(call), (false, Expr::Write(vec![(self.probed, 1)])), (true, call.clone())]
    }

    fn recalls(&mut self) -> Vec<Items> {
        let rule = self.add_rule(Rule { takes_number: true, ..memoized() }, |this| {
            let cut = vec![(false, this.spelt("(")), (false, Expr::Cut), (true, this.terminal())];
            let items = vec![
                (true, this.class().repeated(1).inside(Expr::Slice)),
                (true, this.read()),
                (true, Expr::Read(Number::Parameter)),
                (false, this.write()),
            ];
            vec![this.finished(cut), this.finished(items)]
        });
        let call = call_with(rule, 0);
        let round = vec![rehearsed(&call), (false, Expr::Write(vec![(self.probed, 1)]))];
        let item = Box::new(Expr::Choice(vec![self.ending_in(round, Finish::Action)]));
        let rounds =
            Expr::Repeat { item, separator: None, min: MANY_VARIANTS, max: Some(MANY_VARIANTS) };
        // Two writes that each are the first since the same snapshot.
        let [one, other] = [1, 2].map(|it| (false, Expr::Write(vec![(self.probed, it)])));
        let undone = self.ending_in(vec![one, (false, call.clone())], Finish::Bare);
        let in_field = Expr::Within(1, Box::new(call.clone()));
        vec![
            vec![rehearsed(&call), (true, call.clone().inside(Expr::Optional))],
            self.again_after_write(&call),
            vec![rehearsed(&Expr::Choice(vec![undone])), other, (true, call.clone())],
            vec![rehearsed(&call), (true, call_with(rule, 1))],
            vec![rehearsed(&call), (true, in_field)],
            vec![(false, Expr::Scoped(self.probed, Box::new(rounds))), (true, call)],
        ]
    }

    /// Calls of memoized rules that take a parser. Their tables are in the context, in a caller's
    /// frame, or made for one call.
    fn tables(&mut self) -> Vec<Items> {
        let [generic, typed] = [Type::Generic, Type::Value].map(|output| {
            self.add_rule(Rule { parser: Some(output), output, ..memoized() }, |this| {
                let mut items = vec![(true, Expr::Parameter)];
                items.extend((output == Type::Value).then(|| (false, this.write())));
                vec![this.ending_in(items, Finish::Item(0))]
            })
        });
        let given =
            |rule, parser| Expr::Call { rule, number: None, parser: Some(Box::new(parser)) };
        let capturing = self.add_rule(Rule { takes_number: true, ..Rule::default() }, |this| {
            let argument = vec![(true, this.class()), (true, Expr::Read(Number::Parameter))];
            let call = given(typed, this.group(argument));
            vec![this.finished(vec![(true, call)])]
        });
        let class = self.class();
        let with_action =
            given(generic, self.group(vec![(true, class.clone()), (true, self.read())]));

        // One call, made twice at one position, with another binding each time.
        let counted = given(generic, Expr::Counted(Box::new(Expr::Any), Number::OfItem(0)));
        let advance = Expr::Write(vec![(self.stores[0], 1)]);
        let bound = Expr::Read(Number::Of(self.stores[0]));
        let round = vec![(true, bound), (true, counted.inside(Expr::Ahead)), (false, advance)];
        let item = Box::new(self.group(round));
        let rounds = Expr::Repeat { item, separator: None, min: 2, max: Some(2) };
        vec![
            vec![rehearsed(&call_with(capturing, 0)), (true, call_with(capturing, 1))],
            vec![rehearsed(&given(generic, Expr::Any)), (true, given(generic, class))],
            self.again_after_write(&with_action),
            vec![(true, rounds), (false, Expr::Any), (false, Expr::Any)],
        ]
    }

    fn lists(&mut self) -> Vec<Items> {
        let (class, stack) = (self.class(), self.stores[0]);
        let separated = Expr::Repeat {
            item: Box::new(self.group(vec![(true, class.clone())])),
            separator: Some(Box::new(self.spelt(","))),
            min: self.random.below(2),
            max: None,
        };
        // A node that no snapshot holds is popped, and then used again.
        let churn = Expr::Write(vec![(stack, 1), (stack, 0), (stack, 2)]);
        let churning = self.group(vec![(true, class.clone()), (false, churn)]);
        let until = Expr::Until(Box::new(class.clone()), Box::new(self.literal()));
        [class.repeated(0), separated, churning.repeated(1), until]
            .map(|it| vec![(true, it)])
            .into()
    }

    /// Only at run time does it show that a round can match nothing.
    pub(super) fn stalling_loop(&mut self) -> Expr {
        let maybe = vec![(false, self.write()), (true, self.terminal().inside(Expr::Optional))];
        Expr::Exclaimed(Box::new(self.finished(maybe))).repeated(self.random.below(2))
    }

    fn guest_uses(&mut self) -> Vec<Items> {
        let push = Expr::Write(vec![(Store::GuestStack, 1)]);
        let both = Expr::Write(vec![(Store::GuestCount, 1), (self.stores[0], 1)]);
        let undone = vec![(false, both), (true, self.literal())];
        let each = Expr::Write(Store::OF_GUEST.map(|it| (it, 1)).into());
        let marks = vec![(false, each), (true, Expr::Probe), (false, self.write())];
        let scoped = Expr::Scoped(self.random.pick(&Store::OF_GUEST), Box::new(self.group(marks)));
        let argument = vec![(true, self.dirty())];
        vec![
            vec![rehearsed(&Expr::Probe), (false, push), (true, Expr::Probe)],
            vec![(true, Expr::Mark.inside(Expr::Optional)), (true, Expr::Probe)],
            vec![(true, self.group(undone).inside(Expr::Optional))],
            vec![(true, scoped)],
            vec![(true, Expr::Exclaimed(Box::new(self.finished(argument))))],
            vec![(true, self.stalling_loop())],
        ]
    }

    /// Values that nobody wants, but that guards, builders and fallible actions still look at.
    fn discards(&mut self) -> Vec<Items> {
        let rule = self.add_rule(Rule::default(), |this| {
            let check =
                Expr::Guard { number: Number::OfItem(0), message: Some(Message::default()) };
            let itself = this.call(this.current, Place::FLAT_START);
            let round = vec![(true, itself), (false, this.spelt("+")), (false, check.clone())];
            let checked = vec![(true, this.class()), (false, check), (false, this.write())];
            let built = vec![(false, this.spelt("(")), (true, this.class().repeated(1))];
            let mut alternatives = vec![
                this.ending_in(built, Finish::Builder { parses: true }),
                this.ending_in(checked, Finish::Action),
            ];
            if this.random.one_in(2) {
                alternatives.insert(0, this.ending_in(round, Finish::Action));
            }
            alternatives
        });
        let call = self.call(rule, LATER);
        let list = vec![(true, self.class().repeated(1))];
        let fallible = Expr::Choice(vec![self.ending_in(list, Finish::Fallible(None))]);
        let mut forms = vec![
            vec![(true, call.clone().inside(Expr::Slice))],
            vec![(false, call.clone()), (true, call.inside(Expr::Optional))],
            vec![(false, fallible)],
        ];
        if self.input == Input::Text {
            let text = Expr::class("a-c", false).repeated(0).inside(Expr::Slice);
            let items = vec![(false, self.spelt("(")), (true, text), (false, self.spelt(")"))];
            let field = Expr::Choice(vec![self.ending_in(items, Finish::Field(1))]);
            forms.push(vec![(self.random.one_in(2), field)]);
        }
        forms
    }

    /// Slices that end in skipped text: at once, after backtracking, and from a memo table. And
    /// a node that may be empty, after the text that its parent skipped. And endings, which may be
    /// missed at the end of a line.
    fn trimmed_matches(&mut self) -> Vec<Items> {
        let rule = self.add_rule(memoized(), |this| {
            let items = vec![(true, this.class()), (false, this.literal())];
            vec![this.finished(items)]
        });
        let [token, call] = [self.leaf(), rule].map(|it| self.call(it, LATER));
        let (first, second) = (self.literal(), self.literal());
        let longer = self.group(vec![(false, second.clone()), (false, self.spelt("!"))]);
        let shortened = self.group(vec![(false, first), (false, longer.inside(Expr::Optional))]);
        let maybe = vec![(true, self.literal().inside(Expr::Optional))];
        let child = Expr::Choice(vec![self.ending_in(maybe, Finish::Builder { parses: false })]);
        let family = vec![(false, self.literal()), (true, child)];
        let parent = Expr::Choice(vec![self.ending_in(family, Finish::Parent(1))]);
        let mut forms = vec![
            vec![(true, token.clone().inside(Expr::Slice))],
            vec![(true, shortened.inside(Expr::Slice)), (false, second)],
            vec![rehearsed(&call), (true, call.clone().inside(Expr::Slice))],
            vec![(false, self.spelt("(")), (true, token), (false, self.spelt(")"))],
            vec![rehearsed(&call), (true, call), (false, self.spelt(";"))],
        ];
        forms.extend(self.has_builders.then(|| vec![(true, parent)]));
        forms
    }

    /// Recovery shows only where a fallback lets the whole parse go on.
    fn recoveries(&mut self) -> Vec<Items> {
        let rule = self.add_rule(memoized(), |this| {
            let body = vec![(true, this.terminal()), (false, this.write()), (true, this.literal())];
            let fallback = vec![(true, Expr::Any), (true, Expr::Any.inside(Expr::Optional))];
            let [body, fallback] = [body, fallback].map(|it| Box::new(this.finished(it)));
            vec![this.finished(vec![(true, Expr::Recover(body, fallback))])]
        });
        let call = self.call(rule, LATER);
        let abandoned = self.group(vec![(true, call.clone()), (false, self.spelt("!"))]);
        vec![
            vec![(true, call.clone().repeated(1))],
            vec![(true, abandoned.inside(Expr::Optional)), (true, call)],
            vec![(true, self.recover(LATER)), (true, self.recover(LATER))],
        ]
    }
}
