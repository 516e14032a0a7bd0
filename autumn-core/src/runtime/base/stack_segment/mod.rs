//! Goes on with a call on a new segment of stack, on the same thread.

use super::stack_bounds::{self, Bounds};

#[cfg(all(
    feature = "std",
    not(miri),
    any(target_os = "linux", target_os = "macos"),
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64"
))]
#[path = "native.rs"]
mod platform;
#[cfg(not(all(
    feature = "std",
    not(miri),
    any(target_os = "linux", target_os = "macos"),
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64"
)))]
#[path = "other.rs"]
mod platform;

/// Without this, [`run`] must not be called.
pub(crate) const AVAILABLE: bool = platform::AVAILABLE;
/// How much of a foreign stack is used before moving to a segment, whose size is known.
pub(crate) const TRUSTED: usize = 16 << 10;
const SMALLEST: usize = 4 << 20;

/// Runs `work` on a segment of at least `size` bytes, which is [`stack_bounds::latest`] meanwhile.
pub(crate) fn run(size: usize, growers: usize, work: &mut dyn FnMut()) {
    struct Return(Bounds);

    impl Drop for Return {
        fn drop(&mut self) {
            stack_bounds::set_latest(self.0);
        }
    }

    let _outer = Return(stack_bounds::latest());
    platform::switch(size.max(SMALLEST), &mut |low, high| {
        stack_bounds::set_latest(Bounds { low, high, growers });
        work();
    });
}

/// Has `caller` call `work` once, without being compiled anew for each type of it.
pub(crate) fn erased<T>(work: impl FnOnce() -> T, caller: impl FnOnce(&mut dyn FnMut())) -> T {
    let (mut work, mut result) = (Some(work), None);
    caller(&mut || result = work.take().map(|work| work()));
    result.expect("the work is called once")
}
