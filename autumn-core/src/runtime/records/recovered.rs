//! The errors that a pass may recover from, and those that it did.

use alloc::vec::Vec;

use super::failure::Furthest;

#[derive(Default)]
pub(crate) struct RecoveryLog {
    /// A `recover` fires if its expression fails at one of these positions, which are in order.
    pub(crate) known: Vec<usize>,
    /// Each recovered error with the link before it; link `n` is at index `n - 1`. Abandoned links
    /// stay, so that any trail can be gone back to.
    links: Vec<(usize, usize)>,
    /// The furthest failure of any `recover`.
    pub(crate) furthest: Option<usize>,
    /// The furthest failure of a `recover` that did not fire, and is in none that has matched.
    pub(crate) unmended: Furthest,
}

impl RecoveryLog {
    #[inline]
    pub(crate) fn note_unmended(&mut self, failure: Furthest) {
        if failure.as_ref().map(|it| it.at) > self.unmended.as_ref().map(|it| it.at) {
            self.unmended = failure;
        }
    }

    /// Ends a stretch whose `unmended` was set aside as `outer`, and keeps the further of the two.
    #[inline]
    pub(crate) fn rejoin(&mut self, outer: Furthest) {
        let inner = core::mem::replace(&mut self.unmended, outer);
        self.note_unmended(inner);
    }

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
