//! From `initialize` to `exit`.

use serde_json::{Value, json};

use crate::editor::{Editor, URI};

#[test]
fn an_orderly_life_ends_with_status_0() {
    let mut editor = Editor::modern();
    let announced = &editor.capabilities;
    assert_eq!(announced["positionEncoding"], "utf-16");
    assert_eq!(announced["textDocumentSync"], json!({ "openClose": true, "change": 2 }));
    assert_eq!(announced["completionProvider"]["triggerCharacters"], json!(["+"]));
    assert_eq!(announced["codeActionProvider"]["codeActionKinds"], json!(["quickfix"]));
    for provider in ["documentSymbolProvider", "foldingRangeProvider", "selectionRangeProvider"] {
        assert_eq!(announced[provider], true);
    }
    assert_eq!(
        editor.request("initialize", json!({ "capabilities": {} }))["error"]["code"],
        -32600
    );
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.try_ask("foldingRange", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.ending(), (0, String::new()));
}

#[test]
fn any_other_end_has_status_1() {
    let mut editor = Editor::modern();
    editor.notify("exit", Value::Null);
    assert_eq!(editor.ending().0, 1);

    let mut editor = Editor::modern();
    editor.write("Content-Length: 100\r\n\r\n{");
    editor.hang_up();
    assert_eq!(editor.ending(), (1, String::new()));
}

#[test]
fn nothing_counts_before_initialize() {
    let mut editor = Editor::silent();
    let item = json!({ "uri": URI, "languageId": "lang", "version": 0, "text": "" });
    editor.notify("textDocument/didOpen", json!({ "textDocument": item }));
    assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(editor.request("initialize", json!([]))["error"]["code"], -32602);

    let odd = json!({ "capabilities": { "workspace": 7, "general": { "positionEncodings": ["utf-32"] } } });
    let result = editor.request("initialize", odd)["result"].take();
    assert_eq!(result["serverInfo"]["name"], "lang");
    assert_eq!(result["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(result["capabilities"].get("codeActionProvider"), None);
    assert_eq!(
        editor.try_ask("foldingRange", json!({}))["error"]["message"],
        format!("{URI} is not open")
    );
}
