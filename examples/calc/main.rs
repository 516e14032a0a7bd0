//! A calculator that evaluates as it parses, with its variables held in state.

#[path = "../common/mod.rs"]
mod common;
mod repl;

use autumn::{Ast, grammar};
use common::{Example, Parsed, Reader};

#[derive(Ast)]
struct Program<'a> {
    lines: Vec<Line<'a>>,
}

#[derive(Ast)]
enum Line<'a> {
    Assign { name: &'a str, value: f64 },
    Value(f64),
}

grammar! {
    /// If it `wraps`, an expression that cannot end at a line break goes on in the next line.
    grammar calc(wraps: bool) for str {
        use grammar autumn::text;

        state variables: SymbolTable<String, f64>;
        state is_enclosed: CopyState<bool>;

        skip = blanks (if { is_enclosed.get() } line_break)*;
        token blanks = [' ' | '\t']* ("#" [^ '\r' | '\n']*)?;
        token line_break = if { wraps } ['\r' | '\n'] blanks;
        /// Stands where more has to come.
        rule on = quiet(line_break*);
        rule enclosed<T>(inner: rule<T>) -> T = scoped(is_enclosed, do { is_enclosed.set(true) } it:inner { it });
        word = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_'];

        #[label = "end of line"]
        token separator = ['\r' | '\n' | ';'];
        token name -> &str = name:text::identifier() if { name != "let" && name != "in" } { name };

        pub rule program -> Program<'input> =
            separator* lines:line ** (separator+) separator* => Program;

        rule line -> Line<'input> =
              name:name "=" !"=" on value:expression do { variables.insert(name.into(), value) } => Line::Assign
            / value:expression => Line::Value(value);

        #[label = "an expression"]
        rule expression -> f64 = precedence {
            none   { a:@ "==" on b:@ { f64::from(a == b) } / a:@ "<" on b:@ { f64::from(a < b) } }
            left   { a:@ "+" on b:@ { a + b } / a:@ "-" on b:@ { a - b } }
            left   { a:@ "*" on b:@ { a * b } / a:@ "/" on b:@ if { b != 0.0 } else "division by zero" { a / b } }
            prefix { "-" on a:@ { -a } }
            right  { a:@ "^" on b:@ { a.powf(b) } }
            atom   { text::number() / local / variable / value:enclosed("(" it:expression { it }) ")" { value } }
        };

        rule variable -> f64 =
            name:name {? variables.get(name).copied().ok_or_else(|| format!("`{name}` has no value")) };

        /// `let x = 2 in x * x`. Afterwards `x` is whatever it was before.
        rule local -> f64 =
            (name, value):enclosed("let" name:name "=" value:expression { (name, value) }) "in" on
            result:scoped(variables, do { variables.insert(name.into(), value) } it:expression { it })
            { result };
    }
}

const CALC: Example = Example {
    name: "calc",
    document: None,
    sample: b"# The area of a ring\npi = 3.14159\nr = 2\npi * ((let r = 3 in r ^ 2) - r ^ 2)\n-2 ^ -r < 0\n",
    reader: Reader::Text {
        decode: common::decode,
        parse: |text, options| {
            let mut parser = calc::Parser::new(text, false);
            parser.options = options;
            Parsed::new(parser.program(), parser.errors)
        },
    },
};

fn main() -> std::process::ExitCode {
    CALC.main_with(Some(repl::main))
}

#[cfg(test)]
mod tests {
    use super::{CALC, Line, calc};

    fn values(text: &str) -> Vec<f64> {
        let value = |line| match line {
            Line::Assign { value, .. } | Line::Value(value) => value,
        };
        calc::program(text, false).unwrap().lines.into_iter().map(value).collect()
    }

    #[test]
    fn operators_bind_as_usual() {
        assert_eq!(
            values("1 + 2 * 3; 8 - 2 - 1; 2 ^ 3 ^ 2; -2 ^ 2; 2 ^ -1; 1 < 2"),
            [7.0, 5.0, 512.0, -4.0, 0.5, 1.0]
        );
        assert_eq!(CALC.errors("1 == 1 == 1")[0].offset(), 7);
    }

    #[test]
    fn variables_are_recalled_and_scoped() {
        assert_eq!(
            values("x = 2\nx = x + 1\n(let x = 10 in x) + x\nx == 3"),
            [2.0, 3.0, 13.0, 1.0]
        );
        assert_eq!(CALC.messages("(let y = 1 in y) + y"), ["1:20: `y` has no value"]);
        assert_eq!(CALC.messages("1 / (2 - 2)"), ["1:5: division by zero"]);
    }

    #[test]
    fn meets_the_common_rules() {
        CALC.assert_reads_any_saved_form();
        CALC.assert_limits_nesting(|depth| "(".repeat(depth) + "1" + &")".repeat(depth));
        CALC.assert_takes_long_input(&format!("1{}", "+1".repeat(299_999)), ("Value", 1), "+");
        CALC.assert_survives_mutations(500);
    }
}
