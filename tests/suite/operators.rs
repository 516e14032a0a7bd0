//! The levels of `precedence`.

use autumn::grammar;

grammar! {
    grammar operators for str {
        pub rule expr -> String = precedence {
            right   { c:@ "?" t:@ ":" f:@ { format!("({c}?{t}:{f})") } }
            #[strict]
            prefix  { "not " a:@ { format!("(not {a})") } }
            none    { a:@ "==" b:@ { format!("({a}=={b})") } }
            left    { a:@ "+" b:@ { format!("({a}+{b})") } / a:@ "-" b:@ { format!("({a}-{b})") } }
            prefix  { "-" a:@ { format!("(-{a})") } }
            right   { a:@ "^" b:@ { format!("({a}^{b})") } }
            postfix { a:@ "!" { format!("({a}!)") } / f:@ "(" all:expr ** "," ")" { format!("{f}{all:?}") } }
            atom    { [c @ 'a'..='z'] { c.into() } / "(" e:expr ")" { e } }
        };

        pub rule matched -> &str = $(expr);

        rule fold<T: std::ops::Sub<Output = T>>(operand: rule<T>, sign: &str) -> T = precedence {
            left { a:@ text(sign) b:@ { a - b } }
            atom { operand }
        };
        pub rule difference -> i32 = fold([c @ '0'..='9'] { c as i32 - 48 }, "~");
    }
}

#[test]
fn each_kind_of_level_groups_as_declared() {
    for (text, tree) in [
        ("a-b+c", "((a-b)+c)"),
        ("a^b^c", "(a^(b^c))"),
        ("-a^b", "(-(a^b))"),
        ("-a+b", "((-a)+b)"),
        ("a^-b", "(a^(-b))"),
        ("a^-b+c", "((a^(-b))+c)"),
        ("--a!!", "(-(-((a!)!)))"),
        ("a?b?c:d:e?f:g", "(a?(b?c:d):(e?f:g))"),
        ("not not a==b", "(not (not (a==b)))"),
        ("f(a,b)!", "(f[\"a\", \"b\"]!)"),
    ] {
        assert_eq!(operators::expr(text).unwrap(), tree);
        assert_eq!(operators::matched(text), Ok(text));
    }
    assert_eq!(operators::difference("9~2~3"), Ok(4));
}

#[test]
fn non_associative_and_strict_levels_refuse() {
    assert_eq!(operators::expr("a==b==c").unwrap_err().offset(), 4);
    assert_eq!(operators::expr("x?y:a==b==c").unwrap_err().offset(), 8);
    assert!(operators::expr("a==not b").is_err());
}

grammar! {
    grammar wrapped for str {
        state bound: StackState<char>;
        pub state plain: CopyState<bool>;

        pub rule expr -> String = precedence {
            prefix  { scoped(bound, "\\" [c] do { bound.push(c) } a:@ { format!("(\\{c} {a})") }) }
            none    { a:@ ".." b:@? { format!("({a}..{})", b.unwrap_or_default()) } }
            left    { if { !plain.get() } !"0" a:@ "-" b:quiet(@) { format!("({a}-{b})") } }
            postfix { f:@ all:(" " a:@ { a })+ { format!("{f}[{}]", all.join(",")) } }
            atom    { [c @ '0'..='9'] { c.into() } / [c if bound.iter().any(|it| *it == c)] { c.into() } }
        };
    }
}

#[test]
fn a_last_operand_keeps_its_level_inside_another_expression() {
    for (text, tree) in [
        ("1-2-3", "((1-2)-3)"),
        ("1-2..", "((1-2)..)"),
        ("1..2-3", "(1..(2-3))"),
        ("1 2 3-4", "(1[2,3]-4)"),
        ("\\x1-x", "(\\x (1-x))"),
        ("1-\\xx-2", "((1-(\\x x))-2)"),
    ] {
        assert_eq!(wrapped::expr(text).as_deref(), Ok(tree));
    }
    assert!(wrapped::expr("1..2..3").is_err() && wrapped::expr("1-\\xx-x").is_err());
}

#[test]
fn guards_and_lookaheads_can_come_ahead_of_a_left_operand() {
    assert!(wrapped::expr("0-1").is_err() && wrapped::expr("1-0").is_ok());
    let mut parser = wrapped::Parser::new("1-2");
    parser.state.plain.set(true);
    assert_eq!(parser.expr().unwrap_err().offset(), 1);
}

grammar! {
    grammar may_be_empty for str {
        pub state tried: CopyState<u8>;

        pub rule expr -> usize = precedence {
            left    { a:@ "+" b:@ { a + b } }
            left    { a:@ b:@? { a * b.unwrap_or(1) } }
            postfix { a:@ marks:"!"* do { tried.set(tried.get() + 1) } { a + marks.len() } }
            atom    { "2" { 2 } }
        };
    }
}

