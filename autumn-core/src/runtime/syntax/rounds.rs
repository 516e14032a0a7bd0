//! Passes over rounds of a repetition that were parsed before, and makes runs of the others.
//!
//! Runs are gathered into larger ones, level by level, so a long list is passed in a few steps.

use alloc::{sync::Arc, vec::Vec};

use super::obstacles::Cause;
use super::recorder::{Gaze, Mode, OpenRepetition, Recorder, Stretch};
use super::run::{Placed, Reusable, Run};
use super::saved_states::{Before, Keeper, collect_reads};
use super::sight::{Seen, Sight};

/// A running repetition, in the frame of its rule.
pub struct Rounds {
    pub(crate) start: usize,
    pub(crate) passable: usize,
    /// Its place among the open repetitions, once it has one.
    pub(crate) index: Option<usize>,
}

/// A parse between two rounds.
pub(crate) struct Boundary<'a> {
    pub gaze: &'a Gaze,
    pub keeper: &'a mut dyn Keeper,
    pub rule: &'static str,
    pub repetition: u64,
    pub depth_left: usize,
    pub position: usize,
    /// Where the skipped text starts that ends here.
    pub skipped_from: usize,
}

/// What the part around a memoized call had seen.
pub(crate) struct OuterSight(Sight, usize);

impl Recorder {
    /// Brings the sight up to date with what terminals and tables have noted.
    pub fn gather(&mut self, gaze: &Gaze, keeper: &mut dyn Keeper) {
        let sight = &mut self.pass.sight;
        sight.seen.looked = sight.seen.looked.max(gaze.looked.take());
        sight.seen.position |= gaze.sees_position.take();
        if self.pass.states.tables {
            collect_reads(keeper, &mut sight.reads, &mut self.archive.watches);
        }
    }

    /// Leaves only `count` repetitions open. The part around them has seen what they have.
    pub fn close_repetitions(&mut self, count: usize) {
        while self.pass.repetitions.len() > count
            && let Some(OpenRepetition { outer, finished, .. }) = self.pass.repetitions.pop()
        {
            let last = core::mem::replace(&mut self.pass.sight, outer).finish();
            finished
                .iter()
                .map(|it| &it.seen)
                .chain([&last])
                .for_each(|it| self.pass.sight.add(it));
        }
    }

    pub fn open_sight(&mut self, gaze: &Gaze, keeper: &mut dyn Keeper) -> OuterSight {
        self.gather(gaze, keeper);
        OuterSight(core::mem::take(&mut self.pass.sight), self.pass.repetitions.len())
    }

    pub fn close_sight(&mut self, gaze: &Gaze, keeper: &mut dyn Keeper, outer: OuterSight) -> Seen {
        self.gather(gaze, keeper);
        self.close_repetitions(outer.1);
        let seen = core::mem::replace(&mut self.pass.sight, outer.0).finish();
        self.pass.sight.add(&seen);
        seen
    }

    /// Moves `at` past all the rounds that can be reused.
    pub fn between_rounds(&mut self, rounds: &mut Rounds, at: &mut Boundary) {
        if self.pass.mode == Mode::Build {
            self.build_rounds(rounds, at);
        } else {
            while let Some(run) = self.reusable(at) {
                let seen = self.pass_over(run, at);
                self.pass.sight.add(&Seen { keys: None, ..seen });
            }
        }
        self.pass.passable = rounds.passable + (at.position - rounds.start);
    }

    fn build_rounds(&mut self, rounds: &mut Rounds, at: &mut Boundary) {
        let index = *rounds.index.get_or_insert_with(|| {
            let OuterSight(outer, index) = self.open_sight(at.gaze, at.keeper);
            let current = self.stretch_from(at);
            self.pass.repetitions.push(OpenRepetition { outer, finished: Vec::new(), current });
            index
        });
        self.close_repetitions(index + 1);
        loop {
            let reusable = self.reusable(at);
            let length = at.position - self.pass.repetitions[index].current.0;
            if length >= self.archive.grain.run || (reusable.is_some() && length > 0) {
                self.gather(at.gaze, at.keeper);
                let seen = self.pass.sight.finish();
                let stretch = self.end_stretch(index, 0, seen, at);
                if length >= self.archive.grain.shortest_run {
                    self.seal(&stretch, at);
                }
                self.add_stretch(index, stretch, at);
            }
            let Some(run) = reusable else { return };
            let level = run.rounds.as_ref().map_or(0, |it| it.level);
            // The states are about to move on, so this is the last chance for the smaller ones.
            while self.pass.repetitions[index].finished.last().is_some_and(|it| it.level < level) {
                self.join_stretches(index, at);
            }
            let seen = self.pass_over(run, at);
            let stretch = self.end_stretch(index, level, seen, at);
            self.add_stretch(index, stretch, at);
        }
    }

    fn stretch_from(&mut self, at: &mut Boundary) -> (usize, Before) {
        let before = self.pass.states.any.then(|| Before::take(at.keeper, at.position));
        (at.position, before.unwrap_or_default())
    }

