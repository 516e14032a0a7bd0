//! Left recursion that has no meaning, or not the one that its author is likely to expect.

use super::emptiness::Emptiness;
use super::finding::Finding;
use super::queries::{called_body, is_zero_width};
use crate::analysis::written::Analysed;
use crate::analysis::{Graph, LeftCall};
use crate::diagnostic::{Diagnostics, Lint};
use crate::ir::written::{Argument, Expr, Kind, Rule};
use crate::ir::{Finish, RuleId};

/// How many calls deep to look for an operand.
const REACH: usize = 3;

/// The left recursion that is known to happen, which is less than the parser is ready for.
pub(super) struct Cycles<'a> {
    analysed: Analysed<'a>,
    calls: Vec<Vec<LeftCall>>,
    graph: Graph,
}

impl<'a> Cycles<'a> {
    pub fn new(emptiness: &Emptiness<'a>) -> Self {
        let analysed = emptiness.analysed;
        let calls_of = |id: RuleId| {
            let Rule { body, signature, .. } = &analysed.grammar[id];
            match analysed.analysis.left_calls.on_cycle(id) {
                true => analysed.left_calls_past(body, &|expr| emptiness.before(expr, signature)),
                false => Vec::new(),
            }
        };
        let calls: Vec<_> = analysed.grammar.ids().map(calls_of).collect();
        let edges = calls.iter().map(|calls| calls.iter().map(|call| call.rule).collect());
        Cycles { analysed, graph: Graph::new(edges.collect()), calls }
    }

    /// The calls in `id`, or in the arguments that it runs, that lead back to it.
    fn recursive_calls(&self, id: RuleId) -> impl Iterator<Item = &LeftCall> {
        let is_argument = |to: &&RuleId| !self.analysed.grammar[**to].is_instance();
        let arguments = self.graph.targets(id).iter().filter(is_argument);
        let callers = std::iter::once(id).chain(arguments.copied());
        callers
            .filter(move |&caller| self.graph.together(id, caller))
            .flat_map(|caller| &self.calls[caller.0])
            .filter(move |call| self.graph.together(id, call.rule))
    }

    fn name(&self, call: &LeftCall) -> String {
        self.analysed.grammar[call.rule].signature.name.to_string()
    }

    pub fn refuse_undefined(&self, id: RuleId, diagnostics: &mut Diagnostics) {
        let mut blamed = Vec::new();
        for call in self.recursive_calls(id) {
            let name = self.name(call);
            let (span, message) = if let Some(span) = call.way.negation {
                let message = format!(
                    "`{name}` is left-recursive through this `!`, so it would match only if it \
                     did not; consume input first, or test for something else"
                );
                (span, message)
            } else if let Some(span) = call.way.write {
                let message = format!(
                    "this writes a state ahead of a left-recursive call of `{name}`, which has to \
                     start from the same state as its caller; move the write after the call"
                );
                (span, message)
            } else {
                continue;
            };
            let place = format!("{span:?}");
            if !blamed.contains(&place) {
                blamed.push(place);
                diagnostics.error(span, message);
            }
        }
    }

    pub fn find_surprises(&self, id: RuleId, found: &mut Vec<Finding>) {
        if !self.graph.on_cycle(id) {
            return;
        }
        for call in self.calls[id.0].iter().filter(|call| self.graph.together(id, call.rule)) {
            if let Some(span) = call.way.optional_prefix {
                let message = format!(
                    "where this matches nothing, the call of `{}` after it is left-recursive; \
                     make this consume input, or write the two cases as alternatives",
                    self.name(call)
                );
                found.push(Finding::new(Lint::HiddenLeftRecursion, span, message));
            }
        }
        self.find_right_operands(id, &self.analysed.grammar[id].body, found);
    }

    fn find_right_operands(&self, id: RuleId, expr: &Expr, found: &mut Vec<Finding>) {
        let mut parts = expr.children();
        match &expr.kind {
            Kind::Choice(_) | Kind::Longest(_) | Kind::Slice { .. } | Kind::Quiet(_) => {}
            Kind::Sequence(sequence) => {
                // A check on the operands, or on what follows them, can settle how they group.
                let is_check = |it: &&Expr| matches!(it.kind, Kind::Guard { .. });
                let looks_on = |it: &&Expr| matches!(it.kind, Kind::Ahead(_) | Kind::Not(_));
                if parts.iter().any(is_check)
                    || parts.last().is_some_and(looks_on)
                    || matches!(sequence.finish, Finish::Fallible(_))
                {
                    return;
                }
                parts.retain(|part| !is_zero_width(part));
                // Where what follows the operand is left out, the operand ends the sequence.
                while parts.len() > 2
                    && parts.last().is_some_and(|last| {
                        self.analysed.facts(last).plainly_empty && !self.is_operand(id, last, REACH)
                    })
                {
                    parts.pop();
                }
                if let [left, .., right] = parts[..]
                    && self.is_operand(id, left, REACH)
                    && self.is_operand(id, right, REACH)
                {
                    let message = format!(
                        "`{}` is recursive at both ends, so this operand takes all that follows \
                         and `a - b - c` groups as `a - (b - c)`; use `precedence`, or call a \
                         tighter rule here",
                        self.analysed.grammar[id].signature.name
                    );
                    found.push(Finding::new(Lint::RightAssociative, right.span, message));
                }
                parts.truncate(1);
            }
            _ => return,
        }
        parts.into_iter().for_each(|part| self.find_right_operands(id, part, found));
    }

    /// Whether `expr` stands for a rule of the cycle of `id`.
    fn is_operand(&self, id: RuleId, expr: &Expr, reach: usize) -> bool {
        match &expr.kind {
            // Values can tell one operand from another, as a least precedence does.
            Kind::Call { arguments, .. }
                if arguments.iter().any(|it| matches!(it, Argument::Value(_))) =>
            {
                false
            }
            Kind::Call { rule, .. } if self.graph.together(id, *rule) => true,
            Kind::Call { .. } | Kind::Parameter { .. } if reach > 0 => {
                let body = called_body(self.analysed, expr);
                body.is_some_and(|body| self.is_operand(id, body, reach - 1))
            }
            Kind::Sequence(sequence) if sequence.items.len() == 1 => {
                self.is_operand(id, &sequence.items[0].expr, reach)
            }
            Kind::Choice(alternatives) => self.is_operand(id, &alternatives[0], reach),
            _ => false,
        }
    }
}
