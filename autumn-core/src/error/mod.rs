#![allow(missing_docs, dead_code)]
use alloc::{boxed::Box, format, string::String, sync::Arc, vec::Vec};
use core::ops::Range;
#[derive(Clone, Debug)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub place: Place,
    pub expected: Vec<String>,
    pub found: Found,
    pub message: Option<String>,
    pub cause: Option<Arc<dyn core::error::Error + Send + Sync>>,
    pub rules: Vec<&'static str>,
}
#[derive(Clone, Debug)]
pub(crate) enum Place {
    Text { line: usize, column: usize },
    Offset,
}
impl Place {
    pub(crate) fn in_text(_: &str, o: usize) -> Place {
        Place::Text { line: 1, column: o + 1 }
    }
}
#[derive(Clone, Debug)]
pub(crate) enum Found {
    End,
    Char(char),
    Byte(u8),
    Token(Option<String>),
}
pub(crate) fn quoted(text: &str) -> String {
    format!("{text:?}")
}
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ErrorKind {
    Syntax,
    Message,
    NestingLimit,
    StepLimit,
    ErrorLimit,
    LeftRecursion,
}
#[derive(Clone, Debug)]
pub struct ParseError(Box<Details>);
impl PartialEq for ParseError {
    fn eq(&self, o: &Self) -> bool {
        self.0.span == o.0.span
    }
}
impl core::fmt::Display for ParseError {
    fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
        write!(f, "{:?}", self.0)
    }
}
impl ParseError {
    pub(crate) fn new(d: Details) -> Self {
        Self(Box::new(d))
    }
    pub fn offset(&self) -> usize {
        self.0.span.start
    }
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }
    pub fn rules(&self) -> &[&'static str] {
        &self.0.rules
    }
    pub fn downcast_ref<E: core::error::Error + 'static>(&self) -> Option<&E> {
        self.0.cause.as_ref()?.downcast_ref()
    }
}
