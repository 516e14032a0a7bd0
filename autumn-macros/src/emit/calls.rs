//! Calls of rules, parameters, guests and `custom` parsers, and the closures for their arguments.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Lifetime;

use super::emitter::Emitter;
use super::hooks::{Access, preferring_items};
use super::names::Names;
use super::recording::if_recording;
use super::snippets::{advance, followed_by, handed_table, parameter_name, saved_parameter};
use super::spans::at;
use super::target::{Function, Mode};
use crate::analysis::{ByteSet, Facts};
use crate::diagnostic::compile_error;
use crate::ir::optimized::{Argument, Expr, Kind};
use crate::ir::{Floor, Hook, RuleId, TypeSource};
use crate::optimize::Source;
use crate::syntax::ParameterKind;

/// The arguments of a call, and the statements that evaluate some of them first.
#[derive(Default)]
struct Arguments {
    before: TokenStream,
    values: Vec<TokenStream>,
}

impl Emitter<'_> {
    /// Which function of `rule` a call from here goes to.
    pub(super) fn callee(&mut self, rule: RuleId, mode: Mode) -> Function {
        let cycles = &self.target.analysed.analysis.left_calls;
        let shares_seeds =
            self.target.grows_seeds(self.function) && cycles.together(self.function.rule, rule);
        let callee = self.target.function(rule, mode, !shares_seeds);
        self.called.push(callee);
        callee
    }

    pub(super) fn call(
        &mut self,
        rule: RuleId,
        arguments: &[Argument],
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let target = self.target;
        let (grammar, caller) = (target.analysed.grammar, self.function.rule);
        let callee = self.callee(rule, mode);
        // A closure's type includes those of the enclosing function's own, so recursion that passes
        // new closures would be instantiated without end.
        let erased = grammar[caller].signature.takes_expressions()
            && target.analysed.analysis.calls.together(caller, rule);

        let sources = arguments.iter().filter_map(|it| match it {
            Argument::Expr { expr, .. } => Some(target.analysed.type_source(expr)),
            Argument::Value(_) => None,
        });
        // Nothing might tell the type of an action whose value is dropped.
        let drops_values = mode == Mode::Match
            && target.analysed.takes_any_values(rule)
            && sources.max() == Some(TypeSource::Action);

        let mut passed = Arguments::default();
        for (argument, parameter) in arguments.iter().zip(&grammar[rule].signature.parameters) {
            match argument {
                Argument::Value(hook) => self.pass_value(hook, &mut passed),
                Argument::Expr { expr, .. } => {
                    for &mode in callee.closures_for(&parameter.kind) {
                        let mode = if drops_values { Mode::Match } else { mode };
                        passed.values.push(self.parser(expr, mode, erased));
                    }
                }
            }
        }
        for table in &target.plan.tables.handed[rule.0] {
            passed.values.push(
                match target.plan.tables.source(target.analysed, caller, rule, arguments, table) {
                    Source::Context(index) => {
                        passed.before.extend(target.reach_tables());
                        let field = format_ident!("table{index}");
                        quote!(&__tables.#field)
                    }
                    Source::Parameter(index) => handed_table(index),
                    Source::Frame => self.frame_table(table.owner),
                    Source::Call => quote!(&::core::default::Default::default()),
                },
            );
        }
        let Arguments { before, values } = passed;
        let call = target.call(callee, &values, span);
        let result = advance(&call, mode, span, fail);
        if before.is_empty() { result } else { quote!({ #before #result }) }
    }

    fn pass_value(&mut self, hook: &Hook, passed: &mut Arguments) {
        let mut value = self.hook(hook, Access::Read);
        // The call borrows the context, which this reads.
        if hook.reads_state() || !hook.parameters.is_empty() {
            let mut name = self.variable("argument");
            name.set_span(at(hook.code.span));
            passed.before.extend(quote!(let #name = #value;));
            value = quote!(#name);
        }
        passed.values.push(value);
    }

    /// The closure by which this function runs its `index`th parameter, and whether it yields the
    /// value that `mode` asks for.
    fn own_parser(&self, index: usize, mode: Mode) -> (Ident, bool) {
        let kind =
            &self.target.analysed.grammar[self.function.rule].signature.parameters[index].kind;
        let modes = self.function.closures_for(kind);
        let used = if modes.contains(&mode) { mode } else { modes[0] };
        (parameter_name(index, used), used == mode || used == Mode::Match)
    }

    /// A reference to a closure that matches `expr`.
    fn parser(&mut self, expr: &Expr, mode: Mode, erased: bool) -> TokenStream {
        if let Kind::Parameter { index, .. } = expr.kind
            && let (name, true) = self.own_parser(index, mode)
        {
            return quote!(#name);
        }
        let failed = self.label("failed");
        let outer_starts = std::mem::take(&mut self.starts);
        let notes_operands = std::mem::take(&mut self.notes_operands);
        let value = self.expr(expr, mode, &failed);
        (self.starts, self.notes_operands) = (outer_starts, notes_operands);
        let context = &self.target.names.context;
        let closure = quote_spanned! {at(expr.span)=>
            &|__cx: &mut #context, mut __pos: usize| {
                #failed: { return __rt::ending(#value, __pos); }
                ::core::option::Option::None
            }
        };
        if erased { quote!(__rt::erased(#closure)) } else { closure }
    }

    pub(super) fn parameter(
        &mut self,
        index: usize,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let (parser, _) = self.own_parser(index, mode);
        advance(&quote!(#parser(__cx, __pos)), mode, span, fail)
    }

    /// An operand is a call of the running rule's body, with the same arguments and another floor.
    pub(super) fn operand(
        &mut self,
        floor: Floor,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let (target, rule) = (self.target, self.function.rule);
        let callee = self.callee(rule, mode);
        let mut values = Vec::new();
        for (index, parameter) in
            target.analysed.grammar[rule].signature.parameters.iter().enumerate()
        {
            if let ParameterKind::Value(_) = parameter.kind {
                let saved = saved_parameter(index);
                values.push(quote_spanned!(at(parameter.name.span())=> ::core::clone::Clone::clone(&#saved)));
            }
            let forwarded = Expr { kind: Kind::Parameter { index, argument: rule }, span };
            for &mode in callee.closures_for(&parameter.kind) {
                values.push(self.parser(&forwarded, mode, true));
            }
        }
        values.extend((0..target.plan.tables.handed[rule.0].len()).map(handed_table));
        let floor = match floor {
            Floor::Level(level) => quote!(#level),
            Floor::AtLeast(level) => quote!(::core::cmp::max(__floor, #level)),
        };
        let operand = advance(&target.call_body(callee, &values, &floor), mode, span, fail);
        if self.notes_operands {
            followed_by(&operand, &quote!(__operand_end = __pos;))
        } else {
            operand
        }
    }

    /// A closure for a guest. If the call `is_recognized`, a document may not want its value.
    fn guest_argument(&mut self, expr: &Expr, is_recognized: bool) -> TokenStream {
        let value = self.parser(expr, Mode::Value, false);
        if !is_recognized {
            return value;
        }
        let (matching, context) =
            (self.parser(expr, Mode::Match, false), &self.target.names.context);
        quote_spanned!(at(expr.span)=> &|__cx: &mut #context, __pos: usize| __cx.either(__pos, #value, #matching))
    }

    pub(super) fn guest_call(
        &mut self,
        guest: usize,
        rule: &Ident,
        arguments: &[Argument],
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let is_recognized = mode == Mode::Match && self.records();
        let (mut passed, mut parsers) = (Arguments::default(), Vec::new());
        let mut mentioned = std::mem::take(&mut self.mentioned);
        for argument in arguments {
            match argument {
                Argument::Value(hook) => {
                    std::mem::swap(&mut mentioned, &mut self.mentioned);
                    self.pass_value(hook, &mut passed);
                    std::mem::swap(&mut mentioned, &mut self.mentioned);
                }
                Argument::Expr { expr, .. } => {
                    parsers.push(expr);
                    passed.values.push(self.guest_argument(expr, is_recognized));
                }
            }
        }
        let (Arguments { mut before, values }, module) = (passed, Names::guest_rule(guest, rule));
        let mut function = quote_spanned!(at(rule.span())=> #module::call);
        if is_recognized && !parsers.is_empty() {
            let site = self.site(&parsers).map_or(quote!(None), |site| quote!(Some(#site)));
            let guest = Names::guest(guest);
            let announce =
                quote!(__cx.announce(#guest::__autumn::__GRAMMAR, ::core::option::Option::#site););
            before.extend(if_recording(announce));
        }
        if is_recognized {
            // Only a guest with `#[document]` has this function, which then hides the other.
            function = quote!(({ use #function as __matches; { use #module::*; __matches } }));
        }
        self.mentioned.extend(mentioned);
        let call = quote_spanned!(at(rule.span())=> #function(__cx, __pos, #(#values),*));
        let result = advance(&call, mode, rule.span(), fail);
        quote!({ #before #result })
    }

    pub(super) fn custom(
        &mut self,
        function: &Hook,
        sub_parsers: &[Expr],
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        if let Some(error) = &function.mistake {
            return compile_error(error);
        }
        let scope = self.scope_of(function, Access::Read);
        let code = preferring_items(function, function.code.tokens.clone());
        let (own, context) = (&self.target.names.own, &self.target.names.context);
        let states = quote!(::core::marker::PhantomData::<#own>);
        if sub_parsers.is_empty() {
            let call = quote_spanned!(at(span)=> __cx.custom(__pos, #states, #code));
            let result = advance(&call, mode, span, fail);
            return quote!({ #scope #result });
        }
        let slots: Vec<_> = sub_parsers.iter().map(|_| self.variable("slot")).collect();
        let runners: Vec<_> = sub_parsers.iter().map(|_| self.variable("runner")).collect();
        let parsers: Vec<_> =
            sub_parsers.iter().map(|it| self.parser(it, Mode::Value, false)).collect();
        let indices = 0..slots.len();
        let call = quote_spanned! {at(span)=>
            __cx.custom_with(__pos, #states, &[#(&#runners),*], (#(#slots.handle(#indices)),*), #code)
        };
        let result = advance(&call, mode, span, fail);
        quote!({
            #(
                let #slots = __rt::SubSlot::default();
                let #runners = |__cx: &mut #context, __pos: usize| #slots.fill((#parsers)(__cx, __pos));
            )*
            #scope
            let __outcome = #result;
            __outcome
        })
    }

    pub(super) fn skipping(
        &mut self,
        body: &Expr,
        skip: RuleId,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let (body, skip) = (self.expr(body, mode, fail), self.skip(skip, fail));
        match mode {
            Mode::Value => followed_by(&body, &skip),
            Mode::Match => quote!({ #body; #skip }),
        }
    }

    /// A statement that skips.
    pub(super) fn skip(&mut self, skip: RuleId, fail: &Lifetime) -> TokenStream {
        let callee = self.callee(skip, Mode::Match);
        let facts = self.target.analysed.analysis[skip];
        let call = self.target.in_record(self.target.call(callee, &[], Span::call_site()));
        let call = advance(&call, Mode::Match, Span::call_site(), fail);
        // Most often there is nothing to skip, and a large `skip` is not inlined.
        let first = self.target.analysed.dispatch_set(Facts { empty: ByteSet::NONE, ..facts });
        let is_cheap =
            self.target.plan.always_inlined[skip.0] && self.target.names.stream.is_none();
        match first.filter(|it| !facts.writes.has_states() && !it.end && !is_cheap) {
            Some(first) => {
                let class = self.class(first);
                quote!(if __cx.may_skip #class(__pos) { #call })
            }
            None => quote!(#call;),
        }
    }
}
