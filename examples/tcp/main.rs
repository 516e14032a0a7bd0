//! Packet captures, in pcap and pcapng, down to the options of TCP and the names of DNS.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod container;
mod dns;
mod layers;
#[cfg(test)]
mod tests;

use std::io::{self, Read};

use ast::Record;
use autumn::Options;
use common::records::{Fault, Sink};
use common::{Example, Reader};
use container::capture;

const TCP: Example = Example {
    name: "tcp",
    document: None,
    sample: include_bytes!("samples/loopback.pcap"),
    reader: Reader::Records(read),
};

fn read(input: &mut dyn Read, options: Options, sink: &mut Sink) -> io::Result<Option<Fault>> {
    let mut stream = capture::Stream::new();
    stream.options = options;
    let error = loop {
        let record = match stream.pull_from(input) {
            Ok(Some(record)) => record,
            Ok(None) => break None,
            Err(error) => break Some(error),
        };
        let field = match record {
            Record::Capture { .. } | Record::Section { .. } => None,
            Record::Interface { .. } => Some("interfaces"),
            Record::Packet { .. } => Some("packets"),
            Record::Block { .. } => Some("blocks"),
        };
        sink(field, &record)?;
    };
    // A stream may have no records, but a file must have its header.
    let error = error.or_else(|| capture::record(&[]).err().filter(|_| stream.offset() == 0));
    Ok(error.map(|error| Fault { error, offset: stream.offset(), bytes: stream.buffered().into() }))
}

fn main() -> std::process::ExitCode {
    TCP.main()
}
