//! Reads and rewrites the Rust types and paths in a grammar.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::cursor::Cursor;
use crate::diagnostic::{Error, Result};

/// A type, up to where `stop` holds.
pub(super) fn parse_type(
    cursor: &mut Cursor,
    stop: impl Fn(&Cursor) -> bool,
) -> Result<TokenStream> {
    let missing = cursor.expected("a type");
    let tokens = cursor.take_outside_angles(stop);
    if tokens.is_empty() {
        return Err(missing);
    }
    syn::parse2::<syn::Type>(tokens.clone())?;
    Ok(past_generated_names(tokens))
}

/// A type that generated code has to name, which `impl Trait` does not allow.
pub(super) fn parse_named_type(
    cursor: &mut Cursor,
    stop: impl Fn(&Cursor) -> bool,
) -> Result<TokenStream> {
    let ty = parse_type(cursor, stop)?;
    refuse_impl(&ty).map(|()| ty)
}

pub(super) fn refuse_impl(ty: &TokenStream) -> Result<()> {
    ty.clone().into_iter().try_for_each(|token| match token {
        TokenTree::Group(group) => refuse_impl(&group.stream()),
        TokenTree::Ident(word) if word == "impl" => Err(Error::new(
            word.span(),
            "`impl Trait` cannot be the type of a value or a state; name the type, or write `Box<dyn Trait>`",
        )),
        _ => Ok(()),
    })
}

/// What stands in for a refused type, so that the rule's users raise no further errors.
pub(super) fn with_dyn_for_impl(ty: &TokenStream) -> TokenStream {
    let keyword = Ident::new("impl", Span::call_site());
    let changed = substitute(ty, &[(&keyword, quote!(dyn))]);
    if Cursor::new(ty.clone(), Span::call_site()).is_word(0, "impl") {
        quote!(&mut (#changed))
    } else {
        changed
    }
}

/// The types that a grammar's module declares.
pub(super) const GENERATED_TYPES: [&str; 4] = ["AllStates", "CustomContext", "Parser", "States"];

/// Keeps the module's own types from hiding the user's of the same name.
fn past_generated_names(ty: TokenStream) -> TokenStream {
    let mut in_path = false;
    let adjust = |token: TokenTree| {
        let is_separator = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':');
        match (&token, std::mem::replace(&mut in_path, is_separator)) {
            (TokenTree::Group(group), _) => {
                regrouped(group, past_generated_names(group.stream())).into()
            }
            (TokenTree::Ident(name), false) if GENERATED_TYPES.iter().any(|it| name == it) => {
                quote_spanned!(name.span()=> super::#name)
            }
            _ => token.into_token_stream(),
        }
    };
    ty.into_iter().flat_map(adjust).collect()
}

pub(crate) fn regrouped(group: &Group, stream: TokenStream) -> TokenTree {
    let mut copy = Group::new(group.delimiter(), stream);
    copy.set_span(group.span());
    copy.into()
}

/// The same tokens, with errors shown at `span`.
pub(crate) fn respanned(tokens: &TokenStream, span: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = regrouped(group, respanned(&group.stream(), span));
        }
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.clone().into_iter().map(moved).collect()
}

/// Writes `'input` for each lifetime that a type leaves out.
pub(crate) fn with_input_lifetime(ty: TokenStream) -> TokenStream {
    with_lifetime(ty, "'input")
}

pub(super) fn with_lifetime(ty: TokenStream, lifetime: &str) -> TokenStream {
    let mut cursor = Cursor::new(ty, Span::call_site());
    let mut filled = TokenStream::new();
    while !cursor.at_end() {
        let named = syn::Lifetime::new(lifetime, cursor.span());
        if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| cursor.is_word(0, word)) {
            // A function type has elision rules of its own, if its parameters can borrow.
            filled.extend(cursor.next());
            let may_borrow = cursor.peek(0).is_some_and(|parameters| {
                parameters
                    .to_string()
                    .contains(|it: char| matches!(it, '&' | '\'') || it.is_uppercase())
            });
            if may_borrow {
                let ends = |c: &Cursor| [",", ">", "+"].iter().any(|end| c.is_punct(0, end));
                filled.extend(cursor.take_outside_angles(ends));
            }
        } else if cursor.is_punct(0, "'") && cursor.is_word(1, "_") {
            cursor.next();
            cursor.next();
            named.to_tokens(&mut filled);
        } else if cursor.is_punct(0, "&") && !cursor.is_punct(1, "'") {
            filled.extend(quote_spanned!(cursor.span()=> &#named));
            cursor.next();
        } else {
            filled.extend(cursor.next().map(|token| match &token {
                TokenTree::Group(group) => {
                    regrouped(group, with_lifetime(group.stream(), lifetime))
                }
                _ => token,
            }));
        }
    }
    filled
}

/// Writes `'static` for each of these lifetimes.
pub(crate) fn without_lifetimes(ty: &TokenStream, lifetimes: &[syn::Lifetime]) -> TokenStream {
    with_lifetimes_as(ty, lifetimes, "static")
}

/// Writes the lifetime named `to` for each of these.
pub(crate) fn with_lifetimes_as(ty: &TokenStream, from: &[syn::Lifetime], to: &str) -> TokenStream {
    let mut after_apostrophe = false;
    let replace = |token: TokenTree| {
        let is_apostrophe = matches!(&token, TokenTree::Punct(it) if it.as_char() == '\'');
        match (&token, std::mem::replace(&mut after_apostrophe, is_apostrophe)) {
            (TokenTree::Group(group), _) => {
                regrouped(group, with_lifetimes_as(&group.stream(), from, to))
            }
            (TokenTree::Ident(name), true) if from.iter().any(|it| it.ident == *name) => {
                Ident::new(to, name.span()).into()
            }
            _ => token,
        }
    };
    ty.clone().into_iter().map(replace).collect()
}

pub(crate) fn is_mutable_reference(ty: &TokenStream) -> bool {
    let mut parsed = syn::parse2::<syn::Type>(ty.clone());
    while let Ok(syn::Type::Group(group)) = parsed {
        parsed = Ok(*group.elem);
    }
    matches!(parsed, Ok(syn::Type::Reference(it)) if it.mutability.is_some())
}

/// Whether a type names `'input`, or has a macro in it that might.
pub(crate) fn may_borrow_input(ty: &TokenStream) -> bool {
    let tokens: Vec<_> = ty.clone().into_iter().collect();
    let is_mark =
        |token: &TokenTree, mark| matches!(token, TokenTree::Punct(it) if it.as_char() == mark);
    tokens.iter().any(|it| matches!(it, TokenTree::Group(it) if may_borrow_input(&it.stream())))
        || tokens.windows(2).any(|pair| match &pair[1] {
            TokenTree::Ident(name) => name == "input" && is_mark(&pair[0], '\''),
            TokenTree::Group(_) => is_mark(&pair[0], '!'),
            _ => false,
        })
}

/// Whether a type has one of these identifiers in it.
pub(crate) fn mentions_any(ty: &TokenStream, names: &[&Ident]) -> bool {
    ty.clone().into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions_any(&group.stream(), names),
        TokenTree::Ident(ident) => names.contains(&&ident),
        _ => false,
    })
}

