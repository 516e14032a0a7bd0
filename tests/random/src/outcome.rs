//! What the compiled parsers and the interpreter have to agree on.

use std::ops::Range;

use autumn::{ErrorKind, ParseError};

/// The contents of the five states, and of the guest's.
pub type Stores = [Vec<u8>; 6];

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub value: Option<String>,
    pub end: usize,
    pub stores: Stores,
    pub errors: Vec<Complaint>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Complaint {
    Expected(usize, Vec<String>),
    Message(Range<usize>),
    Limit(ErrorKind),
}

impl Outcome {
    pub fn of_parser(
        value: Option<String>,
        end: usize,
        stores: Stores,
        errors: &[ParseError],
    ) -> Self {
        let complaint = |error: &ParseError| match error.kind() {
            ErrorKind::Syntax => Complaint::Expected(error.offset(), error.expected().to_vec()),
            ErrorKind::Message => Complaint::Message(error.span()),
            kind => Complaint::Limit(kind),
        };
        Outcome { value, end, stores, errors: errors.iter().map(complaint).collect() }
    }
}

/// Boils a state or a value down to 0, 1 or 2.
pub fn digest(bytes: &[u8]) -> u8 {
    (bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>() % 3) as u8
}

/// Whether a fallible action or a builder refuses this value.
pub fn is_refused(text: &str) -> bool {
    text.len().is_multiple_of(7)
}
