//! Where an expression is known to match nothing.
//!
//! The analysis says where it may, which is too eager to refuse a grammar by: it does not see that
//! `!eof [^'\n']* "\n"?` always moves on.

use super::queries::is_zero_width;
use crate::analysis::ByteSet;
use crate::analysis::written::Analysed;
use crate::ir::written::{Expr, Kind, Precedence};
use crate::ir::{Count, Finish, Hook};
use crate::syntax::{LevelKind, Signature, name_of};

pub(super) struct Emptiness<'a> {
    pub analysed: Analysed<'a>,
    rules: Vec<ByteSet>,
}

impl<'a> Emptiness<'a> {
    pub fn new(analysed: Analysed<'a>) -> Self {
        let grammar = analysed.grammar;
        let mut this = Emptiness { analysed, rules: vec![ByteSet::NONE; grammar.rules.len()] };
        analysed.analysis.calls.settle(|id| {
            let known = this.rules[id.0];
            this.rules[id.0] = known | this.before(&grammar[id].body, &grammar[id].signature);
            this.rules[id.0] != known
        });
        this
    }

    /// What can come next when `expr`, written in `rule`, matches nothing.
    pub fn before(&self, expr: &Expr, rule: &Signature) -> ByteSet {
        let of = |expr: &Expr| self.before(expr, rule);
        let all_unless = |doubt: bool| if doubt { ByteSet::NONE } else { ByteSet::ALL };
        match &expr.kind {
            Kind::Literal(literal) => all_unless(!literal.bytes.is_empty()),
            Kind::Eof => ByteSet::END,
            Kind::Pos | Kind::Cut | Kind::Effect(_) => ByteSet::ALL,
            Kind::Guard { condition, .. } => all_unless(sees_a_match(condition, rule)),
            Kind::Call { rule: id, .. } | Kind::Parameter { argument: id, .. } => self.rules[id.0],
            Kind::Skipping { body, skip } => of(body) & self.rules[skip.0],
            Kind::Sequence(sequence) => {
                let doubt =
                    matches!(&sequence.finish, Finish::Fallible(hook) if sees_a_match(hook, rule));
                self.before_all(sequence.items.iter().map(|item| &item.expr), rule)
                    & all_unless(doubt)
            }
            Kind::Choice(alternatives) => self.before_first(alternatives, rule),
            Kind::Longest(alternatives) => {
                let any = alternatives.iter().fold(ByteSet::NONE, |any, it| any | of(it));
                any - (self.analysed.facts(expr).first & ByteSet::BYTES)
            }
            Kind::Special(Precedence(levels)) => {
                let atoms = levels.iter().find(|level| level.kind == LevelKind::Atom);
                atoms.map_or(ByteSet::NONE, |atoms| self.before_first(&atoms.operators, rule))
            }
            Kind::Optional(body) => of(body) | self.stuck(body),
            Kind::Repeat(repeat) => match repeat.min {
                Count::Fixed(0) => of(&repeat.item) | self.stuck(&repeat.item),
                Count::Fixed(1) => of(&repeat.item),
                Count::Fixed(_) => self.before_all(expr.children(), rule),
                _ => ByteSet::NONE,
            },
            Kind::Until { end, .. } => of(end),
            Kind::Ahead(body) => {
                let viable = self.analysed.facts(body).viable();
                // What may start with any byte is opaque, and may ask for just what follows it.
                if (ByteSet::BYTES - viable).is_empty() { of(body) } else { viable }
            }
            Kind::Not(body) => ByteSet::ALL - self.analysed.facts(body).viable(),
            Kind::Slice { body, .. }
            | Kind::Quiet(body)
            | Kind::Scoped { body, .. }
            | Kind::Recover { body, .. } => of(body),
            _ => ByteSet::NONE,
        }
    }

    pub fn before_all<'e>(
        &self,
        items: impl IntoIterator<Item = &'e Expr>,
        rule: &Signature,
    ) -> ByteSet {
        let mut next = ByteSet::ALL;
        for item in items {
            next = next & self.before(item, rule);
            if next.is_empty() {
                break;
            }
        }
        next
    }

    /// Whether all of `items` in a row can match nothing, with one of `next` to come.
    pub fn can_stall(&self, items: &[&Expr], next: ByteSet, rule: &Signature) -> bool {
        items.iter().all(|item| is_zero_width(item))
            || !(self.before_all(items.iter().copied(), rule) & next).is_empty()
    }

    fn before_first(&self, alternatives: &[Expr], rule: &Signature) -> ByteSet {
        let (mut empty, mut reached) = (ByteSet::NONE, ByteSet::ALL);
        for alternative in alternatives {
            empty = empty | (self.before(alternative, rule) & reached);
            reached = reached & self.stuck(alternative);
        }
        empty
    }

    /// What `expr` cannot get past. Nothing gets past the end.
    fn stuck(&self, expr: &Expr) -> ByteSet {
        ByteSet::ALL - (self.analysed.facts(expr).first & ByteSet::BYTES)
    }
}

/// Whether it uses a binding, and so may be there to refuse an empty match.
fn sees_a_match(hook: &Hook, rule: &Signature) -> bool {
    let is_parameter = |local| rule.value_parameters().any(|(name, _)| name_of(name) == local);
    hook.locals.iter().any(|(local, _)| !is_parameter(local.as_str()))
}
