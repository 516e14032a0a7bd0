//! Keeps the furthest failure.
//!
//! Tokens, labels, lookaheads and memoized rules each open a scope, so that what failed inside them
//! can be renamed, dropped or replayed before it joins what failed outside.

use alloc::{borrow::Cow, boxed::Box, collections::BTreeMap, vec::Vec};
use core::ops::Range;

use super::failure::{Failure, Furthest, Lack, Moment, Opener};
use crate::error::{END_OF_FIELD, END_OF_INPUT, Refusal};
use crate::runtime::base::rule::{Rule, RuleKind};

pub(crate) struct FailureTracker {
    /// Failures before this position are not recorded, so shortcuts may be taken there.
    pub(crate) watch: usize,
    pub(crate) furthest: Furthest,
    outer_scopes: Vec<Furthest>,
    open_rules: usize,
    /// Counts what was recorded.
    pub(crate) now: Moment,
    /// The start of each run of skipped text that holds a line break, by its end.
    pub(crate) line_gaps: BTreeMap<usize, usize>,
}

impl FailureTracker {
    pub(crate) const OFF: usize = usize::MAX;

    #[inline]
    pub(crate) fn off() -> Self {
        FailureTracker {
            watch: Self::OFF,
            furthest: None,
            outer_scopes: Vec::new(),
            open_rules: 0,
            now: Moment(0),
            line_gaps: BTreeMap::new(),
        }
    }

    /// The record for a failure at `at`, unless there is one further on.
    pub(crate) fn fail(&mut self, at: usize) -> Option<&mut Failure> {
        if at < self.watch || self.furthest.as_ref().is_some_and(|failure| failure.at > at) {
            return None;
        }
        self.now.0 += 1;
        let is_new = self.furthest.as_ref().is_none_or(|failure| failure.at < at);
        let failure = self.furthest.get_or_insert_with(|| Failure::at(at));
        if is_new {
            failure.start_anew(at, self.open_rules);
        }
        (failure.ends_field, failure.touched) = (false, self.now);
        Some(failure)
    }

