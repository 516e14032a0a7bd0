//! The `Stream` of a grammar with `#[stream]`, and what joins it to the runtime.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::names::{Generics, Names};
use super::spans::at;
use super::target::{Function, Mode, Target};
use crate::ir::RuleId;
use crate::syntax::{name_of, with_lifetimes_as};

/// The code of a stream, by where it goes.
#[derive(Default)]
pub(super) struct StreamCode {
    pub interface: TokenStream,
    /// For the module of the rules.
    pub inner: TokenStream,
    pub called: Vec<Function>,
}

/// The grammar's generics less `'input`. Each list ends in a comma.
struct StreamGenerics {
    parameters: TokenStream,
    arguments: TokenStream,
    /// The grammar's own arguments while no record is being parsed.
    at_rest: TokenStream,
    bounds: TokenStream,
}

impl StreamGenerics {
    fn new(all: &Generics) -> Self {
        let (input, lifetimes) = all.lifetimes.split_at(1);
        let kept = lifetimes.first().map_or("static".to_owned(), |it| it.ident.to_string());
        let own = Generics { lifetimes: lifetimes.to_vec(), ..all.clone() };
        StreamGenerics {
            parameters: own.parameters(),
            arguments: own.arguments(),
            at_rest: with_lifetimes_as(&all.arguments(), input, &kept),
            bounds: with_lifetimes_as(&all.where_clause(), input, &kept),
        }
    }
}

