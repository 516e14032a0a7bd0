//! What each check finds and what it lets pass. The wording is tested in `tests/ui`.

use crate::compile::diagnose;

const PRELUDE: &str = "pub state s: CopyState<u8>; rule _end = eof;";

/// The warnings by name, and the errors by message.
fn findings(items: &str) -> Vec<String> {
    let text = format!("[autumn] grammar g for str {{ {PRELUDE} {items} }}");
    let diagnostics = diagnose(text.parse().unwrap()).1;
    let warnings = diagnostics.warnings.iter().map(|it| it.lint.name().to_owned());
    diagnostics.errors.into_iter().map(|it| it.message).chain(warnings).collect()
}

/// Each line of `flagged` has exactly one finding, and each line of `clean` has none.
#[track_caller]
fn assert_finds(finding: &str, flagged: &str, clean: &str) {
    let mut wrong = Vec::new();
    for (lines, count) in [(flagged, 1), (clean, 0)] {
        for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let found = findings(&format!("pub rule r = {line};"));
            if found.len() != count || !found.iter().all(|it| it.contains(finding)) {
                wrong.push(format!("{line} gives {found:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn repetitions_of_nothing() {
    let flagged = r#"
        ("a"?)*
        ("a"*)+
        ("a"?)*<2..>
        ("a" / "")*
        ("a" / eof)*
        ("a" / &"b")*
        (&"a")*
        (!"a")*
        (!"end" "a"?)*
        (if { s.get() > 0 })*
        ("a" / do { s.set(1) })*
        "a"? ** (","?)
        until("a"?, "b")
        a*; rule a = b "x"?; rule b = "y"*
        a*; rule a = a "x" / ""
        many("a"?); rule many(item: rule) = item*
        (h::a()?)*; use grammar h
        " "; skip = (" "* / "x")*
        precedence { prefix { "-"? @ } atom { "1" } }
        precedence { prefix { quiet("-"? @) } atom { "1" } }
        precedence { prefix { sign @ } atom { "1" } }; rule sign = if { true }"#;
    let clean = r#"
        (!eof ("\n" / &eof))*
        (!_end ("\n" / _end))*
        (!eof [^'\n']* "\n"?)*
        (&"ab" "ab"?)*
        (&[_] ("a" / eof))*
        (&[c if c.is_ascii_digit()] ['0'..='9']*)*
        (t:$("a"*) if { !t.is_empty() })*
        (t:$("1"*) {? t.parse::<u8>() })*
        ("a"?)*<3>
        "a"? ** ","
        "a" ** (","?)
        until([^'\n']* "\n"?, eof)
        take(2)* text("x")* custom(f)*
        h::a()*; use grammar h
        many("a"); rule many(item: rule) = item*
        precedence { prefix { "-"+ @ } atom { "1" } }"#;
    assert_finds("can match nothing", flagged, clean);
}

#[test]
fn rules_without_a_base_case() {
    let flagged = r#"
        r
        r "a"
        "(" r ")"
        "(" r+ ")" / r "x"
        a "x"; rule a = "(" b; rule b = a ")"
        "x" / a; rule a = "a" a
        wrap(r); rule wrap(item: rule) = "(" item ")"
        do { s.set(1) } r
        precedence { left { @ "+" @ } atom { "(" r ")" } }"#;
    let clean = r#"
        "(" r? ")"
        "(" r ** "," ")"
        expected("nothing")
        "a" !r
        h::wrap(r); use grammar h
        wrap(r); rule wrap(item: rule) = "(" item? ")""#;
    assert_finds("can never match", flagged, clean);
}

#[test]
fn undefined_left_recursion() {
    let flagged = r#"
        !r "a"
        !a "a"; rule a = r "b"
        !(r "a" / r "b") "c"
        unless(r); rule unless(item: rule) = !item "a"
        also(!r); rule also(item: rule) = item "a""#;
    assert_finds("through this `!`", flagged, r#""a" !r"#);
    let flagged = r#"
        do { s.set(1) } r "a" / "b"
        mark a / "b"; rule mark = do { s.set(1) }; rule a = r "a""#;
    let clean = r#"
        r do { s.set(1) } "a" / "b"
        "a" do { s.set(1) } r / "b"
        if { s.get() > 0 } r "a" / "b"
        (do { s.set(1) } "x") r / "b"
        !eof [^'\n']* "\n"? do { s.set(1) } r / eof"#;
    assert_finds("writes a state ahead", flagged, clean);
}

#[test]
fn states_misused_in_hooks() {
    let flagged = r#"
        if { s.set(1); true }
        "a" { s.set(1) }
        [c if { s.set(1); true }]"#;
    let clean = r#"
        do { s.set(1) }
        "a" { let s = Cell::new(0); s.set(1) }
        "a" { s.get().pop() }
        "a" { own.set(1) }; pub state own: Counter"#;
    assert_finds("only `do { .. }` may", flagged, clean);
    let flagged = "do { opne.push(1) }; pub state open: StackState<u8>";
    let clean = r#"
        do { let opne = vec![]; opne.len() }; pub state open: StackState<u8>
        opne:"a"* { opne.len() }; pub state open: StackState<u8>
        do { OPEN.len() }; pub state open: StackState<u8>"#;
    assert_finds("did you mean `open`", flagged, clean);
}

#[test]
fn hidden_alternatives() {
    let flagged = r#"
        "<" / "<="
        "<" / "<="; skip = " "*
        "<" => Op::Less / "<=" => Op::AtMost
        "a" / "b" / "a"
        "a"i / "Ab"
        "é" / "éa"
        "a"* / "b" / "c"
        "a"? / "b"
        ['a'..='z']+ / "if"
        [^'"'] / "\\" [_]
        [_] / [c if c.is_alphabetic()]
        "a" / "a" if { s.get() > 0 }
        "a" / ("ab" / "ac")
        op / "<="; rule op = ">" / "<"
        a / b; token a = "<"; token b = "<="; skip = " "*
        a / a "(" ")"; rule a = [c if c.is_alphabetic()]+
        a / call; rule call = a "(" ")"; rule a = [LETTER]+
        (b / a) / a "("; rule a = [A]; rule b = [B]
        "if" "x" / "if" "x" "else"; word = ['a'..='z']; skip = " "*
        "if" / "if("; word = ['a'..='z']
        "1" / r "+" "1"
        "1" / "2" / r "+" "1" / r "-" "1"
        n / sum; rule sum = r "+" n; rule n = "1"
        n / r "+" n / "(" r ")"; rule n = "1"
        r "+" / r "++" / "1"
        precedence { postfix { @ "!" / @ "!" } atom { "1" } }"#;
    let clean = r#"
        "<=" / "<"
        "a" / "A"i
        "a"+ / "b"
        "in" / "int"; word = ['a'..='z']
        "in" / "int"; word = [c if c.is_alphabetic()]
        "<" if { s.get() > 0 } / "<="
        "<" !"=" / "<="
        "a" eof / "ab"
        [c if c.is_lowercase()] / "a"
        [LETTER] / "a"
        [^'a' if f()] / "b"
        !"if" ['a'..='z']+ / "if"
        t:$("1"+) {? t.parse::<u8>() } / "1"+
        t:$("1"+) => Small / t:$("1"+) => Large
        "<" / op; rule op = "<=" / ">"
        "a" "b" / "a" "c" / "a"
        "a"* "b" / "aa"
        "a"*<3> / "aa"
        ("a" / "ab"i) "c" / "aBd"
        "a" "b" / "a" "b"? "c"; skip = " "*
        is(1) / is(2); rule is(n: u8) = if { s.get() == n } "a"
        do { s.set(1) } a / do { s.set(2) } a; rule a = if { s.get() == 2 }
        or("a") or("b"); rule or(item: rule) = item / "a"
        h::a() / h::b(); use grammar h
        custom(f) / "a"
        "-" r / r "+" "1" / "1"
        r "1" / a "a" / "x"; rule a = "y" / r "b" / "z"
        precedence { left { @ "<" @ / @ "<=" @ } atom { "1" } }
        precedence { postfix { @ "!" / @ "!!" } atom { "1" } }
        a; #[allow(hidden_alternative)] rule a = "<" / "<=""#;
    assert_finds("hidden_alternative", flagged, clean);
}

#[test]
fn greedy_repetitions() {
    let flagged = r#"
        ['a'..='z']* "x"
        "/*" [_]* "*/"
        t:$(['a'..='z']+) "x"
        name "x"; rule name = ['a'..='z']+
        a* a; rule a = [A] "b"
        "a"* "a"; skip = " "*"#;
    let clean = r#"
        ['a'..='w']* "x"
        ['a'..='z']* ("x" / "1")
        ['a'..='z']* "x"?
        ['a'..='z']*<..=3> "x"
        [_]* eof
        (!"*/" [_])* "*/"
        until([_], "*/")
        [c if c.is_lowercase()]* "x"
        ("a" ",")* "a"
        "a"* "ab"; word = ['a'..='z']
        name "x"; token name = ['a'..='z']+; skip = " "*"#;
    assert_finds("greedy_repetition", flagged, clean);
}

#[test]
fn what_was_skipped_already() {
    let flagged = r#"
        "a" !"\n" "b"; skip = [' ' | '\n']*
        name ['\n']; token name = ['a'..='z']+; skip = ([' ' | '\n']+ / "//" [^'\n']*)*
        "a" " "; skip = " "*
        "a" (";" / end); token end = "\n"; skip = blank; token blank = [' ' | '\n']+
        a ** "\n"; rule a = "a" / "b"; skip = [' ' | '\n']*"#;
    let clean = r#"
        "a" "\n"; skip = " "*
        "a" " "; skip = " "?
        ['a'] " "; skip = " "*
        "a" [' ' | 'b']; skip = " "*
        a; token a = "a" " "; skip = " "*
        "a" "\n"; skip = (" " / if { s.get() > 0 } "\n")*"#;
    assert_finds("already_skipped", flagged, clean);
}

#[test]
fn counts_in_braces() {
    let flagged = r#"
        "a"{2}
        x:$("a"{2}) { x }
        a; rule a -> u8 = ("a"{2}) "b" { 1 }"#;
    let clean = r#"
        a; rule a -> u8 = "a" {2} / ("b" {3})
        x:("a" {2}) { x }
        "a" { f(2) }"#;
    assert_finds("count_in_braces", flagged, clean);
    assert_finds("`*<2>`", r#""a"{2} "b""#, "");
    assert_finds("`*<2..=4>`", r#""a"{2,4}"#, "");
}

#[test]
fn surprising_left_recursion() {
    let flagged = r#"
        a:r "-" b:r / "1"
        r "-" r "!"? / "1"
        r "-" r "!"* "" / "1"
        sum / "1"; rule sum = r "-" r
        r "-" operand / "1"; rule operand = r"#;
    let clean = r#"
        r "-" "1" / "1"
        "1" "^" r / "1"
        r "[" r "]" / "1"
        at(0); rule at(n: u8) = at(n) "-" at(1) / "1"
        precedence { left { @ "-" @ } atom { "1" } }"#;
    assert_finds("right_associative", flagged, clean);
    let flagged = r#"
        "-"? r "+" / "1"
        signs a / "1"; rule signs = "-"*; rule a = r "+""#;
    let clean = r#"
        "-" r "+" / "1"
        !"x" &"1" pos r "+" / "1"
        !eof [^'\n']* "\n"? r / eof"#;
    assert_finds("hidden_left_recursion", flagged, clean);
}

#[test]
fn idle_rules_and_states() {
    let flagged = r#"
        "a"; rule b = "b" b?
        "a"; rule list(item: rule) = item*"#;
    let clean = r#"
        "a"; rule _b = c; rule c = "c"
        "a"; #[allow(unused_rule)] rule b = c; rule c = "c"
        "a"; #[allow(dead_code)] rule b = "b"
        "a"; skip = blank*; token blank = " "
        "a"; pub rule list(item: rule) = item ** comma; rule comma = ","
        h::list(a); use grammar h; rule a = "a""#;
    assert_finds("unused_rule", flagged, clean);
    let clean = r#"
        "a"; state _t: CopyState<u8>
        "a"; #[allow(unused_state)] state t: CopyState<u8>
        do { t.set(1) }; state t: CopyState<u8>
        custom(f); state t: CopyState<u8>"#;
    assert_finds("unused_state", r#""a"; state t: CopyState<u8>"#, clean);
    let clean = r#"
        if { t.get() }; pub state t: CopyState<bool>
        if { t.get() }; state t: CopyState<bool> = CopyState::new(true)
        if { t.strict }; state t: InertState<Settings>
        if { t.get() } custom(f); state t: CopyState<bool>"#;
    assert_finds("unset_state", "if { t.get() }; state t: CopyState<bool>", clean);
}

#[test]
fn one_mistake_gives_one_error_and_no_warning() {
    let flagged = r#"
        nmber*; rule number = "1"
        a*; rule a = "a" | b; rule b = "b"
        a a(1) a; rule a -> = "a"
        a*; rul a = "a"
        a; rule a = "a" rule b = "b"
        do { t.set(1) } scoped(t, "a"); state t CopyState<u8>
        do { t.set(1) } scoped(t, "a"); state t = CopyState::new(1)
        a("1") a("2"); rule a(item: rule) = item nope
        a; rule a = "a"; rule a = "b"
        h::a() h::b(); use grammar h(,)"#;
    assert_finds("", flagged, "");
}