    #[cold]
    pub(crate) fn expect_all(&mut self, at: usize, expected: &[&'static str]) {
        let open_rules = self.open_rules;
        if let Some(failure) = self.fail(at) {
            expected.iter().for_each(|what| failure.expect(Cow::Borrowed(what), open_rules));
        }
    }

    pub(crate) fn expect(&mut self, at: usize, what: impl Into<Cow<'static, str>>) {
        let open_rules = self.open_rules;
        if let Some(failure) = self.fail(at) {
            failure.expect(what.into(), open_rules);
        }
    }

    pub(crate) fn reject(&mut self, at: usize, span: Range<usize>, refusal: Refusal) {
        let open_rules = self.open_rules;
        if let Some(failure) = self.fail(at).filter(|failure| failure.refusal.is_none()) {
            failure.rules.clear();
            (failure.refusal, failure.open_rules) = (Some(Box::new((refusal, span))), open_rules);
        }
    }

    /// Adds to the failure at `at` that a count was not there in full.
    pub(crate) fn lack(&mut self, at: usize, lack: Lack) {
        if let Some(failure) = self.furthest.as_mut().filter(|it| it.at == at) {
            failure.lack = Some(lack);
        }
    }

    /// Ends the scope of an `at`. How far a failure in it came says nothing about how far the parse
    /// did, so it counts as one at the jump's `origin`.
    pub(crate) fn close_jump(&mut self, origin: usize, target: usize, matched: bool) {
        let inner = self.close_scope().filter(|_| !matched);
        if !matched && let Some(failure) = self.fail(origin).filter(|it| it.elsewhere.is_none()) {
            let mut inner = inner.unwrap_or_else(|| Failure::at(target));
            // Only the last of a chain is told, which also keeps a failure from nesting deeply.
            let last = if inner.refusal.is_none() { inner.elsewhere.take() } else { None };
            inner.elsewhere = None;
            failure.elsewhere = last.or(Some(inner));
        }
    }

    /// Gives a failure what is known only once the pass has ended.
    pub(crate) fn complete(&self, failure: &mut Failure, missing: usize) {
        (failure.line_end, failure.missing) = (self.line_gaps.get(&failure.at).copied(), missing);
    }

    /// The furthest failure of the scope, if anything was added to it `since`.
    fn recent(&mut self, since: Moment) -> Option<&mut Failure> {
        self.furthest.as_deref_mut().filter(|failure| failure.touched > since)
    }

    /// Says that what was expected at `at` `since` would close the construct at hand.
    pub(crate) fn mark_closers(&mut self, at: usize, since: Moment) {
        if let Some(failure) = self.recent(since).filter(|failure| failure.at == at) {
            failure.expected.iter_mut().for_each(|it| it.is_closer |= it.made > since);
        }
    }

    /// Blames `opener` for a failure since it was read, if that lies within `reach`, or if its
    /// closer was expected there all the same, as by a lookahead.
    pub(crate) fn mark_unclosed(
        &mut self,
        opener: Opener,
        since: Moment,
        reach: impl Fn(usize) -> bool,
    ) {
        let Some(failure) = self.recent(since) else { return };
        let closer = failure
            .expected
            .iter_mut()
            .find(|it| it.made > since && !it.is_operator && opener.is_closed_by(&it.text));
        if let Some(closer) = closer.filter(|_| !failure.is_in_token) {
            closer.is_closer = true;
            failure.blame(opener);
        } else if reach(failure.at) {
            failure.blame(opener);
        }
    }

    /// Tells where the opener at `start` ends, in case it is the one to blame.
    pub(crate) fn measure_opener(&mut self, start: usize, end: usize) {
        let blamed = self.furthest.as_mut().and_then(|failure| failure.opener.as_mut());
        if let Some(opener) = blamed.filter(|it| it.start == start) {
            opener.end = Some(end);
        }
    }

    /// Ends the scope of a round of `precedence`, whose operators start at `at`.
    pub(crate) fn close_operators(&mut self, at: usize) {
        let Some(mut failure) = self.close_scope() else { return };
        if failure.at == at {
            failure.expected.iter_mut().for_each(|it| it.is_operator = true);
        }
        self.join_failure(failure);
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
        if matched && failure.at == end && !failure.has_own_words() {
            return;
        }
        if early {
            failure.ends_field |= failure.at == end;
            for what in failure.expected.iter_mut().filter(|what| what.text == END_OF_INPUT) {
                what.text = Cow::Borrowed(END_OF_FIELD);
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
        self.now.0 += 1;
        inner.renew(self.now, self.open_rules);
        match &mut self.furthest {
            Some(outer) if outer.at > inner.at => {}
            Some(outer) if outer.at == inner.at => outer.absorb(*inner),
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
        if let Some(failure) = &mut self.furthest {
            failure.leave(rule, self.open_rules, !matched && failure.at == start);
        }
        if matches!(rule.kind, RuleKind::Plain) {
            return;
        }
        let mut inner = self.close_scope();
        match rule.kind {
            // A comment that is never closed would otherwise be read as operators.
            RuleKind::Skip { .. }
                if aborted || inner.as_ref().is_some_and(|it| it.opener.is_some()) =>
            {
                inner.iter_mut().for_each(|failure| failure.leave_token("the comment"));
                self.join(inner);
            }
            RuleKind::Helper if !matched => self.join(inner),
            RuleKind::Token(name) if !matched => {
                // A token that only a lookahead stopped has nothing better to say than its name.
                let mut inner = inner.filter(|failure| !failure.says_nothing());
                inner.iter_mut().filter(|it| it.at > start).for_each(|it| it.leave_token(name));
                self.join_as(name, start, inner);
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
                if let Some(mut failure) = inner.filter(|failure| failure.has_own_words()) {
                    failure.expected.clear();
                    self.join_failure(failure);
                }
                self.expect(start, name);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::*;

    fn watching_from(watch: usize) -> FailureTracker {
        FailureTracker { watch, ..FailureTracker::off() }
    }

    fn rule(kind: RuleKind) -> Rule {
        let shape = crate::runtime::base::rule::Shape::Inferred;
        Rule { id: 0, grammar: "g", name: "r", kind, nests: false, prominence: 0, shape }
    }

    fn furthest(tracker: &FailureTracker) -> Option<(usize, String)> {
        let failure = tracker.furthest.as_ref()?;
        Some((
            failure.at,
            failure.expected.iter().map(|it| &*it.text).collect::<Vec<_>>().join(" "),
        ))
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
