//! Picks the rules that are small enough to copy into every caller.
//!
//! LLVM judges a rule by its size before dispatch and the unused error paths have melted away, and
//! would leave calls in the hottest loops.

use crate::analysis::optimized::Analysed;
use crate::ir::RuleId;
use crate::ir::optimized::{Kind, Rewrite};

/// In expressions, those of the rules inlined into it included.
const MOST_WEIGHT: usize = 48;
/// A rule with one caller is not copied, but would swell a frame that it seldom needs.
const MOST_WEIGHT_OF_ONE_CALL: usize = 150;
/// A rule with few callers can be larger, as it is copied less often.
const MOST_COPIED_WEIGHT: usize = 400;

pub(super) fn small_rules(Analysed { grammar, analysis }: Analysed, nests: &[bool]) -> Vec<bool> {
    let mut calls = vec![0; grammar.rules.len()];
    for rule in grammar.rules.iter().filter(|rule| rule.is_instance()) {
        let body = rule.looped.as_ref().unwrap_or(&rule.body);
        body.visit(&mut |expr| expr.callee().into_iter().for_each(|id| calls[id.0] += 1));
    }
    // The weight that a call of each rule adds to its caller, if the rule is inlined.
    let mut weights: Vec<Option<usize>> = vec![None; grammar.rules.len()];
    for &id in analysis.calls.components().iter().flatten() {
        let rule = &grammar[id];
        if nests[id.0] || !rule.is_instance() || analysis.left_calls.on_cycle(id) {
            continue;
        }
        let mut weight = 0;
        rule.body.visit(&mut |expr| {
            let inlined = |id: RuleId| weights[id.0];
            weight += match expr.kind {
                Kind::Sequence(_) | Kind::Special(Rewrite::Lent { .. }) => 0,
                // The guest may have inlined any amount into its rule.
                Kind::GuestCall { .. } => MOST_WEIGHT / 2,
                _ => expr.callee().and_then(inlined).unwrap_or(1),
            };
        });
        let most = if calls[id.0] == 1 { MOST_WEIGHT_OF_ONE_CALL } else { MOST_WEIGHT };
        let is_small = weight <= most && weight * calls[id.0] <= MOST_COPIED_WEIGHT;
        weights[id.0] = (is_small || weight <= 4).then_some(weight.max(1));
    }
    weights.iter().map(Option::is_some).collect()
}
