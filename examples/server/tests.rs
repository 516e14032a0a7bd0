//! Each language's outline and colours. The protocol itself is tested in `autumn-lsp`.

use autumn::document::Editable;
use autumn::lsp::Server;
use serde_json::{Value, json};

use crate::styles;

/// The symbols of a valid text as `name:kind`, and its tokens as `text:type`.
fn shown<D: Editable>(server: Server<D>, text: &str) -> [String; 2] {
    let file = json!({ "uri": "file:///a", "languageId": "", "version": 0, "text": text });
    let about = json!({ "textDocument": file });
    let symbols = json!({ "documentSymbol": { "symbolKind": { "valueSet": [] } } });
    let start = json!({ "capabilities": { "textDocument": symbols } });
    let input = [
        json!({ "id": 1, "method": "initialize", "params": start }),
        json!({ "method": "textDocument/didOpen", "params": about }),
        json!({ "id": 2, "method": "textDocument/documentSymbol", "params": about }),
        json!({ "id": 3, "method": "textDocument/semanticTokens/full", "params": about }),
    ]
    .map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.to_string().len()));
    let mut output = Vec::new();
    server.run(input.concat().as_bytes(), &mut output).unwrap();

    let output = String::from_utf8(output).unwrap();
    let bodies = output.split("Content-Length").filter_map(|it| it.split_once("\r\n\r\n"));
    let replies: Vec<Value> = bodies.map(|it| serde_json::from_str(it.1).unwrap()).collect();
    assert_eq!(replies[1]["params"]["diagnostics"], json!([]));

    let symbols = replies[2]["result"].as_array().unwrap().iter();
    let symbols = symbols.map(|it| format!("{}:{}", it["name"].as_str().unwrap(), it["kind"]));
    let legend = &replies[0]["result"]["capabilities"]["semanticTokensProvider"]["legend"];
    let data: Vec<usize> = serde_json::from_value(replies[3]["result"]["data"].clone()).unwrap();
    let (mut line, mut column) = (0, 0);
    let tokens = data.chunks(5).map(|token| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let written = &text.lines().nth(line).unwrap()[column..][..token[2]];
        format!("{written}:{}", legend["tokenTypes"][token[3]].as_str().unwrap())
    });
    [Vec::from_iter(symbols).join(" "), Vec::from_iter(tokens).join(" ")]
}

#[test]
fn python() {
    let text = "class A: # c\n  def f(x):\n    return g(x.y, k='s') + 1\n";
    let tokens = "class:keyword A:class # c:comment def:keyword f:function x:parameter \
                  return:keyword g:variable x:variable y:property k:parameter =:operator \
                  's':string +:operator 1:number";
    assert_eq!(shown(styles::python(), text), ["A:5 f:12", tokens]);
}

#[test]
fn c() {
    let text = "typedef struct s { int m; } T; enum e { E }; T *v, g(void);\n\
                int f(T p) { int l = 1; /* c */ return \"s\"[l]; }";
    let tokens = "typedef:keyword struct:keyword s:struct int:type m:property T:class \
                  enum:keyword e:enum E:enumMember T:type *:operator v:variable g:function \
                  void:type int:type f:function T:type p:variable int:type l:variable =:operator \
                  1:number /* c */:comment return:keyword \"s\":string l:variable";
    assert_eq!(shown(styles::c(), text), ["s:23 m:8 T:5 e:10 E:22 v:13 g:12 f:12", tokens]);
}

#[test]
fn json() {
    let text = r#"{"a": [1.5, true, {"b": "s"}]}"#;
    let tokens = r#""a":property 1.5:number true:keyword "b":property "s":string"#;
    assert_eq!(shown(styles::json(), text), ["a:20 b:20", tokens]);
}

#[test]
fn xml() {
    let text = "<a k='v'><!-- c --><b/>text&amp;</a>";
    let tokens = "<:operator a:class k:property =:operator 'v':string >:operator \
                  <!-- c -->:comment <:operator b:class />:operator &amp;:macro \
                  </:operator a:class >:operator";
    assert_eq!(shown(styles::xml(), text), ["a:19 b:19", tokens]);
}

#[test]
fn examply() {
    let text = "class A\n  fun f(p: Int): Int\n    return g(p)\n  val v: A = A()\n";
    let tokens = "class:keyword A:class fun:keyword f:function p:parameter Int:type Int:type \
                  return:keyword g:function p:variable val:keyword v:variable A:type =:operator A:type";
    assert_eq!(shown(styles::examply(), text), ["A:5 f:12 v:13", tokens]);
}
