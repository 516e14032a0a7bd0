//! The calls that an expression can make before it has consumed anything.

use proc_macro2::Span;

use super::{Analysed, ByteSet};
use crate::ir::{Expr, Kind, RuleId};
use crate::syntax::LevelKind;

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

impl Analysed<'_> {
    /// What guests and `custom` parsers do with their arguments is not known, so those are left out.
    pub fn left_calls(self, expr: &Expr) -> Vec<LeftCall> {
        self.left_calls_past(expr, &|_| ByteSet::ALL)
    }

    /// Those of them that are left if an expression matches nothing only where `empty_before` says.
    pub fn left_calls_past(
        self,
        expr: &Expr,
        empty_before: &dyn Fn(&Expr) -> ByteSet,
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

#[derive(Clone, Copy)]
struct Search<'a> {
    analysed: Analysed<'a>,
    empty_before: &'a dyn Fn(&Expr) -> ByteSet,
}

impl Search<'_> {
    /// The way on past `expr`, if it can match nothing.
    fn past(self, expr: &Expr, way: Way) -> Option<Way> {
        let facts = self.analysed.facts(expr);
        let ruled_out = way.ruled_out | (ByteSet::ALL - (self.empty_before)(expr));
        let consumes = !facts.first.is_empty() && !matches!(expr.kind, Kind::Ahead(_));
        (facts.plainly_empty && ruled_out != ByteSet::ALL).then(|| Way {
            ruled_out,
            write: way.write.or(facts.writes_when_empty.then_some(expr.span)),
            optional_prefix: way.optional_prefix.or(consumes.then_some(expr.span)),
            ..way
        })
    }

    fn collect_left_calls(self, expr: &Expr, mut way: Way, calls: &mut Vec<LeftCall>) {
        let span = expr.span;
        way.repeated |= matches!(
            expr.kind,
            Kind::Repeat(_) | Kind::Until { .. } | Kind::Precedence(_) | Kind::Grow { .. }
        );
        match &expr.kind {
            Kind::Call { rule, .. } | Kind::Parameter { argument: rule, .. } => {
                calls.push(LeftCall { rule: *rule, way });
            }
            // A prefix operator that can match nothing is an error of its own.
            Kind::Operand { .. } | Kind::GuestCall { .. } | Kind::Custom { .. } => {}
            Kind::Skipping { body, skip } => {
                self.collect_left_calls(body, way, calls);
                calls.extend(self.past(body, way).map(|way| LeftCall { rule: *skip, way }));
            }
            Kind::Sequence(_) | Kind::Repeat(_) | Kind::Grow { .. } | Kind::Share { .. } => {
                let mut way = Some(way);
                for part in expr.children() {
                    let Some(here) = way else { break };
                    self.collect_left_calls(part, here, calls);
                    way = self.past(part, here);
                }
            }
            Kind::Not(body) => {
                self.collect_left_calls(body, Way { negation: Some(span), ..way }, calls);
            }
            Kind::Precedence(levels) => {
                let starts = |kind| matches!(kind, LevelKind::Prefix { .. } | LevelKind::Atom);
                let levels = levels.iter().filter(|level| starts(level.kind));
                for operator in levels.flat_map(|level| &level.operators) {
                    self.collect_left_calls(operator, way, calls);
                }
            }
            _ => expr.children().into_iter().for_each(|e| self.collect_left_calls(e, way, calls)),
        }
    }
}
