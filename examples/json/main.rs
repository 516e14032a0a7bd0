//! Strict JSON (RFC 8259), with recovery.

#[cfg(test)]
mod command_line_tests;
#[path = "../common/mod.rs"]
mod common;
#[cfg(test)]
mod document_tests;
mod grammar;
#[cfg(test)]
mod tests;

use common::{Example, Parsed, Reader};

const JSON: Example = Example {
    name: "json",
    document: common::document::opener!(grammar::json::Document),
    sample: include_bytes!("samples/orchard.json"),
    reader: Reader::Text {
        decode: common::decode,
        parse: |text, options| {
            let mut parser = grammar::json::Parser::new(text);
            parser.options = options;
            Parsed::new(parser.value(), parser.errors)
        },
    },
};

fn main() -> std::process::ExitCode {
    JSON.main()
}