impl Target<'_> {
    /// A constant for whether `skip` writes no state, so that it can be run again or later.
    fn skip_is_repeatable(&self, skip: RuleId) -> TokenStream {
        let writes = self.analysed.analysis[skip].writes;
        let (own, guests) =
            (writes.own != 0 || writes.everything, self.names.writes_guests(writes));
        quote!(!(#own || #guests))
    }

    /// A call of `skip`, as a stream has to see it.
    pub(super) fn in_record(&self, call: TokenStream) -> TokenStream {
        let Some(skip) = self.names.stream.and_then(|it| self.analysed.grammar.skip_ahead_of(it))
        else {
            return call;
        };
        let is_repeatable = self.skip_is_repeatable(skip);
        quote!(__cx.skip_in_record((#is_repeatable).then_some(__GRAMMAR), __pos, |__cx, __pos| #call))
    }

    pub(super) fn stream(&self) -> StreamCode {
        let Some(rule) = self.names.stream else { return StreamCode::default() };
        let generics = StreamGenerics::new(&self.names.generics);
        let record = self.function(rule, Mode::Value, true);
        let mut called = vec![record];
        let gap = match self.analysed.grammar.skip_ahead_of(rule) {
            Some(skip) => {
                let function = self.function(skip, Mode::Match, true);
                let call = self.outside_call(function, Vec::new());
                let is_repeatable = self.skip_is_repeatable(skip);
                called.push(function);
                // Once more makes no difference then, whether the record before ran its last or not.
                quote! {
                    loop {
                        let (__end, _) = #call?;
                        if ::core::mem::replace(&mut __pos, __end) == __end || !#is_repeatable {
                            return ::core::option::Option::Some((__pos, ()));
                        }
                    }
                }
            }
            None => quote!(::core::option::Option::Some((__pos, ()))),
        };
        let head = |name, output: &TokenStream| {
            self.head(&Ident::new(name, Span::call_site()), &Generics::default(), &[], output)
        };
        let (gap_head, record_head) =
            (head("__gap", &quote!(())), head("__record", &self.output(record)));
        let (call, records) =
            (self.outside_call(record, Vec::new()), self.records(rule, &generics));
        let conditions = &self.signature(rule).attributes.conditions;
        let inner = quote! {
            #(#conditions)* #gap_head { #gap }
            #(#conditions)* #[inline] #record_head { #call }
            #records
        };
        StreamCode { interface: self.stream_struct(rule, &generics), inner, called }
    }

    fn records(&self, rule: RuleId, generics: &StreamGenerics) -> TokenStream {
        let StreamGenerics { parameters, arguments, at_rest, bounds } = generics;
        let Names { declarations, input, generics: all, .. } = &self.names;
        let (krate, signature) = (&declarations.krate, self.signature(rule));
        let (private, conditions) =
            (quote!(#krate::stream::__private), &signature.attributes.conditions);
        let output = signature.output.clone().unwrap_or_else(|| quote!(()));
        let (lifetimes, types, lent) = (&all.lifetimes[1..], &all.used, all.arguments());
        let markers = declarations.generics.type_params().map(|it| &it.ident);
        let skips = self.analysed.grammar.skip_ahead_of(rule).is_some();
        let span = at(signature.attributes.stream.unwrap_or(signature.name.span()));
        let run = |function: TokenStream| {
            quote_spanned! {span=>
                __states.__lend::<__Root<#lent>, _>(|__states| __attempt.run(
                    __rt::StateTree::split(__states, __rt::End::<false, true>),
                    |__cx, __pos| #function::<#(#types,)* _, { ::core::cfg!(debug_assertions) }>(__cx, __pos),
                    |__cx, __pos| #function::<#(#types,)* _, true>(__cx, __pos),
                ))
            }
        };
        let (gap, record) = (run(quote!(__gap)), run(quote!(__record)));
        let parts = quote! {
            __states: &mut #krate::stream::Held<Self::States>,
            __attempt: #private::Attempt<'_, 'input, #input>,
        };
        quote! {
            #(#conditions)*
            pub(super) struct __Records<#parameters>(
                ::core::marker::PhantomData<(#(&#lifetimes (),)* #(*const #markers,)*)>,
            );

            #(#conditions)*
            impl<#parameters> #private::Records for __Records<#arguments> #bounds {
                type Input = #input;
                type States = __Root<#at_rest>;
                type Record<'input> = #output where Self: 'input;
                const VOCABULARY: &'static __rt::Vocabulary = &__VOCABULARY;
                const SKIPS: bool = #skips;

                #[inline]
                fn gap<'input>(#parts) -> #private::Outcome<()> where Self: 'input {
                    #gap
                }

                #[inline]
                fn record<'input>(#parts) -> #private::Outcome<Self::Record<'input>> where Self: 'input {
                    #record
                }
            }
        }
    }

    fn stream_struct(&self, rule: RuleId, generics: &StreamGenerics) -> TokenStream {
        let StreamGenerics { parameters, arguments, at_rest, bounds } = generics;
        let (declarations, signature, rt) =
            (self.names.declarations, self.signature(rule), &self.names.rt);
        let (krate, root) = (&declarations.krate, self.root_states());
        let (private, records) =
            (quote!(#krate::stream::__private), quote!(__autumn::__Records<#arguments>));
        let (visibility, conditions) = (&signature.visibility, &signature.attributes.conditions);
        let (names, types): (Vec<_>, Vec<_>) = declarations
            .parameters
            .iter()
            .map(|(name, ty)| (name, self.with_users_paths(ty.clone())))
            .unzip();
        let output = self.with_users_paths(signature.output.clone().unwrap_or_else(|| quote!(())));
        let (parameters, bounds) =
            (self.with_users_paths(parameters.clone()), self.with_users_paths(bounds.clone()));
        let result =
            quote!(::core::result::Result<::core::option::Option<#output>, #krate::ParseError>);
        let doc = format!(
            "Records that arrive in pieces, each read as [`{0}`](fn@{0}).",
            name_of(&signature.name)
        );
        let default = names.is_empty().then(|| {
            quote! {
                #(#conditions)*
                impl<#parameters> ::core::default::Default for Stream<#arguments> #bounds {
                    fn default() -> Self {
                        Self::new()
                    }
                }
            }
        });
        quote! {
            #(#conditions)*
            #[doc = #doc]
            #visibility struct Stream<#parameters> #bounds {
                /// The states, by name, as the latest record left them.
                pub state: #krate::stream::Held<#root<#at_rest>>,
                /// Limits, among them `max_record`. A stream has no use for `prefix` and `recover`.
                pub options: #krate::Options,
                engine: #private::Engine,
            }

            #(#conditions)*
            impl<#parameters> Stream<#arguments> #bounds {
                /// Starts with no input, and each state at its initial value.
                pub fn new(#(#names: #types),*) -> Self {
                    Self {
                        state: #krate::stream::Held::__new(__autumn::initial_states(#(#names),*)),
                        options: ::core::default::Default::default(),
                        engine: #private::Engine::new::<#records>(),
                    }
                }

                /// Adds a piece of the input, which may end anywhere, even inside a character.
                pub fn feed(&mut self, _piece: &[::core::primitive::u8]) {
                    self.engine.feed(_piece);
                }

                /// Says that no more will come, so that [`pull`](Self::pull) gives the rest.
                pub fn finish(&mut self) {
                    self.engine.finish();
                }

                /// The next record, as soon as no further input could change it. `None` means that
                /// more is needed, or after [`finish`](Self::finish) that all is read.
                ///
                /// # Errors
                ///
                /// If no input could make a record of what is next. The error counts from the start
                /// of the stream, and comes again until [`skip_past`](Self::skip_past) is called.
                #[inline]
                pub fn pull<'input>(&'input mut self) -> #result {
                    self.engine.pull::<#records>(&mut self.state, &self.options)
                }

                #rt::if_std! {
                    /// The next record, for which it reads as often as it has to. `None` means that
                    /// all is read.
                    ///
                    /// # Errors
                    ///
                    /// Those of [`pull`](Self::pull), and the reader's, after which it can go on.
                    #[inline]
                    pub fn pull_from<'input>(
                        &'input mut self,
                        _reader: &mut (impl #private::Read + ?::core::marker::Sized),
                    ) -> #result {
                        self.engine.pull_from::<#records>(&mut self.state, &self.options, _reader)
                    }
                }

                /// Where in the stream the latest record starts, or the one that failed or is awaited.
                pub fn offset(&self) -> ::core::primitive::usize {
                    self.engine.offset()
                }

                /// All that has arrived from [`offset`](Self::offset) on.
                pub fn buffered(&self) -> &[::core::primitive::u8] {
                    self.engine.buffered()
                }

                /// Goes on behind the next `mark` at or after the latest error, whenever that arrives.
                pub fn skip_past(&mut self, _mark: &[::core::primitive::u8]) {
                    self.engine.skip_past(_mark);
                }
            }

            #default
        }
    }
}
