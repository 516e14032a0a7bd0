//! Stops a parse before it overflows the call stack, whatever the size of its frames.
//!
//! A count of calls cannot do that alone: a frame may take fifty bytes or fifty kilobytes. So a
//! recursive rule also compares the stack pointer with the lowest seen so far, and only a new low
//! takes the slow path here. Stacks are taken to grow downwards.

use super::stack_bounds;

const KIB: usize = 1024;
/// Most parses stay within this much, and never ask the system about the stack.
const SHALLOW: usize = 32 * KIB;
/// What a parse may use where the system does not tell.
const ASSUMED: usize = 512 * KIB;
/// The most that is set aside for hooks and for rules that are not recursive.
const RESERVE: usize = 256 * KIB;
/// So many nested calls at one position are not nesting, but left recursion.
const STALLED: usize = 32;

/// An address in the caller's frame.
#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

pub(crate) enum Room {
    Enough,
    OnNewSegment,
    None,
}

#[derive(Clone, Copy)]
pub(crate) struct StackGuard {
    pub(crate) low_water: usize,
    base: usize,
    /// The bytes that may be used below `base`, once known.
    size: Option<usize>,
    grows: bool,
    /// The largest step seen from one low to the next: about what another level will take.
    stride: usize,
    /// The input position of the latest low, and how many lows in a row had it.
    position: usize,
    repeats: usize,
}

impl StackGuard {
    #[inline]
    pub(crate) fn new(size: Option<usize>) -> Self {
        let base = stack_pointer();
        StackGuard {
            low_water: base.saturating_sub(size.map_or(SHALLOW, |size| SHALLOW.min(size / 2))),
            base,
            size,
            grows: cfg!(feature = "stacker") && size.is_none(),
            stride: 0,
            position: 0,
            repeats: 0,
        }
    }

    /// Whether there is room for another level, entered at the input position `pos`.
    pub(crate) fn descend(&mut self, pos: usize) -> Room {
        let here = stack_pointer();
        self.repeats = if pos == self.position { self.repeats + 1 } else { 0 };
        self.position = pos;
        self.stride = self.stride.max(self.low_water.saturating_sub(here));

        let used = self.base.saturating_sub(here);
        let size = *self.size.get_or_insert_with(|| {
            stack_bounds::left_below(here).map_or(ASSUMED, |left| used + left)
        });
        if used + RESERVE.min(size / 4) + 2 * self.stride < size {
            self.low_water = self.low_water.min(here);
            Room::Enough
        } else if self.grows && self.repeats < STALLED * STALLED * STALLED {
            Room::OnNewSegment
        } else {
            Room::None
        }
    }

    pub(crate) fn stalled(&self) -> bool {
        self.repeats >= STALLED
    }

    #[cfg(feature = "stacker")]
    pub(crate) fn segment_size(&self) -> usize {
        (4096 * KIB).max(16 * self.stride)
    }

    #[cfg(feature = "stacker")]
    pub(crate) fn on_new_segment(self) -> Self {
        let base = stack_pointer();
        StackGuard { low_water: base, base, size: Some(self.segment_size()), ..self }
    }
}
