//! Left recursion.

use autumn::grammar;

grammar! {
    grammar shapes for str {
        state log: MonotonicStack<char>;

        rule atom -> String = [c @ 'a'..='z'] do { log.push(c) } { c.into() };

        pub rule direct -> String = l:direct "-" r:atom { format!("({l}-{r})") } / atom;
        pub rule e -> String = c / "f" { "f".into() };
        pub rule c -> String = callee:e "(" ")" { format!("[{callee}]") };

        pub rule postfix -> String = call / field / atom;
        pub rule call -> String = target:postfix "()" { format!("call({target})") };
        rule field -> String = target:postfix "." name:atom { format!("{name}({target})") };

        pub rule first -> String = l:first "1" { l + "1" } / l:second "a" { l + "a" } / "x" { "x".into() };
        pub rule second -> String = l:second "2" { l + "2" } / l:first "b" { l + "b" } / "y" { "y".into() };

        pub rule empty_seed -> usize = n:empty_seed "a" { n + 1 } / { 0 };
        pub rule stalling -> usize = n:stalling "a"? do { log.push('!') } { n + 1 } / "b" { 0 };
        #[allow(hidden_alternative)]
        pub rule base_between -> usize =
            n:base_between "+" { n + 1 } / "a" { 0 } / n:base_between "*" { n + 10 } / "b" { 0 };
        pub rule guarded -> u32 = n:guarded "+" if { n < 2 } { n + 1 } / "0" { 0 };
        pub rule checked -> u8 = n:checked "*" {? n.checked_mul(16).ok_or("overflow") } / "1" { 1 };
        pub rule spans -> (usize, usize) = start:pos spans "+" end:pos { (start, end) } / "a" { (0, 0) };
        pub rule sliced -> &str = $(sliced "+") / $("a");
        pub rule level(min: u8) -> String =
            l:level(min) if { min == 0 } "+" r:level(1) { format!("({l}+{r})") }
            / l:level(min) "*" r:atom { format!("({l}*{r})") }
            / atom;
        rule list<T>(item: rule<T>) -> Vec<T> =
            mut all:list(item) "," last:item { all.push(last); all } / only:item { vec![only] };
        pub rule atoms -> Vec<String> = list(atom);
        rule pair<T>(left: rule<T>, right: rule<T>) -> (T, T) = l:left "&" r:right { (l, r) };
        pub rule through_argument -> String =
            (l, r):pair(through_argument, atom) { format!("({l}&{r})") } / atom;
        pub rule recognized -> &str = $(direct ";" guarded);
    }
}

#[test]
fn direct_recursion_associates_to_the_left_and_keeps_each_write_once() {
    let mut parser = shapes::Parser::new("a-b-c");
    assert_eq!(parser.direct().unwrap(), "((a-b)-c)");
    assert_eq!(parser.state.log.iter().collect::<String>(), "abc");
}

#[test]
fn a_cycle_can_be_entered_at_any_rule() {
    assert_eq!([shapes::e("f()()").unwrap(), shapes::c("f()()").unwrap()], ["[[f]]"; 2]);
    assert_eq!(shapes::postfix("a.b().c").unwrap(), "c(call(b(a)))");
    let mut parser = shapes::Parser::new("a.b()()");
    assert_eq!(parser.call().unwrap(), "call(call(b(a)))");
    assert_eq!(parser.state.log.iter().collect::<String>(), "ab");
}

#[test]
fn cycles_need_not_share_a_rule() {
    assert_eq!(shapes::first("y22a11").unwrap(), "y22a11");
    assert_eq!(shapes::second("x1b2").unwrap(), "x1b2");
}

#[test]
fn growth_starts_from_an_empty_seed_and_stops_when_it_gets_no_further() {
    assert_eq!(["", "aa"].map(|text| shapes::empty_seed(text).unwrap()), [0, 2]);
    let mut parser = shapes::Parser::new("baa");
    assert_eq!((parser.stalling(), parser.state.log.len()), (Ok(2), 2));
}

#[test]
fn a_base_that_matches_hides_the_recursive_alternatives_after_it() {
    assert_eq!(
        ["b+*", "a+", "a*"].map(|text| shapes::base_between(text).ok()),
        [Some(11), Some(1), None]
    );
}

