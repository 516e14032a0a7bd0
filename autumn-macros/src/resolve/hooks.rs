//! Finds out which states, parameters and bindings a hook mentions.

use proc_macro2::{Ident, Span};

use super::lower::Lowering;
use super::misuse;
use super::refusals::keeping_errors;
use crate::diagnostic::{Error, Result, did_you_mean};
use crate::ir::{GuestState, Hook, StateRef};
use crate::syntax::{Code, name_of};

/// The index of the name that reads as `wanted`, and that name with another span.
fn find<'a>(
    names: impl Iterator<Item = &'a Ident>,
    wanted: &str,
    span: Span,
) -> Option<(usize, Ident)> {
    let (index, name) = names.enumerate().find(|(_, name)| name_of(name) == wanted)?;
    let mut name = name.clone();
    name.set_span(span);
    Some((index, name))
}

fn add_once(list: &mut Vec<(usize, Ident)>, entry: (usize, Ident)) {
    if !list.contains(&entry) {
        list.push(entry);
    }
}

/// A hook that calls a function or a macro of this name means no guest by it, unless it also has
/// `name.state`.
fn may_be_guest(code: &Code, name: &str) -> bool {
    let mut mentions = code.mentions.iter().filter(|it| it.name == name);
    mentions.clone().any(|it| matches!(it.member, Some((_, false))))
        || !mentions.any(|it| it.is_called || it.is_macro)
}

impl Lowering<'_, '_> {
    pub fn bind(&mut self, name: &Ident) {
        let text = name_of(name);
        if self.resolver.declarations.states.iter().any(|state| name_of(&state.name) == text) {
            let message = format!("`{name}` is the name of a state; call this something else");
            self.resolver.diagnostics.error(name.span(), message);
        }
        self.scope.push(text);
    }

    /// A hook that can only read states.
    pub fn hook(&mut self, code: &Code) -> Hook {
        let write = misuse::write(code, &self.scope, &self.resolver.declarations.states);
        self.hook_with(code, write)
    }

    pub fn effect(&mut self, code: &Code) -> Hook {
        self.hook_with(code, None)
    }

    /// The function of `custom`. A closure runs while its context borrows all the states.
    pub fn custom(&mut self, code: &Code) -> Hook {
        if !code.is_closure() {
            // A function may have the name of a guest.
            let hook = self.hook(code);
            return if code.as_ident().is_some() {
                Hook { guests: Vec::new(), ..hook }
            } else {
                hook
            };
        }
        let capture = misuse::capture(code, &self.scope, &self.resolver.declarations.states);
        let code = Code { tokens: keeping_errors(&code.tokens), ..code.clone() };
        let (states, guests, guest_states) = Default::default();
        Hook { states, guests, guest_states, ..self.hook_with(&code, capture) }
    }

    fn hook_with(&mut self, code: &Code, mistake: Option<Error>) -> Hook {
        let declarations = self.resolver.declarations;
        let mistake = mistake.or_else(|| misuse::misspelling(code, &self.scope, declarations));
        if let Some(error) = &mistake {
            self.resolver.diagnostics.report(error.clone());
        }
        let mut hook = Hook {
            code: code.clone(),
            states: Vec::new(),
            guests: Vec::new(),
            guest_states: Vec::new(),
            parameters: Vec::new(),
            locals: Vec::new(),
            extents: Vec::new(),
            mistake: mistake.map(Box::new),
        };
        for mention in &code.mentions {
            let (name, span) = (&mention.name, mention.span);
            let states = declarations.states.iter().map(|state| &state.name);
            let parameters = declarations.parameters.iter().map(|(name, _)| name);
            let guests = declarations.guests.iter().map(|guest| &guest.name);
            if let Some(index) = self.scope.iter().rposition(|local| local == name) {
                self.outermost_mentioned = self.outermost_mentioned.min(index);
                hook.locals.push((name.clone(), mention.usage));
            } else if let Some(state) = find(states, name, span) {
                let broken = declarations.states[state.0].broken.clone();
                hook.mistake = hook.mistake.or(broken.map(Box::new));
                add_once(&mut hook.states, state);
            } else if let Some(parameter) = find(parameters, name, span) {
                add_once(&mut hook.parameters, parameter);
            } else if let Some((guest, alias)) = find(guests, name, span)
                && may_be_guest(code, name)
            {
                if hook.guests.iter().all(|(known, _)| *known != guest) {
                    hook.guests.push((guest, alias.clone()));
                }
                if let Some((state, false)) = mention.member.clone() {
                    hook.guest_states.push(GuestState { guest, alias, state });
                }
            }
        }
        self.resolve_extents(&mut hook);
        hook
    }

    pub fn guest(&self, name: &Ident) -> Result<usize> {
        let guests = self.resolver.declarations.guests.iter().map(|guest| &guest.name);
        let found = find(guests.clone(), &name_of(name), name.span());
        found.map(|(index, _)| index).ok_or_else(|| {
            let mut advice = did_you_mean(&name_of(name), guests.map(name_of));
            if advice.is_empty() {
                advice = format!("; declare it with `use grammar {name};`");
            }
            Error::new(name.span(), format!("there is no guest grammar `{name}`{advice}"))
        })
    }

    pub fn state(&self, guest: Option<&Ident>, name: &Ident) -> Result<StateRef> {
        if let Some(alias) = guest {
            let (guest, alias, state) = (self.guest(alias)?, alias.clone(), name.clone());
            return Ok(StateRef::Guest(GuestState { guest, alias, state }));
        }
        let states = self.resolver.declarations.states.iter().map(|state| &state.name);
        let found = find(states.clone(), &name_of(name), name.span());
        found.map(|(index, _)| StateRef::Own(index)).ok_or_else(|| {
            let advice = did_you_mean(&name_of(name), states.map(name_of));
            Error::new(name.span(), format!("there is no state `{name}`{advice}"))
        })
    }
}
