//! Picks the rules that count towards the nesting limit: one on each recursive cycle, and no more.

use crate::analysis::optimized::Analysed;
use crate::analysis::{Graph, callees};
use crate::ir::RuleId;
use crate::ir::optimized::Expr;

/// For each rule, whether it counts.
pub(super) fn rules_that_nest(Analysed { grammar, analysis }: Analysed) -> Vec<bool> {
    // An argument's calls are also those of the rule that it is written in, which is counted instead.
    let calls = |body: &Expr| {
        callees(body).into_iter().filter(|&id| grammar[id].is_instance()).collect::<Vec<_>>()
    };
    let edges = grammar.rules.iter().map(|rule| calls(rule.looped.as_ref().unwrap_or(&rule.body)));
    let graph = Graph::new(edges.collect());
    let mut nests: Vec<_> = grammar.ids().map(|id| graph.on_cycle(id)).collect();

    // A rule that recurses only behind a bracket runs less often than one that leads to it, so it
    // is the cheaper place for the check, and is let off last.
    let leads_on = |id: RuleId| {
        analysis.left_calls.targets(id).iter().any(|&to| to != id && graph.together(id, to))
    };
    let mut candidates: Vec<_> = grammar.ids().filter(|id| nests[id.0]).collect();
    candidates.sort_by_key(|&id| !leads_on(id));
    for id in candidates {
        nests[id.0] = graph.on_cycle_through(id, |other| !nests[other.0]);
    }
    nests
}
