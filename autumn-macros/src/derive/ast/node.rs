//! A node's kind, span and children, and how it is taken apart to be dropped.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Member, Type};

use super::model::{Field, Filling, Model, Variant, wrapped};
use crate::syntax::name_of;

const CONTAINERS: [&str; 3] = ["Option", "Vec", "Box"];

fn holds_tuple(ty: &Type) -> bool {
    matches!(ty, Type::Tuple(_))
        || wrapped(ty, &CONTAINERS).is_some_and(|(_, inner)| holds_tuple(inner))
}

/// Applies `action` to the reference `__part`, which is of type `ty`. A tuple is taken apart here,
/// so that a foreign type in it does not hide the nodes beside it.
fn for_parts(ty: &Type, mutable: &Option<TokenStream>, action: &TokenStream) -> TokenStream {
    match (ty, wrapped(ty, &CONTAINERS).filter(|_| holds_tuple(ty))) {
        (Type::Tuple(tuple), _) => {
            let each = tuple.elems.iter().enumerate().map(|(index, ty)| {
                let (index, inner) = (syn::Index::from(index), for_parts(ty, mutable, action));
                quote!({ let __part = &#mutable __part.#index; #inner })
            });
            each.collect()
        }
        (_, Some((container, inner))) => {
            let inner = for_parts(inner, mutable, action);
            let iter = format_ident!("iter{}", if mutable.is_some() { "_mut" } else { "" });
            match container.as_str() {
                "Box" => quote!({ let __part = &#mutable **__part; #inner }),
                _ => quote!(for __part in __part.#iter() { #inner }),
            }
        }
        _ => quote!((&&&__branch::Probe(&*__part)).autumn_role().#action;),
    }
}

/// A `match` on `self` with the code that `arm` writes for each variant.
fn for_variants(model: &Model, arm: impl Fn(&Variant) -> TokenStream) -> TokenStream {
    let arms = model.variants.iter().map(|variant| {
        let (path, body) = (&variant.path, arm(variant));
        let fields =
            variant.fields.iter().map(|Field { member, variable, .. }| quote!(#member: #variable));
        quote!(#path { #(#fields),* } => { #body })
    });
    if model.variants.is_empty() {
        quote!(match *self {})
    } else {
        quote!(match self { #(#arms)* })
    }
}

fn for_fields(
    variant: &Variant,
    mutable: &Option<TokenStream>,
    action: impl Fn(&Field) -> TokenStream,
) -> TokenStream {
    let each = variant.fields.iter().filter(|field| field.filling != Filling::Span).map(|field| {
        let (variable, parts) = (&field.variable, for_parts(field.ty, mutable, &action(field)));
        quote!(let __part = #variable; #parts)
    });
    each.collect()
}

pub(super) fn expand(model: &Model) -> TokenStream {
    let (node, (parameters, _, bounds)) = (model.ty(), model.input.generics.split_for_impl());
    let kind = for_variants(model, |variant| {
        let name = name_of(variant.name);
        quote!(#name)
    });
    let span = for_variants(model, |variant| {
        match variant.fields.iter().find(|it| it.filling == Filling::Span) {
            Some(Field { variable, .. }) => quote!((&&__branch::Probe(#variable)).autumn_range()),
            None => quote!(::core::option::Option::None),
        }
    });
    let fields = for_variants(model, |variant| {
        for_fields(variant, &None, |field| {
            let name = match &field.member {
                Member::Named(name) => name_of(name),
                Member::Unnamed(index) => index.index.to_string(),
            };
            quote!(visit(__part, #name, __visitor))
        })
    });
    let release = for_variants(model, |variant| {
        for_fields(variant, &Some(quote!(mut)), |_| quote!(release(__part, __depth, __pile)))
    });
    let visit = visit(model);
    quote! {
        use __branch::{HasBranch as _, HasDebug as _, HasNeither as _, IsNoRange as _, IsRange as _};

        impl #parameters __ast::Node for #node #bounds {
            fn kind(&self) -> &'static str { #kind }
            fn span(&self) -> ::core::option::Option<__ast::Span> { #span }
            fn __fields<'__a>(&'__a self, __visitor: &mut __branch::Visitor<'__a, '_>) { #fields }
        }

        impl #parameters __branch::Branch for #node #bounds {
            fn visit<'__a>(&'__a self, __field: &'static str, __visitor: &mut __branch::Visitor<'__a, '_>) {
                #visit
            }

            fn release<'__a>(&mut self, __depth: usize, __pile: &mut __branch::Pile<'__a>) where Self: '__a {
                #release
            }
        }
    }
}

/// How the node shows up in its parent's field.
fn visit(model: &Model) -> TokenStream {
    let contents =
        quote!(__ast::Node::__fields(self, &mut |_, __part| __visitor(__field, __part)););
    if model.is_leaf {
        return quote!(__visitor(__field, __branch::Part::Word(__ast::Node::kind(self))); #contents);
    }
    let transparent = model.variants.iter().filter(|it| it.is_transparent).map(|it| &it.path);
    quote! {
        #(if let #transparent { .. } = self { #contents return; })*
        __visitor(__field, __branch::Part::Node(self));
    }
}
