//! A language server for any one of the example languages.

mod languages;
mod styles;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

// Examply's grammar looks for these at the root of its crate.
use languages::examply::{ast, namespace};

fn main() -> ExitCode {
    // Some editors add `--stdio`, which is the only way that there is.
    let arguments: Vec<_> = std::env::args_os().skip(1).filter(|it| it != "--stdio").collect();
    match Vec::from_iter(arguments.iter().map(|it| it.to_str()))[..] {
        [Some("python")] => styles::python().serve(),
        [Some("c")] => styles::c().serve(),
        [Some("json")] => styles::json().serve(),
        [Some("xml")] => styles::xml().serve(),
        [Some("examply")] => styles::examply().serve(),
        [Some("--help" | "-h")] => {
            println!("{USAGE}");
            ExitCode::SUCCESS
        }
        _ => {
            eprintln!("{USAGE}");
            ExitCode::from(2)
        }
    }
}

const USAGE: &str = "Usage: server python|c|json|xml|examply

Speaks the Language Server Protocol on standard input and output, so it is for an editor to start.";
