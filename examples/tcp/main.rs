//! Classic pcap files, down to the options of TCP.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
#[cfg(test)]
mod tests;

use common::{Example, Parsed, Reader};

const TCP: Example = Example {
    name: "tcp",
    document: None,
    sample: include_bytes!("samples/loopback.pcap"),
    reader: Reader::Binary(|bytes, options| {
        let mut parser = grammar::pcap::Parser::new(bytes);
        parser.options = options;
        Parsed::new(parser.capture(), parser.errors)
    }),
};

fn main() -> std::process::ExitCode {
    TCP.main()
}
