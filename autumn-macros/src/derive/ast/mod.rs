//! `#[derive(Ast)]`, and the macros that go with it.

mod builders;
mod model;
mod node;
mod spans;
mod traverse;

use proc_macro2::TokenStream;
use quote::quote;

use super::crate_path::crate_path;
pub(crate) use spans::add_spans;

pub(crate) fn expand(input: &syn::DeriveInput) -> syn::Result<TokenStream> {
    let krate = crate_path(&input.attrs, "ast")?;
    let mut mistakes = Vec::new();
    let model = model::Model::read(input, &mut mistakes)?;
    let (builders, node) = (builders::expand(&model), node::expand(&model));
    // A wrong option is passed over, so that the builders still exist.
    let mistakes = mistakes.into_iter().map(syn::Error::into_compile_error);
    let items = unnamed(quote! {
        use #krate::ast::{self as __ast, __branch, __build};
        use #krate::__private::optional_traits as __probe;
        #builders
        #node
    });
    Ok(quote!(#(#mistakes)* #items))
}

pub(crate) fn expand_traverse(input: &syn::DeriveInput) -> syn::Result<TokenStream> {
    let krate = crate_path(&input.attrs, "ast")?;
    // `#[derive(Ast)]` reports mistakes in the options.
    let impls = traverse::expand(&model::Model::read(input, &mut Vec::new())?);
    Ok(unnamed(quote! {
        use #krate::ast::{self as __ast, __branch, __traverse};
        #impls
    }))
}

/// Keeps items out of the user's names and lints.
fn unnamed(items: TokenStream) -> TokenStream {
    quote! {
        #[allow(
            dead_code, deprecated, irrefutable_let_patterns, non_camel_case_types, non_snake_case,
            private_bounds,
            private_interfaces, unreachable_patterns, unreachable_pub, unused_imports, unused_variables, clippy::all,
            clippy::nursery, clippy::pedantic, clippy::restriction
        )]
        const _: () = { #items };
    }
}
