//! Decides where the memo table of each rule lives.
//!
//! A table is typed, since it holds borrowed values, and is right only for one choice of argument
//! expressions. Where both are settled at compile time it lives in the context. Otherwise callers
//! hand it down, from the nearest one that knows the type or supplies the expressions.

use quote::quote;

use super::cycles::CyclePlan;
use super::inference::{TableType, in_one_cycle, seen_from, type_parameters};
use crate::analysis::optimized::Analysed;
use crate::ir::RuleId;
use crate::ir::optimized::{Argument, Grammar, Kind};
use crate::syntax::{mentions_any, with_input_lifetime};

/// Where a caller finds a table that its callee wants.
pub(crate) enum Source {
    /// In the context, at this index of [`TablePlan::in_context`].
    Context(usize),
    /// Among the tables that it was handed itself.
    Parameter(usize),
    /// It keeps one for all such calls while it runs.
    Frame,
    /// It makes one for this call, whose arguments are like no other's.
    Call,
}

pub(crate) struct TablePlan {
    pub in_context: Vec<TableType>,
    /// For each rule, the tables that its functions take.
    pub handed: Vec<Vec<TableType>>,
}

/// Each call in a rule, with its arguments.
fn calls(grammar: &Grammar, id: RuleId) -> Vec<(RuleId, &[Argument])> {
    let mut calls = Vec::new();
    for body in grammar[id].bodies().filter(|_| grammar[id].is_instance()) {
        body.visit(&mut |expr| {
            if let Kind::Call { rule, arguments } = &expr.kind {
                calls.push((*rule, &arguments[..]));
            }
        });
    }
    calls
}

impl TablePlan {
    pub fn new(analysed: Analysed, cycles: &CyclePlan) -> TablePlan {
        let grammar = analysed.grammar;
        let mut plan =
            TablePlan { in_context: Vec::new(), handed: vec![Vec::new(); grammar.rules.len()] };
        for owner in grammar.ids().filter(|&id| grammar[id].is_instance()) {
            let signature = &grammar[owner].signature;
            if signature.attributes.memo.is_none() && !cycles.seeded[owner.0] {
                continue;
            }
            let key = signature.value_parameters().map(|(_, ty)| with_input_lifetime(ty.clone()));
            let value = signature.output.clone().unwrap_or_else(|| quote!(()));
            let table = TableType { owner, types: quote!((#(#key,)*), #value) };
            if is_settled(grammar, owner, &table) {
                plan.in_context.push(table);
            } else {
                plan.handed[owner.0].push(table);
            }
        }
        while plan.handed.iter().any(|tables| !tables.is_empty()) && plan.hand_up(analysed) {}
        plan
    }

    /// Moves each table one caller further out, if it can. Returns whether any moved.
    fn hand_up(&mut self, analysed: Analysed) -> bool {
        let (grammar, mut moved) = (analysed.grammar, false);
        for caller in grammar.ids() {
            for (callee, arguments) in calls(grammar, caller) {
                for table in self.handed[callee.0].clone() {
                    let Source::Frame = self.source(analysed, caller, callee, arguments, &table)
                    else {
                        continue;
                    };
                    let Some(table) = seen_from(analysed, caller, callee, arguments, &table) else {
                        continue;
                    };
                    let is_held = self.handed[caller.0].iter().any(|it| it.owner == table.owner);
                    // A cycle with a table in each frame would never find its seeds.
                    let must_share = grammar[caller].signature.takes_expressions()
                        || in_one_cycle(analysed, caller, callee);
                    if is_settled(grammar, caller, &table) {
                        self.in_context.push(table);
                        moved = true;
                    } else if must_share && !is_held {
                        self.handed[caller.0].push(table);
                        moved = true;
                    }
                }
            }
        }
        moved
    }

    pub fn source(
        &self,
        analysed: Analysed,
        caller: RuleId,
        callee: RuleId,
        arguments: &[Argument],
        table: &TableType,
    ) -> Source {
        if arguments.iter().any(|it| matches!(it, Argument::Expr { captures: true, .. })) {
            return Source::Call;
        }
        let Some(wanted) = seen_from(analysed, caller, callee, arguments, table) else {
            return Source::Frame;
        };
        let types = wanted.types.to_string();
        let is_wanted = |it: &TableType| it.owner == wanted.owner && it.types.to_string() == types;
        let in_context = self.in_context.iter().position(is_wanted).map(Source::Context);
        let handed = || self.handed[caller.0].iter().position(is_wanted).map(Source::Parameter);
        in_context.or_else(handed).unwrap_or(Source::Frame)
    }
}

/// Whether a table, typed in terms of `holder`'s generics, can live in the context.
fn is_settled(grammar: &Grammar, holder: RuleId, table: &TableType) -> bool {
    grammar.is_closed(table.owner) && !mentions_any(&table.types, &type_parameters(grammar, holder))
}
