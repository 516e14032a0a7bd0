//! The Rust in the grammars' hooks. The interpreter does the same on strings and vectors.

use std::cell::Cell;
use std::ops::Range;
use std::str::FromStr;

use autumn::{
    Ast, CopyState, MapState, MonotonicStack, Span, Spanned, StackState, State, SymbolTable,
};
use autumn_test_random::outcome::{digest, is_refused, token_span};

/// A byte, and its index.
#[derive(Debug)]
pub struct Token(pub u8, pub usize);

impl Spanned for Token {
    fn span(&self) -> Range<usize> {
        token_span(self.1)
    }
}

pub fn as_text(text: &str) -> String {
    text.to_owned()
}

pub fn as_bytes(text: &str) -> Vec<u8> {
    text.chars().map(|it| u8::try_from(it).expect("it is in Latin-1")).collect()
}

pub fn as_tokens(text: &str) -> Vec<Token> {
    as_bytes(text).into_iter().enumerate().map(|(index, byte)| Token(byte, index)).collect()
}

#[derive(Ast, Clone)]
pub enum Value {
    Plain(String, #[ast(span)] Span),
    Parsed(#[ast(parse)] Checked, #[ast(span)] Span),
    Parent(String, Box<Value>, #[ast(span)] Span),
}

#[derive(Clone)]
pub struct Checked(String);

impl FromStr for Checked {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if is_refused(text) { Err("refused") } else { Ok(Checked(text.to_owned())) }
    }
}

thread_local! {
    pub static SHOWS_NODE_SPANS: Cell<bool> = const { Cell::new(true) };
}

fn place(span: &Span) -> String {
    if SHOWS_NODE_SPANS.get() { format!("@{span:?}") } else { String::new() }
}

pub trait Show {
    fn show(&self) -> String;

    fn digest(&self) -> u8 {
        digest(self.show().as_bytes())
    }
}

macro_rules! show {
    ($([$($generics:tt)*] $ty:ty: |$it:pat_param| $text:expr;)*) => {$(
        impl<$($generics)*> Show for $ty {
            fn show(&self) -> String {
                let $it = self;
                $text
            }
        }
    )*};
}

show! {
    [] (): |_| String::new();
    [] char: |it| it.to_string();
    [] u8: |it| char::from(*it).to_string();
    [] &Token: |it| it.0.show();
    [] &[u8]: |it| it.iter().map(u8::show).collect();
    [] &[Token]: |it| it.iter().map(|token| token.0.show()).collect();
    [] usize: |it| it.to_string();
    [] &str: |it| it.to_string();
    [] Span: |it| format!("{it:?}");
    [] Value: |it| match it {
        Value::Plain(text, span) | Value::Parsed(Checked(text), span) => format!("{text}{}", place(span)),
        Value::Parent(text, child, span) => format!("{text}{}{}", child.show(), place(span)),
    };
    [T: Show] Option<T>: |it| it.as_ref().map_or("?".to_owned(), T::show);
    [T: Show] Vec<T>: |it| format!("[{}]", it.iter().map(T::show).collect::<Vec<_>>().join(";"));
}

pub fn joined(tag: usize, parts: &[&dyn Show]) -> String {
    format!("{tag}({})", parts.iter().map(|part| part.show()).collect::<Vec<_>>().join(";"))
}

pub fn value(tag: usize, parts: &[&dyn Show]) -> Value {
    Value::Plain(joined(tag, parts), Span::default())
}

pub fn checked(tag: usize, parts: &[&dyn Show]) -> Result<Value, &'static str> {
    Ok(Value::Parsed(joined(tag, parts).parse()?, Span::default()))
}

pub fn unless_one(number: u8) -> Result<usize, &'static str> {
    if number == 1 { Err("one") } else { Ok(number.into()) }
}

pub fn inferred<T: From<u8>>(parts: &[&dyn Show]) -> T {
    T::from(b'a' + digest(joined(0, parts).as_bytes()))
}

pub fn is_a(element: impl Show) -> bool {
    matches!(&element.show()[..], "a" | "é")
}

/// A user's state with only the four methods.
#[derive(Default)]
pub struct Total(i64);

impl State for Total {
    type Snapshot = Total;
    type Delta = Total;

    fn snapshot(&self) -> Total {
        Total(self.0)
    }

    fn restore(&mut self, snapshot: &Total) {
        *self = snapshot.snapshot();
    }

    fn diff(&self, since: &Total) -> Total {
        Total(self.0 - since.0)
    }

    fn merge(&mut self, delta: &Total) {
        self.0 += delta.0;
    }
}

pub trait Store {
    fn write(&mut self, amount: u8);
    fn contents(&self) -> Vec<u8>;

    fn digest(&self) -> u8 {
        digest(&self.contents())
    }
}

macro_rules! stores {
    ($($ty:ty: |$it:ident, $amount:ident| $write:expr, $contents:expr;)*) => {$(
        impl Store for $ty {
            fn write(&mut self, $amount: u8) {
                let $it = self;
                let _ = $write;
            }

            fn contents(&self) -> Vec<u8> {
                let $it = self;
                $contents
            }
        }
    )*};
}

stores! {
    CopyState<u8>: |it, amount| { it.set(if amount == 0 { 0 } else { it.get().wrapping_add(amount) }); amount }, vec![it.get()];
    Total: |it, amount| { it.0 += i64::from(amount) + 1; it.0 }, vec![it.0 as u8];
    StackState<u8>: |it, amount| if amount == 0 { it.pop() } else { it.push(amount); None }, it.iter().copied().collect();
    MonotonicStack<u8>: |it, amount| if amount == 0 { it.pop() } else { it.push(amount); None }, it.iter().copied().collect();
    SymbolTable<u8, u8>: |it, amount| if amount == 0 { it.remove(&1) } else { it.insert(amount, it.len() as u8 + 1) },
        [1, 2].map(|key| it.get(&key).copied().unwrap_or(0)).into();
    MapState<u8, u8>: |it, amount| if amount == 0 { it.remove(&1) } else { it.insert(amount, it.len() as u8 + 1) },
        [1, 2].map(|key| it.get(&key).copied().unwrap_or(0)).into();
}
