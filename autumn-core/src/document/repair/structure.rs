//! Candidates that the indentation points to, which may lie far before the error.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use super::contest::{Contest, Flow};
use super::lines::{Line, is_closer};
use crate::document::draft::Edit;

/// So many lines before an error are searched for the cause.
const LINES_BACK: usize = 400;
/// No more lines are indented anew in one repair.
const MOST_MOVED: usize = 400;

impl Contest<'_, '_> {
    /// The end of the last token before a line.
    fn end_before(&self, line: Line) -> Option<usize> {
        let end = line.start.min(self.stop.progress);
        self.tokens_before(end)
            .next()
            .map(|it| it.end)
            .or(Some(self.workshop.floor()).filter(|&it| it <= end))
    }

    /// The line on which the node starts that a line's first token closes.
    fn opener_of(&self, line: Line) -> Option<Line> {
        let leaf = self.stop.root.clone().leaf_at(line.first).filter(|it| !it.is_error())?;
        let parent =
            leaf.parent().filter(|it| it.parent().is_some() && it.span().start < line.start)?;
        Some(self.text.line(parent.span().start))
    }

    /// How many insertions it may take to finish all that is open. Some grammars would take more for ever.
    pub fn stages_to_close_all(&self) -> usize {
        12 + 2 * self.stop.root.loose_leaves().take(1 << 13).count()
    }

    /// The innermost bracket that is open at the error.
    pub fn open_bracket(&self) -> Option<usize> {
        let mut closed = 0_usize;
        self.stop.root.loose_leaves().take(200).find(|&it| match self.text.after(it) {
            Some(')' | ']' | '}') => {
                closed += 1;
                false
            }
            Some('(' | '[' | '{') => closed.checked_sub(1).map(|fewer| closed = fewer).is_none(),
            _ => false,
        })
    }

    fn close_before_separator_or_at(&mut self, end: usize) -> Flow {
        if matches!(self.text.before(end), Some(',' | ';' | ':')) {
            let choices = self.choices_at(end - 1);
            self.replace_by_each(end - 1..end - 1, choices.closers.iter().filter(|it| *it != "}"))?;
        }
        self.close_at(end..end, 5)
    }

    /// Finishes what is open at the end of a line before the error.
    pub fn close_line(&mut self, line: Line) -> Flow {
        let last = self.tokens_before(line.end.min(self.stop.progress)).next();
        last.into_iter().try_for_each(|it| self.close_before_separator_or_at(it.end))
    }

    /// The same for the line before this one, if it ends in an operator, or lacks the separator that
    /// its neighbours end in.
    pub fn close_line_before(&mut self, line: Line) -> Flow {
        let text = self.text;
        let last = self.tokens_before(line.start.min(self.stop.progress)).next();
        let is_whole =
            |it: &Range<usize>| text.all[it.clone()].ends_with([';', ',', '(', '[', '{', '}']);
        let Some(last) = last.filter(|it| !is_whole(it)) else { return Flow::Continue(()) };
        let (before, end) = (text.line(last.start), last.end..last.end);
        let mut neighbours = [line].into_iter().chain(text.lines_before(before).take(1));
        let separator = neighbours.find_map(|it| {
            [";", ","]
                .into_iter()
                .find(|mark| text.all[it.start..it.end].trim_end().ends_with(mark))
        });
        separator.into_iter().try_for_each(|it| self.replace(end.clone(), it))?;
        let dangles = text.all[last].chars().all(|it| "+-*/%=<>&|^~.".contains(it))
            && line.indentation() <= before.indentation();
        if separator.is_some() || dangles { self.close_at(end, 4) } else { Flow::Continue(()) }
    }

    /// Closes what was opened on a line, where the lines below it are no longer indented further.
    pub fn close_where_indentation_ends(&mut self, mut opener: Line) -> Flow {
        let text = self.text;
        loop {
            let lines = text.lines_after(opener).take_while(|it| it.first <= self.stop.at);
            let is_code = |it: &Line| {
                self.stop
                    .root
                    .clone()
                    .leaf_at(it.first)
                    .is_some_and(|it| !it.is_trivia() && it.span().start >= opener.end)
            };
            let mut outside =
                lines.filter(|it| it.indentation() <= opener.indentation()).filter(is_code);
            let Some(line) = outside.find(|it| !text.all[it.first..].starts_with('{')) else {
                return Flow::Continue(());
            };
            // Its own closer may be there, but have been taken for that of something inside.
            let thief = self.opener_of(line).filter(|_| is_closer(&text.all[line.first..]));
            match thief
                .filter(|it| it.start > opener.start && it.indentation() > line.indentation())
            {
                Some(inner) => opener = inner,
                None => {
                    let Some(end) = self.end_before(line) else { return Flow::Continue(()) };
                    return self.close_before_separator_or_at(end);
                }
            }
        }
    }

