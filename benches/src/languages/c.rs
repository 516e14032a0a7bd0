//! C, beside `gcc -fsyntax-only` and `lang-c`.

#[allow(dead_code)]
#[path = "../../../examples/c/ast.rs"]
mod ast;
#[path = "../../../examples/c/grammar.rs"]
mod grammar;
#[path = "../../../examples/c/hooks.rs"]
mod hooks;

use std::process::Command;

use grammar::c::translation_unit;
use lang_c::ast::ExternalDeclaration;
use lang_c::driver::{Config, parse_preprocessed};

use crate::Settings;
use crate::timing::{Contender, race, time_late_error};

fn typedefs(count: usize) -> String {
    // Numbers of one width, so that ten times as many make ten times the text.
    let numbers = 100_000..100_000 + count;
    let declarations = numbers.clone().map(|n| format!("typedef int type{n};\n"));
    let uses = numbers.map(|n| {
        format!("type{n} f{n}(type{n} x) {{ type{n} *y = &x; return (type{n}) -*y + {n}; }}\n")
    });
    declarations.chain(uses).collect()
}

/// `lang-c` takes neither attributes on statements nor this built-in type.
fn patched(text: &str) -> String {
    text.replace("__attribute__((fallthrough))", "").replace("__uint128_t", "unsigned long")
}

fn compare_programs(settings: &Settings, name: &str, text: &str) {
    let (mut gcc, mut example) = (Command::new("gcc"), super::example("c"));
    let file = std::env::temp_dir().join(format!("autumn-bench-{}.i", std::process::id()));
    std::fs::write(&file, text).unwrap();
    gcc.args(["-fsyntax-only", "-w"]).arg(&file);
    example.arg(&file);
    let contenders =
        vec![Contender::process("gcc", gcc), Contender::process("the C example", example)];
    let results = race(settings, contenders);
    std::fs::remove_file(&file).unwrap();
    results.print_speeds(&format!("Processes on {name}"), text.len());
}

fn compare_libraries(settings: &Settings, name: &str, text: &str) {
    let config = Config::with_gcc();
    let peer = |text| parse_preprocessed(&config, text).map_err(|it| it.to_string()).unwrap();
    let is_function =
        |it: &ExternalDeclaration| matches!(it, ExternalDeclaration::FunctionDefinition(_));
    let functions = peer(text.to_owned()).unit.0.iter().filter(|it| is_function(&it.node)).count();
    assert_eq!(super::count(&translation_unit(text).unwrap(), &["FunctionDefinition"]), functions);

    let contenders = vec![
        Contender::with_input("lang-c", || text.to_owned(), peer),
        Contender::new("Autumn", || translation_unit(text)),
    ];
    race(settings, contenders).print_speeds(&format!("Libraries on {name}, patched"), text.len());
}

pub fn run(settings: &Settings) {
    let (name, text) = settings.input("sqlite3.i", || typedefs(30_000));
    compare_programs(&settings.slow(), &name, &text);
    compare_libraries(&settings.slow(), &name, &patched(&text));
    time_late_error(settings, &name, &text, |text| translation_unit(text).is_ok());

    let texts = [10_000, 100_000].map(typedefs);
    let contenders =
        texts.each_ref().map(|text| Contender::new("typedefs", || translation_unit(text).unwrap()));
    let ratio = race(settings, contenders.into()).ratio(1, 0);
    println!("\n100,000 typedefs and their uses take {ratio:.1} times as long as 10,000.");
}
