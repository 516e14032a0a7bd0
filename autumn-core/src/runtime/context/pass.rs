//! What every rule is handed: the input, the states and the bookkeeping of one pass.

use alloc::{rc::Rc, vec::Vec};

use crate::options::Options;
use crate::runtime::base::input::{Input, Inspector};
use crate::runtime::base::stack_guard::StackGuard;
use crate::runtime::records::event::Event;
use crate::runtime::records::failure_tracker::FailureTracker;
use crate::runtime::records::match_delta::Trail;
use crate::runtime::records::memo_table::MemoBudget;
use crate::runtime::records::recovered::RecoveryLog;
use crate::runtime::records::shortfall::InputEnd;
use crate::runtime::states::grammar_list::{GrammarList, GrammarStates, Holds};
use crate::runtime::states::selection::Selection;

/// Why no further alternative may be tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Abort {
    No,
    /// A sequence failed after its cut. A lookahead or a `recover` may stop this.
    Cut,
    /// A limit tripped. Nothing stops this.
    Limit,
}

#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Depth,
    Stack,
    /// The stack itself ran out, before `max_stack` did.
    ThreadStack,
    Steps,
    /// The named rule kept calling itself at one position, by a way that the macro cannot see.
    HiddenLeftRecursion(&'static str),
}

/// The positions between which a binding matched, without skipped text.
#[derive(Clone, Copy)]
pub struct Extent(pub(crate) usize, pub(crate) usize);

/// One pass over the input. Without `TRACK`, all that serves only errors is compiled out.
pub struct Context<'input, I: Input + ?Sized, R: GrammarList, const TRACK: bool> {
    /// The input up to the end of the innermost `within`.
    pub(crate) input: &'input I,
    pub(crate) whole: &'input I,
    pub(crate) input_end: InputEnd,
    /// Where each running `at` came from and went to.
    pub(crate) jumps: Vec<(usize, usize)>,
    /// Keeps the remembered calls of each jump apart: a multiple of the input's size for the one that
    /// is running, and how many there have been.
    pub(crate) view: u64,
    pub(crate) views: u64,
    pub(crate) inspector: Inspector<I::Element>,
    pub(crate) grammars: R,
    /// Shared, so that a rule can hold its table while it uses the context.
    pub(crate) tables: Option<Rc<R::Tables<R>>>,
    pub(crate) memo_budget: MemoBudget,
    pub(crate) trail: Trail,
    pub(crate) abort: Abort,
    pub(crate) tripped: Option<(Limit, usize)>,
    pub(crate) depth_left: usize,
    pub(crate) steps_left: u64,
    pub(crate) stack: StackGuard,
    /// Where a rule failed furthest: a cheap guess at where the error is.
    pub(crate) reached: usize,
    pub(crate) furthest_empty_node: usize,
    pub(crate) tracker: FailureTracker,
    pub(crate) recovery: RecoveryLog,
    #[cfg(feature = "trace")]
    pub(crate) observer:
        Option<alloc::boxed::Box<crate::runtime::records::observer::Observer<'input>>>,
    #[cfg(feature = "document")]
    pub(crate) recorded: crate::runtime::syntax::equipment::Recorded<'input, R>,
}

impl<'input, I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'input, I, R, TRACK> {
    const TRIMS: bool = TRACK || R::TRIMS;

    pub(crate) fn new(
        input: &'input I,
        inspector: Inspector<I::Element>,
        grammars: R,
        options: &Options,
    ) -> Self {
        Context {
            input,
            whole: input,
            input_end: InputEnd::default(),
            jumps: Vec::new(),
            view: 0,
            views: 0,
            inspector,
            grammars,
            tables: None,
            memo_budget: MemoBudget::new(options.memo_limit),
            trail: Trail::START,
            abort: Abort::No,
            tripped: None,
            depth_left: options.max_depth,
            steps_left: options.max_steps.unwrap_or(u64::MAX),
            stack: StackGuard::new(options.max_stack),
            reached: 0,
            furthest_empty_node: 0,
            tracker: FailureTracker::off(),
            recovery: RecoveryLog::default(),
            #[cfg(feature = "trace")]
            observer: None,
            #[cfg(feature = "document")]
            recorded: crate::runtime::syntax::equipment::Recorded::new(options, TRACK),
        }
    }

    /// Lets the trace and the profile of the options see this pass.
    #[cfg_attr(not(feature = "trace"), allow(unused_variables))]
    #[inline]
    pub(crate) fn start_observing(&mut self, options: &Options) {
        #[cfg(feature = "trace")]
        if TRACK {
            let text = self.input.as_text();
            let observer = crate::runtime::records::observer::Observer::new(options, text);
            self.observer = observer.map(alloc::boxed::Box::new);
        }
    }

    pub fn tables(&mut self) -> Rc<R::Tables<R>> {
        Rc::clone(self.tables.get_or_insert_with(Rc::default))
    }

    hot! {
        pub fn states<G: GrammarStates>(&self) -> &G where R: Holds<G> {
            self.grammars.get()
        }

        pub fn states_mut<G: GrammarStates>(&mut self) -> &mut G where R: Holds<G> {
            self.grammars.get_mut()
        }

        pub fn borrows(&mut self) -> R::Borrows<'_> {
            self.grammars.borrows()
        }

        pub fn snapshot<P: Selection<R>>(&self) -> P::Snapshot {
            P::snapshot(&self.grammars)
        }

        pub fn restore<P: Selection<R>>(&mut self, snapshot: &P::Snapshot) {
            self.observe(Event::Wrote);
            P::restore(&mut self.grammars, snapshot);
            self.observe(Event::RolledBack);
        }

        #[cfg_attr(not(feature = "trace"), allow(unused_variables))]
        pub fn observe(&mut self, event: Event) {
            #[cfg(feature = "trace")]
            if TRACK && let Some(observer) = &mut self.observer {
                observer.tell(event, &self.grammars);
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
    pub(crate) fn trip(&mut self, limit: Limit, pos: usize) {
        self.abort = Abort::Limit;
        self.tripped.get_or_insert((limit, pos));
    }
}
