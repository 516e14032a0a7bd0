//! Segments from the `stacker` crate, if it is there, on the platforms that have no native ones.

pub(super) const AVAILABLE: bool = cfg!(feature = "stacker");

#[cfg(feature = "stacker")]
pub(super) fn switch(size: usize, work: &mut dyn FnMut(usize, usize)) {
    stacker::grow(size, || {
        let high = crate::runtime::base::stack_bounds::stack_pointer();
        work(high.saturating_sub(size), high);
    });
}

#[cfg(not(feature = "stacker"))]
pub(super) fn switch(_: usize, _: &mut dyn FnMut(usize, usize)) {
    unreachable!("this build cannot add segments of stack");
}
