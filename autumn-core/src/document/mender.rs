//! Parses a text to its end, with a repair for each error on the way.

use alloc::{boxed::Box, format, string::String, sync::Arc, vec::Vec};
use core::ops::Range;

use super::draft::{Draft, Edit};
use super::engine::{Outcome, Request, Runner};
use super::node::Node;
use super::repair::{self, Stop, Workshop};
use super::tree::Tree;
use crate::error::{
    Change, Coordinates, ErrorKind, Fix, LineCounter, Location, ParseError, quoted,
};
use crate::runtime::base::input::Inspector;
use crate::runtime::drivers::errors::ErrorWriter;
use crate::runtime::records::failure::Failure;
use crate::runtime::syntax::log::Log;
use crate::runtime::syntax::recorder::Mode;

/// No message looks further past its error.
const MESSAGE_REACH: usize = 1 << 15;
/// Positions in the tree have 32 bits, and repairs need some room.
const LONGEST: usize = (u32::MAX / 4 * 3) as usize;

/// One error and its repair.
pub(super) struct Step {
    /// Without lines and columns.
    error: ParseError,
    /// The offset at which the parse failed.
    pub at: usize,
    pub edits: Vec<Edit>,
    /// It follows so closely on the step before that it counts as the same mistake.
    is_sequel: bool,
    /// Neither it nor a step before it looked at the text from here on.
    settled: usize,
    /// What the steps up to it have taken of the budget.
    spent: u64,
}

#[derive(Default)]
pub(super) struct Mender {
    pub draft: Draft,
    pub steps: Vec<Step>,
    lines: LineCounter,
}

pub(super) struct Mended {
    pub tree: Tree,
    pub errors: Vec<ParseError>,
}

impl Mender {
    /// Keeps only the steps that an edit of the text cannot change.
    pub fn edit(&mut self, runner: &mut dyn Runner, range: Range<usize>, len: usize) {
        let kept = self.steps.partition_point(|it| it.settled <= range.start);
        if kept < self.steps.len() {
            let (before, after) = self.steps.split_at(kept);
            self.draft.take_back(runner, edits(before), edits(after));
            self.steps.truncate(kept);
        }
        self.lines.forget_from(range.start);
        self.draft.follow(runner, range, len);
    }

    pub fn parse(&mut self, runner: &mut dyn Runner, text: &str) -> Mended {
        *runner.profile() = Default::default();
        let (tree, fatal) = loop {
            if text.len() > LONGEST {
                let message = format!("a document has at most {LONGEST} bytes");
                let error = writer(runner, text).stopped(ErrorKind::Message, 0, message);
                break (self.tree(runner, text, Log::default(), 0), Some(error));
            }
            self.draft.complete(text);
            let draft = self.draft.whole(text);
            let outcome = runner.run(Request::new(draft, Mode::Build, usize::MAX));
            if outcome.ending.is_complete {
                break (self.tree(runner, text, outcome.log, draft.len()), None);
            }
            if let Err((tree, error)) = self.step(runner, text, &outcome) {
                self.draft.complete(text);
                break (*tree, Some(error));
            }
        };
        Mended { tree, errors: self.errors(text, fatal) }
    }

    fn tree(&self, runner: &dyn Runner, text: &str, log: Log, parsed: usize) -> Tree {
        let splices = Arc::clone(&self.draft.splices);
        Tree::new(log, (parsed, text.len()), runner.roots(), splices, runner.names())
    }

