//! A Haskell-like expression language whose input declares its own operators.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod operator;
#[cfg(test)]
mod tests;

use common::{Example, Parsed, Reader};

const FIXITY: Example = Example {
    name: "fixity",
    document: None,
    sample: include_bytes!("samples/vectors.fix"),
    reader: Reader::Text {
        decode: common::decode,
        parse: |text, options| {
            let mut parser = grammar::fixity::Parser::new(text);
            parser.options = options;
            Parsed::new(parser.program(), parser.errors)
        },
    },
};

fn main() -> std::process::ExitCode {
    FIXITY.main()
}
