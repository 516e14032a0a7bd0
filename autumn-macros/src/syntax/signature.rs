//! Attributes, visibility, generics and parameters.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::cursor::Cursor;
use super::rust::Code;
use super::tree::{Attributes, Parameter, ParameterKind, Signature};
use super::types::{
    GENERATED_TYPES, parse_named_type, parse_type, refuse_impl, with_dyn_for_impl,
    with_input_lifetime,
};
use crate::diagnostic::{Diagnostics, Error, Lint, Result};

pub(super) fn attributes(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Attributes {
    let mut attributes = Attributes::default();
    while cursor.is_punct(0, "#") && cursor.is_group(1, Delimiter::Bracket) {
        cursor.next();
        let group = cursor.eat_group(Delimiter::Bracket);
        if let Some(Err(error)) = group.map(|group| attribute(&group, &mut attributes)) {
            diagnostics.report(error);
        }
    }
    attributes
}

fn attribute(group: &Group, attributes: &mut Attributes) -> Result<()> {
    let mut cursor = Cursor::new(flattened(group.stream()), group.span_close());
    let whole = quote_spanned!(group.span()=> # #group);
    let name = cursor.ident("the name of an attribute")?;
    match name.to_string().as_str() {
        "memo" => {
            attributes.memo = Some(name.span());
            cursor.finish("`]`: `#[memo]` takes no arguments")?;
        }
        "label" => {
            let misuse = || Error::new(name.span(), "write a label as `#[label = \"text\"]`");
            cursor.punct("=", "").map_err(|_| misuse())?;
            let text = syn::parse2::<syn::LitStr>(cursor.rest()).map_err(|_| misuse())?;
            attributes.label = Some(text.value());
        }
        "document" => {
            attributes.document = Some(name.span());
            attributes.has_landmarks = cursor.eat_punct("=") && cursor.eat_word("__landmarks");
            cursor.finish("`]`: `#[document]` takes no arguments")?;
        }
        "stream" => {
            attributes.stream = Some(name.span());
            cursor.finish("`]`: `#[stream]` takes no arguments")?;
        }
        "no_skip" => {
            attributes.no_skip = Some(name.span());
            cursor.finish("`]`: `#[no_skip]` takes no arguments")?;
        }
        "kind" => {
            let misuse = || Error::new(name.span(), "write `#[kind(Name)]` or `#[kind(hidden)]`");
            let inside = cursor.eat_group(Delimiter::Parenthesis).ok_or_else(misuse)?;
            attributes.kind = Some(syn::parse2(inside.stream()).map_err(|_| misuse())?);
        }
        "complete" => {
            let message = "write `#[complete(strings)]`, with an expression that yields them";
            let inside =
                cursor.eat_group(Delimiter::Parenthesis).filter(|it| !it.stream().is_empty());
            let inside = inside.ok_or_else(|| Error::new(name.span(), message))?;
            attributes.complete = Some(Code::new(inside.stream(), inside.span()));
        }
        "allow" => {
            let list = cursor.group(Delimiter::Parenthesis, "a list of names in parentheses")?;
            let entries = Cursor::inside(&list).list(|cursor| Ok(cursor.take_rust_expression()))?;
            for entry in entries {
                match syn::parse2::<Ident>(entry.clone()) {
                    Ok(name) => {
                        // Any other is rustc's to know, or to call unknown.
                        if !Lint::ALL.iter().any(|lint| name == lint.name()) {
                            attributes.others.push(quote_spanned!(name.span()=> #[allow(#name)]));
                        }
                        attributes.allows.push(name);
                    }
                    Err(_) if entry.to_string().starts_with("reason") => {}
                    Err(_) => attributes.others.push(quote!(#[allow(#entry)])),
                }
            }
        }
        "doc" => attributes.docs.push(whole),
        "deprecated" | "must_use" => attributes.public.push(whole),
        "cfg" => attributes.conditions.push(whole),
        _ => attributes.others.push(whole),
    }
    Ok(())
}

/// Opens the invisible group of a `$meta` fragment.
fn flattened(stream: TokenStream) -> TokenStream {
    match stream.clone().into_iter().next() {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => group.stream(),
        _ => stream,
    }
}

pub(super) fn visibility(cursor: &mut Cursor) -> TokenStream {
    if let Some(group) = cursor.eat_group(Delimiter::None) {
        return group.stream();
    }
    let mut tokens = TokenStream::new();
    if cursor.is_word(0, "pub") {
        tokens.extend(cursor.next());
        tokens.extend(cursor.eat_group(Delimiter::Parenthesis).map(TokenTree::Group));
    }
    tokens
}

pub(super) fn generics(cursor: &mut Cursor) -> Result<syn::Generics> {
    let Some(inside) = cursor.eat_angles()? else { return Ok(syn::Generics::default()) };
    let mut generics: syn::Generics = syn::parse2(quote!(<#inside>))?;
    // Every generated item has `'input` already.
    for parameter in std::mem::take(&mut generics.params) {
        match parameter {
            syn::GenericParam::Lifetime(input) if input.lifetime.ident == "input" => {
                let bounds = input.bounds;
                generics.make_where_clause().predicates.push(syn::parse2(quote!('input: #bounds))?);
            }
            syn::GenericParam::Type(ty) if GENERATED_TYPES.iter().any(|it| ty.ident == it) => {
                let message =
                    format!("the grammar's module has a type `{}`; rename this", ty.ident);
                return Err(Error::new(ty.ident.span(), message));
            }
            _ => generics.params.push(parameter),
        }
    }
    Ok(generics)
}

pub(super) fn where_clause(
    cursor: &mut Cursor,
    generics: &mut syn::Generics,
    stop: impl Fn(&Cursor) -> bool,
) -> Result<()> {
    if cursor.is_word(0, "where") {
        let clause: syn::WhereClause = syn::parse2(cursor.take_outside_angles(stop))?;
        generics.make_where_clause().predicates.extend(clause.predicates);
    }
    Ok(())
}

pub(super) fn parameters(cursor: &mut Cursor) -> Result<Vec<Parameter>> {
    let Some(group) = cursor.eat_group(Delimiter::Parenthesis) else { return Ok(Vec::new()) };
    let parameters = Cursor::inside(&group).list(parameter)?;
    for (index, Parameter { name, .. }) in parameters.iter().enumerate() {
        if parameters[..index].iter().any(|earlier| earlier.name == *name) {
            return Err(Error::new(name.span(), format!("there is already a parameter `{name}`")));
        }
    }
    Ok(parameters)
}

fn parameter(cursor: &mut Cursor) -> Result<Parameter> {
    let name = cursor.name("the name of a parameter")?;
    cursor.punct(":", "`:` and a type, or `: rule` for a parsing expression")?;
    let kind = if cursor.eat_word("rule") {
        let output = cursor.eat_angles()?.map(|ty| {
            parse_named_type(&mut Cursor::new(ty, name.span()), |_| false).map(with_input_lifetime)
        });
        ParameterKind::Rule(output.transpose()?)
    } else {
        ParameterKind::Value(parse_type(cursor, |cursor| cursor.is_punct(0, ","))?)
    };
    Ok(Parameter { name, kind })
}

/// All that follows a rule's name, up to and including `=`.
pub(super) fn complete(cursor: &mut Cursor, signature: &mut Signature) -> Result<()> {
    let at_body = |cursor: &Cursor| cursor.is_punct(0, "=");
    signature.generics = generics(cursor)?;
    signature.parameters = parameters(cursor)?;
    if cursor.eat_punct("->") {
        let ty = parse_type(cursor, |cursor| at_body(cursor) || cursor.is_word(0, "where"))?;
        signature.output = Some(with_input_lifetime(with_dyn_for_impl(&ty)));
        refuse_impl(&ty)?;
    }
    where_clause(cursor, &mut signature.generics, at_body)?;
    cursor.punct("=", if signature.output.is_some() { "`=`" } else { "`=` or `-> Type`" })
}
