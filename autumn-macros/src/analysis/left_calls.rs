//! The calls that an expression can make before it has consumed anything.

use proc_macro2::Span;

use super::analysed::{Analysable, Analysed, Start};
use super::bytes::ByteSet;
use crate::ir::{Expr, Form, Kind, RuleId};

pub(crate) struct LeftCall {
    pub rule: RuleId,
    pub way: Way,
}

/// What lies between the start of an expression and a call in it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Way {
    /// The `!` that the call is under.
    pub negation: Option<Span>,
    /// Something ahead of it that may write a state.
    pub write: Option<Span>,
    /// Something ahead of it that may consume input, though it need not.
    pub optional_prefix: Option<Span>,
    /// The call is in a loop, and so runs at later positions too.
    pub repeated: bool,
    /// What cannot be next in the input, if all ahead of the call is to match nothing.
    ruled_out: ByteSet,
}

impl<F: Analysable> Analysed<'_, F> {
    /// What guests and `custom` parsers do with their arguments is not known, so those are left out.
    pub fn left_calls(self, expr: &Expr<F>) -> Vec<LeftCall> {
        self.left_calls_past(expr, &|_| ByteSet::ALL)
    }

    /// Those of them that are left if an expression matches nothing only where `empty_before` says.
    pub fn left_calls_past(
        self,
        expr: &Expr<F>,
        empty_before: &dyn Fn(&Expr<F>) -> ByteSet,
    ) -> Vec<LeftCall> {
        let mut calls = Vec::new();
        Search { analysed: self, empty_before }.collect_left_calls(
            expr,
            Way::default(),
            &mut calls,
        );
        calls
    }
}

struct Search<'a, F: Form> {
    analysed: Analysed<'a, F>,
    empty_before: &'a dyn Fn(&Expr<F>) -> ByteSet,
}

impl<F: Analysable> Search<'_, F> {
    /// The way on past `expr`, if it can match nothing.
    fn past(&self, expr: &Expr<F>, way: Way) -> Option<Way> {
        let facts = self.analysed.facts(expr);
        let ruled_out = way.ruled_out | (ByteSet::ALL - (self.empty_before)(expr));
        let consumes =
            !facts.first.is_empty() && !matches!(expr.kind, Kind::Ahead(_) | Kind::At { .. });
        (facts.plainly_empty && ruled_out != ByteSet::ALL).then(|| Way {
            ruled_out,
            write: way.write.or(facts.writes_when_empty.then_some(expr.span)),
            optional_prefix: way.optional_prefix.or(consumes.then_some(expr.span)),
            ..way
        })
    }

    fn collect_in_turn(&self, expr: &Expr<F>, mut way: Way, calls: &mut Vec<LeftCall>) {
        for part in expr.children() {
            self.collect_left_calls(part, way, calls);
            let Some(further) = self.past(part, way) else { break };
            way = further;
        }
    }

    fn collect_left_calls(&self, expr: &Expr<F>, mut way: Way, calls: &mut Vec<LeftCall>) {
        let span = expr.span;
        way.repeated |= match &expr.kind {
            Kind::Special(form) => form.is_loop(),
            kind => matches!(kind, Kind::Repeat(_) | Kind::Until { .. }),
        };
        match &expr.kind {
            Kind::Call { rule, .. } | Kind::Parameter { argument: rule, .. } => {
                calls.push(LeftCall { rule: *rule, way });
            }
            // A prefix operator that can match nothing is an error of its own.
            Kind::Operand { .. } | Kind::GuestCall { .. } | Kind::Custom { .. } => {}
            // Its calls start elsewhere, and a loop of them is refused at run time.
            Kind::At { .. } => {}
            Kind::Skipping { body, skip } => {
                self.collect_left_calls(body, way, calls);
                calls.extend(self.past(body, way).map(|way| LeftCall { rule: *skip, way }));
            }
            Kind::Sequence(_) | Kind::Repeat(_) => self.collect_in_turn(expr, way, calls),
            Kind::Not(body) => {
                self.collect_left_calls(body, Way { negation: Some(span), ..way }, calls);
            }
            Kind::Special(form) => match form.start() {
                Start::AnyOf(parts) => {
                    parts.into_iter().for_each(|e| self.collect_left_calls(e, way, calls))
                }
                Start::InTurn => self.collect_in_turn(expr, way, calls),
            },
            _ => expr.children().into_iter().for_each(|e| self.collect_left_calls(e, way, calls)),
        }
    }
}
