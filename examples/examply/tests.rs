use std::collections::BTreeSet;
use std::fmt::Write;

use autumn::ErrorKind;

use super::EXAMPLY;
use super::grammar::examply;

/// A program that has these lines as the body of a function, from its line 3.
fn in_function(body: &str) -> String {
    body.lines()
        .fold("class Main\n  fun main()\n".to_owned(), |text, line| text + "    " + line + "\n")
}

/// The tree of those lines.
fn statements(body: &str) -> String {
    let tree = EXAMPLY.tree(in_function(body));
    let lines = tree.lines().skip(3).map(|line| line[6..].trim_start_matches("body: "));
    lines.collect::<Vec<_>>().join("\n")
}

/// The names that are called as constructors, in order.
fn constructed(text: &str) -> Vec<String> {
    let tree = EXAMPLY.tree(text);
    let names = tree.split("CtorCall name=\"").skip(1);
    names.map(|rest| rest.split('"').next().unwrap().to_owned()).collect()
}

fn places(text: &str) -> Vec<(usize, usize)> {
    EXAMPLY.errors(text).iter().map(|error| (error.line(), error.column())).collect()
}

#[test]
fn has_just_the_kinds_of_the_language() {
    let rest = in_function("while this\n  break\n  continue\nthis(1)");
    let text = format!("{}{rest}", std::str::from_utf8(EXAMPLY.sample).unwrap());
    let kinds = "File Import SimpleType FunType Class Alias Val Var Fun Constructor If While Return \
        Break Continue Skip Assign Sum Diff MethodCall FieldAccess StringLit IntegerLit This ThisCall \
        SuperCall Identifier Lambda CtorCall FunCall";
    let found: BTreeSet<_> = EXAMPLY.counts(text).into_keys().collect();
    assert_eq!(found, kinds.split(' ').collect());
}

#[test]
fn operators_associate() {
    assert_eq!(
        statements("a = b = 1 - 2 + c.d.e().f"),
        r#"Assign
  target: Identifier "a"
  value: Assign
    target: Identifier "b"
    value: Sum
      left: Diff
        left: IntegerLit "1"
        right: IntegerLit "2"
      right: FieldAccess name="f"
        receiver: MethodCall name="e"
          receiver: FieldAccess name="d"
            receiver: Identifier "c""#
    );
}

