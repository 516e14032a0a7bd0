//! States, memoization, left recursion, guests, streams and the derives, with nothing but `alloc`.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

use renamed::ast::Child;
use renamed::{Ast, CopyState, State, SymbolTable, grammar};

/// If anything linked `std`, this would clash with its handler and the check would fail.
#[cfg(not(test))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[derive(Default, State)]
#[state(crate = renamed)]
pub struct Seen<'a> {
    names: SymbolTable<&'a str, ()>,
    uses: CopyState<usize>,
}

#[derive(Ast, Clone)]
#[ast(crate = renamed)]
pub enum Expr<'a> {
    Add { left: Child<Expr<'a>>, right: Child<Expr<'a>> },
    Name(&'a str),
    Number(#[ast(parse)] u8),
}

grammar! {
    pub grammar sums for str {
        use grammar renamed::text;

        pub state seen: Seen<'input>;

        pub rule sum -> Expr<'input> = left:sum "+" right:atom => Expr::Add / atom;

        #[memo]
        rule atom -> Expr<'input> =
            name:text::identifier()
            do { seen.names.insert(name, ()); seen.uses.set(seen.uses.get() + 1) }
            => Expr::Name(name)
            / digits:text::digits() => Expr::Number(digits);
    }
}

grammar! {
    pub grammar includes for str {
        pub rule itself = "#" {? super::includes::itself("#") };
    }
}

grammar! {
    pub grammar frames for [u8] {
        use grammar renamed::binary;

        #[stream]
        pub rule frame -> &[u8] = length:binary::uleb128() body:take(length) { body };
    }
}

#[test]
fn streams() {
    let mut stream = frames::Stream::new();
    stream.feed(b"\x02a");
    assert_eq!(stream.pull(), Ok(None));
    stream.feed(b"b");
    assert_eq!(stream.pull(), Ok(Some(&b"ab"[..])));
}

/// Without `std` only one thread's parses can find each other, so this shares a test with the others.
#[cfg(test)]
fn parses_that_hooks_start_share_one_stack() {
    assert_eq!(includes::itself("#").unwrap_err().kind(), renamed::ErrorKind::NestingLimit);
}

#[test]
fn parses() {
    let mut parser = sums::Parser::new("a+1+a");
    assert_eq!(renamed::ast::walk(&parser.sum().unwrap()).count(), 5);
    assert_eq!((parser.state.seen.names.len(), parser.state.seen.uses.get()), (1, 2));
    assert_eq!(sums::sum("a+256").err().unwrap().offset(), 2);
    parses_that_hooks_start_share_one_stack();
}
