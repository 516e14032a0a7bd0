//! Autumn beside its peers. `docs/performance.md` has the method and the figures.

mod heap;
mod json;
mod languages;
mod scaling;
mod timing;

use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str =
    "usage: autumn-benches [--data FOLDER] [--rounds N] [--items N] [--once PARSER | SUITE...]";

type Suite = fn(&Settings);

const SUITES: &[(&str, Suite)] = &[
    ("json", json::run),
    ("json-libraries", json::run_libraries),
    ("xml", languages::xml::run),
    ("c", languages::c::run),
    ("python", languages::python::run),
    ("scaling", scaling::run),
];

pub struct Settings {
    data: Option<PathBuf>,
    pub rounds: usize,
    /// How many items the smaller inputs of the `scaling` suite have.
    pub items: usize,
}

impl Settings {
    /// Fewer rounds, for peers that take seconds.
    pub fn slow(&self) -> Settings {
        Settings { data: self.data.clone(), rounds: self.rounds.div_ceil(5), ..*self }
    }

    /// The title and text of a file in the data folder, or of a generated stand-in.
    pub fn input(&self, file: &str, generate: impl FnOnce() -> String) -> (String, String) {
        match self.data.as_ref().and_then(|folder| std::fs::read_to_string(folder.join(file)).ok())
        {
            Some(text) => (file.to_owned(), text),
            None => (format!("generated in place of {file}"), generate()),
        }
    }
}

fn run(mut arguments: impl Iterator<Item = String>) -> Option<()> {
    let mut settings = Settings { data: None, rounds: 21, items: 10_000 };
    let mut chosen = Vec::new();
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--data" => settings.data = Some(arguments.next()?.into()),
            "--rounds" => settings.rounds = arguments.next()?.parse().ok().filter(|&n| n > 0)?,
            "--items" => settings.items = arguments.next()?.parse().ok().filter(|&n| n > 1)?,
            "--once" => {
                json::run_once(&settings, &arguments.next()?);
                return Some(());
            }
            name => chosen.push(SUITES.iter().find(|suite| suite.0 == name)?),
        }
    }
    if chosen.is_empty() {
        chosen.extend(SUITES);
    }
    chosen.into_iter().for_each(|(_, suite)| suite(&settings));
    Some(())
}

fn main() -> ExitCode {
    heap::keep_freed_pages();
    run(std::env::args().skip(1)).map_or_else(
        || {
            let suites: Vec<_> = SUITES.iter().map(|suite| suite.0).collect();
            eprintln!("{USAGE}\nsuites: {}", suites.join(", "));
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}
