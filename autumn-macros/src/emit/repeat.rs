//! Repetitions and `until`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

use super::backtrack::{Savepoint, unless_aborted};
use super::emitter::Emitter;
use super::recording::LoopCalls;
use super::spans::at;
use super::target::Mode;
use crate::analysis::ByteSet;
use crate::ir::Count;
use crate::ir::optimized::{Expr, Repeat};
use crate::syntax::Input;

/// The statements and the value of a list that is built only if it is wanted.
struct List {
    start: TokenStream,
    push: TokenStream,
    value: TokenStream,
}

impl Emitter<'_> {
    fn list(&mut self, mode: Mode, span: Span) -> List {
        if mode == Mode::Match {
            return List { start: quote!(), push: quote!(), value: quote!(()) };
        }
        let mut items = self.variable("items");
        items.set_span(at(span));
        List {
            start: quote!(let mut #items = __rt::Vec::new();),
            push: quote!(__rt::push(&mut #items, __item);),
            value: quote_spanned!(at(span)=> __rt::finished(#items)),
        }
    }

    /// A statement that evaluates a bound into `name`.
    fn bound(&mut self, name: &Ident, count: &Count, min: &Ident, fail: &Lifetime) -> TokenStream {
        match count {
            Count::Fixed(count) => quote!(let #name = #count;),
            Count::SameAsMin => quote!(let #name = #min;),
            Count::Computed(hook) => {
                let value = self.count(hook);
                let count = quote_spanned!(at(hook.code.span)=> __cx.count(#value));
                quote!(let ::core::option::Option::Some(#name) = (#count) else {
                    __cx.expect(__pos, &[]);
                    break #fail;
                };)
            }
        }
    }

    fn scan(&self, bytes: ByteSet) -> Option<TokenStream> {
        let bytes = bytes.with_continuations(&self.target.names.declarations.input);
        (!bytes.is_empty()).then(|| self.class(bytes))
    }

    pub(super) fn repeat(
        &mut self,
        repeat: &Repeat,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let is_run = mode == Mode::Match
            && matches!(
                repeat,
                Repeat { separator: None, min: Count::Fixed(0 | 1), max: None, .. }
            )
            && !matches!(self.target.names.declarations.input, Input::Tokens(_));
        let analysed = self.target.analysed;
        if let Some(class) = analysed.plain_class(&repeat.item).filter(|_| is_run) {
            let (class, expected) = (self.class(class), self.expectation(&repeat.item.kind));
            let too_few = (repeat.min == Count::Fixed(1))
                .then(|| quote!(if __pos == __start { break #fail; }));
            return quote!({
                let __start = __pos;
                __pos = __cx.scan #class(__pos);
                __cx.expect(__pos, #expected);
                #too_few
            });
        }

        let [count, min, max] = ["count", "min", "max"].map(|purpose| self.variable(purpose));
        let rounds = self.label("rounds");
        let mut bounds = self.bound(&min, &repeat.min, &min, fail);
        let mut before_round = TokenStream::new();
        if let Some(limit) = &repeat.max {
            bounds.extend(self.bound(&max, limit, &min, fail));
            before_round.extend(quote!(if #count >= #max { break #rounds; }));
        }
        if let Some(class) = self.scan(analysed.scannable(&repeat.item)).filter(|_| is_run) {
            let counted = (repeat.min == Count::Fixed(1)).then(|| quote!(#count += __end - __pos;));
            let scan =
                quote!(let __end = __cx.scan_unwatched #class(__pos); #counted __pos = __end;);
            before_round.extend(self.unless_shown(&repeat.item, scan));
        }
        let List { start, push, value } = self.list(mode, span);
        let outer_mentioned = std::mem::take(&mut self.mentioned);
        let round = self.round(repeat, mode, [&count, &min], &push, [&rounds, fail]);
        let is_counted = repeat.max.is_some() || !matches!(repeat.min, Count::Fixed(0 | 1));
        let parts: Vec<_> = repeat.separator.iter().chain([&repeat.item]).collect();
        let LoopCalls { before, between, after } = self.loop_calls(&parts, mode, is_counted);
        self.mentioned.extend(outer_mentioned);
        let too_few =
            (repeat.min != Count::Fixed(0)).then(|| quote!(if #count < #min { break #fail; }));
        quote!({
            #bounds #start #before
            let mut #count = 0_usize;
            #rounds: loop { #between #before_round #round break #rounds; }
            #too_few #after
            #value
        })
    }

    /// One round, which continues the loop if it matches.
    fn round(
        &mut self,
        Repeat { item, separator, .. }: &Repeat,
        mode: Mode,
        [count, min]: [&Ident; 2],
        push: &TokenStream,
        [rounds, fail]: [&Lifetime; 2],
    ) -> TokenStream {
        let first = self.facts(item);
        let facts = separator.as_ref().map_or(first, |it| self.facts(it).then(first).or(first));
        let may_stall = separator.iter().chain([item]).all(|it| self.facts(it).nullable());
        let saved = if may_stall { facts.dirty | facts.writes } else { facts.dirty };

        let always = || quote!(true);
        let condition = match separator {
            None => self.worth_trying(item, saved),
            Some(separator) => {
                let first = self.worth_trying(item, saved).unwrap_or_else(always);
                let later = self.worth_trying(separator, saved).unwrap_or_else(always);
                Some(quote!((if #count == 0 { #first } else { #later })))
            }
        };
        let Savepoint { start, save, undo } = self.savepoint(saved);
        let failed = self.label("failed");
        // A round that matches nothing would repeat for ever, so it counts only if it is required.
        let progress = may_stall.then(|| {
            let is_later = separator.as_ref().map(|_| quote!(&& #count > 0));
            quote!(if __pos == #start #is_later && !__cx.allows_empty_round(#min.saturating_sub(#count)) {
                break #failed;
            })
        });
        let separator =
            separator.as_ref().map(|it| self.expr(it, Mode::Match, &failed)).into_iter();
        let (item, abort) = (self.expr(item, mode, &failed), unless_aborted(facts, fail));
        let condition = condition.iter();
        quote!(#(if #condition)* {
            #save
            #failed: {
                #(if #count > 0 { #separator; })*
                let __item = #item;
                #progress #push
                #count += 1;
                continue #rounds;
            }
            #abort #undo
        })
    }

    pub(super) fn until(
        &mut self,
        item: &Expr,
        end: &Expr,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let rounds = self.label("rounds");
        let List { start, push, value } = self.list(mode, span);
        let passed = self.target.analysed.single_elements(item) - self.facts(end).viable();
        let scan = self.scan(passed).filter(|_| mode == Mode::Match);
        let scan = scan.map(|class| {
            self.unless_shown(item, quote!(__pos = __cx.scan_unwatched #class(__pos);))
        });
        let (outer_mentioned, parts) = (std::mem::take(&mut self.mentioned), [item, end]);
        let condition = self.worth_trying(end, self.facts(end).dirty);
        let try_end = self.attempt(end, condition, fail, |this, failed| {
            let end = this.expr(end, Mode::Match, failed);
            quote!(#end; break #rounds;)
        });
        let progress =
            self.facts(item).nullable().then(|| quote!(if __pos == __before { break #fail; }));
        let item = self.expr(item, mode, fail);
        let LoopCalls { before, between, after } = self.loop_calls(&parts, mode, false);
        self.mentioned.extend(outer_mentioned);
        quote!({
            #start #before
            #rounds: loop {
                #between #scan
                let __mark = __cx.mark(__pos);
                #try_end
                __cx.not_closed(__mark);
                let __before = __pos;
                let __item = #item;
                #progress #push
            }
            #after
            #value
        })
    }
}
