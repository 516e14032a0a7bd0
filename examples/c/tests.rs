use std::{env, fs, process};

use autumn::{ErrorKind, Options};

use super::C;
use super::ast::{Expression, Statement};
use super::grammar::c;

/// `compare.py cases` holds gcc to the same files.
fn assert_verdicts(cases: &str) {
    let cases = cases.lines().filter(|line| !line.is_empty() && !line.starts_with("//"));
    let disagrees = |line: &&str| {
        let (verdict, program) = line.split_once(' ').unwrap();
        let is_valid = C.errors(format!("typedef int T; {program}")).is_empty();
        verdict != if is_valid { "accept" } else { "reject" }
    };
    assert_eq!(cases.filter(disagrees).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn follows_the_scope_rules() {
    assert_verdicts(include_str!("samples/scopes.txt"));
}

#[test]
fn knows_the_syntax() {
    assert_verdicts(include_str!("samples/syntax.txt"));
}

fn in_function(statements: &str) -> String {
    format!("void f(void) {{ {statements} }}")
}

/// The tree of the last statement, on one line and without the names of fields that hold nodes.
fn shape(statements: &str) -> String {
    let tree = C.tree(in_function(statements));
    let (_, last) = tree.rsplit_once("\n    body: ").unwrap();
    let nodes = last.lines().map(|line| line.split_once(": ").map_or(line.trim(), |it| it.1));
    nodes.collect::<Vec<_>>().join(", ").replace('"', "")
}

#[test]
fn a_typedef_changes_the_tree() {
    assert_eq!(shape("x * y;"), "ExpressionStatement, Binary operator=Multiply, Name x, Name y");
    assert_eq!(
        shape("typedef int x; x * y;"),
        "Declaration, TypedefName x, InitDeclarator, Declarator name=y, Pointer"
    );
    assert_eq!(shape("(x) - y;"), "ExpressionStatement, Binary operator=Subtract, Name x, Name y");
    assert_eq!(
        shape("typedef int x; (x) - y;"),
        "ExpressionStatement, Cast, TypeName, TypedefName x, Unary operator=Minus, Name y"
    );
}

#[test]
fn operators_bind_as_the_standard_says() {
    let cases = [
        (
            "a, b = c ? d : e || f && g | h ^ i & j",
            "a, (b = (c ? d : (e || (f && (g | (h ^ (i & j)))))))",
        ),
        ("a & b == c < d << e + f * g", "a & (b == (c < (d << (e + (f * g)))))"),
        ("a - b - c, d, e", "(((a - b) - c), d), e"),
        ("a = b += c ? d : e ? f : g", "a = (b += (c ? d : (e ? f : g)))"),
        ("-(int)*a++ * b", "(-((int)(*(a++)))) * b"),
        ("sizeof (int){0}.a + sizeof (a)[0]", "(sizeof(((int){0}).a)) + (sizeof(a[0]))"),
        ("a&&b&c", "a && (b & c)"),
        ("a+++b", "(a++) + b"),
    ];
    for (bare, grouped) in cases {
        assert_eq!(shape(&format!("{bare};")), shape(&format!("{grouped};")), "{bare}");
    }
    assert_eq!(
        shape("if (a) if (b) ; else ;"),
        "If, Branch, Name a, If, Branch, Name b, Null, Null"
    );
    assert!(C.tree(in_function("if (a) if (b) ; else ;")).contains("\n          otherwise: Null"));
}

#[test]
fn a_declarator_reads_from_its_name_outwards() {
    assert_eq!(
        shape("int *const (*a[2])(void);"),
        "Declaration, BasicType int, InitDeclarator, Declarator name=a, Array, Integer 2, Pointer, \
         Function is_variadic=false, Parameter, BasicType void, Declarator, Pointer, Qualifier Const"
    );
}

#[test]
fn passes_over_what_the_preprocessor_leaves() {
    let marked = "# 0 \"a.c\"\n#pragma once\nint\n# 7 \"b.h\" 1 3 4\n  #pragma x(')\n#line 3\nx;\n#ident \"c\"";
    assert_eq!(C.tree(marked), C.tree("int x;"));
    assert_eq!(C.tree(format!("  {marked}")), C.tree("int x;"));
    assert_eq!(C.tree(format!("// a\n{marked}").replace('\n', "\r")), C.tree("int x;"));
    assert_eq!(C.tree(""), "TranslationUnit\n");
}

#[test]
fn passes_over_the_macros_that_are_kept_for_a_debugger() {
    let directives = [
        "#define x(a) #a + \"",
        "# undef x",
        "#define y /* kept by\n-CC */ 1",
        "#define z \"\\\"/*\" '/*",
        "#/**/pragma a // /*",
        "%:sccs\"a\"",
        "#",
    ];
    for directive in directives {
        let text = format!("{directive}\nint\n{directive}\nx;\n{directive}");
        assert_eq!(C.tree(text), C.tree("int x;"), "{directive}");
    }
    for directive in ["#define", "#define 1", "#defined x", "#if 1", "#pragmatic"] {
        assert_ne!(C.errors(format!("{directive}\nint x;")), [], "{directive}");
    }
}

#[test]
fn only_literals_comments_and_directives_hold_other_bytes() {
    let text = b"# 1 \"\xFC.c\"\n/* \xE4 */ int\0c = '\xDF'; char *s = \"\xC3\xA9\xC3\"; // \xF6";
    for mark in [&b""[..], b"\xEF\xBB\xBF"] {
        // Zero bytes at the start of a file would make it binary data.
        let tree = C.tree([mark, &[b'\n'; 1024], text].concat());
        assert!(tree.contains(r"'\u{10ffdf}'") && tree.contains(r"é\u{10ffc3}"), "{tree}");
    }
    assert_eq!(C.messages(b"char *s = \"\xE4\", gr\xFCn;"), ["1:18: 0xFC is not valid UTF-8"]);
}

#[test]
fn gnu_forms_have_their_nodes() {
    assert_eq!(
        shape("[[a::b(c d), gnu::aligned(8)]];"),
        "Attributed, Attribute namespace=a name=b tokens=c d, \
         Attribute namespace=gnu name=aligned, Integer 8, Null"
    );
    assert_eq!(
        shape("[[a]] b: [[c]] return __func__;"),
        "Labeled, LabelAttributes, Attribute name=a, Label name=b, \
         Attributed, Attribute name=c, Return, Name __func__"
    );
    assert_eq!(
        shape("int g(int n; long n);"),
        "Declaration, BasicType int, InitDeclarator, Declarator name=g, \
         Function is_variadic=false, ForwardDeclarations, Parameter, BasicType int, \
         Declarator name=n, Parameter, BasicType long, Declarator name=n"
    );
    assert!(
        shape("__builtin_offsetof(struct s, a->b);").ends_with("AtMember a, AtMemberOfFirst b")
    );
}

#[test]
fn says_what_is_wrong_where_it_is() {
    let cases = [
        ("size_t n;", "1:1: `size_t` is not a type here"),
        ("typedef int T; int a = T;", "1:24: `T` is a type here"),
        ("int a = 1 +;", "1:12: expected an expression, found \";\""),
        ("char *s = \"\\xg\";", "1:14: expected a hexadecimal digit, found \"g\""),
        ("int a = 08;", "1:9: `08` is no valid number"),
        ("int a = 0xE+2;", "1:9: `0xE+2` is no valid number"),
        (
            "int f() { ; __label__ a; }",
            "1:13: local labels are declared at the start of their block",
        ),
        ("int a; /* b", "1:12: expected \"*/\", found end of input"),
        ("int f() { return 1 }", "1:20: expected \",\", \";\" or an operator, found \"}\""),
        ("int f() { a + b = c; }", "1:17: the left side cannot be assigned to"),
        ("#include <a.h>", "1:1: this directive is for the preprocessor: run `gcc -E` first"),
    ];
    for (text, message) in cases {
        assert_eq!(C.messages(text), [message]);
    }
}

#[test]
fn errors_follow_line_markers() {
    let path = env::temp_dir().join(format!("autumn-markers-{}.i", process::id()));
    let name = path.to_str().unwrap();
    let run = |flags: &[&str], text: &str| {
        fs::write(&path, text).unwrap();
        let mut output = [Vec::new(), Vec::new()];
        let [stdout, stderr] = &mut output;
        let status = C.command(&[flags, &[name]].concat(), stdout, stderr);
        fs::remove_file(&path).unwrap();
        assert_eq!(status, 1);
        String::from_utf8(output.concat()).unwrap()
    };
    let text = "# 1 \"a.c\"\n# 7 \"b.h\" 1\nint f() {\n# 40 \"a.c\" 2\n\nreturn 1;";
    let message = r#"expected "}" or a statement, found end of input"#;
    for flag in ["--check", "--count"] {
        assert_eq!(run(&[flag], text), format!("error a.c:41:10: {message}\n"));
    }
    let report = run(&[], text);
    for part in [message, "--> a.c:41:10", "41 | return 1;", "::: b.h:7:9", "opened here"] {
        assert!(report.contains(part), "{report}");
    }
    // Until a marker names a file, it is the one that was read.
    assert!(run(&["--check"], "#line 9\nint a = ;").starts_with(&format!("error {name}:9:9: ")));
    assert!(run(&["--check"], "?\n# 9 \"a.c\"").starts_with(&format!("error {name}:1:1: ")));
}

/// What comes before, opens a level, is innermost, closes a level, and comes after.
const NESTINGS: [[&str; 5]; 27] = [
    ["int a = ", "(", "1", ")", ";"],
    ["int a = ", "(int)", "1", "", ";"],
    ["int a = ", "(int)(", "1", ")", ";"],
    ["int a = ", "--", "a", "", ";"],
    ["int a = ", "f(a[", "1", "])", ";"],
    ["int a = ", "a ? ", "1", " : 2", ";"],
    ["int a = ", "a = 1 + (", "1", ")", ";"],
    ["int a = ", "(int[", "1", "]){0}", ";"],
    ["int a = ", "(int[", "1", "])0", ";"],
    ["int a = ", "sizeof(int[", "1", "])", ";"],
    ["int a = ", "sizeof(int[", "1", "]){0}", ";"],
    ["int a = ", "({ ", "1", "; })", ";"],
    ["int a = ", "{ [0] = ", "1", " }", ";"],
    ["int ", "(*", "a", ")(void)", ";"],
    ["void f(int ", "(", "a", ")", ");"],
    ["void f(", "int (", "int", ")", ");"],
    ["", "struct { ", "int a;", " } a;", ""],
    ["", "const typeof(", "int", ")", " a;"],
    ["", "int f() { ", "a;", " }", ""],
    ["int f() ", "{ a: ", "a;", " }", ""],
    ["int f() { ", "if (a) for (;;) ", "a;", " else ;", " }"],
    ["int f() { ", "__attribute__((a(({ ", "1;", " })))) int a;", " }"],
    ["int f() { ", "[[gnu::aligned(({ ", "1;", " }))]] a: ;", " }"],
    ["int f() { ", "[[gnu::aligned(({ ", "1;", " }))]] int a;", " }"],
    ["[[a::b(", "([{", "c", "}])", ")]];"],
    ["void f(", "int n; int (", "int", ")", ");"],
    ["int ", "(__attribute__(()) ", "a", ")", ";"],
];

fn nested([before, open, inner, close, after]: [&str; 5], depth: usize) -> String {
    [before, &open.repeat(depth), inner, &close.repeat(depth), after].concat()
}

#[test]
fn takes_deep_nesting_and_refuses_far_deeper() {
    for nesting in NESTINGS {
        println!("{nesting:?}");
        C.assert_limits_nesting(|depth| nested(nesting, depth));
    }
}

#[test]
fn nesting_is_never_exponential() {
    let mut options = Options::default();
    options.max_steps = Some(200_000);
    for nesting @ [before, open, inner, close, after] in NESTINGS {
        let broken = [[before, open, "@", close, after], [before, open, inner, "", "@"]];
        for (parts, is_valid) in [(nesting, true), (broken[0], false), (broken[1], false)] {
            let text = nested(parts, 24);
            let mut parser = c::Parser::new(&text);
            parser.options = options.clone();
            let error = parser.translation_unit().err().map(|it| it.kind());
            assert_eq!(error.is_none(), is_valid, "{parts:?}");
            assert!(
                !matches!(error, Some(ErrorKind::StepLimit | ErrorKind::NestingLimit)),
                "{parts:?}"
            );
        }
    }
}

#[test]
fn takes_a_long_sum() {
    let text = format!("int a = 1{};", "+1".repeat(299_999));
    C.assert_takes_long_input(&text, ("Integer", 300_000), "}");
}

#[test]
fn takes_a_long_list() {
    let text = format!("int a[] = {{{}}};", "1,".repeat(300_000));
    C.assert_takes_long_input(&text, ("Integer", 300_000), "}");
}

#[test]
fn chains_are_not_nesting() {
    let chains = [
        ("", "if (a) ; else ", ";", "Branch"),
        ("switch (a) ", "case 1: ", ";", "Case"),
        ("", "a: ", "", "Label"),
        ("a", ", a", ";", "Comma"),
        ("a", "->a", ";", "Arrow"),
        ("int ", "*", "a;", "Pointer"),
    ];
    for (before, link, after, kind) in chains {
        let text = in_function(&[before, &link.repeat(10_000), after].concat());
        C.assert_takes_long_input(&text, (kind, 10_000), "}");
    }
}

#[test]
fn remembers_many_typedefs() {
    let declare = (0..5_000).map(|n| format!("typedef int t{n};"));
    let hide_and_use = (0..5_000).map(|n| format!("void f(int t{n}) {{ t{n} * a; }} t{n} * a;"));
    let counts = C.counts(declare.chain(hide_and_use).collect::<String>());
    assert_eq!((counts["Binary"], counts["TypedefName"]), (5_000, 5_000));
}

#[test]
fn the_commonest_nodes_are_small() {
    assert!(size_of::<Expression>() <= 4 * size_of::<usize>());
    assert!(size_of::<Statement>() <= 7 * size_of::<usize>());
}

#[test]
fn meets_the_common_rules() {
    assert_eq!(C.counts(C.sample)["FunctionDefinition"], 2);
    C.assert_reads_any_saved_form();
    C.assert_survives_mutations(200);
}
