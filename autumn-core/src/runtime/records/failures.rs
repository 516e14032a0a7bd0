//! Keeps the furthest failure.
//!
//! Tokens, labels, lookaheads and memoized rules each open a scope, so that what failed inside them
//! can be renamed, dropped or replayed before it joins what failed outside.

use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};
use core::ops::Range;

use crate::error::{END_OF_FIELD, END_OF_INPUT};
use crate::runtime::base::message::Message;
use crate::runtime::base::rule::{Rule, RuleKind};

/// All that failed at one position.
#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) at: usize,
    pub(crate) expected: Vec<Cow<'static, str>>,
    pub(crate) message: Option<(Message, Range<usize>)>,
    /// The rules that the first failure here was in, innermost first. Each adds itself as it returns.
    pub(crate) rules: Vec<&'static str>,
    /// All of it failed at the end of a field, and did not see what stands here.
    pub(crate) ends_field: bool,
    /// How many of those rules have yet to return.
    open_rules: usize,
}

impl Failure {
    /// A failure about which nothing is known yet.
    pub(crate) fn at(at: usize) -> Box<Failure> {
        let (expected, rules) = (Vec::new(), Vec::new());
        Box::new(Failure { at, expected, message: None, rules, ends_field: false, open_rules: 0 })
    }

    fn expect(&mut self, what: Cow<'static, str>) {
        if !self.expected.contains(&what) {
            self.expected.push(what);
        }
    }

    fn says_nothing(&self) -> bool {
        self.expected.is_empty() && self.message.is_none()
    }
}

pub(crate) type Furthest = Option<Box<Failure>>;

pub(crate) struct FailureTracker {
    /// Failures before this position are not recorded, so shortcuts may be taken there.
    pub(crate) watch: usize,
    pub(crate) furthest: Furthest,
    outer_scopes: Vec<Furthest>,
    open_rules: usize,
}

impl FailureTracker {
    pub(crate) const OFF: usize = usize::MAX;

    #[inline]
    pub(crate) fn off() -> Self {
        FailureTracker { watch: Self::OFF, furthest: None, outer_scopes: Vec::new(), open_rules: 0 }
    }

    /// The record for a failure at `at`, unless there is one further on.
    pub(crate) fn fail(&mut self, at: usize) -> Option<&mut Failure> {
        if at < self.watch {
            return None;
        }
        let open_rules = self.open_rules;
        let failure = self.furthest.get_or_insert_with(|| {
            let mut failure = Failure::at(at);
            failure.open_rules = open_rules;
            failure
        });
        if failure.at < at {
            failure.expected.clear();
            failure.rules.clear();
            (failure.at, failure.message, failure.open_rules) = (at, None, open_rules);
        }
        failure.ends_field &= failure.at > at;
        (failure.at == at).then_some(failure)
    }

