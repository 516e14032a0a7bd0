//! Finds the mistakes that take the whole grammar to see. It runs on the grammar as written.
//!
//! A false alarm is worse than a miss, so whatever hangs on Rust code is given the benefit of the
//! doubt.

mod alternatives;
mod base_case;
mod counts;
mod emptiness;
mod finding;
mod foresight;
mod hiding;
mod left_recursion;
mod queries;
mod repetitions;
mod skipped;
#[cfg(test)]
mod tests;
mod usage;

use self::emptiness::Emptiness;
use self::finding::{Finding, Findings};
use self::queries::instances;
use crate::analysis::written::Analysed;
use crate::diagnostic::{Diagnostics, Warning};
use crate::syntax::{Attributes, Signature, name_of};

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
        skipped::find_already_skipped(analysed, rule, &mut found);
        counts::find_in_braces(&rule.body, rule.signature.output.is_some(), &mut found);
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

fn refuse_taken_name(signature: &Signature, diagnostics: &mut Diagnostics) {
    if signature.is_public() && !signature.takes_expressions() && name_of(&signature.name) == "new"
    {
        let message = "a `pub` rule is also a method of `Parser`, which has a `new` already; \
                       give this rule another name";
        diagnostics.error(signature.name.span(), message);
    }
}
