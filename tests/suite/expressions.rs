//! Each form of parsing expression, on text.

use autumn::grammar;

grammar! {
    grammar forms for str {
        pub rule literal = "ab" "É"i "cd"i;
        pub rule class -> char = ['a'..='c' | 'é'];
        pub rule negated -> &str = $([^ 'a'..='z' | 'é']+);
        pub rule guarded -> u32 = [c if c.is_ascii_digit()] { c as u32 - 48 };
        pub rule bound_range -> (char, char) = whole:[c @ 'a'..='z'] { (whole, c) };
        pub rule ordered -> u8 = / "ab" { 1 } / "a" { 2 } / ['a'..='b'] "c" { 3 } / { 4 };
        pub rule option -> Option<char> = ['a']?;
        pub rule star -> Vec<char> = ['a' | 'b']*;
        pub rule plus -> usize = all:"a"+ { all.len() };
        pub rule exactly -> usize = all:"a"*<2> { all.len() };
        pub rule between -> usize = all:"a"*<2..=3> { all.len() };
        pub rule counted -> &str = [n @ '0'..='9'] text:$([_]*<{ n as u32 - 48 }>) { text };
        pub rule separated -> Vec<char> = all:['a'..='z'] ** "," ","? { all };
        pub rule separated_some -> Vec<char> = ['a'..='z'] ++ ",";
        pub rule ahead -> (char, &str) = c:&[_] !"ab" all:$([_]*) { (c, all) };
        pub rule positions -> (usize, usize) = "é" a:pos "b" b:pos eof { (a, b) };
        pub rule comment -> Vec<char> = "/*" body:until([_], "*/") { body };
        pub rule raw_comment -> &str = slice("/*" until([_], "*/"));
        pub rule scanned -> &str = "/*" body:$((!"*/" [_])*) "*/" { body };
        pub rule doubled -> &str = word:$(['a'..='z']+) "-" text(word) { word };
        pub rule taken -> &str = "2" two:take(2) { two };
        pub rule bounded -> (&str, &str) = a:within(2, $([_]*)) b:$([_]*) { (a, b) };
        pub rule number -> u8 = digits:$(['0'..='9']+) {? digits.parse() };
        pub rule numbers = number ++ ",";
        pub rule pair -> u8 = (a, b):(a:number "," b:number { (a, b) }) mut sum:({ a }) do { sum += b } { sum };
        pub rule mixed = number / class / "x" { "discarded values need not agree" };
        pub rule furthest -> u8 = longest("a" { 1 } / "ab" { 2 } / ['a'] "b" { 3 });
    }
}

#[test]
fn terminals() {
    assert!(forms::literal("abÉcD").is_ok());
    assert!(forms::literal("abecd").is_err());
    assert_eq!(forms::class("é"), Ok('é'));
    assert!(forms::class("è").is_err());
    assert_eq!(forms::negated("Aè日🦀"), Ok("Aè日🦀"));
    assert_eq!(forms::negated("Aèé").unwrap_err().offset(), 3);
    assert_eq!(forms::guarded("7"), Ok(7));
    assert_eq!(forms::bound_range("q"), Ok(('q', 'q')));
    assert_eq!(forms::positions("éb"), Ok((2, 3)));
}

#[test]
fn choices() {
    assert_eq!(["ab", "a", "bc", ""].map(|text| forms::ordered(text).unwrap()), [1, 2, 3, 4]);
    assert!(forms::ordered("ac").is_err(), "a choice is not tried again");
    assert_eq!(["a", ""].map(|text| forms::option(text).unwrap()), [Some('a'), None]);
    assert_eq!(["a", "ab"].map(|text| forms::furthest(text).unwrap()), [1, 2]);
    assert!(["1", "a", "x"].iter().all(|text| forms::mixed(text).is_ok()));
}

#[test]
fn repetitions() {
    assert_eq!(forms::star("aba"), Ok(vec!['a', 'b', 'a']));
    assert_eq!(["", "aa"].map(|text| forms::plus(text).ok()), [None, Some(2)]);
    let texts = ["a", "aa", "aaa", "aaaa"];
    assert_eq!(texts.map(|text| forms::exactly(text).ok()), [None, Some(2), None, None]);
    assert_eq!(texts.map(|text| forms::between(text).ok()), [None, Some(2), Some(3), None]);
    assert_eq!(["2aé", "3ab"].map(|text| forms::counted(text).ok()), [Some("aé"), None]);
    assert_eq!(forms::separated("a,b,"), Ok(vec!['a', 'b']));
    assert_eq!(forms::separated(""), Ok(vec![]));
    assert!(forms::separated_some("").is_err() && forms::separated_some("a,").is_err());
}

