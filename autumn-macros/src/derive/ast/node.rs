//! A node's kind, span and children, and how it is taken apart to be dropped.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Member, Type};

use super::model::{Field, Filling, Model, Variant, wrapped};
use crate::syntax::name_of;

/// How a container's contents are reached.
enum Reach {
    Iterate,
    Own,
    /// Read only.
    Share,
}

fn contents(ty: &Type) -> Option<(Reach, &Type)> {
    match ty {
        Type::Slice(slice) => Some((Reach::Iterate, &slice.elem)),
        Type::Array(array) => Some((Reach::Iterate, &array.elem)),
        Type::Reference(reference) => Some((Reach::Share, &reference.elem)),
        _ => {
            let (name, inner) = wrapped(ty, &["Option", "Vec", "VecDeque", "Box", "Rc", "Arc"])?;
            let reach = match name.as_str() {
                "Box" => Reach::Own,
                "Rc" | "Arc" => Reach::Share,
                _ => Reach::Iterate,
            };
            Some((reach, inner))
        }
    }
}

fn holds_tuple(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => holds_tuple(&group.elem),
        Type::Tuple(tuple) => !tuple.elems.is_empty(),
        _ => contents(ty).is_some_and(|(_, inner)| holds_tuple(inner)),
    }
}

/// Applies `action` to the reference `__part`, which is of type `ty`. A tuple is taken apart here,
/// so that a foreign type in it does not hide the nodes beside it.
pub(super) fn for_parts(
    ty: &Type,
    mutable: &Option<TokenStream>,
    action: &TokenStream,
) -> TokenStream {
    let within = |inner| for_parts(inner, mutable, action);
    match (ty, contents(ty).filter(|_| holds_tuple(ty))) {
        (Type::Group(group), _) => within(&group.elem),
        (Type::Tuple(tuple), _) => {
            let each = tuple.elems.iter().enumerate().map(|(index, ty)| {
                let (index, inner) = (syn::Index::from(index), within(ty));
                quote!({ let __part = &#mutable __part.#index; #inner })
            });
            each.collect()
        }
        (_, Some((Reach::Iterate, inner))) => {
            let iter = format_ident!("iter{}", if mutable.is_some() { "_mut" } else { "" });
            let inner = within(inner);
            quote!(for __part in __part.#iter() { #inner })
        }
        (_, Some((reach, inner))) if mutable.is_none() || matches!(reach, Reach::Own) => {
            let inner = within(inner);
            quote!({ let __part = &#mutable **__part; #inner })
        }
        _ => quote!((&&&__branch::Probe(&*__part)).autumn_role().#action;),
    }
}

/// A `match` on `self`. For each variant, `arm` gives the fields to bind and the code to run.
fn for_variants<'m>(
    model: &'m Model,
    mut arm: impl FnMut(&'m Variant) -> (Vec<&'m Field<'m>>, TokenStream),
) -> TokenStream {
    let arms = model.variants.iter().map(|variant| {
        let (path, (fields, body)) = (&variant.path, arm(variant));
        let fields = fields.iter().map(|Field { member, variable, .. }| quote!(#member: #variable));
        quote!(#path { #(#fields,)* .. } => { #body })
    });
    if model.variants.is_empty() {
        quote!(match *self {})
    } else {
        quote!(match self { #(#arms)* })
    }
}

/// Calls `closure(type)` on each field that is `wanted`, with `arguments(field)` after it.
///
/// Fields of one type share a closure, so that its role is found once: a large enum has few types
/// among many fields.
pub(super) fn for_fields(
    model: &Model,
    wanted: impl Fn(&Field) -> bool,
    closure: impl Fn(&Type) -> TokenStream,
    arguments: impl Fn(&Field) -> TokenStream,
) -> TokenStream {
    let (mut names, mut closures) = (HashMap::new(), TokenStream::new());
    let calls = for_variants(model, |variant| {
        let fields: Vec<_> =
            variant.fields.iter().filter(|it| it.filling != Filling::Span && wanted(it)).collect();
        let calls = fields.iter().map(|field| {
            let count = names.len();
            let name = names.entry(field.ty.to_token_stream().to_string()).or_insert_with(|| {
                let (name, closure) = (format_ident!("__type{count}"), closure(field.ty));
                closures.extend(quote!(let #name = #closure;));
                name
            });
            let (variable, arguments) = (&field.variable, arguments(field));
            quote!(#name(#variable, #arguments);)
        });
        let calls = calls.collect();
        (fields, calls)
    });
    quote!(#closures #calls)
}

fn span(model: &Model) -> TokenStream {
    for_variants(model, |variant| {
        let field = variant.fields.iter().find(|it| it.filling == Filling::Span);
        let span = match field {
            Some(Field { variable, .. }) => quote!((&&__branch::Probe(#variable)).autumn_range()),
            None if variant.is_transparent => quote!(__branch::transparent_span(self)),
            None if model.is_wrapper(variant) => quote!(__branch::wrapper_span(self)),
            None => quote!(::core::option::Option::None),
        };
        (Vec::from_iter(field), span)
    })
}

fn fields(model: &Model) -> TokenStream {
    let closure = |ty: &Type| {
        let parts = for_parts(ty, &None, &quote!(visit(__part, __field, __visitor)));
        quote!(|__part: &'__a #ty, __field: &'static str, __visitor: &mut __branch::Visitor<'__a, '_>| { #parts })
    };
    let arguments = |field: &Field| {
        let name = match &field.member {
            Member::Named(name) => name_of(name),
            Member::Unnamed(index) => index.index.to_string(),
        };
        quote!(#name, __visitor)
    };
    for_fields(model, |_| true, closure, arguments)
}

pub(super) fn is_owned(field: &Field) -> bool {
    !matches!(field.ty, Type::Reference(_))
}

fn release(model: &Model) -> TokenStream {
    let closure = |ty: &Type| {
        let parts = for_parts(ty, &Some(quote!(mut)), &quote!(release(__part, __floor, __pile)));
        quote!(|__part: &mut #ty, __pile: &mut __branch::Pile<'__a>| { #parts })
    };
    for_fields(model, is_owned, closure, |_| quote!(__pile))
}

fn pull_back_fields(model: &Model) -> TokenStream {
    let closure = |ty: &Type| {
        let parts = for_parts(ty, &Some(quote!(mut)), &quote!(pull_back(__part, __end)));
        quote!(|__part: &mut #ty| { #parts })
    };
    for_fields(model, is_owned, closure, |_| quote!())
}

/// A node with a span has pulled back its own fields when it was built, unless it is empty itself.
fn pull_back(model: &Model) -> TokenStream {
    let moved = model.variants.iter().filter_map(|Variant { path, fields, .. }| {
        let Field { member, .. } = fields.iter().find(|it| it.filling == Filling::Span)?;
        Some(quote! {
            #path { #member: __field, .. } => {
                let __span = (&&__branch::Probe(&*__field)).autumn_range();
                if !__branch::pull_back_span(__field, __span, __end) { return }
            }
        })
    });
    quote! {
        #[allow(unreachable_patterns)]
        match self { #(#moved)* _ => {} }
        __ast::Node::__pull_back_fields(self, __end);
    }
}

pub(super) fn expand(model: &Model) -> TokenStream {
    let (node, (parameters, _, bounds)) = (model.ty(), model.input.generics.split_for_impl());
    let kind = for_variants(model, |variant| (Vec::new(), name_of(variant.name).to_token_stream()));
    let (span, fields, release) = (span(model), fields(model), release(model));
    let (visit, is_struct) = (visit(model), model.is_struct());
    let (pull_back, pull_back_fields) = (pull_back(model), pull_back_fields(model));
    quote! {
        use __branch::{HasBranch as _, HasDebug as _, HasNeither as _, IsNoRange as _, IsRange as _};

        impl #parameters __ast::Node for #node #bounds {
            fn kind(&self) -> &'static str { #kind }
            fn span(&self) -> ::core::option::Option<__ast::Span> { #span }
            fn __is_struct(&self) -> bool { #is_struct }
            fn __fields<'__a>(&'__a self, __visitor: &mut __branch::Visitor<'__a, '_>) { #fields }
            #[inline]
            fn __pull_back_fields(&mut self, __end: usize) { #pull_back_fields }
        }

        impl #parameters __branch::Branch for #node #bounds {
            fn visit<'__a>(&'__a self, __field: &'static str, __visitor: &mut __branch::Visitor<'__a, '_>) {
                #visit
            }

            fn release<'__a>(&mut self, __floor: usize, __pile: &mut __branch::Pile<'__a>) where Self: '__a {
                #release
            }

            #[inline]
            fn pull_back(&mut self, __end: usize) { #pull_back }
        }
    }
}

/// How the node shows up in its parent's field.
fn visit(model: &Model) -> TokenStream {
    if model.is_leaf {
        return quote! {
            __visitor(__field, __branch::Part::Word(__ast::Node::kind(self)));
            __visitor(__field, __branch::Part::Transparent(self));
        };
    }
    let special = model.variants.iter().filter_map(|variant| {
        let path = &variant.path;
        if variant.is_transparent {
            Some(quote!(#path { .. } => __branch::Part::Transparent(self),))
        } else {
            model
                .is_wrapper(variant)
                .then(|| quote!(#path { .. } => __branch::Part::Wrapper(self),))
        }
    });
    quote!(__visitor(__field, match *self { #(#special)* _ => __branch::Part::Node(self) });)
}