    /// Repairs the error that a pass ended on, or returns it with the tree up to there.
    fn step(
        &mut self,
        runner: &mut dyn Runner,
        text: &str,
        failed: &Outcome,
    ) -> Result<(), (Box<Tree>, ParseError)> {
        let draft = self.draft.whole(text);
        let Outcome { ending, log, passable, looked, .. } = explain(runner, draft, failed);
        let tree = self.tree(runner, text, log, failed.progress).into();
        if let Some((limit, position)) = failed.ending.tripped.or(ending.tripped) {
            return Err((tree, self.moved(writer(runner, draft).limit_error(limit, position))));
        }
        let failure = ending.failure.unwrap_or_else(|| Failure::at(0));
        let most = runner.options().max_errors.max(1);
        let is_last = self.steps.iter().filter(|it| !it.is_sequel).nth(most - 1).is_some();
        let error = self.moved(if is_last {
            let message =
                format!("gave up after {most} errors (`Options::max_errors` raises the limit)");
            writer(runner, draft).stopped(ErrorKind::ErrorLimit, failure.at, message)
        } else {
            writer(runner, draft).syntax_error(Failure::clone(&failure))
        });

        let original = |position| self.draft.splices.original_start(position).min(text.len());
        let (at, progress) = (original(failure.at), original(failed.progress));
        let looked = self.draft.splices.original_start(looked.max(failed.looked));
        let (spent, settled) = self.steps.last().map_or((0, 0), |it| (it.spent, it.settled));
        let unpassable = failed.progress.saturating_sub(passable);
        let floor = self.draft.floor();
        let stop =
            Stop { at, progress, failure: &failure, error: &error, root: Node::root(text, &tree) };
        let mut workshop =
            Workshop::new(runner, &mut self.draft, text, (at.max(progress), unpassable), spent);
        let found = repair::search(&mut workshop, &stop, is_last);
        let settled = settled.max(workshop.looked).max(looked).max(at + MESSAGE_REACH);
        let spent = workshop.spent;
        drop(stop);
        let Some(edits) = found else { return Err((tree, error)) };

        let previous = Some(floor).filter(|_| !self.steps.is_empty() && !is_last);
        let is_sequel =
            previous.is_some_and(|end| repair::is_sequel(runner, text, end, at, &edits));
        edits.iter().for_each(|edit| self.draft.apply(runner, text, edit));
        self.steps.push(Step { error, at, edits, is_sequel, settled, spent });
        Ok(())
    }

    /// An error of the draft as one of the text.
    fn moved(&self, mut error: ParseError) -> ParseError {
        let splices = &self.draft.splices;
        error.locations().for_each(|it| it.span = splices.original_span(it.span.clone()));
        error
            .0
            .suggestion
            .iter_mut()
            .for_each(|it| it.span = splices.original_span(it.span.clone()));
        error
    }

    fn errors(&mut self, text: &str, fatal: Option<ParseError>) -> Vec<ParseError> {
        let mistakes = self.steps.chunk_by(|_, next| next.is_sequel).map(|steps| {
            let mut error = steps[0].error.clone();
            error.0.fix = Some(fix(text, edits(steps)));
            error
        });
        let mut errors: Vec<_> = mistakes.chain(fatal).collect();
        errors.sort_by_key(ParseError::offset);
        for location in errors.iter_mut().flat_map(ParseError::locations) {
            // A hook may give a label any span.
            let place = self.lines.line_and_column(text, location.span.start);
            *location = Location::new(location.span.clone(), Some(place));
        }
        errors
    }
}

fn edits(steps: &[Step]) -> impl Iterator<Item = &Edit> {
    steps.iter().flat_map(|it| &it.edits)
}

fn fix<'a>(text: &str, edits: impl Iterator<Item = &'a Edit>) -> Fix {
    let mut changes: Vec<Change> = Vec::new();
    for edit in edits {
        if changes.last().is_none_or(|it| it.span.end < edit.range.start) {
            let span = (edit.range.start..edit.range.start).into();
            changes.push(Change { span, text: String::new(), shown: String::new() });
        }
        if let Some(change) = changes.last_mut() {
            change.span.end = edit.range.end;
            change.text.push_str(&edit.text);
            change.shown = quoted(&text[change.span.range()]);
        }
    }
    Fix(changes)
}

fn writer<'a>(runner: &'a dyn Runner, input: &'a str) -> ErrorWriter<'a, str> {
    let (vocabulary, options) = (runner.vocabulary(), runner.options());
    ErrorWriter { input, inspector: Inspector::OPAQUE, vocabulary, options, lines: None, start: 0 }
}

/// Runs a pass again, to learn why it failed and what it had built by then.
fn explain(runner: &mut dyn Runner, draft: &str, failed: &Outcome) -> Outcome {
    let (mut watch, mut is_isolated) = (failed.progress, false);
    loop {
        let request = Request::new(draft, Mode::BuildUpTo(failed.progress), watch);
        let outcome = runner.run(Request { watch, is_isolated, ..request });
        let Some(failure) = &outcome.ending.failure else {
            if watch == 0 || outcome.ending.tripped.is_some() {
                return outcome;
            }
            // The pass got there in a lookahead, say.
            watch = watch.saturating_sub(64 + 8 * (failed.progress - watch));
            continue;
        };
        // A hook's own places are slices or spans, which only a fresh parse has right.
        let refusal = failure.refusal.iter().map(|it| &it.0);
        let mut places =
            refusal.flat_map(|it| it.places.iter().chain(it.labels.iter().map(|it| &it.0)));
        if is_isolated || places.all(|it| matches!(it.0, Coordinates::Position)) {
            return outcome;
        }
        is_isolated = true;
    }
}
