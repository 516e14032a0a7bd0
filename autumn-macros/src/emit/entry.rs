//! The ways into a grammar: functions and `Parser` for users, and `pub` rules for other grammars.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::emitter::Emitter;
use super::mutual_guests::refuse_mutual_guests;
use super::names::Generics;
use super::recording::if_recording;
use super::snippets::advance;
use super::spans::at;
use super::target::{Function, Mode, Target};
use crate::ir::optimized::Kind;
use crate::ir::{Role, RuleId};
use crate::syntax::{Input, Parameter, ParameterKind, name_of};

/// All that is written for the `pub` rules, by where it goes.
#[derive(Default)]
pub(super) struct Entries {
    pub functions: TokenStream,
    pub methods: TokenStream,
    /// For the module of the rules: what the methods run.
    pub starts: TokenStream,
    pub exports: TokenStream,
    pub called: Vec<Function>,
}

impl Target<'_> {
    pub(super) fn entries(&self) -> Entries {
        let grammar = self.analysed.grammar;
        let functions = refuse_mutual_guests(&grammar.declarations);
        let mut entries = Entries { functions, starts: self.vocabulary(), ..Entries::default() };
        for id in grammar.ids().filter(|&id| grammar[id].signature.is_public()) {
            let is_general = matches!(&grammar[id].role, Role::Instance { arguments, open } if *open || arguments.is_empty());
            if !is_general {
                continue;
            }
            let export = self.export(id, &mut entries.called);
            entries.exports.extend(export);
            if !grammar[id].signature.takes_expressions() {
                self.entry_point(id, &mut entries);
            }
        }
        entries
    }

    /// A call of a rule from outside the grammar, with new tables for any that it is handed.
    pub(super) fn outside_call(
        &self,
        function: Function,
        mut arguments: Vec<TokenStream>,
    ) -> TokenStream {
        let rule = function.rule;
        arguments.extend(
            self.plan.tables.handed[rule.0]
                .iter()
                .map(|_| quote!(&::core::default::Default::default())),
        );
        let span = self.signature(rule).name.span();
        self.call_with(function, &arguments, &self.turbofish(rule, true, span), span)
    }

    fn export(&self, rule: RuleId, called: &mut Vec<Function>) -> TokenStream {
        let (signature, function) = (self.signature(rule), self.function(rule, Mode::Value, true));
        let mut generics = Generics::of(&signature.generics);
        let (mut declared, mut passed) = (Vec::new(), Vec::new());
        let context = &self.names.context;
        for (index, parameter) in signature.parameters.iter().enumerate() {
            let name = &parameter.name;
            let ty = match &parameter.kind {
                ParameterKind::Value(ty) => {
                    passed.push(quote!(#name));
                    self.value_type(rule, ty)
                }
                ParameterKind::Rule(Some(output)) => self.parser_type(output),
                // The caller cannot know that the value is not wanted, so any is taken.
                ParameterKind::Rule(None) => {
                    let any = format_ident!("__Discarded{index}");
                    generics.declared.push(quote!(#any));
                    self.parser_type(&quote!(#any))
                }
            };
            declared.push(quote!(#name: #ty));
            passed.extend(function.closures_for(&parameter.kind).iter().map(|mode| match mode {
                Mode::Value => quote!(#name),
                Mode::Match => quote! {
                    &|__cx: &mut #context, __pos: usize| #name(__cx, __pos).map(|(__end, _)| (__end, ()))
                },
            }));
        }
        let head = self.head(&format_ident!("call"), &generics, &declared, &self.output(function));
        let (name, writes) = (&signature.name, self.analysed.analysis[rule].writes);
        let (writes_own, writes_guests) = (writes.own != 0, self.names.writes_guests(writes));
        let is_open = signature.visibility.to_string() == "pub";
        let visibility = if is_open { quote!(pub) } else { quote!(pub(crate)) };
        let conditions = &signature.attributes.conditions;
        let (mut call, mut recognizer) = (self.outside_call(function, passed), None);
        if self.names.declarations.records {
            let head = self.head(&format_ident!("__matches"), &generics, &declared, &quote!(()));
            let body = self.recognizer(rule, &call, called);
            recognizer = Some(
                quote!(#[cfg_attr(not(debug_assertions), inline(always))] pub #head { #body }),
            );
            call = quote!(__cx.as_guest(__GRAMMAR, move |__cx| #call));
        }
        quote! {
            #(#conditions)*
            #visibility mod #name {
                use self::super::super::*;

                pub const WRITES: bool = #writes_own || #writes_guests;

                #[cfg_attr(not(debug_assertions), inline(always))]
                pub #head { #call }

                #recognizer
            }
        }
    }

    /// What a host with `#[document]` runs where it wants no value. A plain parse makes the `call`.
    fn recognizer(
        &self,
        rule: RuleId,
        call: &TokenStream,
        called: &mut Vec<Function>,
    ) -> TokenStream {
        let (function, context) = (self.function(rule, Mode::Match, true), &self.names.context);
        let mut passed = Vec::new();
        for Parameter { name, kind } in &self.signature(rule).parameters {
            passed.extend(matches!(kind, ParameterKind::Value(_)).then(|| quote!(#name)));
            passed.extend(function.closures_for(kind).iter().map(|mode| match mode {
                Mode::Value => quote!(#name),
                Mode::Match => {
                    quote!(&|__cx: &mut #context, __pos: usize| __cx.match_argument(__pos, #name))
                }
            }));
        }
        called.push(function);
        let recognize = self.outside_call(function, passed);
        let recognize = if_recording(quote! {
            return __cx.as_guest(__GRAMMAR, move |__cx| #recognize).map(|(__end, _)| (__end, ()));
        });
        quote!(#recognize #call.map(|(__end, _)| (__end, ())))
    }

    fn entry_point(&self, rule: RuleId, entries: &mut Entries) {
        let (signature, function) = (self.signature(rule), self.function(rule, Mode::Value, true));
        let (name, visibility, output) =
            (&signature.name, &signature.visibility, self.output(function));
        let (conditions, public) = (&signature.attributes.conditions, &signature.attributes.public);
        let generics = Generics::of(&signature.generics);
        let names: Vec<_> = signature.value_parameters().map(|(name, _)| name).collect();
        let declared: Vec<_> = signature
            .value_parameters()
            .map(|(name, ty)| {
                let ty = self.value_type(rule, ty);
                quote!(#name: #ty)
            })
            .collect();

        let start = format_ident!("__start_{}", name_of(name));
        let mut emitter = Emitter::new(self, function);
        let failed = emitter.label("failed");
        let skip =
            self.analysed.grammar.skip_ahead_of(rule).map(|skip| emitter.skip(skip, &failed));
        let call = self.outside_call(function, names.iter().map(|name| quote!(#name)).collect());
        let value = advance(&call, Mode::Value, name.span(), &failed);
        let head = self.head(&start, &generics, &declared, &output);
        entries.called.append(&mut emitter.called);
        entries.starts.extend(quote! {
            #(#conditions)*
            pub(super) #head {
                #failed: { #skip return __rt::ending(#value, __pos); }
                ::core::option::Option::None
            }
        });

        let (krate, rt, input) =
            (&self.names.declarations.krate, &self.names.rt, &self.names.input);
        let result = quote!(::core::result::Result<#output, #krate::ParseError>);
        let all = self.names.generics.join(&generics);
        let (all_types, own_types) = (&all.used, &generics.used);
        let clones = names
            .iter()
            .map(|name| quote_spanned!(at(name.span())=> ::core::clone::Clone::clone(&#name)));
        let clones: Vec<_> = clones.collect();
        let run = |track| quote!(|__cx, __pos| __autumn::#start::<#(#all_types,)* _, #track>(__cx, __pos, #(#clones),*));
        let (fast, tracked) = (run(quote!({ ::core::cfg!(debug_assertions) })), run(quote!(true)));
        let (own_parameters, own_bounds, inspector) =
            (generics.parameters(), generics.where_clause(), self.inspector());
        let method_doc =
            format!("Parses [`{0}`](fn@{0}) from [`position`](Self::position) on.", name_of(name));
        // That name has been refused, and rustc need not say so again.
        let method = if name_of(name) == "new" { &start } else { name };
        entries.methods.extend(quote! {
            #(#conditions)* #(#public)*
            #[doc = #method_doc]
            #[inline]
            #visibility fn #method<#own_parameters>(&mut self, #(#declared),*) -> #result #own_bounds {
                let __run = #rt::EntryCall {
                    input: self.input,
                    inspector: #inspector,
                    vocabulary: &__autumn::__VOCABULARY,
                    options: &self.options,
                    position: &mut self.position,
                    errors: &mut self.errors,
                    lines: &mut self.lines,
                };
                __run.start(#rt::StateTree::split(&mut self.state, #rt::End::<false>), #fast, #tracked)
            }
        });

        let (parameter_names, parameter_types): (Vec<_>, Vec<_>) =
            self.names.declarations.parameters.iter().map(|(name, ty)| (name, ty)).unzip();
        let (all_parameters, all_bounds, arguments) =
            (all.parameters(), all.where_clause(), self.names.generics.arguments());
        let (docs, definition) =
            (&signature.attributes.docs, self.manual.definitions.get(&name_of(name)));
        let function_doc = format!("Parses the whole input as `{}`.", name_of(name));
        entries.functions.extend(quote! {
            #(#conditions)* #(#public)*
            #(#docs)*
            #[doc = ""]
            #[doc = #function_doc]
            #definition
            #[inline]
            #visibility fn #name<#all_parameters>(
                _input: &'input #input, #(#parameter_names: #parameter_types,)* #(#declared),*
            ) -> #result #all_bounds {
                Parser::<#arguments>::new(_input, #(#parameter_names),*).#method::<#(#own_types),*>(#(#names),*)
            }
        });
    }

    fn vocabulary(&self) -> TokenStream {
        let (declarations, mut literals) = (self.names.declarations, BTreeSet::new());
        let is_text = matches!(declarations.input, Input::Text);
        for rule in self.analysed.grammar.rules.iter().filter(|_| is_text) {
            rule.body.visit(&mut |expr| {
                if let Kind::Literal(literal) = &expr.kind {
                    literals.insert(String::from_utf8_lossy(&literal.bytes));
                }
            });
        }
        let word = if is_text && declarations.word.is_some() {
            quote!(__is_word)
        } else {
            quote!(|_| false)
        };
        quote!(pub(super) const __VOCABULARY: __rt::Vocabulary = __rt::Vocabulary { literals: &[#(#literals),*], word: #word };)
    }

    fn inspector(&self) -> TokenStream {
        let rt = &self.names.rt;
        let element = match &self.names.declarations.input {
            Input::Text => return quote!(#rt::Inspector::OPAQUE),
            Input::Bytes => return quote!(#rt::Inspector::BYTES),
            Input::Tokens(element) => element,
        };
        quote!({
            use #rt::optional_traits::*;
            #rt::Inspector::<#element> {
                describe: |__token: &#element| {
                    let __written = || (&&&&Probe((&&Probe(__token)).autumn_token())).autumn_written();
                    (&&&Probe(__token)).autumn_name().or_else(__written)
                },
                span: |__token: &#element| (&&Probe(__token)).autumn_span(),
                byte: |_| ::core::option::Option::None,
            }
        })
    }

    pub(super) fn parser_struct(&self, methods: &TokenStream) -> TokenStream {
        let names = &self.names;
        let (krate, rt, input) = (&names.declarations.krate, &names.rt, &names.input);
        let (parameters, arguments, bounds) = (
            names.generics.parameters(),
            names.generics.arguments(),
            names.generics.where_clause(),
        );
        let (parameter_names, parameter_types): (Vec<_>, Vec<_>) =
            names.declarations.parameters.iter().map(|(name, ty)| (name, ty)).unzip();
        let root = self.root_states();
        // A parameter `input` would be taken for any constant of that name beside the grammar.
        quote! {
            /// A parse of one input, with access to its states, options and errors.
            #[non_exhaustive]
            pub struct Parser<#parameters> #bounds {
                /// The states, by name. After a rule has failed they are as they were before it.
                pub state: #root<#arguments>,
                /// Limits and modes.
                pub options: #krate::Options,
                /// Where the next rule starts. A rule that succeeds moves it to its end.
                pub position: usize,
                /// The errors of the latest rule, in order: those it recovered from, and any that ended it.
                pub errors: #rt::Vec<#krate::ParseError>,
                input: &'input #input,
                lines: #rt::LineCounter,
            }

            impl<#parameters> Parser<#arguments> #bounds {
                /// Starts at the beginning of the input, with each state at its initial value.
                #[inline]
                pub fn new(_input: &'input #input, #(#parameter_names: #parameter_types),*) -> Self {
                    Self {
                        state: __autumn::initial_states(#(#parameter_names),*),
                        options: ::core::default::Default::default(),
                        position: 0,
                        errors: #rt::Vec::new(),
                        input: _input,
                        lines: ::core::default::Default::default(),
                    }
                }

                #methods
            }

            /// What a `custom` parser of this grammar works on.
            pub type CustomContext<'run, #parameters> = #krate::custom::Context<'run, 'input, #input, States<#arguments>>;
        }
    }
}
