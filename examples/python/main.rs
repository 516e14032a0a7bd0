//! Python 3.11, with the tree of CPython's `ast` module.

mod ast;
#[path = "../common/mod.rs"]
mod common;
#[cfg(test)]
mod document_tests;
mod encoding;
mod grammar;
#[cfg(test)]
mod tests;

use common::{Example, Parsed, Reader};

const PYTHON: Example = Example {
    name: "python",
    document: common::document::opener!(grammar::python::Document),
    sample: include_bytes!("samples/orchard.py"),
    reader: Reader::Text {
        decode: encoding::decode,
        parse: |text, options| {
            let mut parser = grammar::python::Parser::new(text);
            parser.options = options;
            Parsed::new(parser.module(), parser.errors)
        },
    },
};

fn main() -> std::process::ExitCode {
    PYTHON.main()
}
