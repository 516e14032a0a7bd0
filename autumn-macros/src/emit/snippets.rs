//! Pieces of code, and names in it, that several families of expressions write.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Lifetime;

use super::spans::at;
use super::target::Mode;
use crate::ir::RuleId;

pub(super) fn rule_constant(rule: RuleId) -> Ident {
    format_ident!("__RULE{}", rule.0)
}

pub(super) fn parameter_name(index: usize, mode: Mode) -> Ident {
    format_ident!("__{}{index}", if mode == Mode::Value { "parse" } else { "match" })
}

/// A copy of a value parameter that no binding can hide.
pub(super) fn saved_parameter(index: usize) -> Ident {
    format_ident!("__parameter{index}")
}

pub(super) fn handed_table(index: usize) -> TokenStream {
    let name = format_ident!("__table{index}");
    quote!(#name)
}

/// A statement that has rustc compare two types, as far as it knows them at this point.
pub(super) fn settle(comparison: &Ident) -> TokenStream {
    quote!({
        use __rt::same_type::{OfOneType as _, OfTwoTypes as _};
        #comparison.settle((&#comparison).autumn_verdict());
    };)
}

/// A statement that tells a trace about an event. It is nothing without that feature.
pub(super) fn observe(event: &TokenStream) -> TokenStream {
    quote!(__rt::if_tracing! { __cx.observe(__rt::Event::#event); })
}

/// `value`, with `statements` run after it. Unlike a `let`, this passes the type that is expected of
/// the whole on to `value`, so that coercions apply and a mismatch is shown in the user's hook.
pub(super) fn followed_by(value: &TokenStream, statements: &TokenStream) -> TokenStream {
    quote!(__rt::first(#value, { #statements }))
}

/// Takes the position and the value out of a call's result.
pub(super) fn advance(call: &TokenStream, mode: Mode, span: Span, fail: &Lifetime) -> TokenStream {
    let (pattern, value) = match mode {
        Mode::Value => (quote!(__value), quote_spanned!(at(span)=> __value)),
        Mode::Match => (quote!(_), quote!()),
    };
    quote_spanned! {at(span)=>
        match #call {
            ::core::option::Option::Some((__end, #pattern)) => { __pos = __end; #value }
            ::core::option::Option::None => break #fail,
        }
    }
}
