use super::FIXITY;
use crate::ast::{Expr, Item};
use crate::grammar::fixity;

const PRELUDE: &str = "infix 4 ==, <; infixr 5 :; infixl 6 +, -; infixl 7 *; infixr 8 ^\n";

fn bracketed(expression: &Expr) -> String {
    match expression {
        Expr::Binary { operator, left, right } => {
            format!("({} {operator} {})", bracketed(left), bracketed(right))
        }
        Expr::Apply { function, argument } => {
            format!("({} {})", bracketed(function), bracketed(argument))
        }
        Expr::Let { body, .. } | Expr::Lambda { body, .. } => format!("{{{}}}", bracketed(body)),
        Expr::Variable(name) => (*name).to_owned(),
        _ => "_".to_owned(),
    }
}

/// How the expressions of a program are grouped, also after recovery.
fn groups(text: &str) -> Vec<String> {
    let text = format!("{PRELUDE}{text}");
    let mut parser = fixity::Parser::new(&text);
    parser.options.recover = true;
    let group = |item: &Item| match item {
        Item::Expression(expression) => Some(bracketed(expression)),
        Item::Invalid => Some("invalid".to_owned()),
        Item::Declarations(_) => None,
    };
    parser.program().unwrap().items.iter().filter_map(group).collect()
}

fn messages(text: &str) -> Vec<String> {
    FIXITY.messages(format!("{PRELUDE}{text}"))
}

#[test]
fn operators_group_as_declared() {
    assert_eq!(groups("a - b + c; a : b : c : d"), ["((a - b) + c)", "(a : (b : (c : d)))"]);
    assert_eq!(groups("a * b + c ^ d * e == f x y"), ["(((a * b) + ((c ^ d) * e)) == ((f x) y))"]);
    assert_eq!(groups("infixl 7 `div`\na + b `div` c * d"), ["(a + ((b div c) * d))"]);
    assert_eq!(groups("infixl ?\na ? b ^ c"), ["((a ? b) ^ c)"]);
    assert_eq!(groups("a * \\x -> x + b"), ["(a * {(x + b)})"]);
}

#[test]
fn symbols_are_read_whole() {
    assert_eq!(groups("infixr 1 -->, =>, +-\na --> b => c +- d -- e"), ["(a --> (b => (c +- d)))"]);
    assert_eq!(groups("a == b; leté in' iffy"), ["(a == b)", "((leté in') iffy)"]);
}

#[test]
fn an_indented_line_continues_its_item() {
    for line_break in ["\n", "\r\n", "\r"] {
        assert_eq!(groups(&"a\n\n-- note\n  + b\nc".replace('\n', line_break)), ["(a + b)", "c"]);
    }
    assert_eq!(FIXITY.tree("\n-- nothing\n"), FIXITY.tree(""));
}

#[test]
fn a_declaration_holds_to_the_end_of_its_scope() {
    assert_eq!(groups("(let infixl 9 + in a * b + c) * d + e"), ["(({(a * (b + c))} * d) + e)"]);
    assert_eq!(groups("a - b - c\nlet infixr 6 -\na - b - c"), ["((a - b) - c)", "(a - (b - c))"]);
    assert_eq!(
        messages("(let infixl 1 ? in a ? b) ? c"),
        ["2:27: `?` has no `infixl`, `infixr` or `infix` declaration in scope"]
    );
}

#[test]
fn an_abandoned_declaration_leaves_no_trace() {
    assert_eq!(groups("let infixr 6 - in a\na - b - c"), ["{a}", "((a - b) - c)"]);
    assert_eq!(groups("infixr 6 - )\na - b - c"), ["invalid", "((a - b) - c)"]);

    let mut parser = fixity::Parser::new("infixl 1 +\nlet infixl 2 * in a");
    parser.program().unwrap();
    assert_eq!(parser.state.operators.keys().collect::<Vec<_>>(), [&"+"]);
}

#[test]
fn operators_that_do_not_associate_cannot_be_mixed() {
    let cannot_mix = |place, pair| [format!("{place}: cannot mix {pair} without parentheses")];
    assert_eq!(messages("a == b == c"), cannot_mix("2:8", "`==` (infix 4) and `==` (infix 4)"));
    assert_eq!(messages("a == b + c < d"), cannot_mix("2:12", "`==` (infix 4) and `<` (infix 4)"));
    assert_eq!(
        messages("infixr 6 <>\nx : a + b <> c"),
        cannot_mix("3:11", "`+` (infixl 6) and `<>` (infixr 6)")
    );
    assert_eq!(messages("\\x -> a < b < c"), cannot_mix("2:13", "`<` (infix 4) and `<` (infix 4)"));
    assert_eq!(groups("(a == b) == c"), ["((a == b) == c)"]);
}

#[test]
fn reports_three_mistakes_as_three_errors() {
    let expected = [
        "2:8: a level goes from 0 to 9",
        r#"3:5: expected an expression, found "]""#,
        r#"5:7: expected an escape, found "q""#,
    ];
    assert_eq!(messages("infixl 10 ?\na + ]\na\nb + \"\\q\""), expected);
}

#[test]
fn meets_the_common_rules() {
    FIXITY.assert_reads_any_saved_form();
    for (open, close) in [("(", ")"), ("[f ", "]"), ("a + a * (", ")"), ("let x = ", " in x")] {
        FIXITY.assert_limits_nesting(|depth| {
            format!("{PRELUDE}{}a{}", open.repeat(depth), close.repeat(depth))
        });
    }
    FIXITY.assert_survives_mutations(250);
}

#[test]
fn a_long_chain_is_not_nesting_in_either_direction() {
    let sum = format!("infixl 6 +\n1{}", "+1".repeat(299_999));
    FIXITY.assert_takes_long_input(&sum, ("Number", 300_000), ")");
    let list = format!("infixr 5 :\n1{}", ":1".repeat(49_999));
    assert_eq!(FIXITY.counts(list)["Binary"], 49_999);
}
