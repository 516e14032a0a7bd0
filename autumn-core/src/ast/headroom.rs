//! Gives room to recursion that cannot fail, such as a derived `Clone`.
//!
//! Putting the deep part off until later would need no more stack, but is unsound: a hand-written
//! `Clone` or `Drop` may be working on a tree that borrows its locals. So the calls stay as they are,
//! and move to a new segment. Half of each stack is left to whatever the nodes themselves call.

use crate::runtime::base::stack_bounds::{self, Bounds, stack_pointer};
use crate::runtime::base::stack_segment::{self, AVAILABLE, TRUSTED};

/// How many bytes of stack a drop may use for recursion, which is the fast way. A count of levels
/// would not do: in a debug build one frame for a large enum takes many kilobytes.
const DROP_BYTES: usize = 16 << 10;
/// One level of a tree is taken to need less than this.
const LARGEST_LEVEL: usize = 1 << 20;

/// The addresses at which recursion may go on without a second look.
#[derive(Clone, Copy)]
struct Window {
    floor: usize,
    size: usize,
}

#[cfg(feature = "std")]
std::thread_local! {
    static WINDOW: core::cell::Cell<Window> = const { core::cell::Cell::new(Window::CLOSED) };
}

impl Window {
    const CLOSED: Window = Window { floor: 0, size: 0 };

    fn upper_half(stack: Bounds) -> Window {
        let size = (stack.high - stack.low) / 2;
        Window { floor: stack.high - size, size }
    }

    #[inline]
    fn current() -> Window {
        #[cfg(feature = "std")]
        return WINDOW.get();
        #[cfg(not(feature = "std"))]
        Window::CLOSED
    }

    fn open(self) {
        #[cfg(feature = "std")]
        WINDOW.set(self);
    }

    fn open_for(self, work: &mut dyn FnMut()) {
        struct Reopen(Window);

        impl Drop for Reopen {
            fn drop(&mut self) {
                self.0.open();
            }
        }

        let _outer = Reopen(Window::current());
        self.open();
        work();
    }

    #[inline]
    fn contains(self, address: usize) -> bool {
        address.wrapping_sub(self.floor) < self.size
    }
}

/// The address down to which a drop may recurse, or nothing if it needs [`with_headroom`] first.
#[inline]
pub(super) fn recursion_floor() -> Option<usize> {
    let here = stack_pointer();
    if !AVAILABLE {
        return Some(here.saturating_sub(DROP_BYTES));
    }
    let window = Window::current();
    window.contains(here).then(|| window.floor.max(here.wrapping_sub(DROP_BYTES)))
}

#[inline]
pub(crate) fn with_headroom<T>(work: impl FnOnce() -> T) -> T {
    if !AVAILABLE || Window::current().contains(stack_pointer()) {
        work()
    } else {
        outside_window(work)
    }
}

#[cold]
#[inline(never)]
fn outside_window<T>(work: impl FnOnce() -> T) -> T {
    stack_segment::erased(work, find_room)
}

fn find_room(work: &mut dyn FnMut()) {
    let here = stack_pointer();
    let (size, growers) = match stack_bounds::around(here) {
        Some(stack) if Window::upper_half(stack).contains(here) => {
            if Some(stack) == stack_bounds::of_thread() {
                // It outlives this call, so later ones need not ask.
                Window::upper_half(stack).open();
            }
            return Window::upper_half(stack).open_for(work);
        }
        Some(stack) => (2 * (stack.high - stack.low), stack.growers),
        None if Window::current().floor.wrapping_sub(here) < LARGEST_LEVEL => (0, 0),
        None => return Window { floor: here - TRUSTED, size: TRUSTED }.open_for(work),
    };
    stack_segment::run(size, growers, &mut || {
        Window::upper_half(stack_bounds::latest()).open_for(work);
    });
}
