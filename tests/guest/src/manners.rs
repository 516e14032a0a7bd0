//! Grammars in awkward company. They are compiled in this library, of edition 2021, and again in
//! the test suite, of edition 2024.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, rust_2018_idioms, unused_qualifications, clippy::pedantic)]

/// Beside the user's own items with the names of the prelude's.
pub mod shadowed {
    #![allow(dead_code, unused_macros, missing_docs, non_camel_case_types)]

    pub struct Result;
    pub struct Option;
    pub struct Vec;
    pub struct String;
    pub struct Box;
    pub struct Some;
    pub struct None;
    pub struct Ok;
    pub struct Err;
    pub struct ParseError;
    pub trait Default {}
    pub trait Clone {}
    pub trait Fn {}
    pub trait Sized {}
    mod core {}
    mod std {}
    mod alloc {}
    fn drop() {}
    macro_rules! format {
        () => {};
    }
    macro_rules! vec {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }

    #[derive(autumn::Ast)]
    pub struct Node {
        #[ast(parse)]
        pub number: u8,
        #[ast(default)]
        pub spare: u8,
        #[ast(span)]
        pub span: autumn::Span,
    }

    #[derive(::core::default::Default, autumn::State)]
    pub struct Counters {
        pub seen: autumn::CopyState<usize>,
    }

    autumn::grammar! {
        pub grammar g for str {
            use grammar autumn::text;
            state counters: Counters;
            skip = " "*;
            word = ['a'..='z'];

            rule node -> Node = number:text::digits() => Node;
            #[memo]
            rule list(item: rule, least: usize) -> usize = all:item ** ","
                do { counters.seen.set(all.len()) } if { all.len() >= least } else "under {least}"
                { all.len() };
            rule seeded -> u8 = (seeded "!")? "?" { 0 };
            rule looped -> u8 = a:looped "." { a } / n:node { n.number };
            pub rule sum -> usize = precedence {
                left { a:@ "+" ~ b:@ { a + b } }
                atom {
                    n:looped { n.into() }
                    / "[" n:scoped(counters, list(recover(sum, "x" { 0 }), 1)) "]" { n }
                    / longest(seeded / "if"i / until(['<'], ">") / within(1, "=" take(0))) { 0 }
                }
            };
        }
    }
}

/// A node whose names are keywords.
#[derive(autumn::Ast, Debug, PartialEq)]
pub struct Keywords {
    /// The first word.
    pub r#fn: String,
}

autumn::grammar! {
    /// Names that generated code might want for itself, and raw ones.
    pub grammar r#mod(state: usize) for str {
        pub state r#ref: CopyState<usize>;

        pub rule plain(input: usize) -> usize =
            pos:pos cx:"a"* parser:"b"? start:pos value:do { r#ref.set(cx.len()); 1 } end:pos
            { input + pos + state + cx.len() + usize::from(parser.is_some()) + start + value + end };
        pub rule bound -> usize = input:"a"* state:"b"* { input.len() + state.len() };
        #[memo]
        token r#type -> &str = $(['a'..='z']+);
        rule r#loop<T>(r#in: rule<T>, r#as: usize) -> Vec<T> = r#in*<{ r#as }>;
        pub rule r#match -> Vec<Keywords> =
            r#loop(r#fn:r#type "," => Keywords, 2 + r#ref.get());
    }
}

macro_rules! listing {
    ($(#[$attribute:meta])* $visibility:vis $name:ident, $item:ty, $class:pat, $separator:literal, $finish:expr) => {
        autumn::grammar! {
            $(#[$attribute])*
            $visibility grammar $name for str {
                state count: CopyState<usize>;
                token item -> $item = text:slice([$class]+) {? text.parse::<$item>() };
                pub rule all -> ($item, usize) =
                    items:(it:item do { count.set(count.get() + 1) } { it }) ++ $separator
                    { ($finish(items), count.get()) };
            }
        }
    };
}

listing! {
    /// Written by `macro_rules!`.
    pub from_macro, u32, '0'..='9', ",", |items: Vec<u32>| items.iter().sum()
}

// Its entry points are never called, which is not worth a warning.
listing!(never_called, u8, '0' | '1', ";", |items: Vec<u8>| items[0]);

/// Holds values for as long as it lives.
pub struct Arena<T>(pub [std::cell::OnceCell<T>; 8]);

impl<T> Arena<T> {
    fn keep(&self, value: T) -> Option<&T> {
        self.0.iter().find(|cell| cell.get().is_none()).map(|cell| cell.get_or_init(|| value))
    }
}

/// A list in an arena.
pub struct Link<'a, T>(pub T, pub Option<&'a Link<'a, T>>);

autumn::grammar! {
    pub grammar linked<'a, T: From<u8> + 'a, const BASE: u8>(arena: &'a Arena<Link<'a, T>>) for [u8] {
        #[memo]
        pub rule list -> &'a Link<'a, T> =
            first:[_] rest:list? {? arena.keep(Link(T::from(first - BASE), rest)).ok_or("full") };
    }
}

const OUTER: usize = 100;

/// Paths lead where they would from a module written in the grammar's place.
pub mod paths {
    const INNER: usize = 10;

    /// Has the name of an entry point.
    fn total(parts: [usize; 4]) -> usize {
        parts.iter().sum()
    }

    autumn::grammar! {
        pub grammar g for str {
            use std::collections::{BTreeSet as Set};
            use super::super::OUTER as IMPORTED;
            #[cfg(any())]
            use no_such::Item;

            pub rule distinct -> Set<char> = all:[_]* { all.into_iter().collect() };
            #[allow(unused_qualifications)]
            pub rule total -> usize = { total([INNER, super::INNER, super::super::OUTER, IMPORTED]) };
            pub rule outer -> super::super::Keywords = r#fn:$([_]*) => super::super::Keywords;

            #[cfg(any())]
            #[memo]
            rule absent -> NoSuchType = "a" { no_such_function() };
            #[cfg(any())]
            pub rule also_absent -> NoSuchType = (also_absent "!")? it:absent { it };
            #[cfg(not(any()))]
            pub rule present = "a";
        }
    }
}

/// Parses with a grammar that is local to a function.
#[must_use]
pub fn local(text: &str) -> bool {
    autumn::grammar! {
        grammar g for str {
            pub rule start = "a"+;
        }
    }
    g::start(text).is_ok()
}
