//! What the server says about a file.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, list, position, range};

const SAMPLE: &str = "\
# One,
# two.
fn outer(a, b) {
    record größe;
    fn inner() {
        let text = \"x
y\" + 0;
    }
}
let n = 12 + text; ring a;
";

fn with_text(text: &str) -> Editor {
    let mut editor = Editor::modern();
    editor.open(text);
    editor
}

fn fixes(editor: &mut Editor, line: u32, only: Value) -> Value {
    let context = json!({ "diagnostics": [], "only": only });
    editor.ask("codeAction", json!({ "range": range([line, 0, line, 0]), "context": context }))
}

#[test]
fn a_quick_fix_mends_its_error() {
    let mut editor = Editor::modern();
    let errors = editor.open("let a = 1;\n\nlet b = (a + 2;\n");
    assert_eq!(fixes(&mut editor, 0, Value::Null), json!([]));
    assert_eq!(fixes(&mut editor, 2, json!(["refactor"])), json!([]));

    let actions = fixes(&mut editor, 2, json!(["quickfix"]));
    let edit = json!({ "range": range([2, 14, 2, 14]), "newText": ")" });
    let expected = json!({
        "title": "Insert \")\"", "kind": "quickfix", "diagnostics": errors,
        "edit": { "changes": { URI: [edit] } },
    });
    assert_eq!(actions, json!([expected]));
    assert!(editor.edit([2, 14, 2, 14], ")").is_empty());
}

#[test]
fn a_misspelt_keyword_is_offered_once() {
    let actions = fixes(&mut with_text("recrod r;"), 0, Value::Null);
    let edits = json!([{ "range": range([0, 0, 0, 6]), "newText": "record" }]);
    assert_eq!(
        list(&actions).iter().filter(|it| it["edit"]["changes"][URI] == edits).count(),
        1,
        "{actions}"
    );
}

#[test]
fn completions_replace_the_start_of_their_word() {
    let mut editor = with_text("let größe = 1; let other = 2;\nlet b = \"𐐀\" + grö\nre");
    let first = editor.ask("completion", json!({ "position": position(1, 18) }))[0].take();
    assert_eq!((&first["label"], &first["kind"]), (&json!("größe"), &json!(18)));
    assert_eq!(first["textEdit"], json!({ "range": range([1, 15, 1, 18]), "newText": "größe" }));

    let items = editor.ask("completion", json!({ "position": position(1, 0) }));
    assert!(list(&items).iter().map(|it| &it["label"]).eq(&["fn", "let", "record", "ring"]));
    assert!(list(&items).iter().all(|it| it["kind"] == 14));
}

#[test]
fn words_are_offered_before_punctuation() {
    let mut editor = with_text("let a = 1; let b = ");
    let items = editor.ask("completion", json!({ "position": position(0, 19) }));
    assert_eq!(list(&items)[0]["label"], "a");
    assert!(list(&items).iter().any(|it| it["label"] == "("), "{items}");
    assert!(list(&items).iter().map(|it| it["sortText"].as_str()).is_sorted());
}

#[test]
fn symbols_nest_if_the_editor_can_take_that() {
    let symbols = with_text(SAMPLE).ask("documentSymbol", json!({}));
    let symbol = |name: &str, kind: u32, whole, part| json!({ "name": name, "kind": kind, "range": range(whole), "selectionRange": range(part) });
    let mut inner = symbol("inner", 12, [4, 4, 7, 5], [4, 7, 4, 12]);
    inner["children"] = json!([symbol("text", 13, [5, 8, 6, 7], [5, 12, 5, 16])]);
    let mut outer = symbol("outer", 12, [2, 0, 8, 1], [2, 3, 2, 8]);
    outer["children"] = json!([symbol("größe", 23, [3, 4, 3, 17], [3, 11, 3, 16]), inner]);
    assert_eq!(symbols, json!([outer, symbol("n", 13, [9, 0, 9, 18], [9, 4, 9, 5])]));

    let mut old = Editor::with(json!({}));
    old.open(SAMPLE);
    let location = json!({ "uri": URI, "range": range([3, 4, 3, 17]) });
    let record =
        json!({ "name": "größe", "kind": 5, "containerName": "outer", "location": location });
    assert_eq!(old.ask("documentSymbol", json!({}))[1], record);
    assert_eq!(old.symbol_names(), ["outer", "größe", "inner", "text", "n"]);
}

