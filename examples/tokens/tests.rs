use autumn::ast;

use super::TOKENS;

#[test]
fn builds_the_tree() {
    let tree = r#"Program
  statements: Let name="x"
    value: Binary operator="+"
      left: Unary operator="-"
        operand: Integer 1
      right: Binary operator="*"
        left: Call
          callee: Variable "iffy"
          arguments: String "a\n"
        right: Bool true
"#;
    assert_eq!(TOKENS.tree(r#"let x = -1 + iffy("a\n") * true;"#), tree);
    assert_eq!(TOKENS.counts(TOKENS.sample)["Branch"], 3);
    assert_eq!(TOKENS.tree("// nothing"), TOKENS.tree(""));
    assert_eq!(TOKENS.tree("// note\ra;"), TOKENS.tree("a;"));
}

#[test]
fn spans_point_into_the_source() {
    let text = "// é\n  let größe = f( 1 )  +  2 ; // end\n";
    let covered: Vec<_> = TOKENS.inspect(text, |parsed| {
        let tree = parsed.tree.unwrap();
        ast::walk(&*tree).filter_map(|node| Some(&text[node.span()?.range()])).collect()
    });
    assert_eq!(covered, ["let größe = f( 1 )  +  2 ;", "f( 1 )  +  2", "f( 1 )", "f", "1", "2"]);
}

#[test]
fn errors_point_into_the_source() {
    assert_eq!(TOKENS.messages("é;\r\nlet while = 1;"), [r#"2:5: expected name, found "while""#]);
    assert_eq!(TOKENS.errors("let while = 1;")[0].span(), 4..9);
    assert_eq!(TOKENS.messages("x = 1 +\n"), ["1:8: expected an expression, found end of input"]);
    assert_eq!(TOKENS.messages("f(a b);"), [r#"1:5: expected ")", "," or an operator, found "b""#]);
    assert_eq!(TOKENS.errors("a < b < c;")[0].offset(), 6);
    assert_eq!(TOKENS.errors("f(99999999999999999999);")[0].span(), 2..22);
}

#[test]
fn the_lexers_mistakes_are_located_too() {
    assert_eq!(TOKENS.messages("x = 🍂;"), [r#"1:5: expected an expression, found "🍂""#]);
    assert_eq!(TOKENS.messages("x = \u{1B};"), [r#"1:5: expected an expression, found "\u{1b}""#]);
    assert_eq!(TOKENS.messages(r#"f("a\é");"#), [r#"1:5: an escape is \n, \t, \" or \\"#]);
    assert_eq!(TOKENS.messages("f(\"ab);\r\n"), ["1:8: the string lacks its closing quote"]);
}

#[test]
fn reports_three_mistakes_as_three_errors() {
    let text = "let = 1;\nfn f() {\n  g(;\n  h();\n}\nif a b { c; } else { d; }\ne;";
    let places: Vec<_> = TOKENS.errors(text).iter().map(|it| (it.line(), it.column())).collect();
    assert_eq!(places, [(1, 5), (3, 5), (6, 6)]);
    assert!(TOKENS.inspect(text, |parsed| parsed.tree.is_some()));
}

#[test]
fn meets_the_common_rules() {
    TOKENS.assert_reads_any_saved_form();
    TOKENS.assert_limits_nesting(|depth| "f(1 + (".repeat(depth) + "1" + &"))".repeat(depth) + ";");
    TOKENS.assert_limits_nesting(|depth| "if a {".repeat(depth) + &"}".repeat(depth));
    TOKENS.assert_survives_mutations(250);
}

#[test]
fn long_input_is_not_nesting() {
    let sum = format!("1{};", "+1".repeat(299_999));
    TOKENS.assert_takes_long_input(&sum, ("Integer", 300_000), ")");
    assert_eq!(TOKENS.errors(sum.replace(';', ")")).len(), 1);
    assert_eq!(
        TOKENS.counts(format!("if a {{}}{}", " else if a {}".repeat(4_999)))["Branch"],
        5_000
    );
}

#[test]
fn a_long_token_takes_no_stack_and_gives_a_short_error() {
    let name = "é".repeat(300_000);
    let messages = TOKENS.messages(format!("//{name}\n\"{name}\" {name};"));
    assert!(matches!(&messages[..], [message] if message.len() < 300));
}