#[test]
fn lookahead_and_built_ins() {
    assert_eq!(forms::ahead("ac"), Ok(('a', "ac")));
    assert!(forms::ahead("ab").is_err());
    assert_eq!(forms::comment("/*a*b*/"), Ok(vec!['a', '*', 'b']));
    assert_eq!(forms::raw_comment("/*é**/"), Ok("/*é**/"));
    assert_eq!(forms::scanned("/*é*日**/"), Ok("é*日*"));
    assert_eq!(["ab-ab", "ab-ac"].map(|text| forms::doubled(text).ok()), [Some("ab"), None]);
    assert_eq!(["2éa", "2é"].map(|text| forms::taken(text).ok()), [Some("éa"), None]);
    assert_eq!(forms::bounded("abc"), Ok(("ab", "c")));
    assert_eq!(forms::pair("1,2"), Ok(3));
}

#[test]
fn a_fallible_action_decides_the_match_even_if_its_value_is_unused() {
    assert!(forms::numbers("1,255").is_ok());
    assert_eq!(forms::numbers("1,256").unwrap_err().span(), 2..5);
}

grammar! {
    grammar skipping for str {
        skip = ([' ' | '\n'] / "#" [^ '\n']*)*;
        word = ['a'..='z' | '_'];

        token name -> &str = $(['a'..='z']+);
        token glued = "<" ">";
        token calls_rule = "[" spaced "]";
        rule spaced = "a" "," ;

        pub rule conditional -> &str = "if" n:name { n };
        pub rule tokens = glued calls_rule;
        pub rule patterns = ['a'] ['b'];
        pub rule sliced -> &str = all:$(name ("," name "!")?) ","? name? { all };
        pub rule after -> usize = name end:pos { end };
    }
}

#[test]
fn skipping_follows_literals_and_tokens_in_rules() {
    assert_eq!(skipping::conditional(" if # why\n x "), Ok("x"));
    assert!(skipping::tokens("<> [a , ] ").is_ok());
    assert!(skipping::tokens("< >[a,]").is_err() && skipping::tokens("<>[ a,]").is_err());
    assert!(skipping::patterns(" ab").is_ok());
    assert!(skipping::patterns("a b").is_err() && skipping::patterns("ab ").is_err());
    assert_eq!(skipping::after("a  "), Ok(3));
}

#[test]
fn a_keyword_does_not_match_the_start_of_a_word() {
    assert_eq!(skipping::conditional("iffy").unwrap_err().offset(), 0);
}

#[test]
fn slices_leave_out_trailing_skipped_text_even_after_backtracking() {
    assert_eq!(skipping::sliced("a , b !  "), Ok("a , b !"));
    assert_eq!(skipping::sliced("a  , b  "), Ok("a"));
}

#[derive(Debug, PartialEq)]
struct Config {
    limit: usize,
}

fn limited(count: usize) -> usize {
    count
}

grammar! {
    grammar parameters<'a>(words: &'a [&'a str], config: Config) for str {
        rule list<T>(item: rule<T>, separator: rule) -> Vec<T> = "[" all:item ** separator "]" { all };
        rule nested<T>(item: rule<T>) -> T = "(" inner:nested(item) ")" { inner } / item;
        rule digit -> u32 = [c @ '0'..='9'] { c as u32 - 48 };
        rule times(n: usize, item: rule) = item*<{ n }>;
        rule number<T: std::str::FromStr> -> T = text:$(digit+) {? text.parse().map_err(|_| "too large") };
        rule other(first: rule) = first other("y")?;

        pub rule matrix -> Vec<Vec<u32>> = list(list(nested(digit), ","), digit / ";");
        pub rule matched -> &str = $(list(digit, ","));
        pub rule captured = n:digit times(2, times(n as usize, "x") ".");
        pub rule word -> &'a str = text:$([_]+) {? words.iter().copied().find(|w| *w == text).ok_or("unknown") };
        pub rule limited(extra: usize) -> usize = all:"a"* if { all.len() <= config.limit + extra } { limited(all.len()) };
        pub rule wide -> (u8, u64) = a:number "," b:number { (a, b) };
        pub rule any<T: std::str::FromStr> -> T = number;
        pub rule changing = other("x");
    }
}

#[test]
fn rules_and_grammars_take_parameters() {
    let parser = |text| parameters::Parser::new(text, &["yes", "no"], Config { limit: 2 });
    assert_eq!(parser("[[1,((2))];[]]").matrix(), Ok(vec![vec![1, 2], vec![]]));
    assert_eq!(parser("[1,2]").matched(), Ok("[1,2]"));
    assert!(parser("2xx.xx.").captured().is_ok() && parser("2xx.x.").captured().is_err());
    assert_eq!(parameters::word("no", &["yes", "no"], Config { limit: 0 }), Ok("no"));
    assert_eq!([0, 1].map(|extra| parser("aaa").limited(extra).ok()), [None, Some(3)]);
    assert_eq!(parser("255,256").wide(), Ok((255, 256)));
    assert_eq!(parser("300").any::<u16>(), Ok(300));
    assert!(parser("xyy").changing().is_ok());
}

