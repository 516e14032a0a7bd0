//! Decides where the memo table of each rule lives.
//!
//! A table is typed, since it holds borrowed values, and is right only for one choice of argument
//! expressions. Where both are settled at compile time it lives in the context. Otherwise callers
//! hand it down, from the nearest one that knows the type or supplies the expressions.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::CyclePlan;
use crate::ir::{Argument, Expr, Grammar, Kind, RuleId};
use crate::syntax::{Input, ParameterKind, mentions_any, substitute, with_input_lifetime};

#[derive(Clone)]
pub(crate) struct TableType {
    pub owner: RuleId,
    /// `Key, Value`, in terms of the generics of whoever holds the table.
    pub types: TokenStream,
}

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

fn type_parameters(grammar: &Grammar, id: RuleId) -> Vec<&Ident> {
    let generics = &grammar[id].signature.generics;
    let lifetimes = generics.lifetimes().map(|parameter| &parameter.lifetime.ident);
    let constants = generics.const_params().map(|parameter| &parameter.ident);
    generics
        .type_params()
        .map(|parameter| &parameter.ident)
        .chain(lifetimes)
        .chain(constants)
        .collect()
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
    pub fn new(grammar: &Grammar, cycles: &CyclePlan) -> TablePlan {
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
        while plan.handed.iter().any(|tables| !tables.is_empty()) && plan.hand_up(grammar) {}
        plan
    }

    /// Moves each table one caller further out, if it can. Returns whether any moved.
    fn hand_up(&mut self, grammar: &Grammar) -> bool {
        let mut moved = false;
        for caller in grammar.ids() {
            for (callee, arguments) in calls(grammar, caller) {
                for table in self.handed[callee.0].clone() {
                    let Source::Frame = self.source(grammar, caller, callee, arguments, &table)
                    else {
                        continue;
                    };
                    let Some(table) = seen_from(grammar, caller, callee, arguments, &table) else {
                        continue;
                    };
                    let is_held = self.handed[caller.0].iter().any(|it| it.owner == table.owner);
                    if is_settled(grammar, caller, &table) {
                        self.in_context.push(table);
                        moved = true;
                    } else if grammar[caller].signature.takes_expressions() && !is_held {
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
        grammar: &Grammar,
        caller: RuleId,
        callee: RuleId,
        arguments: &[Argument],
        table: &TableType,
    ) -> Source {
        if arguments.iter().any(|it| matches!(it, Argument::Expr { captures: true, .. })) {
            return Source::Call;
        }
        let Some(wanted) = seen_from(grammar, caller, callee, arguments, table) else {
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

/// A callee's table in terms of the caller's generics, if the arguments show what the callee's are.
fn seen_from(
    grammar: &Grammar,
    caller: RuleId,
    callee: RuleId,
    arguments: &[Argument],
    table: &TableType,
) -> Option<TableType> {
    let mut types = Vec::new();
    for name in type_parameters(grammar, callee) {
        if !mentions_any(&table.types, &[name]) {
            continue;
        }
        let mut pairs = grammar[callee].signature.parameters.iter().zip(arguments);
        let ty = pairs.find_map(|(parameter, argument)| match (&parameter.kind, argument) {
            (ParameterKind::Rule(Some(ty)), Argument::Expr { expr, .. })
                if *name == ty.to_string() =>
            {
                evident_type(grammar, caller, expr)
            }
            _ => None,
        })?;
        types.push((name, ty));
    }
    Some(TableType { owner: table.owner, types: substitute(&table.types, &types) })
}

/// The type of an expression's value, where that can be read off.
fn evident_type(grammar: &Grammar, rule: RuleId, expr: &Expr) -> Option<TokenStream> {
    let or_unit = |ty: &Option<TokenStream>| ty.clone().unwrap_or_else(|| quote!(()));
    match (&expr.kind, &grammar.declarations.input) {
        (Kind::Literal(_), _) => Some(quote!(())),
        (Kind::Element(_), Input::Text) => Some(quote!(::core::primitive::char)),
        (Kind::Slice { .. }, Input::Text) => Some(quote!(&'input ::core::primitive::str)),
        (Kind::Skipping { body, .. }, _) => evident_type(grammar, rule, body),
        (Kind::Parameter { index, .. }, _) => {
            match &grammar[rule].signature.parameters[*index].kind {
                ParameterKind::Rule(ty) => Some(or_unit(ty)),
                ParameterKind::Value(_) => None,
            }
        }
        (Kind::Call { rule: callee, arguments }, _) => {
            let output =
                TableType { owner: *callee, types: or_unit(&grammar[*callee].signature.output) };
            Some(seen_from(grammar, rule, *callee, arguments, &output)?.types)
        }
        _ => None,
    }
}
