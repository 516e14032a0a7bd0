//! The paths, types and generics that generated code keeps repeating.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::spans::at;
use crate::analysis::StateSet;
use crate::ir::RuleId;
use crate::ir::optimized::Grammar;
use crate::syntax::{Declarations, Input, implied_bounds};

/// A list of generic parameters, split so that lists can be joined.
#[derive(Clone, Default)]
pub(super) struct Generics {
    pub lifetimes: Vec<syn::Lifetime>,
    /// Types and constants, as declared less their bounds, and as used.
    pub declared: Vec<TokenStream>,
    pub used: Vec<Ident>,
    pub bounds: Vec<TokenStream>,
}

impl Generics {
    pub fn of(generics: &syn::Generics) -> Generics {
        let mut split = Generics::default();
        for parameter in &generics.params {
            match parameter {
                syn::GenericParam::Lifetime(syn::LifetimeParam { lifetime, bounds, .. }) => {
                    split.lifetimes.push(lifetime.clone());
                    split.bounds.extend((!bounds.is_empty()).then(|| quote!(#lifetime: #bounds)));
                }
                syn::GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    split.declared.push(ident.to_token_stream());
                    split.used.push(ident.clone());
                    split.bounds.extend((!bounds.is_empty()).then(|| quote!(#ident: #bounds)));
                }
                syn::GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    split.declared.push(quote!(const #ident: #ty));
                    split.used.push(ident.clone());
                }
            }
        }
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        split.bounds.extend(predicates.map(ToTokens::to_token_stream));
        split
    }

    pub fn join(&self, other: &Generics) -> Generics {
        Generics {
            lifetimes: [&self.lifetimes[..], &other.lifetimes].concat(),
            declared: [&self.declared[..], &other.declared].concat(),
            used: [&self.used[..], &other.used].concat(),
            bounds: [&self.bounds[..], &other.bounds].concat(),
        }
    }

    /// Each list ends in a comma, and has no brackets.
    pub fn parameters(&self) -> TokenStream {
        let Generics { lifetimes, declared, .. } = self;
        quote!(#(#lifetimes,)* #(#declared,)*)
    }

    pub fn arguments(&self) -> TokenStream {
        let Generics { lifetimes, used, .. } = self;
        quote!(#(#lifetimes,)* #(#used,)*)
    }

    pub fn where_clause(&self) -> TokenStream {
        let bounds = &self.bounds;
        quote!(where #(#bounds,)*)
    }
}

pub(super) struct Names<'a> {
    pub declarations: &'a Declarations,
    guest_rules: &'a [(usize, Ident)],
    /// The runtime's hidden module.
    pub rt: TokenStream,
    pub input: TokenStream,
    /// The grammar's, `'input` first.
    pub generics: Generics,
    /// In the module of the rules: the struct of the grammar's own states, and a rule's context.
    pub own: TokenStream,
    pub context: TokenStream,
    /// The rule with `#[stream]`.
    pub stream: Option<RuleId>,
}

impl<'a> Names<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let declarations = &grammar.declarations;
        let krate = &declarations.krate;
        let rt = quote!(#krate::__private);
        let input = match &declarations.input {
            Input::Text => quote!(str),
            Input::Bytes => quote!([u8]),
            Input::Tokens(element) => quote!([#element]),
        };
        let mut generics = Generics::of(&declarations.generics);
        if !declarations.generics.params.is_empty() {
            let outputs = grammar.rules.iter().filter_map(|rule| rule.signature.output.as_ref());
            let states = declarations.states.iter().map(|state| &state.ty);
            let parameters = declarations.parameters.iter().map(|(_, ty)| ty);
            let borrowed_input = quote!(&'input #input);
            let types = outputs.chain(states).chain(parameters).chain([&borrowed_input]);
            let mut implied: Vec<_> =
                types.flat_map(|ty| implied_bounds(ty, &declarations.generics)).collect();
            implied.sort_by_cached_key(ToString::to_string);
            implied.dedup_by_key(|bound| bound.to_string());
            generics.bounds.extend(implied);
        }
        generics.lifetimes.insert(0, syn::Lifetime::new("'input", Span::call_site()));
        let arguments = generics.arguments();
        let is_stream = |id: &RuleId| {
            grammar[*id].is_instance() && grammar[*id].signature.attributes.stream.is_some()
        };
        Names {
            stream: grammar.ids().find(is_stream).filter(|_| declarations.streams),
            own: quote!(__Own<#arguments>),
            context: quote!(__rt::Context<'input, #input, __R, __TRACK>),
            guest_rules: &grammar.guest_rules,
            declarations,
            rt,
            input,
            generics,
        }
    }

    /// The alias of a guest's module.
    pub fn guest(index: usize) -> Ident {
        Self::guest_at(index, Span::call_site())
    }

    fn guest_at(index: usize, span: Span) -> Ident {
        format_ident!("__guest{index}", span = span)
    }

    /// An item of a guest's hidden module, with the generics that this grammar gives the guest.
    pub fn guest_item(&self, index: usize, item: &str) -> TokenStream {
        let guest = &self.declarations.guests[index];
        let span = at(guest.name.span());
        let (module, item) = (Self::guest_at(index, span), Ident::new(item, span));
        // What a stream's guests keep must not depend on the input.
        let fallback = if self.stream.is_some() { quote!('static) } else { quote!('input) };
        let own = self.generics.lifetimes.get(1).map_or(fallback, ToTokens::to_token_stream);
        let lifetime = guest.lifetime.clone().unwrap_or(own);
        let types = &guest.type_arguments;
        quote_spanned!(span=> #module::__autumn::#item<'input, #lifetime, #(#types),*>)
    }

    /// The grammar's own states among `own`, as a part of its struct.
    pub fn fields(&self, own: u128) -> TokenStream {
        let states = self.declarations.states.iter().enumerate();
        states.filter(|(index, _)| own >> index & 1 == 1).fold(
            quote!(()),
            |rest, (index, state)| {
                let ty = &state.ty;
                quote!((__rt::Field<#ty, #index>, #rest))
            },
        )
    }

    /// A set of states as a part of the whole parse.
    pub fn part(&self, states: StateSet) -> TokenStream {
        if states.everything {
            return quote!(__rt::Everything);
        }
        let (own, fields, id) = (&self.own, self.fields(states.own), self.declarations.id);
        let writes = self.writes_guests(states);
        match (states.own, states.guests || states.guest_rules != 0) {
            (0, false) => quote!(()),
            (0, true) => quote!(__rt::Guests<#id, { #writes }>),
            (_, false) => quote!(__rt::Own<#own, #fields>),
            (_, true) => quote!((__rt::Own<#own, #fields>, __rt::Guests<#id, { #writes }>)),
        }
    }

    /// The module through which a guest's rule is called.
    pub fn guest_rule(guest: usize, rule: &Ident) -> TokenStream {
        let module = Self::guest_at(guest, at(rule.span()));
        quote_spanned!(at(rule.span())=> #module::__autumn::public_rules::#rule)
    }

    /// A constant expression for whether a set has the states of guests in it.
    pub fn writes_guests(&self, states: StateSet) -> TokenStream {
        let rules = self.guest_rules.iter().take(u64::BITS as usize).enumerate();
        let rules =
            rules.filter(|(index, _)| !states.guests && states.guest_rules >> index & 1 == 1);
        let (surely, rules) =
            (states.guests, rules.map(|(_, (guest, rule))| Self::guest_rule(*guest, rule)));
        quote!(#surely #(|| #rules::WRITES)*)
    }
}
