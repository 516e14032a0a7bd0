//! The command line that the examples share.
//!
//! ```text
//! cargo run --release --example NAME -- [--check | --count | --syntax | --errors] [FILE…]
//! ```
//!
//! The exit status is 0 if all files parsed, 1 if any did not, and 2 for wrong usage.

// No example uses all of it.
#![allow(dead_code)]

pub mod arguments;
pub mod document;
#[cfg(test)]
pub mod laws;
pub mod output;
#[cfg(test)]
mod random;
pub mod records;
#[cfg(test)]
pub mod testing;

use std::env;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Extras, Mode};
use autumn::ast::Node;
use autumn::{ErrorKind, Options, ParseError, Source, SourceError};
use document::Opener;
use output::{Output, Streams};

pub struct Example {
    pub name: &'static str,
    /// What is parsed if no file is given.
    pub sample: &'static [u8],
    pub reader: Reader,
    /// Opens a text as a document, if the grammar has one.
    pub document: Option<Opener>,
}

pub enum Reader {
    Text {
        /// Takes a file's name and contents. Most examples use [`decode`].
        decode: fn(&str, Vec<u8>) -> Result<Source, Unreadable>,
        parse: for<'a> fn(&'a str, Options) -> Parsed<'a>,
    },
    Records(records::RecordReader),
}

/// A tree, errors, or after recovery both.
pub struct Parsed<'a> {
    pub tree: Option<Box<dyn Node + 'a>>,
    pub errors: Vec<ParseError>,
}

impl<'a> Parsed<'a> {
    /// From what a rule returned, and its parser's `errors`.
    pub fn new(result: Result<impl Node + 'a, ParseError>, errors: Vec<ParseError>) -> Self {
        match result {
            Ok(tree) => Parsed { tree: Some(Box::new(tree)), errors },
            Err(error) if errors.is_empty() => Parsed { tree: None, errors: vec![error] },
            Err(_) => Parsed { tree: None, errors },
        }
    }
}

/// Why a file never reached the parser.
#[derive(Debug)]
pub struct Unreadable {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl Unreadable {
    /// A fault of the file as a whole.
    pub fn new(message: impl Into<String>) -> Self {
        Unreadable { line: 1, column: 1, message: message.into() }
    }
}

impl From<SourceError> for Unreadable {
    fn from(error: SourceError) -> Self {
        let (line, column) = error.line_and_column().unwrap_or((1, 1));
        Unreadable { line, column, message: error.message().to_owned() }
    }
}

/// UTF-8, or UTF-16 with a byte-order mark.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Source, Unreadable> {
    Ok(Source::from_bytes(name, bytes)?)
}

/// A level of nesting can take this much in a debug build. The system maps only what is used.
const STACK_PER_LEVEL: usize = 64 << 10;
const LARGEST_STACK: usize = 1 << 30;

impl Example {
    pub fn main(&self) -> ExitCode {
        self.main_with(None)
    }

    /// The same, and with `--repl` for an example that has a prompt.
    pub fn main_with(&self, repl: Option<fn(&Options) -> ExitCode>) -> ExitCode {
        // Wrong usage exits with status 2.
        let extras = Extras { has_document: self.document.is_some(), has_repl: repl.is_some() };
        let arguments = Arguments::parse(self.name, extras, env::args_os())
            .unwrap_or_else(|error| error.exit());
        if let Some(repl) = repl.filter(|_| arguments.wants_repl) {
            return repl(&arguments.options);
        }
        let colored =
            io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
        let streams = Streams { stdout: &mut io::stdout(), stderr: &mut io::stderr(), colored };
        if self.run(&arguments, streams) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    /// Whether every file parsed, and its result could be written.
    fn run(&self, arguments: &Arguments, streams: Streams) -> bool {
        let is_binary = matches!(self.reader, Reader::Records(_));
        let mut output = Output::new(arguments.mode, is_binary, streams);
        let work = || self.files(arguments, &mut output);
        let outcome = on_large_stack(arguments.options.max_depth, work).and_then(|outcome| outcome);
        outcome
            .inspect_err(|error| output.complain(format_args!("error: {error}")))
            .unwrap_or(false)
    }

    fn files(&self, arguments: &Arguments, output: &mut Output) -> io::Result<bool> {
        let mut all_parsed = true;
        if arguments.files.is_empty() {
            all_parsed = self.file("sample", Ok(Box::new(self.sample)), arguments, output)?;
        }
        for path in &arguments.files {
            all_parsed &= self.file(&path.to_string_lossy(), open(path), arguments, output)?;
        }
        if let Some(profile) = &arguments.options.profile {
            output.complain(format_args!("{profile}"));
        }
        Ok(all_parsed)
    }

    fn file(
        &self,
        name: &str,
        input: io::Result<Box<dyn Read + '_>>,
        arguments: &Arguments,
        output: &mut Output,
    ) -> io::Result<bool> {
        let cannot_read = |error| Unreadable::new(format!("cannot be read: {error}"));
        let mut input = match input {
            Ok(input) => input,
            Err(error) => return output.unreadable(name, &cannot_read(error)),
        };
        match self.reader {
            Reader::Records(read) => {
                let settings = (arguments.mode, arguments.options.clone());
                records::file((name, &mut input), read, settings, output)
            }
            Reader::Text { decode, parse } => {
                let mut bytes = Vec::new();
                let outcome = input.read_to_end(&mut bytes).map_err(cannot_read);
                match outcome.and_then(|_| decode(name, bytes)) {
                    Ok(source) => self.text(name, source.text(), parse, arguments, output),
                    Err(unreadable) => output.unreadable(name, &unreadable),
                }
            }
        }
    }

    fn text(
        &self,
        name: &str,
        text: &str,
        parse: for<'a> fn(&'a str, Options) -> Parsed<'a>,
        Arguments { mode, options, .. }: &Arguments,
        output: &mut Output,
    ) -> io::Result<bool> {
        // The plain parser is the faster, and the one that counts steps and can be traced.
        let parsed = parse(text, options.clone());
        let needs_document = match (mode, parsed.errors.first().map(ParseError::kind)) {
            (Mode::Check | Mode::Count, _) | (_, Some(ErrorKind::StepLimit)) => false,
            (_, error) => error.is_some() || *mode == Mode::Syntax,
        };
        let Some(open) = self.document.filter(|_| needs_document) else {
            return output.parsed(name, text, &parsed);
        };
        drop(parsed);
        let mut options = options.clone();
        (options.trace, options.profile) = (None, None);
        let document = open(text, &options);
        let wants_value = matches!(mode, Mode::Tree { .. });
        let tree = wants_value.then(|| document.value()).flatten();
        let is_valid = output.parsed(name, text, &Parsed { tree, errors: document.errors() })?;
        if *mode == Mode::Syntax {
            output.print(format_args!("{:#?}", document.root()))?;
        }
        Ok(is_valid)
    }
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// Runs `work` on a thread whose stack is not what limits nesting to `max_depth`.
fn on_large_stack<T: Send>(max_depth: usize, work: impl FnOnce() -> T + Send) -> io::Result<T> {
    let size = max_depth.saturating_mul(STACK_PER_LEVEL).clamp(8 << 20, LARGEST_STACK);
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(size).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
