//! Writes the grammars of a range of seeds, each twice: without `#[memo]`, and with it on some rules.

#[path = "src/generate.rs"]
mod generate;
// Only the interpreter reads all of it.
#[allow(dead_code)]
#[path = "src/model.rs"]
mod model;
#[path = "src/print.rs"]
mod print;

fn number(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |text| text.parse().expect("a number"))
}

fn main() {
    let first = number("FIRST_SEED", 0);
    let (mut code, mut cases) = (String::new(), String::new());
    for seed in first..first + number("GRAMMARS", 30) {
        let grammar = generate::grammar(seed);
        code += &print::grammar(&grammar, &format!("plain{seed}"), false);
        code += &print::grammar(&grammar, &format!("memo{seed}"), true);
        cases += &format!("({seed}, [runner!(plain{seed}), runner!(memo{seed})]),\n");
    }
    code += &format!("pub const CASES: &[(u64, [Runner; 2])] = &[\n{cases}];\n");
    let folder = std::env::var("OUT_DIR").expect("cargo sets it");
    std::fs::write(format!("{folder}/grammars.rs"), code).expect("the folder is writable");
}
