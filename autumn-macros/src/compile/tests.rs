//! The compiler as a whole, on damaged grammars and on large ones.

use std::fmt::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use proc_macro2::{Group, TokenStream, TokenTree};

use super::{compile, diagnose};
use crate::analysis::{analyse, optimized, written};
use crate::diagnostic::Diagnostics;
use crate::{check, emit, manual, optimize, resolve, syntax};

/// Between them they use every construct.
const SAMPLES: [&str; 4] = [
    r#"#[allow(unused_rule)] pub grammar tags<'a, T: Clone>(arena: &'a T) for str {
        use super::Node;
        use grammar other::layout<'a>(1) as lines;
        pub state open: StackState<&str> = StackState::new();
        skip = [' ' | '\t']*;
        word = ['a'..='z'];
        #[label = "name"] token name -> &str = $([c @ 'a'..='z' if c != 'q']+);
        #[memo] pub rule element -> Node = "<" ~ tag:name do { open.push(tag) } all:element*
            if { open.len() > lines.depth.get() } else "no {tag}" => Node { tag: tag.len() }
            / skip scoped(open, lines.depth, lines::block(element, { 2 })) {? Err(1) };
    }"#,
    r#"grammar operators for str {
        pub rule expr -> E = precedence {
            right { c:@ "?" t:@ ":" f:@ => E::If }
            #[strict] prefix { "not"i a:@ => E::Not(a) }
            left { s:pos a:@ "+" b:@ { a + b } / a:@ "-" b:@ => E::Sub }
            postfix { f:@ "(" all:expr ** "," ")" => E::Call }
            atom { sum / "(" e:expr ")" { e } }
        };
        rule sum -> E = call / l:sum "*" r:atom { l * r } / atom;
        rule call -> E = $(sum "!") { 0 } / mut f:sum "()" {? f.call() };
        override rule call -> E = "(" >trailing(super ** ",") ")" / >a:atom >at(a, atom);
        #[no_skip] rule atom -> E = "1" "a" { 1 } / "1" &"b" { 2 } / "1" { 3 };
    }"#,
    r#"grammar binary for [u8] {
        rule list<T>(item: rule<T>, n: usize) -> Vec<T> where T: Clone = item*<{ n }>;
        #[memo] rule either(a: rule, b: rule) = longest(a / b) / either(a, b) b"x";
        #[stream] pub rule record = file(1);
        pub rule file(n: usize) = (a, b):header within(a, list(take(2), b)) [0..=9]*<1..4> eof;
        rule header -> (usize, usize) = until([^ b'\n'], b"\n"+) either(text(b"a"), !file(1) [_])
            recover(quiet(custom(f, b"z")) / expected("z"), [_]? ++ b",") { (1, 2) };
    }"#,
    r#"grammar tokens for [Token<'input>] {
        #[cfg(all())] pub rule a -> u8 = x:a [Token::A(n)] { x + n } / b [_] { 1 } / [X | Y] { 2 };
        rule b = b [^ Token::B] / a slice([Token::C { .. }]*<2>) / wrap(b);
        pub rule wrap(inner: rule) = inner [Token::D];
    }"#,
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}

fn all_trees(stream: TokenStream, trees: &mut Vec<TokenTree>) {
    for tree in stream {
        if let TokenTree::Group(group) = &tree {
            all_trees(group.stream(), trees);
        }
        trees.push(tree);
    }
}

/// Drops, repeats, replaces or unwraps about one in `rarity` of the tokens.
fn mutated(
    stream: TokenStream,
    spare: &[TokenTree],
    rarity: usize,
    random: &mut Random,
) -> TokenStream {
    let mut changed = TokenStream::new();
    for mut tree in stream {
        if let TokenTree::Group(group) = &tree {
            let inside = mutated(group.stream(), spare, rarity, random);
            tree = Group::new(group.delimiter(), inside).into();
        }
        let other = spare[random.below(spare.len())].clone();
        match (random.below(5 * rarity), tree) {
            (0, _) => {}
            (1, tree) => changed.extend([tree.clone(), tree]),
            (2, _) => changed.extend([other]),
            (3, tree) => changed.extend([other, tree]),
            (4, TokenTree::Group(group)) => changed.extend(group.stream()),
            (_, tree) => changed.extend([tree]),
        }
    }
    changed
}

#[test]
fn the_samples_are_valid() {
    for sample in SAMPLES {
        let errors = diagnose(format!("[autumn] {sample}").parse().unwrap()).1.errors;
        assert_eq!(errors.iter().map(|it| &it.message).collect::<Vec<_>>(), [""; 0]);
    }
}

#[test]
fn every_doc_comment_is_passed_on() {
    let output = compile(quote::quote!([autumn]
        /// Of the grammar.
        pub grammar g for str {
            /// Of the guest.
            use grammar h;
            /// Of the state.
            pub state s: CopyState<u8>;
            /// Of the entry point.
            pub rule start = inner;
            /// Of the token.
            token inner = "a";
        }
    ));
    for item in ["grammar", "guest", "state", "entry point", "token"] {
        assert!(output.to_string().contains(&format!("[doc = r\" Of the {item}.\"]")), "{item}");
    }
}