#[test]
fn a_block_is_a_lambda_or_a_class_body() {
    assert_eq!(
        statements("x = f(1) a, b ->\n  return\nclass T\nval y = T()\n  var z"),
        r#"Assign
  target: Identifier "x"
  value: FunCall name="f"
    arguments: IntegerLit "1"
    arguments: Lambda parameters=["a", "b"]
      body: Return
Class name="T"
Val name="y"
  value: CtorCall name="T"
    body: Var name="z""#
    );
    assert_eq!(EXAMPLY.counts(in_function("a.b().c.d()\n  skip"))["Lambda"], 1);
    assert!(!EXAMPLY.counts(in_function("if f()\n  skip")).contains_key("Lambda"));
    assert_eq!(
        EXAMPLY.messages(in_function("class T\nT()\n  skip")),
        [r#"5:7: expected a declaration, found "skip""#]
    );
}

#[test]
fn refuses_what_the_language_lacks() {
    let bodies = [
        "(a.f())\n  skip",
        "a + f()\n  skip",
        "a.b\n  skip",
        "a.b = f()\n  skip",
        "return f()\n  skip",
        "this()\n  skip",
        "class T\nT() x ->\n  var y",
        "f() x ->",
        "super",
        "val if",
        "a_b",
        "if a",
        "fun f()",
        "skip skip",
        "f(1,\n2)",
        "f(1,)",
        "\"a\nb\"",
        "{ }",
    ];
    for body in bodies {
        assert_ne!(EXAMPLY.errors(in_function(body)), [], "{body}");
    }
    for text in ["val x", " class A", "import A", "class A class B"] {
        assert_ne!(EXAMPLY.errors(text), [], "{text}");
    }
    assert_eq!(EXAMPLY.messages("class A\n ?"), [r#"2:2: expected a declaration, found "?""#]);
    assert_eq!(EXAMPLY.messages("class A\nimport a:B"), ["2:1: imports come before all classes"]);
    assert_eq!(EXAMPLY.counts(in_function("iffy = classy + größe2"))["Identifier"], 3);
    assert_eq!(EXAMPLY.tree("\n \n"), "File\n");
}

#[test]
fn a_type_is_visible_from_its_definition_to_the_end_of_its_block() {
    let body = "A()\nB()\nMain()\nif x\n  class B\n  B()\nB()\nf()\n  alias C = (X) -> Y\n  C()\nC()\nLater()";
    let text = format!("import p.q:A\n{}class Later", in_function(body));
    assert_eq!(constructed(&text), ["A", "Main", "B", "C"]);
}

#[test]
fn inner_classes_are_inherited() {
    let ancestors =
        "class A\n  class I\n    class J\n  fun f()\n    class Local\nclass B: A\n  class K\n";
    let uses = "  val x = f(I(), J(), K(), Local())\n";
    assert_eq!(constructed(&format!("{ancestors}class C\n{uses}")), [""; 0]);
    assert_eq!(constructed(&format!("{ancestors}class C: B\nclass D: C\n{uses}")), ["I", "K"]);
    assert_eq!(constructed(&format!("{ancestors}alias C = B\nclass D: C\n{uses}")), ["I", "K"]);
    assert_eq!(constructed(&format!("{ancestors}class C: A\n class D: I\n{uses}")), ["I", "J"]);
    let anonymous = format!("{ancestors}class C\n val y = A()\n{uses} val z = I()");
    assert_eq!(constructed(&anonymous), ["A", "I"]);
}

#[test]
fn the_nearest_type_of_a_name_counts() {
    let start = "class A\n class T\n  class Inherited\nclass T\n class Outer\nclass B: A\n";
    let heir = " class C: T\n  val x = f(Inherited(), Outer(), Own())";
    assert_eq!(constructed(&format!("{start}{heir}")), ["Inherited"]);
    assert_eq!(constructed(&format!("{start} class T\n  class Own\n{heir}")), ["Own"]);
    assert_eq!(constructed(&format!("{start}class D\n{heir}")), ["Outer"]);
}

#[test]
fn no_class_inherits_from_one_around_it() {
    let error =
        |place, name| [format!("{place}: cannot inherit from `{name}` inside its own definition")];
    assert_eq!(EXAMPLY.messages("class A\n class B\n  class C: A"), error("3:12", "A"));
    assert_eq!(EXAMPLY.messages("class A\n alias B = A\n class C: B"), error("3:11", "B"));
    assert_eq!(EXAMPLY.messages("class A\n val x = A()\n  var y"), error("2:10", "A"));
    assert_eq!(EXAMPLY.messages("class A: A"), error("1:10", "A"));
    assert_eq!(EXAMPLY.errors("class A\n class A\n class B: A\n class C: Unknown"), []);
}

#[test]
fn indentation_must_fit_a_block() {
    assert_eq!(EXAMPLY.counts("class A\n\tvar x\n\n    var y\n  \tvar z")["Var"], 3);
    assert_eq!(EXAMPLY.messages("class A\n  var x\n    var y"), ["3:5: unexpected indentation"]);
    assert_eq!(
        EXAMPLY.messages("class A\n    var x\n  var y\n  var z"),
        ["3:3: this line goes back to a column where no block was opened"]
    );
}

#[test]
fn reports_three_mistakes_as_three_errors() {
    let text = in_function("val = 1\nif a +\n  f(\n  skip\nreturn");
    assert_eq!(places(&text), [(3, 9), (4, 11), (5, 9)]);
    let tree =
        EXAMPLY.inspect(&text, |parsed| autumn::ast::tree(&*parsed.tree.unwrap()).to_string());
    assert!(tree.ends_with("body: Return\n"), "{tree}");

    let text =
        "import a:\nclass A\n    var x\n      var y\n    fun f()\n        skip\n  var z\nclass B";
    assert_eq!(places(text), [(1, 10), (4, 7), (7, 3)]);
    let text = "class A\n class B: A\n  var x\n fun f()\n var s = \"a\nclass C";
    assert_eq!(places(text), [(2, 11), (5, 2), (5, 12)]);
}

#[test]
fn a_mistake_on_any_line_is_one_error() {
    let lines: Vec<_> = std::str::from_utf8(EXAMPLY.sample).unwrap().lines().collect();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
        let text = line.trim_start();
        for broken in [format!("{line} ?"), line.replace(text, &format!("?{text}"))] {
            let mut lines = lines.clone();
            lines[index] = &broken;
            let found: Vec<_> = places(&lines.join("\n")).iter().map(|place| place.0).collect();
            assert_eq!(found, [index + 1], "{broken}");
        }
    }
}

#[test]
fn nesting_takes_steps_in_proportion() {
    let blocks = |head: &str, last: &str| {
        let heads = (0..200).map(|depth| format!("{:depth$}{head}\n", ""));
        heads.collect::<String>() + &" ".repeat(200) + last
    };
    for last in ["x", "?"] {
        let brackets = [("(", ")"), ("f(", ")"), ("Main(", ")"), ("a.f(", ").g"), ("{ ", " }")]
            .map(|(open, close)| open.repeat(200) + last + &close.repeat(200));
        for body in
            brackets.into_iter().chain(["x = f()", "a.f() b ->", "if a"].map(|it| blocks(it, last)))
        {
            let text = in_function(&body);
            let parse = || {
                let mut parser = examply::Parser::new(&text);
                (parser.options.recover, parser.options.max_steps) = (true, Some(200_000));
                parser.file().ok();
                parser.errors.iter().map(|error| error.kind()).collect::<Vec<_>>()
            };
            let kinds = EXAMPLY.inspect("", |_| parse());
            assert_eq!(kinds, vec![ErrorKind::Syntax; usize::from(last == "?")], "{}", &body[..9]);
        }
    }
}

#[test]
fn takes_a_long_line_of_heirs() {
    let mut text = "class C0\n class First\n".to_owned();
    for n in 1..3_000 {
        writeln!(text, "class C{n}: C{}\n class I{n}\n val x = First()", n - 1).unwrap();
    }
    assert_eq!(EXAMPLY.counts(text)["CtorCall"], 2_999);
}

#[test]
fn limits_nesting() {
    EXAMPLY.assert_limits_nesting(|depth| {
        in_function(&("f({".repeat(depth) + "1" + &"})".repeat(depth)))
    });
    EXAMPLY.assert_limits_nesting(|depth| {
        format!("alias A = {}T{}", "(".repeat(depth), ") -> T".repeat(depth))
    });
    for head in ["class A", "val x = f()"] {
        EXAMPLY.assert_limits_nesting(|depth| {
            let lines = (1..=depth.min(2_100)).map(|depth| format!("{:depth$}{head}\n", ""));
            "class A\n".to_owned() + &lines.collect::<String>()
        });
    }
}

#[test]
fn takes_a_long_sum() {
    let text = format!("class A\n val x = 1{}", "+1".repeat(299_999));
    EXAMPLY.assert_takes_long_input(&text, ("Sum", 299_999), "+");
}

#[test]
fn meets_the_common_rules() {
    EXAMPLY.assert_reads_any_saved_form();
    EXAMPLY.assert_survives_mutations(250);
}
