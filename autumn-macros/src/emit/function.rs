//! The functions of a rule: its body, and a wrapper if it has a table.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::emitter::Emitter;
use super::names::Generics;
use super::snippets::{handed_table, parameter_name, rule_constant, saved_parameter};
use super::spans::at;
use super::target::{Function, Mode, Target};
use crate::ir::RuleId;
use crate::ir::optimized::{Expr, Kind, Rewrite};
use crate::optimize::{Naming, TableType, pinned_parts};
use crate::syntax::{ParameterKind, RuleKind, Signature, name_of, with_input_lifetime};

impl Function {
    /// The closures that stand for a parameter. One with a type always has the closure that yields
    /// it, since the callee's generics are inferred from that.
    pub(super) fn closures_for(self, parameter: &ParameterKind) -> &'static [Mode] {
        match (parameter, self.mode) {
            (ParameterKind::Value(_), _) => &[],
            (ParameterKind::Rule(None), _) => &[Mode::Match],
            (ParameterKind::Rule(Some(_)), Mode::Value) => &[Mode::Value],
            (ParameterKind::Rule(Some(_)), Mode::Match) => &[Mode::Value, Mode::Match],
        }
    }
}

/// A function's parameters after the context and the position.
#[derive(Default)]
struct Parameters {
    declared: Vec<TokenStream>,
    passed: Vec<TokenStream>,
    /// The same, with each value cloned.
    cloned: Vec<TokenStream>,
}

