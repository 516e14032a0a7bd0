//! The expressions that do something before and after one body.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

use super::backtrack::Savepoint;
use super::emitter::Emitter;
use super::hooks::guest_state_index;
use super::snippets::followed_by;
use super::spans::at;
use super::target::Mode;
use super::terminals::eof;
use crate::analysis::StateSet;
use crate::ir::optimized::{Expr, Kind, LoanId};
use crate::ir::{Hook, StateRef};
use crate::syntax::Input;

impl Emitter<'_> {
    /// `before`, then the code that `body` writes, then `on_match` or `on_failure`.
    pub(super) fn enclose(
        &mut self,
        [before, on_match, on_failure]: [&TokenStream; 3],
        fail: &Lifetime,
        body: impl FnOnce(&mut Self, &Lifetime) -> TokenStream,
    ) -> TokenStream {
        let (done, failed) = (self.label("done"), self.label("failed"));
        let value = followed_by(&body(self, &failed), on_match);
        quote!(#done: {
            #before
            #failed: { break #done #value; }
            #on_failure
            break #fail
        })
    }

    pub(super) fn ahead(&mut self, body: &Expr, mode: Mode, fail: &Lifetime) -> TokenStream {
        let Savepoint { save, undo, .. } = self.savepoint(self.facts(body).writes);
        let (mark, forget) = self.unrecorded_progress();
        let parts = [
            &quote!(#save #mark __cx.open_scope();),
            &quote!(__cx.close_scope(false); #forget #undo),
            &quote!(__cx.close_scope(true); __cx.absorb_cut(); #undo),
        ];
        self.enclose(parts, fail, |this, failed| this.expr(body, mode, failed))
    }

    pub(super) fn not(&mut self, body: &Expr, span: Span, fail: &Lifetime) -> TokenStream {
        let input = &self.target.names.declarations.input;
        let is_any = matches!(&body.kind, Kind::Element(it) if it.guard.is_none()
            && !it.pattern.negated
            && it.pattern.ranges.as_ref().is_some_and(|ranges| ranges.covers(0, u32::MAX)));
        if is_any {
            return eof(span, fail);
        }
        let refuse = quote!(__cx.expect(__pos, &[]); break #fail;);
        let class = self.target.analysed.plain_class(body);
        if let Some(class) = class.filter(|_| !matches!(input, Input::Tokens(_))) {
            let class = self.class(class);
            return quote_spanned!(at(span)=> { if __cx.next_in #class(__pos) { #refuse }; });
        }
        let facts = self.facts(body);
        let condition = self.worth_trying(body, facts.writes).into_iter();
        let Savepoint { save, undo, .. } = self.savepoint(facts.writes);
        let failed = self.label("failed");
        let (mark, forget) = self.unrecorded_progress();
        let (body, undo) = (self.expr(body, Mode::Match, &failed), quote!(#forget #undo));
        quote_spanned!(at(span)=> {
            #(if #condition)* {
                #save #mark
                __cx.open_scope();
                #failed: { #body; __cx.close_scope(false); #undo #refuse }
                __cx.close_scope(false);
                #undo
                if !__cx.absorb_cut() { break #fail; }
            };
        })
    }

    pub(super) fn quiet(&mut self, body: &Expr, mode: Mode, fail: &Lifetime) -> TokenStream {
        // A cut ends the parse, so what failed after it has to be told.
        let parts = [
            &quote!(__cx.open_scope();),
            &quote!(__cx.close_scope(false);),
            &quote!(__cx.close_scope(__cx.aborted());),
        ];
        self.enclose(parts, fail, |this, failed| this.expr(body, mode, failed))
    }

    pub(super) fn slice(
        &mut self,
        body: &Expr,
        origin: Option<LoanId>,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let matching = self.slice_body(body, origin.is_none(), fail);
        if mode == Mode::Match {
            return matching;
        }
        let (start, origin) = (self.variable("start"), self.start_of(origin));
        let may_end_in_skip = self.facts(body).writes.trail || !self.loans.is_empty();
        let end = if may_end_in_skip { quote!(__cx.trimmed(#start, __pos)) } else { quote!(__pos) };
        quote_spanned!(at(span)=> { let #start = #origin; #matching; __cx.slice(#start, #end) })
    }

    pub(super) fn scoped(
        &mut self,
        state: &StateRef,
        body: &Expr,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let snapshot = self.variable("snapshot");
        let names = &self.target.names;
        let (save, undo) = match state {
            StateRef::Own(index) => {
                let part = names.part(StateSet { own: 1 << index, ..StateSet::NONE });
                (quote!(__cx.snapshot::<#part>()), quote!(__cx.restore::<#part>(&#snapshot);))
            }
            StateRef::Guest(state) => {
                let states = names.guest_item(state.guest, "GuestStates");
                let (index, field) = (guest_state_index(state), &state.state);
                let save = quote!({
                    let __guest = __cx.states::<#states>();
                    __guest.__stamps[#index].snapshot(&__guest.#field)
                });
                let undo = quote! {
                    let __guest = __cx.states_mut::<#states>();
                    __guest.__stamps[#index].restore(&mut __guest.#field, &#snapshot);
                };
                (save, undo)
            }
        };
        let parts = [&quote!(let #snapshot = #save;), &undo, &undo];
        self.enclose(parts, fail, |this, failed| this.expr(body, mode, failed))
    }

    pub(super) fn within(
        &mut self,
        length: &Hook,
        body: &Expr,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let (outer, end) = (self.variable("outer"), self.end_after(length, fail));
        let parts = [
            &quote!(#end let #outer = __cx.narrow(__end);),
            &quote!(__cx.widen(#outer, true);),
            &quote!(__cx.widen(#outer, false);),
        ];
        self.enclose(parts, fail, |this, failed| {
            let all_read = quote!(if !__cx.eat_end(__pos) { break #failed; });
            followed_by(&this.expr(body, mode, failed), &all_read)
        })
    }

    pub(super) fn at(
        &mut self,
        offset: &Hook,
        body: &Expr,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let (jump, value) = (self.variable("jump"), self.count(offset));
        let leave = quote_spanned! {at(offset.code.span)=>
            let __offset = #value;
            let ::core::option::Option::Some(#jump) = __cx.jump(__pos, __offset) else { break #fail };
            __pos = #jump.target;
        };
        let [on_match, on_failure] =
            [true, false].map(|it| quote!(__pos = __cx.come_back(&#jump, #it);));
        // What stands to its left is not what a message in it is about.
        let outer_starts = std::mem::take(&mut self.starts);
        let code = self.enclose([&leave, &on_match, &on_failure], fail, |this, failed| {
            this.expr(body, mode, failed)
        });
        self.starts = outer_starts;
        code
    }

    pub(super) fn recover(
        &mut self,
        body: &Expr,
        fallback: &Expr,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let Savepoint { start, save, undo } = self.savepoint(self.facts(body).writes);
        let outer = self.variable("outer");
        let parts = [
            &quote!(#save let mut #outer = __cx.open_recover();),
            &quote!(__cx.close_recover(&mut #outer, true);),
            &quote!(__cx.close_recover(&mut #outer, false);),
        ];
        self.enclose(parts, fail, |this, fail| {
            let (done, failed) = (this.label("done"), this.label("failed"));
            let body = this.expr(body, mode, &failed);
            let body = followed_by(&body, &quote!(__cx.close_scope(true);));
            // What a fallback expects on its way past an error says nothing about the input.
            let fallback = this.quiet(fallback, mode, fail);
            quote!(#done: {
                #failed: { break #done #body; }
                let ::core::option::Option::Some(__error) = __cx.real_error(#start) else { break #fail };
                #undo
                __cx.recover_from(__error);
                #fallback
            })
        })
    }
}
