//! Turns the events of one pass into the lines of a trace.

use alloc::{format, string::String, vec::Vec};
use core::fmt::{Debug, Write};

use super::event::Event;
use crate::error::{LineIndex, quoted};
use crate::runtime::states::grammar_list::GrammarList;
use crate::trace::{Topic, Trace};

pub(crate) struct Logger<'input> {
    trace: Trace,
    text: Option<&'input str>,
    lines: Option<LineIndex<'input>>,
    /// How many of the rules that it shows are running.
    depth: usize,
    /// The stamp of each state when it was last shown.
    stamps: Vec<u64>,
}

impl<'input> Logger<'input> {
    pub(crate) fn new(trace: Trace, text: Option<&'input str>) -> Self {
        Logger { trace, text, lines: text.map(LineIndex::new), depth: 0, stamps: Vec::new() }
    }

    pub(crate) fn log(&mut self, event: Event, grammars: &impl GrammarList) {
        // A `custom` parser's writes come to light only at the next event.
        let what = if matches!(event, Event::RolledBack) { "rolled back to" } else { "is now" };
        if !matches!(event, Event::Recalled(..)) {
            self.log_states(grammars, what);
        }
        self.log_rule(event);
        self.log_states(grammars, what);
    }

    fn excerpt(&self, start: usize, end: Option<usize>) -> String {
        const LONGEST: usize = 24;
        self.text.map_or_else(String::new, |text| {
            let mut characters = text[start..end.unwrap_or(text.len())].chars();
            let shown: String = characters.by_ref().take(LONGEST).collect();
            quoted(&shown) + if characters.next().is_some() { "…" } else { "" }
        })
    }

    fn place(&self, pos: usize) -> String {
        self.lines.as_ref().map_or_else(
            || format!("{pos}"),
            |lines| {
                let (line, column) = lines.line_and_column(pos);
                format!("{line}:{column}")
            },
        )
    }

    fn log_rule(&mut self, event: Event) {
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
            (Topic::Entered, _) => {
                format!("at {} {}", self.place(start), self.excerpt(start, None))
            }
            (_, Some(end)) => {
                format!(
                    "{}..{} {}",
                    self.place(start),
                    self.place(end),
                    self.excerpt(start, Some(end))
                )
            }
            (_, None) => format!("at {}", self.place(start)),
        };
        self.depth -= usize::from(matches!(event, Event::Left(..)));
        self.trace.line(self.depth, topic, format_args!("{}{what}", rule.name), detail.trim_end());
        self.depth += usize::from(matches!(event, Event::Entered(..)));
    }

    fn log_states(&mut self, grammars: &impl GrammarList, what: &str) {
        let mut index = 0;
        grammars.visit_states(&mut |name, stamp, contents| {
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