#[test]
fn hooks_see_the_seed() {
    assert_eq!(["0++", "0+++"].map(|text| shapes::guarded(text).ok()), [Some(2), None]);
    assert_eq!(shapes::checked("1**").unwrap_err().to_string(), "1:1: overflow");
    assert_eq!(shapes::spans("a++"), Ok((0, 3)));
    assert_eq!(shapes::sliced("a++"), Ok("a++"));
    assert_eq!(["a-b;0++", "a;0+++"].map(|text| shapes::recognized(text).is_ok()), [true, false]);
}

#[test]
fn left_recursive_rules_take_arguments() {
    assert_eq!(shapes::level("a*b+c*d+e", 0).unwrap(), "(((a*b)+(c*d))+e)");
    assert_eq!(shapes::atoms("a,b").unwrap(), ["a", "b"]);
    assert_eq!(shapes::through_argument("a&b&c").unwrap(), "((a&b)&c)");
}

/// Neither `Clone` nor `Copy`. It counts its nodes, and so has no depth to overflow on when dropped.
#[derive(Debug, PartialEq)]
struct Size(usize);

grammar! {
    grammar moved for str {
        rule atom -> Size = "a" { Size(1) };
        pub rule sum -> Size = l:sum "+" r:atom { Size(l.0 + r.0) } / l:sum "-" if { l.0 > 0 } r:atom { Size(l.0 + r.0) } / atom;

        pub rule primary -> Size = m:method { Size(m.0 * 2) } / field / index / atom;
        rule method -> Size = f:field "(" arguments:primary* ")" { Size(f.0 + arguments.len()) };
        #[label = "field access"]
        rule field -> Size = target:primary "." name:atom { Size(target.0 + name.0) };
        rule index -> Size = target:primary "[" ~ "]" {? Some(target).ok_or("never") };

        pub rule e -> Size = c / atom;
        pub rule c -> Size = callee:e "()" { Size(callee.0 + 1) };
    }
}

#[test]
fn the_usual_shapes_move_their_seed() {
    assert_eq!(moved::sum("a+a-a"), Ok(Size(3)));
    assert_eq!(moved::primary("a.a.a(aa)[]"), Ok(Size(10)));
    assert_eq!([moved::e("a()()"), moved::c("a()()")], [Ok(Size(3)), Ok(Size(3))]);
}

#[test]
fn a_million_terms_are_not_nesting() {
    assert_eq!(moved::sum(&format!("a{}", "+a".repeat(999_999))), Ok(Size(1_000_000)));
    assert_eq!(moved::primary(&format!("a{}", ".a".repeat(999_999))), Ok(Size(1_000_000)));
}

/// A grammar with a left-recursive rule for each of these levels.
macro_rules! stacked {
    ($($level:ident $operator:literal $next:ident)*) => {
        grammar! {
            grammar stacked for str {
                $(pub rule $level -> usize = l:$level $operator r:$next { l + r } / $next;)*
                rule atom -> usize = "(" inner:l1 ")" { inner } / "1" { 1 };

                pub rule general -> usize = n:general "!" { n } / n:other "?" { n } / "(" n:general ")" { n } / "1" { 1 };
                rule other -> usize = n:other "." { n } / n:general "," { n };

                pub rule factored = operand "+" factored / operand "-" factored / operand;
                rule operand = "(" factored ")" / "1";
            }
        }
    };
}

stacked! {
    l1 "a" l2 l2 "b" l3 l3 "c" l4 l4 "d" l5 l5 "e" l6 l6 "f" l7 l7 "g" l8 l8 "h" l9 l9 "i" l10
    l10 "j" l11 l11 "k" l12 l12 "l" l13 l13 "m" l14 l14 "n" l15 l15 "o" atom
}

#[test]
fn nested_input_takes_linear_work_whether_or_not_it_is_valid() {
    for (middle, valid) in [("1", true), ("", false), ("1(", false)] {
        let text = format!("{}{middle}{}", "(".repeat(200), ")".repeat(200));
        let parser = || {
            let mut parser = stacked::Parser::new(&text);
            parser.options.max_steps = Some(10_000);
            parser
        };
        for outcome in [parser().l1().map(drop), parser().general().map(drop), parser().factored()]
        {
            let expected = if valid { Ok(()) } else { Err(autumn::ErrorKind::Syntax) };
            assert_eq!(outcome.map_err(|error| error.kind()), expected);
        }
    }
}

