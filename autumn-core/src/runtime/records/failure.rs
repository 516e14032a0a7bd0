//! All that failed at one position, with what a message needs to know to put it well.

use alloc::{borrow::Cow, boxed::Box, format, vec::Vec};
use core::ops::Range;

use crate::error::Refusal;
use crate::runtime::base::rule::{Rule, RuleKind};

/// Orders what a pass records.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(pub(crate) u64);

/// Where something was opened.
#[derive(Clone, Copy)]
pub(crate) struct Opener {
    pub start: usize,
    /// What the grammar takes to stand there; empty if it does not tell.
    pub text: &'static str,
    /// Where it ends, if its text is known only at run time.
    pub end: Option<usize>,
}

impl Opener {
    /// The opener and its closer, if they are a pair of brackets.
    pub fn brackets(self) -> Option<(u8, u8)> {
        let pairs = [(b'(', b')'), (b'[', b']'), (b'{', b'}'), (b'<', b'>')];
        pairs.into_iter().find(|it| self.text.as_bytes() == [it.0])
    }

    /// Whether an expectation is plainly that of this opener's closer.
    pub fn is_closed_by(self, expected: &str) -> bool {
        match (self.brackets(), expected.as_bytes()) {
            (Some((_, close)), text) => text == [b'"', close, b'"'],
            (None, [b'"', word @ ..]) if self.text.starts_with(char::is_alphabetic) => {
                word.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(b"end"))
            }
            _ => false,
        }
    }
}

/// What a pattern expects if it cannot be put in words. A token or a rule around it gives it a name.
pub(crate) const UNNAMED: &str = "";

#[derive(Clone)]
pub(crate) struct Expectation {
    pub text: Cow<'static, str>,
    /// It was expected only as an operator of a `precedence`.
    pub is_operator: bool,
    pub is_closer: bool,
    /// A rule that could have started with it.
    pub group: Option<Group>,
    pub made: Moment,
    /// How many of the rules that it was made in have yet to return.
    open_rules: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Group {
    pub name: &'static str,
    prominence: u8,
}

/// A count of elements that the input did not have.
#[derive(Clone, Copy)]
pub(crate) struct Lack {
    pub wanted: usize,
    pub left: usize,
}

#[derive(Clone)]
pub(crate) struct Failure {
    pub at: usize,
    pub expected: Vec<Expectation>,
    /// With the text that it is about, unless it says otherwise.
    pub refusal: Option<Box<(Refusal, Range<usize>)>>,
    /// The rules that the first failure here was in, innermost first. Each adds itself as it returns.
    pub rules: Vec<&'static str>,
    /// All of it failed at the end of a field, and did not see what stands here.
    pub ends_field: bool,
    /// Some of it failed part of the way through a token.
    pub is_in_token: bool,
    /// A non-associative operator stands here, after another of its level.
    pub is_chain: bool,
    pub opener: Option<Opener>,
    /// The end of the text before this, if a line break was skipped between the two.
    pub line_end: Option<usize>,
    pub lack: Option<Lack>,
    /// What failed at the offset that an `at` here led to.
    pub elsewhere: Option<Box<Failure>>,
    /// How many elements the whole pass lacked at the end of the input, at the least.
    pub missing: usize,
    pub touched: Moment,
    /// How many of `rules` have yet to return.
    pub open_rules: usize,
}

pub(crate) type Furthest = Option<Box<Failure>>;

impl Failure {
    /// A failure about which nothing is known yet.
    pub fn at(at: usize) -> Box<Failure> {
        Box::new(Failure::empty(at, 0, Vec::new(), Vec::new()))
    }

    fn empty(
        at: usize,
        open_rules: usize,
        expected: Vec<Expectation>,
        rules: Vec<&'static str>,
    ) -> Self {
        Failure {
            at,
            expected,
            refusal: None,
            rules,
            ends_field: false,
            is_in_token: false,
            is_chain: false,
            opener: None,
            line_end: None,
            lack: None,
            elsewhere: None,
            missing: 0,
            touched: Moment(0),
            open_rules,
        }
    }

    /// Forgets all but its allocations.
    pub fn start_anew(&mut self, at: usize, open_rules: usize) {
        self.expected.clear();
        self.rules.clear();
        *self = Failure::empty(
            at,
            open_rules,
            core::mem::take(&mut self.expected),
            core::mem::take(&mut self.rules),
        );
    }

