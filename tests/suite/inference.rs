//! Sound grammars compile, also where only rustc knows a type.

use std::fmt::Debug;
use std::str::FromStr;

use autumn::grammar;

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Byte(u8),
    Wide(u64),
    End,
}

/// Generated code must not use this name for a variable.
#[allow(non_upper_case_globals)]
const input: u8 = 7;

type Nothing = ();

grammar! {
    grammar g for str {
        token number<T: FromStr> -> T = digits:$(['0'..='9']+) {? digits.parse::<T>().map_err(|_| "range") };
        #[memo]
        rule kept<T: FromStr + Clone> -> T = "(" remembered ")" n:number { n } / number;

        pub rule literal -> Value = n:("one" { 1 }) "b" { Value::Byte(n) } / n:("one" { 1 }) "w" { Value::Wide(n) };
        pub rule two_types -> Value =
            n:number "(" two_types ")" "b" { Value::Byte(n) }
            / n:number "(" two_types ")" if { n > 0 } "?" { Value::Wide(n) }
            / n:number "(" two_types ")" "b" "!" { Value::Byte(n) }
            / n:number "(" two_types ")" "w" { Value::Wide(n) }
            / "." { Value::End };
        pub rule two_types_inside -> Value =
            n:("(" two_types_inside ")" {? "300".parse().map_err(|_| "range") }) "b" { Value::Byte(n) }
            / n:("(" two_types_inside ")" {? "300".parse().map_err(|_| "range") }) if { n > 0 } "w" { Value::Wide(n) }
            / "." { Value::End };
        pub rule one_type -> Value =
            n:("(" one_type ")" {? "1".parse() }) if { n > 1 } "a" { Value::Byte(n) }
            / n:("(" one_type ")" {? "1".parse() }) if { n > 2 } "b" { Value::Byte(n) }
            / n:("(" one_type ")" {? "1".parse() }) "c" { Value::Byte(n) }
            / "." { Value::End };
        pub rule matched -> &str = $(one_type two_types);

        pub rule remembered -> Value =
            "w" n:kept { Value::Wide(n) } / n:kept "a" { Value::Byte(n) } / "-"? n:kept "b" { Value::Byte(n) };

        pub rule coerced -> Box<dyn Debug> = longest("a" { Box::new(1) } / "ab" { Box::new("x") });
        pub rule bytes -> &'static [u8] = longest("a" { b"1" } / "ab" { b"22" });
        pub rule adder -> Box<dyn Fn(&str) -> &str + '_> = a:$("a"+) { Box::new(move |it| &it[a.len()..]) };
        pub rule getter -> Box<dyn Fn(usize) -> &str + '_> = a:$("a"+) { Box::new(move |at| &a[at..]) };
        pub rule constant -> u8 = "c" { input };
        pub rule aliased -> Nothing = "a" "b" / "c";
    }
}

#[test]
fn alike_starts_may_have_two_types() {
    assert_eq!((g::literal("oneb"), g::literal("onew")), (Ok(Value::Byte(1)), Ok(Value::Wide(1))));
    assert_eq!(g::two_types("3(300(.)w)b"), Ok(Value::Byte(3)));
    assert_eq!(g::two_types_inside("((.)w)w"), Ok(Value::Wide(300)));
    assert_eq!(g::matched("(.)c1(.)w"), Ok("(.)c1(.)w"));
}

#[test]
fn alike_starts_of_one_inferred_type_are_matched_once() {
    let text = format!("{}.{}", "(".repeat(30), ")c".repeat(30));
    let mut parser = g::Parser::new(&text);
    parser.options.max_steps = Some(100);
    assert_eq!(parser.one_type(), Ok(Value::Byte(1)));
}

#[test]
fn a_memoized_rule_has_a_table_for_each_type() {
    assert_eq!(g::remembered("w(3b)300"), Ok(Value::Wide(300)));
    let text = format!("{}1b{}", "(".repeat(30), ")1b".repeat(30));
    let mut parser = g::Parser::new(&text);
    parser.options.max_steps = Some(500);
    assert_eq!(parser.remembered(), Ok(Value::Byte(1)));
}

#[test]
fn a_rules_type_reaches_its_actions() {
    assert_eq!(format!("{:?}", g::coerced("ab").unwrap()), "\"x\"");
    assert_eq!(g::bytes("ab").unwrap(), b"22");
    assert_eq!(g::adder("aa").ok().unwrap()("xyz"), "z");
    assert_eq!(g::getter("aaa").ok().unwrap()(1), "aa");
    assert_eq!((g::constant("c"), g::aliased("ab")), (Ok(7), Ok(())));
}
