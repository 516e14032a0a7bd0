//! What can be known about each rule without running it. All of it is a fixpoint over the call
//! graph, so no analysis walks every path.

mod analysed;
mod bytes;
mod expression_facts;
mod facts;
mod graph;
mod left_calls;
mod open_types;
mod opening;
pub(crate) mod optimized;
mod single_element;
mod state_set;
pub(crate) mod written;

pub(crate) use analysed::Analysis;
pub(crate) use bytes::{ByteSet, Class};
pub(crate) use facts::{Aborts, Facts};
pub(crate) use graph::Graph;
pub(crate) use left_calls::LeftCall;
pub(crate) use state_set::StateSet;

use self::analysed::{Analysable, Analysed};
use crate::ir::{Expr, Form, Grammar, RuleId};

/// The rules and arguments that are named in `body`.
pub(crate) fn callees(body: &Expr<impl Form>) -> Vec<RuleId> {
    let mut callees = Vec::new();
    body.visit(&mut |expr| callees.extend(expr.callee()));
    callees
}

pub(crate) fn analyse(grammar: &Grammar<impl Analysable>) -> Analysis {
    let calls = grammar.rules.iter().map(|rule| rule.bodies().flat_map(callees).collect());
    let mut analysis = Analysis {
        facts: vec![Facts::NEVER; grammar.rules.len()],
        calls: Graph::new(calls.collect()),
        left_calls: Graph::new(Vec::new()),
    };

    analysis.calls.clone().settle(|id| {
        let known = analysis.facts[id.0];
        analysis.facts[id.0] = known.or(Analysed { grammar, analysis: &analysis }.rule_facts(id));
        analysis.facts[id.0] != known
    });

    let analysed = Analysed { grammar, analysis: &analysis };
    let left_calls = grammar
        .rules
        .iter()
        .map(|rule| analysed.left_calls(&rule.body).into_iter().map(|call| call.rule).collect());
    analysis.left_calls = Graph::new(left_calls.collect());
    analysis
}
