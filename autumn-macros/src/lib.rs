//! The grammar compiler and derives of the Autumn parser generator. Depend on `autumn-peg`, which
//! re-exports them.

#![forbid(unsafe_code)]

mod analysis;
mod check;
mod compile;
mod derive;
mod diagnostic;
mod emit;
mod ir;
mod manual;
mod optimize;
mod resolve;
mod syntax;

/// The compiler behind `autumn::grammar!`, which passes it the path of the crate in brackets.
#[doc(hidden)]
#[proc_macro]
pub fn compile_grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    compile::compile(input.into()).into()
}

/// If you depend on Autumn under another name, give it with `#[state(crate = path)]`.
#[proc_macro_derive(State, attributes(state))]
pub fn derive_state(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = syn::parse_macro_input!(input);
    derive::state::expand(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// If you depend on Autumn under another name, give it with `#[ast(crate = path)]`.
#[proc_macro_derive(Ast, attributes(ast))]
pub fn derive_ast(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = syn::parse_macro_input!(input);
    derive::ast::expand(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// It reads `#[ast(crate = path)]` as `Ast` does.
#[proc_macro_derive(Traverse, attributes(ast))]
pub fn derive_traverse(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = syn::parse_macro_input!(input);
    derive::ast::expand_traverse(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// It reads `#[ast(crate = path)]` as `Ast` does.
#[proc_macro_attribute]
pub fn spans(
    argument: proc_macro::TokenStream,
    input: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    let mut input = syn::parse_macro_input!(input);
    let outcome = derive::ast::add_spans(argument.into(), &mut input);
    let mistake = outcome.err().map(syn::Error::into_compile_error);
    quote::quote!(#mistake #input).into()
}
