//! Well-formed XML 1.0, with its internal subset and declared encodings.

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

const XML: Example = Example {
    name: "xml",
    document: common::document::opener!(grammar::xml::Document),
    sample: include_bytes!("samples/orchard.xml"),
    reader: Reader::Text {
        decode: encoding::decode,
        parse: |text, options| {
            let mut parser = grammar::xml::Parser::new(text);
            parser.options = options;
            Parsed::new(parser.document(), parser.errors)
        },
    },
};

fn main() -> std::process::ExitCode {
    XML.main()
}
