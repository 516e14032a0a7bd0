//! Python's standard library, beside CPython's `ast.parse` and Ruff's parser.

#[allow(dead_code)]
#[path = "../../../examples/python/ast.rs"]
mod ast;
#[path = "../../../examples/python/grammar.rs"]
mod grammar;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use grammar::python::module;

use crate::Settings;
use crate::timing::{Contender, race, time_late_error};

/// Lists the files with their numbers of calls, then times a pass over them for each line it reads.
const CPYTHON: &str = r#"
import ast, gc, pathlib, sys, sysconfig, time, warnings
warnings.simplefilter("ignore")
texts = []
for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")):
    try:
        if "site-packages" not in path.parts:
            text = path.read_bytes().decode()
            print(sum(isinstance(it, ast.Call) for it in ast.walk(ast.parse(text))), path)
            texts.append(text)
    except (SyntaxError, ValueError):
        pass
print(flush=True)
gc.disable()
for _ in sys.stdin:
    seconds = 0
    for text in texts:
        start = time.perf_counter()
        tree = ast.parse(text)
        seconds += time.perf_counter() - start
        del tree
    print(seconds, flush=True)
"#;

/// The seconds that `parse` takes over all texts, less those for dropping each tree.
fn time_each<'a, T>(texts: &'a [String], parse: impl Fn(&'a str) -> T) -> f64 {
    let time = |text: &'a String| {
        let start = std::time::Instant::now();
        let _tree = crate::timing::measured(|| parse(text));
        start.elapsed().as_secs_f64()
    };
    texts.iter().map(time).sum()
}

pub fn run(settings: &Settings) {
    let mut python = Command::new("python3");
    let mut python =
        python.args(["-c", CPYTHON]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut requests = python.stdin.take().unwrap();
    let mut lines = BufReader::new(python.stdout.take().unwrap()).lines().map(Result::unwrap);

    let mut texts = Vec::new();
    for line in lines.by_ref().take_while(|line| !line.is_empty()) {
        let (calls, path) = line.split_once(' ').unwrap();
        let text = std::fs::read_to_string(path).unwrap();
        assert_eq!(super::count(&module(&text).unwrap(), &["Call"]).to_string(), calls, "{path}");
        assert!(ruff_python_parser::parse_module(&text).is_ok(), "Ruff refuses {path}");
        texts.push(text);
    }
    let contenders = vec![
        Contender::self_timed("ast.parse", move || {
            writeln!(requests).unwrap();
            lines.next().unwrap().parse().unwrap()
        }),
        Contender::self_timed("Ruff", || time_each(&texts, ruff_python_parser::parse_module)),
        Contender::self_timed("Autumn", || time_each(&texts, module)),
    ];
    let results = race(&settings.slow(), contenders);
    python.wait().unwrap();
    results.print_speeds(
        &format!("{} files of Python", texts.len()),
        texts.iter().map(String::len).sum(),
    );
    println!("\nAutumn is {:.2} times as fast as Ruff.", results.ratio(1, 2));

    let longest = texts.iter().max_by_key(|text| text.lines().count()).unwrap();
    time_late_error(settings, "The longest file", longest, |text| module(text).is_ok());
}
