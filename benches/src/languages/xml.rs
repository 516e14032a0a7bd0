//! XML, beside `roxmltree`.

#[allow(dead_code)]
#[path = "../../../examples/xml/ast.rs"]
mod ast;
#[path = "../../../examples/xml/grammar.rs"]
mod grammar;

use grammar::xml::document;

use crate::Settings;
use crate::timing::{Contender, race, time_late_error};

fn generate() -> String {
    let entry = |n| {
        format!(
            "  <type id=\"t{n}\">\n    <comment xml:lang=\"de\">Größe {n}</comment>\n  </type>\n"
        )
    };
    format!("<types>\n{}</types>\n", (0..30_000).map(entry).collect::<String>())
}

pub fn run(settings: &Settings) {
    let (name, text) = settings.input("freedesktop.org.xml", generate);
    let peer = || {
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        roxmltree::Document::parse_with_options(&text, options).unwrap()
    };
    let elements = peer().descendants().filter(roxmltree::Node::is_element).count();
    assert_eq!(super::count(&document(&text).unwrap(), &["Element"]), elements);

    let contenders =
        vec![Contender::new("roxmltree", peer), Contender::new("Autumn", || document(&text))];
    race(settings, contenders).print_speeds(&name, text.len());
    time_late_error(settings, &name, &text, |text| document(text).is_ok());
}
