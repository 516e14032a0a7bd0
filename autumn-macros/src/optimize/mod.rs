//! Rewrites a grammar into one that means the same and runs faster, and plans its memory.

mod cycles;
mod factor;
mod inference;
mod inlining;
mod left_recursion;
mod loans;
mod nesting;
mod precedence;
mod recognizers;
mod tables;

pub(crate) use cycles::CyclePlan;
pub(crate) use tables::{Source, TablePlan, TableType};

use crate::analysis::{Analysed, Analysis};
use crate::ir::{Expr, Grammar, LoanId};

/// Hands out an id for each value that is lent.
#[derive(Default)]
struct Loans(usize);

impl Loans {
    fn next(&mut self) -> LoanId {
        self.0 += 1;
        LoanId(self.0)
    }
}

/// What is decided about the functions of each rule, besides their bodies.
pub(crate) struct Plan {
    pub cycles: CyclePlan,
    pub tables: TablePlan,
    /// Whether it counts towards the nesting limit.
    pub nests: Vec<bool>,
    /// Whether it has a second function that matches without building its value.
    pub has_recognizer: Vec<bool>,
    pub always_inlined: Vec<bool>,
}

pub(crate) fn plan(analysed: Analysed) -> Plan {
    let cycles = CyclePlan::new(analysed);
    let nests = nesting::rules_that_nest(analysed);
    Plan {
        tables: TablePlan::new(analysed, &cycles),
        has_recognizer: analysed.grammar.ids().map(|id| recognizers::pays(analysed, id)).collect(),
        always_inlined: inlining::small_rules(analysed, &nests),
        cycles,
        nests,
    }
}

pub(crate) fn optimize(grammar: &mut Grammar, analysis: &Analysis) {
    let mut loans = Loans::default();
    let analysed = Analysed { grammar, analysis };
    let rewrite = |id| {
        let looped = left_recursion::as_loop(analysed, id, &mut loans);
        let body = precedence::as_loop(analysed, &grammar[id].body, &mut loans);
        let mut factored = |expr: Expr| factor::factor(analysed, id, expr, &mut loans);
        (factored(body), looped.map(factored))
    };
    let rewritten: Vec<_> = grammar.ids().map(rewrite).collect();
    for (rule, bodies) in grammar.rules.iter_mut().zip(rewritten) {
        (rule.body, rule.looped) = bodies;
    }
}
