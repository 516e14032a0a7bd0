//! Lets a grammar name the shipped states unimported, while a user's type of the same name wins.
//!
//! Two glob imports of one name clash, and a macro cannot ask whether a name exists. But an import by
//! name hides a glob's only in the namespaces where it finds something. So each name is padded with
//! a macro, which makes its import succeed, and brings the user's type along if there is one.
//! The user's own `Document` or `Stream` wins over the generated one too.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::names::Generics;
use super::target::Target;
use crate::syntax::{one_module_deeper, regrouped, replace_shipped_names};

/// A `use` item of the grammar's, in parts.
struct Import {
    conditions: TokenStream,
    visibility: TokenStream,
    /// The first token of the path, and all that follows it.
    start: TokenStream,
    rest: TokenStream,
}

impl Import {
    fn split(item: TokenStream) -> Import {
        let tokens: Vec<_> = item.into_iter().collect();
        let position =
            |word| tokens.iter().position(|it| matches!(it, TokenTree::Ident(it) if it == word));
        let keyword = position("use").expect("an import has its keyword");
        let visibility = position("pub").filter(|&at| at < keyword).unwrap_or(keyword);
        let joined = |part: &[TokenTree]| part.iter().cloned().collect();
        Import {
            conditions: joined(&tokens[..visibility]),
            visibility: joined(&tokens[visibility..keyword]),
            start: tokens[keyword + 1].to_token_stream(),
            rest: joined(&tokens[keyword + 2..]),
        }
    }
}

/// Replaces `names` where they start a path; or in an import, where they end one.
/// The second argument of `replace` is whether the name follows `as`.
fn replace_names(
    code: TokenStream,
    names: &[&str],
    replace: &dyn Fn(&Ident, bool) -> TokenStream,
    is_import: bool,
) -> TokenStream {
    let tokens: Vec<_> = code.into_iter().collect();
    let is = |index: usize, text: &str| match tokens.get(index) {
        Some(TokenTree::Group(_)) | None => false,
        Some(token) => token.to_string() == text,
    };
    let adjust = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            regrouped(group, replace_names(group.stream(), names, replace, is_import)).into()
        }
        TokenTree::Ident(name) if names.iter().any(|it| name == it) => {
            let before = |back| index.wrapping_sub(back);
            let is_meant = match is_import {
                true => !is(index + 1, ":") && !is(index + 1, "as"),
                false => !(is(before(1), ":") && is(before(2), ":")),
            };
            if is_meant { replace(name, is(before(1), "as")) } else { name.to_token_stream() }
        }
        _ => token.to_token_stream(),
    };
    tokens.iter().enumerate().flat_map(adjust).collect()
}

impl Target<'_> {
    /// The types that the grammar's module has only because an attribute asks for them.
    fn asked_names(&self) -> Vec<&'static str> {
        let of_document = self.document_rule().into_iter().flat_map(|_| ["Document", "SyntaxKind"]);
        of_document.chain(self.names.stream.map(|_| "Stream")).collect()
    }

    /// Items for the grammar's module, among them `__shipped`, which has each name's meaning.
    pub(super) fn shipped_module(&self) -> TokenStream {
        let (declarations, rt) = (self.names.declarations, &self.names.rt);
        if declarations.shipped_names.is_empty() && self.asked_names().is_empty() {
            return quote!(use #rt::shipped as __shipped;);
        }
        let names = declarations.shipped_names.iter().map(|name| format_ident!("{name}"));
        let names: Vec<_> = names.collect();
        let uses = declarations.uses.iter().filter_map(|item| {
            let Import { conditions, start, rest, .. } =
                Import::split(one_module_deeper(item.clone()));
            // An import that starts from a shipped name has to wait for that name's meaning.
            (!self.starts_from_shipped(&start))
                .then(|| quote!(#conditions pub(super) use #start #rest))
        });
        quote! {
            mod __users_names {
                pub(super) use super::super::*;
                #(#uses)*
            }
            mod __padded_names {
                pub(super) use super::__users_names::*;
                pub(super) use ::core::{#(stringify as #names),*};
            }
            mod __shipped {
                pub(super) use super::__padded_names::{#(#names),*};
                pub(super) use #rt::shipped::*;
            }
        }
    }

    /// Makes the user's types mean in the grammar's own module what they mean in the rules.
    pub(super) fn with_users_paths(&self, code: TokenStream) -> TokenStream {
        let code = self.with_shipped_paths(code);
        if self.asked_names().is_empty() {
            return code;
        }
        replace_names(
            code,
            &self.asked_names(),
            &|name, _| match self.declares(name) {
                true => name.to_token_stream(),
                false => quote_spanned!(name.span()=> __users_names::#name),
            },
            false,
        )
    }

    /// Spells out the paths of shipped names, for the grammar's own module. A glob import there would
    /// be a circle that rustc cannot resolve, as soon as the user wrote `use grammar_name::*`.
    fn with_shipped_paths(&self, code: TokenStream) -> TokenStream {
        if self.names.declarations.shipped_names.is_empty() {
            return code;
        }
        replace_shipped_names(code, &mut |name| match self.declares(name) {
            true => name.to_token_stream(),
            false => quote_spanned!(name.span()=> __shipped::#name),
        })
    }

    /// The same for an import, in which only the start is looked up in the module.
    pub(super) fn import_with_shipped_path(&self, item: &TokenStream) -> TokenStream {
        let Import { conditions, visibility, start, rest } = Import::split(item.clone());
        match self.starts_from_shipped(&start) {
            true => quote!(#conditions #visibility use self::__shipped::#start #rest),
            false if !self.asked_names().is_empty() => {
                // The module has these names itself, so the import gives them up.
                let start = self.with_users_paths(start);
                let unnamed =
                    |name: &Ident, is_alias| if is_alias { quote!(_) } else { quote!(#name as _) };
                let rest = replace_names(rest, &self.asked_names(), &unnamed, true);
                quote!(#conditions #visibility use #start #rest)
            }
            false => item.clone(),
        }
    }

    fn starts_from_shipped(&self, start: &TokenStream) -> bool {
        self.names.declarations.shipped_names.contains(&start.to_string())
    }

    /// Whether a generic, a parameter, a state or a guest has this name.
    fn declares(&self, name: &Ident) -> bool {
        let declarations = self.names.declarations;
        self.names.generics.used.contains(name)
            || declarations.parameters.iter().any(|(it, _)| it == name)
            || declarations.states.iter().any(|it| it.name == *name)
            || declarations.guests.iter().any(|it| it.name == *name)
            || self.analysed.grammar.rules.iter().any(|rule| {
                Generics::of(&rule.signature.generics).used.contains(name)
                    || rule.signature.parameters.iter().any(|it| it.name == *name)
            })
    }
}
