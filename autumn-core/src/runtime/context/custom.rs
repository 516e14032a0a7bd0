//! Connects a `custom` parser to the running parse, whose type it cannot name.

use alloc::vec::Vec;
use core::{cell::Cell, marker::PhantomData, ops::Range};

use super::pass::Context;
use crate::custom;
use crate::custom::{Host, SubParser};
use crate::error::Refusal;
use crate::runtime::base::input::Input;
use crate::runtime::base::rule::Matched;
use crate::runtime::records::match_delta::{PassDelta, PassSnapshot};
use crate::runtime::states::across_grammars::Everything;
use crate::runtime::states::grammar_list::{GrammarList, GrammarStates, Holds};

/// Where a sub-parser leaves its value, since the call itself cannot be generic.
pub struct SubSlot<T>(Cell<Option<T>>);

impl<T> Default for SubSlot<T> {
    fn default() -> Self {
        SubSlot(Cell::new(None))
    }
}

impl<T> SubSlot<T> {
    pub fn handle(&self, index: usize) -> SubParser<'_, T> {
        SubParser { index, value: &self.0 }
    }

    pub fn fill(&self, result: Matched<T>) -> Option<usize> {
        let (end, value) = result?;
        self.0.set(Some(value));
        Some(end)
    }
}

type Runner<'run, C> = &'run dyn Fn(&mut C, usize) -> Option<usize>;

struct CustomHost<'run, 'input, I, R, G, End, const TRACK: bool>
where
    I: Input + ?Sized,
    R: Holds<G>,
    G: GrammarStates,
    End: FnOnce(&mut G),
{
    cx: &'run mut Context<'input, I, R, TRACK>,
    begin_write: fn(&mut G) -> End,
    /// There while the states are lent for writing: up to the next operation on them.
    end_write: Option<End>,
    sub_parsers: &'run [Runner<'run, Context<'input, I, R, TRACK>>],
    snapshots: Vec<PassSnapshot<R::Snapshot>>,
    deltas: Vec<PassDelta<R::Delta>>,
    saw_behind: Cell<bool>,
}

impl<I: Input + ?Sized, R: Holds<G>, G: GrammarStates, End: FnOnce(&mut G), const TRACK: bool>
    CustomHost<'_, '_, I, R, G, End, TRACK>
{
    #[inline]
    fn finish_writing(&mut self) {
        if let Some(end_write) = self.end_write.take() {
            end_write(self.cx.states_mut());
        }
    }
}

impl<I: Input + ?Sized, R: Holds<G>, G: GrammarStates, End: FnOnce(&mut G), const TRACK: bool> Drop
    for CustomHost<'_, '_, I, R, G, End, TRACK>
{
    #[inline]
    fn drop(&mut self) {
        self.finish_writing();
    }
}

impl<'input, I, R, G, End, const TRACK: bool> Host<'input, I, G>
    for CustomHost<'_, 'input, I, R, G, End, TRACK>
where
    I: Input + ?Sized,
    R: Holds<G>,
    G: GrammarStates,
    End: FnOnce(&mut G),
{
    fn show(&self, pos: usize, part: Range<usize>, missing: usize) -> &'input I {
        // The slice also tells that a character starts at its end.
        self.cx.looked(part.end + usize::from(missing > 0 || part.end > pos));
        self.cx.sees_to(part.end);
        if missing > 0 || part.end > self.cx.input.size() {
            self.cx.falls_short(missing.max(1), [0; 2]);
        }
        self.cx.consumes(pos);
        self.saw_behind.set(self.saw_behind.get() || part.start == 0);
        self.cx.slice(part.start, part.end)
    }

    fn show_position(&self, pos: usize) {
        self.cx.position(pos);
    }

    fn states(&self) -> &G {
        self.cx.states()
    }

    fn states_mut(&mut self) -> &mut G {
        let states = self.cx.states_mut();
        self.end_write.get_or_insert_with(|| (self.begin_write)(states));
        states
    }

    fn snapshot(&mut self, pos: usize) -> usize {
        self.finish_writing();
        self.snapshots.push(self.cx.snapshot_pass::<Everything>(pos));
        self.snapshots.len() - 1
    }

    fn restore(&mut self, snapshot: usize) -> usize {
        self.finish_writing();
        self.cx.revisit_pass::<Everything>(&self.snapshots[snapshot])
    }

    fn diff(&mut self, snapshot: usize, pos: usize) -> usize {
        self.finish_writing();
        let delta = self.cx.diff_pass::<Everything>(&self.snapshots[snapshot], pos);
        self.deltas.push(delta);
        self.deltas.len() - 1
    }

    fn merge(&mut self, delta: usize) -> usize {
        self.finish_writing();
        self.cx.merge_pass::<Everything>(&self.deltas[delta])
    }

    fn parse(&mut self, sub_parser: usize, pos: usize) -> Option<usize> {
        if self.cx.aborted() {
            return None;
        }
        self.finish_writing();
        let before = self.cx.snapshot_pass::<Everything>(pos);
        let end = self.sub_parsers[sub_parser](self.cx, pos);
        if end.is_none() {
            self.cx.restore_pass::<Everything>(&before);
        }
        end
    }

    fn expect(&mut self, pos: usize, what: &str) {
        self.cx.expect_described(pos, what);
    }

    fn reject(&mut self, start: usize, pos: usize, refusal: &dyn Fn() -> Refusal) {
        if self.cx.watching(pos) {
            self.cx.reject(&[start], pos, refusal());
        }
    }
}

impl<'input, I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'input, I, R, TRACK> {
    /// Runs a `custom` parser that has no sub-parsers.
    #[inline]
    pub fn custom<G: GrammarStates, T>(
        &mut self,
        pos: usize,
        states: PhantomData<G>,
        parser: impl FnOnce(&mut custom::Context<'_, 'input, I, G>) -> Option<T>,
    ) -> Matched<T>
    where
        R: Holds<G>,
    {
        self.custom_with(pos, states, &[], (), |cx, ()| parser(cx))
    }

    #[inline]
    pub fn custom_with<G: GrammarStates, Handles, T>(
        &mut self,
        pos: usize,
        _states: PhantomData<G>,
        sub_parsers: &[Runner<'_, Self>],
        handles: Handles,
        parser: impl FnOnce(&mut custom::Context<'_, 'input, I, G>, Handles) -> Option<T>,
    ) -> Matched<T>
    where
        R: Holds<G>,
    {
        // Where a stream has hidden the rest, `show` takes a look at it for one beyond the end.
        let input = if R::STREAMS && !self.input_end.is_in_field { self.whole } else { self.input };
        let is_watched = R::RECORDS || Self::NOTES_END;
        let mut host = CustomHost {
            cx: &mut *self,
            begin_write: G::begin_write,
            end_write: None,
            sub_parsers,
            snapshots: Vec::new(),
            deltas: Vec::new(),
            saw_behind: Cell::new(false),
        };
        let mut cx = custom::Context { host: &mut host, input, is_watched, start: pos, pos };
        let result = parser(&mut cx, handles).map(|value| (cx.pos, value));
        let saw_behind = host.saw_behind.get();
        drop(host);
        if saw_behind {
            self.sees_behind();
        }
        if result.is_none() {
            self.expect(pos, &[]);
        }
        result.filter(|_| !self.aborted())
    }
}
