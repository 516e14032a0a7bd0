//! Lets the value of a bound `do` borrow a state, as in `x:do { stack.peek() } { x.copied() }`.
//!
//! A state is lent to a hook until a guard is dropped (`states/writing.rs`), and no borrow outlives
//! that. So the guard is *held* over the hooks that follow, as long as they need no context.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::emitter::Emitter;
use super::hooks::{Access, code_of};
use super::snippets::{followed_by, observe};
use super::target::Mode;
use crate::ir::optimized::{Expr, Item, Kind, Sequence};
use crate::ir::{Finish, Hook};
use crate::syntax::{Code, name_of};

/// A `do`, and what runs while its states are still lent.
pub(super) struct Hold {
    /// The first is the `do`.
    pub items: Range<usize>,
    pub includes_action: bool,
    guards: Ident,
}

fn needs_no_context(hook: &Hook) -> bool {
    !hook.reads_state() && hook.parameters.is_empty() && hook.extents.is_empty()
}

fn action_of(sequence: &Sequence) -> Option<&Hook> {
    match &sequence.finish {
        Finish::Action(action) | Finish::Fallible(action) => Some(action),
        Finish::Nothing | Finish::Build(_) => None,
    }
}

fn can_be_held_over(item: &Item) -> bool {
    match &item.expr.kind {
        Kind::Pos => true,
        Kind::Guard { condition, .. } => item.binding.is_none() && needs_no_context(condition),
        Kind::Effect(effect) => needs_no_context(effect),
        Kind::Sequence(sequence) => {
            sequence.items.is_empty()
                && matches!(&sequence.finish, Finish::Action(action) if needs_no_context(action))
        }
        _ => false,
    }
}

impl Hold {
    /// The statements that end the loan.
    pub fn release(&self) -> TokenStream {
        let (guards, tell) = (&self.guards, observe(&quote!(Wrote)));
        quote!(::core::mem::drop(#guards); #tell)
    }
}

impl Emitter<'_> {
    /// `action_is_next`: no code comes between the last item and the action.
    pub(super) fn holds(&mut self, sequence: &Sequence, action_is_next: bool) -> Vec<Hold> {
        let (items, mut holds) = (&sequence.items, Vec::new());
        for (first, item) in items.iter().enumerate() {
            if !matches!(&item.expr.kind, Kind::Effect(it) if it.reads_state() && it.mistake.is_none())
            {
                continue;
            }
            // Extents are noted ahead of the hold, where they must not hide those of earlier namesakes.
            let is_placed = |name: &Ident| {
                let mut hooks = items[first..].iter().flat_map(|it| it.expr.hooks());
                hooks.any(|hook| hook.extents.contains(&name_of(name)))
            };
            let hides = |index: usize| {
                let mut earlier = items[..index].iter().flat_map(Item::names);
                earlier.any(|name| is_placed(name) && items[index].names().any(|it| it == name))
            };
            let mut later = first + 1..items.len();
            let end = later.find(|&it| !can_be_held_over(&items[it]) || hides(it));
            let action = action_of(sequence)
                .filter(|action| action_is_next && end.is_none() && needs_no_context(action));
            let end = end.unwrap_or(items.len());

            let hooks = items[first + 1..end].iter().flat_map(|it| it.expr.hooks()).chain(action);
            let mut used = hooks.flat_map(|hook| &hook.locals);
            if !hides(first) && used.any(|(name, _)| item.names().any(|it| name_of(it) == *name)) {
                let guards = self.variable("held");
                holds.push(Hold { items: first..end, includes_action: action.is_some(), guards });
            }
        }
        holds
    }

    /// The action that ends a hold.
    pub(super) fn held_action(&mut self, hold: &Hold, action: TokenStream) -> TokenStream {
        followed_by(&self.without_temporaries(action), &hold.release())
    }

    /// A guard in a hold. `refusal` writes it as any other guard, which needs the context.
    pub(super) fn held_guard(
        &mut self,
        hold: &Hold,
        item: &Item,
        fail: &Lifetime,
        refusal: impl FnOnce(&mut Self, &Item) -> TokenStream,
    ) -> Option<TokenStream> {
        let Kind::Guard { condition, message } = &item.expr.kind else { return None };
        let never = Hook::standalone(Code::new(quote!(false), condition.code.span));
        let kind = Kind::Guard { condition: never, message: message.clone() };
        let refusal = refusal(self, &Item::unbound(Expr { kind, span: item.expr.span }));
        let release = hold.release();
        Some(self.guard(condition, None, &quote!(#release #refusal; break #fail;)))
    }

    /// Any other item of a hold: statements that come first, and its value.
    pub(super) fn held_item(
        &mut self,
        hold: &Hold,
        expr: &Expr,
        mode: Mode,
        fail: &Lifetime,
    ) -> [TokenStream; 2] {
        match &expr.kind {
            Kind::Effect(effect) if effect.reads_state() => {
                let [lend, names] = self.lend_for_longer(effect, &hold.guards);
                let code = self.without_temporaries(code_of(effect));
                [lend, quote!({ #names #code })]
            }
            Kind::Effect(effect) => [quote!(), self.hook(effect, Access::Write)],
            _ => [quote!(), self.expr(expr, mode, fail)],
        }
    }
}
