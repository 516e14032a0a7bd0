//! Draws inputs from a grammar, so that they get deep into it, and damages some.

use crate::model::{Expr, Grammar, Input, Sequence};
use crate::random::Random;

const ALPHABET: [char; 16] =
    ['a', 'b', 'c', 'd', 'A', 'é', '日', '+', '-', '(', ')', ',', ';', ' ', '\n', '!'];

const BLANKS: [&str; 12] =
    [" ", " ", " ", "  ", " #c", "#-X", "\n", "\n", " \n ", "\r\n", "\n\r", " #c\n"];

/// Enough rounds to fill two vectors of a scan, and to make a list grow twice.
const LONG_RUN: usize = 40;

/// How many calls are followed past the budget, in rules that have no way out without one.
const OVERDRAFT: isize = 8;

struct Writer<'g> {
    grammar: &'g Grammar,
    random: &'g mut Random,
    pieces: Vec<String>,
    /// How many more calls may be followed freely.
    budget: isize,
}

pub fn draw(grammar: &Grammar, random: &mut Random) -> String {
    let budget = 2 + random.below(10) as isize;
    let mut writer = Writer { grammar, budget, random, pieces: Vec::new() };
    writer.rule(0, None);
    let Writer { mut pieces, random, .. } = writer;
    for _ in 0..random.pick(&[0, 0, 0, 1, 1, 3]) {
        let at = random.below(pieces.len() + 1);
        let stranger = (!random.one_in(3)).then(|| random.pick(&ALPHABET).to_string());
        let line_break = (grammar.skip.is_some() && random.one_in(3)).then(|| "\n".to_owned());
        pieces.splice(
            at..pieces.len().min(at + random.below(2)),
            line_break.into_iter().chain(stranger),
        );
    }
    match grammar.input {
        Input::Text => pieces.concat(),
        Input::Bytes | Input::Tokens => pieces.concat().replace('日', "\u{80}"),
    }
}

/// Whether an expression calls no rule.
fn is_flat(expr: &Expr) -> bool {
    !expr.descendants().iter().any(|it| matches!(it, Expr::Call { .. } | Expr::Operand { .. }))
}

/// The running rule, and its argument.
type Scope<'g> = (usize, Option<&'g Expr>);

impl<'g> Writer<'g> {
    fn rule(&mut self, index: usize, argument: Option<&'g Expr>) {
        let rule = &self.grammar.rules[index];
        let mut options: Vec<_> = rule.sequences().collect();
        self.budget -= 1;
        if self.budget < 0 && options.iter().any(|it| it.exprs().all(is_flat)) {
            options.retain(|it| it.exprs().all(is_flat));
        }
        if self.budget >= -OVERDRAFT {
            let chosen = self.random.pick(&options);
            self.sequence(chosen, (index, argument));
        }
        if rule.is_token {
            self.perhaps_blank();
        }
    }

    fn sequence(&mut self, sequence: &'g Sequence, scope: Scope<'g>) {
        sequence.exprs().for_each(|item| self.expr(item, scope));
    }

    fn sometimes(&mut self, odds: usize, texts: &[impl ToString + Clone]) {
        if self.random.one_in(odds) {
            self.pieces.push(self.random.pick(texts).to_string());
        }
    }

    fn perhaps_blank(&mut self) {
        if self.grammar.skip.is_some() {
            self.sometimes(4, &BLANKS);
        }
    }

    /// How many rounds of `item` to write, past those that are needed.
    fn rounds(&mut self, item: &Expr) -> usize {
        let most = if self.random.one_in(4) && is_flat(item) { LONG_RUN } else { 2 };
        self.random.below(most + 1)
    }

    fn expr(&mut self, expr: &'g Expr, scope: Scope<'g>) {
        match expr {
            Expr::Literal { text, any_case } => {
                let shouts = *any_case && self.random.one_in(2);
                self.pieces.push(if shouts { text.to_uppercase() } else { text.clone() });
                self.perhaps_blank();
            }
            Expr::Class { ranges, negated: false } => {
                let (first, last) = self.random.pick(ranges);
                self.sometimes(1, &(first..=last).collect::<Vec<_>>());
            }
            Expr::Class { ranges, negated: true } => {
                let is_out = |it: &char| ranges.iter().all(|(first, last)| it < first || it > last);
                self.sometimes(1, &ALPHABET.into_iter().filter(is_out).collect::<Vec<_>>());
            }
            Expr::Any | Expr::Take(_) | Expr::Probe => self.sometimes(1, &ALPHABET),
            Expr::Guarded => self.sometimes(1, &["a", "é"]),
            Expr::Text(_) => self.sometimes(2, &["a", "aa"]),
            Expr::Call { rule, parser, .. } => {
                let passes_on = parser.as_deref() == Some(&Expr::Parameter);
                self.rule(*rule, if passes_on { scope.1 } else { parser.as_deref() });
            }
            Expr::Operand { .. } => self.rule(scope.0, None),
            Expr::Parameter => scope.1.into_iter().for_each(|body| self.expr(body, (0, None))),
            Expr::Exclaimed(body) => {
                self.sequence(body, scope);
                self.sometimes(3, &["!"]);
                self.perhaps_blank();
            }
            Expr::Mark => self.sometimes(1, &["!"]),
            Expr::Recover(_, fallback) if self.random.one_in(3) => self.sequence(fallback, scope),
            Expr::Custom(_, body) | Expr::Recover(body, _) => self.sequence(body, scope),
            Expr::Choice(all) | Expr::Longest(all) => {
                let chosen = &all[self.random.below(all.len())];
                self.sequence(chosen, scope);
            }
            Expr::Either(all) => {
                let chosen = &all[self.random.below(all.len())];
                self.expr(chosen, scope);
            }
            Expr::Repeat { item, separator, min, max } => {
                for round in 0..(min + self.rounds(item)).min(max.map_or(usize::MAX, |it| it + 1)) {
                    separator.iter().filter(|_| round > 0).for_each(|it| self.expr(it, scope));
                    self.expr(item, scope);
                }
            }
            Expr::Optional(item) | Expr::Counted(item, _) => {
                (0..self.random.below(2)).for_each(|_| self.expr(item, scope));
            }
            Expr::Trailing(list) => {
                self.expr(list, scope);
                if let (Expr::Repeat { separator: Some(last), .. }, true) =
                    (&**list, self.random.one_in(2))
                {
                    self.expr(last, scope);
                }
            }
            Expr::Until(item, end) => {
                (0..self.rounds(item)).for_each(|_| self.expr(item, scope));
                self.expr(end, scope);
            }
            Expr::Slice(body)
            | Expr::Quiet(body)
            | Expr::Scoped(_, body)
            | Expr::Within(_, body) => {
                self.expr(body, scope);
            }
            Expr::Eof
            | Expr::Pos
            | Expr::Ahead(_)
            | Expr::At(..)
            | Expr::Not(_)
            | Expr::Expected
            | Expr::Guard { .. }
            | Expr::Write(_)
            | Expr::TryWrite { .. }
            | Expr::Read(_)
            | Expr::Cut => {}
        }
    }
}
