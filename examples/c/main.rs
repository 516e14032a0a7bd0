//! Preprocessed C17 with GNU extensions, where a symbol table decides which names are types.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod encoding;
mod grammar;
#[cfg(test)]
mod tests;

use common::{Example, Parsed, Reader};

const C: Example = Example {
    name: "c",
    sample: include_bytes!("samples/orchard.c"),
    reader: Reader::Text {
        decode: encoding::decode,
        parse: |text, options| {
            let mut parser = grammar::c::Parser::new(text);
            parser.options = options;
            Parsed::new(parser.translation_unit(), parser.errors)
        },
    },
};

fn main() -> std::process::ExitCode {
    C.main()
}
