//! Ordered choice, options and `longest`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

use super::backtrack::unless_aborted;
use super::dispatch::{Candidate, viable_mask};
use super::emitter::Emitter;
use super::snippets::advance;
use super::spans::at;
use super::target::Mode;
use super::terminals::starts_with_terminal;
use crate::ir::optimized::Expr;

/// With fewer alternatives to tell apart, testing each in turn is as fast as one `match`.
const DISPATCH_FROM: usize = 3;

/// So many alternatives are passed over with one test, when none of them is viable.
const BATCH: usize = 8;

impl Emitter<'_> {
    pub(super) fn choice(
        &mut self,
        alternatives: &[Expr],
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let chosen = self.label("chosen");
        let mut statements = TokenStream::new();
        let mut left = alternatives.len();
        for group in alternatives.chunks(u64::BITS as usize) {
            let candidates: Vec<_> = group.iter().map(|it| self.candidate(it)).collect();
            let is_known = |candidate: &&Candidate| !candidate.opening.is_empty();
            let dispatches = candidates.iter().filter(is_known).count() >= DISPATCH_FROM;
            let viable = self.variable("viable");
            if dispatches {
                let mask = viable_mask(&candidates);
                statements.extend(quote!(let #viable: u64 = #mask;));
            }
            let (mut batch, mut batch_bits) = (TokenStream::new(), 0);
            for (index, alternative) in group.iter().enumerate() {
                let bit = 1_u64 << index;
                let condition = match dispatches {
                    true => is_known(&&candidates[index]).then(|| quote!(#viable & #bit != 0)),
                    false => self.worth_trying(alternative, self.facts(alternative).dirty),
                };
                let body = |this: &mut Self, failed: &Lifetime| {
                    let value = this.expr(alternative, mode, failed);
                    quote!(break #chosen (#value);)
                };
                left -= 1;
                batch_bits |= bit;
                batch.extend(if left > 0 {
                    self.attempt(alternative, condition, fail, body)
                } else {
                    // Nothing follows the last, so what it leaves behind is the caller's to undo.
                    let (condition, body) = (condition.iter(), body(self, fail));
                    quote!(#(if #condition)* { #body })
                });
                if dispatches && group.len() > 2 * BATCH && (index + 1) % BATCH == 0 {
                    statements.extend(quote!(if #viable & #batch_bits != 0 { #batch }));
                    (batch, batch_bits) = (TokenStream::new(), 0);
                }
            }
            statements.extend(batch);
        }
        quote!(#chosen: { #statements break #fail })
    }

    fn candidate(&self, alternative: &Expr) -> Candidate {
        Candidate {
            opening: self.target.analysed.opening(alternative),
            is_costly: !starts_with_terminal(alternative)
                || self.facts(alternative).dirty.has_states(),
        }
    }

    pub(super) fn optional(
        &mut self,
        body: &Expr,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let done = self.label("option");
        let condition = self.worth_trying(body, self.facts(body).dirty);
        let attempt = self.attempt(body, condition, fail, |this, failed| {
            let value = this.expr(body, mode, failed);
            match mode {
                Mode::Value => {
                    quote_spanned!(at(span)=> break #done ::core::option::Option::Some(#value);)
                }
                Mode::Match => quote!(#value; break #done;),
            }
        });
        let none =
            (mode == Mode::Value).then(|| quote_spanned!(at(span)=> ::core::option::Option::None));
        quote!(#done: { #attempt #none })
    }

    pub(super) fn longest(
        &mut self,
        whole: &Expr,
        alternatives: &[Expr],
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let part = self.target.names.part(self.facts(whole).writes);
        let (longest, ty, done) =
            (self.variable("longest"), self.variable("type"), self.label("done"));
        let attempts = alternatives.iter().map(|alternative| {
            let (facts, failed) = (self.facts(alternative), self.label("failed"));
            let condition = self.worth_trying(alternative, facts.writes).into_iter();
            let (value, abort) =
                (self.expr(alternative, mode, &failed), unless_aborted(facts, fail));
            quote!(#(if #condition)* {
                #failed: {
                    let __value = #ty.of(#value);
                    __cx.offer(&mut #longest, __pos, __value);
                }
                #abort
                __pos = __cx.next_alternative(&#longest);
            })
        });
        let attempts: TokenStream = attempts.collect();
        let result = advance(&quote!(__cx.finish_longest(#longest)), mode, whole.span, fail);
        // The dead branch hands the type that is expected of the whole on to each alternative.
        quote!(#done: {
            let #ty = __rt::Type::ANY;
            if false { break #done #ty.value(); }
            let mut #longest = __cx.start_longest::<#part, _>(__pos);
            #attempts
            #result
        })
    }
}
