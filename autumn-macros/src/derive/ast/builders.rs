//! The forms that `=> Path` fills in.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Member, Type};

use super::model::{Field, Filling, Model, Variant, wrapped};
use crate::derive::name_hash;
use crate::syntax::{name_of, substitute};

/// The fields that bindings fill, each with the name of its slot, in the order that they come in.
fn slots<'v>(variant: &'v Variant) -> Vec<(Ident, &'v Field<'v>)> {
    let filled =
        variant.fields.iter().filter(|it| matches!(it.filling, Filling::Bound | Filling::Parsed));
    let name = |(index, field): (usize, &'v Field)| match &field.member {
        Member::Named(name) => (name.clone(), field),
        Member::Unnamed(_) => (format_ident!("_{index}"), field),
    };
    let mut slots: Vec<_> = filled.enumerate().map(name).collect();
    slots.sort_by_cached_key(|(name, field)| {
        matches!(field.member, Member::Named(_)).then(|| name_of(name))
    });
    slots
}

fn list(items: impl DoubleEndedIterator<Item = TokenStream>) -> TokenStream {
    items.rfold(quote!(()), |rest, item| quote!((#item, #rest)))
}

pub(super) fn expand(model: &Model) -> TokenStream {
    let names: BTreeMap<_, _> =
        model.variants.iter().flat_map(slots).map(|(name, _)| (name_of(&name), name)).collect();
    let names = names.into_values().map(|mut name| {
        name.set_span(Span::call_site());
        name
    });
    let forms = model.variants.iter().map(|variant| form(model, variant));
    quote! {
        mod __names { #(pub struct #names;)* }
        #(#forms)*
    }
}

/// The type inside a field's containers, whose `FromStr` is called.
fn parsed_type(ty: &Type) -> &Type {
    match (ty, wrapped(ty, &["Option", "Vec", "Box", "Rc", "Arc"])) {
        (Type::Slice(slice), _) => parsed_type(&slice.elem),
        (_, Some((_, inner))) => parsed_type(inner),
        _ => ty,
    }
}

/// The type and the value of a field's slot.
fn slot(name: &Ident, field: &Field, ty: &TokenStream) -> (TokenStream, TokenStream) {
    if field.filling == Filling::Bound {
        return (quote!(__build::Slot<__names::#name, #ty>), quote!(__build::Slot::EMPTY));
    }
    let leaf = parsed_type(field.ty);
    let leaf_name = leaf.to_token_stream().to_string().replace(' ', "");
    let value = quote! {
        __build::ParsedSlot::new(#leaf_name, |__error: <#leaf as ::core::str::FromStr>::Err| {
            use __probe::*;
            let __reason = (&&&Probe(&__error)).autumn_show();
            (__reason, (&&&Probe(&__error)).autumn_keeper().cause(__error))
        })
    };
    (quote!(__build::ParsedSlot<__names::#name, #ty, #leaf>), value)
}

fn form(model: &Model, variant: &Variant) -> TokenStream {
    let (node, generics, path) = (model.ty(), &model.input.generics, &variant.path);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let form = format_ident!("FieldsOf{}", name_of(variant.name));

    let self_type = Ident::new("Self", Span::call_site());
    let slots = slots(variant);
    let type_of =
        |field: &Field| substitute(&field.ty.to_token_stream(), &[(&self_type, node.clone())]);
    let names: Vec<_> = slots.iter().map(|(name, _)| name).collect();
    let (types, values): (Vec<_>, Vec<_>) =
        slots.iter().map(|(name, field)| slot(name, field, &type_of(field))).unzip();
    let wanted_names = list(names.iter().map(|name| quote!(__names::#name)));
    let wanted_types = list(slots.iter().map(|(_, field)| type_of(field)));
    let variables = list(slots.iter().map(|(_, field)| field.variable.to_token_stream()));

    let initializers = variant.fields.iter().map(|Field { member, variable, ty, filling }| {
        let span = Span::call_site().located_at(ty.span());
        match filling {
            Filling::Span => {
                quote_spanned!(span=> #member: ::core::convert::From::from(__place.span.range()))
            }
            Filling::Default => quote_spanned!(span=> #member: ::core::default::Default::default()),
            Filling::Bound | Filling::Parsed => quote!(#member: #variable),
        }
    });
    let has_span = variant.fields.iter().any(|it| it.filling == Filling::Span);
    let mut built = quote!(#path { #(#initializers,)* });
    if has_span {
        built = quote!(__place.enclose(#built));
    }
    let mut any_name = generics.clone();
    let name = if model.is_struct() {
        any_name.params.push(syn::parse_quote!(const __NAME: u64));
        quote!(__NAME)
    } else {
        name_hash(variant.name).to_token_stream()
    };
    // rustc lists it among the fields when one is misspelt, so it is there only if it has to be.
    let marker = (!generics.params.is_empty()).then(|| quote!(__node));
    let marker = marker.as_slice();
    let (build_parameters, ..) = any_name.split_for_impl();
    quote! {
        #[doc(hidden)]
        pub struct #form #parameters #bounds {
            #(pub #names: #types,)*
            #(#marker: ::core::marker::PhantomData<fn() -> #node>,)*
        }

        impl #build_parameters __build::Build<#name> for #node #bounds {
            type Form = #form #arguments;
            const FORM: #form #arguments = #form { #(#names: #values,)* #(#marker: ::core::marker::PhantomData)* };
        }

        impl #parameters #form #arguments #bounds {
            #[inline(always)]
            pub fn has_span(&self) -> bool { #has_span }

            #[inline]
            pub fn finish(
                &self,
                __given: impl __build::Complete<#wanted_names, #wanted_types>,
                __place: __build::NodeSpan,
            ) -> #node {
                let #variables = __given.values();
                #built
            }
        }
    }
}
