//! Rewrites a grammar into one that means the same and runs faster, and plans its memory.

mod convert;
mod cycles;
mod enclosures;
mod factor;
mod inference;
mod inlining;
mod left_recursion;
mod loans;
mod naming;
mod nesting;
mod precedence;
mod recognizers;
mod tables;

pub(crate) use cycles::CyclePlan;
pub(crate) use inference::TableType;
pub(crate) use naming::Naming;
pub(crate) use recognizers::{is_typed_by_action, pinned_parts};
pub(crate) use tables::{Source, TablePlan};

use self::loans::Loans;
use crate::analysis::Analysis;
use crate::analysis::optimized::Analysed;
use crate::ir::optimized::{Expr, Grammar};
use crate::ir::written;

/// What is decided about the functions of each rule, besides their bodies.
pub(crate) struct Plan {
    pub cycles: CyclePlan,
    pub tables: TablePlan,
    /// Whether it counts towards the nesting limit.
    pub nests: Vec<bool>,
    /// Whether it has a second function that matches without building its value.
    pub has_recognizer: Vec<bool>,
    pub always_inlined: Vec<bool>,
    pub naming: Vec<Naming>,
}

pub(crate) fn plan(analysed: Analysed) -> Plan {
    let cycles = CyclePlan::new(analysed);
    let nests = nesting::rules_that_nest(analysed);
    Plan {
        tables: TablePlan::new(analysed, &cycles),
        has_recognizer: analysed.grammar.ids().map(|id| recognizers::pays(analysed, id)).collect(),
        always_inlined: inlining::small_rules(analysed, &nests),
        naming: naming::naming(analysed),
        cycles,
        nests,
    }
}

pub(crate) fn optimize(grammar: written::Grammar, analysis: &Analysis) -> Grammar {
    let mut loans = Loans::default();
    let mut grammar = convert::grammar(grammar, analysis, &mut loans);
    let analysed = Analysed { grammar: &grammar, analysis };
    let rewrite = |id| {
        let looped = left_recursion::as_loop(analysed, id, &mut loans);
        let mut factored = |expr: Expr| factor::factor(analysed, id, expr, &mut loans);
        (factored(grammar[id].body.clone()), looped.map(factored))
    };
    let rewritten: Vec<_> = grammar.ids().map(rewrite).collect();
    for (rule, bodies) in grammar.rules.iter_mut().zip(rewritten) {
        (rule.body, rule.looped) = bodies;
    }
    grammar
}
