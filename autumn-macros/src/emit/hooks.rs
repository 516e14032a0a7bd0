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
use crate::syntax::{State, is_mutable_reference, name_of};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Read,
    Write,
}

/// How a hook gets at its states, parameters and guests.
struct Scope {
    prelude: TokenStream,
    reached: Vec<Reached>,
}

struct Reached {
    name: Ident,
    value: TokenStream,
    /// The value is a `Writing`, and the name is for what that lends.
    is_guard: bool,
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

/// A variable cannot hide a constant or a constructor, but it can hide a function that does.
fn making_way(hook: &Hook) -> TokenStream {
    bare_guests(hook).map(|alias| quote!(fn #alias() {})).collect()
}

/// `code`, in which a function or a constant wins over a bare guest of the same name.
///
/// Only rustc knows whether there is one. An import in a block hides the variables around the block.
/// So that it cannot fail, it also finds a stand-in, in a namespace where the hook does not look.
pub(super) fn preferring_items(hook: &Hook, code: TokenStream) -> TokenStream {
    let names: Vec<_> = bare_guests(hook).collect();
    if names.is_empty() {
        return code;
    }
    let text: String = hook.code.tokens.to_string().split_whitespace().collect();
    let stand_ins = names.iter().map(|name| {
        let word = name_of(name);
        match word.starts_with(char::is_uppercase) || text.contains(&format!("{word}::")) {
            true => quote!(pub(super) use ::core::stringify as #name;),
            false => quote!(pub(super) mod #name {}),
        }
    });
    quote_spanned!(at(hook.code.span)=> {
        mod __items {
            pub(super) use self::super::*;
            #(#stand_ins)*
        }
        use __items::{#(#names),*};
        #code
    })
}

/// A hook without its scope.
pub(super) fn code_of(hook: &Hook) -> TokenStream {
    let mut code = hook.code.tokens.clone();
    if hook.code.may_return && !hook.code.is_closure() {
        code = quote_spanned!(at(hook.code.span)=> __rt::evaluate(|| #code));
    }
    preferring_items(hook, code)
}

impl Emitter<'_> {
    /// Statements for the hook's `@name`s. One that speaks of spans may go by where a node lies,
    /// which a document has to know.
    fn spans_for(&self, hook: &Hook) -> TokenStream {
        let may_measure = self.records() && hook.code.tokens.to_string().contains("span");
        let (spans, tell) = (spans_of(hook), may_measure.then(|| quote!(__cx.position(__pos);)));
        quote!(#spans #tell)
    }

    /// The `let` statements that bring a hook's states and parameters into scope.
    pub(super) fn scope_of(&mut self, hook: &Hook, access: Access) -> TokenStream {
        let (mut scope, Scope { prelude, reached }) =
            (self.spans_for(hook), self.reach(hook, access));
        scope.extend(prelude);
        for Reached { name, value, is_guard } in reached {
            scope.extend(match is_guard {
                true => quote!(let __writing = #value; let #name = &mut *__writing.lent;),
                false => quote!(let #name = #value;),
            });
        }
        scope.extend(making_way(hook));
        scope
    }

    /// The same for a `do`, in two parts: a statement that puts its guards into `guards`, and those
    /// that name the states.
    pub(super) fn lend_for_longer(&mut self, hook: &Hook, guards: &Ident) -> [TokenStream; 2] {
        let Scope { prelude, reached } = self.reach(hook, Access::Write);
        let (mut names, values) = (quote!(), reached.iter().map(|it| &it.value));
        for (index, Reached { name, is_guard, .. }) in reached.iter().enumerate() {
            let index = syn::Index::from(index);
            names.extend(match is_guard {
                true => quote!(let #name = &mut *#guards.#index.lent;),
                false => quote!(let #name = #guards.#index;),
            });
        }
        names.extend(making_way(hook));
        let spans = self.spans_for(hook);
        [quote!(#spans let #guards = { #prelude (#(#values,)*) };), names]
    }

    fn reach(&mut self, hook: &Hook, access: Access) -> Scope {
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

        let (mut prelude, mut reached) = (quote!(), Vec::new());
        prelude.extend(shares.then(|| quote!(let mut __borrows = __cx.borrows();)));
        if needs_own {
            let own = reach(&names.own);
            prelude.extend(quote!(let __own = #own;));
        }
        let public = hook.guest_states.iter().map(guest_state_index);
        prelude.extend(quote!(#(let _ = #public;)*));
        for (index, name) in &hook.states {
            let (own, State { name: field, ty, .. }) =
                (&names.own, &names.declarations.states[*index]);
            let value = match access {
                Access::Read => quote!(&__own.#field),
                Access::Write => quote! {
                    __rt::write_state::<#own, #ty, #index>(&mut __own.#field, &mut __own.__stamps[#index])
                },
            };
            reached.push(Reached { name: name.clone(), value, is_guard: writes });
        }
        for (index, name) in &hook.parameters {
            let is_written =
                writes && is_mutable_reference(&names.declarations.parameters[*index].1);
            let index = syn::Index::from(*index);
            let field = quote!(__own.__parameters.#index);
            let value = match is_written {
                // Other hooks see a reference to the parameter, and code that is written for that works.
                true if hook.code.dereferences_twice(name) => quote!(&mut #field),
                true => quote!(&mut *#field),
                false => quote!((&&__rt::optional_traits::Probe(&#field)).autumn_parameter()),
            };
            reached.push(Reached { name: name.clone(), value, is_guard: false });
        }
        for (guest, alias) in &hook.guests {
            let states = reach(&names.guest_item(*guest, "GuestStates"));
            let value = if writes { quote!(__rt::write_states(#states)) } else { states };
            reached.push(Reached { name: alias.clone(), value, is_guard: writes });
        }
        Scope { prelude, reached }
    }

    /// A hook as one expression.
    pub(super) fn hook(&mut self, hook: &Hook, access: Access) -> TokenStream {
        self.hook_with(hook, access, |_, code| code)
    }

    /// The same, with its code in what `wrap` makes of it.
    fn hook_with(
        &mut self,
        hook: &Hook,
        access: Access,
        wrap: impl FnOnce(&mut Self, TokenStream) -> TokenStream,
    ) -> TokenStream {
        if let Some(error) = &hook.mistake {
            return compile_error(error);
        }
        let (scope, span) = (self.scope_of(hook, access), at(hook.code.span));
        let code = wrap(self, code_of(hook));
        if scope.is_empty() { code } else { quote_spanned!(span=> { #scope #code }) }
    }

    /// `code` as a statement, so that its temporaries go before the loans of the states end.
    pub(super) fn without_temporaries(&mut self, code: TokenStream) -> TokenStream {
        let done = self.label("written");
        quote!(#done: { break #done (#code); })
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
        let effect = match mode {
            Mode::Match => {
                self.hook_with(effect, Access::Write, |_, code| quote!({ let _ = #code; }))
            }
            Mode::Value if effect.reads_state() => {
                self.hook_with(effect, Access::Write, Self::without_temporaries)
            }
            Mode::Value => self.hook(effect, Access::Write),
        };
        match mode {
            Mode::Value => followed_by(&effect, &tell),
            Mode::Match => quote!({ #effect; #tell }),
        }
    }
}
