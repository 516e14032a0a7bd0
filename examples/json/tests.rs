use super::JSON;

#[test]
fn builds_the_tree() {
    let tree = "Object\n  members: Member key=\"a\"\n    value: Array\n      items: Number -150.0\n      \
        items: Bool true\n      items: Null\n";
    assert_eq!(JSON.tree(r#" {"a": [-1.5e2, true, null]} "#), tree);
    assert_eq!(JSON.counts(JSON.sample)["Member"], 10);
}

#[test]
fn is_strict() {
    for valid in ["0", "-0", "1E+400", "\"\\uD800\u{7F}\"", "[]", "{}", r#"{"":{"":0,"":0}}"#] {
        assert_eq!(JSON.errors(valid), [], "{valid}");
    }
    let invalid = [
        "",
        "01",
        "1.",
        ".5",
        "+1",
        "-",
        "1e",
        "NaN",
        "truefalse",
        "nul",
        "[1,]",
        "[,1]",
        "{\"a\":1,}",
        "{a:1}",
        "'a'",
        "\"\t\"",
        "\"\\x\"",
        "\"\\u12g4\"",
        "[1 2]",
        "1 2",
        "\u{C}1",
        "[1]//",
    ];
    for text in invalid {
        assert_ne!(JSON.errors(text), [], "{text}");
    }
}

#[test]
fn says_what_is_wrong_where_it_is() {
    assert_eq!(JSON.messages("\"ab"), [r#"1:4: expected "\"", found end of input"#]);
    assert_eq!(JSON.errors("\"ab")[0].opened().unwrap().span(), 0..1);
    assert_eq!(JSON.messages(r#"["a\q"]"#), [r#"1:5: expected an escape, found "q""#]);
    assert_eq!(JSON.messages("[1.]"), [r#"1:4: expected a digit, found "]""#]);
    assert_eq!(JSON.messages("[1}"), [r#"1:3: expected "," or "]", found "}""#]);
}

#[test]
fn reports_three_mistakes_as_three_errors() {
    let text = "{\n\"a\": [1, , 2],\n\"b\" {\"x\": [3]},\n\"c\": [\"],\" 4, true],\n\"d\": []\n}";
    let places: Vec<_> = JSON.errors(text).iter().map(|it| (it.line(), it.column())).collect();
    assert_eq!(places, [(2, 10), (3, 5), (4, 12)]);
    assert!(JSON.inspect(text, |parsed| parsed.tree.is_some()));
}

#[test]
fn meets_the_common_rules() {
    JSON.assert_reads_any_saved_form();
    JSON.assert_limits_nesting(|depth| "[{\"a\":".repeat(depth) + "0" + &"}]".repeat(depth));
    JSON.assert_takes_long_input(&format!("[0{}]", ",0".repeat(299_999)), ("Number", 300_000), "]");
    JSON.assert_survives_mutations(500);
}
