//! Counts the events of one pass for a profile.

use hashbrown::{HashMap, HashSet};

use super::event::Event;
use crate::profile::{Profile, RuleProfile};
use crate::runtime::base::rule::Rule;

pub(crate) struct Counter {
    profile: Profile,
    rules: HashMap<u64, RuleProfile>,
    runs: HashSet<(u64, usize)>,
    depth: usize,
    /// The outermost running re-parse: its rule, and the depth that it started at.
    reparse: Option<(u64, usize)>,
}

impl Counter {
    pub(crate) fn new(profile: Profile) -> Self {
        Counter { profile, rules: HashMap::new(), runs: HashSet::new(), depth: 0, reparse: None }
    }

    fn of(&mut self, rule: &Rule) -> &mut RuleProfile {
        let Rule { id, grammar, name, .. } = *rule;
        self.rules.entry(id).or_insert_with(|| RuleProfile { grammar, name, ..Default::default() })
    }

    pub(crate) fn count(&mut self, event: Event) {
        match event {
            Event::Entered(rule, pos) => {
                let is_reparse = !self.runs.insert((rule.id, pos));
                self.of(rule).calls += 1;
                self.of(rule).reparses += u64::from(is_reparse);
                self.reparse = self.reparse.or(is_reparse.then_some((rule.id, self.depth)));
                if let Some(blamed) = self.reparse.and_then(|(id, _)| self.rules.get_mut(&id)) {
                    blamed.wasted_calls += 1;
                }
                self.depth += 1;
            }
            Event::Left(rule, _, end) => {
                self.depth -= 1;
                self.reparse.take_if(|(_, depth)| *depth == self.depth);
                self.of(rule).failures += u64::from(end.is_none());
            }
            Event::Missed(rule) => self.of(rule).memo_lookups += 1,
            Event::Recalled(rule, ..) => {
                self.of(rule).memo_lookups += 1;
                self.of(rule).memo_hits += 1;
            }
            Event::Grew(..) | Event::Wrote | Event::RolledBack => {}
        }
    }
}

impl Drop for Counter {
    fn drop(&mut self) {
        self.profile.add(self.rules.drain().map(|(_, rule)| rule));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::base::rule::{RuleKind, Shape};

    #[test]
    fn a_second_run_at_one_position_is_blamed_for_the_calls_in_it() {
        let rule = |id, name| Rule {
            id,
            grammar: "g",
            name,
            kind: RuleKind::Plain,
            nests: false,
            prominence: 0,
            shape: Shape::Inferred,
        };
        let (outer, inner, profile) = (rule(0, "outer"), rule(1, "inner"), Profile::new());
        let mut counter = Counter::new(profile.clone());
        for end in [None, Some(1)] {
            counter.count(Event::Entered(&outer, 0));
            counter.count(Event::Entered(&inner, 0));
            counter.count(Event::Left(&inner, 0, Some(1)));
            counter.count(Event::Left(&outer, 0, end));
        }
        drop(counter);
        let counts =
            |it: RuleProfile| (it.name, it.calls, it.failures, it.reparses, it.wasted_calls);
        let expected = [("inner", 2, 0, 1, 0), ("outer", 2, 1, 1, 2)];
        assert!(profile.rules().into_iter().map(counts).eq(expected));
    }
}
