//! A small imperative language, lexed by `logos` and parsed from its tokens. Errors and spans point
//! into the source text.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod lexer;
#[cfg(test)]
mod tests;

use common::{Example, Parsed, Reader};

const TOKENS: Example = Example {
    name: "tokens",
    document: None,
    sample: include_bytes!("samples/primes.tok"),
    reader: Reader::Text {
        decode: common::decode,
        parse: |text, options| {
            let tokens = lexer::tokenize(text);
            let mut parser = grammar::script::Parser::new(&tokens);
            parser.options = options;
            let program = parser.program().map_err(|error| error.located_in(text));
            Parsed::new(program, parser.errors.into_iter().map(|it| it.located_in(text)).collect())
        },
    },
};

fn main() -> std::process::ExitCode {
    TOKENS.main()
}
