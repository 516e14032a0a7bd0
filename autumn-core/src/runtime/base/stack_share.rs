//! Lets a parse that a hook starts find the parse around it, so that both count the same stack.
//!
//! Nothing is handed from one to the other, so they meet in a variable of the thread. Without `std`
//! there is one for the whole program, and it serves the thread that came first. A parse with plenty
//! of stack left takes no part.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// On a foreign stack, a parse that starts further than this below all others is on another stack.
const LARGEST_GAP: usize = 128 << 10;

/// The stack of the outermost parse.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub(super) base: usize,
    pub(super) size: usize,
    /// The lowest address at which it, or a parse within it, was seen.
    pub(super) lowest: usize,
}

struct Record {
    base: AtomicUsize,
    size: AtomicUsize,
    lowest: AtomicUsize,
    refusals: AtomicUsize,
}

impl Record {
    const fn new() -> Record {
        Record {
            base: AtomicUsize::new(0),
            size: AtomicUsize::new(0),
            lowest: AtomicUsize::new(0),
            refusals: AtomicUsize::new(0),
        }
    }

    #[cfg(feature = "std")]
    #[inline]
    fn with<T>(access: impl FnOnce(&Record) -> T) -> T {
        std::thread_local!(static RECORD: Record = const { Record::new() });
        RECORD.with(access)
    }

    /// Only loads and stores are used, which targets without other atomics have too.
    #[cfg(not(feature = "std"))]
    #[inline]
    fn with<T>(access: impl FnOnce(&Record) -> T) -> T {
        static RECORD: Record = Record::new();
        access(&RECORD)
    }
}

impl Share {
    fn load() -> Share {
        Record::with(|record| Share {
            base: record.base.load(Relaxed),
            size: record.size.load(Relaxed),
            lowest: record.lowest.load(Relaxed),
        })
    }

    fn store(self) {
        Record::with(|record| {
            record.base.store(self.base, Relaxed);
            record.size.store(self.size, Relaxed);
            record.lowest.store(self.lowest, Relaxed);
        });
    }

    /// The share that the address `here` lies in, as it was before `here` was seen.
    pub(super) fn visit(here: usize, is_foreign: bool) -> Option<Share> {
        let share = Share::load();
        let is_far = is_foreign && share.lowest.saturating_sub(here) > LARGEST_GAP;
        if is_far || share.base.wrapping_sub(here) >= share.size {
            return None;
        }
        Record::with(|record| record.lowest.store(share.lowest.min(here), Relaxed));
        Some(share)
    }

    pub(super) fn claim(self) -> Option<Claim> {
        let previous = Share::load();
        (cfg!(feature = "std") || previous.size == 0).then(|| {
            self.store();
            Claim { previous }
        })
    }
}

/// Keeps a share on record until it is dropped.
pub(crate) struct Claim {
    previous: Share,
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.previous.store();
    }
}

/// How often a parse has run out of stack. If it changes while one runs, that was in a hook.
#[inline]
pub(crate) fn refusals() -> usize {
    Record::with(|record| record.refusals.load(Relaxed))
}

pub(super) fn count_refusal() {
    Record::with(|record| record.refusals.store(refusals().wrapping_add(1), Relaxed));
}
