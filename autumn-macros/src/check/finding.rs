//! Warnings, before it is known whether they stand.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::Span;

use crate::diagnostic::Lint;
use crate::syntax::Signature;

/// A warning that may yet be silenced.
pub(super) struct Finding {
    pub lint: Lint,
    pub span: Span,
    pub message: String,
}

impl Finding {
    pub fn new(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        Finding { lint, span, message: message.into() }
    }

    fn identity(&self) -> (Lint, String) {
        (self.lint, format!("{:?}", self.span))
    }
}

/// What holds of a rule whatever its arguments. The rest is no fault of the rule.
#[derive(Default)]
pub(super) struct Findings<'a> {
    pub rules: Vec<(&'a Signature, Vec<Finding>)>,
    index: HashMap<*const Signature, usize>,
}

impl<'a> Findings<'a> {
    pub fn add(&mut self, signature: &'a Rc<Signature>, found: Vec<Finding>) {
        let index = *self.index.entry(Rc::as_ptr(signature)).or_insert(self.rules.len());
        match self.rules.get_mut(index) {
            Some((_, earlier)) => {
                earlier.retain(|old| found.iter().any(|new| new.identity() == old.identity()));
            }
            None => self.rules.push((signature, found)),
        }
    }
}
