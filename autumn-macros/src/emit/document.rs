//! The `Document` of a grammar with `#[document]`, and what joins it to the runtime.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::emitter::Emitter;
use super::names::Generics;
use super::snippets::advance;
use super::spans::at;
use super::target::{Function, Mode, Target};
use crate::ir::optimized::{Expr, Kind, Rewrite, Sequence};
use crate::ir::{Finish, RuleId};
use crate::syntax::{mentions_any, name_of, with_lifetimes_as};

/// The code of a document, by where it goes.
#[derive(Default)]
pub(super) struct DocumentCode {
    pub interface: TokenStream,
    /// For the module of the rules.
    pub inner: TokenStream,
    pub called: Vec<Function>,
}

/// The builders that the alternatives of an expression end in.
fn final_builders(expr: &Expr, names: &mut Vec<String>) {
    match &expr.kind {
        Kind::Sequence(Sequence { finish: Finish::Build(builder), .. }) => {
            names.push(name_of(&builder.name))
        }
        Kind::Choice(alternatives) => alternatives.iter().for_each(|it| final_builders(it, names)),
        Kind::Special(Rewrite::Share { rest: body, .. }) | Kind::Scoped { body, .. } => {
            final_builders(body, names)
        }
        _ => {}
    }
}

/// The grammar's generics as a document has them. It keeps the parameters, so all their lifetimes
/// become one, `'parameters`, and `'input` is left for what borrows the text.
struct DocumentGenerics<'a> {
    own: &'a Generics,
    /// Each list ends in a comma.
    types: TokenStream,
    declared_types: TokenStream,
    /// The grammar's own arguments.
    arguments: TokenStream,
    bounds: TokenStream,
}

