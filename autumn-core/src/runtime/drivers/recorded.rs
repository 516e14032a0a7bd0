//! One pass over a document's text.

use alloc::boxed::Box;

use crate::options::Options;
use crate::runtime::base::input::Inspector;
use crate::runtime::base::rule::Matched;
use crate::runtime::context::pass::{Context, Limit};
use crate::runtime::records::failure::Furthest;
use crate::runtime::records::failure_tracker::FailureTracker;
use crate::runtime::states::across_grammars::Everything;
use crate::runtime::states::grammar_list::GrammarList;
use crate::runtime::syntax::pieces::Pieces;
use crate::runtime::syntax::recorder::{Mode, Recorder, StateKinds};
use crate::runtime::syntax::saved_states::{SavedStates, Survey, set_on_trial};

/// What generated code is given to run. The recorder says what the pass is for.
pub struct Pass<'input> {
    pub(crate) text: &'input str,
    pub(crate) options: &'input Options,
    pub(crate) recorder: &'input mut Recorder,
    /// `None` if the states are dropped before the text changes.
    pub(crate) pieces: Option<&'input Pieces>,
    /// Failures are recorded from here on.
    pub(crate) watch: usize,
}

pub struct Ending {
    pub(crate) is_complete: bool,
    pub(crate) failure: Furthest,
    pub(crate) tripped: Option<(Limit, usize)>,
    /// About how many bytes the states keep.
    pub(crate) weight: usize,
}

/// The saved states for the grammars `R`.
pub type Saved<R> =
    Option<Box<SavedStates<<R as GrammarList>::Snapshot, <R as GrammarList>::Delta>>>;

impl<'input> Pass<'input> {
    /// Whether it needs the copy of the rules that records failures.
    pub fn tracks(&self) -> bool {
        self.watch != FailureTracker::OFF
    }

    /// Runs the rule, and puts the states back.
    pub fn run<R: GrammarList, const TRACK: bool>(
        self,
        grammars: R,
        saved: &mut Saved<R>,
        rule: impl Fn(&mut Context<'input, str, R, TRACK>, usize) -> Matched<()>,
    ) -> Ending {
        let mut cx = Context::new(self.text, Inspector::OPAQUE, grammars, self.options);
        (cx.tracker.watch, cx.recorded.recorder) = (self.watch, Some(self.recorder));
        cx.recorded.saved = Some(saved.take().unwrap_or_default());
        let has_states = cx.record_with_states(|recorder, gaze, keeper| {
            let survey = Survey::of(keeper, None, 0);
            let (any, tables) = (survey.states > 0, survey.tables > 0);
            recorder.pass.states = StateKinds { any, tables, landmarks: survey.has_landmarks() };
            // This starts the watch of the tables.
            recorder.gather(gaze, keeper);
            recorder.pass.sight.finish();
            set_on_trial(keeper, recorder.pass.mode != Mode::Build);
            any
        });
        cx.recorded.pieces = self.pieces.filter(|_| has_states == Some(true));

        let initial = cx.snapshot::<Everything>();
        let end = cx.run(&rule, 0).filter(|_| !cx.aborted()).map(|(end, ())| end);
        let is_complete = end.is_some_and(|end| cx.eat_end(end));
        end.into_iter().for_each(|end| cx.record_reach(end));
        cx.record_with_states(|_, _, keeper| set_on_trial(keeper, false));
        cx.restore::<Everything>(&initial);
        let weight = cx.record_with_states(|recorder, gaze, keeper| {
            recorder.settle(gaze, end.unwrap_or(0));
            recorder.gather(gaze, keeper);
            recorder.close_repetitions(0);
            Survey::of(keeper, None, 0).weight
        });
        *saved = cx.recorded.saved.take();

        let mut failure = cx.tracker.furthest.take();
        failure.iter_mut().for_each(|it| cx.tracker.complete(it, cx.input_end.shortfall.missing()));
        Ending { is_complete, failure, tripped: cx.tripped, weight: weight.unwrap_or(0) }
    }
}
