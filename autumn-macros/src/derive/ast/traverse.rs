//! `#[derive(Traverse)]`: how a node's fields are visited, and how its type is found again.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Type, TypeParamBound, WherePredicate, parse_quote};

use super::model::Model;
use super::node::{for_fields, for_parts, is_owned};

/// The trait bounds of a type parameter, if `Node` is among them. It then stands for a part of the tree.
fn node_bounds(generics: &Generics, name: &Ident) -> Option<TokenStream> {
    let declared = generics.type_params().filter(|it| it.ident == *name).flat_map(|it| &it.bounds);
    let predicates = generics.where_clause.iter().flat_map(|it| &it.predicates);
    let added = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(it) if *name == it.bounded_ty.to_token_stream().to_string() => {
            Some(&it.bounds)
        }
        _ => None,
    });
    let traits = declared.chain(added.flatten()).filter_map(|bound| match bound {
        TypeParamBound::Trait(it) => Some(it),
        _ => None,
    });
    let traits: Vec<_> = traits.collect();
    let is_node =
        traits.iter().any(|it| it.path.segments.last().is_some_and(|it| it.ident == "Node"));
    is_node.then(|| quote!(#(#traits)+*))
}

/// The type with another lifetime for each of its own, and with `part` applied to its node parameters.
fn relative(model: &Model, lifetime: TokenStream, part: fn(&Ident) -> TokenStream) -> TokenStream {
    let (name, generics) = (&model.input.ident, &model.input.generics);
    let arguments = generics.params.iter().map(|parameter| match parameter {
        GenericParam::Lifetime(_) => lifetime.clone(),
        GenericParam::Type(it) if node_bounds(generics, &it.ident).is_some() => part(&it.ident),
        GenericParam::Type(it) => it.ident.to_token_stream(),
        GenericParam::Const(it) => it.ident.to_token_stream(),
    });
    quote!(#name<#(#arguments),*>)
}

/// The generics of the impl for the type's family, and those of the impls for the type itself.
fn generics(own: &Generics) -> [Generics; 2] {
    let (mut family, mut member) = (Vec::new(), Vec::new());
    for lifetime in own.lifetimes().map(|it| &it.lifetime) {
        family.push(quote!(#lifetime: 'static));
        member.push(quote!(#lifetime: '__input, '__input: #lifetime));
    }
    for name in own.type_params().map(|it| &it.ident) {
        let Some(bounds) = node_bounds(own, name) else {
            family.push(quote!(#name: 'static));
            member.push(quote!(#name: 'static));
            continue;
        };
        family.push(quote! {
            #name: __traverse::Family<'__input>,
            <#name as __traverse::Family<'__input>>::Member: #bounds
        });
        member.push(quote! {
            #name: __ast::Typed<'__input> + __ast::Traverse<'__input>,
            <#name as __ast::Typed<'__input>>::Family: #bounds
        });
    }
    [family, member].map(|added| {
        let predicates = own.where_clause.iter().flat_map(|it| &it.predicates);
        let where_clause = Some(parse_quote!(where #(#predicates,)* #(#added,)*));
        let mut generics = Generics { where_clause, ..own.clone() };
        generics.params.insert(0, parse_quote!('__input));
        generics
    })
}

pub(super) fn expand(model: &Model) -> TokenStream {
    let (node, [family_generics, generics]) = (model.ty(), generics(&model.input.generics));
    let (family_parameters, _, family_bounds) = family_generics.split_for_impl();
    let (parameters, _, bounds) = generics.split_for_impl();
    let member = relative(
        model,
        quote!('__input),
        |it| quote!(<#it as __traverse::Family<'__input>>::Member),
    );
    let family =
        relative(model, quote!('static), |it| quote!(<#it as __ast::Typed<'__input>>::Family));

    let visitor = quote!(&mut __traverse::Visitor<'_, '__tree, '__input>);
    let rewriter = quote!(&mut __traverse::Rewriter<'_, '__input>);
    let visit = |ty: &Type| {
        let parts = for_parts(ty, &None, &quote!(traverse(__part, __each)));
        quote!(|__part: &'__tree #ty, __each: #visitor| { #parts })
    };
    let rewrite = |ty: &Type| {
        let parts = for_parts(ty, &Some(quote!(mut)), &quote!(rewrite(__part, __each)));
        quote!(|__part: &mut #ty, __each: #rewriter| { #parts })
    };
    let visit = for_fields(model, |_| true, visit, |_| quote!(__each));
    let rewrite = for_fields(model, is_owned, rewrite, |_| quote!(__each));
    quote! {
        use __branch::{HasBranch as _, HasDebug as _, HasNeither as _};

        impl #family_parameters __traverse::Family<'__input> for #node #family_bounds {
            type Member = #member;
        }

        impl #parameters __ast::Typed<'__input> for #node #bounds {
            type Family = #family;
            fn __visit_fields<'__tree>(&'__tree self, __each: #visitor) { #visit }
            fn __rewrite_fields(&mut self, __each: #rewriter) { #rewrite }
        }

        impl #parameters __ast::Traverse<'__input> for #node #bounds {
            fn __visit<'__tree>(&'__tree self, __each: #visitor) { __traverse::visit_node(self, __each) }
            fn __rewrite(&mut self, __each: #rewriter) { __traverse::rewrite_node(self, __each) }
        }
    }
}
