//! Writes are undone at every kind of backtracking point.

use autumn::grammar;

grammar! {
    grammar undo for str {
        state log: StackState<u8>;
        state count: CopyState<u32>;

        rule written(n: u8) = "a" do { log.push(n) };
        rule either(first: rule, second: rule) = first / second;

        pub rule choice = written(1) "x" / "a" do { log.push(2) };
        pub rule shared_prefix = written(1) do { log.push(2) } "x" / written(1) "y";
        pub rule option = (written(1) "x")? "a";
        pub rule star = ("a" do { count.set(count.get() + 1) } ",")* "a";
        pub rule separator = written(1) ** ("," do { log.push(2) }) ",";
        pub rule too_few = written(1)*<2> / "a";
        pub rule ahead = &written(1) !(written(2) "x") "a";
        pub rule negation = !written(1) / "a";
        pub rule end_of_until = until(written(1), written(2) "x");
        pub rule longest_only = longest(written(1) / written(2) "b" / written(3) "b" / written(4) "x");
        pub rule argument = either(written(1) "x", "a");
        pub rule action = written(1) {? Err("no") } / "a";
        pub rule guard = written(1) if { log.is_empty() } / "a";
        pub rule window = within(2, written(1)) / "ab";
        pub rule scope = scoped(log, written(1) do { count.set(log.len() as u32) });
        pub rule failed_scope = scoped(log, written(1) do { count.set(9) } "x") / "a";
        pub rule dirty_custom = custom(|cx| {
            cx.advance(1);
            cx.state_mut().log.push(1);
            None::<()>
        }) / "a";
        pub rule replayed = custom(|cx, (first, second)| {
            let start = cx.snapshot();
            cx.parse(first)?;
            let delta = cx.diff(&start);
            cx.restore(&start);
            assert!(cx.parse(second).is_none() && cx.state().log.is_empty() && cx.position() == 0);
            cx.merge(&delta);
            Some(())
        }, written(1), written(2) "x");
        pub rule whole = written(1) "x";
    }
}

/// The log and the count after a parse that must succeed.
fn after(
    rule: fn(&mut undo::Parser<'static>) -> Result<(), autumn::ParseError>,
    text: &'static str,
) -> (Vec<u8>, u32) {
    let mut parser = undo::Parser::new(text);
    rule(&mut parser).unwrap();
    (parser.state.log.iter().copied().collect(), parser.state.count.get())
}

#[test]
fn a_failed_alternative_leaves_nothing() {
    assert_eq!(after(undo::Parser::choice, "a").0, [2]);
    assert_eq!(after(undo::Parser::shared_prefix, "ay").0, [1]);
    assert_eq!(after(undo::Parser::longest_only, "ab").0, [2]);
    assert!(after(undo::Parser::window, "ab").0.is_empty());
    for rule in [
        undo::Parser::option,
        undo::Parser::too_few,
        undo::Parser::argument,
        undo::Parser::action,
        undo::Parser::guard,
        undo::Parser::failed_scope,
        undo::Parser::dirty_custom,
    ] {
        assert_eq!(after(rule, "a"), (vec![], 0));
    }
}

#[test]
fn the_last_round_of_a_loop_is_undone() {
    assert_eq!(after(undo::Parser::star, "a,a,a").1, 2);
    assert_eq!(after(undo::Parser::separator, "a,a,").0, [1, 2, 1]);
    assert_eq!(after(undo::Parser::end_of_until, "aax").0, [1, 2]);
}

#[test]
fn lookahead_always_restores() {
    assert!(after(undo::Parser::ahead, "a").0.is_empty());
    assert!(after(undo::Parser::negation, "a").0.is_empty());
}

#[test]
fn scoped_puts_back_one_state() {
    assert_eq!(after(undo::Parser::scope, "a"), (vec![], 1));
}

#[test]
fn custom_parsers_have_the_four_operations() {
    assert_eq!(after(undo::Parser::replayed, "a").0, [1]);
}

#[test]
fn a_failed_entry_point_leaves_the_states_as_they_were() {
    for text in ["a", "ax!"] {
        let mut parser = undo::Parser::new(text);
        parser.state.log.push(7);
        assert!(parser.whole().is_err());
        assert_eq!(parser.state.log.iter().collect::<Vec<_>>(), [&7]);
    }
}

grammar! {
    grammar lengths for str {
        skip = " "*;

        pub rule word -> &str = it:longest(['a'..='z']+ { "name" } / "if" { "keyword" }) "" { it };
        pub rule further -> &str = it:longest("a" { "short" } / ['a'] [' '] { "long" }) "" { it };
    }
}

#[test]
fn skipped_text_does_not_count_in_longest() {
    assert_eq!((lengths::word("if"), lengths::word("if ")), (Ok("name"), Ok("name")));
    assert_eq!(lengths::further("a  "), Ok("long"));
    // A debug build runs only the copy of a rule that always notes skipped text.
    const { assert!(<lengths::States as autumn::__private::GrammarStates>::TRIMS) };
}
