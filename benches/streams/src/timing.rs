//! Processor time, which other work on the machine changes less than it does the clock's.

use std::hint::black_box;

fn now() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a `timespec`.
    assert_eq!(unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) }, 0);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// Prints the best time of each of two pieces of work, which take turns, and their ratio.
pub fn compare(title: &str, rounds: usize, contenders: [&dyn Fn() -> usize; 2]) {
    let mut best = [f64::INFINITY; 2];
    for (index, work) in (0..rounds).flat_map(|_| contenders.iter().enumerate()) {
        let start = now();
        black_box(work());
        best[index] = best[index].min(now() - start);
    }
    println!("{title}: {:.2} ({:.4} s against {:.4} s)", best[0] / best[1], best[0], best[1]);
}
