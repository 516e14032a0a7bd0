//! Turns the calls of a document's parse into the entries of its tree.

use alloc::{borrow::Cow, vec::Vec};
use core::{cell::Cell, ops::Range};

use super::entry::{Entry, Role, Tag};
use super::grain::Grain;
use super::log::{Log, Wrapper};
use super::names::Names;
use super::obstacles::ReuseProfile;
use super::probe::Probe;
use super::run::Placed;
use super::saved_states::Before;
use super::shelf::Shelf;
use super::sight::{Seen, Sight};
use crate::runtime::base::rule::{Rule, RuleKind, Shape};

/// What each terminal updates. It lies in the context itself, where that is cheapest.
pub(crate) struct Gaze {
    /// As in [`Seen`], since the recorder last took it.
    pub looked: Cell<usize>,
    pub sees_position: Cell<bool>,
    /// The least position at which the parse has consumed since the log was last cut.
    pub rewound: Cell<usize>,
}

impl Gaze {
    #[inline]
    pub fn new() -> Gaze {
        Gaze {
            looked: Cell::new(0),
            sees_position: Cell::new(false),
            rewound: Cell::new(usize::MAX),
        }
    }
}

/// What a document keeps from one pass to the next, besides states.
pub(crate) struct Archive {
    pub names: Names,
    pub shelf: Shelf,
    pub grain: Grain,
    pub profile: ReuseProfile,
    /// How many tables were watched so far.
    pub watches: u32,
    /// Whether any skipped text so far began with a byte. A node that starts with another need not
    /// be searched for it.
    pub starts_trivia: [bool; 256],
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Mode {
    /// Builds the tree, and shelves its runs.
    Build,
    /// Builds it only as far as this progress, and shelves nothing.
    BuildUpTo(usize),
    /// Only finds out how far the parse gets.
    #[default]
    Try,
}

/// Which kinds of states the parse has.
#[derive(Clone, Copy, Default)]
pub(crate) struct StateKinds {
    pub any: bool,
    pub tables: bool,
    pub landmarks: bool,
}

/// Some rounds of a running repetition.
pub(crate) struct Stretch {
    pub start: usize,
    pub before: Before,
    pub level: u8,
    pub seen: Seen,
}

pub(crate) struct OpenRepetition {
    /// What the part around it had seen when it began.
    pub outer: Sight,
    pub finished: Vec<Stretch>,
    /// The start of the stretch that is being parsed.
    pub current: (usize, Before),
}

/// The state of one pass, which starts as the default.
#[derive(Default)]
pub(crate) struct Recording {
    pub mode: Mode,
    /// A run that looked here or further is not reused.
    pub reuse_before: usize,
    pub states: StateKinds,
    pub log: Log,
    /// The log as it was at the progress that `BuildUpTo` asks for, and `passable` then.
    pub partial: Option<(Log, usize)>,
    pub sight: Sight,
    pub probe: Option<Probe>,
    /// How many tokens are open, and where the outermost began.
    pub muted: u32,
    pub token_start: usize,
    pub skipping: u32,
    /// How many bytes so far lie in whole rounds of repetitions that can be reused, whether or not
    /// they were. The cost of a repair is counted from it, so that past edits make no difference.
    pub passable: usize,
    pub reused: usize,
    /// Those that have ended stay until one around them is between two rounds.
    pub repetitions: Vec<OpenRepetition>,
    /// Tells apart the calls of a guest's rule that takes expressions; `None` if nothing can.
    pub call_site: Option<u64>,
    /// The grammar that is about to be called, and the site of that call.
    pub announced: Option<(u32, Option<u64>)>,
    /// The guest does not want the value of the argument that it is about to run.
    pub is_unwanted: bool,
    pub unwanted_end: Option<usize>,
}

impl Recording {
    pub fn new(mode: Mode, reuse_before: usize, probe: Option<Probe>) -> Recording {
        Recording { mode, reuse_before, probe, ..Recording::default() }
    }
}

pub(crate) struct Recorder {
    pub archive: Archive,
    pub pass: Recording,
}

enum Part {
    Skip,
    Token,
    Node,
    Nothing,
}

impl Recorder {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, rule: &Rule) -> Part {
        match rule.kind {
            RuleKind::Skip { .. } => Part::Skip,
            _ if rule.shape == Shape::Hidden => Part::Nothing,
            RuleKind::Token(_) | RuleKind::Helper => Part::Token,
            _ if self.pass.skipping > 0 => Part::Token,
            _ if rule.prominence == 0 && rule.shape == Shape::Inferred => Part::Nothing,
            _ => Part::Node,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, rule: &Rule, start: usize) {
        match self.part(rule) {
            Part::Skip => self.pass.skipping += 1,
            Part::Token => self.mute(start),
            Part::Node | Part::Nothing => {}
        }
    }

