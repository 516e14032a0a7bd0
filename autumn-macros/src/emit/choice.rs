//! Ordered choice, options and `longest`.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

use super::backtrack::unless_aborted;
use super::{Emitter, Mode, at};
use crate::analysis::ByteSet;
use crate::ir::Expr;

/// With fewer alternatives to tell apart, testing each in turn is as fast as one `match`.
const DISPATCH_FROM: usize = 3;

/// An expression for a word with a bit for each of these sets that has the next byte.
fn viable_mask(sets: &[Option<ByteSet>]) -> TokenStream {
    let mask = |has: &dyn Fn(ByteSet) -> bool| -> u64 {
        sets.iter().enumerate().map(|(bit, set)| u64::from(set.is_some_and(has)) << bit).sum()
    };
    let mut ranges: BTreeMap<u64, Vec<(u8, u8)>> = BTreeMap::new();
    for byte in 0..=u8::MAX {
        let runs = ranges.entry(mask(&|set| set.contains(byte))).or_default();
        match runs.last_mut() {
            Some((_, last)) if *last == byte - 1 => *last = byte,
            _ => runs.push((byte, byte)),
        }
    }
    let arms = ranges.iter().filter(|(mask, _)| **mask != 0).map(|(mask, runs)| {
        let runs = runs.iter().map(|(first, last)| match first == last {
            true => quote!(#first),
            false => quote!(#first..=#last),
        });
        quote!(::core::option::Option::Some(#(#runs)|*) => #mask,)
    });
    let at_end = mask(&|set| set.end);
    quote! {
        if __cx.watching(__pos) {
            !0
        } else {
            match __cx.byte(__pos) { #(#arms)* ::core::option::Option::None => #at_end, _ => 0 }
        }
    }
}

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
            let sets: Vec<_> = group.iter().map(|it| self.dispatch_set(self.facts(it))).collect();
            let dispatches = sets.iter().flatten().count() >= DISPATCH_FROM;
            let viable = self.variable("viable");
            if dispatches {
                let mask = viable_mask(&sets);
                statements.extend(quote!(let #viable: u64 = #mask;));
            }
            for (index, alternative) in group.iter().enumerate() {
                let bit = 1_u64 << index;
                let condition = match dispatches {
                    true => sets[index].map(|_| quote!(#viable & #bit != 0)),
                    false => self.worth_trying(alternative, self.facts(alternative).dirty),
                };
                let body = |this: &mut Self, failed: &Lifetime| {
                    let value = this.expr(alternative, mode, failed);
                    quote!(break #chosen (#value);)
                };
                left -= 1;
                statements.extend(if left > 0 {
                    self.attempt(alternative, condition, fail, body)
                } else {
                    // Nothing follows the last, so what it leaves behind is the caller's to undo.
                    let (condition, body) = (condition.iter(), body(self, fail));
                    quote!(#(if #condition)* { #body })
                });
            }
        }
        quote!(#chosen: { #statements break #fail })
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
        let longest = self.variable("longest");
        let attempts = alternatives.iter().map(|alternative| {
            let (facts, failed) = (self.facts(alternative), self.label("failed"));
            let condition = self.worth_trying(alternative, facts.writes).into_iter();
            let (value, abort) =
                (self.expr(alternative, mode, &failed), unless_aborted(facts, fail));
            quote!(#(if #condition)* {
                #failed: {
                    let __value = #value;
                    __cx.offer(&mut #longest, __pos, __value);
                }
                #abort
                __pos = __cx.next_alternative(&#longest);
            })
        });
        let attempts: TokenStream = attempts.collect();
        let result =
            super::calls::advance(&quote!(__cx.finish_longest(#longest)), mode, whole.span, fail);
        quote!({
            let mut #longest = __cx.start_longest::<#part, _>(__pos);
            #attempts
            #result
        })
    }
}