/// Not `Clone`.
#[derive(Debug, PartialEq)]
pub struct Count(u8);

fn one_more(Count(count): Count) -> Result<Count, &'static str> {
    if count < 2 { Ok(Count(count + 1)) } else { Err("too many") }
}

grammar! {
    grammar committed for str {
        pub rule direct -> Count =
            a:direct "+" "+" ~ {? one_more(a) } / a:direct "+" "+" "0" { a } / "1" { Count(1) };
        pub rule operators -> Count = precedence {
            postfix { a:@ "+" ~ {? one_more(a) } / a:@ "+" "0" { a } }
            atom { "1" { Count(1) } }
        };
    }
}

#[test]
fn a_seed_can_be_moved_after_a_shared_start_and_a_cut() {
    assert_eq!(
        (committed::direct("1++"), committed::operators("1+")),
        (Ok(Count(2)), Ok(Count(2)))
    );
    assert_eq!(committed::operators("1++").unwrap_err().message(), "too many");
}

fn start() -> usize {
    100
}

grammar! {
    grammar scopes for str {
        pub rule rebound(k: u8) -> String =
            if { k < 1 } k:({ k + 1 }) it:(a:rebound(k) "+" { format!("({a}+)") }) { it }
            / "x" { format!("x{k}") };

        pub rule outer -> usize = start:pos n:inner { n + start } / "x" { 0 };
        rule inner -> usize = n:outer "+" { n + start() };
    }
}

#[test]
fn a_loop_keeps_the_scopes_of_its_bindings() {
    assert_eq!(scopes::rebound("x+", 0).as_deref(), Ok("(x1+)"));
    assert_eq!(scopes::outer("x++"), Ok(200));
}

grammar! {
    grammar written_ahead for str {
        state log: MonotonicStack<char>;

        rule note = custom(|cx| { cx.state_mut().log.push('n'); Some(()) });
        rule list = longest(list "," / note list ";" do { log.push(';') } / "x" do { log.push('x') });
        pub rule logged -> String = list { log.iter().collect() };
    }
}

#[test]
fn a_seed_is_merged_into_what_a_custom_parser_wrote_ahead_of_it() {
    assert_eq!(written_ahead::logged("x;,;").unwrap(), "nnx;;");
}

grammar! {
    grammar sliced_seed for str {
        pub rule call -> Count = callee:$(member) "()" { Count(callee.len() as _) } / "a" { Count(0) };
        rule member -> Count = of:call ".b" { of };
    }
}

#[test]
fn an_action_inside_a_slice_does_not_move_the_seed() {
    assert_eq!(sliced_seed::call("a.b().b()"), Ok(Count(7)));
}

grammar! {
    grammar entered_at_generic for str {
        rule pass<T: Clone>(item: rule<T>) -> T = item;

        rule counted -> usize = n:named "+" { n + 1 };
        rule named -> usize = pass(counted) / "a" { 0 };
        pub rule one_call -> usize = pass(counted);

        rule inline -> usize = pass(n:inline "+" { n + 1 }) / "a" { 0 };
        pub rule two_calls -> usize = pass(n:inline "+" { n + 1 });
    }
}

#[test]
fn a_generic_call_is_found_running_only_if_its_type_shows() {
    assert_eq!(entered_at_generic::one_call("a++"), Ok(2));
    // `inline` grows by itself here, and leaves no "+" for the outer call.
    assert!(entered_at_generic::two_calls("a++").is_err());
}

grammar! {
    grammar around_seeds for str {
        pub rule call -> Count = callee:$(member) "()" { Count(callee.len() as _) } / "a" { Count(0) };
        rule member = of:call ".b" if { of.0 < 5 };

        pub rule marked -> usize = here:pos marked "+" { @here.end } / "a" { 9 };
    }
}

#[test]
fn a_guard_inside_a_slice_gives_the_seed_back() {
    assert_eq!(around_seeds::call("a.b().b()"), Ok(Count(7)));
}

#[test]
fn what_stands_ahead_of_a_seed_has_its_span_there() {
    assert_eq!(around_seeds::marked("a++"), Ok(0));
}
