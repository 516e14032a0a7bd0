//! The generated grammars, and the Rust in their hooks.

use std::str::FromStr;

use autumn::{Ast, CopyState, MonotonicStack, Options, ParseError, Span, StackState, State};
use autumn::{SymbolTable, grammar};

use crate::outcome::{Outcome, digest, is_refused};

#[derive(Ast, Clone)]
pub struct Value(#[ast(parse)] Checked, #[ast(span)] Span);

#[derive(Clone)]
pub struct Checked(String);

impl FromStr for Checked {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if is_refused(text) { Err("refused") } else { Ok(Checked(text.to_owned())) }
    }
}

trait Show {
    fn show(&self) -> String;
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
    [] usize: |it| it.to_string();
    [] &str: |it| it.to_string();
    [] Value: |Value(text, span)| format!("{}@{span:?}", text.0);
    [T: Show] Option<T>: |it| it.as_ref().map_or("?".to_owned(), T::show);
    [T: Show] Vec<T>: |it| format!("[{}]", it.iter().map(T::show).collect::<Vec<_>>().join(";"));
}

fn joined(tag: usize, parts: &[&dyn Show]) -> String {
    format!("{tag}({})", parts.iter().map(|part| part.show()).collect::<Vec<_>>().join(";"))
}

fn value(tag: usize, parts: &[&dyn Show]) -> Value {
    Value(Checked(joined(tag, parts)), Span::default())
}

fn checked(tag: usize, parts: &[&dyn Show]) -> Result<Value, &'static str> {
    Ok(Value(joined(tag, parts).parse()?, Span::default()))
}

fn is_a(character: char) -> bool {
    matches!(character, 'a' | 'é')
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

/// The interpreter does the same on plain vectors.
trait Store {
    fn write(&mut self, amount: u8);
    fn contents(&self) -> Vec<u8>;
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
}

grammar! {
    grammar guest for str {
        pub state exclamations: CopyState<u8>;

        #[memo]
        rule shared<T: Clone>(item: rule<T>) -> T = item;
        rule loud<T: Clone>(item: rule<T>) -> T = it:shared(item) do { exclamations.write(1) } "!" { it };
        pub rule exclaimed<T: Clone>(item: rule<T>) -> T = loud(item) / shared(item);
    }
}

pub type Runner = fn(&str, Options) -> (Outcome, Vec<ParseError>);

macro_rules! runner {
    ($grammar:ident) => {
        |text, options| {
            let mut parser = $grammar::Parser::new(text);
            parser.options = options;
            let value = parser.r0().ok().map(|value| value.show());
            let state = &parser.state;
            let stores: [&dyn Store; 6] = [
                &state.count,
                &state.stack,
                &state.log,
                &state.names,
                &state.total,
                &state.guest.exclamations,
            ];
            (
                Outcome::of_parser(
                    value,
                    parser.position,
                    stores.map(Store::contents),
                    &parser.errors,
                ),
                parser.errors,
            )
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
