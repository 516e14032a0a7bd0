//! How the parse of a document tells its recorder what it does. In any other parse all of it is
//! compiled out; `not_recording.rs` has what other files call, for builds without the feature.

use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};
use core::ops::Range;

use super::pass::{Context, Extent};
use crate::runtime::base::input::Input;
use crate::runtime::base::rule::{Matched, Rule};
use crate::runtime::records::match_delta::{Entries, Recalled};
use crate::runtime::states::grammar_list::GrammarList;
use crate::runtime::syntax::entry::Tag;
use crate::runtime::syntax::equipment::Recorded;
use crate::runtime::syntax::log::Wrapper;
use crate::runtime::syntax::obstacles::Cause;
use crate::runtime::syntax::recorder::{Gaze, Mode, Recorder};
use crate::runtime::syntax::rounds::{Boundary, OuterSight, Rounds};
use crate::runtime::syntax::saved_states::Keeper;

/// A shorter list is not worth a line in the profile.
const NOTABLE: usize = 2048;

/// What the runtime itself reports.
impl<'input, I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'input, I, R, TRACK> {
    hot! {
        fn record<T>(&mut self, work: impl FnOnce(&mut Recorder, &Gaze) -> T) -> Option<T> {
            if !R::RECORDS {
                return None;
            }
            Some(work(self.recorded.recorder.as_deref_mut()?, &self.recorded.gaze))
        }

        pub(crate) fn record_with_states<T>(
            &mut self,
            work: impl FnOnce(&mut Recorder, &Gaze, &mut dyn Keeper) -> T,
        ) -> Option<T> {
            if !R::RECORDS {
                return None;
            }
            let Recorded { gaze, recorder, saved, .. } = &mut self.recorded;
            Some(work(recorder.as_deref_mut()?, gaze, &mut (&mut self.grammars, saved.as_deref_mut()?)))
        }

        /// The bytes before `end` may have decided something.
        pub(crate) fn looked(&self, end: usize) {
            if R::RECORDS {
                let looked = &self.recorded.gaze.looked;
                looked.set(looked.get().max(end));
            }
        }

        /// The parse may move on from `pos`.
        pub(crate) fn consumes(&self, pos: usize) {
            if R::RECORDS {
                let rewound = &self.recorded.gaze.rewound;
                rewound.set(rewound.get().min(pos));
            }
        }

        pub(crate) fn sees_position(&self) {
            if R::RECORDS {
                self.recorded.gaze.sees_position.set(true);
            }
        }

        pub(crate) fn sees_behind(&mut self) {
            self.record(|recorder, _| recorder.pass.sight.seen.behind = true);
        }

        /// A slice for a hook.
        pub(crate) fn lend(&self, start: usize, end: usize) -> &'input I {
            if R::RECORDS && let (Some(pieces), Some(text)) = (self.recorded.pieces, self.input.as_text()) {
                return I::from_text(pieces.copy(text, start..end)).expect("the input is text");
            }
            self.input.between(start, end)
        }

        pub(crate) fn unrepaired(&self, span: Range<usize>) -> Range<usize> {
            match &self.recorded.repairs {
                Some(splices) if TRACK => splices.original_span(span),
                _ => span,
            }
        }

        pub(crate) fn record_terminal(&mut self, start: usize, end: usize, is_literal: bool) {
            self.consumes(start);
            self.record(|recorder, gaze| recorder.terminal(gaze, start, end, is_literal));
        }

        pub(crate) fn record_entry(&mut self, rule: &Rule, pos: usize) {
            let depth_left = self.depth_left;
            self.record(|recorder, _| {
                if rule.nests {
                    let seen = &mut recorder.pass.sight.seen;
                    seen.depth_left = seen.depth_left.min(depth_left);
                }
                recorder.enter(rule, pos);
            });
        }

        pub(crate) fn record_exit(&mut self, rule: &Rule, start: usize, end: Option<usize>) {
            let text = self.input.as_text().unwrap_or_default();
            self.record(|recorder, gaze| recorder.leave(gaze, text, rule, start, end));
        }

