//! The tree of a running parse.

use alloc::{sync::Arc, vec::Vec};

use super::entry::{Entry, Role, Tag, ending_by, outermost};
use super::run::{Placed, Reusable, Run, covering};

#[derive(Clone, Default)]
pub(crate) struct Log {
    entries: Vec<Entry>,
    runs: Vec<Placed>,
}

/// Whether a match that only wraps one node gets a node of its own.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wrapper {
    Kept,
    Dropped,
}

impl Log {
    /// Forgets all that ends after `position`.
    #[inline]
    pub fn cut(&mut self, position: u32) {
        if self.entries.last().is_some_and(|it| it.end > position) {
            self.cut_some(position);
        }
    }

    #[inline(never)]
    fn cut_some(&mut self, position: u32) {
        while let Some(entry) = self.entries.pop_if(|it| it.end > position) {
            if entry.tag == Tag::RUN {
                self.runs.pop();
            }
        }
    }

    #[inline]
    pub fn push(&mut self, entry: Entry) {
        self.entries.push(entry);
    }

    /// How many entries there are that end by `position`.
    pub fn len_at(&self, position: u32) -> usize {
        ending_by(&self.entries, position)
    }

    /// Forgets the nodes that were put around the first `len` entries since.
    pub fn unwrap_to(&mut self, len: usize) {
        while self.entries.len() > len {
            let Some(last) = self.entries.iter().rposition(|it| !it.is_trivia()) else { break };
            if self.entries[last].tag.is_leaf() || self.entries[last].tag == Tag::RUN {
                break;
            }
            self.entries.remove(last);
        }
    }

    /// The entry that plainly is all of a match which ends here, as one is for most matches.
    #[inline]
    fn only(&mut self, start: u32, end: u32) -> Option<&mut Entry> {
        let only = match &mut self.entries[..] {
            [.., only, gap] if gap.is_trivia() && (gap.start, gap.end) == (only.end, end) => only,
            [.., only] if only.end == end => only,
            _ => return None,
        };
        Some(only).filter(|it| it.start == start && !it.is_trivia())
    }

    /// Does what [`node`](Self::node) would for a wrapper that is dropped, if that is quickly done.
    #[inline]
    pub fn unwraps(&mut self, start: u32, end: u32) -> bool {
        let only = self.only(start, end).filter(|it| it.tag != Tag::RUN && it.tag != Tag::TEXT);
        only.map(|it| it.role = Role::UNBOUND).is_some()
    }

    /// Adds a node around all from `start` on, less the skipped text at its edges.
    #[inline]
    pub fn node(
        &mut self,
        name: u16,
        (mut start, mut end): (u32, u32),
        wrapper: Wrapper,
        may_start_skipped: bool,
    ) {
        let mut after = self.entries.len();
        while let Some(last) = self.entries[..after].last()
            && last.is_trivia()
            && last.end == end
            && last.start >= start
        {
            (after, end) = (after - 1, last.start);
        }
        let last = self.entries[..after].last().copied().filter(|it| it.start >= start);
        if may_start_skipped && last.is_some_and(|it| it.start > start) {
            for entry in &self.entries[ending_by(&self.entries[..after], start)..after] {
                if !entry.is_trivia() || entry.start != start {
                    break;
                }
                start = entry.end;
            }
        }
        if start >= end {
            return;
        }
        let is_one = |it: &Entry| {
            (it.start, it.end) == (start, end)
                && (it.tag != Tag::RUN || self.runs.last().is_some_and(|it| it.run.is_single))
        };
        let tag = match (wrapper, last) {
            (Wrapper::Dropped, Some(last)) if is_one(&last) => {
                let tag = if last.tag == Tag::TEXT { Tag::leaf(name) } else { last.tag };
                self.entries[after - 1] = Entry { tag, role: Role::UNBOUND, ..last };
                return;
            }
            (Wrapper::Kept, Some(last)) if last.tag == Tag::node(name) && is_one(&last) => return,
            (Wrapper::Dropped, None) => Tag::leaf(name),
            _ => Tag::node(name),
        };
        self.entries.push(Entry::new(start, end, tag));
        // Mostly one gap has to move, for which `insert` would be slow.
        (after..self.entries.len() - 1).rev().for_each(|it| self.entries.swap(it, it + 1));
    }

    /// Gives a role to the outermost entries of a span. Text that has none becomes a leaf.
    #[inline]
    pub fn bind(&mut self, role: Role, start: u32, end: u32) {
        match self.only(start, end) {
            Some(only) => only.role = role,
            None => self.bind_each(role, start, end),
        }
    }

    #[inline(never)]
    fn bind_each(&mut self, role: Role, start: u32, end: u32) {
        let is_last = self.entries.last().is_none_or(|it| it.end <= end);
        let after = if is_last { self.entries.len() } else { ending_by(&self.entries, end) };
        let (mut next, mut is_bare) = (after, true);
        while let Some(entry) = self.entries[..next].last_mut().filter(|it| it.start >= start) {
            is_bare = false;
            if !entry.is_trivia() {
                entry.role = role;
            }
            next = match *entry {
                entry if entry.start == start => return,
                entry if entry.tag.is_leaf() => next - 1,
                entry => ending_by(&self.entries[..next - 1], entry.start),
            };
        }
        if is_bare && start < end {
            self.entries.insert(after, Entry { start, end, tag: Tag::TEXT, role });
        }
    }

