//! Stops a parse before it overflows the call stack, whatever the size of its frames.
//!
//! A count of calls cannot do that alone: a frame may take fifty bytes or fifty kilobytes. So a
//! recursive rule also compares the stack pointer with the lowest seen so far, and only a new low
//! takes the slow path here.

use super::stack_bounds::{self, Bounds, stack_pointer};
use super::stack_segment::{self, TRUSTED};
use super::stack_share::{self, Claim, Share};

const KIB: usize = 1024;
/// Most parses stay within this much, and never take the slow path.
const SHALLOW: usize = 32 * KIB;
/// A parse that starts with this much left need not look any closer.
const ROOMY: usize = 512 * KIB;
/// What a parse may use where the system does not tell, and no segment can be added.
const ASSUMED: usize = 512 * KIB;
/// The most that is set aside for hooks and for rules that are not recursive.
const RESERVE: usize = 256 * KIB;
/// The least that is set aside at the very end of a stack, for the guard's own calls.
const LAST_RESERVE: usize = 4 * KIB;
/// So many nested calls at one position are not nesting, but left recursion.
const STALLED: usize = 32;
/// Each parse has a depth limit of its own, so a file that includes itself could grow the stack
/// until memory ran out.
const MOST_GROWERS: usize = 16;

/// Whether a parse can ever be told to go on [`Room::OnNewSegment`].
pub(crate) const MAY_MOVE: bool = stack_segment::AVAILABLE;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Room {
    Enough,
    OnNewSegment,
    /// `max_stack` is used up.
    PastBudget,
    Exhausted,
}

/// How far down recursive rules may go, and what they meet there.
#[derive(Clone, Copy)]
struct Floor {
    address: usize,
    below: Room,
    is_inner_parse: bool,
    has_grown: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct StackGuard {
    pub(crate) low_water: usize,
    base: usize,
    budget: Option<usize>,
    floor: Option<Floor>,
    /// The largest step seen from one low to the next: about what another level will take.
    stride: usize,
    /// The input position of the latest low, and how many lows in a row had it.
    position: usize,
    repeats: usize,
}

fn reserve(size: usize) -> usize {
    RESERVE.min(size / 4)
}

/// Where the reserve begins, in the `size` bytes below `base`.
fn reserve_top(base: usize, size: usize) -> usize {
    base.saturating_sub(size - reserve(size))
}

impl StackGuard {
    #[inline]
    pub(crate) fn new(budget: Option<usize>) -> Self {
        let base = stack_pointer();
        StackGuard {
            // If this wraps, the stack is not roomy, and `start` sets it anew.
            low_water: base.wrapping_sub(budget.map_or(SHALLOW, |size| SHALLOW.min(size / 2))),
            base,
            budget,
            floor: None,
            stride: 0,
            position: 0,
            repeats: 0,
        }
    }

    /// Whether the parse may do without [`start`](Self::start).
    #[inline]
    pub(crate) fn is_roomy(&self) -> bool {
        let stack = stack_bounds::latest();
        stack.low + ROOMY < self.base && self.base < stack.high
    }

    /// Whether there is room to begin. The claim must be held while the parse runs.
    pub(crate) fn start(&mut self) -> (Room, Option<Claim>) {
        let (here, stack) = (self.base, stack_bounds::around(self.base));
        if self.is_roomy() {
            return (Room::Enough, None);
        }
        let outer = Share::visit(here, stack.is_none());
        let size = stack.map_or(self.budget.unwrap_or(ASSUMED), |stack| here - stack.low);
        let share = outer.unwrap_or(Share { base: here, size, lowest: here });
        let floor = Floor { is_inner_parse: outer.is_some(), ..self.floor_in(stack, share) };
        self.floor = Some(floor);
        // On a short stack even the first levels are measured.
        let unwatched = if stack.is_some() { 0 } else { here.wrapping_sub(self.low_water) };
        self.low_water = here.saturating_sub(unwatched).max(floor.address);
        if outer.is_none() {
            return (Room::Enough, share.claim());
        }

        let (used, step) = (share.base - here, share.lowest.saturating_sub(here));
        let room = if stack.is_none() && floor.below == Room::OnNewSegment {
            if here < floor.address { Room::OnNewSegment } else { Room::Enough }
        } else if used + reserve(share.size) / 2 + 2 * step < share.size {
            // Half the reserve is open to it, as a hook may start it from the deepest rule.
            Room::Enough
        } else {
            stack_share::count_refusal();
            Room::Exhausted
        };
        (room, None)
    }

