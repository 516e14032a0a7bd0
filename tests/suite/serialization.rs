//! The feature `serde`.

use autumn::ast::Child;
use autumn::{Ast, grammar, spans};
use serde::{Deserialize, Serialize};
use serde_json::{from_value, json, to_string, to_value};

#[spans]
#[derive(Ast, Debug, PartialEq, Serialize, Deserialize)]
struct List {
    inner: Option<Child<List>>,
}

grammar! {
    grammar g for str {
        #[document]
        pub rule list -> List = "[" inner:list? "]" => List;
    }
}

#[test]
fn a_tree_comes_back_as_it_was() {
    let tree = g::list("[[]]").unwrap();
    let inner = json!({ "inner": null, "span": { "start": 1, "end": 3 } });
    let written = json!({ "inner": inner, "span": { "start": 0, "end": 4 } });
    assert_eq!(to_value(&tree).unwrap(), written);
    assert_eq!(from_value::<List>(written).unwrap(), tree);
    let error = from_value::<List>(json!({ "span": { "start": 0 } })).unwrap_err();
    assert_eq!(error.to_string(), "missing field `end`");
}

#[test]
fn a_tree_may_be_deeper_than_the_stack() {
    let list = |inner| List { inner, span: (0..0).into() };
    let tree = (0..50_000).fold(list(None), |inner, _| list(Some(inner.into())));
    assert_eq!(to_string(&tree).unwrap().matches("inner").count(), 50_001);
}

#[test]
fn an_error_has_its_places_and_its_fix() {
    let span = |start, end| json!({ "start": start, "end": end });
    let label =
        json!({ "text": "opened here", "span": span(0, 1), "file": null, "line": 1, "column": 1 });
    let expected = json!({
        "kind": "Syntax", "message": "expected \"]\", found end of input", "span": span(3, 3),
        "file": null, "line": 1, "column": 4, "expected": ["\"]\""], "found": "end of input",
        "labels": [label],
    });
    assert_eq!(to_value(g::list("[[]").unwrap_err()).unwrap(), expected);
    let fix = to_value(g::Document::new("[[]").errors()[0].fix()).unwrap();
    assert_eq!(fix, json!([{ "span": span(3, 3), "text": "]" }]));
}
