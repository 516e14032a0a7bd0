//! Tells a failure between an opener and its closer where that opener was.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::emitter::Emitter;
use super::target::Mode;
use crate::ir::optimized::{Enclosed, Expr, Kind, LoanId, Opener, Part, Sequence};

/// The variable that marks each opener of a sequence, and its value.
pub(super) struct Openers(Vec<(usize, Ident, TokenStream)>);

impl Openers {
    pub fn declaration(&self, item: usize) -> Option<TokenStream> {
        self.0.iter().find(|it| it.0 == item).map(|(_, name, mark)| quote!(let #name = #mark;))
    }
}

/// What goes ahead of an item, and what runs if it fails.
pub(super) struct Unclosed([TokenStream; 2]);

impl Emitter<'_> {
    pub(super) fn openers(&mut self, sequence: &Sequence) -> Openers {
        let mut openers = Openers(Vec::new());
        for enclosed in sequence.items.iter().filter_map(|item| item.enclosed.as_ref()) {
            let Opener::Item(index) = enclosed.opener else { continue };
            if openers.0.iter().all(|it| it.0 != index) {
                let mark = match Opener::shared(sequence, index) {
                    Some(Opener::Shared { loan, is_first }) => {
                        self.mark_of_loan(loan, is_first, &quote!(__cx.mark(__pos)))
                    }
                    _ => quote!(__cx.mark(__pos)),
                };
                openers.0.push((index, self.variable("opener"), mark));
            }
        }
        openers
    }

    /// What an earlier alternative recorded is no fault of this one, which counts from `now`.
    fn mark_of_loan(&mut self, id: LoanId, is_first: bool, now: &TokenStream) -> TokenStream {
        if !is_first {
            let start = self.start_of(Some(id));
            return quote!(__cx.backdated(#now, #start));
        }
        let mark = self.variable("mark");
        let mark = self.loans.get_mut(&id).map(|loan| loan.mark.get_or_insert(mark));
        mark.map_or_else(|| quote!(__cx.mark(__pos)), |mark| quote!(#mark))
    }

    pub(super) fn unclosed(
        &mut self,
        enclosed: &Enclosed,
        item: &Expr,
        openers: Option<&Openers>,
    ) -> Option<Unclosed> {
        if !self.facts(item).can_fail {
            return None;
        }
        let (here, text) = (self.variable("mark"), &enclosed.text);
        let opener = match enclosed.opener {
            Opener::Item(index) => {
                let (_, name, _) = openers?.0.iter().find(|it| it.0 == index)?;
                quote!(#name)
            }
            Opener::Shared { loan, is_first } => self.mark_of_loan(loan, is_first, &quote!(#here)),
            Opener::RuleStart => {
                let start =
                    self.inlined.last().map_or(quote!(__entry), |(_, start)| quote!(#start));
                quote!(__cx.backdated(#here, #start))
            }
        };
        let before = quote!(let #here = __cx.mark(__pos););
        let end = match enclosed.part {
            Part::Inside => {
                let closer = if matches!(item.kind, Kind::Until { .. }) {
                    quote!(__pos)
                } else {
                    quote!(usize::MAX)
                };
                return Some(Unclosed([
                    before,
                    quote!(__cx.left_open(#opener, #text, #closer..=#closer);),
                ]));
            }
            Part::Closer => quote!(__pos),
            Part::EndTag => quote!(usize::MAX),
        };
        let on_failure =
            quote!(__cx.not_closed(#here); __cx.left_open(#opener, #text, #here.0..=#end););
        Some(Unclosed([before, on_failure]))
    }

    pub(super) fn enclosed(
        &mut self,
        expr: &Expr,
        unclosed: Option<&Unclosed>,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let Some(Unclosed([before, on_failure])) = unclosed else {
            return self.expr(expr, mode, fail);
        };
        let (done, failed) = (self.label("done"), self.label("failed"));
        let value = self.expr(expr, mode, &failed);
        quote!(#done: { #before #failed: { break #done (#value); } #on_failure break #fail })
    }
}
