//! The server's text is the editor's, and its diagnostics are those of that text.

use serde_json::json;

use crate::editor::{Editor, URI, frame, range};

#[test]
fn columns_are_utf16_unless_the_editor_offers_utf8() {
    for (offered, chosen, column) in
        [(json!(null), "utf-16", 16), (json!(["utf-16", "utf-8"]), "utf-8", 19)]
    {
        for line_break in ["\n", "\r\n", "\r"] {
            let mut editor = Editor::with(json!({ "general": { "positionEncodings": offered } }));
            assert_eq!(editor.capabilities["positionEncoding"], chosen);
            let errors = editor.open(&["# 𐐀", "", "let é = \"𐐀\" + + 1;", ""].join(line_break));
            let place = [2, column - 1, 2, column];
            assert_eq!((errors.len(), &errors[0]["range"]), (1, &range(place)));
            assert!(editor.edit(place, "").is_empty());
        }
    }
}

#[test]
fn each_change_applies_to_the_text_that_the_one_before_left() {
    let mut editor = Editor::modern();
    editor.open("let a = 1;\r");
    editor.send_changes(json!([
        { "range": range([1, 0, 1, 0]), "text": "\nlet b = a;" },
        { "range": range([1, 5, 1, 4]), "text": "second" },
        { "range": range([0, 99, 0, 99]), "text": " record r;" },
        { "range": range([9, 0, 9, 9]), "text": "let last = me;" },
    ]));
    assert!(editor.diagnostics().is_empty());
    assert_eq!(editor.symbol_names(), ["a", "r", "second", "last"]);

    editor.send_changes(
        json!([{ "text": "let x = 1;" }, { "range": range([0, 4, 0, 5]), "text": "y" }]),
    );
    assert!(editor.diagnostics().is_empty());
    assert_eq!(editor.symbol_names(), ["y"]);
}

#[test]
fn a_diagnostic_has_its_second_label() {
    let text = "let a = (1 +\n  2;";
    let opened = json!({ "location": { "uri": URI, "range": range([0, 8, 0, 9]) }, "message": "opened here" });
    let expected = json!({
        "range": range([1, 3, 1, 4]), "severity": 1, "source": "lang",
        "message": r#"expected ")" or "+", found ";""#, "relatedInformation": [opened],
    });
    assert_eq!(Editor::modern().open(text), [expected]);

    let plain = Editor::with(json!({})).open(text).remove(0);
    assert_eq!(plain["message"], "expected \")\" or \"+\", found \";\"\n1:9: opened here");
    assert_eq!(plain.get("relatedInformation"), None);
}

#[test]
fn files_are_apart_and_closing_one_clears_its_diagnostics() {
    let mut editor = Editor::modern();
    let other =
        json!({ "uri": "untitled:1", "languageId": "lang", "version": 7, "text": "let b = me;" });
    assert!(editor.open("let a = me;").is_empty());
    editor.notify("textDocument/didOpen", json!({ "textDocument": other }));
    assert_eq!(editor.receive()["params"]["diagnostics"][0]["message"], "`me` is not declared");
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": "untitled:1" } }));
    assert_eq!(editor.receive()["params"], json!({ "uri": "untitled:1", "diagnostics": [] }));
    assert_eq!(editor.symbol_names(), ["a"]);
}

#[test]
fn text_that_is_not_unicode_keeps_its_columns() {
    let mut editor = Editor::modern();
    let start =
        format!(r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{{"uri":"{URI}","#);
    let text = br#""languageId":"","version":0,"text":"let a = \"\ud800\\ud800\ud801\udc00"#;
    editor.write(frame([start.as_bytes(), text, b"\xFF\xE2\x82", br#"\" + + 1;"}}}"#].concat()));
    assert_eq!(editor.diagnostics()[0]["range"], range([0, 25, 0, 26]));
}
