//! Processor time and heap, as Linux and glibc tell them for Rust and C alike.

use std::hint::black_box;

fn now() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a `timespec`.
    assert_eq!(unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) }, 0);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// The seconds that some work takes, with the drop of its result.
pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = now();
    drop(black_box(work()));
    now() - start
}

/// The same after a run that is not timed, so that none pays for tidying what another has freed.
pub fn warm_seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    drop(black_box(work()));
    seconds(work)
}

/// What some work returns, and how many more bytes are allocated after it.
pub fn held<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let allocated = || {
        // SAFETY: it only reads the allocator's counters.
        let counters = unsafe { libc::mallinfo2() };
        (counters.uordblks + counters.hblkhd) as f64
    };
    let before = allocated();
    let result = work();
    (result, allocated() - before)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median of each of two measures, which are taken in turns.
pub fn medians(rounds: usize, mut round: impl FnMut() -> (f64, f64)) -> (f64, f64) {
    let (first, second) = (0..rounds).map(|_| round()).unzip();
    (median(first), median(second))
}
