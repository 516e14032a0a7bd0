//! The order in which candidates are tried: the less they change, the sooner.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use super::contest::{CONVINCING, Contest, Flow, Stop};
use super::lines::{Line, Text, is_closer};
use super::workshop::Workshop;
use crate::document::draft::Edit;
use crate::document::engine::Runner;

/// A candidate that gets past so many lexemes is better than any that removes much.
const GOOD: usize = 2;
/// How many tokens before the error are suspects.
const TOKENS_BACK: usize = 12;

/// The repair of an error. One that `is_last` removes all that follows.
pub(crate) fn search(workshop: &mut Workshop, stop: &Stop, is_last: bool) -> Option<Vec<Edit>> {
    let mut contest = Contest::new(workshop, stop);
    let scene = Scene::new(&contest);
    if !is_last {
        let _ = scene.search(&mut contest);
    }
    if contest.best.is_none() {
        contest.workshop.open_reserve();
        let _ = scene.give_up(&mut contest);
    }
    contest.best.map(|it| it.1)
}

/// Whether a repair goes on with the one that ended at `previous`, so that both mend one mistake.
pub(crate) fn is_sequel(
    runner: &dyn Runner,
    text: &str,
    previous: usize,
    at: usize,
    edits: &[Edit],
) -> bool {
    let text = Text { all: text, vocabulary: runner.vocabulary() };
    let start = edits.first().map_or(at, |it| it.range.start);
    text.count(previous..start.min(at), 2) < if text.has_break(previous..start) { 1 } else { 2 }
}

/// The text around an error.
struct Scene {
    /// The start of the token at which the parse failed.
    here: usize,
    line: Line,
    /// The lexemes from there to the end of the line.
    next: Vec<Range<usize>>,
    /// The tokens before it, last first.
    previous: Vec<Range<usize>>,
    /// The end of the last of those.
    behind: usize,
    starts_line: bool,
}

impl Scene {
    fn new(contest: &Contest) -> Scene {
        let (text, Stop { at, progress, .. }) = (contest.text, contest.stop);
        let here = *at.min(progress).max(&contest.workshop.floor());
        let line = text.line(here);
        let next = text.lexemes(here).take_while(|it| it.start < line.end).take(40).collect();
        let previous: Vec<_> = contest.tokens_before(here).take(3).collect();
        let behind = previous.first().map_or(contest.workshop.floor(), |it| it.end);
        Scene { here, line, next, previous, behind, starts_line: text.has_break(behind..here) }
    }

    fn search(&self, contest: &mut Contest) -> Flow {
        self.where_the_error_points(contest)?;
        self.one_token(contest)?;
        self.endings(contest)?;
        if contest.gain(CONVINCING) == CONVINCING {
            return Flow::Continue(());
        }
        contest.close_open_lines()?;
        contest.open_for_stray_closer()?;
        self.earlier_tokens(contest, 0..3)?;
        self.two_tokens(contest)?;
        self.earlier_tokens(contest, 3..TOKENS_BACK)?;
        if contest.gain(GOOD) == GOOD {
            return Flow::Continue(());
        }
        self.rest_of_line(contest)?;
        if contest.gain(GOOD) == GOOD {
            return Flow::Continue(());
        }
        self.whole_lines(contest)
    }

    fn where_the_error_points(&self, contest: &mut Contest) -> Flow {
        let (text, Stop { at, failure, error, .. }) = (contest.text, contest.stop);
        if let Some((span, keyword)) = error.suggestion() {
            contest.replace(span, keyword)?;
        }
        let opened =
            error.opened().map(|it| it.span().start).filter(|&it| text.all.is_char_boundary(it));
        let is_word = |range| {
            text.all
                .get(range)
                .is_some_and(|it: &str| it.chars().all(|it| text.vocabulary.is_word(it)))
        };
        let refused = error.span();
        if failure.refusal.is_some() && !refused.is_empty() && is_word(refused.clone()) {
            let choices = contest.choices_at(refused.start);
            contest.replace_by_each(refused.clone(), choices.name_like(&text.all[refused]))?;
        }
        if *at > self.here && !is_word(self.here..*at) {
            // A string or a comment that runs on was most likely to end with its first line.
            let end = self.line.end.min(*at);
            contest.close_at(end..end, 6)?;
            contest.close_at(*at..*at, 6)?;
            if let Some(wrong) = text.after(*at).filter(|it| !matches!(it, '\n' | '\r')) {
                contest.offer(
                    [Edit { range: *at..at + wrong.len_utf8(), text: String::new() }].into(),
                )?;
            }
            contest
                .offer([Edit { range: text.boundary(at - 1)..*at, text: String::new() }].into())?;
        } else {
            let bracket = contest.open_bracket();
            let openers =
                [bracket, opened].into_iter().flatten().filter(|&it| it < self.line.start);
            for opener in openers {
                contest.close_where_indentation_ends(text.line(opener))?;
                if self.starts_line && is_closer(&text.all[self.here..]) {
                    contest.open_for_stray_closer()?;
                }
            }
            contest.close_line_before(self.line)?;
            let is_inline = |&it: &usize| it < self.line.start && text.after(it) != Some('{');
            bracket
                .filter(is_inline)
                .into_iter()
                .try_for_each(|it| contest.close_line(text.line(it)))?;
        }
        let names_no_token = failure.expected.iter().all(|it| !it.text.starts_with('"'));
        let is_first = self.here == self.line.first && !self.line.is_blank();
        if is_first && names_no_token && (self.starts_line || self.previous.is_empty()) {
            contest.indent_anew(self.line)?;
            // Or its last space is the one that followed a lost keyword.
            if let Some(start) =
                self.line.indentation().checked_sub(1).map(|it| self.line.start + it)
            {
                let choices = contest.choices_at(start);
                let keywords = choices.marks.iter().chain(&choices.keywords);
                contest.replace_by_each(start..start, keywords.take(40))?;
            }
        }
        Flow::Continue(())
    }

