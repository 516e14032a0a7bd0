//! Preprocessed C17 with GNU extensions, where a symbol table decides which names are types.

mod ast;
#[path = "../common/mod.rs"]
mod common;
#[cfg(test)]
mod document_tests;
mod encoding;
mod grammar;
mod hooks;
#[cfg(test)]
mod tests;

use autumn::{LineMap, ParseError};
use common::{Example, Parsed, Reader};

const C: Example = Example {
    name: "c",
    document: common::document::opener!(grammar::c::Document, mapped),
    sample: include_bytes!("samples/orchard.c"),
    reader: Reader::Text {
        decode: encoding::decode,
        parse: |text, options| {
            let mut parser = grammar::c::Parser::new(text);
            parser.options = options;
            let parsed = Parsed::new(parser.translation_unit(), parser.errors);
            Parsed { errors: mapped(text, parsed.errors), ..parsed }
        },
    },
};

/// Gives errors the files and lines that the preprocessor's markers name.
fn mapped(text: &str, errors: Vec<ParseError>) -> Vec<ParseError> {
    if errors.is_empty() {
        return errors;
    }
    let map = LineMap::from_markers(text);
    errors.into_iter().map(|it| it.mapped(&map)).collect()
}

fn main() -> std::process::ExitCode {
    C.main()
}
