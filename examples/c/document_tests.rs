//! The grammar as a document.

use autumn::ast::tree;

use crate::C;
use crate::common::laws;
use crate::grammar::c::{Document, translation_unit};

fn sample() -> &'static str {
    std::str::from_utf8(C.sample).unwrap()
}

#[test]
fn keeps_the_laws_under_edits() {
    let pieces = [
        "typedef int x;\n",
        "typedef int i, tree;\n",
        "int x;",
        "{",
        "}",
        "/*",
        "*/",
        "\"",
        "x *y;",
        "(",
        ";",
    ];
    let has_value = |opened: &Document| match (translation_unit(opened.text()), opened.value()) {
        (Ok(plain), value) => {
            assert_eq!(tree(&value.unwrap()).to_string(), tree(&plain).to_string())
        }
        (Err(_), value) => assert_eq!(value.is_ok(), laws::repaired(opened).is_some()),
    };
    let parses = |text: &str| translation_unit(text).is_ok();
    laws::assert_laws(sample(), (30, &pieces), &|text| Document::new(text), &parses, &has_value);
}

#[test]
fn completes_each_literal_of_the_sample() {
    assert!(laws::assert_completes_literals(&Document::new(sample())) > 20);
}

#[test]
fn a_mistake_is_repaired_on_its_own_line() {
    let cases = [
        ("int a\nint b;", 1, "int a;\nint b;"),
        ("char s[sizeof (int - 1];\nint b;", 1, "char s[sizeof (int) - 1];\nint b;"),
        ("enum {\n  A,\n  B\n  C,\n};", 1, "enum {\n  A,\n  B,\n  C,\n};"),
        (
            "void f(void) {\n  g();\nint h(void) {\n}\n",
            1,
            "void f(void) {\n  g();}\nint h(void) {\n}\n",
        ),
    ];
    laws::assert_repairs::<Document>(&cases);
}

#[test]
fn offers_the_typedef_names_in_scope() {
    let text = "typedef int my_a, my_b;\nvoid f(void) { typedef int my_c; }\n\
                void g(int my_b) { typedef int my_d; h(1; return; my_| }\ntypedef int my_e;";
    let names = laws::completions::<Document>(text).into_iter().filter(|it| it.starts_with("my_"));
    assert_eq!(Vec::from_iter(names), ["my_a", "my_d"]);
}

#[test]
fn an_edit_deep_in_a_long_text_reuses_the_rest() {
    laws::assert_reuses::<Document>(
        format!("void f(void) {{\n{}}}", "  { typedef int t; t name = g(1, 2); }\n".repeat(600)),
        "name",
    );
}

#[test]
fn trials_and_edits_do_not_wear_out_the_table_of_typedefs() {
    let lines = (0..400).map(|n| format!("typedef int t{n}; int f{n}(t{n} a) {{ return a; }}\n"));
    let mut document = Document::new(String::from_iter(lines));
    let at = document.text().find("a; }\ntypedef int t390").unwrap();
    for _ in 0..8 {
        for (range, new) in [(at..at, "? ? "), (at..at + 4, "")] {
            document.edit(range, new).unwrap();
            assert!(document.profile().parsed < 2000, "{}", document.profile());
        }
    }
}
