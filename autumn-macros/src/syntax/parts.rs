//! Puts a grammar together from parts in several files.
//!
//! A macro cannot read another file and keep its spans, but it can be handed that file's tokens. So a
//! part becomes a `macro_rules!` that calls the compiler again, with all that it is given and its own
//! items after that. A grammar calls its parts so, one by one, until it has them all.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::cursor::Cursor;
use super::items::identify;
use super::signature;
use super::types::regrouped;
use crate::diagnostic::{Diagnostics, Error, Result};

/// What stands for `$` in a part, as `macro_rules!` would take that for its own.
const DOLLAR: &str = "__autumn_dollar";

pub(crate) enum Assembly {
    /// The tokens of a grammar, with the items of its parts in their places.
    Whole(TokenStream),
    /// All that this call expands to: the macro of a part, or a call of one.
    Pending(TokenStream),
}

/// The tokens are those that [`parse`](super::parse) takes, and then `__part ID { .. }` for each part
/// that has been called.
pub(crate) fn assemble(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Result<Assembly> {
    let mut cursor = Cursor::new(tokens.clone(), Span::call_site());
    while cursor.eat_group(Delimiter::Bracket).is_some() {}
    let attributes = signature::attributes(&mut cursor, &mut Diagnostics::default());
    let visibility = signature::visibility(&mut cursor);
    if cursor.eat_word("part") {
        let attributes = attributes.conditions.iter().chain(&attributes.docs);
        return define(&mut cursor, quote!(#(#attributes)*), &visibility).map(Assembly::Pending);
    }

    let mut own: Vec<_> = tokens.clone().into_iter().collect();
    let mut parts = Parts { received: Vec::new(), seen: HashSet::new(), diagnostics };
    while let [.., TokenTree::Ident(mark), id, TokenTree::Group(items)] = &own[..]
        && mark == "__part"
    {
        parts.received.push((id.to_string(), with_dollars(items.stream())));
        own.truncate(own.len() - 3);
    }
    let Some(TokenTree::Group(body)) = own.last().cloned() else {
        return Ok(Assembly::Whole(tokens));
    };
    if !body.stream().into_iter().any(|it| matches!(it, TokenTree::Ident(it) if it == "part")) {
        return Ok(Assembly::Whole(tokens));
    }
    Ok(match parts.inserted_into(body.stream()) {
        Ok(items) => {
            own.pop();
            Assembly::Whole(own.into_iter().chain([regrouped(&body, items)]).collect())
        }
        Err(path) => Assembly::Pending(quote!(#path! { #tokens })),
    })
}

fn define(
    cursor: &mut Cursor,
    attributes: TokenStream,
    visibility: &TokenStream,
) -> Result<TokenStream> {
    let name = cursor.name("the name of a part")?;
    let body = cursor.group(
        Delimiter::Brace,
        "`{`: a part has the input and the parameters of the grammar that uses it",
    )?;
    cursor.finish("nothing more: each part needs its own `grammar!`")?;
    let (id, items) = (identify(&name, &body.to_string()), without_dollars(body.stream()));
    let inner = format_ident!("__autumn_part_{id:x}");
    let export = (visibility.to_string() == "pub").then(|| quote!(#[macro_export]));
    Ok(quote! {
        #[doc(hidden)]
        #[allow(non_local_definitions, unused_macros)]
        #export
        macro_rules! #inner {
            ([$($krate:tt)*] $($rest:tt)*) => {
                $($krate)*::__compile_grammar! { [$($krate)*] $($rest)* __part #id { #items } }
            };
        }

        #attributes
        #[allow(unused_imports)]
        #visibility use #inner as #name;
    })
}

fn replaced(
    tokens: TokenStream,
    replacement: &impl Fn(&TokenTree) -> Option<TokenTree>,
) -> TokenStream {
    let replace = |token: TokenTree| match (replacement(&token), &token) {
        (Some(mut new), _) => {
            new.set_span(token.span());
            new
        }
        (None, TokenTree::Group(group)) => regrouped(group, replaced(group.stream(), replacement)),
        (None, _) => token,
    };
    tokens.into_iter().map(replace).collect()
}

fn without_dollars(tokens: TokenStream) -> TokenStream {
    let is_dollar = |it: &TokenTree| matches!(it, TokenTree::Punct(it) if it.as_char() == '$');
    replaced(tokens, &|it| is_dollar(it).then(|| Ident::new(DOLLAR, it.span()).into()))
}

fn with_dollars(tokens: TokenStream) -> TokenStream {
    let is_dollar = |it: &TokenTree| matches!(it, TokenTree::Ident(it) if it == DOLLAR);
    replaced(tokens, &|it| is_dollar(it).then(|| Punct::new('$', Spacing::Alone).into()))
}

struct Parts<'a> {
    /// The id and the items for each `use part` that is still to be met, the next one last.
    received: Vec<(String, TokenStream)>,
    seen: HashSet<String>,
    diagnostics: &'a mut Diagnostics,
}

impl Parts<'_> {
    /// `Err` is the path of the first part that has not been called yet.
    fn inserted_into(
        &mut self,
        items: TokenStream,
    ) -> std::result::Result<TokenStream, TokenStream> {
        let (mut cursor, mut whole) = (Cursor::new(items, Span::call_site()), TokenStream::new());
        // What has been read since the end of the last item.
        let mut item = Vec::new();
        while !cursor.at_end() {
            // With `::` or `as` after it, `part` is a module of the user's.
            if !(cursor.is_word(0, "use") && cursor.is_word(1, "part") && cursor.is_ident(2))
                || cursor.is_word(2, "as")
            {
                let ends_item = cursor.is_punct(0, ";");
                item.extend(cursor.next());
                whole.extend(item.drain(..if ends_item { item.len() } else { 0 }));
                continue;
            }
            let path = self.path(&mut cursor, &std::mem::take(&mut item));
            let Some(path) = path else { continue };
            let (id, items) = self.received.pop().ok_or(path)?;
            // A part that two others use is there once, which also ends a circle of them.
            if self.seen.insert(id) {
                whole.extend(self.inserted_into(items)?);
            }
        }
        whole.extend(item);
        Ok(whole)
    }

    /// Reads `use part PATH;`, ahead of which there may only be doc comments.
    fn path(&mut self, cursor: &mut Cursor, ahead: &[TokenTree]) -> Option<TokenStream> {
        let is_doc = |it: &Group| Cursor::inside(it).is_word(0, "doc");
        let is_comment = |it: &&[TokenTree]| matches!(it, [_, TokenTree::Group(it)] if is_doc(it));
        if let Some(other) = ahead.chunks(2).find(|it| !is_comment(it)) {
            self.diagnostics.error(
                other[0].span(),
                "`use part` is an item of its own, with no attributes or visibility",
            );
        }
        let (_, keyword) = (cursor.next(), cursor.next());
        let tokens = cursor.take_outside_angles(|it| it.is_punct(0, ";"));
        cursor.next();
        match syn::parse::Parser::parse2(syn::Path::parse_mod_style, tokens) {
            Ok(path) => Some(path.to_token_stream()),
            Err(_) => {
                let message = "expected the path of a part and `;`, as in `use part path::name;`";
                self.diagnostics.report(Error::new(keyword?.span(), message));
                None
            }
        }
    }
}
