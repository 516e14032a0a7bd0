//! Lets `miette` show a [`ParseError`]. Give it the text with `Report::with_source_code`.

use alloc::boxed::Box;

use miette::{Diagnostic, LabeledSpan};

use super::ParseError;

impl Diagnostic for ParseError {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = LabeledSpan::new_primary_with_span(Some(self.message()), self.span());
        Some(Box::new(core::iter::once(label)))
    }
}
