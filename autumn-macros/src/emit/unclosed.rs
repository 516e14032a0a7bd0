//! Tells a failure between an opener and its closer where that opener was.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::emitter::Emitter;
use super::target::Mode;
use crate::ir::optimized::{Enclosed, Expr, Kind, LoanId, Opener, Part, Sequence};

/// The variables that mark the openers of a sequence.
pub(super) struct Openers(Vec<Marked>);

struct Marked {
    item: usize,
    name: Ident,
    mark: TokenStream,
    /// For a `text`: the item after it, and the variable that there takes what it matched.
    extent: Option<(usize, Ident)>,
}

impl Openers {
    pub fn declaration(&self, item: usize) -> Option<TokenStream> {
        let declare = |Marked { item: own, name, mark, extent }: &Marked| match extent {
            _ if *own == item => Some(quote!(let #name = #mark;)),
            Some((next, extent)) if *next == item => {
                Some(quote!(let #extent = __cx.extent(#name.0, __pos);))
            }
            _ => None,
        };
        self.0.iter().filter_map(declare).reduce(|first, second| quote!(#first #second))
    }
}

fn is_text(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Skipping { body, .. } | Kind::Quiet(body) | Kind::Slice { body, .. } => is_text(body),
        kind => matches!(kind, Kind::Text(_)),
    }
}

/// What goes ahead of an item, and what runs if it fails.
pub(super) struct Unclosed([TokenStream; 2]);

impl Emitter<'_> {
    pub(super) fn openers(&mut self, sequence: &Sequence) -> Openers {
        let mut openers = Openers(Vec::new());
        for enclosed in sequence.items.iter().filter_map(|item| item.enclosed.as_ref()) {
            let Opener::Item(index) = enclosed.opener else { continue };
            if openers.0.iter().all(|it| it.item != index) {
                let mark = match Opener::shared(sequence, index) {
                    Some(Opener::Shared { loan, is_first }) => {
                        self.mark_of_loan(loan, is_first, &quote!(__cx.mark(__pos)))
                    }
                    _ => quote!(__cx.mark(__pos)),
                };
                let next = (index + 1..sequence.items.len())
                    .find(|&next| !matches!(sequence.items[next].expr.kind, Kind::Cut))
                    .filter(|_| is_text(&sequence.items[index].expr));
                let extent = next.map(|next| (next, self.variable("extent")));
                openers.0.push(Marked { item: index, name: self.variable("opener"), mark, extent });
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
        let mut measure = None;
        let opener = match enclosed.opener {
            Opener::Item(index) => {
                let Marked { name, extent, .. } = openers?.0.iter().find(|it| it.item == index)?;
                measure = extent.as_ref().map(|(_, extent)| quote!(__cx.opened_by(#extent);));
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
                    quote!(__cx.left_open(#opener, #text, #closer..=#closer); #measure),
                ]));
            }
            Part::Closer => quote!(__pos),
            Part::EndTag => quote!(usize::MAX),
        };
        let on_failure = quote!(__cx.not_closed(#here); __cx.left_open(#opener, #text, #here.0..=#end); #measure);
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