#[test]
fn an_operator_that_matches_nothing_is_undone_and_leaves_looser_ones_their_turn() {
    let mut parser = may_be_empty::Parser::new("2+22!+2");
    assert_eq!((parser.expr(), parser.state.tried.get()), (Ok(10), 1));
}

grammar! {
    grammar alike for str {
        pub state has_spaceship: CopyState<bool>;
        skip = " "*;
        word = ['a'..='z'];
        token order -> &str = $("<=" / "<<<" / "<");

        pub rule expr -> String = precedence {
            left    { a:@ "&&" b:@ { format!("({a} and {b})") } }
            left    { a:@ "is" b:@ { format!("({a} is {b})") } / a:@ "is" "not" b:@ { format!("({a} isn't {b})") } }
            left    { a:@ "!=" b:@ { format!("({a} != {b})") } / a:@ "<<" b:@ { format!("({a} shl {b})") } }
            left    { a:@ "<=>" if { has_spaceship.get() } b:@ { format!("({a} cmp {b})") } }
            left    { a:@ "&" ~ b:@ { format!("({a} & {b})") } / a:@ it:order b:@ { format!("({a} {it} {b})") } }
            none    { a:@ "&|" b:@ { format!("({a} once {b})") } }
            prefix  { it:$(['&' | '<' | '>' | '|' | '-'] / "not") "" a:@ { format!("({it}{a})") } / "--" a:@ { format!("(dec {a})") } }
            postfix { a:@ "!" { format!("({a}!)") } / a:@ "?" { format!("({a}?)") } / a:@ "?." c:['x'] { format!("({a}?.{c})") } }
            atom    { it:$(['1'..='9'] / ".") "" { it.into() } }
        };

        pub rule juxtaposed = precedence { left { @ "?" @ } left { @ "?." ['x'] @ } atom { "1" / ".5" } };
    }
}

#[test]
fn an_operator_is_not_hidden_by_a_shorter_one() {
    for (text, tree) in [
        ("1&&2", "(1 and 2)"),
        ("1&2&&3& &4", "((1 & 2) and (3 & (&4)))"),
        ("1 is not 2", "(1 isn't 2)"),
        ("1!=2!", "(1 != (2!))"),
        ("1<<2", "(1 shl 2)"),
        ("1<<<2<3", "((1 <<< 2) < 3)"),
        ("1<=>2", "(1 <= (>2))"),
        ("--1", "(dec 1)"),
        ("- -1", "(-(-1))"),
        ("1?.x?", "((1?.x)?)"),
    ] {
        assert_eq!(alike::expr(text).as_deref(), Ok(tree), "{text}");
    }
    assert!(alike::expr("1&|2&|3").is_err() && alike::juxtaposed("1?.5").is_ok());
    let mut parser = alike::Parser::new("1<=>2");
    parser.state.has_spaceship.set(true);
    assert_eq!(parser.expr().unwrap(), "(1 cmp 2)");
}

grammar! {
    grammar open_ended for str {
        pub rule expr -> String = precedence {
            prefix { "^" a:@? { format!("(^{})", a.unwrap_or_default()) } }
            none   { a:@ ".." b:@? { format!("({a}..{})", b.unwrap_or_default()) } }
            left   { a:@ "+" b:recover(@, "" { "?".into() }) { format!("({a}+{b})") } }
            none   { a:@ "*" b:@ { format!("({a}*{b})") } }
            atom   { "1" { "1".into() } }
        };
    }
}

#[test]
fn tighter_operators_follow_one_whose_operand_is_absent() {
    assert_eq!(open_ended::expr("1..*1").unwrap(), "((1..)*1)");
    assert_eq!(open_ended::expr("^*1").unwrap(), "((^)*1)");
    assert!(open_ended::expr("1....1").is_err() && open_ended::expr("1..1*1*1").is_err());
    let mut parser = open_ended::Parser::new("1+*1");
    parser.options.recover = true;
    assert_eq!((parser.expr().unwrap().as_str(), parser.errors.len()), ("((1+?)*1)", 1));
}

grammar! {
    grammar switched_off for str {
        pub state has_extras: CopyState<bool>;

        pub rule expr -> i32 = precedence {
            none   { a:@ "<" b:@ { a - b } / a:@ "=" if { has_extras.get() } else a: "off" b:@ { a - b } }
            left   { a:@ "+-" if { has_extras.get() } else "no `+-` after {a}" b:@ { a * b } }
            left   { a:@ "+" b:@ { a + b } }
            prefix { "-" a:@ { -a } }
            atom   { "3" { 3 } }
        };
    }
}

#[test]
fn a_guard_switches_an_operator_off_whatever_its_message_mentions() {
    assert_eq!(switched_off::expr("3+-3"), Ok(0));
    assert!(switched_off::expr("3<3=3").unwrap_err().message().starts_with("expected"));

    let mut parser = switched_off::Parser::new("3+-3");
    parser.state.has_extras.set(true);
    assert_eq!(parser.expr(), Ok(9));
}
