//! Alternatives without a value, in a rule that has a type.
//!
//! The type may be an alias of `()`, so rustc has to judge. They get an action that says what is
//! wrong if it is not.

use proc_macro2::TokenStream;
use quote::quote_spanned;

use crate::ir::written::{Expr, Item, Kind, Sequence};
use crate::ir::{Finish, Hook};
use crate::syntax::{Code, respanned};

pub(super) fn blame(expr: &mut Expr, output: &TokenStream) {
    let span = expr.span;
    let action = || {
        let output = respanned(output, span);
        let value = quote_spanned!(span=> <#output as __rt::NeedsNoAction>::VALUE);
        Finish::Action(Hook::standalone(Code::new(value, span)))
    };
    match &mut expr.kind {
        Kind::Sequence(sequence) if sequence.finish == Finish::Nothing => {
            let never_matches =
                sequence.items.iter().any(|it| matches!(it.expr.kind, Kind::Expected(_)));
            match &mut sequence.items[..] {
                [only] if only.binding.is_none() => blame(&mut only.expr, output),
                [_, _, ..] if !never_matches => sequence.finish = action(),
                _ => {}
            }
        }
        Kind::Literal(_) | Kind::Text(_) | Kind::Eof | Kind::Not(_) | Kind::Guard { .. } => {
            expr.kind = Kind::Sequence(Sequence::new(vec![Item::unbound(expr.clone())], action()));
        }
        Kind::Skipping { .. }
        | Kind::Choice(_)
        | Kind::Longest(_)
        | Kind::Quiet(_)
        | Kind::Scoped { .. }
        | Kind::Within { .. }
        | Kind::At { .. }
        | Kind::Recover { .. }
        | Kind::Special(_) => expr.children_mut().into_iter().for_each(|it| blame(it, output)),
        _ => {}
    }
}
