//! The interpreter's furthest failure.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::outcome::Complaint;

/// What a pattern expects if it cannot be put in words.
pub const UNNAMED: &str = "";

#[derive(Clone, Default)]
pub struct Failure {
    pub at: usize,
    pub expected: BTreeSet<String>,
    pub message: Option<Range<usize>>,
    /// A non-associative operator stands here, after another of its level.
    pub is_chain: bool,
    /// What failed where an `at` here led.
    pub elsewhere: Option<Box<Failure>>,
}

impl Failure {
    pub fn expecting(at: usize, expected: impl IntoIterator<Item = String>) -> Option<Failure> {
        Some(Failure { at, expected: expected.into_iter().collect(), ..Failure::default() })
    }

    pub fn has_own_words(&self) -> bool {
        self.message.is_some() || self.elsewhere.is_some()
    }

    /// Gives `name` to the patterns that have none.
    pub fn name_patterns(&mut self, name: String) {
        if self.expected.remove(UNNAMED) {
            self.expected.insert(name);
        }
    }

    /// `locate` turns positions into what users see, and `unit` is what the input is made of.
    pub fn complaint(
        mut self,
        unit: &str,
        locate: impl Fn(Range<usize>) -> Range<usize>,
    ) -> Complaint {
        if let Some(inner) = self.elsewhere.take().filter(|_| self.message.is_none()) {
            self = *inner;
        }
        self.name_patterns(format!("another {unit}"));
        let (offset, expected) =
            (locate(self.at..self.at).start, self.expected.into_iter().collect());
        match self.message {
            Some(span) => Complaint::Message(locate(span), expected),
            None if self.is_chain => Complaint::Chain(offset, expected),
            None => Complaint::Expected(offset, expected),
        }
    }
}

pub fn further(earlier: Option<Failure>, later: Option<Failure>) -> Option<Failure> {
    match (earlier, later) {
        (Some(mut earlier), Some(later)) if earlier.at == later.at => {
            earlier.expected.extend(later.expected);
            earlier.elsewhere = earlier.elsewhere.or(later.elsewhere);
            earlier.is_chain |= later.is_chain;
            Some(Failure { message: earlier.message.or(later.message), ..earlier })
        }
        (earlier, later) => earlier.into_iter().chain(later).max_by_key(|failure| failure.at),
    }
}

/// What a token or a label makes of the failure inside it.
pub fn named(name: String, start: usize, inner: Option<Failure>) -> Option<Failure> {
    match inner {
        Some(inner) if inner.at > start => Some(inner),
        inner => {
            let told = inner.filter(Failure::has_own_words).unwrap_or_default();
            Some(Failure { at: start, expected: [name].into(), ..told })
        }
    }
}

/// The same for a token that failed. Part of the way through, it also names a lone pattern.
pub fn in_token(name: String, start: usize, inner: Option<Failure>) -> Option<Failure> {
    let mut inner = inner.filter(|it| !it.expected.is_empty() || it.has_own_words());
    if let Some(inner) = &mut inner
        && inner.expected.remove(UNNAMED)
        && inner.expected.is_empty()
    {
        inner.expected.insert(format!("the rest of {name}"));
    }
    named(name, start, inner)
}
