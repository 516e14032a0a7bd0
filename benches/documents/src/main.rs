//! Documents beside tree-sitter, on real files. `docs/performance.md` has the method.

mod costs;
mod languages;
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
usage: FOLDER [--mistakes N] [--seed N] [--only quality|costs] [--show] [python|c|json|lua|toml]...

FOLDER has a folder of valid files for each language; those of C are preprocessed.
--show prints each mistake that was not repaired well.";

pub struct Settings {
    folder: PathBuf,
    mistakes: usize,
    seed: u64,
    only: Option<String>,
    shows: bool,
    languages: Vec<String>,
}

fn settings() -> Option<Settings> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next()?);
    let mut settings =
        Settings { folder, mistakes: 600, seed: 1, only: None, shows: false, languages: vec![] };
    while let Some(argument) = arguments.next() {
        match &*argument {
            "--mistakes" => settings.mistakes = arguments.next()?.parse().ok()?,
            "--seed" => settings.seed = arguments.next()?.parse().ok()?,
            "--only" => {
                settings.only =
                    Some(arguments.next().filter(|it| it == "quality" || it == "costs")?)
            }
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

fn measure<L: Language>(settings: &Settings) {
    if !settings.languages.is_empty() && !settings.languages.iter().any(|it| it == L::NAME) {
        return;
    }
    let files = valid_files::<L>(settings);
    if files.is_empty() {
        return println!("\nThere are no valid files for {}.", L::NAME);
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