/// Set `AUTUMN_MUTANTS` for a longer run.
#[test]
fn no_damaged_grammar_makes_the_compiler_panic_or_hang() {
    let count = std::env::var("AUTUMN_MUTANTS").map_or(400, |count| count.parse().unwrap());
    let (progress, started) = mpsc::channel();
    let worker = std::thread::spawn(move || {
        let mut random = Random(1);
        for sample in SAMPLES.iter().cycle().take(count) {
            let (tokens, mut spare) = (sample.parse::<TokenStream>().unwrap(), Vec::new());
            all_trees(tokens.clone(), &mut spare);
            let rarity = 20 << random.below(5);
            let mutant = mutated(tokens, &spare, rarity, &mut random);
            progress.send(mutant.to_string()).unwrap();
            let output = compile(quote::quote!([autumn] #mutant));
            assert!(!output.is_empty() && !output.to_string().contains("internal error"));
        }
    });
    let mut mutant = String::new();
    loop {
        match started.recv_timeout(Duration::from_secs(60)) {
            Ok(next) => mutant = next,
            Err(RecvTimeoutError::Timeout) => panic!("the compiler hangs on {mutant}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    assert!(worker.join().is_ok(), "the compiler panics on {mutant}");
}

/// Thirty levels of operators, each of which calls the next three times, and one recursive cycle
/// through statements for the rest.
fn large_grammar(rules: usize) -> TokenStream {
    let statements = rules - 33;
    let all: Vec<_> = (0..statements).map(|index| format!("statement{index}")).collect();
    let mut items = format!(
        r#"state depth: CopyState<u32>; skip = " "*; word = ['a'..='z' | '0'..='9'];
           pub rule statement = {};
           rule level30 = "(" level0 ")" / "{{" statement* "}}" / name;
           token name = ['a'..='z']+;"#,
        all.join(" / ")
    );
    for level in 0..30 {
        let next = format!("level{}", level + 1);
        let left = if level % 2 == 0 { format!("level{level}") } else { next.clone() };
        let body = format!(r#"{left} "+{level}." {next} / {left} "-{level}." {next} / {next}"#);
        write!(items, "rule level{level} = {body};").unwrap();
    }
    for index in 0..statements {
        let next = &all[(index + 1) % statements];
        let body = format!(r#""k{index}" do {{ depth.set(1) }} level0 ** "," {next}? ";""#);
        write!(items, "rule statement{index} = {body};").unwrap();
    }
    format!("[autumn] grammar large for str {{ {items} }}").parse().unwrap()
}

/// A stage that walked every path would take 3^30 steps.
#[test]
fn a_large_and_deep_grammar_compiles_cleanly() {
    let diagnostics = diagnose(large_grammar(500)).1;
    assert_eq!((diagnostics.errors.len(), diagnostics.warnings.len()), (0, 0));
}

/// Looking at the arguments anew for each type parameter would take 2^40 steps.
#[test]
fn deeply_nested_generic_calls_compile_cleanly() {
    let call = format!(r#"{}"a"{}"#, "pair(".repeat(40), r#", "b")"#.repeat(40));
    let grammar = format!(
        "[autumn] grammar nested for str {{
            rule pair<A, B>(a: rule<A>, b: rule<B>) -> (A, B) = x:a y:b {{ (x, y) }};
            pub rule start = all:{call} {{ all }};
        }}"
    );
    let diagnostics = diagnose(grammar.parse().unwrap()).1;
    assert_eq!((diagnostics.errors.len(), diagnostics.warnings.len()), (0, 0));
}

#[test]
#[ignore = "a measurement: run it with --ignored --nocapture"]
fn time_each_stage() {
    for rules in [500, 2000] {
        let (tokens, mut diagnostics) = (large_grammar(rules), Diagnostics::default());
        let mut since = Instant::now();
        let mut lap = |stage: &str| {
            println!("{rules} rules, {stage}: {:.0?}", since.elapsed());
            since = Instant::now();
        };
        let grammar = syntax::parse(tokens, &mut diagnostics).ok().unwrap();
        lap("syntax");
        let manual = manual::write(&grammar);
        lap("manual");
        let grammar = resolve::resolve(grammar, &mut diagnostics);
        lap("resolve");
        let analysis = analyse(&grammar);
        lap("analysis");
        check::check(
            written::Analysed { grammar: &grammar, analysis: &analysis },
            &mut diagnostics,
        );
        lap("check");
        let grammar = optimize::optimize(grammar, &analysis);
        let analysed = optimized::Analysed { grammar: &grammar, analysis: &analyse(&grammar) };
        lap("optimize");
        let plan = optimize::plan(analysed);
        lap("plan");
        emit::module(analysed, &plan, &manual);
        lap("emit");
    }
}