impl<'a> DocumentGenerics<'a> {
    fn new(target: &'a Target) -> Self {
        let (own, declarations) = (&target.names.generics, target.names.declarations);
        let Generics { lifetimes, used, declared, bounds } = own;
        let outliving = declarations.generics.type_params().map(|it| &it.ident);
        let types = declarations.parameters.iter().map(|(_, ty)| ty);
        let generic_types = types.filter(|ty| mentions_any(ty, &Vec::from_iter(used)));
        let bounds =
            quote!(#(#bounds,)* #(#outliving: 'input,)* #(#generic_types: ::core::clone::Clone,)*);
        DocumentGenerics {
            own,
            types: quote!(#(#used,)*),
            declared_types: quote!(#(#declared,)*),
            arguments: with_lifetimes_as(&own.arguments(), &lifetimes[1..], "parameters"),
            bounds: with_lifetimes_as(&bounds, lifetimes, "parameters"),
        }
    }

    fn stored(&self, ty: &TokenStream) -> TokenStream {
        with_lifetimes_as(ty, &self.own.lifetimes, "parameters")
    }
}

impl Target<'_> {
    pub(super) fn document(&self) -> DocumentCode {
        let Some(rule) = self.document_rule() else { return DocumentCode::default() };
        let (signature, generics) = (self.signature(rule), DocumentGenerics::new(self));
        let conditions = &signature.attributes.conditions;
        let mut emitter = Emitter::new(self, self.function(rule, Mode::Match, true));
        let (function, failed) = (emitter.callee(rule, Mode::Match), emitter.label("failed"));
        let skip =
            self.analysed.grammar.skip_ahead_of(rule).map(|skip| emitter.skip(skip, &failed));
        let call = advance(
            &self.outside_call(function, Vec::new()),
            Mode::Match,
            Span::call_site(),
            &failed,
        );
        let head = self.head(
            &Ident::new("__document", Span::call_site()),
            &Generics::default(),
            &[],
            &quote!(()),
        );
        let language = self.language(rule, &generics);
        let inner = quote! {
            #(#conditions)*
            #head {
                #failed: { #skip #call; return ::core::option::Option::Some((__pos, ())); }
                ::core::option::Option::None
            }
            #language
        };
        let mut interface = self.syntax_kind(&signature.visibility, conditions);
        interface.extend(self.document_struct(rule, &generics));
        DocumentCode { interface, inner, called: emitter.called }
    }

    /// An expression for a clone of each parameter of `__language`.
    fn cloned_parameters(&self) -> Vec<TokenStream> {
        let clone = |(index, (name, _)): (usize, &(Ident, _))| {
            let index = syn::Index { index: index as u32, span: at(name.span()) };
            quote_spanned!(at(name.span())=> ::core::clone::Clone::clone(&__language.0.#index))
        };
        self.names.declarations.parameters.iter().enumerate().map(clone).collect()
    }

    fn language(&self, rule: RuleId, generics: &DocumentGenerics) -> TokenStream {
        let DocumentGenerics { types, declared_types, arguments, bounds, .. } = generics;
        let (declarations, signature) = (self.names.declarations, self.signature(rule));
        let (krate, conditions) = (&declarations.krate, &signature.attributes.conditions);
        let stored = declarations.parameters.iter().map(|(_, ty)| generics.stored(ty));
        let markers = declarations.generics.type_params().map(|it| &it.ident);
        let (name, mut builders) =
            (name_of(signature.attributes.kind.as_ref().unwrap_or(&signature.name)), Vec::new());
        let body = &self.analysed.grammar[rule].body;
        final_builders(body, &mut builders);
        let is_built =
            matches!(body.kind, Kind::Sequence(_)) && signature.attributes.kind.is_none();
        let default = builders.first().filter(|_| is_built).unwrap_or(&name);
        let builders = builders.iter().filter(|_| signature.attributes.kind.is_none());
        let (root, clones) = (quote!(__Root<#arguments>), self.cloned_parameters());
        let list = quote! {
            (&'input mut __Own<#arguments>, <#root as __rt::StateTree>::Guests<'input, __rt::End<true>>)
        };
        quote! {
            #(#conditions)*
            pub struct __Language<'parameters, #declared_types>(
                pub(super) (#(#stored,)*),
                pub(super) ::core::marker::PhantomData<fn() -> (&'parameters (), #(*const #markers,)*)>,
            ) where #bounds;

            #(#conditions)*
            pub struct __Memory<'input, 'parameters: 'input, #declared_types>(
                #root,
                __rt::recording::Saved<#list>,
                ::core::marker::PhantomData<fn() -> &'parameters ()>,
            ) where #bounds;

            #(#conditions)*
            impl<'parameters, #declared_types> #krate::document::Language<'parameters>
                for __Language<'parameters, #types> where #bounds
            {
                type Kind = self::super::SyntaxKind;
                type Memory<'input> = __Memory<'input, 'parameters, #types> where 'parameters: 'input;
                const VOCABULARY: &'static __rt::Vocabulary = &__VOCABULARY;
                const ROOTS: &'static #krate::document::Roots =
                    &#krate::document::Roots { rule: #name, builders: &[#(#builders),*], default: #default };

                fn memory<'input>(&self) -> Self::Memory<'input> where 'parameters: 'input {
                    let __language = self;
                    __Memory(initial_states(#(#clones),*), ::core::option::Option::None, ::core::marker::PhantomData)
                }

                fn pass<'input>(
                    __memory: &mut Self::Memory<'input>,
                    __pass: __rt::recording::Pass<'input>,
                ) -> __rt::recording::Ending where 'parameters: 'input {
                    let __grammars = __rt::StateTree::split(&mut __memory.0, __rt::End::<true>);
                    if __pass.tracks() {
                        __pass.run(__grammars, &mut __memory.1, |__cx, __pos| __document::<#types _, true>(__cx, __pos))
                    } else {
                        __pass.run(__grammars, &mut __memory.1, |__cx, __pos| {
                            __document::<#types _, { ::core::cfg!(debug_assertions) }>(__cx, __pos)
                        })
                    }
                }
            }
        }
    }

    fn document_struct(&self, rule: RuleId, generics: &DocumentGenerics) -> TokenStream {
        let DocumentGenerics { own, types, declared_types, .. } = generics;
        let (declarations, signature) = (self.names.declarations, self.signature(rule));
        let (krate, rt) = (&declarations.krate, &self.names.rt);
        let input = [&own.lifetimes[0].ident];
        let borrows = own.lifetimes.len() > 1
            || declarations.parameters.iter().any(|it| mentions_any(&it.1, &input));
        let kept =
            syn::Lifetime::new(if borrows { "'parameters" } else { "'static" }, Span::call_site());
        let parameters = [syn::Lifetime::new("'parameters", Span::call_site())];
        let public = |code: &TokenStream| {
            self.with_users_paths(with_lifetimes_as(code, &parameters, &kept.ident.to_string()))
        };
        let lifetime = borrows.then(|| quote!(#kept,));
        let (declared, bounds) = (quote!(#lifetime #declared_types), public(&generics.bounds));
        let (wrapper, language) =
            (quote!(Document<#lifetime #types>), quote!(__autumn::__Language<#kept, #types>));
        let inner = quote!(#krate::document::Document<#kept, #language>);

        let (names, stored): (Vec<_>, Vec<_>) = declarations
            .parameters
            .iter()
            .map(|(name, ty)| (name, public(&generics.stored(ty))))
            .unzip();
        let output = signature.output.clone().unwrap_or_else(|| quote!(()));
        let output = public(&with_lifetimes_as(&output, &own.lifetimes[1..], "parameters"));
        let made = quote!(__autumn::__Language((#(#names,)*), ::core::marker::PhantomData));
        let text = quote!(_text: impl ::core::convert::Into<#rt::recording::String>);
        let (visibility, conditions) = (&signature.visibility, &signature.attributes.conditions);
        let (name, clones) = (&signature.name, self.cloned_parameters());
        let doc = format!(
            "A text that is read as [`{0}`](fn@{0}), and may be broken and changing.",
            name_of(name)
        );
        let from_text = names.is_empty().then(|| quote! {
            #(#conditions)*
            impl<#declared> ::core::convert::From<#rt::recording::String> for #wrapper where #bounds {
                fn from(_text: #rt::recording::String) -> Self {
                    Self::new(_text)
                }
            }
        });
        quote! {
            #(#conditions)*
            #[doc = #doc]
            #visibility struct Document<#declared>(#inner) where #bounds;

            #(#conditions)*
            impl<#declared> #wrapper where #bounds {
                /// Parses a text, and repairs its errors.
                pub fn new(#text, #(#names: #stored),*) -> Self {
                    Self(#krate::document::Document::__new(_text.into(), #made, ::core::option::Option::None))
                }

                /// The same within the limits `max_depth`, `max_stack`, `max_errors` and `memo_limit`.
                pub fn with_options(#text, _options: &#krate::Options, #(#names: #stored),*) -> Self {
                    Self(#krate::document::Document::__new(_text.into(), #made, ::core::option::Option::Some(_options)))
                }

                /// Builds the rule's value from the repaired text. Its spans point into the text as
                /// it is, and are empty for what a repair made up.
                ///
                /// # Errors
                ///
                /// If an error could not be repaired.
                pub fn value<'input>(&'input self) -> ::core::result::Result<#output, #krate::ParseError> {
                    self.0.__value(|__language, __text, __options| {
                        let mut __parser = Parser::<#types>::new(__text, #(#clones),*);
                        __parser.options = __options;
                        __parser.#name()
                    })
                }
            }

            #from_text
            #(#conditions)*
            #krate::__wrap_document!([#declared] #wrapper => #inner, SyntaxKind, [#bounds]);
        }
    }
}
