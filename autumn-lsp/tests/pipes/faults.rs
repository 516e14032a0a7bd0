//! Whatever goes wrong, the editor is told and the server lives on.

use serde_json::{Value, json};

use crate::editor::{Editor, frame, list, position};

fn with_a_file() -> Editor {
    let mut editor = Editor::modern();
    assert!(editor.open("let a = 1;").is_empty());
    editor
}

#[test]
fn a_malformed_message_gets_an_error() {
    let (mut editor, deep) = (with_a_file(), "[".repeat(100_000));
    let cases = [
        ("", json!(null), -32700),
        (r#"{"id":1,"method":"#, json!(null), -32700),
        (&deep, json!(null), -32700),
        ("[]", json!(null), -32600),
        ("7", json!(null), -32600),
        (r#"{"id":"x"}"#, json!("x"), -32600),
        (r#"{"id":5,"method":3}"#, json!(5), -32600),
        (r#"{"id":{},"method":"shutdown"}"#, json!(null), -32600),
        (r#"{"id":9999999999,"method":"shutdown"}"#, json!(9_999_999_999_u64), -32600),
        (r#"{"id":"y","method":"textDocument/hover"}"#, json!("y"), -32601),
        (r#"{"id":6,"method":"$/anything"}"#, json!(6), -32601),
        (r#"{"id":7,"method":"textDocument/completion"}"#, json!(7), -32602),
    ];
    for (body, id, code) in cases {
        editor.write(frame(body));
        let reply = editor.receive();
        assert_eq!((reply.get("id"), &reply["error"]["code"]), (Some(&id), &json!(code)), "{body}");
    }
    let negative = json!({ "position": { "line": -1, "character": 0 } });
    assert_eq!(editor.try_ask("completion", negative)["error"]["code"], -32602);
    assert_eq!(editor.symbol_names(), ["a"]);
}

#[test]
fn after_a_bad_frame_the_next_one_is_found() {
    let (mut editor, long) = (with_a_file(), "x".repeat(5000) + "\n" + &"y".repeat(3065));
    let cases = [
        "Content-Type: text\r\n\r\n{\"id\":1}",
        "Content-Length: many\r\n\r\n{}",
        "Content-Length: -1\r\n\r\n",
        "Content-Length: 99999999999999\r\n\r\n{}",
        "hello\nthere\r\n\r\n",
        &long,
    ];
    for bytes in cases {
        editor.write(bytes);
        let reply = editor.receive();
        assert_eq!(
            (reply.get("id"), &reply["error"]["code"]),
            (Some(&Value::Null), &json!(-32700))
        );
        assert_eq!(editor.symbol_names(), ["a"], "{bytes}");
    }
}

#[test]
fn what_needs_no_answer_gets_none() {
    let mut editor = with_a_file();
    editor.notify("$/cancelRequest", json!({ "id": 1 }));
    editor.notify("workspace/didChangeConfiguration", json!(3));
    editor.write(frame(r#"{"id":1,"result":null}"#));
    editor.write(
        "\r\ncontent-length:14\nContent-Type: application/vscode-jsonrpc\n\n{\"method\":\"x\"}",
    );
    assert_eq!(editor.symbol_names(), ["a"]);
}

#[test]
fn a_malformed_change_is_logged_and_changes_nothing() {
    let mut editor = with_a_file();
    for changes in [json!([{ "range": { "start": 0 }, "text": "let b = 1;" }]), json!("text")] {
        editor.send_changes(changes);
        let logged = editor.receive();
        assert_eq!(
            (&logged["method"], &logged["params"]["type"]),
            (&json!("window/logMessage"), &json!(1))
        );
        assert_eq!(editor.symbol_names(), ["a"]);
    }
}

#[test]
fn a_panic_in_a_parse_lasts_only_as_long_as_its_text() {
    const MESSAGE: &str = "the language server panicked: the bell is cracked";
    let mut editor = Editor::modern();
    assert_eq!(editor.open("ring panic;")[0]["message"], MESSAGE);
    assert!(editor.edit([0, 5, 0, 6], "").is_empty());
    assert_eq!(editor.edit([0, 5, 0, 5], "p")[0]["message"], MESSAGE);
    assert_eq!(
        editor.try_ask("foldingRange", json!({}))["error"],
        json!({ "code": -32603, "message": MESSAGE })
    );
    assert_eq!(editor.edit([0, 11, 0, 11], "let a = 1;")[0]["message"], MESSAGE);
    assert!(editor.edit([0, 0, 0, 11], "").is_empty());
    assert_eq!(editor.symbol_names(), ["a"]);
}

#[test]
fn a_panic_in_a_request_fails_only_that() {
    let mut editor = Editor::modern();
    editor.open("let unspeakable = 666; let b = 1;");
    let error =
        editor.try_ask("completion", json!({ "position": position(0, 31) }))["error"].take();
    assert_eq!(error["message"], "the language server panicked: that name is not to be offered");
    assert_eq!(editor.try_ask("semanticTokens/full", json!({}))["error"]["code"], -32603);
    assert!(editor.edit([0, 4, 0, 21], "a = 1").is_empty());
    assert_eq!(editor.symbol_names(), ["a", "b"]);
}

#[cfg(unix)]
#[test]
fn a_hook_cannot_reach_the_pipes() {
    let mut editor = Editor::modern();
    assert!(editor.open("ring print; ring read; let a = 1;").is_empty());
    assert_eq!(editor.symbol_names(), ["a"]);
    editor.hang_up();
    assert!(editor.ending().1.starts_with("Content-Length: 2\r\n"));
}

#[test]
fn deep_trees_give_replies_that_can_be_read() {
    const TERMS: usize = 30_000;
    let mut editor = Editor::modern();
    assert!(editor.open(&format!("let a = 1{};", "\n + 1".repeat(TERMS))).is_empty());
    assert_eq!(list(&editor.ask("semanticTokens/full", json!({}))["data"]).len(), 5 * (4 + TERMS));
    assert_eq!(
        editor.ask("foldingRange", json!({})),
        json!([{ "startLine": 0, "endLine": TERMS }])
    );
    let selection = editor.ask("selectionRange", json!({ "positions": [position(0, 8)] }));
    let widest = std::iter::successors(selection.get(0), |it| it.get("parent")).last().unwrap();
    assert_eq!(widest["range"]["end"], position(TERMS as u32, 5));

    assert!(editor.open(&("fn f() {".repeat(200) + &"}".repeat(200))).is_empty());
    assert_eq!(editor.ask("documentSymbol", json!({})).to_string().matches("\"f\"").count(), 200);

    let errors = editor.open(&format!("let a = {}", "(".repeat(TERMS)));
    assert!(errors[0]["message"].as_str().unwrap().contains("nesting"), "{}", errors[0]);
}
