//! Python's standard library, beside CPython's `ast.parse` and Ruff's parser.

#[allow(dead_code)]
#[path = "../../../examples/python/ast.rs"]
mod ast;
#[path = "../../../examples/python/grammar.rs"]
mod grammar;

use std::process::{Command, Stdio};

use grammar::python::module;

use crate::Settings;
use crate::timing::{Contender, measured, race, time_late_error};

/// Names the interpreter, since `python3` may be a slow wrapper. Then lists the files that it
/// takes and that need no decoding, with their numbers of calls.
const LIST: &str = r#"
import ast, pathlib, sys, sysconfig
print(sys.executable)
for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")):
    try:
        if "site-packages" not in path.parts and not path.read_text("utf-8").startswith("\ufeff"):
            tree = ast.parse(path.read_bytes())
            print(sum(isinstance(it, ast.Call) for it in ast.walk(tree)), path)
    except (SyntaxError, ValueError):
        pass
"#;

/// What the example's `--check` does. Trees have no cycles, so the collector would only slow it.
const CHECK: &str = r#"
import ast, gc, sys
gc.disable()
for path in sys.argv[1:]:
    with open(path, "rb") as file:
        ast.parse(file.read())
    print("ok", path)
"#;

fn python(interpreter: &str, script: &str) -> Command {
    let mut command = Command::new(interpreter);
    command.args(["-I", "-S", "-W", "ignore", "-c", script]);
    command
}

pub fn run(settings: &Settings) {
    let listed = python("python3", LIST).stderr(Stdio::inherit()).output().unwrap();
    assert!(listed.status.success(), "Python cannot list its library");
    let listed = String::from_utf8(listed.stdout).unwrap();
    let mut lines = listed.lines();
    let mut cpython = python(lines.next().unwrap(), CHECK);
    let mut example = super::example("python");

    let mut texts = Vec::new();
    for line in lines {
        let (calls, path) = line.split_once(' ').unwrap();
        let text = std::fs::read_to_string(path).unwrap();
        assert_eq!(super::count(&module(&text).unwrap(), &["Call"]).to_string(), calls, "{path}");
        assert!(ruff_python_parser::parse_module(&text).is_ok(), "Ruff refuses {path}");
        texts.push(text);
        cpython.arg(path);
        example.arg(path);
    }
    let (files, bytes) = (texts.len(), texts.iter().map(String::len).sum());

    let programs = vec![
        Contender::process("CPython", cpython),
        Contender::process("the Python example", example),
    ];
    race(&settings.slow(), programs)
        .print_speeds(&format!("Processes on {files} files of Python"), bytes);

    let each = |parse: fn(&str)| texts.iter().for_each(|text| parse(text));
    let libraries = vec![
        Contender::new("Ruff", || each(|it| measured(|| ruff_python_parser::parse_module(it)))),
        Contender::new("Autumn", || each(|it| measured(|| module(it)))),
    ];
    race(&settings.slow(), libraries)
        .print_speeds(&format!("Libraries on {files} files of Python"), bytes);

    let longest = texts.iter().max_by_key(|text| text.lines().count()).unwrap();
    time_late_error(settings, "The longest file", longest, |text| module(text).is_ok());
}
