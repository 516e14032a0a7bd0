//! `#[spans]`: adds the field for a span to each variant, which a derive cannot do.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{
    Data, DeriveInput, Error, Fields, FieldsNamed, FieldsUnnamed, Result, Type, parse_quote,
};

use super::model::{Filling, Model, Variant};
use crate::derive::crate_path::crate_path;
use crate::syntax::mentions_any;

/// `prefix` is the new field's visibility.
fn add_span(fields: &mut Fields, prefix: TokenStream, ty: &Type) -> Result<()> {
    let prefix = quote!(#[doc = "Where it stands in the input."] #[ast(span)] #prefix);
    if let Some(taken) = fields.iter().flat_map(|it| &it.ident).find(|it| *it == "span") {
        let message = "`#[spans]` adds a field of this name; mark it `#[ast(span)]`, or rename it";
        return Err(Error::new(taken.span(), message));
    }
    let named: FieldsNamed = parse_quote!({ #prefix span: #ty });
    let unnamed: FieldsUnnamed = parse_quote!((#prefix #ty));
    match fields {
        Fields::Named(fields) => fields.named.extend(named.named),
        Fields::Unnamed(fields) => fields.unnamed.extend(unnamed.unnamed),
        Fields::Unit => *fields = Fields::Named(named),
    }
    Ok(())
}

/// `argument` is the type of the spans, or empty.
pub(crate) fn add_spans(argument: TokenStream, input: &mut DeriveInput) -> Result<()> {
    // A derive above this attribute has already run, and is no longer among the item's attributes.
    let derive = Ident::new("derive", Span::call_site());
    if !input.attrs.iter().any(|it| mentions_any(&it.to_token_stream(), &[&derive])) {
        return Err(Error::new(Span::call_site(), "put `#[spans]` above `#[derive(Ast)]`"));
    }
    let krate = crate_path(&input.attrs, "ast")?;
    let ty = syn::parse2(if argument.is_empty() { quote!(#krate::Span) } else { argument })?;
    // The derive reports mistakes in the options.
    let model = Model::read(input, &mut Vec::new())?;
    let lacks_span = |variant: &Variant| {
        let has_span = variant.fields.iter().any(|it| it.filling == Filling::Span);
        !(has_span || variant.is_transparent || model.is_wrapper(variant))
    };
    let lacking: Vec<_> = model.variants.iter().map(lacks_span).collect();
    match &mut input.data {
        Data::Struct(data) if lacking[0] => {
            add_span(&mut data.fields, input.vis.to_token_stream(), &ty)
        }
        Data::Enum(data) => {
            let mut variants = data.variants.iter_mut().zip(lacking).filter(|it| it.1);
            variants.try_for_each(|(it, _)| add_span(&mut it.fields, quote!(), &ty))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(mut input: DeriveInput) -> String {
        add_spans(quote!(), &mut input).unwrap_err().to_string()
    }

    #[test]
    fn says_where_it_belongs_and_which_field_is_in_its_way() {
        assert_eq!(error(parse_quote! { struct S; }), "put `#[spans]` above `#[derive(Ast)]`");
        let taken = error(parse_quote! { #[derive(Ast)] enum E { A { span: u8 } } });
        assert!(taken.starts_with("`#[spans]` adds a field of this name"), "{taken}");
    }
}
