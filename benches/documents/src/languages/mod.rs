//! The grammars, each with its counterpart.

mod c;
mod json;
#[path = "../../../../tests/suite/lua.rs"]
mod lua;
mod python;
mod toml;

use autumn::document::Editable;

pub trait Language {
    const NAME: &str;
    /// What is typed, on a line of its own.
    const STATEMENT: &str;
    /// The example's own sample.
    const SAMPLE: Option<&str> = None;
    /// A line that changes a state for all that follows.
    const DECLARATION: Option<&str> = None;
    /// Whether any valid files make a valid text together.
    const JOINS_FREELY: bool = true;
    type Document: Editable + From<String>;

    fn peer() -> tree_sitter::Language;
    /// The plain rule.
    fn parses(text: &str) -> bool;
    fn has_value(document: &Self::Document) -> bool;

    fn join(files: &[&str]) -> String {
        files.join("\n")
    }
}

macro_rules! language {
    ($name:ident, $($grammar:ident)::+: $rule:ident, $peer:ident, { $($rest:tt)* }) => {
        pub struct $name;

        impl Language for $name {
            type Document = $($grammar)::+::Document;

            fn peer() -> tree_sitter::Language {
                $peer::LANGUAGE.into()
            }

            fn parses(text: &str) -> bool {
                $($grammar)::+::$rule(text).is_ok()
            }

            fn has_value(document: &Self::Document) -> bool {
                document.value().is_ok()
            }

            $($rest)*
        }
    };
}

language!(Python, python::grammar::python: module, tree_sitter_python, {
    const NAME: &str = "python";
    const SAMPLE: Option<&str> = Some(include_str!("../../../../examples/python/samples/orchard.py"));
    const STATEMENT: &str = "totals[name] = max(count(items, 'new') + 1, limits[kind])";
});

language!(C, c::grammar::c: translation_unit, tree_sitter_c, {
    const NAME: &str = "c";
    const SAMPLE: Option<&str> = Some(include_str!("../../../../examples/c/samples/orchard.c"));
    const STATEMENT: &str = "totals[name] = max(count(items, \"new\") + 1, limits[kind]);";
    const DECLARATION: Option<&str> = Some("typedef unsigned long counter_t;\n");
    const JOINS_FREELY: bool = false;
});

language!(Json, json::grammar::json: value, tree_sitter_json, {
    const NAME: &str = "json";
    const SAMPLE: Option<&str> = Some(include_str!("../../../../examples/json/samples/orchard.json"));
    const STATEMENT: &str = r#""totals": {"new": [1, 2.5, true], "kind": null},"#;

    fn join(files: &[&str]) -> String {
        format!("[\n{}]", files.join(",\n"))
    }
});

language!(Lua, lua::lua: chunk, tree_sitter_lua, {
    const NAME: &str = "lua";
    const STATEMENT: &str = "totals[name] = max(count(items, 'new') + 1, limits[kind])";
    const JOINS_FREELY: bool = false;

    fn join(files: &[&str]) -> String {
        files.iter().map(|it| format!("do\n{it}\nend\n")).collect()
    }
});

language!(Toml, toml::toml: document, tree_sitter_toml_ng, {
    const NAME: &str = "toml";
    const STATEMENT: &str = r#"totals = { new = [1, 2.5, true], kind = "none" }"#;
});
