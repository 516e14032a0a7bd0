//! Documents beside tree-sitter, on real files. `docs/performance.md` has the method.

mod costs;
mod languages;
#[allow(dead_code)]
#[path = "../../../examples/common/laws.rs"]
mod laws;
mod meters;
mod mistakes;
mod peer;
mod quality;
#[allow(dead_code)]
#[path = "../../../examples/common/random.rs"]
mod random;

use std::path::PathBuf;
use std::process::ExitCode;

use languages::Language;

const USAGE: &str = "\
usage: FOLDER [--mistakes N] [--seed N] [--only quality|costs] [--edits N] [--show] [python|c|json|lua|toml]...

FOLDER has a folder of valid files for each language; those of C are preprocessed.
--show prints each mistake that was not repaired well.
--edits makes so many random edits instead, and holds each to the laws of documents.";

pub struct Settings {
    folder: PathBuf,
    mistakes: usize,
    seed: u64,
    edits: Option<usize>,
    only: Option<String>,
    shows: bool,
    languages: Vec<String>,
}

fn settings() -> Option<Settings> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next()?);
    let mut settings = Settings {
        folder,
        mistakes: 600,
        seed: 1,
        edits: None,
        only: None,
        shows: false,
        languages: vec![],
    };
    while let Some(argument) = arguments.next() {
        match &*argument {
            "--mistakes" => settings.mistakes = arguments.next()?.parse().ok()?,
            "--seed" => settings.seed = arguments.next()?.parse().ok()?,
            "--only" => {
                settings.only =
                    Some(arguments.next().filter(|it| it == "quality" || it == "costs")?)
            }
            "--edits" => settings.edits = Some(arguments.next()?.parse().ok()?),
            "--show" => settings.shows = true,
            "python" | "c" | "json" | "lua" | "toml" => settings.languages.push(argument),
            _ => return None,
        }
    }
    settings.folder.is_dir().then_some(settings)
}

/// The files that the plain rule takes, in the order of their names.
fn valid_files<L: Language>(settings: &Settings) -> Vec<String> {
    let entries = std::fs::read_dir(settings.folder.join(L::NAME)).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|it| it.path()).collect();
    paths.sort();
    let texts = paths.iter().filter_map(|it| std::fs::read_to_string(it).ok());
    texts.filter(|it| L::parses(it)).collect()
}

/// Edits the example's sample, or else the file that is nearest to 1 KB.
fn edit_at_random<L: Language>(files: &[String], edits: usize) {
    let nearest = files.iter().min_by_key(|it| it.len().abs_diff(1000)).map(|it| &**it);
    let common = ["(", ")", "[", "]", "{", "}", "\"", "\"\"\"", "/*", "*/", "#", "    ", "\n", "é"];
    let pieces =
        [&common[..], &[L::STATEMENT, "typedef int x;\n", "typedef int i, tree;\n", "x *y;"]]
            .concat();
    let has_value = |it: &L::Document| assert_eq!(L::has_value(it), laws::repaired(it).is_some());
    let (text, open) = (L::SAMPLE.or(nearest).unwrap_or(""), |text: &str| text.to_owned().into());
    laws::assert_laws(text, (edits, &pieces), &open, &L::parses, &has_value);
    println!("{}: {edits} edits kept the laws", L::NAME);
}

fn measure<L: Language>(settings: &Settings) {
    if !settings.languages.is_empty() && !settings.languages.iter().any(|it| it == L::NAME) {
        return;
    }
    let files = valid_files::<L>(settings);
    if files.is_empty() {
        return println!("\nThere are no valid files for {}.", L::NAME);
    }
    if let Some(edits) = settings.edits {
        return edit_at_random::<L>(&files, edits);
    }
    println!("\n| {} | Autumn | tree-sitter | Ratio |\n|---|---|---|---|", L::NAME);
    if settings.only.as_deref() != Some("costs") {
        quality::measure::<L>(settings, &files);
    }
    if settings.only.as_deref() != Some("quality") {
        costs::measure::<L>(settings, &files);
    }
}

fn main() -> ExitCode {
    let Some(settings) = settings() else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    measure::<languages::Python>(&settings);
    measure::<languages::C>(&settings);
    measure::<languages::Json>(&settings);
    measure::<languages::Lua>(&settings);
    measure::<languages::Toml>(&settings);
    ExitCode::SUCCESS
}
