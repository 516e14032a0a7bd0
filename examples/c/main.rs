//! Preprocessed C17 with GNU extensions, where a symbol table decides which names are types.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod encoding;
mod grammar;
mod hooks;
#[cfg(test)]
mod tests;

use autumn::LineMap;
use common::{Example, Parsed, Reader};

const C: Example = Example {
    name: "c",
    sample: include_bytes!("samples/orchard.c"),
    reader: Reader::Text {
        decode: encoding::decode,
        parse: |text, options| {
            let mut parser = grammar::c::Parser::new(text);
            parser.options = options;
            let mut parsed = Parsed::new(parser.translation_unit(), parser.errors);
            // The markers are read only if there is an error to place.
            if !parsed.errors.is_empty() {
                let map = LineMap::from_markers(text);
                parsed.errors = parsed.errors.into_iter().map(|it| it.mapped(&map)).collect();
            }
            parsed
        },
    },
};

fn main() -> std::process::ExitCode {
    C.main()
}
