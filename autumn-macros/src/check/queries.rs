//! Small questions about a grammar that several checks ask.

use proc_macro2::{Ident, Span};

use crate::analysis::written::Analysed;
use crate::ir::written::{Expr, Item, Kind, Rule, Sequence};
use crate::ir::{Finish, RuleId};
use crate::syntax::mentions_any;

/// An argument is left out, since it is also a part of the rule that it was written in.
pub(super) fn instances(analysed: Analysed<'_>) -> impl Iterator<Item = (RuleId, &Rule)> {
    let grammar = analysed.grammar;
    grammar.ids().map(move |id| (id, &grammar[id])).filter(|(_, rule)| rule.is_instance())
}

/// The name of the rule that `expr` calls, in backticks, if it is no more than a call.
pub(super) fn called_name(analysed: Analysed, expr: &Expr) -> Option<String> {
    match &expr.kind {
        Kind::Call { rule, .. } => Some(format!("`{}`", analysed.grammar[*rule].signature.name)),
        Kind::Skipping { body, .. } => called_name(analysed, body),
        Kind::Sequence(sequence) if sequence.items.len() == 1 => {
            called_name(analysed, &sequence.items[0].expr)
        }
        _ => None,
    }
}

/// Whether it never moves the position, whatever the rules that it calls.
pub(super) fn is_zero_width(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Guard { .. } | Kind::Effect(_) | Kind::Cut | Kind::Pos | Kind::Eof => true,
        Kind::Ahead(_) | Kind::Not(_) | Kind::At { .. } => true,
        Kind::Sequence(_) | Kind::Choice(_) => expr.children().into_iter().all(is_zero_width),
        _ => false,
    }
}

/// The body that a call runs. A left-recursive call may yield a seed instead.
pub(super) fn called_body<'a>(analysed: Analysed<'a>, call: &Expr) -> Option<&'a Expr> {
    let id = call.callee().filter(|&id| !analysed.analysis.left_calls.on_cycle(id))?;
    Some(&analysed.grammar[id].body)
}

/// Whether the sequence may fail although its items match. A builder does if a field is parsed from
/// text, which only the field's type knows.
pub(super) fn may_refuse(analysed: Analysed, sequence: &Sequence) -> bool {
    let is_text = |item: &Item| item.binding.is_some() && may_yield_text(analysed, &item.expr);
    match &sequence.finish {
        Finish::Nothing | Finish::Action(_) => false,
        Finish::Fallible(_) => true,
        Finish::Build(builder) => {
            builder.fields.iter().any(|(_, value)| value.code.as_ident().is_none())
                || (!builder.fields.is_empty() && sequence.items.iter().any(is_text))
        }
    }
}

fn may_yield_text(analysed: Analysed, expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Call { rule, .. } | Kind::Operand { rule, .. } => {
            let signature = &analysed.grammar[*rule].signature;
            let text = ["str", "String", "u8", "char"].map(|it| Ident::new(it, Span::call_site()));
            let names_text = |ty| mentions_any(ty, &text.each_ref());
            signature.generics.type_params().next().is_some()
                || signature.output.as_ref().is_some_and(names_text)
        }
        Kind::Skipping { body, .. } | Kind::Optional(body) => may_yield_text(analysed, body),
        Kind::Repeat(repeat) => may_yield_text(analysed, &repeat.item),
        Kind::Literal(_) | Kind::Pos => false,
        _ => true,
    }
}