/// Puts types in place of type parameters.
pub(crate) fn substitute(ty: &TokenStream, types: &[(&Ident, TokenStream)]) -> TokenStream {
    let replace = |token| match &token {
        TokenTree::Group(group) => regrouped(group, substitute(&group.stream(), types)).into(),
        TokenTree::Ident(ident) => match types.iter().find(|(name, _)| *name == ident) {
            Some((_, ty)) => ty.clone(),
            None => TokenStream::from(token),
        },
        _ => token.into(),
    };
    ty.clone().into_iter().flat_map(replace).collect()
}

/// The bounds that the references in a type need, such as `'b: 'a` for `&'a Node<'b>`, among
/// `'input` and the given generics. A function's signature implies them, but its callers' may not.
pub(crate) fn implied_bounds(ty: &TokenStream, generics: &syn::Generics) -> Vec<TokenStream> {
    let input = syn::Lifetime::new("'input", Span::call_site());
    let lifetimes: Vec<_> = generics.lifetimes().map(|it| &it.lifetime).chain([&input]).collect();
    let mut cursor = Cursor::new(ty.clone(), Span::call_site());
    let mut bounds = Vec::new();
    while !cursor.at_end() {
        let is_named = |outer: &&&syn::Lifetime| cursor.is_word(2, &outer.ident.to_string());
        if let Some(outer) = lifetimes.iter().find(is_named).filter(|_| cursor.is_punct(0, "&")) {
            let referent =
                cursor.clone().take_outside_angles(|c| c.is_punct(0, ",") || c.is_punct(0, ">"));
            let inner = lifetimes.iter().filter(|it| mentions_any(&referent, &[&it.ident]));
            bounds.extend(inner.filter(|inner| *inner != outer).map(|it| quote!(#it: #outer)));
            let types = generics.type_params().map(|it| &it.ident);
            let types = types.filter(|it| mentions_any(&referent, &[it]));
            bounds.extend(types.map(|it| quote!(#it: #outer)));
        }
        if let Some(TokenTree::Group(group)) = cursor.next() {
            bounds.extend(implied_bounds(&group.stream(), generics));
        }
    }
    bounds
}

/// Adjusts the paths that start with `super` for code that is placed one module further in.
pub(crate) fn one_module_deeper(code: TokenStream) -> TokenStream {
    let tokens: Vec<_> = code.into_iter().collect();
    let is_separator = |at: usize| {
        matches!(tokens.get(at..at + 2), Some([TokenTree::Punct(a), TokenTree::Punct(b)])
            if a.as_char() == ':' && b.as_char() == ':' && a.spacing() == proc_macro2::Spacing::Joint)
    };
    let adjust = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => regrouped(group, one_module_deeper(group.stream())).into(),
        TokenTree::Ident(ident)
            if ident == "super"
                && is_separator(index + 1)
                && (index < 2 || !is_separator(index - 2)) =>
        {
            quote!(#ident::#ident)
        }
        _ => token.to_token_stream(),
    };
    tokens.iter().enumerate().flat_map(adjust).collect()
}
