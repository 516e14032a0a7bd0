//! Parsers written in Rust, for what a grammar cannot say.
//!
//! `custom(f)` calls `f` with a [`Context`]. It returns `Some(value)` to match up to the context's
//! position, or `None` to fail; whatever it changed is then undone. Further arguments are parsing
//! expressions, which `f` receives as its second parameter: one [`SubParser`], or a tuple of them.
//!
//! ```
//! autumn::grammar! {
//!     grammar g for str {
//!         token digit -> char = ['0'..='9'];
//!
//!         /// Digits for as long as they rise.
//!         pub rule rising -> String = custom(|cx, digit| {
//!             let mut digits = String::from(cx.parse(digit)?);
//!             loop {
//!                 let before = cx.snapshot();
//!                 match cx.parse(digit) {
//!                     Some(next) if digits.ends_with(|last| last < next) => digits.push(next),
//!                     _ => break cx.restore(&before),
//!                 }
//!             }
//!             Some(digits)
//!         }, digit);
//!
//!         pub rule runs -> Vec<String> = rising+;
//!     }
//! }
//!
//! assert_eq!(g::runs("135246").unwrap(), ["135", "246"]);
//! ```

use core::{cell::Cell, fmt::Display, marker::PhantomData, ops::Range};

use crate::error::Refusal;
use crate::runtime::base::input::Input;
use crate::runtime::base::optional_traits::{Keeper, keep};

/// The running parse, behind an interface that does not depend on who hosts the grammar.
pub(crate) trait Host<'input, I: ?Sized, S> {
    /// Shows a parser that is at `pos` a part of the input. It may have asked for elements after
    /// that, of which at least so many are `missing`.
    fn show(&self, pos: usize, part: Range<usize>, missing: usize) -> &'input I;
    fn show_position(&self, pos: usize);
    fn states(&self) -> &S;
    fn states_mut(&mut self) -> &mut S;
    fn snapshot(&mut self, pos: usize) -> usize;
    fn restore(&mut self, snapshot: usize) -> usize;
    fn diff(&mut self, snapshot: usize, pos: usize) -> usize;
    fn merge(&mut self, delta: usize) -> usize;
    fn parse(&mut self, sub_parser: usize, pos: usize) -> Option<usize>;
    fn expect(&mut self, pos: usize, what: &str);
    fn reject(&mut self, start: usize, pos: usize, refusal: &dyn Fn() -> Refusal);
}

/// What a `custom` parser works on: input of type `I`, and its grammar's states `S`.
///
/// Each grammar's module has an alias `CustomContext<'_, 'input>` with these filled in.
pub struct Context<'run, 'input, I: ?Sized, S> {
    pub(crate) host: &'run mut (dyn Host<'input, I, S> + 'run),
    pub(crate) input: &'input I,
    /// The host has to know what is read, and `input` must not be handed out.
    pub(crate) is_watched: bool,
    pub(crate) start: usize,
    pub(crate) pos: usize,
}

/// The position, the recovered errors and every state of the parse, those of hosts and guests too.
///
/// It is kept until the `custom` parser returns.
#[derive(Debug)]
pub struct Snapshot<'run>(usize, PhantomData<&'run ()>);

/// The changes since a [`Snapshot`], and the position that they led to.
#[derive(Debug)]
pub struct Delta<'run>(usize, PhantomData<&'run ()>);

/// A parsing expression that was handed to a `custom` parser. [`Context::parse`] runs it.
pub struct SubParser<'run, T> {
    pub(crate) index: usize,
    pub(crate) value: &'run Cell<Option<T>>,
}

impl<T> Clone for SubParser<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for SubParser<'_, T> {}

