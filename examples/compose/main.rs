//! Context transparency: a grammar of macros, unchanged, inside one that depends on indentation.

#[path = "../common/mod.rs"]
mod common;
mod guest;
mod host;

use common::{Example, Parsed, Reader};

const COMPOSE: Example = Example {
    name: "compose",
    document: None,
    sample: include_bytes!("samples/greetings.txt"),
    reader: Reader::Text {
        decode: common::decode,
        parse: |text, options| {
            let mut parser = host::script::Parser::new(text);
            parser.options = options;
            Parsed::new(parser.file(), parser.errors)
        },
    },
};

fn main() -> std::process::ExitCode {
    COMPOSE.main()
}

#[cfg(test)]
mod tests {
    use autumn::ErrorKind;

    use super::COMPOSE;

    fn nested(depth: usize) -> String {
        let line = |level: usize, text: &str| format!("{}{text}\n", " ".repeat(level));
        let opening = (0..depth).map(|level| line(level, "define m()"));
        let closing = (0..depth).rev().map(|level| line(level, "end"));
        opening.chain([line(depth, "say x")]).chain(closing).collect()
    }

    #[test]
    fn the_hosts_states_are_undone_and_replayed_by_the_guest() {
        let tree = COMPOSE.tree(COMPOSE.sample);
        let said: Vec<_> =
            tree.lines().filter_map(|line| Some(line.split_once("Say ")?.1)).collect();
        assert_eq!(
            said,
            [r#"text="hello" number=1"#, r#"text="hi" number=2"#, r#"text="bye" number=3"#]
        );
        assert_eq!(COMPOSE.counts(COMPOSE.sample)["Definition"], 2);
    }

    #[test]
    fn each_grammar_keeps_its_own_rules() {
        assert_eq!(
            COMPOSE.messages("define m()\n    say a\n  end"),
            ["3:3: this line goes back to a column where no block was opened"]
        );
        assert_eq!(
            COMPOSE.messages("when a\n define m()\n  say a\n end\nm!()"),
            ["5:1: there is no macro `m`"]
        );
    }

    /// Each level would parse its body twice but for the guest's memo table.
    #[test]
    fn nested_definitions_take_linear_time() {
        assert_eq!(COMPOSE.counts(nested(256))["Definition"], 256);
        assert_eq!(COMPOSE.errors(nested(256).replace("say x", "say"))[0].line(), 257);
        assert_eq!(COMPOSE.errors(nested(2_100))[0].kind(), ErrorKind::NestingLimit);
    }

    #[test]
    fn meets_the_common_rules() {
        COMPOSE.assert_reads_any_saved_form();
        COMPOSE.assert_survives_mutations(500);
    }
}
