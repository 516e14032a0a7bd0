//! Hands each kind of expression to the file for its family.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

use super::emitter::Emitter;
use super::spans::at;
use super::target::Mode;
use super::terminals::eof;
use crate::diagnostic::compile_error;
use crate::ir::optimized::{Expr, Kind, Rewrite};

impl Emitter<'_> {
    pub(super) fn expr(&mut self, expr: &Expr, mode: Mode, fail: &Lifetime) -> TokenStream {
        let span = expr.span;
        if mode == Mode::Match && self.pinned.iter().any(|it| std::ptr::eq(*it, expr)) {
            let output = &self.target.signature(self.function.rule).output;
            let value = self.expr(expr, Mode::Value, fail);
            return quote!({ let _: #output = #value; });
        }
        match &expr.kind {
            Kind::Literal(literal) => self.literal(literal, span, fail),
            Kind::Element(element) => self.element(element, mode, span, fail),
            Kind::Eof => eof(span, fail),
            Kind::Pos if mode == Mode::Value => {
                match self.target.names.declarations.attributes.has_landmarks {
                    true => quote_spanned!(at(span)=> __pos),
                    false => quote_spanned!(at(span)=> __cx.position(__pos)),
                }
            }
            Kind::Pos | Kind::Cut | Kind::Unknown => quote!(()),
            Kind::Text(text) => self.text(text, fail),
            Kind::Take(count) => self.take(count, mode, span, fail),
            Kind::Expected(what) => self.expected(what, fail),
            Kind::Call { rule, arguments } => self.call(*rule, arguments, mode, span, fail),
            Kind::Operand { floor, .. } => self.operand(*floor, mode, span, fail),
            Kind::Parameter { index, .. } => self.parameter(*index, mode, span, fail),
            Kind::GuestCall { guest, rule, arguments } => {
                self.guest_call(*guest, rule, arguments, mode, fail)
            }
            Kind::Custom { function, sub_parsers } => {
                self.custom(function, sub_parsers, mode, span, fail)
            }
            Kind::Skipping { body, skip } => self.skipping(body, *skip, mode, fail),
            Kind::Sequence(sequence) => self.sequence(sequence, mode, span, fail),
            Kind::Choice(alternatives) => self.choice(alternatives, mode, fail),
            Kind::Longest(alternatives) => self.longest(expr, alternatives, mode, fail),
            Kind::Optional(body) => self.optional(body, mode, span, fail),
            Kind::Repeat(repeat) => self.repeat(repeat, mode, span, fail),
            Kind::Until { item, end } => self.until(item, end, mode, span, fail),
            Kind::Ahead(body) => self.ahead(body, mode, fail),
            Kind::Not(body) => self.not(body, span, fail),
            Kind::Slice { body, origin } => self.slice(body, *origin, mode, span, fail),
            Kind::Quiet(body) => self.quiet(body, mode, fail),
            Kind::Scoped { state, body } => self.scoped(state, body, mode, fail),
            Kind::Within { length, body } => self.within(length, body, mode, fail),
            Kind::At { offset, body } => self.at(offset, body, mode, fail),
            Kind::Recover { body, fallback } => self.recover(body, fallback, mode, fail),
            Kind::Guard { condition, message } => {
                self.guard(condition, message.as_ref(), &quote!(break #fail;))
            }
            Kind::Effect(effect) => self.effect(effect, mode),
            Kind::Special(rewrite) => self.rewrite(rewrite, mode, span, fail),
            Kind::Invalid(error) => compile_error(&error.0),
        }
    }

    fn rewrite(
        &mut self,
        rewrite: &Rewrite,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        match rewrite {
            Rewrite::Grow { loan, base, round, chains } => {
                self.grow(*loan, [base, round], chains.as_deref(), mode, fail)
            }
            Rewrite::Share { loan, prefix, rest, apart, enclosed } => {
                self.share(*loan, [prefix, rest], apart.as_deref(), enclosed.as_ref(), mode, fail)
            }
            Rewrite::Unshared { loan, place, body } => {
                self.unshared((*loan, *place), body, mode, fail)
            }
            Rewrite::Rewound { loan, body } => self.rewound(*loan, body, mode, fail),
            Rewrite::Inlined { rule, body, origin } => {
                self.inlined(*rule, body, *origin, mode, fail)
            }
            Rewrite::Ranked { rank, body } => self.ranked(*rank, body, mode, fail),
            Rewrite::Fail(body) => {
                let attempt = body.as_ref().map(|body| self.expr(body, Mode::Match, fail));
                quote!({ #attempt; break #fail })
            }
            &Rewrite::Lent { loan, terms, borrower } if mode == Mode::Value => {
                self.borrow((loan, terms, borrower), &quote!(), span).take
            }
            Rewrite::Lent { .. } => quote!(()),
        }
    }
}
