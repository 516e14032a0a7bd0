//! What a pass keeps for each grammar, and may forget.

/// One table, those of a grammar, or those of a list of grammars.
pub trait Cache: Default {
    /// Forgets the entries that were made before the `oldest`th.
    fn evict(&self, oldest: u64);
}

impl Cache for () {
    fn evict(&self, _: u64) {}
}

impl<A: Cache, B: Cache> Cache for (A, B) {
    fn evict(&self, oldest: u64) {
        self.0.evict(oldest);
        self.1.evict(oldest);
    }
}
