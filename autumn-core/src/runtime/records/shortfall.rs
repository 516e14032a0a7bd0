//! What a pass wanted to see beyond the end of its input.

use core::cell::Cell;

/// What has to arrive before another pass can come out differently.
#[derive(Clone, Copy, Default)]
pub struct Need {
    /// The least size of the input.
    pub(crate) size: usize,
    /// Bytes that would only lengthen a run, as the halves of a `ByteClass`.
    pub(crate) run: [u128; 2],
}

impl Need {
    pub(crate) const fn of_size(size: usize) -> Need {
        Need { size, run: [0; 2] }
    }

    pub(crate) fn lengthens_run(&self, byte: u8) -> bool {
        self.run[usize::from(byte >> 7)] >> (byte & 0x7F) & 1 == 1
    }
}

/// Cells, as looking at the input borrows the context only for reading.
#[derive(Default)]
pub(crate) struct Shortfall {
    /// The fewest elements that any look lacked; 0 if none lacked any.
    least: Cell<usize>,
    /// That of the first such look. Up to it, a pass over more input would do just the same.
    first: Cell<Option<Need>>,
}

impl Shortfall {
    #[inline]
    pub(crate) fn occurred(&self) -> bool {
        self.least.get() > 0
    }

    #[inline]
    pub(crate) fn missing(&self) -> usize {
        self.least.get()
    }

    #[inline]
    pub(crate) fn need(&self) -> Option<Need> {
        self.first.get()
    }

    #[cold]
    pub(crate) fn note(&self, missing: usize, need: Need) {
        if !self.occurred() {
            self.first.set(Some(need));
            self.least.set(missing);
        }
        self.least.set(self.least.get().min(missing));
    }
}

/// What a pass knows about the end of its input.
#[derive(Default)]
pub(crate) struct InputEnd {
    pub shortfall: Shortfall,
    /// The visible input ends with a `within`, to which nothing can be added.
    pub is_in_field: bool,
    /// In the tracked copy of a stream: nothing from here on has decided anything.
    pub seen_to: Cell<usize>,
    /// A skip may be put off, in the hope that it is the record's last.
    pub may_put_off: bool,
    pub put_off: PutOff,
    /// The latest skip that passed over something, and that the next record could take over.
    pub last_skip: (usize, usize),
}

/// Why a skip was put off. The input then ends where it began, so that all which depends on it
/// falls short.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) enum PutOff {
    #[default]
    None,
    /// It reached the end of the input.
    Unfinished,
    /// It has an error, which more input will not mend.
    Broken,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_need_and_the_least_lack_are_kept() {
        let shortfall = Shortfall::default();
        assert!(!shortfall.occurred());
        for missing in [5, 2, 7] {
            shortfall.note(missing, Need::of_size(10 + missing));
        }
        assert_eq!((shortfall.missing(), shortfall.need().map(|it| it.size)), (2, Some(15)));
    }
}
