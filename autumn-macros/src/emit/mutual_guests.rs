//! Refuses grammars that use each other. Only rustc can follow their paths.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::names::Names;
use crate::syntax::{Declarations, Guest};

/// How many grammars a circle may have, to be found.
const LONGEST_CIRCLE: u32 = 5;

/// The items go first in the module, so that the error comes ahead of rustc's about cyclic types.
pub(super) fn refuse_mutual_guests(Declarations { id, guests, .. }: &Declarations) -> TokenStream {
    let modules: Vec<_> = (0..guests.len()).map(Names::guest).collect();
    let checks = guests.iter().zip(&modules).map(|(Guest { name, .. }, module)| {
        let message = format!(
            "`{name}` uses this grammar in turn, and two grammars cannot use each other; hand the \
             guest your rule as an argument"
        );
        quote_spanned! {name.span()=>
            const _: [(); {
                ::core::assert!(!#module::__leads_to(#id, #LONGEST_CIRCLE), #message);
                0
            }] = [];
        }
    });
    // Only ways through greater ids count, so that one grammar of a circle reports it.
    quote! {
        #[doc(hidden)]
        pub const fn __leads_to(__goal: u32, __steps: u32) -> bool {
            __goal == #id || (__goal < #id && __steps > 0 && (false #(|| #modules::__leads_to(__goal, __steps - 1))*))
        }
        #(#checks)*
    }
}