    #[inline]
    pub fn mute(&mut self, start: usize) {
        if self.pass.muted == 0 {
            self.pass.token_start = start;
            if let Some(probe) = &mut self.pass.probe {
                probe.literal_matched = false;
            }
        }
        self.pass.muted += 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(
        &mut self,
        gaze: &Gaze,
        text: &str,
        rule: &Rule,
        start: usize,
        end: Option<usize>,
    ) {
        let part = self.part(rule);
        match part {
            Part::Skip => self.pass.skipping -= 1,
            Part::Token => self.pass.muted -= 1,
            Part::Node | Part::Nothing => {}
        }
        let Some(end) = end.filter(|&end| start < end && self.pass.muted == 0) else { return };
        let (name, wrapper) = match rule.shape {
            Shape::Named(name) => (name, Wrapper::Kept),
            _ => (rule.name, Wrapper::Dropped),
        };
        match part {
            Part::Skip => self.skipped(gaze, text, start, end),
            Part::Token => self.token(gaze, text, name, start, end),
            Part::Node => self.node(gaze, text, name, start..end, wrapper),
            Part::Nothing => {}
        }
    }

    /// Whether what matches now gets entries of its own.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.pass.muted | self.pass.skipping == 0
    }

    /// Cuts the log for a parse that is at `position`. Returns whether there is a log to write.
    #[inline]
    pub fn settle(&mut self, gaze: &Gaze, position: usize) -> bool {
        let builds = self.pass.mode != Mode::Try;
        if builds {
            self.pass.log.cut(gaze.rewound.replace(usize::MAX).min(position) as u32);
        }
        builds
    }

    #[inline]
    pub fn advance(&mut self, position: usize) {
        let pass = &mut self.pass;
        pass.sight.seen.progress = pass.sight.seen.progress.max(position);
        if matches!(pass.mode, Mode::BuildUpTo(goal) if position >= goal) {
            self.keep_partial(position);
        }
    }

    #[cold]
    fn keep_partial(&mut self, position: usize) {
        let pass = &mut self.pass;
        pass.log.cut(position as u32);
        (pass.partial, pass.mode) =
            (Some((core::mem::take(&mut pass.log), pass.passable)), Mode::Try);
    }

    pub fn leaf(&mut self, gaze: &Gaze, tag: Tag, start: usize, end: usize) {
        if self.settle(gaze, start) {
            self.pass.log.push(Entry::new(start as u32, end as u32, tag));
        }
        if let Some(probe) = self.pass.probe.as_mut().filter(|it| it.at == end) {
            probe.is_literal_leaf = probe.literal_start == Some(start) && probe.literal_matched;
            probe.may_be_pattern = false;
        }
        self.advance(end);
    }

    /// A literal has matched, or one character of a pattern.
    #[inline]
    pub fn terminal(&mut self, gaze: &Gaze, start: usize, end: usize, is_literal: bool) {
        let is_plain = self.is_plain();
        if let Some(probe) = &mut self.pass.probe
            && (probe.literal_start, probe.at) == (Some(start), end)
            && (is_literal || is_plain)
        {
            probe.literal_matched = true;
            probe.is_literal_leaf |= is_plain;
        }
        if is_plain && is_literal {
            self.leaf(gaze, Tag::LITERAL, start, end);
        }
    }

