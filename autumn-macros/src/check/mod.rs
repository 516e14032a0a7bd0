//! Finds the mistakes that take the whole grammar to see. It runs on the grammar as written.
//!
//! A false alarm is worse than a miss, so whatever hangs on Rust code is given the benefit of the
//! doubt.

mod alternatives;
mod base_case;
mod emptiness;
mod foresight;
mod hiding;
mod left_recursion;
mod repetitions;
#[cfg(test)]
mod tests;
mod usage;

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::Span;

use crate::analysis::Analysed;
use crate::diagnostic::{Diagnostics, Lint, Warning};
use crate::ir::{Expr, Kind, Rule, RuleId};
use crate::syntax::{Attributes, Signature, name_of};
use emptiness::Emptiness;

pub(crate) fn check(analysed: Analysed, diagnostics: &mut Diagnostics) {
    let emptiness = Emptiness::new(analysed);
    let cycles = left_recursion::Cycles::new(&emptiness);
    let can_match = base_case::check(analysed, diagnostics);
    for (id, rule) in instances(analysed) {
        refuse_taken_name(&rule.signature, diagnostics);
        repetitions::refuse_empty(&emptiness, rule, diagnostics);
        if can_match[id.0] {
            cycles.refuse_undefined(id, diagnostics);
        }
    }
    // What is left of a grammar with mistakes would raise warnings that go away with them.
    if !diagnostics.errors.is_empty() {
        return;
    }

    let mut findings = Findings::default();
    for (id, rule) in instances(analysed) {
        let mut found = Vec::new();
        alternatives::find_hidden(analysed, id, &mut found);
        repetitions::find_greedy(analysed, rule, &mut found);
        cycles.find_surprises(id, &mut found);
        findings.add(&rule.signature, found);
    }
    let mut warn = |attributes: &Attributes, finding: Finding| {
        let Finding { lint, span, message } = finding;
        let grammar = &analysed.grammar.declarations.attributes;
        if !lint.is_allowed_by(&attributes.allows) && !lint.is_allowed_by(&grammar.allows) {
            let conditions = [&grammar.conditions[..], &attributes.conditions].concat();
            diagnostics.warnings.push(Warning { lint, span, message, conditions });
        }
    };
    for (signature, found) in findings.rules {
        found.into_iter().for_each(|finding| warn(&signature.attributes, finding));
    }
    usage::find_unused_rules(analysed, &mut warn);
    usage::find_idle_states(analysed.grammar, &mut warn);
}

/// A warning that may yet be silenced.
struct Finding {
    lint: Lint,
    span: Span,
    message: String,
}

impl Finding {
    fn new(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        Finding { lint, span, message: message.into() }
    }

    fn identity(&self) -> (Lint, String) {
        (self.lint, format!("{:?}", self.span))
    }
}

/// What holds of a rule whatever its arguments. The rest is no fault of the rule.
#[derive(Default)]
struct Findings<'a> {
    rules: Vec<(&'a Signature, Vec<Finding>)>,
    index: HashMap<*const Signature, usize>,
}

impl<'a> Findings<'a> {
    fn add(&mut self, signature: &'a Rc<Signature>, found: Vec<Finding>) {
        let index = *self.index.entry(Rc::as_ptr(signature)).or_insert(self.rules.len());
        match self.rules.get_mut(index) {
            Some((_, earlier)) => {
                earlier.retain(|old| found.iter().any(|new| new.identity() == old.identity()));
            }
            None => self.rules.push((signature, found)),
        }
    }
}

/// An argument is left out, since it is also a part of the rule that it was written in.
fn instances(analysed: Analysed<'_>) -> impl Iterator<Item = (RuleId, &Rule)> {
    let grammar = analysed.grammar;
    grammar.ids().map(move |id| (id, &grammar[id])).filter(|(_, rule)| rule.is_instance())
}

/// The name of the rule that `expr` calls, in backticks, if it is no more than a call.
fn called_name(analysed: Analysed, expr: &Expr) -> Option<String> {
    match &expr.kind {
        Kind::Call { rule, .. } => Some(format!("`{}`", analysed.grammar[*rule].signature.name)),
        Kind::Skipping { body, .. } => called_name(analysed, body),
        Kind::Sequence(sequence) if sequence.items.len() == 1 => {
            called_name(analysed, &sequence.items[0].expr)
        }
        _ => None,
    }
}

/// Whether it never moves the position, whatever the rules that it calls.
fn is_zero_width(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Guard { .. } | Kind::Effect(_) | Kind::Cut | Kind::Pos | Kind::Eof => true,
        Kind::Ahead(_) | Kind::Not(_) => true,
        Kind::Sequence(_) | Kind::Choice(_) => expr.children().into_iter().all(is_zero_width),
        _ => false,
    }
}

fn refuse_taken_name(signature: &Signature, diagnostics: &mut Diagnostics) {
    if signature.is_public() && !signature.takes_expressions() && name_of(&signature.name) == "new"
    {
        let message = "a `pub` rule is also a method of `Parser`, which has a `new` already; \
                       give this rule another name";
        diagnostics.error(signature.name.span(), message);
    }
}
