//! What every backtracking point does: ask whether to try, save, and undo.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::emitter::Emitter;
use super::terminals::starts_with_terminal;
use crate::analysis::{Aborts, ByteSet, Facts, StateSet};
use crate::ir::optimized::Expr;

pub(super) struct Savepoint {
    /// The variable that holds the position.
    pub start: Ident,
    pub save: TokenStream,
    pub undo: TokenStream,
}

/// A statement that passes a failure on if no alternative may follow it.
pub(super) fn unless_aborted(facts: Facts, fail: &Lifetime) -> TokenStream {
    match facts.aborts {
        Aborts::Never => quote!(),
        Aborts::OnSteps => quote!(if __cx.out_of_steps() { break #fail; }),
        Aborts::Maybe => quote!(if __cx.aborted() { break #fail; }),
    }
}

impl Emitter<'_> {
    /// Saves the position and exactly these states.
    pub(super) fn savepoint(&mut self, states: StateSet) -> Savepoint {
        let start = self.variable("start");
        let (mut save, mut undo) = (quote!(let #start = __pos;), quote!(__pos = #start;));
        if states.has_states() {
            let (snapshot, part) = (self.variable("snapshot"), self.target.names.part(states));
            save.extend(quote!(let #snapshot = __cx.snapshot::<#part>();));
            undo.extend(quote!(__cx.restore::<#part>(&#snapshot);));
        }
        if states.trail {
            let trail = self.variable("trail");
            save.extend(quote!(let #trail = __cx.trail();));
            undo.extend(quote!(__cx.retrace(#trail);));
        }
        if self.wraps_seed && self.records() {
            let mark = self.variable("entries");
            save.extend(quote!(let #mark = __cx.seed_mark(__pos);));
            undo.extend(quote!(__cx.unwrap_seed(#mark, __pos);));
        }
        if self.notes_operands {
            let end = self.variable("end");
            save.extend(quote!(let #end = __operand_end;));
            undo.extend(quote!(__operand_end = #end;));
        }
        Savepoint { start, save, undo }
    }

    pub(super) fn may_start(&self, viable: ByteSet) -> TokenStream {
        let class = self.class(viable);
        let or_end = viable.end.then(|| quote!(|| __cx.peek(__pos).is_none()));
        quote!((__cx.may_start #class(__pos) #or_end))
    }

    /// A condition under which `expr` is worth trying, if testing it saves work.
    pub(super) fn worth_trying(&self, expr: &Expr, saved: StateSet) -> Option<TokenStream> {
        let viable = self.target.analysed.dispatch_set(self.facts(expr))?;
        (saved.has_states() || !starts_with_terminal(expr)).then(|| self.may_start(viable))
    }

    /// Statements that try `expr`, whose code `body` writes for a given label. That code must leave
    /// when it succeeds: what follows these statements is the failure, undone.
    pub(super) fn attempt(
        &mut self,
        expr: &Expr,
        condition: Option<TokenStream>,
        fail: &Lifetime,
        body: impl FnOnce(&mut Self, &Lifetime) -> TokenStream,
    ) -> TokenStream {
        let facts = self.facts(expr);
        let Savepoint { save, undo, .. } = self.savepoint(facts.dirty);
        let failed = self.label("failed");
        let (body, abort) = (body(self, &failed), unless_aborted(facts, fail));
        let condition = condition.iter();
        quote!(#(if #condition)* { #save #failed: { #body } #abort #undo })
    }
}