    /// Makes trivia of `start..end`. Its entries so far are its tokens.
    #[inline]
    pub fn skipped(&mut self, text: &str, start: u32, end: u32) {
        if self.entries.last().is_none_or(|it| it.end <= start) {
            return self.skipped_between_tokens(text, start, end);
        }
        let mut from = start;
        for token in self.entries.split_off(ending_by(&self.entries, start)) {
            self.skipped_between_tokens(text, from, token.start);
            self.entries.push(Entry { role: Role::TRIVIA, ..token });
            from = token.end;
        }
        self.skipped_between_tokens(text, from, end);
    }

    #[inline]
    fn skipped_between_tokens(&mut self, text: &str, start: u32, end: u32) {
        let mut push = |start, end, tag| {
            self.entries.extend((start < end).then_some(Entry {
                start,
                end,
                tag,
                role: Role::TRIVIA,
            }));
        };
        if text.as_bytes()[start as usize..end as usize].iter().all(u8::is_ascii_whitespace) {
            return push(start, end, Tag::WHITESPACE);
        }
        let rest = text[start as usize..end as usize].trim_start();
        let first = end - rest.len() as u32;
        let last = first + rest.trim_end().len() as u32;
        push(start, first, Tag::WHITESPACE);
        push(first, last, Tag::COMMENT);
        push(last, end, Tag::WHITESPACE);
    }

    /// Moves the entries of `start..end` into a run, and leaves one that stands for them.
    ///
    /// Rounds that are no more than a leaf get none. Where runs end depends on past edits, and must
    /// not show, as it would when a rule takes such a leaf for its own.
    pub fn seal(&mut self, start: u32, end: u32, rounds: Option<Reusable>) -> Option<Placed> {
        let first = ending_by(&self.entries, start);
        let own = &self.entries[first..];
        let last = own.iter().rposition(|it| !it.is_trivia());
        let solid = own.iter().position(|it| !it.is_trivia());
        let is_bare = solid == last && last.is_none_or(|it| own[it].tag.is_leaf());
        if is_bare && rounds.is_some() {
            return None;
        }
        let mut tops = outermost(own).map(|it| own[it]).filter(|it| !it.is_trivia());
        let (last, others) = (tops.next().filter(|_| !is_bare), tops.last());
        let core = last.map_or(0..0, |last| others.unwrap_or(last).start - start..last.end - start);
        let is_single = others.is_none()
            && (last.is_none_or(|it| it.tag != Tag::RUN)
                || self.runs.last().is_some_and(|it| it.run.is_single));
        let run = self.take(first, start, rounds.is_some());
        let (entries, inner) = (run.entries.into(), run.runs.into());
        let run = Run { len: end - start, entries, inner, core, is_single, rounds };
        let placed = Placed { start, run: Arc::new(run) };
        self.append(&placed);
        Some(placed)
    }

    /// All of it, as the run of a whole text.
    pub fn finish(mut self, len: u32) -> Run {
        let Log { entries, runs } = self.take(0, 0, true);
        let (entries, inner) = (entries.into(), runs.into());
        Run { len, entries, inner, core: 0..len, is_single: false, rounds: None }
    }

    /// Removes the entries from `first` on, and returns them with positions from `start`.
    fn take(&mut self, first: usize, start: u32, is_for_good: bool) -> Log {
        let (runs, back) = (self.runs.partition_point(|it| it.start < start), start.wrapping_neg());
        let taken = Log {
            entries: self.entries.drain(first..).map(|it| it.moved(back)).collect(),
            runs: self.runs.drain(runs..).map(|it| it.moved(back)).collect(),
        };
        let is_passing = |it: &Placed| it.run.rounds.is_none();
        if is_for_good && taken.runs.iter().any(is_passing) { taken.opened() } else { taken }
    }

    /// The same tree without the runs that only served the parse.
    fn opened(&self) -> Log {
        struct Level<'a> {
            entries: &'a [Entry],
            runs: &'a [Placed],
            offset: u32,
            role: Role,
            /// Entries that end after this lie inside one that was passed already.
            outside: u32,
        }
        let level =
            |entries, runs, offset, role| Level { entries, runs, offset, role, outside: !0 };
        let (mut reversed, mut stack) =
            (Log::default(), Vec::from([level(&self.entries, &self.runs, 0, Role::UNSET)]));
        while let Some(top) = stack.last_mut() {
            let Some(mut entry) = top.entries.split_off_last().copied() else {
                stack.pop();
                continue;
            };
            if entry.end <= top.outside {
                (top.outside, entry.role) = (entry.start, top.role.over(entry.role));
            }
            let offset = top.offset;
            match covering(top.runs, entry.start).filter(|_| entry.tag == Tag::RUN) {
                Some(Placed { start, run }) if run.rounds.is_none() => {
                    stack.push(level(run.split()[1], &run.inner, offset + start, entry.role));
                }
                run => {
                    reversed.runs.extend(run.map(|it| it.moved(offset)));
                    reversed.entries.push(entry.moved(offset));
                }
            }
        }
        reversed.entries.reverse();
        reversed.runs.reverse();
        reversed
    }

    /// Adds what a run holds.
    pub fn append(&mut self, placed: &Placed) {
        let [leading, core, trailing] = placed.run.split();
        let entry = (!core.is_empty()).then(|| placed.run.entry());
        let all = leading.iter().chain(&entry).chain(trailing);
        self.entries.extend(all.map(|it| it.moved(placed.start)));
        self.runs.extend(entry.map(|_| placed.clone()));
    }
}