        /// A rule has failed, having come this far.
        pub(crate) fn record_reach(&mut self, pos: usize) {
            self.record(|recorder, gaze| {
                if recorder.is_plain() && pos > recorder.pass.sight.seen.progress {
                    recorder.settle(gaze, pos);
                    recorder.advance(pos);
                }
            });
        }

        pub(crate) fn record_expected(&mut self, pos: usize, expected: &[&'static str]) {
            self.record(|recorder, _| recorder.expect(pos, expected.iter().map(|it| Cow::Borrowed(*it))));
        }

        /// `is_text` if it is the text itself, and not how an error would put it.
        pub(crate) fn record_expected_string(&mut self, pos: usize, what: &str, is_text: bool) {
            self.record(|recorder, _| {
                recorder.expect(pos, (!is_text).then(|| Cow::Owned(what.into())).into_iter());
                let is_skipping = recorder.pass.skipping > 0;
                let probe = recorder.pass.probe.as_mut().filter(|it| it.at == pos && !is_skipping);
                probe.into_iter().filter(|_| is_text).for_each(|it| it.texts.push(what.into()));
            });
        }

        /// Sets apart the calls of a memo table that leave different entries.
        pub(crate) fn recording_mode(&self) -> usize {
            let recorder = self.recorded.recorder.as_ref().filter(|_| R::RECORDS);
            recorder.map_or(0, |it| usize::from(it.pass.muted > 0) * 2 + usize::from(it.pass.skipping > 0))
        }

        pub(crate) fn entries_between(&mut self, start: usize, end: usize) -> Entries {
            self.record(|recorder, gaze| recorder.set_aside(gaze, start, end).map(Box::new)).flatten()
        }

        pub(crate) fn replay_entries(&mut self, entries: &Entries) {
            if let Some(placed) = entries {
                self.record(|recorder, gaze| recorder.take_up(gaze, placed));
            }
        }

        pub(crate) fn open_sight(&mut self) -> Option<Box<OuterSight>> {
            self.record_with_states(|recorder, gaze, keeper| Box::new(recorder.open_sight(gaze, keeper)))
        }

        pub(crate) fn close_sight(&mut self, outer: Option<Box<OuterSight>>) -> Recalled {
            let outer = outer?;
            self.record_with_states(|recorder, gaze, keeper| {
                Box::new(recorder.close_sight(gaze, keeper, *outer))
            })
        }

        pub(crate) fn recall_sight(&mut self, recalled: &Recalled) {
            if let Some(seen) = recalled {
                self.record(|recorder, _| recorder.pass.sight.add_recalled(seen));
            }
        }
    }
}

