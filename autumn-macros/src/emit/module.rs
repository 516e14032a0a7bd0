//! The module that a grammar expands to.
//!
//! Rules and their hooks go in a hidden module inside it, where the names of entry points do not
//! hide the user's own functions.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::document::DocumentCode;
use super::entry::Entries;
use super::names::Names;
use super::stream::StreamCode;
use super::target::Target;
use crate::analysis::optimized::Analysed;
use crate::manual::Manual;
use crate::optimize::Plan;
use crate::syntax::{Declarations, Guest, Input, name_of, one_module_deeper};

pub(crate) fn module(analysed: Analysed, plan: &Plan, manual: &Manual) -> TokenStream {
    let names = Names::new(analysed.grammar);
    let target = Target { analysed, plan, manual, names, sites: Default::default() };
    let Declarations { krate, attributes, visibility, name, uses, guests, climbs, id, .. } =
        &analysed.grammar.declarations;
    let rt = &target.names.rt;
    let Entries { functions, methods, starts, exports, mut called } = target.entries();
    let DocumentCode { interface: document, inner: language, called: more } = target.document();
    called.extend(more);
    let StreamCode { interface: stream, inner: records, called: more } = target.stream();
    called.extend(more);

    let aliases: Vec<_> = (0..guests.len()).map(Names::guest).collect();
    let paths = guests.iter().map(|guest| &guest.path);
    let (impls, rules, word) =
        (target.state_impls(), target.functions(called), target.word_function());
    let exports = if *climbs { one_module_deeper(one_module_deeper(exports)) } else { exports };
    let distinct = target.distinct_guests();
    let mut inner = quote! {
        pub const __GRAMMAR: u32 = #id;
        #distinct #impls #word #rules #starts #language #records

        pub mod public_rules {
            use self::super::*;
            #exports
        }
    };
    if *climbs {
        inner = one_module_deeper(inner);
    }
    let inner_uses = one_module_deeper(quote!(#(#uses)*));

    let (states, parser) = (target.state_structs(), target.parser_struct(&methods));
    let interface = target.with_users_paths(quote!(#functions #parser #states));
    let shipped = target.shipped_module();
    let uses = uses.iter().map(|item| target.import_with_shipped_path(item));
    let (conditions, public, others) =
        (&attributes.conditions, &attributes.public, &attributes.others);
    let (docs, overview) = (&attributes.docs, &manual.overview);
    let doc = docs
        .is_empty()
        .then(|| format!("The parser of the grammar `{}`.", name_of(name)))
        .into_iter();
    quote! {
        #(#conditions)* #(#public)* #(#others)* #(#docs)* #(#[doc = #doc])* #overview
        #[allow(
            dead_code, deprecated, explicit_outlives_requirements, non_snake_case, private_bounds,
            private_interfaces, unreachable_pub, unused_imports,
            clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction
        )]
        #visibility mod #name {
            use super::*;
            use #rt::shipped::*;
            #shipped
            #(#uses)*
            #(use #paths as #aliases;)*

            #interface
            #document
            #stream

            #[doc(hidden)]
            #[allow(
                irrefutable_let_patterns, non_upper_case_globals, unreachable_code, unreachable_patterns,
                unused_assignments, unused_braces, unused_labels, unused_mut, unused_parens,
                unused_variables, redundant_semicolons, path_statements, unused_must_use
            )]
            pub mod __autumn {
                use super::super::*;
                #(use super::#aliases;)*
                use #krate::State as _;
                use #krate::ast::__build;
                use #rt as __rt;
                use #rt::optional_traits::{BorrowedParameter as _, CopiedParameter as _};
                use super::__shipped::*;
                #inner_uses
                #inner
            }
        }
    }
}

impl Target<'_> {
    /// A guest exists once, so under two names a hook could borrow its states twice. Only rustc can
    /// tell where paths lead.
    fn distinct_guests(&self) -> TokenStream {
        let guests = &self.names.declarations.guests;
        let mut checks = TokenStream::new();
        for (index, Guest { name, .. }) in guests.iter().enumerate() {
            for (place, earlier) in guests[..index].iter().enumerate() {
                let message =
                    format!("`{name}` is the same grammar as `{}`; use it once", earlier.name);
                let (this, other) = (Names::guest(index), Names::guest(place));
                checks.extend(quote_spanned! {name.span()=>
                    const _: () = ::core::assert!(#this::__autumn::__GRAMMAR != #other::__autumn::__GRAMMAR, #message);
                });
            }
        }
        checks
    }

    fn word_function(&self) -> Option<TokenStream> {
        let declarations = self.names.declarations;
        let word = declarations.word.as_ref()?;
        let element =
            if matches!(declarations.input, Input::Text) { quote!(char) } else { quote!(u8) };
        let (pattern, guard, negated) =
            (&word.tokens, word.guard.iter().map(|it| &it.tokens), word.negated);
        Some(quote! {
            #[inline]
            fn __is_word(__element: #element) -> bool {
                match __element { #pattern #(if #guard)* => !#negated, _ => #negated }
            }
        })
    }
}
