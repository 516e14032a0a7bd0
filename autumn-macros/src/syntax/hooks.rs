//! Guards, effects and actions: the braces that hold Rust.

use proc_macro2::{Delimiter, Group, Ident, Span};
use quote::{ToTokens, quote, quote_spanned};

use super::cursor::Cursor;
use super::rust::Code;
use super::tree::{Binding, Expr, ExprKind, Finish, Item};
use crate::diagnostic::Result;

pub(super) fn code(group: &Group) -> Code {
    Code::new(group.to_token_stream(), group.span())
}

/// The `name:` that puts an error on a binding. No Rust expression starts so.
fn place(cursor: &mut Cursor) -> Option<Ident> {
    if !(cursor.is_ident(0) && cursor.is_punct(1, ":")) || cursor.is_punct(1, "::") {
        return None;
    }
    let name = cursor.ident("").ok();
    cursor.next();
    name
}

/// The code of `{? .. }`, if the braces are that.
pub(super) fn fallible(group: &Group) -> Option<Code> {
    let mut inside = Cursor::inside(group);
    if !inside.eat_punct("?") {
        return None;
    }
    let place = place(&mut inside);
    // The cursor opens invisible groups, which Rust's operators need shut.
    let skipped = if place.is_some() { 3 } else { 1 };
    let mut block =
        Group::new(Delimiter::Brace, group.stream().into_iter().skip(skipped).collect());
    block.set_span(group.span());
    Some(Code { place, ..code(&block) })
}

pub(super) fn guard(cursor: &mut Cursor) -> Result<ExprKind> {
    let condition = code(&cursor.group(Delimiter::Brace, "a condition in braces: `if { .. }`")?);
    if !cursor.eat_word("else") {
        return Ok(ExprKind::Guard { condition, message: None });
    }
    let place = place(cursor);
    let missing =
        cursor.expected("a message after `else`: a string literal, or an expression in braces");
    let message = match cursor.eat_group(Delimiter::Brace) {
        Some(group) => code(&group),
        None => {
            let text = syn::parse2::<syn::LitStr>(cursor.next().into_iter().collect());
            let text = text.map_err(|_| missing)?;
            Code::new(text.to_token_stream(), text.span())
        }
    };
    Ok(ExprKind::Guard { condition, message: Some(Code { place, ..message }) })
}

/// `do {? e }` is an effect, a guard on its outcome, and an action that takes the value out.
pub(super) fn effect(group: &Group) -> ExprKind {
    let Some(mut effect) = fallible(group) else { return ExprKind::Effect(code(group)) };
    let (span, place) = (group.span(), effect.place.take());
    let shown_here = Span::call_site().located_at(span);
    let outcome = Ident::new("__outcome", shown_here);
    let call = |function| Code::new(quote_spanned!(shown_here=> __rt::#function(#outcome)), span);
    let condition = Code::new(quote_spanned!(shown_here=> __rt::is_ok(&#outcome)), span);
    let message = Some(Code { place, ..call(quote!(error_of)) });
    let binding = Binding::plain(outcome.clone());
    let items = vec![
        Item { binding: Some(binding), expr: Expr { kind: ExprKind::Effect(effect), span } },
        Item { binding: None, expr: Expr { kind: ExprKind::Guard { condition, message }, span } },
    ];
    ExprKind::Sequence(items, Some(Finish::Action(call(quote!(value_of)))))
}