    fn token(&mut self, gaze: &Gaze, text: &str, name: &'static str, start: usize, end: usize) {
        if self.pass.skipping == 0 {
            let tag = Tag::leaf(self.archive.names.index(name));
            self.leaf(gaze, tag, start, end);
        } else if !text[start..end].trim_start().is_empty() && self.settle(gaze, start) {
            let tag = Tag::leaf(self.archive.names.index(name));
            self.pass.log.push(Entry::new(start as u32, end as u32, tag));
        }
    }

    fn skipped(&mut self, gaze: &Gaze, text: &str, start: usize, end: usize) {
        if self.pass.skipping == 0 {
            if self.settle(gaze, end) {
                self.archive.starts_trivia[usize::from(text.as_bytes()[start])] = true;
                self.pass.log.skipped(text, start as u32, end as u32);
            }
            self.advance(end);
        }
    }

    pub fn node(
        &mut self,
        gaze: &Gaze,
        text: &str,
        name: &'static str,
        span: Range<usize>,
        wrapper: Wrapper,
    ) {
        let (start, end) = (span.start as u32, span.end as u32);
        if self.is_plain()
            && self.settle(gaze, span.end)
            && !(wrapper == Wrapper::Dropped && self.pass.log.unwraps(start, end))
        {
            self.add_node(text, name, (start, end), wrapper);
        }
    }

    #[inline(never)]
    fn add_node(&mut self, text: &str, name: &'static str, span: (u32, u32), wrapper: Wrapper) {
        let first = text.as_bytes().get(span.0 as usize);
        let may_start_skipped =
            first.is_some_and(|&it| self.archive.starts_trivia[usize::from(it)]);
        self.pass.log.node(self.archive.names.index(name), span, wrapper, may_start_skipped);
    }

    /// The node of a rule that goes on, after a round of its loop.
    pub fn round(&mut self, gaze: &Gaze, text: &str, rule: &Rule, span: Range<usize>) {
        if let Part::Node = self.part(rule) {
            let name = if let Shape::Named(name) = rule.shape { name } else { rule.name };
            self.node(gaze, text, name, span, Wrapper::Dropped);
        }
    }

    /// The parse is at `position`, and what matched `start..end` was bound under `name`.
    pub fn bind(
        &mut self,
        gaze: &Gaze,
        name: &'static str,
        (start, end): (usize, usize),
        position: usize,
    ) {
        if start < end && self.is_plain() && self.settle(gaze, position) {
            self.pass.log.bind(Role(self.archive.names.index(name)), start as u32, end as u32);
        }
    }

    /// The entries of a match that may be taken up again.
    pub fn set_aside(&mut self, gaze: &Gaze, start: usize, end: usize) -> Option<Placed> {
        let has_entries = start < end && self.pass.muted == 0 && self.settle(gaze, end);
        has_entries.then(|| self.pass.log.seal(start as u32, end as u32, None)).flatten()
    }

    pub fn take_up(&mut self, gaze: &Gaze, placed: &Placed) {
        if self.pass.muted == 0 && self.settle(gaze, placed.start as usize) {
            self.pass.log.append(placed);
        }
    }

    /// Terminals failed at `position`.
    #[cold]
    pub fn expect(&mut self, position: usize, expected: impl Iterator<Item = Cow<'static, str>>) {
        let Recording { probe: Some(probe), skipping: 0, muted, token_start, .. } = &mut self.pass
        else {
            return;
        };
        if position >= probe.at && (*muted == 0 || *token_start >= probe.at) {
            probe.go_on(position);
            if position == probe.at {
                expected.for_each(|it| probe.expect(it));
            }
        }
    }
}