impl<'a> Target<'a> {
    pub(super) fn signature(&self, rule: RuleId) -> &'a Signature {
        &self.analysed.grammar[rule].signature
    }

    fn body(&self, function: Function) -> &'a Expr {
        let rule = &self.analysed.grammar[function.rule];
        rule.looped.as_ref().filter(|_| function.looping).unwrap_or(&rule.body)
    }

    /// The function of `rule` that comes closest to what a caller asks for.
    pub(super) fn function(&self, rule: RuleId, mode: Mode, may_loop: bool) -> Function {
        let looping = may_loop && self.analysed.grammar[rule].looped.is_some();
        let recognizer = Function { rule, mode: Mode::Match, looping };
        let recognizes = mode == Mode::Match
            && self.plan.has_recognizer[rule.0]
            && !self.grows_seeds(recognizer);
        match self.signature(rule).output {
            Some(_) if !recognizes => Function { mode: Mode::Value, ..recognizer },
            _ => recognizer,
        }
    }

    /// Whether it takes part in left recursion of the general kind.
    pub(super) fn grows_seeds(&self, function: Function) -> bool {
        !function.looping && self.analysed.analysis.left_calls.on_cycle(function.rule)
    }

    fn has_wrapper(&self, function: Function) -> bool {
        match self.grows_seeds(function) {
            true => self.plan.cycles.seeded[function.rule.0],
            false => self.signature(function.rule).attributes.memo.is_some(),
        }
    }

    fn has_floor(&self, rule: RuleId) -> bool {
        matches!(self.analysed.grammar[rule].body.kind, Kind::Special(Rewrite::Grow { .. }))
    }

    /// Backtraces and profiles show these names.
    fn name(&self, function: Function, suffix: &str) -> Ident {
        let Function { rule, mode, looping } = function;
        let recognizes = mode == Mode::Match && self.signature(rule).output.is_some();
        let (mode, looping) =
            (if recognizes { "_match" } else { "" }, if looping { "_loop" } else { "" });
        format_ident!("__{}_{}{mode}{looping}{suffix}", name_of(&self.signature(rule).name), rule.0)
    }

    /// `own` says that the caller has the rule's own generics in scope.
    pub(super) fn turbofish(&self, rule: RuleId, own: bool, span: Span) -> TokenStream {
        let (of_grammar, of_rule) =
            (&self.names.generics.used, Generics::of(&self.signature(rule).generics).used);
        let of_rule = of_rule.iter().map(|name| if own { quote!(#name) } else { quote!(_) });
        quote_spanned!(at(span)=> ::<#(#of_grammar,)* #(#of_rule,)* __R, __TRACK>)
    }

    pub(super) fn call(
        &self,
        callee: Function,
        arguments: &[TokenStream],
        span: Span,
    ) -> TokenStream {
        self.call_with(callee, arguments, &self.turbofish(callee.rule, false, span), span)
    }

    pub(super) fn call_with(
        &self,
        callee: Function,
        arguments: &[TokenStream],
        generics: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let wrapped = self.has_wrapper(callee);
        let mut name = self.name(callee, if wrapped { "_table" } else { "" });
        name.set_span(at(span));
        let floor = (self.has_floor(callee.rule) && !wrapped).then(|| quote!(0));
        quote_spanned!(at(span)=> #name #generics(__cx, __pos, #(#arguments,)* #floor))
    }

    /// A call from one function of a rule to the body of another, past its wrapper.
    pub(super) fn call_body(
        &self,
        callee: Function,
        arguments: &[TokenStream],
        floor: &TokenStream,
    ) -> TokenStream {
        let (name, generics) =
            (self.name(callee, ""), self.turbofish(callee.rule, true, Span::call_site()));
        let floor = self.has_floor(callee.rule).then_some(floor);
        quote!(#name #generics(__cx, __pos, #(#arguments,)* #floor))
    }

    pub(super) fn table_type(&self, TableType { owner, types }: &TableType) -> TokenStream {
        let part = self.names.part(self.analysed.analysis[*owner].touches);
        quote!(__rt::MemoTable<#types, #part, __R>)
    }

    /// Statements that set `__tables` to the grammar's tables.
    pub(super) fn reach_tables(&self) -> TokenStream {
        let own = &self.names.own;
        quote! {
            let __all_tables = __cx.tables();
            let __tables = <__R as __rt::Holds<#own>>::tables::<__R>(&__all_tables);
        }
    }

    pub(super) fn parser_type(&self, output: &TokenStream) -> TokenStream {
        let context = &self.names.context;
        quote!(&(impl ::core::ops::Fn(&mut #context, usize) -> __rt::Matched<#output> + ?::core::marker::Sized))
    }

    /// The type of a value parameter. In a table's key, no lifetime can be left out.
    pub(super) fn value_type(&self, rule: RuleId, ty: &TokenStream) -> TokenStream {
        let cycles = &self.analysed.analysis.left_calls;
        let cycle = &cycles.components()[cycles.component_index(rule)];
        let is_key = self.signature(rule).attributes.memo.is_some()
            || cycle.iter().any(|id| self.plan.cycles.seeded[id.0]);
        if is_key { with_input_lifetime(ty.clone()) } else { ty.clone() }
    }

    fn parameters(&self, function: Function) -> Parameters {
        let mut list = Parameters::default();
        let mut add = |name: TokenStream, ty: TokenStream, clone: Option<TokenStream>| {
            list.declared.push(quote!(#name: #ty));
            list.cloned.push(clone.unwrap_or_else(|| name.clone()));
            list.passed.push(name);
        };
        for (index, parameter) in self.signature(function.rule).parameters.iter().enumerate() {
            let name = &parameter.name;
            match &parameter.kind {
                ParameterKind::Value(ty) => {
                    let clone =
                        quote_spanned!(at(name.span())=> ::core::clone::Clone::clone(&#name));
                    add(quote!(#name), self.value_type(function.rule, ty), Some(clone));
                }
                ParameterKind::Rule(output) => {
                    for &mode in function.closures_for(&parameter.kind) {
                        let output = output
                            .clone()
                            .filter(|_| mode == Mode::Value)
                            .unwrap_or_else(|| quote!(()));
                        let name = parameter_name(index, mode);
                        add(quote!(#name), self.parser_type(&output), None);
                    }
                }
            }
        }
        for (index, table) in self.plan.tables.handed[function.rule.0].iter().enumerate() {
            let ty = self.table_type(table);
            add(handed_table(index), quote!(&#ty), None);
        }
        list
    }

    /// A function's head, from `fn` to its `where` clause.
    pub(super) fn head(
        &self,
        name: &Ident,
        generics: &Generics,
        parameters: &[TokenStream],
        output: &TokenStream,
    ) -> TokenStream {
        let (context, arguments) = (&self.names.context, self.names.generics.arguments());
        let generics = self.names.generics.join(generics);
        let (declared, bounds) = (generics.parameters(), generics.where_clause());
        quote! {
            fn #name<#declared __R: __Host<#arguments>, const __TRACK: bool>(
                __cx: &mut #context, mut __pos: usize, #(#parameters,)*
            ) -> __rt::Matched<#output> #bounds
        }
    }

    pub(super) fn output(&self, function: Function) -> TokenStream {
        let output = self.signature(function.rule).output.clone();
        output.filter(|_| function.mode == Mode::Value).unwrap_or_else(|| quote!(()))
    }

    /// Every function that `called` leads to, and one of each rule that nothing calls.
    pub(super) fn functions(&self, mut called: Vec<Function>) -> TokenStream {
        let grammar = self.analysed.grammar;
        let rules = grammar.ids().filter(|&id| grammar[id].is_instance());
        let roots = rules.clone().filter(|id| !self.plan.cycles.inner[id.0]);
        called.extend(roots.map(|id| self.function(id, Mode::Value, true)));

        let mut code: TokenStream = rules.map(|id| self.constant(id)).collect();
        let mut written = HashSet::new();
        while let Some(function) = called.pop() {
            if !written.insert(function) {
                continue;
            }
            let mut emitter = Emitter::new(self, function);
            code.extend(emitter.body_function(""));
            let is_recognizer =
                function != self.function(function.rule, Mode::Value, function.looping);
            if emitter.dropped_action && !is_recognizer {
                emitter.keeps_actions = true;
                code.extend(emitter.body_function("_checked"));
            }
            called.append(&mut emitter.called);
            code.extend(self.has_wrapper(function).then(|| self.wrapper(function)));
        }
        code
    }

    fn constant(&self, rule: RuleId) -> TokenStream {
        let Signature { name, kind, attributes, .. } = self.signature(rule);
        let name = name_of(name);
        let prominence = match self.plan.naming[rule.0] {
            Naming::Helper => None,
            Naming::Prominence(prominence) => Some(prominence),
        };
        let kind = match (kind, &attributes.label) {
            (RuleKind::Skip, _) => {
                let is_trivia = self.analysed.analysis[rule].writes.own == 0;
                quote!(Skip { is_trivia: #is_trivia })
            }
            (RuleKind::Token, None) if prominence.is_none() => quote!(Helper),
            (RuleKind::Token, label) => {
                let label = label.as_ref().unwrap_or(&name);
                quote!(Token(#label))
            }
            (RuleKind::Rule, Some(label)) => quote!(Labelled(#label)),
            (RuleKind::Rule, None) => quote!(Plain),
        };
        let (prominence, grows_seeds) = (prominence.unwrap_or(0), self.plan.cycles.seeded[rule.0]);
        let (constant, nests) = (rule_constant(rule), self.plan.nests[rule.0] || grows_seeds);
        let (declarations, shape) = (self.names.declarations, self.shape(rule));
        let (id, grammar) =
            (u64::from(declarations.id) << 32 | rule.0 as u64, name_of(&declarations.name));
        quote! {
            const #constant: __rt::Rule = __rt::Rule {
                id: #id, grammar: #grammar, name: #name, kind: __rt::RuleKind::#kind, nests: #nests,
                prominence: #prominence, shape: __rt::Shape::#shape,
            };
        }
    }

    fn wrapper(&self, function: Function) -> TokenStream {
        let (rule, signature) = (function.rule, self.signature(function.rule));
        let Parameters { declared, cloned, .. } = self.parameters(function);
        let output = self.output(function);
        let head = self.head(
            &self.name(function, "_table"),
            &Generics::of(&signature.generics),
            &declared,
            &output,
        );
        let tables = &self.plan.tables;
        let table = match tables.handed[rule.0].iter().position(|table| table.owner == rule) {
            Some(index) => handed_table(index),
            None => {
                let index = tables.in_context.iter().position(|table| table.owner == rule);
                let field = format_ident!("table{}", index.unwrap_or_default());
                quote!(&__tables.#field)
            }
        };
        let (constant, span) = (rule_constant(rule), at(signature.name.span()));
        let table = quote!((&#constant, #table));
        let names = signature.value_parameters().map(|(name, _)| name);
        let key = quote_spanned!(span=> (#(::core::clone::Clone::clone(&#names),)*));
        let body = self.call_body(function, &cloned, &quote!(0));
        let call = if self.grows_seeds(function) {
            let cycle =
                format_ident!("cycle{}", self.analysed.analysis.left_calls.component_index(rule));
            let reuse = quote_spanned!(span=> |__seed| __rt::Seed::reuse(__seed));
            quote_spanned!(span=> __cx.grow(#table, &__tables.#cycle, __pos, #key, #reuse, |__cx| #body))
        } else {
            let reuse = quote_spanned!(span=> |__value| __rt::Memoized::reuse(__value));
            quote_spanned!(span=> __cx.memoize(#table, __pos, #key, #reuse, |__cx| #body))
        };
        let (conditions, reach) = (&signature.attributes.conditions, self.reach_tables());
        quote!(#(#conditions)* #head { #reach #call })
    }
}

impl Emitter<'_> {
    fn body_function(&mut self, suffix: &str) -> TokenStream {
        let (target, function) = (self.target, self.function);
        let (rule, signature) = (function.rule, target.signature(function.rule));
        let Parameters { mut declared, passed, .. } = target.parameters(function);
        let mut before = TokenStream::new();
        if target.has_floor(rule) {
            declared.push(quote!(__floor: usize));
            for (index, parameter) in signature.parameters.iter().enumerate() {
                let (name, saved) = (&parameter.name, saved_parameter(index));
                let is_value = matches!(parameter.kind, ParameterKind::Value(_));
                before.extend(
                    is_value.then(|| quote!(let #saved = ::core::clone::Clone::clone(&#name);)),
                );
            }
        }
        let (output, failed) = (target.output(function), self.label("failed"));
        let head = target.head(
            &target.name(function, suffix),
            &Generics::of(&signature.generics),
            &declared,
            &output,
        );
        if function.mode == Mode::Match && signature.output.is_some() {
            self.pinned = pinned_parts(target.analysed, target.body(function));
        }
        let body = self.expr(target.body(function), function.mode, &failed);

        let [tables, after] = self.declare_frame_tables();
        before.extend(tables);
        before.extend(self.completions());

        let constant = rule_constant(rule);
        let refused = if target.plan.nests[rule.0] || target.plan.cycles.seeded[rule.0] {
            let again = target.call_body(function, &passed, &quote!(__floor));
            quote!(__cx.refused(move |__cx| #again))
        } else {
            quote!(::core::option::Option::None)
        };
        let note_skipped =
            (signature.kind == RuleKind::Skip).then(|| quote!(__cx.skipped(__entry, __pos);));
        let (conditions, others) = (&signature.attributes.conditions, &signature.attributes.others);
        let chooses = others
            .iter()
            .any(|it| ["inline", "cold"].iter().any(|word| it.to_string().contains(word)));
        let inline = (target.plan.always_inlined[rule.0] && !chooses)
            .then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
        quote! {
            #(#conditions)* #(#others)* #inline
            #head {
                if !__cx.enter(&#constant, __pos) {
                    return #refused;
                }
                let __entry = __pos;
                #before
                #failed: {
                    let __value: #output = #body;
                    #note_skipped
                    __cx.matched(&#constant, __entry, __pos);
                    return ::core::option::Option::Some((__pos, __value));
                }
                #after
                __cx.failed(&#constant, __entry, __pos);
                ::core::option::Option::None
            }
        }
    }
}
