//! Rules and states that play no part.

use std::collections::HashSet;
use std::rc::Rc;

use proc_macro2::Ident;

use super::finding::Finding;
use super::queries::instances;
use crate::analysis::StateSet;
use crate::analysis::written::Analysed;
use crate::diagnostic::Lint;
use crate::ir::StateRef;
use crate::ir::written::{Grammar, Kind};
use crate::syntax::{Attributes, RuleKind, Signature, name_of};

fn is_marked_unused(name: &Ident) -> bool {
    name_of(name).starts_with('_')
}

/// As in rustc, what an unused rule calls is unused too, unless the rule is excused.
pub(super) fn find_unused_rules(analysed: Analysed, warn: &mut impl FnMut(&Attributes, Finding)) {
    let grammar = analysed.grammar;
    let is_root = |it: &Signature| {
        it.is_public()
            || it.kind == RuleKind::Skip
            || is_marked_unused(&it.name)
            || Lint::UnusedRule.is_allowed_by(&it.attributes.allows)
    };
    let mut pending: Vec<_> = grammar.ids().filter(|&id| is_root(&grammar[id].signature)).collect();
    let mut reached: HashSet<_> = pending.iter().copied().collect();
    while let Some(id) = pending.pop() {
        let callees = analysed.analysis.calls.targets(id).iter().copied();
        pending.extend(callees.filter(|&callee| reached.insert(callee)));
    }

    let rules = reached.into_iter().map(|id| &grammar[id]).filter(|rule| rule.is_instance());
    let mut settled: HashSet<_> = rules.map(|rule| Rc::as_ptr(&rule.signature)).collect();
    for (_, rule) in instances(analysed) {
        let Signature { name, attributes, .. } = &*rule.signature;
        if settled.insert(Rc::as_ptr(&rule.signature)) {
            let message =
                format!("no `pub` rule leads to `{name}`; call it, make it `pub`, or remove it");
            warn(attributes, Finding::new(Lint::UnusedRule, name.span(), message));
        }
    }
}

pub(super) fn find_idle_states(grammar: &Grammar, warn: &mut impl FnMut(&Attributes, Finding)) {
    let (mut read, mut written, mut scoped) = (StateSet::NONE, StateSet::NONE, 0_u128);
    for rule in &grammar.rules {
        rule.body.visit(&mut |expr| {
            match &expr.kind {
                Kind::Effect(hook) => written = written | StateSet::mentioned_by(hook),
                Kind::Custom { .. } => written = StateSet::EVERYTHING,
                Kind::Scoped { state: StateRef::Own(index), .. } => scoped |= 1 << index,
                _ => {}
            }
            read = expr.hooks().into_iter().fold(read, |all, it| all | StateSet::mentioned_by(it));
        });
    }

    for (index, state) in grammar.declarations.states.iter().enumerate() {
        let (name, is_in) = (&state.name, |set: u128| set >> index & 1 == 1);
        // Other grammars may write a `pub` state, and an inert one is where callers put settings.
        let is_given = state.initial.is_some() || state.is_inert();
        let (lint, message) = if state.public || is_in(written.own) {
            continue;
        } else if !is_in(read.own | scoped) && !is_marked_unused(name) {
            (
                Lint::UnusedState,
                format!("no hook mentions the state `{name}`; use it, or remove it"),
            )
        } else if is_in(read.own) && !is_given {
            let message = format!(
                "`{name}` is read, but no `do {{ .. }}` writes it, so it keeps its default; if the \
                 caller sets it through `parser.state`, declare it as `pub state`"
            );
            (Lint::UnsetState, message)
        } else {
            continue;
        };
        warn(&state.attributes, Finding::new(lint, name.span(), message));
    }
}
