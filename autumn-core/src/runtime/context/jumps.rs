//! `at`: parsing at another offset, and coming back.

use alloc::format;
use core::fmt::Display;

use super::pass::Context;
use crate::error::Refusal;
use crate::runtime::base::input::Input;
use crate::runtime::records::failure_tracker::FailureTracker;
use crate::runtime::records::match_delta::Trail;
use crate::runtime::states::grammar_list::GrammarList;

/// Where a jump leads, and all that is put back after it.
pub struct Jump<'input, I: ?Sized> {
    pub target: usize,
    origin: usize,
    input: &'input I,
    is_in_field: bool,
    may_put_off: bool,
    last_skip: (usize, usize),
    trail: Trail,
    watch: usize,
    reached: usize,
    view: u64,
    rewound: usize,
}

impl<'input, I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'input, I, R, TRACK> {
    /// Starts a jump from `pos`, unless there is no such place or it would go round in a circle.
    pub fn jump<N>(&mut self, pos: usize, offset: N) -> Option<Jump<'input, I>>
    where
        N: TryInto<usize> + Display + Copy,
    {
        self.sees_position();
        self.sees_behind();
        self.tells_position(pos);
        let (input, size) = (self.input, self.whole.size());
        let is_in_field = core::mem::take(&mut self.input_end.is_in_field);
        self.input = self.whole;
        let wanted = offset.try_into().ok();
        match wanted {
            Some(target) if target > size => {
                self.looked(size + 1);
                self.sees_to(size);
                self.falls_short(target - size, [0; 2]);
            }
            // Only the byte there tells whether a character starts.
            Some(target) => self.looked(target + usize::from(I::IS_TEXT)),
            None => {}
        }
        let place = wanted.filter(|&target| self.whole.is_boundary(target));
        let Some(target) = place.filter(|&target| !self.jumps.contains(&(pos, target))) else {
            (self.input, self.input_end.is_in_field) = (input, is_in_field);
            self.refuse_jump(pos, &offset, place.is_some());
            return None;
        };
        self.sees_to(target);
        self.jumps.push((pos, target));
        self.views += 1;
        let jump = Jump {
            target,
            origin: pos,
            input,
            is_in_field,
            may_put_off: core::mem::take(&mut self.input_end.may_put_off),
            last_skip: self.input_end.last_skip,
            trail: self.trail,
            watch: self.tracker.watch,
            reached: self.reached,
            view: core::mem::replace(&mut self.view, self.views.wrapping_mul(size as u64 + 1)),
            rewound: self.open_look_back(),
        };
        self.retrace(Trail { recovered: self.trail.recovered, ..Trail::START });
        self.open_scope();
        if jump.watch != FailureTracker::OFF {
            self.tracker.watch = 0;
        }
        Some(jump)
    }

    /// Ends a jump, and returns the position to go on from.
    pub fn come_back(&mut self, jump: &Jump<'input, I>, matched: bool) -> usize {
        self.tracker.watch = jump.watch;
        if self.tracking() {
            self.tracker.close_jump(jump.origin, jump.target, matched);
        }
        self.retrace(Trail { recovered: self.trail.recovered, ..jump.trail });
        self.close_look_back(jump.rewound);
        self.jumps.pop();
        (self.input, self.view, self.reached) = (jump.input, jump.view, jump.reached);
        let input_end = &mut self.input_end;
        (input_end.is_in_field, input_end.may_put_off, input_end.last_skip) =
            (jump.is_in_field, jump.may_put_off, jump.last_skip);
        jump.origin
    }

    #[cold]
    fn refuse_jump(&mut self, pos: usize, offset: &dyn Display, is_loop: bool) {
        if self.watching(pos) {
            let message = match is_loop {
                true => format!("the pointer to offset {offset} is part of a loop"),
                false => format!("the offset {offset} is no place in the input"),
            };
            self.reject(&[], pos, Refusal::new(message));
        }
    }
}
