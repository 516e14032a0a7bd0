//! For each file of `refused`, grammars that differ from its own just enough to be right.

use autumn::{Ast, CopyState, State, grammar};

grammar! {
    grammar names for str {
        use grammar autumn::text;
        state open: StackState<u8>;
        token number = ['0'..='9']+;
        rule times(item: rule, count: usize) = item*<{ count }>;
        rule nests(item: rule) = item / "(" nests(item) ")";
        rule new = "new";

        pub rule known = scoped(open, do { open.push(1) } number) new;
        pub rule own_variable -> usize = { let opne = [1]; opne.len() };
        pub rule guest = text::identifier();
        pub rule echo = tag:$(number) "," text(tag);
        pub rule arguments = times("a", 2) until("b", "c") known ("d") nests("e");
    }
}

#[test]
fn names_and_arguments() {
    assert_eq!(names::arguments("aabc1newd(e)"), Ok(()));
    assert_eq!(names::echo("12,12"), Ok(()));
}

grammar! {
    grammar syntax for str {
        pub rule ranges = ['a'..='a'] "b"*<2..=2>;
        pub rule middle -> u8 = n:({ 1 }) "a" { n };
        pub rule operators = precedence {
            #[strict] prefix { "-"+ @ }
            left { @ "<" @ / @ "<=" @ }
            postfix { @ "+" }
            atom { "1" }
        };
    }
}

#[test]
fn ranges_and_operators() {
    assert_eq!((syntax::ranges("abb"), syntax::operators("-1<=1+")), (Ok(()), Ok(())));
}

grammar! {
    grammar structure for str {
        state depth: CopyState<u8>;
        rule blanks = " "*;
        rule many(item: rule) = item*;

        pub rule breaks = (!eof ("\n" / &eof))*;
        pub rule lines -> Vec<&str> = (!eof line:$([^ '\n']*) "\n"? { line })*;
        pub rule bounded = ("a"?)*<3> many("b"+) blanks ** ",";
        pub rule unknown(count: usize) = take(count)* "a";

        pub rule list = "(" list ** "," ")";
        pub rule negated = "a" !negated;
        pub rule written -> u8 = written do { depth.set(1) } "a" { depth.get() } / "b" { 0 };
    }
}

#[test]
fn loops_and_recursion() {
    assert_eq!(structure::breaks("\n\n"), Ok(()));
    assert_eq!(structure::lines("a\n\nb").unwrap(), ["a", "", "b"]);
    assert_eq!(structure::unknown("a", 0), Ok(()), "the loop stops at run time");
    assert_eq!((structure::list("((),())"), structure::written("ba")), (Ok(()), Ok(1)));
}

grammar! {
    grammar warnings for str {
        pub state strict: CopyState<bool>;
        state _spare: CopyState<u8>;
        word = ['a'..='z'];
        token name = ['a'..='z']+;
        rule call = name "(" ")";
        rule _draft = "a";

        pub rule longer_first = "<=" / "<";
        pub rule whole_words = "in" / "int";
        pub rule guarded = "<" if { strict.get() } / "<=";
        pub rule opaque = [c if c.is_uppercase()] / "a";
        pub rule through_rules = call / name;
        pub rule base_last = base_last "+" name / name;
        pub rule power = "1" "^" power / "1";
        pub rule signed = "-" signed "!" / "1";
        pub rule suffixed = ['a'..='w']* "x";

        #[allow(hidden_alternative, unused_rule)]
        rule excused = "<" / "<=";
        #[allow(unused_state)]
        state forgotten: CopyState<u8>;
        #[allow(unset_state, non_snake_case)]
        state Lenient: CopyState<bool>;
        #[cfg(any())]
        rule left_out = if { Lenient.get() } ("a"* / "b");
    }
}

grammar! {
    #[allow(right_associative, hidden_left_recursion, greedy_repetition)]
    grammar excused for str {
        pub rule difference -> i8 = a:difference "-" b:difference { a - b } / "1" { 1 };
        pub rule signed = "-"? signed "!" / "1";
        pub rule suffixed = ['a'..='z']* "x";
    }
}

#[test]
fn what_raises_no_warning_is_reachable() {
    let outcomes = [
        warnings::longer_first("<"),
        warnings::whole_words("int"),
        warnings::guarded("<="),
        warnings::opaque("a"),
        warnings::through_rules("f"),
        warnings::base_last("a+b"),
        warnings::suffixed("abx"),
    ];
    assert!(outcomes.iter().all(Result::is_ok), "{outcomes:?}");
}

#[test]
fn what_is_excused_does_as_the_warning_says() {
    assert_eq!(excused::difference("1-1-1"), Ok(1));
    assert!(excused::suffixed("abx").is_err());
}

#[derive(Debug, PartialEq)]
struct Tree;

#[derive(Ast, Debug, PartialEq)]
struct Pair {
    key: String,
    #[ast(default)]
    value: String,
}

#[derive(Default, State)]
struct Layout {
    depth: CopyState<u8>,
}

grammar! {
    grammar ownership for str {
        state layout: Layout;

        #[memo]
        pub rule memoized -> std::rc::Rc<Tree> = "a" { Tree.into() };
        pub rule seed -> Tree = t:seed "+" "a" { t } / "a" { Tree };
        pub rule operand -> Tree = t:operand "+" ~ {? Some(t).ok_or("none") } / "a" { Tree };
        pub rule write -> u8 = do { layout.depth.set(1) } { layout.depth.get() };
        pub rule pair -> Pair = key:$("k") _equals:"=" => Pair;
    }
}

#[test]
fn hooks_and_builders() {
    assert_eq!((ownership::seed("a+a"), ownership::operand("a+")), (Ok(Tree), Ok(Tree)));
    assert_eq!(ownership::write(""), Ok(1));
    assert_eq!(ownership::pair("k="), Ok(Pair { key: "k".into(), value: String::new() }));
}

grammar! {
    grammar tables for str {
        state names: SymbolTable<u8, u8> = SymbolTable::from([(1, 1)]);

        pub rule refilled -> usize =
            old:do { let old = names.clone(); names.clear(); names.extend([(2, 2), (3, 3)]); old }
            do { assert!(*names != old) }
            custom(|cx| cx.advance(cx.state().names.len()))
            { old.len() };
    }
}

#[test]
fn a_table_can_be_copied_and_refilled() {
    assert_eq!(tables::refilled("ab"), Ok(1));
}

grammar! {
    grammar traps for str {
        skip = " "*;
        token year = ['0'..='9']*<4>;
        rule count -> u8 = "twice" { 2 };

        pub rule line -> u8 = "print" year n:count "\n" { n };
        pub rule letters -> Box<dyn Iterator<Item = char> + 'input> = all:$("a"+) { Box::new(all.chars()) };
        pub rule name = word:$("a"+) if { word.len() < 3 } else word: "too long";
    }
}

#[test]
fn what_only_looks_like_a_trap() {
    assert_eq!(traps::line("print 2024 twice \n"), Ok(2));
    assert_eq!(traps::letters("aa").unwrap().count(), 2);
    assert_eq!(traps::name("aaa").unwrap_err().to_string(), "1:1: too long");
}
