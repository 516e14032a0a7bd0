//! Resolves names, makes skipping explicit, and instantiates rules for their arguments.

mod calls;
mod document;
mod hooks;
mod longer_operators;
mod lower;
mod missing_action;
mod misuse;
mod precedence;
mod refusals;
mod resolver;
mod stream;
mod trailing;

use std::collections::{HashMap, HashSet};

use proc_macro2::Ident;

use self::resolver::Resolver;
use crate::diagnostic::Diagnostics;
use crate::ir::written::Grammar;
use crate::syntax::{self, Declarations, Input, RuleKind, name_of};

/// Sets of states are bit sets.
const MOST_STATES: usize = 128;

pub(crate) fn resolve(grammar: syntax::Grammar, diagnostics: &mut Diagnostics) -> Grammar {
    let syntax::Grammar { mut declarations, rules: mut sources } = grammar;
    check_declarations(&mut declarations, diagnostics);
    remove_duplicate_rules(&mut sources, diagnostics);
    document::check(&mut declarations, &sources, diagnostics);
    stream::check(&mut declarations, &sources, diagnostics);

    let named = sources
        .iter()
        .enumerate()
        .filter(|(_, rule)| rule.signature.kind != RuleKind::Skip && !rule.signature.is_overridden);
    let mut resolver = Resolver {
        declarations: &declarations,
        by_name: named.map(|(index, rule)| (name_of(&rule.signature.name), index)).collect(),
        sources: &sources,
        rules: Vec::new(),
        instances: HashMap::new(),
        arguments: Vec::new(),
        pending: Vec::new(),
        skip: None,
        guest_rules: Vec::new(),
        diagnostics,
    };
    for (index, source) in sources.iter().enumerate() {
        let signature = &source.signature;
        if signature.kind == RuleKind::Skip {
            resolver.skip = Some(resolver.instance(index, Vec::new(), false));
        } else if !signature.takes_expressions() {
            resolver.instance(index, Vec::new(), false);
        } else if signature.is_public() {
            resolver.open_instance(index);
        }
    }
    lower_pending(&mut resolver);
    // A rule that nothing calls is still checked.
    for (index, source) in sources.iter().enumerate() {
        let is_instantiated = || resolver.instances.keys().any(|(source, _)| *source == index);
        if source.signature.takes_expressions() && !is_instantiated() {
            resolver.open_instance(index);
            lower_pending(&mut resolver);
        }
    }
    let Resolver { rules, skip, guest_rules, .. } = resolver;
    let mut grammar = Grammar { declarations, rules, skip, guest_rules };
    longer_operators::give_way(&mut grammar);
    grammar
}

fn lower_pending(resolver: &mut Resolver) {
    while !resolver.pending.is_empty() {
        for (id, source, arguments) in std::mem::take(&mut resolver.pending) {
            let (body, completions) = lower::body(resolver, id, source, &arguments);
            (resolver.rules[id.0].body, resolver.rules[id.0].completions) = (body, completions);
        }
    }
}

fn check_declarations(declarations: &mut Declarations, diagnostics: &mut Diagnostics) {
    // Hooks see all three kinds of name.
    let mut taken: HashMap<String, &str> = HashMap::new();
    let mut claim = |name: &Ident, what: &'static str| match taken.get(&name_of(name)) {
        Some(earlier) => {
            diagnostics.error(name.span(), format!("there is already a {earlier} named `{name}`"));
            false
        }
        None => taken.insert(name_of(name), what).is_none(),
    };
    declarations.parameters.retain(|(name, _)| claim(name, "parameter"));
    declarations.guests.retain(|guest| claim(&guest.name, "guest"));
    declarations.states.retain(|state| claim(&state.name, "state"));

    if let Some(state) = declarations.states.get(MOST_STATES) {
        let message = format!(
            "a grammar has at most {MOST_STATES} states; group some with `#[derive(State)]`"
        );
        diagnostics.error(state.name.span(), message);
        declarations.states.truncate(MOST_STATES);
    }
    if let Some(word) = &declarations.word {
        let mistake = match declarations.input {
            Input::Tokens(_) => Some("`word` is for text and bytes; tokens are whole already"),
            _ => lower::misfit(word, &declarations.input),
        };
        if let Some(message) = mistake {
            diagnostics.error(word.span, message);
            declarations.word = None;
        }
    }
}

fn remove_duplicate_rules(rules: &mut Vec<syntax::Rule>, diagnostics: &mut Diagnostics) {
    let mut names = HashSet::new();
    rules.retain(|syntax::Rule { signature, .. }| {
        let (name, is_skip) = (&signature.name, signature.kind == RuleKind::Skip);
        let is_new = signature.is_overridden || names.insert((name_of(name), is_skip));
        if !is_new {
            let what = if is_skip { "a `skip`".into() } else { format!("a rule named `{name}`") };
            let advice = match signature.attributes.conditions[..] {
                [] => "",
                _ => ", and start each with `if { cfg!(..) }`: `#[cfg]` cannot choose between them",
            };
            let message = format!("there is already {what}; join the two with `/`{advice}");
            diagnostics.error(name.span(), message);
        }
        is_new
    });
}
