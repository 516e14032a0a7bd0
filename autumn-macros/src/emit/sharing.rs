//! A start that alternatives share, and how a sequence gets at a value that is lent to it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Lifetime;

use super::emitter::{Emitter, Loan};
use super::snippets::settle;
use super::spans::at;
use super::target::Mode;
use crate::ir::optimized::{Borrower, Enclosed, Expr, LoanId, Terms};

/// The type that the alternative at `place` wants, and how it compares with the first that is wanted.
fn typing(LoanId(id): LoanId, place: usize) -> [Ident; 2] {
    ["type", "same"].map(|what| format_ident!("__{what}{id}_{place}"))
}

/// The code that takes a lent value, and that which puts back what a pattern has bound of it.
pub(super) struct Borrowed {
    pub take: TokenStream,
    pub give_back: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn borrow(
        &mut self,
        (id, terms, Borrower { place, .. }): (LoanId, Terms, Borrower),
        pattern: &TokenStream,
        span: Span,
    ) -> Borrowed {
        let Some(loan) = self.loans.get_mut(&id) else {
            return Borrowed { take: quote!(()), give_back: quote!() };
        };
        if !loan.borrowers.contains(&place) {
            loan.borrowers.push(place);
        }
        let (mut value, [_, same]) = (loan.value.clone(), typing(id, place));
        value.set_span(at(span));
        let (take, give_back) = match terms {
            Terms::Cloned => (quote_spanned!(at(span)=> __rt::Operand::reuse(&#value)), quote!()),
            _ if loan.may_differ && place != loan.borrowers[0] => {
                (quote!(#same.forth(#value)), quote!(#value = #same.back(#pattern);))
            }
            _ => (quote!(#value), quote!(#value = #pattern;)),
        };
        Borrowed { take, give_back: if terms == Terms::Returned { give_back } else { quote!() } }
    }

    pub(super) fn share(
        &mut self,
        id: LoanId,
        [prefix, rest]: [&Expr; 2],
        apart: Option<&Expr>,
        enclosed: Option<&Enclosed>,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let mut loan = self.lend(id, !self.facts(prefix).nullable(), fail, None);
        loan.may_differ = apart.is_some();
        self.loans.insert(id, loan.clone());
        let rest = self.expr(rest, mode, fail);
        let Loan { value, start, borrowers, mark, extent, .. } = self.recall(id, loan);
        let (mark, extent) = (mark.iter(), extent.iter());
        let before = quote!(let #start = __pos; #(let #mark = __cx.mark(__pos);)*);
        let rest = quote!(#(let #extent = __cx.extent(#start, __pos);)* #rest);
        let prefix_mode = if borrowers.is_empty() { Mode::Match } else { Mode::Value };
        let unclosed = enclosed.and_then(|it| self.unclosed(it, prefix, None));
        let prefix = self.enclosed(prefix, unclosed.as_ref(), prefix_mode, fail);
        let (Some(apart), [first, others @ ..], 2..) = (apart, &borrowers[..], borrowers.len())
        else {
            return quote!({ #before let mut #value = #prefix; #rest });
        };

        // The alternatives come first as they were written, for rustc to infer the types from.
        self.compared.extend(borrowers.iter().map(|&place| (id, place)));
        let (done, apart) = (self.label("done"), self.expr(apart, mode, fail));
        self.compared.retain(|(loan, _)| *loan != id);
        let [first, _] = typing(id, *first);
        let (types, sames): (Vec<_>, Vec<_>) =
            others.iter().map(|&it| typing(id, it).into()).unzip::<Ident, Ident, _, _>();
        let settled = sames.iter().map(settle);
        quote!(#done: {
            let #first = __rt::Type::ANY;
            #(
                let #types = __rt::Type::ANY;
                let #sames = __rt::same_type::Comparison::of(&#first, &#types);
            )*
            if !(#(#sames.is_same())&&*) { break #done (#apart); }
            #(#settled)*
            #before
            let mut #value = #first.of(#prefix);
            #rest
        })
    }

    pub(super) fn unshared(
        &mut self,
        (id, place): (LoanId, usize),
        body: &Expr,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let (body, [ty, _]) = (self.expr(body, mode, fail), typing(id, place));
        if mode == Mode::Value && self.compared.contains(&(id, place)) {
            quote!(#ty.of(#body))
        } else {
            body
        }
    }
}
