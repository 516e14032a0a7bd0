//! JSON, beside a hand-written parser and the peer libraries.

mod generate;
pub mod grammar;
mod peers;
mod value;

pub use value::Json;

use crate::Settings;
use crate::timing::{Contender, measured, race, time_late_error};

type StandIn = fn() -> String;

const FILES: [(&str, StandIn); 3] = [
    ("canada", generate::numbers),
    ("citm_catalog", generate::indented_records),
    ("twitter", generate::strings),
];

/// Each file's name and text.
pub fn inputs(settings: &Settings) -> impl Iterator<Item = (String, String)> {
    FILES.into_iter().map(|(name, generate)| settings.input(&format!("{name}.json"), generate))
}

pub fn run(settings: &Settings) {
    compare(settings, &[]);
    for (name, text) in inputs(settings) {
        time_late_error(settings, &name, &text, |text| {
            grammar::plain::value(text).map(drop).is_ok()
        });
    }
}

pub fn run_libraries(settings: &Settings) {
    compare(settings, peers::LIBRARIES);
}

fn compare(settings: &Settings, libraries: &[(&str, peers::ParseFn)]) {
    let autumn: peers::ParseFn = |text| grammar::plain::value(text).map_err(|it| it.to_string());
    for (name, text) in inputs(settings) {
        let parsers = [("hand-written", peers::HAND_WRITTEN), ("Autumn", autumn)];
        let parsers = parsers.iter().chain(libraries);
        let expected = peers::HAND_WRITTEN(&text).expect("the input is JSON");
        let contenders = parsers.map(|&(parser, parse)| {
            assert!(parse(&text).as_ref() == Ok(&expected), "{parser} differs on {name}");
            let text = &text;
            Contender::new(parser, move || parse(text))
        });
        race(settings, contenders.collect()).print_speeds(&name, text.len());
    }
}

/// Parses each file once with one parser, for an instruction counter to watch.
pub fn run_once(settings: &Settings, parser: &str) {
    for (name, text) in inputs(settings) {
        match parser {
            "plain" => measured(|| grammar::plain::value(&text).expect(&name)),
            "states" => measured(|| grammar::with_states::value(&text).expect(&name)),
            _ => measured(|| peers::HAND_WRITTEN(&text).expect(&name)),
        }
    }
}
