//! The type that is derived for, with its `#[ast(..)]` options read.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Error, Fields, Member, PathSegment, Result, Type};

use crate::diagnostic::did_you_mean;

pub(super) struct Model<'a> {
    pub input: &'a DeriveInput,
    /// A struct is its own only variant.
    pub variants: Vec<Variant<'a>>,
    /// It is no node, but shown in its parent's line.
    pub is_leaf: bool,
}

pub(super) struct Variant<'a> {
    pub name: &'a Ident,
    pub path: TokenStream,
    pub fields: Vec<Field<'a>>,
    /// What it holds takes its place in the tree.
    pub is_transparent: bool,
}

pub(super) struct Field<'a> {
    pub member: Member,
    /// The name of its variable in generated code.
    pub variable: Ident,
    pub ty: &'a Type,
    pub filling: Filling,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Filling {
    Bound,
    Parsed,
    Span,
    Default,
}

/// The options among `attributes`, each of which must be `allowed` there.
fn options(attributes: &[Attribute], allowed: &[&str], mistakes: &mut Vec<Error>) -> Vec<Ident> {
    let mut found = Vec::new();
    for attribute in attributes.iter().filter(|it| it.path().is_ident("ast")) {
        let outcome = attribute.parse_nested_meta(|meta| {
            let name = meta.path.to_token_stream().to_string();
            if !allowed.contains(&name.as_str()) {
                let advice = did_you_mean(&name, allowed.iter().map(ToString::to_string));
                return Err(
                    meta.error(format!("the options here are `{}`{advice}", allowed.join("`, `")))
                );
            }
            if name == "crate" {
                meta.value()?.step(|cursor| {
                    let mut rest = *cursor;
                    while let Some((_, next)) =
                        rest.token_tree().filter(|it| it.0.to_string() != ",")
                    {
                        rest = next;
                    }
                    Ok(((), rest))
                })?;
            }
            found.extend(meta.path.get_ident().cloned());
            Ok(())
        });
        mistakes.extend(outcome.err());
    }
    found
}

fn fields<'a>(fields: &'a Fields, mistakes: &mut Vec<Error>) -> Vec<Field<'a>> {
    let read = |(index, (field, member)): (usize, (&'a syn::Field, Member))| {
        let options = options(&field.attrs, &["span", "default", "parse"], mistakes);
        if let [first, second, ..] = &options[..] {
            mistakes.push(Error::new(second.span(), format!("this field is `{first}` already")));
        }
        let filling = match options.first().map(Ident::to_string).as_deref() {
            Some("span") => Filling::Span,
            Some("default") => Filling::Default,
            Some(_) => Filling::Parsed,
            None => Filling::Bound,
        };
        Field { member, variable: format_ident!("__field{index}"), ty: &field.ty, filling }
    };
    fields.iter().zip(fields.members()).enumerate().map(read).collect()
}

fn points_to(ty: &Type, name: &Ident) -> bool {
    match ty {
        Type::Reference(reference) => points_to(&reference.elem, name),
        _ => last_segment(ty).is_some_and(|segment| {
            // Any other wrapper may be the user's alias for a pointer.
            let is_pointer = !["Option", "Vec", "VecDeque"].iter().any(|it| segment.ident == it);
            segment.ident == *name
                || is_pointer && first_type(segment).is_some_and(|inner| points_to(inner, name))
        }),
    }
}

impl<'a> Model<'a> {
    pub fn read(input: &'a DeriveInput, mistakes: &mut Vec<Error>) -> Result<Self> {
        let own = options(&input.attrs, &["crate", "leaf", "transparent"], mistakes);
        let has = |option: &str| own.iter().any(|it| it == option);
        let (name, is_transparent) = (&input.ident, has("transparent"));
        let variants = match &input.data {
            Data::Struct(data) => {
                let fields = fields(&data.fields, mistakes);
                vec![Variant { name, path: quote!(#name), fields, is_transparent }]
            }
            Data::Enum(data) => {
                let read = |variant: &'a syn::Variant| {
                    let options = options(&variant.attrs, &["transparent"], mistakes);
                    let own_name = &variant.ident;
                    Variant {
                        name: own_name,
                        path: quote!(#name::#own_name),
                        fields: fields(&variant.fields, mistakes),
                        is_transparent: is_transparent || !options.is_empty(),
                    }
                };
                data.variants.iter().map(read).collect()
            }
            Data::Union(data) => {
                return Err(Error::new(data.union_token.span, "a node is a struct or an enum"));
            }
        };
        Ok(Model { input, variants, is_leaf: has("leaf") })
    }

    pub fn is_struct(&self) -> bool {
        matches!(self.input.data, Data::Struct(_))
    }

    /// Whether a variant has the shape `Name(Name)`, perhaps through a pointer.
    pub fn is_wrapper(&self, variant: &Variant) -> bool {
        let [Field { member: Member::Unnamed(_), ty, .. }] = &variant.fields[..] else {
            return false;
        };
        !self.is_struct() && points_to(ty, variant.name)
    }

    /// The type itself, with its generics.
    pub fn ty(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (&self.input.ident, self.input.generics.split_for_impl());
        quote!(#name #arguments)
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Group(group) => last_segment(&group.elem),
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

fn first_type(segment: &PathSegment) -> Option<&Type> {
    let syn::PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    arguments.args.iter().find_map(|argument| match argument {
        syn::GenericArgument::Type(inner) => Some(inner),
        _ => None,
    })
}

/// The `T` of a `Wrapper<T>` whose name is among `wrappers`, with that name.
pub(super) fn wrapped<'t>(ty: &'t Type, wrappers: &[&str]) -> Option<(String, &'t Type)> {
    let segment = last_segment(ty)?;
    let name = segment.ident.to_string();
    first_type(segment).filter(|_| wrappers.contains(&name.as_str())).map(|inner| (name, inner))
}
