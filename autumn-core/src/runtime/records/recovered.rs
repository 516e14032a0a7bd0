//! The errors that a pass may recover from, and those that it did.

use alloc::vec::Vec;

#[derive(Default)]
pub(crate) struct RecoveryLog {
    /// The positions of the real errors, in order. An error is known by its index here.
    pub(crate) known: Vec<usize>,
    /// Each recovered error with the link before it; link `n` is at index `n - 1`. Abandoned links
    /// stay, so that any trail can be gone back to.
    links: Vec<(usize, usize)>,
    /// The furthest failure of any `recover`. No later error is worth another pass.
    pub(crate) furthest: Option<usize>,
}

impl RecoveryLog {
    pub(crate) fn log(&mut self, latest: usize, error: usize) -> usize {
        self.links.push((error, latest));
        self.links.len()
    }

    /// The errors logged after the link `earlier`, up to the link `latest`.
    #[inline]
    pub(crate) fn between(&self, earlier: usize, mut latest: usize) -> Vec<usize> {
        let mut errors = Vec::new();
        while latest > earlier {
            let (error, previous) = self.links[latest - 1];
            errors.push(error);
            latest = previous;
        }
        errors.reverse();
        errors
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_abandoned_branch_leaves_no_error_behind() {
        let mut recovery = RecoveryLog::default();
        let first = recovery.log(0, 10);
        let abandoned = recovery.log(first, 11);
        let taken = recovery.log(first, 12);
        assert_eq!(recovery.between(0, taken), [10, 12]);
        assert_eq!(recovery.between(first, abandoned), [11]);
    }
}
