//! Keeps the furthest failure.
//!
//! Tokens, labels, lookaheads and memoized rules each open a scope, so that what failed inside them
//! can be renamed, dropped or replayed before it joins what failed outside.

use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};
use core::ops::Range;

use super::calls::{Rule, RuleKind};
use super::probe::Cause;
use crate::error::{END_OF_FIELD, END_OF_INPUT};

/// What a guard, an action or a builder says about a failure.
#[derive(Clone)]
pub struct Message {
    pub(super) text: String,
    pub(super) cause: Option<Cause>,
}

impl Message {
    pub(crate) fn new(text: String, cause: Option<Cause>) -> Self {
        Message { text, cause }
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Message { text, cause: None }
    }
}

/// All that failed at one position.
#[derive(Clone)]
pub(super) struct Failure {
    pub(super) at: usize,
    pub(super) expected: Vec<Cow<'static, str>>,
    pub(super) message: Option<(Message, Range<usize>)>,
    /// The rules that the first failure here was in, innermost first. Each adds itself as it returns.
    pub(super) rules: Vec<&'static str>,
    /// All of it failed at the end of a field, and did not see what stands here.
    pub(super) ends_field: bool,
    /// How many of those rules have yet to return.
    open_rules: usize,
}

impl Failure {
    fn expect(&mut self, what: Cow<'static, str>) {
        if !self.expected.contains(&what) {
            self.expected.push(what);
        }
    }

    fn says_nothing(&self) -> bool {
        self.expected.is_empty() && self.message.is_none()
    }
}

pub(super) type Furthest = Option<Box<Failure>>;

pub(super) struct Tracker {
    /// Failures before this position are not recorded, so shortcuts may be taken there.
    pub(super) watch: usize,
    pub(super) furthest: Furthest,
    outer_scopes: Vec<Furthest>,
    open_rules: usize,
}

impl Tracker {
    pub(super) const OFF: usize = usize::MAX;

    #[inline]
    pub(super) fn off() -> Self {
        Tracker { watch: Self::OFF, furthest: None, outer_scopes: Vec::new(), open_rules: 0 }
    }

    /// The record for a failure at `at`, unless there is one further on.
    pub(super) fn fail(&mut self, at: usize) -> Option<&mut Failure> {
        if at < self.watch {
            return None;
        }
        let open_rules = self.open_rules;
        let failure = self.furthest.get_or_insert_with(|| {
            let (expected, rules) = (Vec::new(), Vec::new());
            Box::new(Failure { at, expected, message: None, rules, ends_field: false, open_rules })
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
    pub(super) fn expect_all(&mut self, at: usize, expected: &[&'static str]) {
        if let Some(failure) = self.fail(at) {
            expected.iter().for_each(|what| failure.expect(Cow::Borrowed(what)));
        }
    }

    pub(super) fn expect(&mut self, at: usize, what: String) {
        if let Some(failure) = self.fail(at) {
            failure.expect(Cow::Owned(what));
        }
    }

    pub(super) fn reject(&mut self, at: usize, span: Range<usize>, message: Message) {
        let open_rules = self.open_rules;
        if let Some(failure) = self.fail(at).filter(|failure| failure.message.is_none()) {
            failure.rules.clear();
            (failure.message, failure.open_rules) = (Some((message, span)), open_rules);
        }
    }

    #[inline]
    pub(super) fn open_scope(&mut self) {
        self.outer_scopes.push(self.furthest.take());
    }

    /// Ends a scope and returns its failure, which is lost unless it is [joined](Self::join).
    #[inline]
    pub(super) fn close_scope(&mut self) -> Furthest {
        core::mem::replace(&mut self.furthest, self.outer_scopes.pop().flatten())
    }

    /// Ends the scope of a `within` whose field ends at `end`, perhaps `early`: before the input does.
    pub(super) fn close_field(&mut self, end: usize, early: bool, matched: bool) {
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
    pub(super) fn join(&mut self, inner: Furthest) {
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
    pub(super) fn enter(&mut self, rule: &Rule) {
        self.open_rules += 1;
        if !matches!(rule.kind, RuleKind::Plain) {
            self.open_scope();
        }
    }

    #[inline]
    pub(super) fn leave(&mut self, rule: &Rule, start: usize, matched: bool, aborted: bool) {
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
