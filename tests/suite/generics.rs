//! Generic rules, and values whose type comes from their use.

use autumn::grammar;

grammar! {
    grammar cycles for str {
        rule sum<'k>(sign: &'k str) -> usize = add(sign) / "x" { 1 };
        rule add<'other>(sign: &'other str) -> usize = a:sum(sign) text(sign) "x" { a + 1 };
        pub rule named_lifetime -> usize = sum("+");

        rule product(sign: &str) -> usize = multiply(sign) / "x" { 1 };
        rule multiply(sign: &str) -> usize = a:product(sign) text(sign) "x" { a + 1 };
        pub rule elided_lifetime -> usize = product("*");

        rule list<T: Clone>(item: rule<Vec<T>>) -> Vec<T> = more(item) / item;
        rule more<T: Clone>(item: rule<Vec<T>>) -> Vec<T> = a:list(item) "+" b:item { [a, b].concat() };
        pub rule inside_a_type -> Vec<char> = list(['a'..='z']+);

        rule all<T: Clone + Default> -> Vec<T> = next / "x" { vec![T::default()] };
        rule next<T: Clone + Default> -> Vec<T> = a:all "+x" { [a, vec![T::default()]].concat() };
        pub rule only_in_the_result -> Vec<u8> = all;
    }
}

#[test]
fn generic_rules_can_be_left_recursive_together() {
    assert_eq!((cycles::named_lifetime("x+x+x"), cycles::elided_lifetime("x*x")), (Ok(3), Ok(2)));
    assert_eq!(cycles::inside_a_type("ab+c"), Ok(vec!['a', 'b', 'c']));
    assert_eq!(cycles::only_in_the_result("x+x"), Ok(vec![0, 0]));
}

grammar! {
    grammar memoized for str {
        #[memo]
        rule brackets<T: Clone>(inside: rule<T>) -> T = "(" it:inside ")" { it };
        rule lambda = brackets(term ** ",") "=>" / "!" brackets(term? ";") "!";
        pub rule term = lambda / brackets(term ** ",") / "!" brackets(term? ";") / "x";

        #[memo]
        rule cached(body: rule) = body;
        rule fits<T: std::str::FromStr>(_zero: T) =
            cached(digits:$(['0'..='9']+) {? digits.parse::<T>().map_err(|_| "too big") });
        pub rule width -> u8 = fits(0_u8) { 8 } / fits(0_u16) { 16 };
    }
}

#[test]
fn a_generic_rule_is_memoized_across_its_callers() {
    for (open, close) in [("(", ")"), ("!(", ";)")] {
        let text = format!("{}x{}", open.repeat(30), close.repeat(30));
        let mut parser = memoized::Parser::new(&text);
        parser.options.max_steps = Some(1_000);
        assert_eq!(parser.term(), Ok(()));
    }
}

#[test]
fn an_argument_that_names_a_type_parameter_is_not_memoized_across_types() {
    assert_eq!((memoized::width("3"), memoized::width("300")), (Ok(8), Ok(16)));
}

#[derive(Debug, PartialEq)]
pub enum Number {
    Small(u8),
    Big(u64),
}

grammar! {
    grammar inferred for str {
        use grammar autumn::text;

        rule parsed<T: std::str::FromStr> -> T = it:text::digits() {? it.parse().map_err(|_| "too big") };

        pub rule by_guest -> Number =
            n:text::integer() { Number::Small(n) } / n:text::integer() { Number::Big(n) };
        pub rule by_rule -> Number = n:parsed { Number::Small(n) } / n:parsed { Number::Big(n) };
        pub rule discarded -> &str = $(n:text::integer() { Number::Small(n) });
    }
}

#[test]
fn alternatives_that_read_alike_keep_their_own_types() {
    for parse in [inferred::by_guest, inferred::by_rule] {
        assert_eq!((parse("3"), parse("300")), (Ok(Number::Small(3)), Ok(Number::Big(300))));
    }
}

#[test]
fn a_discarded_action_still_gives_its_bindings_their_types() {
    assert!(inferred::discarded("255") == Ok("255") && inferred::discarded("256").is_err());
}