#[test]
fn a_symbol_whose_name_is_missing_still_has_one() {
    assert_eq!(with_text("fn () {}").symbol_names(), ["Function"]);
}

#[test]
fn folds_leave_a_closing_bracket_in_sight() {
    let fold = |first: u32, last: u32| json!({ "startLine": first, "endLine": last });
    let comment = json!({ "startLine": 0, "endLine": 1, "kind": "comment" });
    let all = json!([comment, fold(2, 7), fold(4, 6), fold(5, 6)]);
    assert_eq!(with_text(SAMPLE).ask("foldingRange", json!({})), all);
    let flat = with_text("fn f() {\nrecord a;\nrecord b;\n} fn g() {\nrecord c;\n}")
        .ask("foldingRange", json!({}));
    assert!(list(&flat).contains(&fold(3, 4)), "{flat}");

    let mut frugal =
        Editor::with(json!({ "textDocument": { "foldingRange": { "rangeLimit": 2 } } }));
    frugal.open(SAMPLE);
    assert_eq!(frugal.ask("foldingRange", json!({})), json!([fold(2, 7), fold(4, 6)]));
}

#[test]
fn a_selection_grows_from_the_word_at_the_cursor() {
    let positions = [position(0, 15), position(7, 7)];
    let found = with_text("let a = (1 + 23) + 4;\n")
        .ask("selectionRange", json!({ "positions": positions }));
    let ranges = |index: usize| {
        Vec::from_iter(
            std::iter::successors(found.get(index), |it| it.get("parent"))
                .map(|it| it["range"].clone()),
        )
    };
    let columns = [(13, 15), (9, 15), (8, 16), (8, 20), (0, 21)]
        .map(|(start, end)| range([0, start, 0, end]));
    assert_eq!(ranges(0), [&columns[..], &[range([0, 0, 1, 0])]].concat());
    assert_eq!(ranges(1), [range([0, 0, 1, 0])]);
    let empty = with_text("").ask("selectionRange", json!({ "positions": [position(0, 0)] }));
    assert_eq!(empty, json!([{ "range": range([0; 4]) }]));
}

/// Each token as `text:type`.
fn tokens(editor: &mut Editor, method: &str, params: Value) -> String {
    let data: Vec<usize> =
        serde_json::from_value(editor.ask(method, params)["data"].take()).unwrap();
    let legend = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column) = (0, 0);
    let shown = data.chunks(5).map(|token| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let units: Vec<_> = SAMPLE.lines().nth(line).unwrap().encode_utf16().collect();
        let text = String::from_utf16(&units[column..column + token[2]]).unwrap();
        format!("{text}:{}", legend[token[3]].as_str().unwrap())
    });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn tokens_are_coloured_as_told_or_else_as_guessed() {
    let mut editor = with_text(&SAMPLE.replace('\n', "\r\n"));
    assert_eq!(
        tokens(&mut editor, "semanticTokens/full", json!({})),
        "# One,:comment # two.:comment fn:keyword outer:function a:parameter b:parameter \
         record:keyword größe:struct fn:keyword inner:function \
         let:keyword text:variable =:operator \"x:string y\":string 0:label \
         let:keyword n:variable =:operator 12:number text:variable ring:macro a;:macro"
    );
    let part = json!({ "range": range([2, 4, 3, 6]) });
    assert_eq!(
        tokens(&mut editor, "semanticTokens/range", part),
        "outer:function a:parameter b:parameter record:keyword"
    );
}