#[test]
fn a_prefix_parse_goes_on_from_where_it_stopped() {
    let mut parser = skipping::Parser::new("if a if b ?");
    parser.options.prefix = true;
    assert_eq!([parser.conditional(), parser.conditional()], [Ok("a"), Ok("b")]);
    assert_eq!(parser.conditional().unwrap_err().offset(), 10);
    assert_eq!(parser.position, 10);
    parser.position = 99;
    assert!(parser.conditional().is_err());
}

macro_rules! lists {
    ($separator:literal) => {
        grammar! {
            grammar lists for str {
                pub rule both -> (Vec<char>, Vec<char>) =
                    a:['a'] ** $separator b:['b'] ++ $separator { (a, b) };
            }
        }
    };
}

lists!(",");

#[test]
fn separated_lists_work_inside_macro_rules() {
    assert_eq!(lists::both("a,ab,b"), Ok((vec!['a'; 2], vec!['b'; 2])));
}

/// Shares a name with nothing that the macro makes.
#[derive(Clone, Default, PartialEq)]
struct Context(u8);

fn rest_length(cx: &mut hooks::CustomContext) -> Option<usize> {
    cx.advance(cx.rest().len()).map(str::len)
}

grammar! {
    grammar hooks for str {
        state log: InertState<Vec<u8>>;
        state context: CopyState<Context>;

        pub rule in_order = do { log.push(1) } "a" / do { log.push(2) } "b" / do { log.push(3) } "c";
        pub rule refusing -> u8 = "a" do { context.set(Context(1)) } { context.get().0 } / "b" ~ expected("no more");
        pub rule named_function -> usize = custom(rest_length);
    }
}

#[test]
fn effects_that_are_never_undone_run_ahead_of_the_first_byte() {
    let mut parser = hooks::Parser::new("c");
    parser.in_order().unwrap();
    assert_eq!(*parser.state.log, [1, 2, 3]);
}

#[test]
fn a_sequence_that_always_fails_needs_no_value() {
    assert_eq!(hooks::refusing("a"), Ok(1));
    assert_eq!(hooks::refusing("b").unwrap_err().expected(), ["no more"]);
}

#[test]
fn a_custom_parser_can_be_a_function() {
    assert_eq!(hooks::named_function("abc"), Ok(3));
}

grammar! {
    grammar lower_words for str {
        word = ['a'..='z'];
        pub rule start = "SELECT"i [_]*;
    }
}

grammar! {
    grammar upper_words for [u8] {
        word = [c if c.is_ascii_uppercase()];
        pub rule start = "select"i [_]*;
    }
}

#[test]
fn a_keyword_of_any_case_ends_a_word_however_it_is_spelt() {
    assert!(lower_words::start("selectx").is_err() && lower_words::start("select x").is_ok());
    assert!(upper_words::start(b"SELECTX").is_err() && upper_words::start(b"SELECT X").is_ok());
}

grammar! {
    grammar counts for [u8] {
        pub rule converted -> usize =
            n:[_] take(n.into()) within(n.into(), [_]*) all:[_]*<{ n.into() }> { all.len() };
        pub rule as_read -> usize = n:[_] take(n) all:[_]*<{ i64::from(n) - 1 }> { all.len() };
    }
}

#[test]
fn a_count_is_any_integer_or_is_converted_to_usize() {
    assert_eq!(counts::converted(b"\x02aabbcc"), Ok(2));
    assert_eq!(counts::as_read(b"\x02aab"), Ok(1));
}

grammar! {
    grammar configured for str {
        state width: CopyState<usize> = CopyState::new(2);
        pub rule start -> &str = custom({ let width = width.get(); move |cx| cx.advance(width) });
    }
}

#[test]
fn the_expression_that_makes_a_custom_parser_can_read_states() {
    assert_eq!(configured::start("ab"), Ok("ab"));
}

grammar! {
    grammar any_case for str {
        word = [c if c.is_alphabetic()];
        pub rule keyword -> u8 = "où"i { 0 } / "σας"i { 1 } / "straße"i { 2 } / "ılık"i { 3 } / "ǆ"i { 4 } / "ok"i { 5 };
        pub rule started = "où"i [_];
    }
}

grammar! {
    grammar any_case_bytes for [u8] {
        pub rule text = "é"i;
        pub rule raw = b"\xC3\xA9"i;
    }
}

#[test]
fn any_case_goes_beyond_ascii() {
    for (text, keyword) in [("OÙ", 0), ("ΣΑΣ", 1), ("ςασ", 1), ("STRAẞE", 2), ("ıLıK", 3), ("ǅ", 4)]
    {
        assert_eq!(any_case::keyword(text), Ok(keyword), "{text}");
    }
    for text in ["ou", "ilik", "o\u{212A}"] {
        assert!(any_case::keyword(text).is_err(), "{text}");
    }
    assert!(any_case::started("OÙ!").is_ok() && any_case::started("OÙt").is_err());
    assert!(any_case_bytes::text("É".as_bytes()).is_ok());
    assert!(any_case_bytes::raw("É".as_bytes()).is_err());
}
