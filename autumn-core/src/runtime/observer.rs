//! Feeds a trace and a profile from the events of one pass.

use alloc::{format, string::String, vec::Vec};
use core::fmt::{Debug, Write};

use hashbrown::{HashMap, HashSet};

use super::calls::Rule;
use super::context::{Context, Event};
use super::input::Input;
use super::roster::Roster;
use crate::trace::Topic;
use crate::{LineIndex, Options, Profile, RuleProfile, Trace};

/// Looks at a state: its name, its stamp, and its contents if they can be shown.
pub type StateVisitor<'a> = dyn FnMut(&'static str, u64, Option<&dyn Debug>) + 'a;

pub(super) struct Observer<'input> {
    logger: Option<Logger<'input>>,
    counter: Option<Counter>,
}

struct Logger<'input> {
    trace: Trace,
    lines: Option<LineIndex<'input>>,
    /// How many of the rules that it shows are running.
    depth: usize,
    /// The stamp of each state when it was last shown.
    stamps: Vec<u64>,
}

struct Counter {
    profile: Profile,
    rules: HashMap<u64, RuleProfile>,
    runs: HashSet<(u64, usize)>,
    depth: usize,
    /// The outermost running re-parse: its rule, and the depth that it started at.
    reparse: Option<(u64, usize)>,
}

impl<'input> Observer<'input> {
    pub(super) fn new(options: &Options, text: Option<&'input str>) -> Option<Self> {
        let logger = options.trace.clone().map(|trace| Logger {
            trace,
            lines: text.map(LineIndex::new),
            depth: 0,
            stamps: Vec::new(),
        });
        let counter = options.profile.clone().map(|profile| Counter {
            profile,
            rules: HashMap::new(),
            runs: HashSet::new(),
            depth: 0,
            reparse: None,
        });
        (logger.is_some() || counter.is_some()).then_some(Observer { logger, counter })
    }
}

impl Counter {
    fn of(&mut self, rule: &Rule) -> &mut RuleProfile {
        let Rule { id, grammar, name, .. } = *rule;
        self.rules.entry(id).or_insert_with(|| RuleProfile { grammar, name, ..Default::default() })
    }

    fn count(&mut self, event: Event) {
        match event {
            Event::Entered(rule, pos) => {
                let is_reparse = !self.runs.insert((rule.id, pos));
                self.of(rule).calls += 1;
                self.of(rule).reparses += u64::from(is_reparse);
                self.reparse = self.reparse.or(is_reparse.then_some((rule.id, self.depth)));
                if let Some(blamed) = self.reparse.and_then(|(id, _)| self.rules.get_mut(&id)) {
                    blamed.wasted_calls += 1;
                }
                self.depth += 1;
            }
            Event::Left(rule, _, end) => {
                self.depth -= 1;
                self.reparse.take_if(|(_, depth)| *depth == self.depth);
                self.of(rule).failures += u64::from(end.is_none());
            }
            Event::Missed(rule) => self.of(rule).memo_lookups += 1,
            Event::Recalled(rule, ..) => {
                self.of(rule).memo_lookups += 1;
                self.of(rule).memo_hits += 1;
            }
            Event::Grew(..) | Event::Wrote | Event::RolledBack => {}
        }
    }
}

impl Drop for Counter {
    fn drop(&mut self) {
        self.profile.add(self.rules.drain().map(|(_, rule)| rule));
    }
}

impl Logger<'_> {
    fn place(&self, pos: usize) -> String {
        self.lines.as_ref().map_or_else(
            || format!("{pos}"),
            |lines| {
                let (line, column) = lines.line_and_column(pos);
                format!("{line}:{column}")
            },
        )
    }

    fn log_rule(&mut self, event: Event, excerpt: impl Fn(usize, Option<usize>) -> String) {
        let (topic, rule, start, end, what) = match event {
            Event::Entered(rule, pos) => (Topic::Entered, rule, pos, None, ""),
            Event::Left(rule, start, None) => (Topic::Failed, rule, start, None, " failed"),
            Event::Left(rule, start, end) => (Topic::Matched, rule, start, end, " matched"),
            Event::Recalled(rule, start, None) => {
                (Topic::Reused, rule, start, None, " failed (memo hit)")
            }
            Event::Recalled(rule, start, end) => {
                (Topic::Reused, rule, start, end, " matched (memo hit)")
            }
            Event::Grew(rule, start, end) => {
                (Topic::Reused, rule, start, Some(end), " grew its seed")
            }
            Event::Missed(_) | Event::Wrote | Event::RolledBack => return,
        };
        if !self.trace.shows(rule.name) {
            return;
        }
        let detail = match (topic, end) {
            (Topic::Entered, _) => format!("at {} {}", self.place(start), excerpt(start, None)),
            (_, Some(end)) => {
                format!("{}..{} {}", self.place(start), self.place(end), excerpt(start, Some(end)))
            }
            (_, None) => format!("at {}", self.place(start)),
        };
        self.depth -= usize::from(matches!(event, Event::Left(..)));
        self.trace.line(self.depth, topic, format_args!("{}{what}", rule.name), detail.trim_end());
        self.depth += usize::from(matches!(event, Event::Entered(..)));
    }

    fn log_states(&mut self, roster: &impl Roster, what: &str) {
        let mut index = 0;
        roster.visit_states(&mut |name, stamp, contents| {
            if index == self.stamps.len() {
                self.stamps.push(stamp);
            }
            let is_shown = self.depth > 0 || !self.trace.is_narrowed();
            if core::mem::replace(&mut self.stamps[index], stamp) != stamp && is_shown {
                let contents = contents.map_or_else(|| "(not Debug)".into(), shortened);
                self.trace.line(
                    self.depth,
                    Topic::Changed,
                    format_args!("{name} {what}"),
                    &contents,
                );
            }
            index += 1;
        });
    }
}

/// The start of a value's `Debug` text, which may be huge, with no control characters.
fn shortened(value: &dyn Debug) -> String {
    struct Limited(String);

    impl Write for Limited {
        fn write_str(&mut self, text: &str) -> core::fmt::Result {
            for character in text.chars() {
                if self.0.len() >= 100 {
                    self.0.push('…');
                    return Err(core::fmt::Error);
                }
                self.0.push(if character.is_control() { ' ' } else { character });
            }
            Ok(())
        }
    }

    let mut text = Limited(String::new());
    write!(text, "{value:?}").ok();
    text.0
}

impl<I: Input + ?Sized, R: Roster, const TRACK: bool> Context<'_, I, R, TRACK> {
    #[cold]
    pub(super) fn tell_observer(&mut self, event: Event) {
        const EXCERPT: usize = 24;
        let Some(Observer { logger, counter }) = self.observer.as_deref_mut() else { return };
        if let Some(counter) = counter {
            counter.count(event);
        }
        let Some(logger) = logger else { return };
        let text = self.whole.as_text();
        let excerpt = |start: usize, end: Option<usize>| {
            text.map_or_else(String::new, |text| {
                let mut characters = text[start..end.unwrap_or(text.len())].chars();
                let shown: String = characters.by_ref().take(EXCERPT).collect();
                crate::error::quoted(&shown) + if characters.next().is_some() { "…" } else { "" }
            })
        };
        // A `custom` parser's writes come to light only at the next event.
        let what = if matches!(event, Event::RolledBack) { "rolled back to" } else { "is now" };
        if !matches!(event, Event::Recalled(..)) {
            logger.log_states(&self.roster, what);
        }
        logger.log_rule(event, excerpt);
        logger.log_states(&self.roster, what);
    }
}
