//! The messages of guards, actions and builders, and the places that they are about.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::spans::at;
use crate::ir::Hook;
use crate::syntax::name_of;

/// The variable that holds where a binding matched. A sequence sets it if the code mentions it.
pub(super) fn extent(binding: &str) -> Ident {
    format_ident!("__extent_{binding}")
}

/// Statements that give each `@name` of a hook its value.
pub(super) fn spans_of(hook: &Hook) -> TokenStream {
    let span = |name: &String| {
        let (span, extent) = (format_ident!("__span_{name}"), extent(name));
        hook.code
            .tokens
            .to_string()
            .contains(&span.to_string())
            .then(|| quote!(let #span = __cx.span_of(#extent);))
    };
    hook.extents.iter().filter_map(span).collect()
}

/// An expression that turns `__error` into a refusal.
pub(super) fn kept(hook: &Hook) -> TokenStream {
    quote_spanned!(at(hook.code.span)=> {
        use __rt::optional_traits::*;
        keep((&&&Probe(&__error)).autumn_keeper(), __error)
    })
}

/// A statement that records `__refusal`: about a binding, or else the text from one of `starts` on.
pub(super) fn reject(binding: Option<&Ident>, starts: &[Ident]) -> TokenStream {
    match binding.map(|name| extent(&name_of(name))) {
        Some(extent) => quote!(__cx.reject_at(#extent, __pos, __refusal);),
        None => quote!(__cx.reject(&[#(#starts),*], __pos, __refusal);),
    }
}
