//! Asks the system how much of this thread's stack is left.
//!
//! A fixed budget would waste most of a large stack and overflow a small one.

/// The bytes of stack below the address `here`, if that is on a stack that the system knows.
#[cfg(feature = "stacker")]
pub(super) fn left_below(_here: usize) -> Option<usize> {
    stacker::remaining_stack()
}

#[cfg(all(feature = "std", not(feature = "stacker")))]
pub(super) fn left_below(here: usize) -> Option<usize> {
    std::thread_local! {
        // For the main thread the answer comes from a file, so it is worth keeping.
        static BOUNDS: Option<(usize, usize)> = system::bounds();
    }
    let (low, high) = BOUNDS.try_with(|bounds| *bounds).ok()??;
    // A coroutine runs on a stack of its own.
    (low..high).contains(&here).then(|| here - low)
}

#[cfg(not(feature = "std"))]
pub(super) fn left_below(_here: usize) -> Option<usize> {
    None
}

#[cfg(all(feature = "std", not(feature = "stacker")))]
mod system {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    pub(super) fn bounds() -> Option<(usize, usize)> {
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