    pub fn expect(&mut self, text: Cow<'static, str>, open_rules: usize) {
        let made = self.touched;
        self.add(Expectation {
            text,
            is_operator: false,
            is_closer: false,
            group: None,
            made,
            open_rules,
        });
    }

    fn add(&mut self, new: Expectation) {
        // Patterns without a name are kept apart for as long as a rule may name just one of them.
        let is_same = |old: &&mut Expectation| {
            old.text == new.text && (new.text != UNNAMED || old.open_rules == new.open_rules)
        };
        let Some(old) = self.expected.iter_mut().find(is_same) else {
            return self.expected.push(new);
        };
        let (is_operator, is_closer) =
            (old.is_operator && new.is_operator, old.is_closer || new.is_closer);
        *old = Expectation { is_operator, is_closer, ..new };
    }

    /// Makes it as if all of it had just been recorded.
    pub fn renew(&mut self, now: Moment, open_rules: usize) {
        (self.touched, self.open_rules) = (now, open_rules);
        self.expected.iter_mut().for_each(|it| (it.made, it.open_rules) = (now, open_rules));
    }

    /// Adds a later failure at the same position.
    pub fn absorb(&mut self, later: Failure) {
        if self.refusal.is_none() && later.refusal.is_some() {
            (self.refusal, self.rules, self.open_rules) =
                (later.refusal, later.rules, later.open_rules);
        }
        self.lack = self.lack.or(later.lack);
        self.elsewhere = self.elsewhere.take().or(later.elsewhere);
        self.ends_field &= later.ends_field;
        self.is_in_token |= later.is_in_token;
        self.is_chain |= later.is_chain;
        self.touched = later.touched;
        later.opener.into_iter().for_each(|opener| self.blame(opener));
        later.expected.into_iter().for_each(|it| self.add(it));
    }

    /// Keeps the inner of two openers. At one place that is an element, and not its `<`.
    pub fn blame(&mut self, opener: Opener) {
        let rank = |it: Opener| (it.start, it.text.is_empty());
        if Some(rank(opener)) > self.opener.map(rank) {
            self.opener = Some(opener);
        }
    }

    pub fn says_nothing(&self) -> bool {
        self.expected.is_empty() && !self.has_own_words()
    }

    /// Whether it says more than what was expected here.
    pub fn has_own_words(&self) -> bool {
        self.refusal.is_some() || self.elsewhere.is_some()
    }

    /// Notes that `rule` returns, and leaves `open_rules` running. It may have failed right here.
    pub fn leave(&mut self, rule: &Rule, open_rules: usize, failed_here: bool) {
        if self.open_rules > open_rules {
            self.open_rules = open_rules;
            self.rules.push(rule.name);
        }
        if failed_here && rule.prominence > 0 && matches!(rule.kind, RuleKind::Plain) {
            self.group_under(rule, open_rules);
        }
        let is_unnamed_inside = |it: &Expectation| it.open_rules > open_rules && it.text == UNNAMED;
        if let Some(index) = self.expected.iter().position(is_unnamed_inside) {
            let unnamed = self.expected.remove(index);
            self.add(Expectation { open_rules, ..unnamed });
        }
        self.expected.iter_mut().for_each(|it| it.open_rules = it.open_rules.min(open_rules));
    }

    /// The outermost rule names a group, unless it adds nothing to a more prominent one.
    fn group_under(&mut self, &Rule { name, prominence, .. }: &Rule, open_rules: usize) {
        let is_inside = |it: &Expectation| it.open_rules > open_rules;
        let mut groups = self.expected.iter().filter(|it| is_inside(it)).map(|it| it.group);
        let only = groups.next().flatten().filter(|&first| groups.all(|it| it == Some(first)));
        if only.is_none_or(|inner| inner.prominence <= prominence) {
            for it in self.expected.iter_mut().filter(|it| is_inside(it)) {
                it.group = Some(Group { name, prominence });
            }
        }
        if let Some(index) = self.expected.iter().position(|it| is_inside(it) && it.text == UNNAMED)
        {
            let unnamed = self.expected.remove(index);
            self.add(Expectation { text: Cow::Borrowed(name), ..unnamed });
        }
    }

    /// Notes that this lies part of the way through a token.
    pub fn leave_token(&mut self, name: &str) {
        self.is_in_token = true;
        if let [only] = &mut self.expected[..]
            && only.text == UNNAMED
        {
            only.text = Cow::Owned(format!("the rest of {name}"));
        }
        self.expected.retain(|it| it.text != UNNAMED);
    }
}
