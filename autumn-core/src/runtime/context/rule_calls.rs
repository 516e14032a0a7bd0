//! What happens when a rule is entered and left: limits, and its part in errors.

use super::pass::{Context, Limit};
use crate::runtime::base::input::Input;
use crate::runtime::base::rule::{Matched, Rule, RuleKind};
use crate::runtime::base::stack_bounds::stack_pointer;
use crate::runtime::base::stack_guard::{MAY_MOVE, Room};
use crate::runtime::base::stack_share;
use crate::runtime::records::event::Event;
use crate::runtime::states::grammar_list::GrammarList;

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    hot! {
        /// Starts a call. If this returns false, the rule must return what
        /// [`refused`](Self::refused) does.
        pub fn enter(&mut self, rule: &Rule, pos: usize) -> bool {
            if rule.nests {
                let deeper = self.depth_left == 0 || stack_pointer() < self.stack.low_water;
                if deeper && !self.may_go_deeper(rule.name, pos) {
                    return false;
                }
            }
            if TRACK {
                if self.steps_left == 0 {
                    self.trip(Limit::Steps, pos);
                    return false;
                }
                self.steps_left -= 1;
            }
            if rule.nests {
                self.depth_left -= 1;
            }
            self.enter_inlined(rule, pos);
            true
        }

        /// Ends a call that matched `start..end`.
        pub fn matched(&mut self, rule: &Rule, start: usize, end: usize) {
            if rule.nests {
                self.depth_left += 1;
            }
            self.leave_inlined(rule, start, Some(end));
        }

        /// Ends a call that failed, having come as far as `reached`.
        pub fn failed(&mut self, rule: &Rule, start: usize, reached: usize) {
            if rule.nests {
                self.depth_left += 1;
            }
            if matches!(rule.kind, RuleKind::Plain | RuleKind::Labelled(_)) {
                self.reach(reached);
                self.record_reach(reached);
            }
            self.leave_inlined(rule, start, None);
        }

        pub fn reach(&mut self, pos: usize) {
            if pos > self.reached {
                self.reached = pos;
            }
        }

        /// Starts a rule whose body was merged into its caller's.
        pub fn enter_inlined(&mut self, rule: &Rule, pos: usize) {
            self.observe(Event::Entered(rule, pos));
            self.record_entry(rule, pos);
            if self.tracking() {
                self.tracker.enter(rule);
            }
        }

        pub fn leave_inlined(&mut self, rule: &Rule, start: usize, end: Option<usize>) {
            self.observe(Event::Left(rule, start, end));
            self.record_exit(rule, start, end);
            if self.tracking() {
                if let (RuleKind::Skip { is_trivia: true }, Some(end)) = (rule.kind, end) {
                    self.note_line_gap(start, end);
                }
                let aborted = self.aborted();
                self.tracker.leave(rule, start, end.is_some(), aborted);
            }
        }
    }

    /// Runs the first rule of a pass, if the stack has room for it.
    #[inline]
    pub(crate) fn run<T>(
        &mut self,
        rule: &impl Fn(&mut Self, usize) -> Matched<T>,
        pos: usize,
    ) -> Matched<T> {
        if self.stack.is_roomy() {
            self.watching_inner_parses(rule, pos)
        } else {
            self.run_cramped(&|cx, pos| cx.watching_inner_parses(rule, pos), pos)
        }
    }

    #[inline]
    fn watching_inner_parses<T>(
        &mut self,
        rule: &impl Fn(&mut Self, usize) -> Matched<T>,
        pos: usize,
    ) -> Matched<T> {
        let refusals = stack_share::refusals();
        let result = rule(self, pos);
        if stack_share::refusals() != refusals {
            self.blame_inner_parse(pos);
        }
        result
    }

    #[cold]
    #[inline(never)]
    fn run_cramped<T>(
        &mut self,
        rule: &impl Fn(&mut Self, usize) -> Matched<T>,
        pos: usize,
    ) -> Matched<T> {
        let (room, _claim) = self.stack.start();
        match room {
            Room::Enough => return rule(self, pos),
            Room::OnNewSegment => {}
            Room::PastBudget => self.trip(Limit::Stack, pos),
            Room::Exhausted => self.trip(Limit::ThreadStack, pos),
        }
        self.refused(|cx| rule(cx, pos))
    }

    /// A parse that a hook started ran out of stack. If this pass fails, that is why. A second pass
    /// to explain it would run the hook again, and so double the time at each level.
    #[cold]
    fn blame_inner_parse(&mut self, pos: usize) {
        self.tripped.get_or_insert((Limit::ThreadStack, pos));
    }

    #[cold]
    fn may_go_deeper(&mut self, rule: &'static str, pos: usize) -> bool {
        let limit = match self.stack.descend(pos) {
            _ if self.depth_left == 0 => Limit::Depth,
            Room::Enough => return true,
            Room::OnNewSegment => return false,
            Room::PastBudget => Limit::Stack,
            Room::Exhausted => Limit::ThreadStack,
        };
        let stalled = self.stack.stalled();
        self.trip(if stalled { Limit::HiddenLeftRecursion(rule) } else { limit }, pos);
        false
    }

    /// The result of a call that [`enter`](Self::enter) refused: a failure if a limit tripped, and
    /// otherwise that of making the call `again` on a new segment of stack.
    #[cold]
    pub fn refused<T>(&mut self, again: impl FnOnce(&mut Self) -> Matched<T>) -> Matched<T> {
        if !MAY_MOVE || self.aborted() {
            return None;
        }
        let outer = self.stack;
        let result = outer.on_new_segment(|inner| {
            self.stack = inner;
            again(self)
        });
        self.stack = outer;
        result
    }
}