    fn floor_in(&self, stack: Option<Bounds>, share: Share) -> Floor {
        let mut address = reserve_top(share.base, share.size);
        let mut below = Room::Exhausted;
        if let Some(stack) = stack {
            address = address.max(stack.low + LAST_RESERVE);
            if cfg!(feature = "stacker") && self.budget.is_none() && stack.growers < MOST_GROWERS {
                below = Room::OnNewSegment;
            }
        } else if let Some(budget) = self.budget {
            address = reserve_top(share.base, share.size.max(budget));
        } else if MAY_MOVE {
            (address, below) = (share.base.saturating_sub(TRUSTED), Room::OnNewSegment);
        }
        let rationed = self.budget.map(|budget| reserve_top(self.base, budget));
        if let Some(rationed) = rationed.filter(|&rationed| rationed >= address) {
            (address, below) = (rationed, Room::PastBudget);
        }
        Floor { address, below, is_inner_parse: false, has_grown: false }
    }

    /// The floor of a parse that has all the rest of a stack to itself.
    fn own_floor(&self) -> Floor {
        let stack = stack_bounds::around(self.base);
        let size = stack.map_or(ASSUMED, |stack| self.base - stack.low);
        self.floor_in(stack, Share { base: self.base, size, lowest: self.base })
    }

    /// Whether there is room for another level, entered at the input position `pos`.
    pub(crate) fn descend(&mut self, pos: usize) -> Room {
        let here = stack_pointer();
        self.repeats = if pos == self.position { self.repeats + 1 } else { 0 };
        self.position = pos;
        self.stride = self.stride.max(self.low_water.saturating_sub(here));
        Share::visit(here, cfg!(not(feature = "std")));

        let floor = self.floor.unwrap_or_else(|| self.own_floor());
        self.floor = Some(floor);
        if here.saturating_sub(2 * self.stride) > floor.address {
            self.low_water = self.low_water.min(here);
            return Room::Enough;
        }
        match floor.below {
            Room::OnNewSegment if self.repeats >= STALLED * STALLED * STALLED => Room::Exhausted,
            // Without `std`, the parses of other threads would take the count for their own.
            Room::Exhausted if cfg!(feature = "std") || floor.is_inner_parse => {
                stack_share::count_refusal();
                Room::Exhausted
            }
            below => below,
        }
    }

    pub(crate) fn stalled(&self) -> bool {
        self.repeats >= STALLED
    }

    /// Runs `work` on a new segment, with the guard for it.
    pub(crate) fn on_new_segment<T>(self, work: impl FnOnce(StackGuard) -> T) -> T {
        stack_segment::erased(
            || work(self.moved_here()),
            |work| stack_segment::run(16 * self.stride, self.growers(), work),
        )
    }

    /// How many parses will have added segments, once this one has.
    fn growers(&self) -> usize {
        stack_bounds::latest().growers + usize::from(!self.has_grown())
    }

    fn has_grown(&self) -> bool {
        self.floor.is_some_and(|floor| floor.has_grown)
    }

    fn moved_here(self) -> Self {
        let base = stack_pointer();
        let moved = StackGuard { low_water: base, base, ..self };
        StackGuard { floor: Some(Floor { has_grown: true, ..moved.own_floor() }), ..moved }
    }
}
