//! A binary file that is read as a stream, and printed as it arrives.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Read};

use autumn::ast::{self, Node};
use autumn::{Options, ParseError};

use super::arguments::Mode;
use super::output::Output;

/// Takes each record, with the field of the latest root that it belongs in; a root has none.
pub type Sink<'a> = dyn FnMut(Option<&str>, &dyn Node) -> io::Result<()> + 'a;

/// Its `Err` is one of the sink's.
pub type RecordReader = fn(&mut dyn Read, Options, &mut Sink) -> io::Result<Option<Fault>>;

/// What ended a stream, with the bytes of the record that it lies in.
pub struct Fault {
    pub error: ParseError,
    pub offset: usize,
    pub bytes: Vec<u8>,
}

/// Shows what has been printed before each read, as that may wait.
struct Flushing<'a, 'output, 'streams>(
    &'a mut dyn Read,
    &'a RefCell<&'output mut Output<'streams>>,
);

impl Read for Flushing<'_, '_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // If this fails, so does the next write.
        self.1.borrow_mut().print(format_args!("")).ok();
        self.0.read(buffer)
    }
}

/// Returns whether the file parsed without errors. The records ahead of one are printed and counted.
pub fn file(
    (name, input): (&str, &mut dyn Read),
    read: RecordReader,
    (mode, options): (Mode, Options),
    output: &mut Output,
) -> io::Result<bool> {
    let (output, mut counts) = (RefCell::new(output), BTreeMap::new());
    let fault = read(&mut Flushing(input, &output), options, &mut |field, record| match mode {
        Mode::Tree { spans } => {
            let tree = ast::tree(record);
            let tree = if spans { tree.with_spans() } else { tree }.to_string();
            let mut output = output.borrow_mut();
            match field.zip(tree.strip_suffix('\n')) {
                Some((field, lines)) => {
                    output.write(format_args!("  {field}: {}\n", lines.replace('\n', "\n  ")))
                }
                None => output.write(format_args!("{tree}")),
            }
        }
        Mode::Count => {
            ast::walk(record).for_each(|node| *counts.entry(node.kind()).or_default() += 1);
            Ok(())
        }
        _ => Ok(()),
    })?;
    let output = output.into_inner();
    output.counts(name, counts)?;
    match &fault {
        Some(Fault { error, offset, bytes }) => output.fault(name, error, (*offset, bytes))?,
        None if mode == Mode::Check => output.ok(name)?,
        None => {}
    }
    Ok(fault.is_none())
}
