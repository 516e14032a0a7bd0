//! Runs passes over a text, and keeps what later ones can reuse.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::ops::Range;

use super::kind::Kind;
use super::tree::Roots;
use crate::options::Options;
use crate::runtime::base::vocabulary::Vocabulary;
use crate::runtime::drivers::recorded::{Ending, Pass};
use crate::runtime::records::failure_tracker::FailureTracker;
use crate::runtime::syntax::grain::Grain;
use crate::runtime::syntax::log::Log;
use crate::runtime::syntax::names::{Name, Names};
use crate::runtime::syntax::obstacles::ReuseProfile;
use crate::runtime::syntax::pieces::Pieces;
use crate::runtime::syntax::probe::Probe;
use crate::runtime::syntax::recorder::{Archive, Mode, Recorder, Recording};
use crate::runtime::syntax::shelf::Shelf;

/// A grammar with `#[document]`, and the values of its parameters, which live for `'p`.
#[doc(hidden)]
pub trait Language<'p>: 'p {
    type Kind: Kind;
    /// The states of a parse, and the snapshots and deltas of its runs.
    type Memory<'input>
    where
        'p: 'input;
    const VOCABULARY: &'static Vocabulary;
    const ROOTS: &'static Roots;

    fn memory<'input>(&self) -> Self::Memory<'input>
    where
        'p: 'input;

    fn pass<'input>(memory: &mut Self::Memory<'input>, pass: Pass<'input>) -> Ending
    where
        'p: 'input;
}

pub(super) struct Request<'a> {
    pub text: &'a str,
    pub mode: Mode,
    /// Up to here the text is the one that the shelf is for.
    pub reuse_before: usize,
    pub watch: usize,
    pub probe: Option<Probe>,
    /// Reuse nothing and keep nothing, so that hooks can be given slices of the text itself.
    pub is_isolated: bool,
}

impl<'a> Request<'a> {
    pub fn new(text: &'a str, mode: Mode, reuse_before: usize) -> Self {
        let watch = FailureTracker::OFF;
        Request { text, mode, reuse_before, watch, probe: None, is_isolated: false }
    }
}

pub(super) struct Outcome {
    pub ending: Ending,
    pub progress: usize,
    pub looked: usize,
    pub log: Log,
    /// Of the bytes up to the progress of `Mode::BuildUpTo`, those that a trial passes over.
    pub passable: usize,
    pub probe: Probe,
}

/// An engine, whatever its grammar.
pub(super) trait Runner {
    fn run(&mut self, request: Request) -> Outcome;
    /// The text of the shelf has had `len` bytes put in place of `range`.
    fn edit(&mut self, range: Range<usize>, len: usize);
    fn names(&self) -> Arc<Vec<Arc<Name>>>;
    fn profile(&mut self) -> &mut ReuseProfile;
    fn options(&self) -> &Options;
    fn vocabulary(&self) -> &'static Vocabulary;
    fn roots(&self) -> &'static Roots;
}

pub(super) struct Engine<'p, L: Language<'p>> {
    pub language: L,
    options: Options,
    /// Its slices lie in `pieces`, so it must be dropped first. It is gone after a hook's panic.
    memory: Option<L::Memory<'p>>,
    pieces: Pieces,
    recorder: Box<Recorder>,
    /// The weight at which all is dropped, as much of it is then left over from past texts.
    most_weight: usize,
    weight: usize,
}

impl<'p, L: Language<'p>> Engine<'p, L> {
    pub fn new(language: L, options: &Options) -> Self {
        let archive = Archive {
            names: Names::new(L::Kind::NAMES),
            shelf: Shelf::default(),
            grain: if options.__finest_runs { Grain::FINEST } else { Grain::USUAL },
            profile: ReuseProfile::default(),
            watches: 0,
            starts_trivia: [false; 256],
        };
        Engine {
            language,
            // Steps that reuse saves must not decide anything.
            options: Options { max_steps: None, prefix: false, recover: false, ..options.clone() },
            memory: None,
            pieces: Pieces::default(),
            recorder: Box::new(Recorder { archive, pass: Recording::default() }),
            most_weight: 0,
            weight: 0,
        }
    }

    fn pass_with_memory(&mut self, text: &str, watch: usize) -> Ending {
        // Only a pass that builds would fill the shelf again.
        let builds = self.recorder.pass.mode == Mode::Build;
        let kept = self.memory.take().filter(|_| !builds || self.weight <= self.most_weight);
        let is_first = kept.is_none();
        if is_first {
            let archive = &mut self.recorder.archive;
            (archive.shelf, archive.watches, self.pieces) = Default::default();
        }
        let mut memory = kept.unwrap_or_else(|| self.language.memory());
        let Engine { options, pieces, recorder, .. } = self;
        pieces.forget_window();
        let pass = Pass { text, options, recorder, pieces: Some(pieces), watch };
        // SAFETY: the two types differ only in a lifetime. What the pass can leave in the memory
        // that does not live for `'p` are the slices that hooks were given. With states, these all
        // lie in `pieces`, which is dropped only after the memory. Without, it is dropped below.
        let shortened = unsafe { &mut *core::ptr::from_mut(&mut memory).cast::<L::Memory<'_>>() };
        let ending = L::pass(shortened, pass);
        let has_states = self.recorder.pass.states.any;
        self.memory = Some(if has_states { memory } else { self.language.memory() });

        self.weight = self.pieces.weight() + ending.weight;
        if is_first {
            self.most_weight = self.weight + 2 * text.len() + (1 << 16);
        }
        // A state that nothing undoes may grow with each pass.
        self.most_weight = self.most_weight.saturating_sub(if has_states { 8 } else { 0 });
        ending
    }
}

impl<'p, L: Language<'p>> Runner for Engine<'p, L> {
    fn run(&mut self, request: Request) -> Outcome {
        let Request { text, mode, reuse_before, watch, probe, is_isolated } = request;
        let reuse_before = if is_isolated { 0 } else { reuse_before };
        self.recorder.pass = Recording::new(mode, reuse_before, probe);
        let ending = if is_isolated {
            let Engine { options, recorder, language, .. } = self;
            L::pass(&mut language.memory(), Pass { text, options, recorder, pieces: None, watch })
        } else {
            self.pass_with_memory(text, watch)
        };
        let Recording { log, partial, sight, probe, reused, .. } =
            core::mem::take(&mut self.recorder.pass);
        let (progress, looked) = (sight.seen.progress, sight.seen.looked);
        if mode == Mode::Build {
            self.profile().parsed += progress.saturating_sub(reused);
        }
        let (log, passable) = partial.unwrap_or((log, 0));
        Outcome { ending, progress, looked, log, passable, probe: probe.unwrap_or_default() }
    }

    fn edit(&mut self, range: Range<usize>, len: usize) {
        self.recorder.archive.shelf.edit(range, len);
    }

    fn names(&self) -> Arc<Vec<Arc<Name>>> {
        Arc::clone(&self.recorder.archive.names.all)
    }

    fn profile(&mut self) -> &mut ReuseProfile {
        &mut self.recorder.archive.profile
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        L::VOCABULARY
    }

    fn roots(&self) -> &'static Roots {
        L::ROOTS
    }
}
