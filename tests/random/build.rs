//! Writes the grammars of a range of seeds, for `tests/compiled`.

#[path = "src/generate/mod.rs"]
mod generate;
// Only the interpreter reads all of it.
#[allow(dead_code)]
#[path = "src/model.rs"]
mod model;
#[path = "src/print.rs"]
mod print;
#[path = "src/random.rs"]
mod random;

/// Each shape of the generator meets each motif once.
const DEFAULT_GRAMMARS: u64 = 77;

/// One seed in so many is also written without `#[memo]`.
const TWIN_EVERY: u64 = 13;

/// One seed in so many is also written as a document, if it reads text.
const DOCUMENT_EVERY: u64 = 2;

/// The same for a stream, if it reads text or bytes.
const STREAM_EVERY: u64 = 6;

fn number(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |text| text.parse().expect("a number"))
}

fn main() {
    let first = number("FIRST_SEED", 0);
    let (mut code, mut cases) = (String::new(), String::new());
    let (mut documents, document_every) = (String::new(), number("DOCUMENT_EVERY", DOCUMENT_EVERY));
    let (mut streams, stream_every) = (String::new(), number("STREAM_EVERY", STREAM_EVERY));
    for seed in first..first + number("GRAMMARS", DEFAULT_GRAMMARS) {
        let grammar = generate::grammar(seed);
        let mut write = |name: &str, with_memo| {
            code += &print::grammar(&grammar, name, with_memo);
            print::runner(&grammar, name)
        };
        let runner = write(&format!("seed{seed}"), true);
        let has_memo =
            grammar.rules.iter().zip(grammar.reachable()).any(|(it, used)| used && it.is_memoized);
        let twin = match has_memo && seed % TWIN_EVERY == 0 {
            true => format!("Some({})", write(&format!("twin{seed}"), false)),
            false => "None".to_owned(),
        };
        cases += &format!("Case {{ seed: {seed}, runner: {runner}, twin: {twin} }},\n");
        if grammar.input != model::Input::Tokens && seed.checked_rem(stream_every) == Some(0) {
            let name = format!("stream{seed}");
            code += &print::stream(&grammar, &name);
            streams +=
                &format!("({seed}, {}),\n", print::call_of("stream_subject", &grammar, &name));
        }
        if grammar.input == model::Input::Text && seed.checked_rem(document_every) == Some(0) {
            code += &print::document(&grammar, &format!("document{seed}"));
            documents += &format!("({seed}, document_laws!(document{seed})),\n");
        }
    }
    code += &format!("const CASES: &[Case] = &[\n{cases}];\n");
    code += &format!("const DOCUMENTS: &[(u64, DocumentLaws)] = &[\n{documents}];\n");
    code += &format!(
        "const STREAMS: &[(u64, autumn_test_random::streams::Subject)] = &[\n{streams}];\n"
    );
    let folder = std::env::var("OUT_DIR").expect("cargo sets it");
    std::fs::write(format!("{folder}/grammars.rs"), code).expect("the folder is writable");
}
