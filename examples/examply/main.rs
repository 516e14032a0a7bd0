//! Examply: a small object-oriented language with significant indentation, in which the parse of a
//! call depends on whether its name is a type.

mod ast;
#[path = "../common/mod.rs"]
mod common;
#[cfg(test)]
mod document_tests;
mod grammar;
mod namespace;
#[cfg(test)]
mod tests;

use common::{Example, Parsed, Reader};

const EXAMPLY: Example = Example {
    name: "examply",
    document: common::document::opener!(grammar::examply::Document),
    sample: include_bytes!("samples/orchard.examply"),
    reader: Reader::Text {
        decode: common::decode,
        parse: |text, options| {
            let mut parser = grammar::examply::Parser::new(text);
            parser.options = options;
            Parsed::new(parser.file(), parser.errors)
        },
    },
};

fn main() -> std::process::ExitCode {
    EXAMPLY.main()
}
