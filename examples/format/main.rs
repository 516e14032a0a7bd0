//! A formatter for JSON with comments, which it keeps. It works on a document's lossless tree.
//!
//! ```text
//! cargo run --example format -- [FILE…]
//! ```
//!
//! The result goes to standard output. A file with errors is not formatted, and the exit status is 1.

mod printer;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;

use autumn::{Source, grammar};

grammar! {
    pub grammar settings for str {
        skip = ([' ' | '\t' | '\r' | '\n']+ / comment)*;
        token comment = "//" [^ '\r' | '\n']* / "/*" until([_], "*/");

        #[document]
        pub rule file = value;
        rule value = object / array / string / number / "true" / "false" / "null";
        rule object = "{" (member ++ "," ","?)? "}";
        rule member = string ":" value;
        rule array = "[" (value ++ "," ","?)? "]";

        token string = "\"" ([^ '"' | '\\' | '\r' | '\n'] / "\\" [^ '\r' | '\n'])* "\"";
        token number = "-"? digits ("." digits)? ("e"i ['+' | '-']? digits)?;
        token digits = ['0'..='9']+;
    }
}

const SAMPLE: &str = include_str!("samples/settings.jsonc");

/// The formatted text, or a report of each error.
fn format(source: &Source) -> Result<String, String> {
    let document = settings::Document::new(source.text());
    let reports: Vec<_> =
        document.errors().iter().map(|it| source.report(it).to_string()).collect();
    if reports.is_empty() { Ok(printer::print(&document)) } else { Err(reports.join("\n\n")) }
}

fn main() -> ExitCode {
    let mut sources: Vec<_> = std::env::args_os().skip(1).map(Source::read).collect();
    sources.extend(sources.is_empty().then(|| Ok(Source::new("sample", SAMPLE))));
    let mut status = ExitCode::SUCCESS;
    for source in sources {
        let formatted = source.map_err(|it| format!("error: {it}")).and_then(|it| format(&it));
        let write = |text: String| {
            io::stdout().write_all(text.as_bytes()).map_err(|it| format!("error: {it}"))
        };
        if let Err(message) = formatted.and_then(write) {
            eprintln!("{message}");
            status = ExitCode::FAILURE;
        }
    }
    status
}
