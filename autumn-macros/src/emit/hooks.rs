//! Puts the user's Rust in place, with the states and parameters that it mentions in scope.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::emitter::Emitter;
use super::names::Names;
use super::refusals::{extent, kept, reject, spans_of};
use super::snippets::{followed_by, observe};
use super::spans::at;
use super::target::Mode;
use crate::diagnostic::compile_error;
use crate::ir::{GuestState, Hook};
use crate::syntax::State;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Read,
    Write,
}

/// The index of a guest's state. Only its `pub` states have one.
pub(super) fn guest_state_index(GuestState { guest, state, .. }: &GuestState) -> TokenStream {
    let module = Names::guest(*guest);
    quote!(#module::__autumn::public_states::#state)
}

/// The guests that a hook names, but never as `guest.state`.
fn bare_guests(hook: &Hook) -> impl Iterator<Item = &Ident> {
    let is_bare = |guest: usize| hook.guest_states.iter().all(|it| it.guest != guest);
    hook.guests.iter().filter(move |(guest, _)| is_bare(*guest)).map(|(_, alias)| alias)
}

/// `code`, in which a function or a constant wins over a bare guest of the same name.
///
/// Only rustc knows whether there is one. An import in a block hides the variables around the block,
/// and with a macro of that name to import it is no error if there is nothing else.
pub(super) fn preferring_items(hook: &Hook, code: TokenStream) -> TokenStream {
    let names: Vec<_> = bare_guests(hook).collect();
    if names.is_empty() {
        return code;
    }
    quote_spanned!(at(hook.code.span)=> {
        mod __items {
            pub(super) use self::super::*;
            #(pub(super) use ::core::stringify as #names;)*
        }
        use __items::{#(#names),*};
        #code
    })
}

impl Emitter<'_> {
    /// The `let` statements that bring a hook's states and parameters into scope.
    pub(super) fn scope_of(&mut self, hook: &Hook, access: Access) -> TokenStream {
        self.mentioned.extend(hook.locals.iter().map(|(name, _)| name.clone()));
        self.mentioned.extend(hook.extents.iter().map(|name| extent(name).to_string()));
        let names = &self.target.names;
        let writes = access == Access::Write;
        let needs_own = !hook.states.is_empty() || !hook.parameters.is_empty();
        let shares = writes && !hook.guests.is_empty();
        let span = at(hook.code.span);
        let reach = |states: &TokenStream| match (shares, writes) {
            (true, _) => quote_spanned!(span=> __rt::borrow::<#states, __R>(&mut __borrows)),
            (false, true) => quote_spanned!(span=> __cx.states_mut::<#states>()),
            (false, false) => quote_spanned!(span=> __cx.states::<#states>()),
        };

        let mut scope = spans_of(hook);
        scope.extend(shares.then(|| quote!(let mut __borrows = __cx.borrows();)));
        if needs_own {
            let own = reach(&names.own);
            scope.extend(quote!(let __own = #own;));
        }
        for (index, name) in &hook.states {
            let (own, State { name: field, ty, .. }) =
                (&names.own, &names.declarations.states[*index]);
            scope.extend(match access {
                Access::Read => quote!(let #name = &__own.#field;),
                Access::Write => quote! {
                    let __writing = __rt::write_state::<#own, #ty, #index>(&mut __own.#field, &mut __own.__stamps[#index]);
                    let #name = &mut *__writing.lent;
                },
            });
        }
        for (index, name) in &hook.parameters {
            let index = syn::Index::from(*index);
            scope.extend(quote! {
                let #name = (&&__rt::optional_traits::Probe(&__own.__parameters.#index)).autumn_parameter();
            });
        }
        // A variable cannot hide a constant or a constructor, but it can hide a function that does.
        scope.extend(bare_guests(hook).map(|alias| quote!(fn #alias() {})));
        for (guest, alias) in &hook.guests {
            let states = reach(&names.guest_item(*guest, "GuestStates"));
            scope.extend(match access {
                Access::Read => quote!(let #alias = #states;),
                Access::Write => quote! {
                    let __writing = __rt::write_states(#states);
                    let #alias = &mut *__writing.lent;
                },
            });
        }
        let public = hook.guest_states.iter().map(guest_state_index);
        scope.extend(quote!(#(let _ = #public;)*));
        scope
    }

    /// A hook as one expression.
    pub(super) fn hook(&mut self, hook: &Hook, access: Access) -> TokenStream {
        self.hook_with(hook, access, |code| code)
    }

    /// The same, with its code in what `wrap` makes of it.
    fn hook_with(
        &mut self,
        hook: &Hook,
        access: Access,
        wrap: impl FnOnce(TokenStream) -> TokenStream,
    ) -> TokenStream {
        if let Some(error) = &hook.mistake {
            return compile_error(error);
        }
        let scope = self.scope_of(hook, access);
        let (mut code, span) = (hook.code.tokens.clone(), at(hook.code.span));
        if hook.code.may_return && !hook.code.is_closure() {
            code = quote_spanned!(span=> __rt::evaluate(|| #code));
        }
        let code = wrap(preferring_items(hook, code));
        if scope.is_empty() { code } else { quote_spanned!(span=> { #scope #code }) }
    }

    /// A hook that yields a count, which may be of any integer type.
    pub(super) fn count(&mut self, hook: &Hook) -> TokenStream {
        let (value, span) = (self.hook(hook, Access::Read), at(hook.code.span));
        match hook.code.leaves_type_open() {
            true => quote_spanned!(span=> ::core::convert::identity::<usize>(#value)),
            false => value,
        }
    }

    /// `failure` is the statement that leaves.
    pub(super) fn guard(
        &mut self,
        condition: &Hook,
        message: Option<&Hook>,
        failure: &TokenStream,
    ) -> TokenStream {
        let (span, condition) = (at(condition.code.span), self.hook(condition, Access::Read));
        let report = message.map(|message| self.refuse(message));
        quote_spanned!(span=> {
            let __holds: bool = #condition;
            if !__holds { #report #failure };
        })
    }

    /// A statement that records the message of a guard.
    fn refuse(&mut self, message: &Hook) -> TokenStream {
        let (scope, code, kept) =
            (self.scope_of(message, Access::Read), &message.code.tokens, kept(message));
        let refusal = match message.code.is_string() {
            true => quote!(__rt::Refusal::new(::core::format_args!(#code))),
            false if message.code.may_return => {
                quote!(match __rt::evaluate(|| #code) { __error => #kept })
            }
            false => quote!(match #code { __error => #kept }),
        };
        let refusal = preferring_items(message, refusal);
        let reject = reject(message.code.place.as_ref(), &self.starts);
        quote!(if __cx.watching(__pos) {
            let __refusal = { #scope let __refusal = #refusal; __refusal };
            #reject
        })
    }

    pub(super) fn effect(&mut self, effect: &Hook, mode: Mode) -> TokenStream {
        let tell = observe(&quote!(Wrote));
        // The code is a statement, so that its temporaries go before the loans of the states end.
        let effect = match mode {
            Mode::Match => self.hook_with(effect, Access::Write, |code| quote!({ let _ = #code; })),
            Mode::Value if effect.reads_state() => {
                let done = self.label("written");
                self.hook_with(
                    effect,
                    Access::Write,
                    |code| quote!(#done: { break #done (#code); }),
                )
            }
            Mode::Value => self.hook(effect, Access::Write),
        };
        match mode {
            Mode::Value => followed_by(&effect, &tell),
            Mode::Match => quote!({ #effect; #tell }),
        }
    }
}