/// What a grammar with `#[document]` reports besides.
impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    /// A builder's sequence has matched.
    #[inline]
    pub fn built(&mut self, name: &'static str, start: usize, end: usize) {
        let text = self.input.as_text().unwrap_or_default();
        self.record(|recorder, gaze| recorder.node(gaze, text, name, start..end, Wrapper::Kept));
    }

    /// The loop of a rule has a value for `start..end`.
    #[inline]
    pub fn grown(&mut self, rule: &Rule, start: usize, end: usize) {
        let text = self.input.as_text().unwrap_or_default();
        self.record(|recorder, gaze| recorder.round(gaze, text, rule, start..end));
    }

    #[inline]
    pub fn bound(&mut self, name: &'static str, start: usize, end: usize) {
        self.record(|recorder, gaze| recorder.bind(gaze, name, (start, end), end));
    }

    /// The same for a value that was lent, once the parse has moved on to `pos`.
    #[inline]
    pub fn bound_earlier(&mut self, name: &'static str, extent: Extent, pos: usize) {
        self.record(|recorder, gaze| recorder.bind(gaze, name, (extent.0, extent.1), pos));
    }

    /// Whether a token that matched now would be a leaf, so that no scan may pass over it.
    #[inline]
    pub fn shows_tokens(&self) -> bool {
        R::RECORDS && self.recorded.recorder.as_ref().is_some_and(|it| it.is_plain())
    }

    /// Starts a slice that is one leaf.
    #[inline]
    pub fn open_leaf(&mut self, start: usize) {
        self.record(|recorder, _| recorder.mute(start));
    }

    #[inline]
    pub fn close_leaf(&mut self, start: usize, end: usize) {
        self.record(|recorder, gaze| {
            recorder.pass.muted -= 1;
            if start < end && recorder.is_plain() {
                recorder.leaf(gaze, Tag::TEXT, start, end);
            }
        });
    }

    /// How far the parse has come, and how many repetitions are open.
    #[inline]
    pub fn progress_mark(&mut self) -> (usize, usize) {
        self.record(|it, _| (it.pass.sight.seen.progress, it.pass.repetitions.len()))
            .unwrap_or_default()
    }

    /// A repair would seem to be good if only a lookahead got far.
    #[inline]
    pub fn forget_progress(&mut self, (progress, repetitions): (usize, usize)) {
        self.record(|recorder, _| {
            if recorder.pass.repetitions.len() > repetitions {
                recorder.close_repetitions(repetitions);
            }
            recorder.pass.sight.seen.progress = progress;
        });
    }

    /// Starts a lookahead at the start of a seed, whose entries have to stay.
    pub fn open_look_back(&mut self) -> usize {
        self.record(|recorder, gaze| {
            recorder.pass.muted += 1;
            gaze.rewound.get()
        })
        .unwrap_or_default()
    }

    pub fn close_look_back(&mut self, rewound: usize) {
        self.record(|recorder, gaze| {
            recorder.pass.muted -= 1;
            gaze.rewound.set(rewound);
        });
    }

    /// A mark for a round of growth, which may put nodes around its seed and then fail.
    #[inline]
    pub fn seed_mark(&mut self, pos: usize) -> usize {
        let mark = |recorder: &mut Recorder, gaze: &Gaze| {
            (recorder.is_plain() && recorder.settle(gaze, pos))
                .then(|| recorder.pass.log.len_at(pos as u32))
        };
        self.record(mark).flatten().unwrap_or(usize::MAX)
    }

    #[inline]
    pub fn unwrap_seed(&mut self, mark: usize, pos: usize) {
        self.record(|recorder, gaze| {
            if mark != usize::MAX && recorder.settle(gaze, pos) {
                recorder.pass.log.unwrap_to(mark);
            }
        });
    }

    #[inline]
    pub fn rounds_from(&mut self, start: usize) -> Rounds {
        let passable = self.record(|recorder, _| recorder.pass.passable).unwrap_or_default();
        Rounds { start, passable, index: None }
    }

    /// Passes over the rounds that were parsed before. A repetition in a rule that other grammars
    /// give expressions to `is_open`: it is another one for each call of theirs.
    #[inline]
    pub fn between_rounds(
        &mut self,
        rounds: &mut Rounds,
        repetition: (&Rule, u32, bool),
        pos: usize,
    ) -> usize {
        let is_watched =
            |it: &&mut Recorder| pos >= rounds.start + it.archive.grain.unwatched && it.is_plain();
        let is_watched = R::RECORDS && self.recorded.recorder.as_ref().is_some_and(is_watched);
        if is_watched { self.pass_over_rounds(rounds, repetition, pos) } else { pos }
    }

    #[inline(never)]
    fn pass_over_rounds(
        &mut self,
        rounds: &mut Rounds,
        (rule, site, is_open): (&Rule, u32, bool),
        position: usize,
    ) -> usize {
        if self.input.size() < self.whole.size() {
            return position;
        }
        let (depth_left, skipped_from) = (self.depth_left, self.trimmed(0, position));
        let moved = self.record_with_states(|recorder, gaze, keeper| {
            let caller = if is_open { recorder.pass.call_site? } else { 0 };
            let (rule, repetition) = (rule.name, site_in(caller, rule, site));
            let mut at =
                Boundary { gaze, keeper, rule, repetition, depth_left, position, skipped_from };
            recorder.between_rounds(rounds, &mut at);
            Some((at.skipped_from, at.position))
        });
        let Some((skipped_from, end)) = moved.flatten().filter(|it| it.1 > position) else {
            return position;
        };
        (self.trail.skipped_from, self.trail.skipped_to) = (skipped_from, end);
        end
    }

    /// A repetition that can never be reused has matched.
    #[inline]
    pub fn unreusable(&mut self, rule: &Rule, cause: Cause, start: usize, end: usize) {
        if end - start >= NOTABLE {
            self.record(|recorder, _| {
                if recorder.is_plain() && recorder.pass.mode == Mode::Build {
                    recorder.archive.profile.note(rule.name, cause, end - start);
                }
            });
        }
    }

    /// Tells a guest from where it is about to be called, if its arguments follow from that.
    #[inline]
    pub fn announce(&mut self, guest: u32, site: Option<(&Rule, u32, bool)>) {
        self.record(|recorder, _| {
            let site = site.and_then(|(rule, site, is_open)| {
                Some(site_in(if is_open { recorder.pass.call_site? } else { 0 }, rule, site))
            });
            recorder.pass.announced = Some((guest, site));
        });
    }

    /// Runs a rule of the grammar `id` for a host.
    #[inline]
    pub fn as_guest<T>(&mut self, id: u32, rule: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.record(|recorder, _| {
            let announced = recorder.pass.announced.take().filter(|it| it.0 == id);
            core::mem::replace(&mut recorder.pass.call_site, announced.and_then(|it| it.1))
        });
        let result = rule(self);
        self.record(|recorder, _| recorder.pass.call_site = outer.flatten());
        result
    }

    /// Runs a host's argument, which may leave its value unbuilt. The host cannot know the types of
    /// its guest, so it hands over a closure that has a value, and that reports aside if it has none.
    #[inline]
    pub fn match_argument<T>(
        &mut self,
        pos: usize,
        argument: &(impl Fn(&mut Self, usize) -> Matched<T> + ?Sized),
    ) -> Matched<()> {
        self.record(|recorder, _| recorder.pass.is_unwanted = true);
        let end = argument(self, pos).map(|(end, _)| end);
        let aside = self.record(|recorder, _| {
            recorder.pass.is_unwanted = false;
            recorder.pass.unwanted_end.take()
        });
        end.or(aside.flatten()).map(|end| (end, ()))
    }

    /// The host's side of that.
    #[inline]
    pub fn either<T>(
        &mut self,
        pos: usize,
        value: &(impl Fn(&mut Self, usize) -> Matched<T> + ?Sized),
        matching: &(impl Fn(&mut Self, usize) -> Matched<()> + ?Sized),
    ) -> Matched<T> {
        if R::RECORDS
            && self.record(|recorder, _| core::mem::take(&mut recorder.pass.is_unwanted))
                == Some(true)
        {
            let end = matching(self, pos).map(|(end, ())| end);
            self.record(|recorder, _| recorder.pass.unwanted_end = end);
            return None;
        }
        value(self, pos)
    }

    /// Whether `#[complete]` is asked for its strings here.
    #[inline]
    pub fn completes_at(&self, pos: usize) -> bool {
        let probe = self.recorded.recorder.as_ref().and_then(|it| it.pass.probe.as_ref());
        probe.is_some_and(|it| it.at == pos && it.literal_start.is_none())
    }

    pub fn offer_completions(&mut self, strings: Vec<String>) {
        self.record(|recorder, _| {
            recorder.pass.probe.as_mut().map(|it| it.offered.extend(strings))
        });
    }
}

/// The strings of a `#[complete]`.
pub fn completions(strings: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    strings.into_iter().map(|it| it.as_ref().into()).collect()
}

/// A number for a place in a rule, in a call from some other place.
fn site_in(caller: u64, rule: &Rule, site: u32) -> u64 {
    let mixed = (caller ^ rule.id).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
    (mixed ^ u64::from(site)).wrapping_mul(0xBF58_476D_1CE4_E5B9).rotate_left(31)
}
