//! What a message lists of all that was expected.

use alloc::{format, string::String, vec::Vec};

use crate::error::harmless;
use crate::runtime::base::vocabulary::is_symbol;
use crate::runtime::records::failure::{Expectation, Failure, UNNAMED};

const MOST_LISTED: usize = 8;
const ANYTHING: [&str; 3] = ["any character", "any byte", "any token"];
pub(super) const OPERATOR: &str = "an operator";

/// The text of a literal, still escaped.
pub(super) fn literal(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

fn shown(expectation: &Expectation, unit: &str) -> String {
    if expectation.text == UNNAMED {
        format!("another {unit}")
    } else {
        harmless(&expectation.text)
    }
}

/// The name of a token or a rule, as words.
fn spaced(name: String) -> String {
    let is_name = name.chars().all(|it| it.is_alphanumeric() || it == '_');
    if is_name { name.trim_matches('_').replace('_', " ") } else { name }
}

fn sorted(texts: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut texts: Vec<_> = texts.into_iter().collect();
    texts.sort_unstable();
    texts.dedup();
    texts
}

pub(super) fn full_list(failure: &Failure, unit: &str) -> Vec<String> {
    sorted(failure.expected.iter().map(|it| shown(it, unit)))
}

/// Each step names more of them at once, until few enough are left. Closers keep their own names.
pub(super) fn short_list(failure: &Failure, unit: &str) -> Vec<String> {
    let (closers, mut others): (Vec<_>, Vec<_>) =
        failure.expected.iter().partition(|it| it.is_closer);
    // What was tried ahead of `[_]` is a case of it. What was tried later ends a run of it.
    others.drain(..others.iter().position(|it| ANYTHING.contains(&&*it.text)).unwrap_or(0));
    let closers = sorted(closers.into_iter().map(|it| spaced(shown(it, unit))));
    // How a string or a comment could have gone on is beside the point.
    if failure.is_in_token && !closers.is_empty() && closers.len() <= MOST_LISTED {
        return closers;
    }
    let name =
        |it: &Expectation| if it.is_operator { OPERATOR.into() } else { spaced(shown(it, unit)) };
    let mut others: Vec<_> =
        others.into_iter().map(|it| (name(it), it.group.filter(|_| !it.is_operator))).collect();
    let list = |others: &[(String, _)]| {
        sorted(others.iter().map(|it| it.0.clone()).chain(closers.iter().cloned()))
    };

    let is_operator = |text: &str| {
        literal(text).is_some_and(|it| it.chars().all(is_symbol) && it != "=" && it != ":")
    };
    let mut has_named_operators = false;
    while list(&others).len() > MOST_LISTED {
        let size = |group| others.iter().filter(|it| it.1 == Some(group)).count();
        let largest =
            others.iter().filter_map(|it| it.1).max_by_key(|&group| (size(group), group.name));
        // Operators that a rule for each level matches have no one rule to be named after.
        let operators = others.iter().filter(|it| is_operator(&it.0)).count();
        let group_size = largest.map_or(0, size);
        let is_symbolic = |group| others.iter().all(|it| it.1 != Some(group) || is_operator(&it.0));
        if !has_named_operators
            && operators >= 3
            && (operators > group_size || largest.is_some_and(is_symbolic))
        {
            let mixed: Vec<_> =
                others.iter().filter_map(|it| it.1).filter(|&it| !is_symbolic(it)).collect();
            let is_loose = |it: &(String, Option<_>)| {
                is_operator(&it.0) && it.1.is_none_or(|group| !mixed.contains(&group))
            };
            others
                .iter_mut()
                .filter(|it| is_loose(it))
                .for_each(|it| *it = (OPERATOR.into(), None));
            has_named_operators = true;
        } else if let Some(group) = largest.filter(|_| group_size > 1) {
            let members = others.iter_mut().filter(|it| it.1 == Some(group));
            members.for_each(|it| *it = (spaced(group.name.into()), None));
        } else {
            return cut_short(list(&others), &closers);
        }
    }
    list(&others)
}

/// Keeps closers first, then names, then the shortest literals.
fn cut_short(mut all: Vec<String>, closers: &[String]) -> Vec<String> {
    all.sort_by_key(|it| (!closers.contains(it), literal(it).map(str::len)));
    let rest = all.split_off(MOST_LISTED - 1);
    let mut kept = sorted(all);
    kept.push(format!("one of {} others", rest.len()));
    kept
}
