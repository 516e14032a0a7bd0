//! What every rule is handed: the input, the states and the bookkeeping of one pass.

use alloc::rc::Rc;
use core::ops::Range;

use super::calls::Rule;
use super::failure::Tracker;
use super::input::{Input, Inspector};
use super::memo::Ledger;
use super::parts::Part;
use super::recovery::Recovery;
use super::roster::{Grammar, Holds, Roster};
use super::stack::StackGuard;
use crate::Options;

/// The end position and the value of a match.
pub type Matched<T> = Option<(usize, T)>;

/// Why no further alternative may be tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Abort {
    No,
    /// A sequence failed after its cut. A lookahead or a `recover` may stop this.
    Cut,
    /// A limit tripped. Nothing stops this.
    Limit,
}

#[derive(Clone, Copy)]
pub(super) enum Limit {
    Depth,
    Stack,
    Steps,
    /// The named rule kept calling itself at one position, by a way that the macro cannot see.
    HiddenLeftRecursion(&'static str),
}

/// What a trace or a profile is told. Positions are a start, and an end unless the rule failed.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    Entered(&'a Rule, usize),
    Left(&'a Rule, usize, Option<usize>),
    /// Its memo table had no answer.
    Missed(&'a Rule),
    Recalled(&'a Rule, usize, Option<usize>),
    Grew(&'a Rule, usize, usize),
    Wrote,
    RolledBack,
}

/// The part of the context, besides states and position, that backtracking undoes.
#[derive(Clone, Copy)]
pub struct Trail {
    /// The latest run of skipped text.
    pub(super) skipped_from: usize,
    pub(super) skipped_to: usize,
    /// The latest recovered error, as a link of the recovery log.
    pub(super) recovered: usize,
}

impl Trail {
    const START: Trail = Trail { skipped_from: usize::MAX, skipped_to: usize::MAX, recovered: 0 };
}

/// One pass over the input. Without `TRACK`, all that serves only errors is compiled out.
pub struct Context<'input, I: Input + ?Sized, R: Roster, const TRACK: bool> {
    /// The input up to the end of the innermost `within`.
    pub input: &'input I,
    pub(super) whole: &'input I,
    pub(super) inspector: Inspector<I::Element>,
    pub(super) roster: R,
    /// Shared, so that a rule can hold its table while it uses the context.
    pub(super) tables: Option<Rc<R::Tables<R>>>,
    pub(super) ledger: Ledger,
    pub(super) trail: Trail,
    pub(super) abort: Abort,
    pub(super) tripped: Option<(Limit, usize)>,
    pub(super) depth_left: usize,
    pub(super) steps_left: u64,
    pub(super) stack: StackGuard,
    /// Where a rule failed furthest: a cheap guess at where the error is.
    pub(super) reached: usize,
    pub(super) tracker: Tracker,
    pub(super) recovery: Recovery,
    #[cfg(feature = "trace")]
    pub(super) observer: Option<alloc::boxed::Box<super::observer::Observer<'input>>>,
}

impl<'input, I: Input + ?Sized, R: Roster, const TRACK: bool> Context<'input, I, R, TRACK> {
    const TRIMS: bool = TRACK || R::TRIMS;

    pub(super) fn new(
        input: &'input I,
        inspector: Inspector<I::Element>,
        roster: R,
        options: &Options,
    ) -> Self {
        Context {
            input,
            whole: input,
            inspector,
            roster,
            tables: None,
            ledger: Ledger::new(options.memo_limit),
            trail: Trail::START,
            abort: Abort::No,
            tripped: None,
            depth_left: options.max_depth,
            steps_left: options.max_steps.unwrap_or(u64::MAX),
            stack: StackGuard::new(options.max_stack),
            reached: 0,
            tracker: Tracker::off(),
            recovery: Recovery::default(),
            #[cfg(feature = "trace")]
            observer: None,
        }
    }

    pub fn tables(&mut self) -> Rc<R::Tables<R>> {
        Rc::clone(self.tables.get_or_insert_with(Rc::default))
    }

    hot! {
        pub fn states<G: Grammar>(&self) -> &G where R: Holds<G> {
            self.roster.get()
        }

        pub fn states_mut<G: Grammar>(&mut self) -> &mut G where R: Holds<G> {
            self.roster.get_mut()
        }

        pub fn loans(&mut self) -> R::Loans<'_> {
            self.roster.loans()
        }

        pub fn snapshot<P: Part<R>>(&self) -> P::Snapshot {
            P::snapshot(&self.roster)
        }

        pub fn restore<P: Part<R>>(&mut self, snapshot: &P::Snapshot) {
            self.observe(Event::Wrote);
            P::restore(&mut self.roster, snapshot);
            self.observe(Event::RolledBack);
        }

        #[cfg_attr(not(feature = "trace"), allow(unused_variables))]
        pub fn observe(&mut self, event: Event) {
            #[cfg(feature = "trace")]
            if TRACK && self.observer.is_some() {
                self.tell_observer(event);
            }
        }

        pub fn trail(&self) -> Trail {
            self.trail
        }

        pub fn retrace(&mut self, trail: Trail) {
            if Self::TRIMS {
                self.trail.skipped_from = trail.skipped_from;
                self.trail.skipped_to = trail.skipped_to;
            }
            if TRACK {
                self.trail.recovered = trail.recovered;
            }
        }

        /// Notes that `from..to` was skipped. It joins a run that ends where it starts.
        pub fn skipped(&mut self, from: usize, to: usize) {
            if Self::TRIMS && from < to {
                if self.trail.skipped_to != from {
                    self.trail.skipped_from = from;
                }
                self.trail.skipped_to = to;
            }
        }

        /// Where a match from `start` to the current position `end` stops, less skipped text.
        pub fn trimmed(&self, start: usize, end: usize) -> usize {
            if self.trail.skipped_to == end { self.trail.skipped_from.max(start) } else { end }
        }

        pub fn slice(&self, start: usize, end: usize) -> &'input I {
            self.input.between(start, end)
        }

        pub fn span(&self, start: usize, end: usize) -> Range<usize> {
            self.whole.source_span(start..self.trimmed(start, end), &self.inspector)
        }

        /// Whether a failure must go on upwards instead of trying what comes next.
        pub fn aborted(&self) -> bool {
            self.abort != Abort::No
        }

        /// The same, after rules that only the step limit can abort.
        pub fn out_of_steps(&self) -> bool {
            TRACK && self.aborted()
        }

        pub fn cut(&mut self) {
            if self.abort == Abort::No {
                self.abort = Abort::Cut;
            }
        }

        /// Stops a cut. Returns false if a limit tripped, which nothing stops.
        pub fn absorb_cut(&mut self) -> bool {
            if self.abort == Abort::Cut {
                self.abort = Abort::No;
            }
            self.abort == Abort::No
        }
    }

    #[cold]
    pub(super) fn trip(&mut self, limit: Limit, pos: usize) {
        self.abort = Abort::Limit;
        self.tripped.get_or_insert((limit, pos));
    }
}
