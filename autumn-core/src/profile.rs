//! Counts what each rule costs.

use alloc::{collections::BTreeMap, format, string::String, sync::Arc, vec::Vec};
use core::cmp::Reverse;
use core::fmt;
use std::sync::{Mutex, PoisonError};

/// Counts each rule's calls, failures, re-parses and memo hits. Set a clone of it in
/// [`Options`](crate::Options), for as many parses as you like, and then print it.
///
/// ```
/// autumn::grammar! {
///     grammar g for str {
///         rule item = "(" sum ")" / "x";
///         rule add = item "+" sum;
///         pub rule sum = add / item;
///     }
/// }
///
/// let profile = autumn::Profile::new();
/// let mut parser = g::Parser::new("((((((x))))))");
/// parser.options.profile = Some(profile.clone());
/// parser.sum().unwrap();
/// assert_eq!(profile.worth_memoizing(), ["item"]);
/// println!("{profile}");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Profile(Arc<Mutex<BTreeMap<(&'static str, &'static str), RuleProfile>>>);

/// What a [`Profile`] has counted for one rule.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RuleProfile {
    /// The name of its grammar.
    pub grammar: &'static str,
    /// Its name.
    pub name: &'static str,
    /// How often its body ran. Alternatives that the next byte rules out are never called.
    pub calls: u64,
    /// How many of those failed.
    pub failures: u64,
    /// How many were at a position where it had run before, whatever the arguments and states.
    pub reparses: u64,
    /// The calls of any rule in those re-parses, unless a re-parse around them counts them already.
    pub wasted_calls: u64,
    /// How often its memo table was asked.
    pub memo_lookups: u64,
    /// How often the table had the answer.
    pub memo_hits: u64,
}

impl Profile {
    /// An empty profile.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn add(&self, rules: impl Iterator<Item = RuleProfile>) {
        let mut totals = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for rule @ RuleProfile { grammar, name, .. } in rules {
            let total = totals.entry((grammar, name)).or_default();
            (total.grammar, total.name) = (grammar, name);
            total.calls += rule.calls;
            total.failures += rule.failures;
            total.reparses += rule.reparses;
            total.wasted_calls += rule.wasted_calls;
            total.memo_lookups += rule.memo_lookups;
            total.memo_hits += rule.memo_hits;
        }
    }

    /// The rules that ran, the most often called first.
    pub fn rules(&self) -> Vec<RuleProfile> {
        let totals = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut rules: Vec<_> = totals.values().cloned().collect();
        rules.sort_by_key(|rule| Reverse(rule.calls));
        rules
    }

    /// The rules without `#[memo]` whose re-parses make a twentieth or more of all calls, and cost
    /// more than storing each of their results would. The most wasteful comes first.
    pub fn worth_memoizing(&self) -> Vec<&'static str> {
        let mut rules = self.rules();
        let all_calls: u64 = rules.iter().map(|rule| rule.calls).sum();
        rules.retain(|rule| {
            let first_runs = rule.calls - rule.reparses;
            rule.memo_lookups == 0
                && rule.wasted_calls * 20 >= all_calls
                && rule.wasted_calls > 3 * first_runs
        });
        rules.sort_by_key(|rule| Reverse(rule.wasted_calls));
        rules.into_iter().map(|rule| rule.name).collect()
    }
}

/// A table of the rules, and advice.
impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rules = self.rules();
        let has_guests = rules.iter().any(|rule| rule.grammar != rules[0].grammar);
        let name = |rule: &RuleProfile| match has_guests {
            true => format!("{}::{}", rule.grammar, rule.name),
            false => String::from(rule.name),
        };
        let width = rules.iter().map(|rule| name(rule).len()).fold(4, usize::max);
        writeln!(f, "{:width$}      calls   failures  re-parses  memo hits", "rule")?;
        for rule @ RuleProfile { calls, failures, reparses, .. } in &rules {
            write!(f, "{:width$} {calls:10} {failures:10} {reparses:10}", name(rule))?;
            if let Some(percent) = (100 * rule.memo_hits).checked_div(rule.memo_lookups) {
                write!(f, " {percent:9}%")?;
            }
            writeln!(f)?;
        }
        match self.worth_memoizing().as_slice() {
            [] => write!(f, "No rule would gain from #[memo]."),
            names => write!(f, "Worth #[memo]: {}", names.join(", ")),
        }
    }
}
