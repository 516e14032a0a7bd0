//! What the compiled parsers and the interpreter have to agree on.

use std::ops::Range;

use autumn::{ErrorKind, ParseError};

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub value: Option<String>,
    /// Whether the first pass succeeded.
    pub took_one_pass: bool,
    pub end: usize,
    /// The contents of the grammar's states, in their order.
    pub stores: Vec<Vec<u8>>,
    pub errors: Vec<Complaint>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Complaint {
    Expected(usize, Vec<String>),
    /// The same, at a non-associative operator that follows another.
    Chain(usize, Vec<String>),
    Message(Range<usize>, Vec<String>),
    Limit(ErrorKind),
    /// The interpreter's, where the language leaves a choice.
    OneOf(Vec<Complaint>),
}

impl Outcome {
    /// Whether a parser may come to `other`, if this is the interpreter's.
    pub fn allows(&self, other: &Outcome) -> bool {
        let Outcome { value, took_one_pass, end, stores, errors } = other;
        let is_allowed = |(own, other): (&Complaint, &Complaint)| match own {
            Complaint::OneOf(all) => all.contains(other),
            _ => own == other,
        };
        (&self.value, &self.took_one_pass, &self.end, &self.stores)
            == (value, took_one_pass, end, stores)
            && self.errors.len() == errors.len()
            && self.errors.iter().zip(errors).all(is_allowed)
    }

    pub fn of_parser(
        value: Option<String>,
        passes: usize,
        end: usize,
        stores: Vec<Vec<u8>>,
        errors: &[ParseError],
    ) -> Self {
        let complaint = |error: &ParseError| match error.kind() {
            ErrorKind::Syntax if error.message().contains("non-associative") => {
                Complaint::Chain(error.offset(), error.expected().to_vec())
            }
            ErrorKind::Syntax => Complaint::Expected(error.offset(), error.expected().to_vec()),
            ErrorKind::Message => Complaint::Message(error.span(), error.expected().to_vec()),
            kind => Complaint::Limit(kind),
        };
        let took_one_pass = value.is_some() && passes == 1;
        Outcome {
            value,
            took_one_pass,
            end,
            stores,
            errors: errors.iter().map(complaint).collect(),
        }
    }
}

/// Where a token stands in its imagined source, so that spans differ from positions.
pub fn token_span(index: usize) -> Range<usize> {
    3 * index + 1..3 * index + 3
}

/// Boils a state or a value down to 0, 1 or 2.
pub fn digest(bytes: &[u8]) -> u8 {
    (bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>() % 3) as u8
}

/// Whether a fallible action or a builder refuses this value.
pub fn is_refused(text: &str) -> bool {
    text.len().is_multiple_of(7)
}
