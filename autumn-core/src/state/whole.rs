//! What the states with a whole delta share: telling "untouched" from "written back as it was".

/// Contents that are cheap to clone, and the number of writes that led to them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Whole<T> {
    contents: T,
    /// May wrap: it only ever decides between contents that are equal.
    writes: u32,
}

impl<T> Whole<T> {
    #[inline]
    pub(super) const fn new(contents: T) -> Self {
        Self { contents, writes: 0 }
    }

    #[inline]
    pub(super) const fn read(&self) -> &T {
        &self.contents
    }

    #[inline]
    pub(super) fn write(&mut self) -> &mut T {
        self.writes = self.writes.wrapping_add(1);
        &mut self.contents
    }

    #[inline]
    pub(super) fn into_contents(self) -> T {
        self.contents
    }
}

impl<T: Clone> Whole<T> {
    /// The contents, unless they are untouched. The counts alone cannot tell, as `since` may lie on
    /// another branch of the history, or the state may have been assigned a new one.
    #[inline]
    pub(super) fn diff(&self, since: &Self, unchanged: impl FnOnce(&T, &T) -> bool) -> Option<T> {
        let untouched = self.writes == since.writes && unchanged(&self.contents, &since.contents);
        (!untouched).then(|| self.contents.clone())
    }

    #[inline]
    pub(super) fn merge(&mut self, delta: Option<&T>) {
        if let Some(contents) = delta {
            self.write().clone_from(contents);
        }
    }
}