impl<'run, 'input, I: Input + ?Sized, S> Context<'run, 'input, I, S> {
    #[inline]
    fn part(&self, part: Range<usize>, missing: usize) -> &'input I {
        match self.is_watched {
            true => self.host.show(self.pos, part, missing),
            false => self.input.between(part.start, part.end),
        }
    }

    /// The input from its start, up to the end of the innermost `within`.
    pub fn input(&self) -> &'input I {
        self.part(0..self.input.size(), 1)
    }

    /// The input from the current position on.
    ///
    /// The parser is then taken to depend on all of it, and on its end: a document parses more again,
    /// an error is incomplete, and a stream waits for `finish`. [`peek`](Self::peek) and `peek_while`
    /// show no more than is needed.
    pub fn rest(&self) -> &'input I {
        self.part(self.pos..self.input.size(), 1)
    }

    /// The next `count` elements, or as many as there are. In text an element is a character.
    pub fn peek(&self, count: usize) -> &'input I {
        let end = self.input.advance(self.pos, count);
        self.part(self.pos..end.unwrap_or(self.input.size()), end.is_none().into())
    }

    /// The input up to `end`, where a run is ended by the element of this `width` or else by the end.
    fn run_to(&self, end: usize, width: Option<usize>) -> &'input I {
        let seen = self.part(self.pos..end + width.unwrap_or(0), width.is_none().into());
        seen.between(0, end - self.pos)
    }

    /// The input up to the current position.
    pub fn behind(&self) -> &'input I {
        self.show_position();
        self.part(0..self.pos, 0)
    }

    #[inline]
    fn show_position(&self) {
        if self.is_watched {
            self.host.show_position(self.pos);
        }
    }

    /// The current position: an offset in bytes for text, an index for a slice.
    pub fn position(&self) -> usize {
        self.show_position();
        self.pos
    }

    /// Moves the position on by `length`, and returns what it passed. Returns `None` and stays if
    /// that is past the end or inside a character.
    pub fn advance(&mut self, length: usize) -> Option<&'input I> {
        let (end, size) = (self.pos.saturating_add(length), self.input.size());
        if !self.input.is_boundary(end) {
            let seen = (end..size).find(|&it| self.input.is_boundary(it)).unwrap_or(size);
            self.part(self.pos..seen, end.saturating_sub(size));
            return None;
        }
        let passed = self.part(self.pos..end, 0);
        self.pos = end;
        Some(passed)
    }

    /// The grammar's own states, by name.
    pub fn state(&self) -> &S {
        self.host.states()
    }

    /// The same, for writing.
    pub fn state_mut(&mut self) -> &mut S {
        self.host.states_mut()
    }

    /// Runs a sub-parser at the current position. If it fails, nothing has changed.
    pub fn parse<T>(&mut self, parser: SubParser<'_, T>) -> Option<T> {
        self.pos = self.host.parse(parser.index, self.pos)?;
        parser.value.take()
    }

    /// Captures the whole context.
    pub fn snapshot(&mut self) -> Snapshot<'run> {
        Snapshot(self.host.snapshot(self.pos), PhantomData)
    }

    /// Goes back to a snapshot, position included.
    pub fn restore(&mut self, snapshot: &Snapshot<'run>) {
        self.pos = self.host.restore(snapshot.0);
    }

    /// What happened since a snapshot.
    pub fn diff(&mut self, since: &Snapshot<'run>) -> Delta<'run> {
        Delta(self.host.diff(since.0, self.pos), PhantomData)
    }

    /// Makes a delta's changes again, and moves to the position at which it was taken.
    pub fn merge(&mut self, delta: &Delta<'run>) {
        self.pos = self.host.merge(delta.0);
    }

    /// Records that `what` was expected at the current position. Returns `None`, to fail with.
    pub fn expected<T>(&mut self, what: &str) -> Option<T> {
        self.host.expect(self.pos, what);
        None
    }

    /// Records a message about all that the parser has passed over. Returns `None`, to fail with.
    ///
    /// In a closure that is written in the grammar, this keeps an error's type and a [`Refusal`]'s
    /// labels. Elsewhere only the text can be known, and [`refuse`](Self::refuse) keeps them.
    pub fn fail<T>(&mut self, message: impl Display) -> Option<T> {
        self.host.reject(self.start, self.pos, &|| Refusal::new(&message));
        None
    }

    /// What `grammar!` calls in place of `fail`, where it can find out the error's traits.
    #[doc(hidden)]
    pub fn __fail_keeping<T, E: Display>(
        &mut self,
        error: E,
        keeper: fn(&E) -> Keeper<E>,
    ) -> Option<T> {
        let error = Cell::new(Some(error));
        let refusal =
            || error.take().map_or_else(|| Refusal::new(""), |error| keep(keeper(&error), error));
        self.host.reject(self.start, self.pos, &refusal);
        None
    }

    /// The same with a [`Refusal`], or with an error for
    /// [`ParseError::downcast_ref`](crate::ParseError::downcast_ref).
    pub fn refuse<T>(&mut self, refusal: impl Into<Refusal>) -> Option<T> {
        let refusal = refusal.into();
        self.host.reject(self.start, self.pos, &|| refusal.clone());
        None
    }
}

impl<'input, S> Context<'_, 'input, str, S> {
    /// The characters from the current position on, for as long as they pass the test.
    pub fn peek_while(&self, mut test: impl FnMut(char) -> bool) -> &'input str {
        match self.input[self.pos..].char_indices().find(|(_, next)| !test(*next)) {
            Some((length, next)) => self.run_to(self.pos + length, Some(next.len_utf8())),
            None => self.run_to(self.input.len(), None),
        }
    }
}

impl<'input, T, S> Context<'_, 'input, [T], S> {
    /// The elements from the current position on, for as long as they pass the test.
    pub fn peek_while(&self, mut test: impl FnMut(&T) -> bool) -> &'input [T] {
        match self.input[self.pos..].iter().position(|next| !test(next)) {
            Some(length) => self.run_to(self.pos + length, Some(1)),
            None => self.run_to(self.input.len(), None),
        }
    }
}
