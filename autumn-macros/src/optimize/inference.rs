//! What the generics of a called rule are, as far as that shows without rustc.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use crate::analysis::optimized::Analysed;
use crate::ir::optimized::{Argument, Expr, Grammar, Kind};
use crate::ir::{Finish, RuleId};
use crate::syntax::{Input, ParameterKind, mentions_any, substitute};

#[derive(Clone)]
pub(crate) struct TableType {
    pub owner: RuleId,
    /// `Key, Value`, in terms of the generics of whoever holds the table.
    pub types: TokenStream,
}

pub(super) fn type_parameters(grammar: &Grammar, id: RuleId) -> Vec<&Ident> {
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

pub(super) fn in_one_cycle(analysed: Analysed, caller: RuleId, callee: RuleId) -> bool {
    let cycles = &analysed.analysis.left_calls;
    cycles.on_cycle(caller) && cycles.together(caller, callee)
}

/// A callee's table in terms of the caller's generics, if the arguments show what the callee's are.
pub(super) fn seen_from(
    analysed: Analysed,
    caller: RuleId,
    callee: RuleId,
    arguments: &[Argument],
    table: &TableType,
) -> Option<TableType> {
    let (grammar, mut types) = (analysed.grammar, Vec::new());
    let goes_round = in_one_cycle(analysed, caller, callee);
    for name in type_parameters(grammar, callee) {
        if !mentions_any(&table.types, &[name]) {
            continue;
        }
        let mut pairs = grammar[callee].signature.parameters.iter().zip(arguments);
        let ty = pairs.find_map(|(parameter, argument)| match (&parameter.kind, argument) {
            (ParameterKind::Rule(Some(ty)), Argument::Expr { expr, .. })
                if *name == ty.to_string() =>
            {
                evident_type(analysed, caller, expr)
            }
            _ => None,
        });
        let ty =
            ty.or_else(|| counterpart(grammar, caller, callee, name).filter(|_| goes_round))?;
        types.push((name, ty));
    }
    Some(TableType { owner: table.owner, types: substitute(&table.types, &types) })
}

/// The caller's generic parameter that stands for `name` of a rule in its left-recursive cycle. The
/// cycle comes back to the same call, so the generics go round unchanged.
fn counterpart(
    grammar: &Grammar,
    caller: RuleId,
    callee: RuleId,
    name: &Ident,
) -> Option<TokenStream> {
    let (ours, theirs) = (type_parameters(grammar, caller), type_parameters(grammar, callee));
    let by_place =
        || theirs.iter().position(|it| *it == name).filter(|_| ours.len() == theirs.len());
    let place = ours.iter().position(|it| *it == name).or_else(by_place)?;
    Some(ours[place].to_token_stream())
}

/// The type of an expression's value, where that can be read off.
fn evident_type(analysed: Analysed, rule: RuleId, expr: &Expr) -> Option<TokenStream> {
    let grammar = analysed.grammar;
    let of = |part: &Expr| evident_type(analysed, rule, part);
    let or_unit = |ty: &Option<TokenStream>| ty.clone().unwrap_or_else(|| quote!(()));
    let (element, slice) = match &grammar.declarations.input {
        Input::Text => (quote!(::core::primitive::char), quote!(::core::primitive::str)),
        Input::Bytes => (quote!(::core::primitive::u8), quote!([::core::primitive::u8])),
        Input::Tokens(token) => (quote!(&'input #token), quote!([#token])),
    };
    let list = |item: &Expr| {
        let (krate, item) = (&grammar.declarations.krate, of(item)?);
        Some(quote!(#krate::__private::Vec<#item>))
    };
    match &expr.kind {
        Kind::Literal(_) | Kind::Eof | Kind::Text(_) | Kind::Not(_) => Some(quote!(())),
        Kind::Pos => Some(quote!(::core::primitive::usize)),
        Kind::Element(_) => Some(element),
        Kind::Slice { .. } | Kind::Take(_) => Some(quote!(&'input #slice)),
        Kind::Optional(body) => of(body).map(|ty| quote!(::core::option::Option<#ty>)),
        Kind::Repeat(repeat) => list(&repeat.item),
        Kind::Until { item, .. } => list(item),
        Kind::Sequence(sequence) if sequence.finish == Finish::Nothing => match &sequence.items[..]
        {
            [only] => of(&only.expr),
            // One that always fails can have any type.
            items if items.iter().any(|it| matches!(it.expr.kind, Kind::Expected(_))) => None,
            _ => Some(quote!(())),
        },
        Kind::Skipping { .. }
        | Kind::Choice(_)
        | Kind::Longest(_)
        | Kind::Ahead(_)
        | Kind::Quiet(_)
        | Kind::Scoped { .. }
        | Kind::Within { .. }
        | Kind::At { .. }
        | Kind::Recover { .. } => expr.children().into_iter().find_map(of),
        Kind::Parameter { index, .. } => match &grammar[rule].signature.parameters[*index].kind {
            ParameterKind::Rule(ty) => Some(or_unit(ty)),
            ParameterKind::Value(_) => None,
        },
        Kind::Call { rule: callee, arguments } => {
            let output =
                TableType { owner: *callee, types: or_unit(&grammar[*callee].signature.output) };
            Some(seen_from(analysed, rule, *callee, arguments, &output)?.types)
        }
        _ => None,
    }
}
