//! The interpreter's furthest failure.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::outcome::Complaint;

#[derive(Clone, Default)]
pub struct Failure {
    pub at: usize,
    pub expected: BTreeSet<String>,
    pub message: Option<Range<usize>>,
}

impl Failure {
    pub fn expecting(at: usize, expected: impl IntoIterator<Item = String>) -> Option<Failure> {
        Some(Failure { at, expected: expected.into_iter().collect(), message: None })
    }

    /// `locate` turns positions into what users see.
    pub fn complaint(self, locate: impl Fn(Range<usize>) -> Range<usize>) -> Complaint {
        match self.message {
            Some(span) => Complaint::Message(locate(span)),
            None => Complaint::Expected(
                locate(self.at..self.at).start,
                self.expected.into_iter().collect(),
            ),
        }
    }
}

pub fn further(earlier: Option<Failure>, later: Option<Failure>) -> Option<Failure> {
    match (earlier, later) {
        (Some(mut earlier), Some(later)) if earlier.at == later.at => {
            earlier.expected.extend(later.expected);
            Some(Failure { message: earlier.message.or(later.message), ..earlier })
        }
        (earlier, later) => earlier.into_iter().chain(later).max_by_key(|failure| failure.at),
    }
}

/// What a token or a label makes of the failure inside it.
pub fn named(name: String, start: usize, inner: Option<Failure>) -> Option<Failure> {
    match inner {
        Some(inner) if inner.at > start => Some(inner),
        inner => Some(Failure {
            at: start,
            expected: [name].into(),
            message: inner.and_then(|it| it.message),
        }),
    }
}
