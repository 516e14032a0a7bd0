//! Lets a stream keep a grammar's states from one input to the next, its own or a host's.
//!
//! They are moved, field by field, into their type for another `'input`. So rustc itself checks that
//! none of them borrows it. No checkpoint outlasts the move, so they also forget their past.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::names::Names;
use super::target::Target;
use crate::syntax::{Input, may_borrow_input, with_lifetimes_as};

impl Target<'_> {
    pub(super) fn detach(&self) -> TokenStream {
        let Names { declarations, generics, own, .. } = &self.names;
        let (krate, written) = (&declarations.krate, &declarations.generics);
        let is_bound_to_input = may_borrow_input(&written.params.to_token_stream())
            || may_borrow_input(&written.where_clause.to_token_stream());
        if is_bound_to_input || matches!(declarations.input, Input::Tokens(_)) {
            return quote!();
        }
        let other =
            |code: &TokenStream| with_lifetimes_as(code, &generics.lifetimes[..1], "__other");
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), &generics.bounds);
        let (other_own, other_arguments) = (other(own), other(&arguments));
        let other_bounds = bounds.iter().filter(|it| may_borrow_input(it)).map(other);
        let bounds = quote!(#(#bounds,)* #(#other_bounds,)*);
        let private = quote!(#krate::stream::__private);

        let states = declarations.states.iter().map(|it| (&it.name, &it.ty));
        let mut kept = states.chain(declarations.parameters.iter().map(|(name, ty)| (name, ty)));
        let mut code = if let Some((name, _)) = kept.find(|(_, ty)| may_borrow_input(ty)) {
            // This only gives a stream that has the grammar as its guest an error with the name.
            quote! {
                #[allow(non_camel_case_types)]
                pub mod __borrowing { pub enum #name {} }

                impl<'__other, #parameters> #private::Detach<#other_own> for #own
                where #bounds __borrowing::#name: #private::Owned<'input> {
                    fn detach(self) -> #other_own { ::core::unreachable!() }
                }
            }
        } else {
            let (names, types): (Vec<_>, Vec<_>) =
                declarations.states.iter().map(|it| (&it.name, &it.ty)).unzip();
            let indices = 0..names.len();
            quote! {
                impl<'__other, #parameters> #private::Detach<#other_own> for #own where #bounds {
                    #[inline]
                    fn detach(mut self) -> #other_own {
                        #(__rt::forget_past::<Self, #types, #indices>(&mut self);)*
                        __Own {
                            #(#names: self.#names,)*
                            __stamps: self.__stamps,
                            __parameters: self.__parameters,
                            __marker: ::core::marker::PhantomData,
                        }
                    }
                }
            }
        };
        if !declarations.guests.is_empty() {
            let (trees, names) =
                (self.guest_trees(), declarations.guests.iter().map(|it| &it.name));
            let others: Vec<_> = trees.iter().map(|it| format_ident!("{it}Other")).collect();
            let target = quote!(self::super::AllStates<#other_arguments #(#others),*>);
            code.extend(quote! {
                impl<'__other, #parameters #(#trees: #private::Detach<#others>, #others),*>
                    #private::Detach<#target> for self::super::AllStates<#arguments #(#trees),*>
                where #bounds #own: #private::Detach<#other_own> {
                    #[inline]
                    fn detach(self) -> #target {
                        self::super::AllStates {
                            #(#names: #private::Detach::detach(self.#names),)*
                            __own: #private::Detach::detach(self.__own),
                        }
                    }
                }
            });
        }
        code
    }
}
