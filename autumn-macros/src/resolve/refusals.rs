//! What hooks need to say where an error is, and to keep its type.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::lower::Lowering;
use crate::diagnostic::{Error, did_you_mean};
use crate::ir::Hook;
use crate::syntax::{Usage, name_of, regrouped};

impl Lowering<'_, '_> {
    /// Resolves `@name`, and the `name:` that puts an error on a binding.
    pub fn resolve_extents(&mut self, hook: &mut Hook) {
        let parameters = self.signature.value_parameters().count();
        let bindings = &self.scope[parameters.min(self.scope.len())..];
        hook.code.tokens = with_spans(&hook.code.tokens, bindings, &mut hook.extents);
        let Some(place) = hook.code.place.clone() else { return };
        let name = name_of(&place);
        if let Some(index) = bindings.iter().rposition(|it| *it == name) {
            self.outermost_mentioned = self.outermost_mentioned.min(parameters + index);
            hook.locals.push((name.clone(), Usage::Borrow));
            hook.extents.push(name);
        } else {
            let advice = did_you_mean(&name, bindings.iter().cloned());
            let message = format!("there is no binding `{name}` to put the error on{advice}");
            self.resolver.diagnostics.report(Error::new(place.span(), message));
            hook.code.place = None;
        }
    }
}

/// Puts a variable in place of each `@name`. After a name, `@` belongs to a Rust pattern.
fn with_spans(code: &TokenStream, bindings: &[String], extents: &mut Vec<String>) -> TokenStream {
    let is_name = |it: &TokenTree| matches!(it, TokenTree::Ident(it) if syn::parse2::<syn::Ident>(quote!(#it)).is_ok());
    let (mut tokens, count) = (Vec::new(), extents.len());
    for token in code.clone() {
        let is_marked = match &tokens[..] {
            [before @ .., TokenTree::Punct(mark)] => {
                mark.as_char() == '@' && !before.last().is_some_and(is_name)
            }
            _ => false,
        };
        match token {
            TokenTree::Ident(name) if is_marked && bindings.contains(&name_of(&name)) => {
                tokens.pop();
                extents.push(name_of(&name));
                let span = Span::call_site().located_at(name.span());
                tokens.push(format_ident!("__span_{}", name_of(&name), span = span).into());
            }
            TokenTree::Group(group) => {
                tokens.push(regrouped(&group, with_spans(&group.stream(), bindings, extents)))
            }
            other => tokens.push(other),
        }
    }
    if extents.len() == count { code.clone() } else { tokens.into_iter().collect() }
}

/// A closure for `custom`, whose `cx.fail(error)` keeps the error itself if its type allows. A
/// generic method cannot find that out, but code at the call can.
pub(super) fn keeping_errors(closure: &TokenStream) -> TokenStream {
    let mut words = closure.clone().into_iter().map(|it| it.to_string());
    let context = words.find(|it| !["move", "|", "mut"].contains(&&**it));
    rewrite_failures(closure, &context.unwrap_or_default())
}

fn rewrite_failures(code: &TokenStream, context: &str) -> TokenStream {
    let mut tokens: Vec<TokenTree> = Vec::new();
    for token in code.clone() {
        let TokenTree::Group(group) = &token else {
            tokens.push(token);
            continue;
        };
        let mut inside = rewrite_failures(&group.stream(), context);
        if let [.., receiver, TokenTree::Punct(dot), TokenTree::Ident(method)] = &mut tokens[..]
            && matches!(receiver, TokenTree::Ident(it) if it == context)
            && (dot.as_char(), *method == "fail") == ('.', true)
        {
            *method = format_ident!("__fail_keeping", span = method.span());
            let has_comma =
                inside.clone().into_iter().last().is_some_and(|it| it.to_string() == ",");
            inside.extend((!has_comma).then(|| quote!(,)));
            inside.extend(quote!(|__error| {
                use __rt::optional_traits::*;
                (&&&Probe(__error)).autumn_keeper()
            }));
        }
        tokens.push(regrouped(group, inside));
    }
    tokens.into_iter().collect()
}