    fn end_stretch(&mut self, index: usize, level: u8, seen: Seen, at: &mut Boundary) -> Stretch {
        let next = self.stretch_from(at);
        let (start, before) = core::mem::replace(&mut self.pass.repetitions[index].current, next);
        Stretch { start, before, level, seen }
    }

    fn add_stretch(&mut self, index: usize, stretch: Stretch, at: &mut Boundary) {
        self.pass.repetitions[index].finished.push(stretch);
        while peers_at_end(&self.pass.repetitions[index].finished) >= self.archive.grain.fan_out {
            self.join_stretches(index, at);
        }
    }

    /// Makes one stretch of the next level out of the last ones.
    fn join_stretches(&mut self, index: usize, at: &mut Boundary) {
        let finished = &mut self.pass.repetitions[index].finished;
        let mut parts = finished.split_off(finished.len() - peers_at_end(finished));
        let (mut sight, count) = (Sight::default(), parts.len());
        parts.iter().for_each(|it| sight.add(&it.seen));
        let first = parts.swap_remove(0);
        let joined = Stretch { level: first.level + 1, seen: sight.finish(), ..first };
        if count > 1 {
            self.seal(&joined, at);
        }
        self.pass.repetitions[index].finished.push(joined);
    }

    /// Makes a run of a stretch that ends here.
    fn seal(&mut self, Stretch { start, before, level, seen }: &Stretch, at: &mut Boundary) {
        let rounds = Reusable {
            repetition: at.repetition,
            level: *level,
            skipped: (at.position - at.skipped_from.max(*start)) as u32,
            home: *start as u32,
            depth_left: at.depth_left,
            seen: Seen {
                looked: seen.looked.max(at.position),
                progress: seen.progress.max(*start),
                depth_left: seen.depth_left.min(at.depth_left),
                ..seen.clone()
            },
            before: before.clone(),
            verdict: Default::default(),
            after: before.diff(at.keeper, at.position),
        };
        if self.pass.states.tables {
            // No hook took that diff.
            collect_reads(at.keeper, &mut Default::default(), &mut self.archive.watches);
        }
        if *level == 0 && (seen.behind || seen.looked > at.position + (1 << 16)) {
            self.archive.profile.note(at.rule, Cause::Custom, at.position - start);
        }
        self.settle(at.gaze, at.position);
        if let Some(placed) = self.pass.log.seal(*start as u32, at.position as u32, Some(rounds)) {
            self.archive.shelf.put(placed);
        }
    }

    /// The longest run that would be parsed here just as it was.
    fn reusable(&mut self, at: &mut Boundary) -> Option<Arc<Run>> {
        let mut obstacle = None;
        for run in self.archive.shelf.starting_at(at.position as u32) {
            let Some(rounds) = run.rounds.as_ref().filter(|it| it.repetition == at.repetition)
            else {
                continue;
            };
            let Reusable { seen, home, depth_left, before, verdict, .. } = rounds;
            if at.position + (seen.looked - *home as usize) >= self.pass.reuse_before
                || depth_left - seen.depth_left > at.depth_left
            {
                continue;
            }
            let cause = match seen.position && *home as usize != at.position {
                true => Some(Cause::Position),
                false => before.obstacle(at.keeper, (seen, verdict), at.position).map(Cause::State),
            };
            let Some(cause) = cause else { return Some(Arc::clone(run)) };
            obstacle = (rounds.level == 0).then_some((cause, run.len as usize));
        }
        if let Some((cause, bytes)) = obstacle.filter(|_| self.pass.mode == Mode::Build) {
            self.archive.profile.note(at.rule, cause, bytes);
        }
        None
    }

    /// Does all that parsing the run would, and returns what that would see.
    fn pass_over(&mut self, run: Arc<Run>, at: &mut Boundary) -> Seen {
        let (start, placed) = (at.position, Placed { start: at.position as u32, run });
        let Some(rounds) = &placed.run.rounds else { return Seen::default() };
        at.position = placed.end() as usize;
        if rounds.skipped < placed.run.len {
            at.skipped_from = at.position - rounds.skipped as usize;
        }
        rounds.after.merge(at.keeper, at.position, self.pass.states.landmarks);
        self.take_up(at.gaze, &placed);
        self.pass.reused += at.position - start;
        let moved = |position: usize| start + (position - rounds.home as usize);
        Seen {
            looked: moved(rounds.seen.looked),
            progress: moved(rounds.seen.progress),
            depth_left: at.depth_left - (rounds.depth_left - rounds.seen.depth_left),
            ..rounds.seen.clone()
        }
    }
}

/// How many of the last stretches have the same level.
fn peers_at_end(stretches: &[Stretch]) -> usize {
    let level = stretches.last().map(|it| it.level);
    stretches.iter().rev().take_while(|it| Some(it.level) == level).count()
}
