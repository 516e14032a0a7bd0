//! `#[derive(Ast)]`.

mod builders;
mod model;
mod node;

use proc_macro2::TokenStream;
use quote::quote;

use super::crate_path::crate_path;

pub(crate) fn expand(input: &syn::DeriveInput) -> syn::Result<TokenStream> {
    let krate = crate_path(&input.attrs, "ast")?;
    let mut mistakes = Vec::new();
    let model = model::Model::read(input, &mut mistakes)?;
    let (builders, node) = (builders::expand(&model), node::expand(&model));
    // A wrong option is passed over, so that the builders still exist.
    let mistakes = mistakes.into_iter().map(syn::Error::into_compile_error);
    Ok(quote! {
        #(#mistakes)*
        #[allow(
            dead_code, deprecated, irrefutable_let_patterns, non_camel_case_types, non_snake_case,
            private_bounds,
            private_interfaces, unreachable_patterns, unreachable_pub, unused_imports, unused_variables, clippy::all,
            clippy::nursery, clippy::pedantic, clippy::restriction
        )]
        const _: () = {
            use #krate::ast::{self as __ast, __branch, __build};
            use #krate::__private::optional_traits as __probe;
            #builders
            #node
        };
    })
}
