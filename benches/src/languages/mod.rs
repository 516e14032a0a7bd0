//! The grammars of the examples, each beside the best-known parser of its language: programs
//! beside programs, and libraries beside libraries.

pub mod c;
pub mod python;
pub mod xml;

use std::process::{Command, Stdio};

use autumn::ast::{Node, walk};

use crate::json::{Json, grammar::plain};

/// Builds an example in release mode, and returns its command for checking files.
fn example(name: &str) -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["build", "--quiet", "--release", "--message-format=json-render-diagnostics"]);
    cargo.args(["--example", name, "--manifest-path"]);
    cargo.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.toml"));
    let output = cargo.stderr(Stdio::inherit()).output().expect("cargo should start");
    assert!(output.status.success(), "the example `{name}` does not build");

    let messages = String::from_utf8(output.stdout).unwrap();
    let mut fields = messages.lines().flat_map(|line| match plain::value(line) {
        Ok(Json::Obj(fields)) => fields,
        _ => Vec::new(),
    });
    let program = fields.find_map(|field| match field {
        ("executable", Json::Str(path)) => Some(path),
        _ => None,
    });
    let mut command = Command::new(program.expect("cargo should name the program"));
    command.arg("--check");
    command
}

fn count(tree: &dyn Node, kinds: &[&str]) -> usize {
    walk(tree).filter(|node| kinds.contains(&node.kind())).count()
}