    /// Inserts a mark, removes a token or makes one up, right at the error.
    fn one_token(&self, contest: &mut Contest) -> Flow {
        let (here, behind) = (self.here..self.here, self.behind..self.behind);
        let after_previous = contest.choices_at(self.behind);
        let at_error = if self.behind < self.here
            && (self.starts_line || after_previous.is_in_token || after_previous.is_empty())
        {
            contest.choices_at(self.here)
        } else {
            after_previous.clone()
        };
        let sites = [(behind, &after_previous), (here.clone(), &at_error)];
        let sites = &sites[..if self.starts_line || after_previous.is_empty() { 2 } else { 1 }];
        let (next, previous) = (self.next.first(), self.previous.first());
        for (site, choices) in sites {
            contest.replace_by_each(site.clone(), choices.marks.iter().take(3))?;
            contest.replace_by_each(site.clone(), &choices.closers)?;
        }
        let is_dangling = |it: &&Range<usize>| &contest.text.all[(*it).clone()] == ",";
        if let Some(comma) = previous.filter(is_dangling) {
            contest.replace(comma.clone(), "")?;
        }
        // At the end of a line, more is likely to be missing than to be too much.
        if self.starts_line || self.next.is_empty() {
            contest.close_at(self.behind..self.behind, if self.next.is_empty() { 5 } else { 2 })?;
        }
        let is_structural =
            |it: &&Range<usize>| contest.text.all[it.start..].starts_with([';', ')', ']', '}']);
        let (late, early) = (next.filter(is_structural), next.filter(|it| !is_structural(it)));
        early.into_iter().try_for_each(|it| contest.replace(it.clone(), ""))?;
        let below = contest.text.lines_after(self.line).next().map(Line::indentation);
        if self.here == self.line.first && below.map(|it| it + 1) == Some(self.line.indentation()) {
            // The space that followed a lost word has become indentation.
            contest.replace_by_each(self.here - 1..self.here, at_error.operands.iter().take(1))?;
        }
        for (site, choices) in sites {
            contest.replace_by_each(site.clone(), choices.operands.iter().take(3))?;
        }
        late.into_iter().chain(previous).try_for_each(|it| contest.replace(it.clone(), ""))?;
        for (site, choices) in sites {
            contest.replace_by_each(site.clone(), choices.marks.iter().skip(3).take(8))?;
            contest.replace_by_each(
                site.clone(),
                choices.openers.iter().chain(choices.operators.iter().take(3)),
            )?;
        }
        if let Some(next) = next {
            let likely = at_error.closers.iter().chain(at_error.marks.iter().take(4));
            contest
                .replace_by_each(next.clone(), likely.chain(at_error.operands.iter().take(3)))?;
        }
        if at_error.takes_line_break && !self.starts_line {
            let indentation = &contest.text.all[self.line.start..self.line.first];
            contest.replace(self.behind..self.here, &["\n", indentation].concat())?;
        }
        Flow::Continue(())
    }

    /// Finishes what is open: at the error, and at the ends of the lines before it.
    fn endings(&self, contest: &mut Contest) -> Flow {
        let is_at_end = contest.text.all[self.here..].trim_start().is_empty();
        let all = contest.stages_to_close_all();
        if is_at_end {
            contest.close_open_lines()?;
        }
        contest.close_at(self.behind..self.behind, if is_at_end { all } else { 6 })?;
        if self.starts_line {
            contest.close_at(self.here..self.here, if is_at_end { all } else { 2 })?;
        }
        let mut line = self.line;
        for _ in 0..2 {
            let Some(last) = contest.tokens_before(line.start.min(self.here)).next() else { break };
            contest.close_at(last.end..last.end, 5)?;
            line = contest.text.line(last.start);
        }
        Flow::Continue(())
    }

