//! A client that takes nothing but well-formed frames.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::{env, thread, time::Duration};

use serde_json::{Value, json};

use crate::language::READY;

pub const URI: &str = "file:///a%20b/me";
/// Only so that a server that hangs fails its test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    server: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    latest_id: i64,
    version: i64,
    /// What the server has announced.
    pub capabilities: Value,
}

pub fn range([line, character, end_line, end_character]: [u32; 4]) -> Value {
    json!({ "start": position(line, character), "end": position(end_line, end_character) })
}

pub fn position(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

pub fn frame(body: impl AsRef<[u8]>) -> Vec<u8> {
    let body = body.as_ref();
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    (output.read_line(&mut header).unwrap() > 0).then_some(())?;
    output.read_line(&mut header).unwrap();
    let length = header.strip_prefix("Content-Length: ").and_then(|it| it.strip_suffix("\r\n\r\n"));
    let mut body = vec![0; length.expect(&header).parse().unwrap()];
    output.read_exact(&mut body).unwrap();
    let message: Value = serde_json::from_slice(&body).unwrap();
    assert_eq!(message["jsonrpc"], "2.0");
    Some(message)
}

impl Editor {
    /// One that has not said `initialize` yet.
    pub fn silent() -> Self {
        let mut server = Command::new(env::current_exe().unwrap())
            .args(["--exact", "language::server", "--ignored", "--nocapture"])
            .env("RUST_BACKTRACE", "0")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            let mut preamble = String::new();
            while !preamble.ends_with(READY) && output.read_line(&mut preamble).unwrap() > 0 {}
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        let input = server.stdin.take();
        Editor { server, input, messages, latest_id: 0, version: 0, capabilities: Value::Null }
    }

    pub fn with(capabilities: Value) -> Self {
        let mut editor = Editor::silent();
        let params = json!({ "processId": null, "rootUri": null, "capabilities": capabilities });
        editor.capabilities = editor.request("initialize", params)["result"]["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// One that takes all that the server has to give, in UTF-16.
    pub fn modern() -> Self {
        Editor::with(json!({ "textDocument": {
            "publishDiagnostics": { "relatedInformation": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
            "documentSymbol": {
                "hierarchicalDocumentSymbolSupport": true,
                "symbolKind": { "valueSet": Vec::from_iter(1..=26) },
            },
        } }))
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.input.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn receive(&mut self) -> Value {
        self.messages.recv_timeout(PATIENCE).expect("a message from the server")
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(frame(
            json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string(),
        ));
    }

    /// The whole response, which has to be the very next message.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.latest_id += 1;
        let request =
            json!({ "jsonrpc": "2.0", "id": self.latest_id, "method": method, "params": params });
        self.write(frame(request.to_string()));
        let response = self.receive();
        assert_eq!(response["id"], self.latest_id, "{response}");
        response
    }

    /// The response to a request about the file.
    pub fn try_ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": URI });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let response = self.try_ask(method, params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    pub fn diagnostics(&mut self) -> Vec<Value> {
        let message = self.receive();
        assert_eq!(message["method"], "textDocument/publishDiagnostics", "{message}");
        assert_eq!(
            (&message["params"]["uri"], &message["params"]["version"]),
            (&json!(URI), &json!(self.version))
        );
        list(&message["params"]["diagnostics"]).to_vec()
    }

    pub fn open(&mut self, text: &str) -> Vec<Value> {
        let item =
            json!({ "uri": URI, "languageId": "lang", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
        self.diagnostics()
    }

    pub fn send_changes(&mut self, changes: Value) {
        self.version += 1;
        let file = json!({ "uri": URI, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": file, "contentChanges": changes }),
        );
    }

    pub fn edit(&mut self, place: [u32; 4], text: &str) -> Vec<Value> {
        self.send_changes(json!([{ "range": range(place), "text": text }]));
        self.diagnostics()
    }

    pub fn symbol_names(&mut self) -> Vec<Value> {
        list(&self.ask("documentSymbol", json!({}))).iter().map(|it| it["name"].clone()).collect()
    }

    pub fn hang_up(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end without another word. Gives its status and its standard error.
    pub fn ending(mut self) -> (i32, String) {
        assert_eq!(self.messages.recv_timeout(PATIENCE), Err(mpsc::RecvTimeoutError::Disconnected));
        let mut printed = String::new();
        self.server.stderr.take().unwrap().read_to_string(&mut printed).unwrap();
        (self.server.wait().unwrap().code().unwrap(), printed)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // Either fails only if the server has ended already.
        let _ = (self.server.kill(), self.server.wait());
    }
}
