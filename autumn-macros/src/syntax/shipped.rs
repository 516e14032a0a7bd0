//! Finds where a grammar uses the name of a shipped state, which may mean a type of the user's.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

use super::types::regrouped;

/// All of `runtime::shipped`, whichever features are on.
const SHIPPED: [&str; 6] =
    ["CopyState", "InertState", "MapState", "MonotonicStack", "StackState", "SymbolTable"];

/// The shipped names in `code` that stand alone or start a path.
pub(super) fn shipped_names(code: &TokenStream, text: &str) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    if SHIPPED.iter().any(|name| text.contains(name)) {
        replace_shipped_names(code.clone(), &mut |name| {
            found.insert(name.to_string());
            name.to_token_stream()
        });
    }
    found
}

/// Passes over a name that continues a path, or is that of a function, a method or a field.
pub(crate) fn replace_shipped_names(
    code: TokenStream,
    replace: &mut impl FnMut(&Ident) -> TokenStream,
) -> TokenStream {
    let tokens: Vec<_> = code.into_iter().collect();
    let mut replaced = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                let inside = replace_shipped_names(group.stream(), replace);
                regrouped(group, inside).to_tokens(&mut replaced);
            }
            TokenTree::Ident(name)
                if SHIPPED.contains(&&*name.to_string()) && starts_path(&tokens[..index]) =>
            {
                replaced.extend(replace(name));
            }
            _ => token.to_tokens(&mut replaced),
        }
    }
    replaced
}

fn starts_path(before: &[TokenTree]) -> bool {
    match before {
        [.., TokenTree::Punct(a), TokenTree::Punct(b)] if b.as_char() == ':' => {
            a.as_char() != ':' || a.spacing() == Spacing::Alone
        }
        [.., TokenTree::Punct(last)] => last.as_char() != '.',
        [.., TokenTree::Ident(last)] => last != "fn",
        _ => true,
    }
}
