//! Draws inputs from a grammar, so that they get deep into it, and damages some.

use crate::model::{Expr, Grammar, Random, Sequence};

const ALPHABET: [&str; 13] = ["a", "b", "c", "A", "é", "日", "+", "-", "(", ")", ",", " ", "!"];

struct Writer<'g> {
    grammar: &'g Grammar,
    random: &'g mut Random,
    pieces: Vec<String>,
    /// How many more calls may be followed.
    budget: usize,
}

pub fn draw(grammar: &Grammar, random: &mut Random) -> String {
    let mut writer = Writer { grammar, budget: 2 + random.below(14), random, pieces: Vec::new() };
    writer.rule(0, None);
    let Writer { mut pieces, random, .. } = writer;
    for _ in 0..random.pick(&[0, 0, 0, 1, 1, 3]) {
        let at = random.below(pieces.len() + 1);
        let stranger = (!random.one_in(3)).then(|| random.pick(&ALPHABET).to_owned());
        pieces.splice(at..pieces.len().min(at + random.below(2)), stranger);
    }
    pieces.concat()
}

/// Whether a sequence surely calls no rule.
fn is_flat(sequence: &Sequence) -> bool {
    sequence.items.iter().all(|(_, item)| match item {
        Expr::Recover(body, _) => is_flat(body),
        Expr::Literal { .. } | Expr::Class { .. } | Expr::Guarded | Expr::Any => true,
        _ => matches!(item, Expr::Write(..) | Expr::Read(_)),
    })
}

/// The running rule, and its argument.
type Scope<'g> = (usize, Option<&'g Sequence>);

impl<'g> Writer<'g> {
    fn rule(&mut self, index: usize, argument: Option<&'g Sequence>) {
        let rule = &self.grammar.rules[index];
        let operators = rule.levels.iter().flat_map(|(_, operators)| operators);
        let mut options: Vec<_> = rule.alternatives.iter().chain(operators).collect();
        if self.budget == 0 {
            options.retain(|sequence| is_flat(sequence));
        }
        self.budget = self.budget.saturating_sub(1);
        let chosen = self.random.pick(&options);
        self.sequence(chosen, (index, argument));
    }

    fn sequence(&mut self, sequence: &'g Sequence, scope: Scope<'g>) {
        sequence.items.iter().for_each(|(_, item)| self.expr(item, scope));
    }

    fn sometimes(&mut self, odds: usize, texts: &[&str]) {
        if self.random.one_in(odds) {
            self.pieces.push(self.random.pick(texts).to_owned());
        }
    }

    fn expr(&mut self, expr: &'g Expr, scope: Scope<'g>) {
        match expr {
            Expr::Literal { text, .. } => {
                self.sometimes(1, &[text]);
                if self.grammar.skip.is_some() {
                    self.sometimes(4, &[" ", " ", "  ", " #c"]);
                }
            }
            Expr::Class { members, negated: false } => {
                self.pieces.push(self.random.pick(&members.chars().collect::<Vec<_>>()).into());
            }
            Expr::Class { .. } | Expr::Any | Expr::Take(_) => self.sometimes(1, &ALPHABET),
            Expr::Guarded => self.sometimes(1, &["a", "é"]),
            Expr::Text(_) => self.sometimes(2, &["a", "aa"]),
            Expr::Call { rule, parser, .. } => self.rule(*rule, parser.as_deref()),
            Expr::Operand { .. } => self.rule(scope.0, None),
            Expr::Parameter => scope.1.into_iter().for_each(|body| self.sequence(body, (0, None))),
            Expr::Guest(body) => {
                self.sequence(body, scope);
                self.sometimes(3, &["!"]);
            }
            Expr::Custom(body) | Expr::Recover(body, _) => self.sequence(body, scope),
            Expr::Choice(all) | Expr::Longest(all) => {
                let chosen = &all[self.random.below(all.len())];
                self.sequence(chosen, scope);
            }
            Expr::Either(all) => {
                let chosen = &all[self.random.below(all.len())];
                self.expr(chosen, scope);
            }
            Expr::Repeat { item, separator, min, .. } => {
                for round in 0..min + self.random.below(3) {
                    separator.iter().filter(|_| round > 0).for_each(|it| self.expr(it, scope));
                    self.expr(item, scope);
                }
            }
            Expr::Optional(item) | Expr::Counted(item, _) | Expr::Until(item, _) => {
                (0..self.random.below(2)).for_each(|_| self.expr(item, scope));
                if let Expr::Until(_, end) = expr {
                    self.expr(end, scope);
                }
            }
            Expr::Slice(body)
            | Expr::Quiet(body)
            | Expr::Scoped(_, body)
            | Expr::Within(_, body) => {
                self.expr(body, scope);
            }
            _ => {}
        }
    }
}
