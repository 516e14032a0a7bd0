//! Asks a parse what it would take at one position.
//!
//! An error names what was expected for a reader, and leaves much out. This has each terminal.

use alloc::{borrow::Cow, string::String, vec::Vec};

#[derive(Default)]
pub(crate) struct Probe {
    pub at: usize,
    /// In the words of errors, in the order in which they were tried.
    pub terminals: Vec<Cow<'static, str>>,
    /// What `text(..)` was given.
    pub texts: Vec<String>,
    /// What `#[complete]` yielded.
    pub offered: Vec<String>,
    /// Something was tried at or after `at`, other than to skip or to go on with a token.
    pub went_on: bool,
    /// Where a text starts that ends at `at`, and that is on trial as a literal.
    pub literal_start: Option<usize>,
    /// The running token has matched it as one.
    pub literal_matched: bool,
    /// So has the latest leaf there.
    pub is_literal_leaf: bool,
    /// It is one character, which a pattern outside any token may match in place of a literal.
    pub may_be_pattern: bool,
    /// The parse went on from such a leaf.
    pub took_literal: bool,
}

impl Probe {
    pub fn expect(&mut self, what: Cow<'static, str>) {
        if !self.terminals.contains(&what) {
            self.terminals.push(what);
        }
    }

    pub fn go_on(&mut self, position: usize) {
        self.went_on = true;
        self.took_literal |= self.is_literal_leaf || (self.may_be_pattern && position == self.at);
    }
}
