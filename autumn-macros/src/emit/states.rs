//! The struct of a grammar's states, its memo tables, and how both join the parse of a host.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::names::{Generics, Names};
use super::spans::at;
use super::target::Target;
use crate::ir::Finish;
use crate::ir::optimized::Kind;
use crate::syntax::{Input, mentions_any, name_of, substitute, without_lifetimes};

/// A number as a balanced tree of bit types.
fn type_level(number: u32, bits: u32) -> TokenStream {
    if bits == 1 {
        return if number & 1 == 1 { quote!(__rt::One) } else { quote!(__rt::Zero) };
    }
    let (high, low) = (type_level(number >> (bits / 2), bits / 2), type_level(number, bits / 2));
    quote!((#high, #low))
}

impl Target<'_> {
    /// The type of `parser.state`.
    pub(super) fn root_states(&self) -> TokenStream {
        if self.names.declarations.guests.is_empty() { quote!(States) } else { quote!(AllStates) }
    }

    /// The type parameters that stand for the guests' states. An impl that named those types could
    /// not be public, as a guest's type arguments may be private.
    pub(super) fn guest_trees(&self) -> Vec<Ident> {
        (0..self.names.declarations.guests.len()).map(|it| format_ident!("__Guest{it}")).collect()
    }

    /// A type that mentions every generic parameter, and owns nothing.
    pub(super) fn marker(&self) -> TokenStream {
        let lifetimes = &self.names.generics.lifetimes;
        let types = self.names.declarations.generics.type_params().map(|it| &it.ident);
        quote!(::core::marker::PhantomData<fn() -> (#(&#lifetimes (),)* #(*const #types,)*)>)
    }

    /// The public structs.
    pub(super) fn state_structs(&self) -> TokenStream {
        let Names { declarations, rt, generics, .. } = &self.names;
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), generics.where_clause());
        let fields = declarations.states.iter().map(|state| {
            let (name, ty, docs) = (&state.name, &state.ty, &state.attributes.docs);
            let doc =
                docs.is_empty().then(|| format!("The state `{}`.", name_of(name))).into_iter();
            let visibility = if state.public { quote!(pub) } else { quote!(pub(crate)) };
            let others = &state.attributes.others;
            quote!(#(#others)* #(#docs)* #(#[doc = #doc])* #visibility #name: #ty,)
        });
        let (count, marker) = (declarations.states.len(), self.marker());
        let parameter_types = declarations.parameters.iter().map(|(_, ty)| ty);
        let mut code = quote! {
            /// The grammar's own states.
            pub struct States<#parameters> #bounds {
                #(#fields)*
                #[doc(hidden)]
                pub __stamps: [#rt::Stamp; #count],
                __parameters: (#(#parameter_types,)*),
                __marker: #marker,
            }
        };
        if declarations.guests.is_empty() {
            return code;
        }
        let trees = self.guest_trees();
        let defaults = (0..trees.len()).map(|index| self.names.guest_item(index, "GuestTree"));
        let guests = declarations.guests.iter().zip(&trees).map(|(guest, tree)| {
            let (name, docs) = (&guest.name, &guest.attributes.docs);
            let doc = format!("The states of the guest `{}`.", name_of(name));
            quote!(#(#docs)* #[doc = #doc] pub #name: #tree,)
        });
        code.extend(quote! {
            /// The states of the grammar's guests by their names, and through `Deref` its own.
            pub struct AllStates<#parameters #(#trees = #defaults),*> #bounds {
                #(#guests)*
                __own: States<#arguments>,
            }

            impl<#parameters> ::core::ops::Deref for AllStates<#arguments> #bounds {
                type Target = States<#arguments>;

                fn deref(&self) -> &Self::Target {
                    &self.__own
                }
            }

            impl<#parameters> ::core::ops::DerefMut for AllStates<#arguments> #bounds {
                fn deref_mut(&mut self) -> &mut Self::Target {
                    &mut self.__own
                }
            }
        });
        code
    }

    /// All else, for the module of the rules.
    pub(super) fn state_impls(&self) -> TokenStream {
        let Names { declarations, generics, own, .. } = &self.names;
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), generics.where_clause());
        let fields = declarations.states.iter().enumerate().map(|(index, state)| {
            let (name, ty, is_state) = (&state.name, &state.ty, self.is_state(&state.ty));
            let required = quote_spanned!(name.span()=> __rt::require_state::<#ty>(););
            quote! {
                impl<#parameters> __rt::HasField<#ty, #index> for #own #bounds {
                    type View = __rt::Checked<{ #is_state }>;

                    #[inline(always)]
                    fn field(&self) -> (&#ty, &__rt::Stamp) {
                        #required
                        (&self.#name, &self.__stamps[#index])
                    }

                    #[inline(always)]
                    fn field_mut(&mut self) -> (&mut #ty, &mut __rt::Stamp) {
                        (&mut self.#name, &mut self.__stamps[#index])
                    }
                }
            }
        });
        let public = declarations.states.iter().enumerate().filter(|(_, state)| state.public);
        let (indices, public): (Vec<_>, Vec<_>) =
            public.map(|(index, state)| (index, &state.name)).unzip();
        let (id, id_type, trims) = (declarations.id, type_level(declarations.id, 32), self.trims());
        let parts = [
            self.whole_part(),
            self.tables(),
            self.tree(),
            self.initial_states(),
            self.for_hosts(),
            self.detach(),
        ];
        let (root, visit_states, inspect) =
            (self.root_states(), self.visit_states(), self.inspect());
        quote! {
            type __Own<#parameters> = self::super::States<#arguments>;
            type __Root<#parameters> = self::super::#root<#arguments>;

            pub mod public_states {
                #(pub const #public: usize = #indices;)*
            }

            #(#fields)*

            impl<#parameters> __rt::GrammarStates for #own #bounds {
                type Id = #id_type;
                const ID: u32 = #id;
                const TRIMS: bool = #trims;
                type Tables<__R: __rt::GrammarList> = __Tables<#arguments __R>;
                #visit_states
                #inspect
            }

            #(#parts)*
        }
    }

    /// A constant for whether a type is a state. It cannot name the grammar's generics.
    fn is_state(&self, ty: &TokenStream) -> TokenStream {
        let Generics { lifetimes, used, .. } = &self.names.generics;
        if mentions_any(ty, &Vec::from_iter(used)) {
            return quote!(true);
        }
        let ty = without_lifetimes(ty, lifetimes);
        quote!(use __rt::NoState as _; __rt::Is::<#ty>::STATE)
    }

    /// The method by which a trace sees the states.
    fn visit_states(&self) -> TokenStream {
        let visits = self.names.declarations.states.iter().enumerate().map(|(index, state)| {
            let (field, name) = (&state.name, name_of(&state.name));
            quote!(__visitor(#name, self.__stamps[#index].current(), (&&Probe(&self.#field)).autumn_debug());)
        });
        quote! {
            __rt::if_tracing! {
                fn visit_states(&self, __visitor: &mut __rt::StateVisitor) {
                    use __rt::optional_traits::*;
                    #(#visits)*
                }
            }
        }
    }

    /// The method by which a document sees them, whether it is this grammar's or a host's.
    fn inspect(&self) -> Option<TokenStream> {
        let declarations = self.names.declarations;
        let (names, fields) =
            (declarations.states.iter().map(|it| name_of(&it.name)), self.names.fields(!0));
        let is_wanted = declarations.has_documents && matches!(declarations.input, Input::Text);
        (is_wanted && !declarations.states.is_empty()).then(|| quote! {
            fn inspect(
                &mut self,
                __then: ::core::option::Option<&Self::Snapshot>,
                __inspector: &mut dyn __rt::recording::Inspector,
            ) {
                let __then = __then.map(|__all| &__all.0);
                <#fields as __rt::recording::Inspected<Self>>::inspect(self, &[#(#names),*], __then, __inspector);
            }
        })
    }

    /// Whether any span, slice or alternative of `longest` could end in skipped text.
    fn trims(&self) -> bool {
        let mut bodies = self.analysed.grammar.rules.iter().map(|rule| &rule.body);
        bodies.any(|body| {
            body.any(&|expr| match &expr.kind {
                _ if expr.hooks().iter().any(|hook| !hook.extents.is_empty()) => true,
                Kind::Sequence(sequence) => matches!(sequence.finish, Finish::Build(_)),
                Kind::Slice { body, .. } => self.analysed.facts(body).writes.trail,
                Kind::Longest(_) => self.analysed.facts(expr).writes.trail,
                _ => false,
            })
        })
    }

    /// The operations over all the states. Newtypes keep private state types out of the impl.
    fn whole_part(&self) -> TokenStream {
        let Names { generics, own, .. } = &self.names;
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), generics.where_clause());
        let (fields, marker) = (self.names.fields(!0), self.marker());
        let all = quote!(<#fields as __rt::Selection<Self>>);
        let types = quote!(<#fields as __rt::SelectionTypes<#own>>);
        quote! {
            pub struct __Snapshot<#parameters>(#types::Snapshot, #marker) #bounds;
            pub struct __Delta<#parameters>(#types::Delta, #marker) #bounds;

            impl<#parameters> __rt::SelectionTypes<Self> for #own #bounds {
                type Snapshot = __Snapshot<#arguments>;
                type Delta = __Delta<#arguments>;
            }

            impl<#parameters> __rt::Selection<Self> for #own #bounds {
                #[inline]
                fn snapshot(__own: &Self) -> Self::Snapshot {
                    __Snapshot(#all::snapshot(__own), ::core::marker::PhantomData)
                }

                #[inline]
                fn restore(__own: &mut Self, __snapshot: &Self::Snapshot) {
                    #all::restore(__own, &__snapshot.0);
                }

                #[inline]
                fn revisit(__own: &mut Self, __snapshot: &Self::Snapshot) {
                    #all::revisit(__own, &__snapshot.0);
                }

                #[inline]
                fn diff(__own: &Self, __since: &Self::Snapshot) -> Self::Delta {
                    __Delta(#all::diff(__own, &__since.0), ::core::marker::PhantomData)
                }

                #[inline]
                fn merge(__own: &mut Self, __delta: &Self::Delta) {
                    #all::merge(__own, &__delta.0);
                }

                #[inline]
                fn same(__own: &Self, __snapshot: &Self::Snapshot) -> bool {
                    #all::same(__own, &__snapshot.0)
                }

                #[inline]
                fn diff_for_redo(__own: &Self, __since: &Self::Snapshot) -> Self::Delta {
                    __Delta(#all::diff_for_redo(__own, &__since.0), ::core::marker::PhantomData)
                }

                #[inline]
                fn redo(__own: &mut Self, __start: &Self::Snapshot, __end: &Self::Snapshot, __delta: &Self::Delta) {
                    #all::redo(__own, &__start.0, &__end.0, &__delta.0);
                }
            }

            impl<#parameters> __rt::Writable<Self> for #own #bounds {
                #[inline]
                fn begin_write(__own: &mut Self) -> impl ::core::ops::FnOnce(&mut Self) + use<#arguments> {
                    <#fields as __rt::Writable<Self>>::begin_write(__own)
                }
            }
        }
    }

    fn tables(&self) -> TokenStream {
        let generics = &self.names.generics;
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), generics.where_clause());
        let (mut names, mut types, mut conditions) = (Vec::new(), Vec::new(), Vec::new());
        for (index, table) in self.plan.tables.in_context.iter().enumerate() {
            names.push(format_ident!("table{index}"));
            types.push(self.table_type(table));
            conditions.push(
                self.signature(table.owner)
                    .attributes
                    .conditions
                    .iter()
                    .cloned()
                    .collect::<TokenStream>(),
            );
        }
        for (index, cycle) in self.analysed.analysis.left_calls.components().iter().enumerate() {
            if cycle.iter().any(|id| self.plan.cycles.seeded[id.0]) {
                names.push(format_ident!("cycle{index}"));
                types.push(quote!(__rt::SeedCycle));
                conditions.push(quote!());
            }
        }
        let marker = self.marker();
        quote! {
            pub struct __Tables<#parameters __R: __rt::GrammarList> #bounds {
                #(#conditions #names: #types,)*
                marker: ::core::marker::PhantomData<(#marker, fn(__R))>,
            }

            impl<#parameters __R: __rt::GrammarList> ::core::default::Default for __Tables<#arguments __R> #bounds {
                fn default() -> Self {
                    Self {
                        #(#conditions #names: ::core::default::Default::default(),)*
                        marker: ::core::marker::PhantomData,
                    }
                }
            }

            impl<#parameters __R: __rt::GrammarList> __rt::Cache for __Tables<#arguments __R> #bounds {
                fn evict(&self, __oldest: u64) {
                    #(#conditions __rt::Cache::evict(&self.#names, __oldest);)*
                }
            }
        }
    }

    fn tree(&self) -> TokenStream {
        let Names { declarations, generics, own, .. } = &self.names;
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), generics.where_clause());
        let (mut ty, mut steps) = (quote!(__Tail), TokenStream::new());
        let (guests, trees) = (declarations.guests.iter().enumerate().rev(), self.guest_trees());
        for (index, guest) in guests.clone() {
            let (tree, name, states) = (&trees[index], &guest.name, Names::guest(index));
            ty = quote!(<#tree as __rt::StateTree>::Guests<'__run, #ty>);
            steps.extend(
                quote!(let (#states, __tail) = __rt::StateTree::split(&mut self.#name, __tail);),
            );
        }
        for (index, _) in guests {
            let (tree, states) = (&trees[index], Names::guest(index));
            ty = quote!((&'__run mut <#tree as __rt::StateTree>::Own, #ty));
            steps.extend(quote!(let __tail = (#states, __tail);));
        }
        let own_states =
            if declarations.guests.is_empty() { quote!(self) } else { quote!(&mut self.__own) };
        let root = self.root_states();
        quote! {
            impl<#parameters #(#trees: __rt::StateTree),*> __rt::StateTree for self::super::#root<#arguments #(#trees),*> #bounds {
                type Own = #own;
                type Guests<'__run, __Tail: __rt::GrammarList> = #ty where Self: '__run;

                #[inline]
                fn split<__Tail: __rt::GrammarList>(&mut self, __tail: __Tail) -> (&mut Self::Own, Self::Guests<'_, __Tail>) {
                    #steps
                    (#own_states, __tail)
                }
            }
        }
    }

    fn initial_states(&self) -> TokenStream {
        let Names { declarations, generics, .. } = &self.names;
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), generics.where_clause());
        let (names, types): (Vec<_>, Vec<_>) =
            declarations.parameters.iter().map(|(name, ty)| (name, ty)).unzip();
        // Hygiene would hide them from code that comes from a part.
        let declared: Vec<_> = names.iter().map(|&name| (name, quote!(#name))).collect();
        let with_parameters = |code| substitute(code, &declared);
        let states = declarations.states.iter().map(|state| {
            let name = &state.name;
            match &state.initial {
                Some(code) => {
                    let code = with_parameters(&code.tokens);
                    quote!(#name: #code)
                }
                None => {
                    quote_spanned!(at(name.span())=> #name: ::core::default::Default::default())
                }
            }
        });
        let count = declarations.states.len();
        // The parameters are moved in last, so that initial values can use them.
        let mut value = quote! {
            __Own {
                #(#states,)*
                __stamps: [__rt::Stamp::UNWRITTEN; #count],
                __parameters: (#(#names,)*),
                __marker: ::core::marker::PhantomData,
            }
        };
        if !declarations.guests.is_empty() {
            let guests = declarations.guests.iter().enumerate().map(|(index, guest)| {
                let (name, module) = (&guest.name, Names::guest(index));
                let arguments = guest.arguments.iter().map(|code| with_parameters(&code.tokens));
                quote_spanned!(at(name.span())=> #name: #module::__autumn::initial_states(#(#arguments),*))
            });
            value = quote!(__Root { #(#guests,)* __own: #value });
        }
        quote! {
            #[inline]
            pub fn initial_states<#parameters>(#(#names: #types),*) -> __Root<#arguments> #bounds {
                #value
            }
        }
    }

    /// The bound on a parse that this grammar can run in, and the names by which hosts know it.
    fn for_hosts(&self) -> TokenStream {
        let Names { declarations, generics, own, .. } = &self.names;
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), generics.where_clause());
        let guests =
            (0..declarations.guests.len()).map(|index| self.names.guest_item(index, "GuestHost"));
        let holds = quote!(__rt::Holds<#own> #(+ #guests)*);

        // A host cannot know how many lifetimes its guest has, so it gives one for them all.
        let merged: Vec<_> =
            generics.lifetimes[1..].iter().map(|it| (&it.ident, quote!(__guest))).collect();
        let merge = |tokens: &TokenStream| substitute(tokens, &merged);
        let lifetimes =
            ["'input", "'__guest"].map(|name| syn::Lifetime::new(name, Span::call_site()));
        let guest_parameters = Generics { lifetimes: lifetimes.into(), ..generics.clone() };
        let (guest_arguments, guest_parameters) =
            (guest_parameters.arguments(), guest_parameters.parameters());
        let (merged_arguments, merged_bounds) = (merge(&arguments), merge(&bounds));
        quote! {
            pub trait __Host<#parameters>: #holds #bounds {}
            impl<#parameters __R: #holds> __Host<#arguments> for __R #bounds {}

            pub type GuestStates<#guest_parameters> = __Own<#merged_arguments>;
            pub type GuestTree<#guest_parameters> = __Root<#merged_arguments>;
            pub trait GuestHost<#guest_parameters>: __Host<#merged_arguments> #merged_bounds {}
            impl<#guest_parameters __R: __Host<#merged_arguments>> GuestHost<#guest_arguments> for __R #merged_bounds {}
        }
    }
}
