//! Maps segments of stack and calls into them, on Linux and macOS.

use alloc::alloc::{Layout, handle_alloc_error};
use core::arch::naked_asm;
use core::cell::Cell;
use core::ffi::{c_int, c_void};
use core::panic::AssertUnwindSafe;
use std::panic::{catch_unwind, resume_unwind};

pub(super) const AVAILABLE: bool = true;

/// A multiple of every page size.
const PAGE: usize = 64 << 10;
const PROT_NONE: c_int = 0;
const PROT_READ_WRITE: c_int = 3;
const MAP_PRIVATE: c_int = 2;
const MAP_ANONYMOUS: c_int = if cfg!(target_os = "macos") { 0x1000 } else { 0x20 };

unsafe extern "C" {
    fn mmap(
        address: *mut c_void,
        length: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn mprotect(address: *mut c_void, length: usize, protection: c_int) -> c_int;
    fn munmap(address: *mut c_void, length: usize) -> c_int;
}

/// Invariant: it alone owns a mapping at `start`, of one `PAGE` that faults when it is touched, and
/// above that `size` writable bytes, a multiple of `PAGE`. So an overflow cannot reach other memory.
struct Segment {
    start: *mut c_void,
    size: usize,
}

impl Segment {
    fn map(size: usize) -> Segment {
        let size = size.next_multiple_of(PAGE);
        let layout = Layout::array::<u8>(PAGE + size).expect("a stack fits the address space");
        let flags = MAP_PRIVATE | MAP_ANONYMOUS;
        // SAFETY: a new mapping at an address of the system's choice touches no existing memory.
        let start = unsafe { mmap(core::ptr::null_mut(), layout.size(), PROT_NONE, flags, -1, 0) };
        // SAFETY: the range lies within that mapping.
        if start.addr() == usize::MAX
            || unsafe { mprotect(start.byte_add(PAGE), size, PROT_READ_WRITE) } != 0
        {
            handle_alloc_error(layout);
        }
        #[cfg(test)]
        tests::MAPPED.set(tests::MAPPED.get() + 1);
        Segment { start, size }
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        // SAFETY: the mapping is this value's, and `switch` holds the value while frames are on it.
        unsafe { munmap(self.start, PAGE + self.size) };
    }
}

std::thread_local! {
    /// The segment that was left last. A list that lies at the end of a stack needs one for each item.
    static SPARE: Cell<Option<Segment>> = const { Cell::new(None) };
}

/// Not inlined, as `work` may have moved a coroutine to another thread since the last call.
#[inline(never)]
fn swap_spare(segment: Option<Segment>) -> Option<Segment> {
    SPARE.try_with(|spare| spare.replace(segment)).ok()?
}

/// Calls `work` on a segment of at least `size` bytes, with its lowest and highest address.
pub(super) fn switch(size: usize, work: &mut dyn FnMut(usize, usize)) {
    extern "C" fn enter(work: &mut &mut dyn FnMut()) {
        work();
    }

    let spare = swap_spare(None).filter(|spare| spare.size >= size);
    let segment = spare.unwrap_or_else(|| Segment::map(size));
    let top = segment.start.wrapping_byte_add(PAGE + segment.size);
    let (low, high) = (top.addr() - segment.size, top.addr());
    let mut outcome = Ok(());
    let mut caught = || outcome = catch_unwind(AssertUnwindSafe(|| work(low, high)));
    // SAFETY: `top` ends a segment that nothing else uses and that outlives the call, it is aligned
    // to a page, and `caught` does not unwind.
    unsafe { call_on(&mut (&mut caught as &mut dyn FnMut()), enter, top) };
    swap_spare(Some(segment));
    if let Err(panic) = outcome {
        resume_unwind(panic);
    }
}

/// Calls `function(argument)` with the stack pointer at `top`. The frame pointer keeps the old one,
/// and the directives let a backtrace follow it.
///
/// # Safety
///
/// `top` is the 16-byte aligned end of writable memory that is unused until this returns, with a
/// guard page below it.
#[unsafe(naked)]
unsafe extern "C" fn call_on(
    argument: &mut &mut dyn FnMut(),
    function: extern "C" fn(&mut &mut dyn FnMut()),
    top: *mut c_void,
) {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        ".cfi_startproc",
        "push rbp",
        ".cfi_def_cfa_offset 16",
        ".cfi_offset rbp, -16",
        "mov rbp, rsp",
        ".cfi_def_cfa_register rbp",
        "mov rsp, rdx",
        "call rsi",
        "mov rsp, rbp",
        "pop rbp",
        "ret",
        ".cfi_endproc",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        ".cfi_startproc",
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        ".cfi_def_cfa x29, 16",
        ".cfi_offset x30, -8",
        ".cfi_offset x29, -16",
        "mov sp, x2",
        "blr x1",
        "mov sp, x29",
        "ldp x29, x30, [sp], #16",
        "ret",
        ".cfi_endproc",
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    std::thread_local! {
        pub(super) static MAPPED: Cell<usize> = const { Cell::new(0) };
    }

    #[test]
    fn a_segment_is_used_again_if_it_is_large_enough() {
        let counts = [4 << 20, 4 << 20, 1 << 20, 8 << 20, 4 << 20].map(|size| {
            switch(size, &mut |low, high| assert!(high - low >= size));
            MAPPED.get()
        });
        assert_eq!(counts, [1, 1, 1, 2, 2]);
    }
}
