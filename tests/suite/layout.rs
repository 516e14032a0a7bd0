//! `layout` with block comments, further clauses, and blocks inside brackets.

use autumn::{LayoutStyle, grammar};

grammar! {
    grammar lang(style: LayoutStyle) for str {
        use grammar autumn::layout(style);

        skip = layout::space();
        word = ['a'..='z'];

        rule body -> String =
              all:layout::resumed(":" all:layout::block(item) { all }) { all.join(" ") }
            / ":" it:item { it };
        rule item -> String =
              "if" yes:body no:layout::clause("else" it:body { it })?
                { format!("if[{yes}]{}", no.map_or(String::new(), |no| format!("else[{no}]"))) }
            / "do" it:body { format!("do[{it}]") }
            / all:layout::suspended("(" all:item ** "," { all }) ")" { format!("({})", all.join(",")) }
            / name;
        token name -> String = it:$(['x'..='z']) { it.into() };

        #[document]
        pub rule file -> String = items:layout::lines(item) { items.join(" ") };
    }
}

const STYLE: LayoutStyle = LayoutStyle::new().comment("--").block_comment("--[", "]");

fn read_in(style: LayoutStyle, text: &str) -> String {
    lang::file(text, style).unwrap_or_else(|error| error.to_string())
}

fn read(text: &str) -> String {
    read_in(STYLE, text)
}

#[test]
fn a_line_of_comments_is_blank() {
    for line in ["--[ c ]", "     --[ c ] --[] -- d", " --[ c\nx\n ]  ", "\t--[\r\n]"] {
        assert_eq!(read(&format!("{line}\ndo:\n{line}\n  x\n{line}\n  y\n{line}")), "do[x y]");
    }
}

#[test]
fn a_block_comment_is_space_and_indents_nothing() {
    assert_eq!(read("--[ c ] do --[\n] : --[ c ]\n  --[ c ] x\n  --[\n]y --[]\nz"), "do[x y] z");
    assert_eq!(read("(x, --[ c ]\n --[ d ] y)"), "(x,y)");
    assert_eq!(read("  --[ c ] x"), "1:11: unexpected indentation");
    assert_eq!(read("x --[\n] y"), r#"1:2: expected end of line, found "y""#);
}

#[test]
fn block_comments_nest_only_if_the_style_says_so() {
    assert_eq!(read("--[ --[ ] x"), "x");
    assert_eq!(read_in(STYLE.nested_comments(), "--[ --[ ] x ] y"), "y");
    for text in ["x --[ c", "x\n--[ c", "--[ --[ ] x"] {
        let error = lang::file(text, STYLE.nested_comments()).unwrap_err();
        assert!(error.message().starts_with(r#"expected "]""#), "{text:?}: {error}");
    }
    let error = lang::file(&"--[".repeat(100_000), STYLE.nested_comments()).unwrap_err();
    assert_eq!(error.kind(), autumn::ErrorKind::NestingLimit);
}

#[test]
fn an_else_goes_to_the_if_that_it_lines_up_with() {
    assert_eq!(read("if:\n  if:\n    x\nelse:\n    y\n"), "if[if[x]]else[y]");
    assert_eq!(read("if:\n  if:\n    x\n  else:\n    y\n"), "if[if[x]else[y]]");
    assert_eq!(read("if: x\n\nelse: y\nif: x\nz"), "if[x]else[y] if[x] z");
    assert_eq!(read("if: x\n  else: y"), "2:3: unexpected indentation");
}

#[test]
fn a_block_in_brackets_ends_at_a_lesser_indentation_or_within_a_line() {
    for ending in [")", "\n)", "\n  )", "\n\n -- c\n )"] {
        assert_eq!(read(&format!("(do:\n    x\n    y{ending}\nz")), "(do[x y]) z");
        assert_eq!(read(&format!("do:\n (do:\n   do:\n     x{ending}\n y")), "do[(do[do[x]]) y]");
    }
    assert_eq!(read("(\n  do:\n    x\n  ,\ndo:\n y, z\n)"), "(do[x],do[y],z)");
    assert_eq!(read("(do:\n  (x,\ny, do:\n    z)\n  y\n)"), "(do[(x,y,do[z]) y])");
}

#[test]
fn the_rules_of_indentation_hold_inside_and_after_brackets() {
    const STRAY: &str = "this line goes back to a column where no block was opened";
    assert_eq!(read("(do:\n  do:\n      x\n    y)"), format!("4:5: {STRAY}"));
    assert_eq!(read("(do:\n  x)\ndo:\n    x\n  y"), format!("5:3: {STRAY}"));
    assert_eq!(read("(do:\n  x\n    y)"), "3:5: unexpected indentation");
    assert_eq!(read("do:\n  x y"), r#"2:5: expected end of line, found "y""#);
}

#[test]
fn a_document_follows_edits_to_comments_and_brackets() {
    let mut document = lang::Document::new("do:\n  --[ c\n ]\n  (do:\n    x\n   , y)\nz\n", STYLE);
    assert_eq!(document.at(8).unwrap().text(), "--[ c\n ]");
    for offset in 0..document.text().len() {
        let removed = document.text()[offset..=offset].to_string();
        for (range, new) in [(offset..offset + 1, ""), (offset..offset, &removed)] {
            document.edit(range, new).unwrap();
            let fresh = lang::Document::new(document.text(), STYLE);
            assert_eq!(format!("{document:#?}"), format!("{fresh:#?}"));
        }
    }
}