    /// Removes one of the tokens before the error, or puts something ahead of it or in its place.
    fn earlier_tokens(&self, contest: &mut Contest, which: Range<usize>) -> Flow {
        let tokens: Vec<_> =
            contest.tokens_before(self.here).take(which.end).skip(which.start).collect();
        tokens.iter().try_for_each(|it| contest.replace(it.clone(), ""))?;
        for token in tokens {
            let (site, choices) = (token.start..token.start, contest.choices_at(token.start));
            let is_near = which.start == 0;
            let marks = choices.closers.iter().chain(choices.marks.iter().take(if is_near {
                6
            } else {
                2
            }));
            contest.replace_by_each(site.clone(), marks.chain(&choices.openers))?;
            if is_near {
                contest.replace_by_each(site.clone(), choices.operands.iter().take(1))?;
                let words = contest.names(&choices, token.start);
                if !choices.closers.is_empty() {
                    contest.close_at(site.clone(), 4)?;
                }
                contest.replace_by_each(
                    token.clone(),
                    choices.operands.iter().take(2).chain(&words),
                )?;
            }
            if token.start == contest.text.line(token.start).first {
                let keywords = choices.marks.iter().chain(&choices.keywords);
                contest.replace_by_each(site, keywords.take(40))?;
            }
        }
        Flow::Continue(())
    }

    /// Removes a token or two beside the error, and finishes what is open there.
    fn two_tokens(&self, contest: &mut Contest) -> Flow {
        let starts = [self.here].into_iter().chain(self.previous.iter().map(|it| it.start));
        for (back, start) in starts.take(3).enumerate() {
            let ends =
                [self.behind.max(start)].into_iter().chain(self.next.iter().map(|it| it.end));
            for end in ends.take(3 - back).filter(|&end| start < end) {
                if !contest.text.has_break(start..end) {
                    contest.close_at(start..end, 3)?;
                }
            }
        }
        Flow::Continue(())
    }

    /// Removes more and more of the line, and then of the one before.
    fn rest_of_line(&self, contest: &mut Contest) -> Flow {
        for next in self.next.iter().skip(1) {
            contest.replace(self.here..next.end, "")?;
            if contest.gain(CONVINCING) == CONVINCING {
                return Flow::Continue(());
            }
        }
        let (text, floor) = (contest.text, contest.workshop.floor());
        if contest.gain(GOOD) == GOOD {
            return Flow::Continue(());
        }
        contest.close_at(self.here..self.line.end, 6)?;
        let before =
            self.previous.first().filter(|_| self.starts_line).map(|it| text.line(it.start));
        for line in before.into_iter().chain([self.line]) {
            let (start, end) =
                (line.first.max(floor), if line == self.line { line.end } else { self.behind });
            let tokens: Vec<_> = contest
                .tokens_before(end.min(self.here))
                .take_while(|it| it.start > start)
                .take(8)
                .collect();
            tokens.iter().try_for_each(|it| contest.close_at(it.start..end, 4))?;
            contest.close_at(start..end.max(start), 3)?;
        }
        Flow::Continue(())
    }

    /// Removes lines, ever more of them, up to where something around them can go on.
    fn whole_lines(&self, contest: &mut Contest) -> Flow {
        let text = contest.text;
        let starts = [self.here, self.line.first.max(contest.workshop.floor()).min(self.here)];
        let lines = text.lines_after(self.line).enumerate();
        for (_, line) in lines.filter(|(index, _)| *index < 8 || index.is_power_of_two()) {
            contest.workshop.looked = contest.workshop.looked.max(line.end + 1);
            contest.replace(starts[1]..line.first, "")?;
            starts.iter().try_for_each(|&start| contest.close_at(start..line.end, 2))?;
            if contest.gain(GOOD) == GOOD {
                break;
            }
        }
        Flow::Continue(())
    }

    /// Removes all the rest, and finishes what is open.
    fn give_up(&self, contest: &mut Contest) -> Flow {
        let (len, floor) = (contest.text.all.len(), contest.workshop.floor());
        contest.workshop.looked = len + 1;
        let tokens = contest.tokens_before(self.here).take(3).map(|it| it.start);
        let lines = [self.line].into_iter().chain(contest.text.lines_before(self.line).take(3));
        let starts =
            [self.here].into_iter().chain(tokens).chain(lines.map(|it| it.start.max(floor)));
        let all = contest.stages_to_close_all();
        starts.chain([floor]).try_for_each(|start| contest.close_at(start..len, all))
    }
}
