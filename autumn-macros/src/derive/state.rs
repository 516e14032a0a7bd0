//! `#[derive(State)]`: each operation is done on every field.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{
    Data, DeriveInput, Error, Fields, GenericParam, Generics, Index, Path, Result, Token,
    parse_quote,
};

use super::crate_path::crate_path;

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let fields = fields(input)?;
    check_options(input, fields)?;
    let autumn = crate_path(&input.attrs, "state")?;

    let name = &input.ident;
    let (_, arguments, _) = input.generics.split_for_impl();
    let this = quote!(#name #arguments);
    let generics = bounded_generics(input, fields, &autumn);
    let (parameters, _, bounds) = generics.split_for_impl();

    // Spanned, so that a field that is no state is the place of the error.
    let states: Vec<_> = fields
        .iter()
        .map(|syn::Field { ty, .. }| quote_spanned!(ty.span()=> <#ty as #autumn::State>))
        .collect();
    let members: Vec<_> = fields.members().collect();
    let indices: Vec<_> = (0..fields.len()).map(Index::from).collect();

    let captured = input.generics.params.iter().map(|parameter| match parameter {
        GenericParam::Lifetime(it) => it.lifetime.to_token_stream(),
        GenericParam::Type(it) => it.ident.to_token_stream(),
        GenericParam::Const(it) => it.ident.to_token_stream(),
    });

    let snapshot = format_ident!("__{name}Snapshot", span = Span::call_site());
    let delta = format_ident!("__{name}Delta", span = Span::call_site());
    let holders =
        [(&snapshot, quote!((#(#states::Snapshot,)*))), (&delta, quote!((#(#states::Delta,)*)))]
            .map(|(name, parts)| replace_self(holder(name, &parts, &generics), &this));

    Ok(quote! {
        #[allow(private_bounds, non_camel_case_types)]
        const _: () = {
            #(#holders)*

            #[automatically_derived]
            impl #parameters #autumn::State for #this #bounds {
                type Snapshot = #snapshot #arguments;
                type Delta = #delta #arguments;

                #[inline]
                fn snapshot(&self) -> Self::Snapshot {
                    #snapshot((#(#states::snapshot(&self.#members),)*), ::core::marker::PhantomData)
                }

                #[inline]
                fn restore(&mut self, snapshot: &Self::Snapshot) {
                    #(#states::restore(&mut self.#members, &snapshot.0.#indices);)*
                }

                #[inline]
                fn diff(&self, since: &Self::Snapshot) -> Self::Delta {
                    #delta(
                        (#(#states::diff(&self.#members, &since.0.#indices),)*),
                        ::core::marker::PhantomData,
                    )
                }

                #[inline]
                fn merge(&mut self, delta: &Self::Delta) {
                    #(#states::merge(&mut self.#members, &delta.0.#indices);)*
                }

                #[inline]
                fn same(&self, snapshot: &Self::Snapshot) -> ::core::primitive::bool {
                    true #(&& #states::same(&self.#members, &snapshot.0.#indices))*
                }

                #[inline]
                fn checkpoint(__this: &Self) -> Self::Snapshot {
                    #snapshot((#(#states::checkpoint(&__this.#members),)*), ::core::marker::PhantomData)
                }

                #[inline]
                fn roll_back(__this: &mut Self, __checkpoint: &Self::Snapshot) {
                    #(#states::roll_back(&mut __this.#members, &__checkpoint.0.#indices);)*
                }

                #[inline]
                fn watch(__this: &mut Self) -> impl ::core::ops::FnOnce(&mut Self) + use<#(#captured),*> {
                    let __watches = (#(#states::watch(&mut __this.#members),)*);
                    move |__this: &mut Self| { #((__watches.#indices)(&mut __this.#members);)* }
                }

                #[inline]
                fn forget_past(__this: &mut Self) {
                    #(#states::forget_past(&mut __this.#members);)*
                }

                #[inline]
                fn redoes_by_restoring() -> ::core::primitive::bool {
                    true #(&& #states::redoes_by_restoring())*
                }

                #autumn::__private::if_documents! {
                    fn __inspect(
                        __this: &mut Self,
                        __then: ::core::option::Option<&Self::Snapshot>,
                        __inspector: &mut dyn #autumn::__private::recording::Inspector,
                    ) {
                        #(#states::__inspect(&mut __this.#members, __then.map(|__all| &__all.0.#indices), __inspector);)*
                    }
                }
            }
        };
    })
}

fn fields(input: &DeriveInput) -> Result<&Fields> {
    let (keyword, kind) = match &input.data {
        Data::Struct(data) => return Ok(&data.fields),
        Data::Enum(data) => (data.enum_token.span, "an enum"),
        Data::Union(data) => (data.union_token.span, "a union"),
    };
    let name = &input.ident;
    let message = format!(
        "`State` can be derived only for a struct of states; \
         to keep {kind} as state, use `CopyState<{name}>`"
    );
    Err(Error::new(keyword, message))
}

fn check_options(input: &DeriveInput, fields: &Fields) -> Result<()> {
    let is_ours = |attr: &&syn::Attribute| attr.path().is_ident("state");
    if let Some(attr) = fields.iter().flat_map(|field| &field.attrs).find(is_ours) {
        let message =
            "a field takes no `#[state]` options; to leave it out, make it an `InertState`";
        return Err(Error::new_spanned(attr, message));
    }
    input.attrs.iter().filter(is_ours).try_for_each(|attr| {
        attr.parse_nested_meta(|option| {
            if !option.path.is_ident("crate") {
                return Err(option.error("unknown option; the only one is `crate = path`"));
            }
            while !option.input.is_empty() && !option.input.peek(Token![,]) {
                option.input.parse::<TokenTree>()?;
            }
            Ok(())
        })
    })
}

/// The struct's generics, and the demand that each generic field be a state. rustc cannot choose
/// between bounds that differ only in lifetimes, so such fields rely on the struct's own bounds.
fn bounded_generics(input: &DeriveInput, fields: &Fields, autumn: &Path) -> Generics {
    let types = input.generics.type_params().map(|parameter| &parameter.ident);
    let consts = input.generics.const_params().map(|parameter| &parameter.ident);
    let parameters: Vec<_> = types.chain(consts).collect();

    let spellings: Vec<_> = fields.iter().map(|field| spelling(&field.ty)).collect();

    let mut generics = input.generics.clone();
    for (syn::Field { ty, .. }, (exact, shape)) in fields.iter().zip(&spellings) {
        let ambiguous = spellings.iter().any(|other| other.1 == *shape && other.0 != *exact);
        if !ambiguous && mentions(ty.to_token_stream(), &parameters) {
            generics.make_where_clause().predicates.push(parse_quote!(#ty: #autumn::State));
        }
    }
    generics
}

/// A type as text, with and without the names of its lifetimes.
fn spelling(ty: &syn::Type) -> (String, String) {
    let exact = ty.to_token_stream().to_string();
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    let mut pieces = exact.split('\'');
    let head = pieces.next();
    let shape =
        head.into_iter().chain(pieces.map(|rest| rest.trim_start_matches(in_name))).collect();
    (exact, shape)
}

/// A struct around `parts`, the tuple of the fields' snapshots or deltas. The tuple itself could
/// not be the associated type of a public struct, as it may name private types.
/// `Self` in the result stands for the user's struct.
fn holder(name: &Ident, parts: &TokenStream, generics: &Generics) -> TokenStream {
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let predicates = bounds.into_iter().flat_map(|bounds| &bounds.predicates);
    let shown = name.to_string().trim_start_matches('_').to_owned();
    quote! {
        #[doc(hidden)]
        pub struct #name #parameters (#parts, ::core::marker::PhantomData<fn(&Self)>) #bounds;

        // The `for` keeps a bound that does not hold from being an error.
        #[automatically_derived]
        impl #parameters ::core::clone::Clone for #name #arguments
        where
            #(#predicates,)*
            for<'__any> #parts: ::core::clone::Clone,
        {
            #[inline]
            fn clone(&self) -> #name #arguments {
                #name(::core::clone::Clone::clone(&self.0), ::core::marker::PhantomData)
            }
        }

        #[automatically_derived]
        impl #parameters ::core::fmt::Debug for #name #arguments #bounds {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_struct(#shown).finish_non_exhaustive()
            }
        }
    }
}

fn mentions(tokens: TokenStream, names: &[&Ident]) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => names.contains(&&ident),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}

fn replace_self(tokens: TokenStream, this: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" => this.clone(),
        TokenTree::Group(group) => {
            let mut replaced = Group::new(group.delimiter(), replace_self(group.stream(), this));
            replaced.set_span(group.span());
            replaced.into_token_stream()
        }
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(input: DeriveInput) -> String {
        expand(&input).unwrap_err().to_string()
    }

    #[test]
    fn says_what_to_use_for_an_enum() {
        let message = error(parse_quote! { enum Mode { Text, Code } });
        assert!(message.ends_with("to keep an enum as state, use `CopyState<Mode>`"), "{message}");
    }

    #[test]
    fn refuses_options_that_it_does_not_have() {
        assert!(
            error(parse_quote! { #[state(krate = a)] struct S; }).starts_with("unknown option")
        );
        assert!(error(parse_quote! { struct S(#[state(skip)] u8); }).contains("`InertState`"));
    }
}
