//! Finds what a pattern over tokens is about: the innermost variants or literals in it.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;

use super::cursor::Cursor;
use super::pattern::Pattern;

pub(crate) enum Subject {
    /// A string, a character or a number, as it is to be shown.
    Literal(String),
    Variant {
        name: String,
        /// If it has no fields: its path, and a pattern that binds `__part` where it stands.
        sample: Option<(TokenStream, TokenStream)>,
    },
}

impl Pattern {
    /// Empty if it matches any token, or only its guard tells which.
    pub fn subjects(&self) -> Vec<Subject> {
        let in_guard = self.guard.as_ref().and_then(|guard| {
            let tokens: Vec<_> = guard.tokens.clone().into_iter().collect();
            let [.., first, second, TokenTree::Literal(text)] = &tokens[..] else { return None };
            let is_equality =
                format!("{first}{second}") == "==" && !guard.tokens.to_string().contains("||");
            (is_equality && text.to_string().starts_with(['"', '\''])).then(|| shown(text))
        });
        in_guard.map_or_else(
            || subjects(self.tokens.clone(), &|part| part),
            |it| vec![Subject::Literal(it)],
        )
    }
}

fn shown(literal: &proc_macro2::Literal) -> String {
    match syn::Lit::new(literal.clone()) {
        syn::Lit::Str(text) => format!("{:?}", text.value()),
        syn::Lit::Char(character) => format!("{:?}", character.value().to_string()),
        _ => literal.to_string(),
    }
}

fn split(tokens: TokenStream, mark: &str) -> Vec<TokenStream> {
    let (mut cursor, mut parts) = (Cursor::new(tokens, Span::call_site()), Vec::new());
    while !cursor.at_end() {
        parts.push(cursor.take_outside_angles(|it| it.is_punct(0, mark)));
        cursor.next();
    }
    parts
}

/// `around` puts a pattern in this one's place in the whole.
fn subjects(pattern: TokenStream, around: &dyn Fn(TokenStream) -> TokenStream) -> Vec<Subject> {
    split(pattern, "|")
        .into_iter()
        .flat_map(|alternative| of_alternative(alternative, around))
        .collect()
}

fn of_alternative(
    pattern: TokenStream,
    around: &dyn Fn(TokenStream) -> TokenStream,
) -> Vec<Subject> {
    let tokens: Vec<_> = pattern.into_iter().collect();
    let is_prefix =
        |it: &TokenTree| matches!(it, TokenTree::Punct(it) if matches!(it.as_char(), '@' | '&'));
    let tokens = tokens.rsplit(is_prefix).next().unwrap_or_default();
    let (path, fields) = match tokens {
        [TokenTree::Literal(literal)] => return vec![Subject::Literal(shown(literal))],
        [path @ .., TokenTree::Group(fields)] => (path, Some(fields)),
        path => (path, None),
    };
    let inner = fields.into_iter().flat_map(|fields| {
        let parts = split(fields.stream(), ",");
        let is_grouping = path.is_empty() && !fields.stream().into_iter().any(|it| it.to_string() == ",");
        let of_part = |(index, part): (usize, &TokenStream)| match fields.delimiter() {
            _ if is_grouping => subjects(part.clone(), around),
            Delimiter::Parenthesis => subjects(part.clone(), &|inner| {
                let blank = |(other, it): (usize, &TokenStream)| match it.to_string() == ".." {
                    _ if other == index => inner.clone(),
                    true => it.clone(),
                    false => quote!(_),
                };
                let parts = parts.iter().enumerate().map(blank);
                around(quote!(#(#path)* (#(#parts,)*)))
            }),
            Delimiter::Brace => {
                let mut tokens = part.clone().into_iter();
                let field = tokens.next();
                subjects(tokens.skip(1).collect(), &|inner| around(quote!(#(#path)* { #field: #inner, .. })))
            }
            _ => Vec::new(),
        };
        let each: Vec<_> = parts.iter().enumerate().map(of_part).collect();
        // A text says more than the kind beside it.
        let has_text = |all: &Vec<Subject>| matches!(all.first(), Some(Subject::Literal(it)) if it.starts_with('"'));
        let best = each.iter().position(has_text).or_else(|| each.iter().position(|it| !it.is_empty()));
        best.and_then(|index| each.into_iter().nth(index)).unwrap_or_default()
    });
    let inner: Vec<_> = inner.collect();
    let name = path.last().map(ToString::to_string).filter(|it| it.starts_with(char::is_uppercase));
    match name.filter(|name| inner.is_empty() && !["Ok", "Err", "Some", "None"].contains(&&**name))
    {
        Some(name) => {
            // A constant need not have the type of what it is compared with.
            let is_unit = fields.is_none() && name.contains(char::is_lowercase);
            let sample = is_unit.then(|| (quote!(#(#path)*), around(quote!(__part))));
            vec![Subject::Variant { name, sample }]
        }
        None => inner,
    }
}
