//! Where the running stack begins and ends. Stacks are taken to grow downwards.
//!
//! A fixed budget would waste most of a large stack and overflow a small one.

#[cfg(feature = "std")]
use core::cell::Cell;

/// An address in the caller's frame.
#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Bounds {
    pub(crate) low: usize,
    pub(crate) high: usize,
    /// How many running parses have added segments to get here.
    pub(crate) growers: usize,
}

impl Bounds {
    const UNKNOWN: Bounds = Bounds { low: 0, high: 0, growers: 0 };

    fn contains(&self, address: usize) -> bool {
        (self.low..self.high).contains(&address)
    }
}

#[cfg(feature = "std")]
std::thread_local! {
    static THREAD: Option<Bounds> =
        system::bounds().map(|(low, high)| Bounds { low, high, growers: 0 });
    static LATEST: Cell<Bounds> = const { Cell::new(Bounds::UNKNOWN) };
}

/// The stack that this thread was last known to run on, which it may have left.
#[inline]
pub(crate) fn latest() -> Bounds {
    #[cfg(feature = "std")]
    return LATEST.get();
    #[cfg(not(feature = "std"))]
    Bounds::UNKNOWN
}

#[cfg_attr(not(feature = "std"), allow(unused_variables))]
pub(super) fn set_latest(stack: Bounds) {
    #[cfg(feature = "std")]
    LATEST.set(stack);
}

pub(crate) fn of_thread() -> Option<Bounds> {
    #[cfg(feature = "std")]
    return THREAD.try_with(|bounds| *bounds).ok()?;
    #[cfg(not(feature = "std"))]
    None
}

/// The stack that the address `here` is on, unless it is a foreign one, such as a coroutine's.
pub(crate) fn around(here: usize) -> Option<Bounds> {
    if !latest().contains(here) {
        set_latest(of_thread().filter(|thread| thread.contains(here))?);
    }
    Some(latest())
}

#[cfg(feature = "std")]
mod system {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    pub(super) fn bounds() -> Option<(usize, usize)> {
        main_thread().or_else(any_thread)
    }

    /// For the main thread, glibc's own answer takes the reading of a file.
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    fn main_thread() -> Option<(usize, usize)> {
        use core::ffi::{c_int, c_ulong};

        const AT_EXECFN: c_ulong = 31;
        const RLIMIT_STACK: c_int = 3;
        /// Linux maps nothing else so close below the top of the stack.
        const KEPT_FREE: u64 = 128 << 20;
        const LONGEST_PATH: usize = 4096;

        unsafe extern "C" {
            safe fn getauxval(key: c_ulong) -> c_ulong;
            safe fn getrlimit64(resource: c_int, limits: &mut [u64; 2]) -> c_int;
        }

        let mut limits = [0; 2];
        if getrlimit64(RLIMIT_STACK, &mut limits) != 0 || limits[0] > KEPT_FREE {
            return None;
        }
        // The program's path is the topmost thing on the stack.
        let high = (getauxval(AT_EXECFN) as usize).checked_add(LONGEST_PATH)?;
        let low = high.checked_sub(limits[0] as usize)?;
        (low..high).contains(&super::stack_pointer()).then_some((low, high))
    }

    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    fn any_thread() -> Option<(usize, usize)> {
        use core::ffi::{c_int, c_ulong};

        /// Larger and more aligned than `pthread_attr_t` is on any architecture.
        #[repr(C, align(16))]
        struct Attributes([u8; 128]);

        unsafe extern "C" {
            safe fn pthread_self() -> c_ulong;
            fn pthread_getattr_np(thread: c_ulong, attributes: *mut Attributes) -> c_int;
            fn pthread_attr_getstack(
                attributes: *const Attributes,
                low: *mut usize,
                size: *mut usize,
            ) -> c_int;
            fn pthread_attr_destroy(attributes: *mut Attributes) -> c_int;
        }

        let (mut attributes, mut low, mut size) = (Attributes([0; 128]), 0, 0);
        // SAFETY: each pointer is to a live local that is large enough, and the attributes are read
        // and destroyed only after they were filled in.
        unsafe {
            if pthread_getattr_np(pthread_self(), &raw mut attributes) != 0 {
                return None;
            }
            let status = pthread_attr_getstack(&raw const attributes, &raw mut low, &raw mut size);
            pthread_attr_destroy(&raw mut attributes);
            (status == 0).then(|| (low, low + size))
        }
    }

    #[cfg(all(target_os = "macos", not(miri)))]
    pub(super) fn bounds() -> Option<(usize, usize)> {
        unsafe extern "C" {
            safe fn pthread_self() -> usize;
            fn pthread_get_stackaddr_np(thread: usize) -> usize;
            fn pthread_get_stacksize_np(thread: usize) -> usize;
        }

        let thread = pthread_self();
        // SAFETY: the handle is that of the running thread.
        let (high, size) =
            unsafe { (pthread_get_stackaddr_np(thread), pthread_get_stacksize_np(thread)) };
        Some((high.checked_sub(size)?, high))
    }

    #[cfg(all(windows, not(miri)))]
    pub(super) fn bounds() -> Option<(usize, usize)> {
        #[link(name = "kernel32")]
        unsafe extern "system" {
            fn GetCurrentThreadStackLimits(low: *mut usize, high: *mut usize);
        }

        let (mut low, mut high) = (0, 0);
        // SAFETY: both pointers are to live locals.
        unsafe { GetCurrentThreadStackLimits(&raw mut low, &raw mut high) };
        Some((low, high))
    }

    #[cfg(any(
        miri,
        not(any(all(target_os = "linux", target_env = "gnu"), target_os = "macos", windows))
    ))]
    pub(super) fn bounds() -> Option<(usize, usize)> {
        None
    }
}