    /// The same for each line before the error that has a token which is in no node yet.
    pub fn close_open_lines(&mut self) -> Flow {
        let last = self.text.line(self.stop.at);
        let mut lines: Vec<Line> = Vec::new();
        for offset in self.stop.root.loose_leaves().take(2000) {
            if lines.last().unwrap_or(&last).start > offset {
                let line = self.text.line(offset);
                let next = self.text.lines_after(line).next();
                let opens = self.text.all[offset..].starts_with(['(', '[', '{', '<']);
                if opens || next.is_some_and(|it| it.indentation() > line.indentation()) {
                    lines.push(line);
                }
            }
        }
        lines.into_iter().take(6).try_for_each(|it| self.close_where_indentation_ends(it))
    }

    /// A closer that is indented further than what it closed lacks an opener of its own.
    pub fn open_for_stray_closer(&mut self) -> Flow {
        let (text, floor) = (self.text, self.workshop.floor());
        let last = text.line(self.stop.at);
        let lines = [last].into_iter().chain(text.lines_before(last)).take(LINES_BACK);
        let closers =
            lines.take_while(|it| it.first >= floor).filter(|it| is_closer(&text.all[it.first..]));
        let is_stray = |it: &Line| match self.opener_of(*it) {
            Some(opener) => opener.indentation() < it.indentation(),
            None => it.first == self.stop.at,
        };
        let strays: Vec<_> = closers.filter(is_stray).collect();
        for stray in strays.into_iter().rev().take(3) {
            let mut before = text.lines_before(stray).take(4 * LINES_BACK);
            let head = before.find(|it| it.indentation() <= stray.indentation());
            let below = head.and_then(|it| text.lines_after(it).next());
            if let Some(end) = below.and_then(|it| self.end_before(it)) {
                let choices = self.choices_at(end);
                self.replace_by_each(end..end, &choices.openers)?;
            }
            if let Some(closer) = text.lexemes(stray.first).next() {
                self.replace(closer, "")?;
            }
        }
        Flow::Continue(())
    }

    /// Gives a line the indentation of one before it, or a deeper one: alone, or with the lines
    /// that are as far in.
    pub fn indent_anew(&mut self, line: Line) -> Flow {
        let text = self.text;
        let blanks = |line: Line| &text.all[line.start..line.first];
        let mut levels: Vec<String> = Vec::new();
        for earlier in text.lines_before(line).take(LINES_BACK) {
            if levels.last().is_none_or(|it| earlier.indentation() < it.len()) {
                levels.push(blanks(earlier).into());
            }
        }
        let after = text.lines_after(line).next().map(blanks);
        let deeper = levels
            .first()
            .map(|it| [it.as_str(), if it.starts_with('\t') { "\t" } else { "    " }].concat());
        levels.extend(levels.last().is_none_or(|it| !it.is_empty()).then(String::new));
        levels.sort_by_key(|it| (Some(&**it) != after, it.len().abs_diff(line.indentation())));
        levels.truncate(5);
        levels.extend(after.map(String::from).into_iter().chain(deeper));

        let block = text.lines_after(line).take_while(|it| blanks(*it).starts_with(blanks(line)));
        let block: Vec<_> = [line].into_iter().chain(block).take(MOST_MOVED).collect();
        let moved = |lines: &[Line], level: &String| {
            let edit = |it: &Line| Edit {
                range: it.start..it.start + line.indentation(),
                text: level.clone(),
            };
            lines.iter().map(edit).collect()
        };
        levels.iter().try_for_each(|it| self.offer(moved(&block[..1], it)))?;
        let has_block = block.len() > 1 && line.indentation() > 0;
        levels.iter().filter(|_| has_block).try_for_each(|it| self.offer(moved(&block, it)))
    }
}
