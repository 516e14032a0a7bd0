//! Carries a grammar over from the form it was written in, with `precedence` turned into a loop.

use std::rc::Rc;

use super::enclosures;
use super::loans::Loans;
use super::precedence;
use crate::analysis::Analysis;
use crate::analysis::written::Analysed;
use crate::ir::optimized::{Argument, Expr, Grammar, Item, Kind, Repeat, Rule, Sequence};
use crate::ir::written::{self, Kind as Written, Precedence};

pub(super) fn grammar(
    grammar: written::Grammar,
    analysis: &Analysis,
    loans: &mut Loans,
) -> Grammar {
    let mut converter = Converter { analysed: Analysed { grammar: &grammar, analysis }, loans };
    let rules = grammar.rules.iter().map(|rule| Rule {
        signature: Rc::clone(&rule.signature),
        role: rule.role.clone(),
        body: converter.expr(&rule.body),
        looped: None,
        completions: rule.completions.clone(),
    });
    let rules = rules.collect();
    let written::Grammar { declarations, skip, guest_rules, .. } = grammar;
    Grammar { declarations, rules, skip, guest_rules }
}

struct Converter<'a> {
    analysed: Analysed<'a>,
    loans: &'a mut Loans,
}

impl Converter<'_> {
    fn boxed(&mut self, expr: &written::Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn each(&mut self, all: &[written::Expr]) -> Vec<Expr> {
        all.iter().map(|it| self.expr(it)).collect()
    }

    fn arguments(&mut self, arguments: &[written::Argument]) -> Vec<Argument> {
        let convert = |argument: &written::Argument| match argument {
            written::Argument::Expr { expr, captures } => {
                Argument::Expr { expr: self.expr(expr), captures: *captures }
            }
            written::Argument::Value(hook) => Argument::Value(hook.clone()),
        };
        arguments.iter().map(convert).collect()
    }

    fn sequence(&mut self, sequence: &written::Sequence) -> Sequence {
        let enclosed = enclosures::find(self.analysed, sequence);
        let convert = |(item, enclosed): (&written::Item, _)| Item {
            binding: item.binding.clone(),
            enclosed,
            ..Item::unbound(self.expr(&item.expr))
        };
        let items = sequence.items.iter().zip(enclosed).map(convert).collect();
        Sequence { vetoes: sequence.vetoes, ..Sequence::new(items, sequence.finish.clone()) }
    }

    fn level(&mut self, level: &written::Level) -> precedence::Level {
        let convert = |operator: &written::Expr| {
            let is_ahead = |part: &&written::Expr| !matches!(part.kind, Written::Operand { .. });
            let mut after_operand = operator.children().into_iter().skip_while(is_ahead).skip(1);
            let may_stall = after_operand.all(|part| self.analysed.facts(part).nullable());
            (self.expr(operator), may_stall)
        };
        (level.kind, level.operators.iter().map(convert).collect())
    }

    fn expr(&mut self, expr: &written::Expr) -> Expr {
        let kind = match &expr.kind {
            Written::Literal(literal) => Kind::Literal(literal.clone()),
            Written::Element(element) => Kind::Element(element.clone()),
            Written::Eof => Kind::Eof,
            Written::Pos => Kind::Pos,
            Written::Text(hook) => Kind::Text(hook.clone()),
            Written::Take(hook) => Kind::Take(hook.clone()),
            Written::Expected(hook) => Kind::Expected(hook.clone()),
            Written::Call { rule, arguments } => {
                Kind::Call { rule: *rule, arguments: self.arguments(arguments) }
            }
            &Written::Parameter { index, argument } => Kind::Parameter { index, argument },
            Written::GuestCall { guest, rule, arguments } => Kind::GuestCall {
                guest: *guest,
                rule: rule.clone(),
                arguments: self.arguments(arguments),
            },
            Written::Custom { function, sub_parsers } => {
                Kind::Custom { function: function.clone(), sub_parsers: self.each(sub_parsers) }
            }
            Written::Unknown => Kind::Unknown,
            Written::Skipping { body, skip } => {
                Kind::Skipping { body: self.boxed(body), skip: *skip }
            }
            Written::Sequence(sequence) => Kind::Sequence(self.sequence(sequence)),
            Written::Choice(alternatives) => Kind::Choice(self.each(alternatives)),
            Written::Longest(alternatives) => Kind::Longest(self.each(alternatives)),
            Written::Optional(body) => Kind::Optional(self.boxed(body)),
            Written::Repeat(repeat) => Kind::Repeat(Box::new(Repeat {
                item: self.expr(&repeat.item),
                separator: repeat.separator.as_ref().map(|it| self.expr(it)),
                min: repeat.min.clone(),
                max: repeat.max.clone(),
            })),
            Written::Until { item, end } => {
                Kind::Until { item: self.boxed(item), end: self.boxed(end) }
            }
            Written::Ahead(body) => Kind::Ahead(self.boxed(body)),
            Written::Not(body) => Kind::Not(self.boxed(body)),
            Written::Slice { body, origin: () } => {
                Kind::Slice { body: self.boxed(body), origin: None }
            }
            Written::Quiet(body) => Kind::Quiet(self.boxed(body)),
            Written::Scoped { state, body } => {
                Kind::Scoped { state: state.clone(), body: self.boxed(body) }
            }
            Written::At { offset, body } => {
                Kind::At { offset: offset.clone(), body: self.boxed(body) }
            }
            Written::Within { length, body } => {
                Kind::Within { length: length.clone(), body: self.boxed(body) }
            }
            Written::Recover { body, fallback } => {
                Kind::Recover { body: self.boxed(body), fallback: self.boxed(fallback) }
            }
            Written::Guard { condition, message } => {
                Kind::Guard { condition: condition.clone(), message: message.clone() }
            }
            Written::Effect(hook) => Kind::Effect(hook.clone()),
            Written::Cut => Kind::Cut,
            &Written::Operand { rule, floor } => Kind::Operand { rule, floor },
            Written::Invalid(error) => Kind::Invalid(error.clone()),
            Written::Special(Precedence(levels)) => {
                let levels = levels.iter().map(|level| self.level(level)).collect();
                precedence::as_loop(levels, expr.span, self.loans.next())
            }
        };
        Expr { kind, span: expr.span }
    }
}