    #[cold]
    pub(crate) fn expect_all(&mut self, at: usize, expected: &[&'static str]) {
        if let Some(failure) = self.fail(at) {
            expected.iter().for_each(|what| failure.expect(Cow::Borrowed(what)));
        }
    }

    pub(crate) fn expect(&mut self, at: usize, what: String) {
        if let Some(failure) = self.fail(at) {
            failure.expect(Cow::Owned(what));
        }
    }

    pub(crate) fn reject(&mut self, at: usize, span: Range<usize>, message: Message) {
        let open_rules = self.open_rules;
        if let Some(failure) = self.fail(at).filter(|failure| failure.message.is_none()) {
            failure.rules.clear();
            (failure.message, failure.open_rules) = (Some((message, span)), open_rules);
        }
    }

    #[inline]
    pub(crate) fn open_scope(&mut self) {
        self.outer_scopes.push(self.furthest.take());
    }

    /// Ends a scope and returns its failure, which is lost unless it is [joined](Self::join).
    #[inline]
    pub(crate) fn close_scope(&mut self) -> Furthest {
        core::mem::replace(&mut self.furthest, self.outer_scopes.pop().flatten())
    }

    /// Ends the scope of a `within` whose field ends at `end`, perhaps `early`: before the input does.
    pub(crate) fn close_field(&mut self, end: usize, early: bool, matched: bool) {
        let Some(mut failure) = self.close_scope() else { return };
        // Nothing could have been added to a field that is complete.
        if matched && failure.at == end && failure.message.is_none() {
            return;
        }
        if early {
            failure.ends_field |= failure.at == end;
            for what in failure.expected.iter_mut().filter(|what| *what == END_OF_INPUT) {
                *what = Cow::Borrowed(END_OF_FIELD);
            }
        }
        self.join_failure(failure);
    }

    /// Adds a failure from a scope that closed in the running rule, now or on an earlier call.
    #[inline]
    pub(crate) fn join(&mut self, inner: Furthest) {
        if let Some(inner) = inner {
            self.join_failure(inner);
        }
    }

    fn join_failure(&mut self, mut inner: Box<Failure>) {
        inner.open_rules = self.open_rules;
        match &mut self.furthest {
            Some(outer) if outer.at > inner.at => {}
            Some(outer) if outer.at == inner.at => {
                if outer.message.is_none() && inner.message.is_some() {
                    core::mem::swap(outer, &mut inner);
                }
                outer.ends_field &= inner.ends_field;
                inner.expected.into_iter().for_each(|what| outer.expect(what));
            }
            _ => self.furthest = Some(inner),
        }
    }

    #[inline]
    pub(crate) fn enter(&mut self, rule: &Rule) {
        self.open_rules += 1;
        if !matches!(rule.kind, RuleKind::Plain) {
            self.open_scope();
        }
    }

    #[inline]
    pub(crate) fn leave(&mut self, rule: &Rule, start: usize, matched: bool, aborted: bool) {
        self.open_rules -= 1;
        if self.furthest.is_some() || (!matched && start >= self.watch) {
            self.leave_with_failure(rule, start, matched, aborted);
        } else if !matches!(rule.kind, RuleKind::Plain) {
            self.close_scope();
        }
    }

    fn leave_with_failure(&mut self, rule: &Rule, start: usize, matched: bool, aborted: bool) {
        if let Some(failure) = &mut self.furthest
            && failure.open_rules > self.open_rules
        {
            failure.open_rules = self.open_rules;
            failure.rules.push(rule.name);
        }
        if matches!(rule.kind, RuleKind::Plain) {
            return;
        }
        let inner = self.close_scope();
        match rule.kind {
            RuleKind::Skip if aborted => self.join(inner),
            RuleKind::Token(name) if !matched => {
                // A token that only a lookahead stopped has nothing better to say than its name.
                self.join_as(name, start, inner.filter(|failure| !failure.says_nothing()));
            }
            RuleKind::Labelled(label) if !matched || inner.is_some() => {
                self.join_as(label, start, inner);
            }
            _ => {}
        }
    }

    /// Joins a failure, with `name` in place of whatever it expected at `start`.
    fn join_as(&mut self, name: &'static str, start: usize, inner: Furthest) {
        match inner {
            Some(failure) if failure.at > start => self.join_failure(failure),
            _ => {
                if let Some(mut failure) = inner.filter(|failure| failure.message.is_some()) {
                    failure.expected.clear();
                    self.join_failure(failure);
                }
                self.expect_all(start, &[name]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn watching_from(watch: usize) -> FailureTracker {
        FailureTracker { watch, ..FailureTracker::off() }
    }

    fn rule(kind: RuleKind) -> Rule {
        Rule { id: 0, grammar: "g", name: "r", kind, nests: false }
    }

    fn furthest(tracker: &FailureTracker) -> Option<(usize, String)> {
        tracker.furthest.as_ref().map(|failure| (failure.at, failure.expected.join(" ")))
    }

    #[test]
    fn only_the_furthest_watched_failures_are_kept() {
        let mut tracker = watching_from(2);
        tracker.expect_all(1, &["early"]);
        assert_eq!(furthest(&tracker), None);
        for (at, what) in [(2, "a"), (4, "b"), (3, "c"), (4, "d"), (4, "b")] {
            tracker.expect_all(at, &[what]);
        }
        assert_eq!(furthest(&tracker), Some((4, "b d".into())));
    }

    #[test]
    fn a_token_is_named_only_where_it_fails_at_its_start() {
        for (at, matched, expected) in
            [(0, false, Some((0, "number"))), (1, false, Some((1, "digit"))), (1, true, None)]
        {
            let (mut tracker, token) = (watching_from(0), rule(RuleKind::Token("number")));
            tracker.enter(&token);
            tracker.expect_all(at, &["digit"]);
            tracker.leave(&token, 0, matched, false);
            assert_eq!(furthest(&tracker), expected.map(|(at, what)| (at, what.into())));
        }
    }

    #[test]
    fn a_scope_is_lost_unless_it_is_joined() {
        let mut tracker = watching_from(0);
        tracker.expect_all(1, &["outer"]);
        tracker.open_scope();
        tracker.expect_all(1, &["inner"]);
        let inner = tracker.close_scope();
        assert_eq!(furthest(&tracker), Some((1, "outer".into())));
        tracker.join(inner);
        assert_eq!(furthest(&tracker), Some((1, "outer inner".into())));
    }
}
