use autumn::{ErrorKind, Options};

use super::common::Reader;
use super::{PYTHON, encoding};

/// A program on each line, with signs for line breaks, tabs and form feeds. `compare.py` checks the
/// same files against CPython.
fn programs(lines: &str) -> impl Iterator<Item = String> {
    lines.lines().map(|line| line.replace('⏎', "\n").replace('→', "\t").replace('␌', "\x0C"))
}

/// The tree on one line, without the names of fields that hold nodes.
fn outline(text: &str) -> String {
    let (mut outline, mut open) = (String::new(), 0);
    for line in PYTHON.tree(text).lines().skip(2).chain([""]) {
        let (_, node) = line.split_once(": ").unwrap_or_default();
        let depth = ((line.len() - line.trim_start().len()) / 2).saturating_sub(2);
        outline += &if depth > open { "(".into() } else { ")".repeat(open - depth) + " " };
        outline += node;
        open = depth;
    }
    outline.trim().into()
}

#[test]
fn accepts_and_refuses_what_cpython_does() {
    let mut wrong: Vec<_> = programs(include_str!("samples/valid.txt"))
        .filter(|text| !PYTHON.errors(text).is_empty())
        .collect();
    wrong.extend(
        programs(include_str!("samples/invalid.txt")).filter(|text| PYTHON.errors(text).is_empty()),
    );
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn counts_the_sample_as_ast_walk_does() {
    let counts = PYTHON.counts(PYTHON.sample);
    let expected = [
        ("Name", 88),
        ("Constant", 36),
        ("Expr", 6),
        ("Tuple", 4),
        ("If", 3),
        ("JoinedStr", 2),
        ("Compare", 5),
        ("MatchAs", 1),
    ];
    for (kind, count) in expected {
        assert_eq!(counts[kind], count, "{kind}");
    }
}

#[test]
fn operators_bind_and_chain() {
    let cases = [
        ("a or b or c and d", "BoolOp op=Or(a b BoolOp op=And(c d))"),
        ("(a or b) or c", "BoolOp op=Or(BoolOp op=Or(a b) c)"),
        ("not a < b in c", "UnaryOp op=Not(Compare(a Lt b In c))"),
        ("(a < b) < c", "Compare(Compare(a Lt b) Lt c)"),
        ("a - b - c * d", "BinOp op=Sub(BinOp op=Sub(a b) BinOp op=Mult(c d))"),
        ("-a ** -b", "UnaryOp op=USub(BinOp op=Pow(a UnaryOp op=USub(b)))"),
        ("a(b)[c].d", "Attribute attr=\"d\"(Subscript(Call(a b) c))"),
        ("a[*b]", "Subscript(a Tuple(Starred(b)))"),
        ("a[:b, c]", "Subscript(a Tuple(Slice(b) c))"),
    ];
    for (text, tree) in cases {
        let short = |text: String, name| text.replace(&format!("Name \"{name}\""), name);
        assert_eq!(["a", "b", "c", "d"].into_iter().fold(outline(text), short), tree);
    }
}

#[test]
fn strings_are_decoded_and_joined() {
    let cases = [
        (r"'a\tb' r'\t' '\x41\101\N{DIGIT ONE}\q'", r#"Constant [Str, "a\tb\\tAA1\\q"]"#),
        (r"b'\xff' b'\u'", "Constant [Bytes, 255, 92, 117]"),
        ("f'' '' f'\\\n'", "JoinedStr"),
        ("'a' f'{{' 'b'", r#"JoinedStr(Constant [Str, "a{b"])"#),
        (
            "f'a{b = }'",
            r#"JoinedStr(Constant [Str, "ab = "] FormattedValue conversion='r'(Name "b"))"#,
        ),
        ("f'{a:}'", r#"JoinedStr(FormattedValue(Name "a" JoinedStr))"#),
    ];
    for (text, tree) in cases {
        assert_eq!(outline(text), tree);
    }
}

#[test]
fn says_what_is_wrong_where_it_is() {
    let cases = [
        ("a = f() = 1", "1:5: this cannot be assigned to"),
        ("f(a=1, b)", "1:3: a positional argument cannot follow a keyword argument"),
        ("a = (1 +\n)", r#"1:9: expected an expression, found ")""#),
        ("a = 'b\n", r#"1:7: expected "'", found end of line"#),
        ("a + 1 += 2", "1:1: this cannot be updated in place"),
        ("f'{a!x}'", r#"1:6: expected "a", "r" or "s", found "x""#),
        ("f'{a + }'", "1:8: expected an expression, found end of field"),
        ("if a:\nb", r#"2:1: expected an indented block, found "b""#),
        ("if a:\n\tb\n        c", "3:9: inconsistent use of tabs and spaces in indentation"),
    ];
    assert_eq!(cases.map(|(text, _)| PYTHON.messages(text).concat()), cases.map(|(_, it)| it));
}

#[test]
fn follows_a_coding_declaration() {
    let read = |bytes: &[u8]| match encoding::decode("", bytes.to_vec()) {
        Ok(source) => source.text().lines().last().unwrap().to_owned(),
        Err(fault) => format!("{}:{}", fault.line, fault.column),
    };
    assert_eq!(read(b"# -*- coding: Latin_1 -*-\n\xE9\x80"), "é\u{80}");
    assert_eq!(read(b"#!python\r\n# vim: fileencoding=koi8-r\r\n\xC1"), "\u{430}");
    assert_eq!(read(b"\xEF\xBB\xBF# coding=utf-8-unix\n\xC3\xA9"), "é");
    assert_eq!(read(b"# coding: cp437\n\x82"), "é");
    assert_eq!(read(b"# coding: utf8\n\xC3\xA9"), "é");
    assert_eq!(read(b"a\n# coding: latin-1\n\xE9"), "3:1");
    assert_eq!(read(b"# coding: ascii\na\xE9"), "2:2");
    assert_eq!(read(b"\n# coding: leaf"), "2:11");
    assert_eq!(read(b"\xEF\xBB\xBF# coding: utf8"), "1:11");
    assert_eq!(read(b"a\n# \0"), "2:3");
}

/// What opens and closes a level of each way to nest.
const NESTS: [(&str, &str); 16] = [
    ("(", ")"),
    ("(", ",)"),
    ("[", "]"),
    ("[*", "]"),
    ("{", "}"),
    ("{", ":1}"),
    ("{1:", "}"),
    ("f(", ")"),
    ("f(a=", ")"),
    ("a[", ":]"),
    ("(a:=", ")"),
    ("[a for a in ", "]"),
    ("[a for a[", "] in a]"),
    ("(1 if ", " else 1)"),
    ("lambda a=", ":1"),
    ("(not -", ")"),
];

#[test]
fn nesting_takes_linear_work_whether_valid_or_not() {
    let Reader::Text { parse, .. } = PYTHON.reader else { unreachable!() };
    let check = |text: String, is_valid| {
        let mut options = Options::default();
        options.max_steps = Some(50_000);
        let kinds: Vec<_> = parse(&text, options).errors.iter().map(|it| it.kind()).collect();
        assert_eq!(kinds.is_empty(), is_valid, "{text}");
        assert!(
            !kinds.contains(&ErrorKind::StepLimit) && !kinds.contains(&ErrorKind::NestingLimit)
        );
    };
    let work = || {
        for (core, is_valid) in [("a", true), ("a ?", false), ("?", false)] {
            let nested = |(open, close): (&str, &str)| open.repeat(30) + core + &close.repeat(30);
            NESTS.into_iter().for_each(|nest| check(nested(nest), is_valid));
            for nest in [("(", ")"), ("[", "]"), ("A(", ")"), ("{1:", "}"), ("(", " as a)")] {
                check(format!("match a:\n case {}: pass", nested(nest)), is_valid);
            }
            let indent = |depth| " ".repeat(depth);
            let heads = (0..30).map(|depth| indent(depth) + "try:\n");
            let tails = (0..30).rev().map(|depth| indent(depth) + "finally: pass\n");
            check(heads.chain([indent(30) + core + "\n"]).chain(tails).collect(), is_valid);
        }
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, work).unwrap();
    });
}

#[test]
fn limits_nesting() {
    for (open, close) in NESTS {
        PYTHON.assert_limits_nesting(|depth| open.repeat(depth) + "a" + &close.repeat(depth));
    }
    let blocks = (0..256).map(|depth| " ".repeat(depth) + "def f():\n").collect::<String>();
    assert_eq!(PYTHON.counts(blocks + &" ".repeat(256) + "pass")["FunctionDef"], 256);
}

#[test]
fn takes_a_long_sum() {
    PYTHON.assert_takes_long_input(&format!("1{}", "+1".repeat(299_999)), ("BinOp", 299_999), "+");
}

#[test]
fn takes_long_chains() {
    PYTHON.assert_takes_long_input(&format!("a{}", ".b()".repeat(20_000)), ("Call", 20_000), ")");
    let branches = format!("if a: b\n{}", "elif a: b\n".repeat(20_000));
    PYTHON.assert_takes_long_input(&branches, ("If", 20_001), ")");
}

#[test]
fn meets_the_common_rules() {
    PYTHON.assert_reads_any_saved_form();
    PYTHON.assert_survives_mutations(200);
}
