//! Recall at its smallest: as many `a`s as `b`s as `c`s, which no context-free grammar can say.

#[path = "../common/mod.rs"]
mod common;

use autumn::{Ast, grammar};
use common::{Example, Parsed, Reader};

#[derive(Ast)]
struct Letters {
    n: usize,
}

grammar! {
    grammar anbncn for str {
        state count: CopyState<usize>;

        token blank = [' ' | '\t' | '\r' | '\n']*;

        pub rule letters -> Letters =
            ("a" do { count.set(count.get() + 1) })*
            "b"*<{ count.get() }>
            "c"*<{ count.get() }>
            blank
            => Letters { n: count.get() };
    }
}

const ANBNCN: Example = Example {
    name: "anbncn",
    document: None,
    sample: b"aaabbbccc\n",
    reader: Reader::Text {
        decode: common::decode,
        parse: |text, options| {
            let mut parser = anbncn::Parser::new(text);
            parser.options = options;
            Parsed::new(parser.letters(), parser.errors)
        },
    },
};

fn main() -> std::process::ExitCode {
    ANBNCN.main()
}

#[test]
fn the_three_counts_must_agree() {
    assert_eq!(["", "aabbcc"].map(|text| ANBNCN.tree(text)), ["Letters n=0\n", "Letters n=2\n"]);
    assert_eq!(ANBNCN.messages("aabcc"), [r#"1:4: expected "b", found "c""#]);
    assert_eq!(ANBNCN.messages("abcc"), [r#"1:4: expected end of input, found "c""#]);
    ANBNCN.assert_reads_any_saved_form();
    ANBNCN.assert_survives_mutations(200);
}
