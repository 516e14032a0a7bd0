//! The `crate = path` option of the derives, for users who depend on Autumn under another name.

use proc_macro2::TokenTree;
use syn::parse::ParseStream;
use syn::{Attribute, Error, LitStr, Path, Result, Token, parse_quote};

/// The path in `#[attribute(crate = path)]`, or else `::autumn`. Other keys are passed over.
pub(crate) fn crate_path(attrs: &[Attribute], attribute: &str) -> Result<Path> {
    let mut found = None;
    for attr in attrs.iter().filter(|attr| attr.path().is_ident(attribute)) {
        attr.parse_args_with(|input: ParseStream| {
            while !input.is_empty() {
                let Some(key) = input.parse::<Option<Token![crate]>>()? else {
                    skip_option(input)?;
                    continue;
                };
                if found.replace(value(input)?).is_some() {
                    return Err(Error::new(key.span, "`crate` is given twice"));
                }
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(())
        })?;
    }
    Ok(found.unwrap_or_else(|| parse_quote!(::autumn)))
}

/// Reads `= path`, or `= "path"` as other derives spell it.
fn value(input: ParseStream) -> Result<Path> {
    input.parse::<Token![=]>()?;
    match input.parse::<Option<LitStr>>()? {
        Some(quoted) => quoted.parse_with(Path::parse_mod_style),
        None => Path::parse_mod_style(input),
    }
}

/// Reads up to and including the next comma.
fn skip_option(input: ParseStream) -> Result<()> {
    while !input.is_empty() {
        if matches!(input.parse()?, TokenTree::Punct(punct) if punct.as_char() == ',') {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use quote::ToTokens;

    use super::*;

    fn read(attr: Attribute) -> String {
        match crate_path(&[parse_quote!(#[other(crate = wrong)]), attr], "state") {
            Ok(path) => path.to_token_stream().to_string().replace(' ', ""),
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn finds_the_path_among_other_keys() {
        assert_eq!(read(parse_quote!(#[state(flag)])), "::autumn");
        assert_eq!(read(parse_quote!(#[state(a = 1, crate = ::x::y, b(crate = z))])), "::x::y");
        assert_eq!(read(parse_quote!(#[state(crate = "crate::peg")])), "crate::peg");
    }

    #[test]
    fn refuses_a_second_path() {
        assert_eq!(read(parse_quote!(#[state(crate = a, crate = b)])), "`crate` is given twice");
    }
}
