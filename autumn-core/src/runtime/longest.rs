//! The longest of several alternatives.

use super::context::{Context, Matched};
use super::effect::{Checkpoint, Effect};
use super::input::Input;
use super::parts::{Part, Shape};
use super::roster::Roster;

pub struct Longest<T, P: Shape<R>, R> {
    start: Checkpoint<P::Snapshot>,
    best: Option<(T, Effect<P::Delta>)>,
}

impl<I: Input + ?Sized, R: Roster, const TRACK: bool> Context<'_, I, R, TRACK> {
    pub fn start_longest<P: Part<R>, T>(&self, pos: usize) -> Longest<T, P, R> {
        Longest { start: self.checkpoint::<P>(pos), best: None }
    }

    /// Keeps an alternative's match, unless an earlier one ended as far.
    pub fn offer<P: Part<R>, T>(&self, longest: &mut Longest<T, P, R>, end: usize, value: T) {
        if longest.best.as_ref().is_none_or(|(_, best)| end > best.end()) {
            longest.best = Some((value, self.effect::<P>(&longest.start, end)));
        }
    }

    /// Undoes an alternative, and returns the position for the next.
    pub fn next_alternative<P: Part<R>, T>(&mut self, longest: &Longest<T, P, R>) -> usize {
        self.rewind::<P>(&longest.start)
    }

    pub fn finish_longest<P: Part<R>, T>(&mut self, longest: Longest<T, P, R>) -> Matched<T> {
        let (value, effect) = longest.best?;
        Some((self.replay::<P>(&effect), value))
    }
}
