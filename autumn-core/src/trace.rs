//! A log of what a parser does.

use alloc::{boxed::Box, string::String, sync::Arc, vec::Vec};
use core::fmt;
use std::io::{IsTerminal, Write};
use std::sync::{Mutex, PoisonError};

/// An indented log of the rules that are entered, matched and failed, of memo hits and growing
/// seeds, and of each change to a state and each rollback. Set it in [`Options`](crate::Options).
///
/// It shows the grammar as it is written: while tracing, alternatives that the next byte rules out
/// are tried all the same. The passes that follow a failure, to explain it, are not shown.
///
/// ```
/// autumn::grammar! {
///     grammar g for str {
///         rule digit = ['0'..='9'];
///         pub rule number = digit+;
///     }
/// }
///
/// let mut parser = g::Parser::new("42");
/// parser.options.trace = Some(autumn::Trace::to_stderr().only(["digit"]));
/// parser.number().unwrap();
/// ```
#[derive(Clone)]
pub struct Trace {
    writer: Arc<Mutex<Box<dyn Write + Send>>>,
    colored: bool,
    only: Vec<String>,
}

/// What a line of the log is about.
#[derive(Clone, Copy)]
pub(crate) enum Topic {
    Entered,
    Matched,
    Failed,
    Reused,
    Changed,
}

impl Trace {
    /// Logs to `writer`, without colour. Errors in writing are ignored: they must not fail a parse.
    pub fn new(writer: impl Write + Send + 'static) -> Self {
        Trace { writer: Arc::new(Mutex::new(Box::new(writer))), colored: false, only: Vec::new() }
    }

    /// Logs to standard error, in colour if that is a terminal and `NO_COLOR` is not set.
    pub fn to_stderr() -> Self {
        let allowed = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Trace::new(std::io::stderr()).color(allowed && std::io::stderr().is_terminal())
    }

    /// Whether to use ANSI colours.
    #[must_use]
    pub fn color(self, colored: bool) -> Self {
        Trace { colored, ..self }
    }

    /// Shows only these rules, and the changes to states while one of them runs.
    #[must_use]
    pub fn only(self, rules: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Trace { only: rules.into_iter().map(Into::into).collect(), ..self }
    }

    pub(crate) fn shows(&self, rule: &str) -> bool {
        // Skipping follows every token, and would bury the rest.
        if self.only.is_empty() { rule != "skip" } else { self.only.iter().any(|it| it == rule) }
    }

    pub(crate) fn is_narrowed(&self) -> bool {
        !self.only.is_empty()
    }

    pub(crate) fn line(&self, depth: usize, topic: Topic, subject: fmt::Arguments, detail: &str) {
        /// Deeper lines are not indented further, or the log would grow with the square of the depth.
        const DEEPEST: usize = 40;
        let (sign, color) = match topic {
            Topic::Entered => ('>', "1"),
            Topic::Matched => ('+', "32"),
            Topic::Failed => ('-', "31"),
            Topic::Reused => ('=', "36"),
            Topic::Changed => ('*', "33"),
        };
        let indent = "| ".repeat(depth.min(DEEPEST));
        let line = if self.colored {
            alloc::format!("\x1B[2m{indent}\x1B[0;{color}m{sign} {subject}\x1B[0m {detail}\n")
        } else {
            alloc::format!("{indent}{sign} {subject} {detail}\n")
        };
        let mut writer = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        writer.write_all(line.as_bytes()).ok();
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Trace").field("only", &self.only).finish_non_exhaustive()
    }
}
