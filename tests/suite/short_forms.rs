//! `>`, `trailing`, `scoped` over several states, `#[no_skip]`, and `&mut` parameters.

use autumn::grammar;

grammar! {
    grammar g for str {
        use grammar autumn::layout(autumn::LayoutStyle::new());
        state a: CopyState<u8>;
        state b: StackState<u8>;
        state c: CopyState<u8>;
        skip = " "*;

        token digit -> char = ['0'..='9'];

        pub rule enclosed -> char = "(" >digit ")" / >it:digit if { it != '0' } "!";
        pub rule pair -> (char, Vec<char>) = "<" >digit "," >("+" >digit)*<2> ">";
        pub rule grown -> char = >grown "-" digit / digit;

        pub rule any -> Vec<char> = trailing(digit ** ",");
        pub rule some -> Vec<char> = trailing(digit ++ ",");
        pub rule counted(most: usize) -> Vec<char> = trailing(digit **<0..={ most }> ",");

        pub rule scopes -> (u8, usize, u8) =
            scoped(a, b, do { a.set(1); b.push(1); c.set(1) }) layout::space() { (a.get(), b.len(), c.get()) };
    }
}

#[test]
fn marked_elements_are_the_value() {
    assert_eq!(
        (g::enclosed("( 1 )"), g::enclosed("2!"), g::enclosed("0!").ok()),
        (Ok('1'), Ok('2'), None)
    );
    assert_eq!(g::pair("<1, +2 +3>"), Ok(('1', vec!['2', '3'])));
    assert_eq!(g::grown("1-2-3"), Ok('1'));
}

#[test]
fn a_trailing_separator_needs_an_item() {
    let lengths = |parse: &dyn Fn(&str) -> Result<Vec<char>, _>| {
        ["", ",", "1", "1,", "1, 2,", "1,,"].map(|it| parse(it).ok().map(|all| all.len()))
    };
    assert_eq!(lengths(&|it| g::any(it)), [Some(0), None, Some(1), Some(1), Some(2), None]);
    assert_eq!(lengths(&|it| g::some(it)), [None, None, Some(1), Some(1), Some(2), None]);
    assert_eq!(lengths(&|it| g::counted(it, 1)), [Some(0), None, Some(1), Some(1), None, None]);
    assert_eq!(
        g::any("1,,").unwrap_err().to_string(),
        r#"1:3: expected digit or end of input, found ",""#
    );
}

#[test]
fn scoped_puts_back_each_state_that_it_names() {
    assert_eq!(g::scopes(""), Ok((0, 0, 1)));
}

grammar! {
    grammar template for str {
        skip = " "*;
        word = ['a'..='z'];
        token name -> &str = $(['a'..='z']+);
        rule sum -> Vec<&str> = name ++ "+";

        #[no_skip]
        #[stream]
        pub rule piece -> String =
            "{{" skip all:sum "}}" { all.concat() } / "if" { "?".into() } / text:$([^ '{']) { text.into() };
        #[no_skip]
        #[document]
        pub rule page -> String = all:piece* { all.concat() };
    }
}

#[test]
fn a_template_skips_only_inside_its_tags() {
    let text = " 1 {{ a + b }} if iffy ";
    assert_eq!(template::page(text).unwrap(), " 1 ab ? iffy ");
    assert_eq!(template::Document::new(text).value().unwrap(), " 1 ab ? iffy ");
    let (mut stream, mut pieces) = (template::Stream::new(), String::new());
    while let Some(piece) =
        stream.pull_from(&mut if pieces.is_empty() { text } else { "" }.as_bytes()).unwrap()
    {
        pieces += &piece;
    }
    assert_eq!(pieces, " 1 ab ? iffy ");
}

grammar! {
    grammar own_names for str {
        rule skip -> u8 = "s" { 1 };
        rule at(count: u8) -> u8 = "a" { count };
        rule trailing -> u8 = "t" { 3 };
        pub rule all -> (u8, u8, u8) = >skip >at(2) >trailing ("!");
    }
}

#[test]
fn a_rule_keeps_the_name_of_a_built_in() {
    assert_eq!(own_names::all("sat!"), Ok((1, 2, 3)));
}

grammar! {
    grammar interning(names: &mut Vec<String>, calls: &mut usize) for str {
        state seen: CopyState<usize>;

        rule name -> usize =
            text:$(['a'..='z']) if { names.len() < 3 } do { *calls += 1; seen.set(*calls) }
            >do {
                names.iter().position(|it| it == text).unwrap_or_else(|| {
                    names.push(text.into());
                    names.len() - 1
                })
            };
        pub rule all -> (Vec<usize>, usize) = >name* >do { **calls };
    }
}

#[test]
fn an_effect_can_write_through_a_mutable_parameter() {
    let (mut names, mut calls) = (Vec::new(), 0);
    assert_eq!(interning::all("abab", &mut names, &mut calls), Ok((vec![0, 1, 0, 1], 4)));
    assert_eq!((names, calls), (vec!["a".into(), "b".into()], 4));
}
