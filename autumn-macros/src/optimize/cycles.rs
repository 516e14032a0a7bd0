//! Decides which rules of a left-recursive cycle get functions, and which of them keep seeds.

use crate::analysis::optimized::Analysed;
use crate::ir::RuleId;
use crate::ir::optimized::Kind;

pub(crate) struct CyclePlan {
    /// It runs only as a part of its cycle, so it gets a function only if another function calls
    /// one. A loop does not: it has the rule's body inlined.
    pub inner: Vec<bool>,
    /// It can be called while it is running, other than in a loop, and so grows seeds in a table.
    pub seeded: Vec<bool>,
}

/// For each rule, whether it can be called where no rule of its cycle is running.
fn entries(analysed: Analysed) -> Vec<bool> {
    let Analysed { grammar, analysis } = analysed;
    let mut is_entry: Vec<_> =
        grammar.rules.iter().map(|rule| rule.signature.is_public()).collect();
    for caller in grammar.ids().filter(|&id| grammar[id].is_instance()) {
        let mut calls = Vec::new();
        grammar[caller].body.visit(&mut |expr| {
            calls.extend(expr.callee().filter(|_| !matches!(expr.kind, Kind::Operand { .. })));
        });
        for call in analysed.left_calls(&grammar[caller].body) {
            let stays_put = call.way.optional_prefix.is_none() && !call.way.repeated;
            if let Some(index) = calls.iter().position(|&id| id == call.rule)
                && stays_put
                && analysis.left_calls.together(caller, call.rule)
            {
                calls.swap_remove(index);
            }
        }
        calls.into_iter().for_each(|id| is_entry[id.0] = true);
    }
    is_entry
}

impl CyclePlan {
    pub(super) fn new(analysed: Analysed) -> CyclePlan {
        let (grammar, cycles) = (analysed.grammar, &analysed.analysis.left_calls);
        let is_entry = entries(analysed);
        let is_loop = |id: &RuleId| grammar[*id].looped.is_some();
        let none = vec![false; grammar.rules.len()];
        let mut plan = CyclePlan { inner: none.clone(), seeded: none };
        for component in cycles.components().iter().filter(|it| cycles.on_cycle(it[0])) {
            let members = component.iter().copied().filter(|&id| grammar[id].is_instance());
            let mut entries: Vec<_> = members.clone().filter(|id| is_entry[id.0]).collect();
            if entries.is_empty() {
                // Nothing calls the cycle, but rustc should still see its hooks.
                entries.extend(members.clone().find(is_loop).or(members.clone().next()));
            }
            let general: Vec<_> = entries.iter().copied().filter(|id| !is_loop(id)).collect();
            for id in members {
                plan.inner[id.0] = !entries.contains(&id);
                // A way back through the rule that the cycle was entered at ends at that rule's seed.
                let comes_back =
                    |&entry: &RuleId| id == entry || cycles.on_cycle_through(id, |it| it != entry);
                plan.seeded[id.0] = !general.is_empty() && entries.iter().any(comes_back);
            }
        }
        plan
    }
}
