//! What is printed for a file.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, BufWriter, Write};

use autumn::{ErrorKind, ParseError, ast};

use super::arguments::Mode;
use super::{Parsed, Unreadable};

/// Standard output and standard error, or what stands in for them in a test.
pub struct Streams<'a> {
    pub stdout: &'a mut (dyn Write + Send),
    pub stderr: &'a mut (dyn Write + Send),
    pub colored: bool,
}

pub struct Output<'a> {
    mode: Mode,
    is_binary: bool,
    /// `None` once its reader has gone. The files are still read, for the exit status.
    stdout: Option<BufWriter<&'a mut (dyn Write + Send)>>,
    stderr: &'a mut (dyn Write + Send),
    colored: bool,
}

/// `text` without what would drive a terminal, end the line or reorder it. All else stays, so that
/// a script finds the path that it gave.
fn printable(text: &str) -> String {
    let escape = |c: char| match c {
        '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            c.escape_unicode().to_string()
        }
        _ if c.is_control() => c.escape_debug().to_string(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

fn flag_for(error: &ParseError) -> Option<&'static str> {
    match error.kind() {
        ErrorKind::NestingLimit => Some("--max-depth"),
        ErrorKind::StepLimit => Some("--max-steps"),
        ErrorKind::ErrorLimit => Some("--max-errors"),
        _ => None,
    }
}

pub fn count_kinds(tree: &dyn ast::Node) -> BTreeMap<&'static str, usize> {
    let mut counts = BTreeMap::new();
    for node in ast::walk(tree) {
        *counts.entry(node.kind()).or_default() += 1;
    }
    counts
}

impl<'a> Output<'a> {
    pub fn new(mode: Mode, is_binary: bool, streams: Streams<'a>) -> Self {
        let Streams { stdout, stderr, colored } = streams;
        Output { mode, is_binary, stdout: Some(BufWriter::new(stdout)), stderr, colored }
    }

    /// Writes a line to standard error. If that fails, there is nowhere left to say so.
    pub fn complain(&mut self, line: fmt::Arguments) {
        self.stderr.write_all(format!("{line}\n").as_bytes()).ok();
    }

    pub fn print(&mut self, text: fmt::Arguments) -> io::Result<()> {
        self.with_stdout(|stdout| stdout.write_fmt(text).and_then(|()| stdout.flush()))
    }

    /// The same, but it may show only with the next `print`.
    pub fn write(&mut self, text: fmt::Arguments) -> io::Result<()> {
        self.with_stdout(|stdout| stdout.write_fmt(text))
    }

    fn with_stdout(
        &mut self,
        work: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let Some(stdout) = &mut self.stdout else { return Ok(()) };
        match work(stdout) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.stdout = None;
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// `what` is a position and a message. Without a `name`, the position has its own file.
    fn error_line(&mut self, name: Option<&str>, what: fmt::Arguments) -> io::Result<()> {
        let file = name.map(|name| printable(name) + ":").unwrap_or_default();
        if let Mode::Tree { .. } | Mode::Syntax = self.mode {
            self.complain(format_args!("error: {file}{what}"));
            return Ok(());
        }
        self.print(format_args!("error {file}{what}\n"))
    }

    /// Returns false, as the file did not parse.
    pub fn unreadable(&mut self, name: &str, fault: &Unreadable) -> io::Result<bool> {
        let place = if self.is_binary {
            "0".to_owned()
        } else {
            format!("{}:{}", fault.line, fault.column)
        };
        self.error_line(Some(name), format_args!("{place}: {}", printable(&fault.message)))
            .map(|()| false)
    }

    fn report(&mut self, error: &ParseError, report: impl fmt::Display) {
        let help = flag_for(error).map(|flag| format!("help: raise the limit with `{flag} N`\n"));
        self.complain(format_args!("{report}\n{}", help.unwrap_or_default()));
    }

    fn brief(&mut self, name: &str, error: &ParseError) -> io::Result<()> {
        let advice = flag_for(error).map(|flag| format!("; here that is `{flag} N`"));
        let file = error.file().is_none().then_some(name);
        self.error_line(file, format_args!("{error}{}", advice.unwrap_or_default()))
    }

    /// An error in `bytes`, which start at `offset`.
    pub fn fault(
        &mut self,
        name: &str,
        error: &ParseError,
        (offset, bytes): (usize, &[u8]),
    ) -> io::Result<()> {
        let Mode::Tree { .. } = self.mode else { return self.brief(name, error) };
        self.report(error, error.hex_report(name, bytes).starting_at(offset).color(self.colored));
        Ok(())
    }

    pub fn ok(&mut self, name: &str) -> io::Result<()> {
        self.print(format_args!("ok {}\n", printable(name)))
    }

    pub fn counts(&mut self, name: &str, counts: BTreeMap<&str, usize>) -> io::Result<()> {
        let name = printable(name);
        let lines = counts.into_iter().map(|(kind, count)| format!("{name}\t{kind}\t{count}\n"));
        self.print(format_args!("{}", lines.collect::<String>()))
    }

    /// Returns whether the file parsed without errors.
    pub fn parsed(&mut self, name: &str, text: &str, parsed: &Parsed) -> io::Result<bool> {
        let reports = matches!(self.mode, Mode::Tree { .. } | Mode::Syntax);
        let shows_all = reports || self.mode == Mode::Errors;
        for error in parsed.errors.iter().take(if shows_all { usize::MAX } else { 1 }) {
            match reports {
                true => self.report(error, error.report(name, text).color(self.colored)),
                false => self.brief(name, &error.clone().located_in(text))?,
            }
        }
        let is_valid = parsed.errors.is_empty();
        match (self.mode, parsed.tree.as_deref()) {
            (Mode::Tree { spans }, Some(tree)) => {
                let tree = ast::tree(tree);
                self.print(format_args!("{}", if spans { tree.with_spans() } else { tree }))?;
            }
            (Mode::Check | Mode::Errors, _) if is_valid => self.ok(name)?,
            (Mode::Count, Some(tree)) if is_valid => self.counts(name, count_kinds(tree))?,
            _ => {}
        }
        Ok(is_valid)
    }
}
