//! All that a part of a parse depended on.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use crate::state::inspection::{Breadth, KeyRead, TableReads};

/// What a finished part saw. Its positions count from where the parse then started.
#[derive(Clone)]
pub(crate) struct Seen {
    /// It looked at no byte from here on. The end of the text counts as a byte.
    pub looked: usize,
    /// Where the furthest leaf ended, or rule failed.
    pub progress: usize,
    /// The least depth that was left.
    pub depth_left: usize,
    /// A hook was told a position.
    pub position: bool,
    /// A `custom` parser was shown the text behind it.
    pub behind: bool,
    pub breadth: Breadth,
    pub names_versions: bool,
    pub keys: Option<Arc<Keys>>,
}

/// The keys that a part looked up, and those that its own parts did.
pub(crate) struct Keys {
    pub own: Box<[KeyRead]>,
    pub inner: Box<[Arc<Keys>]>,
}

/// What a running part has seen so far.
#[derive(Default)]
pub(crate) struct Sight {
    /// Without its keys, which are in the other fields.
    pub seen: Seen,
    pub reads: TableReads,
    inner: Vec<Arc<Keys>>,
}

impl Default for Seen {
    fn default() -> Self {
        Seen {
            looked: 0,
            progress: 0,
            depth_left: usize::MAX,
            position: false,
            behind: false,
            breadth: Breadth::Keys,
            names_versions: false,
            keys: None,
        }
    }
}

impl Seen {
    /// Whether `holds` for each look-up.
    pub fn all_keys(&self, mut holds: impl FnMut(KeyRead) -> bool) -> bool {
        let mut pending = Vec::from_iter(self.keys.as_deref());
        while let Some(keys) = pending.pop() {
            if !keys.own.iter().all(|it| holds(*it)) {
                return false;
            }
            pending.extend(keys.inner.iter().rev().map(|it| &**it));
        }
        true
    }
}

impl Sight {
    pub fn add(&mut self, other: &Seen) {
        let seen = &mut self.seen;
        seen.looked = seen.looked.max(other.looked);
        seen.progress = seen.progress.max(other.progress);
        seen.depth_left = seen.depth_left.min(other.depth_left);
        seen.position |= other.position;
        seen.behind |= other.behind;
        seen.breadth = seen.breadth.max(other.breadth);
        seen.names_versions |= other.names_versions;
        self.inner.extend(other.keys.clone());
    }

    /// The same for what a memo table recalls. Its keys are copied, since the same ones may come
    /// again at each level of a nest, and a walk over all would then take exponential time.
    pub fn add_recalled(&mut self, other: &Seen) {
        self.add(&Seen { keys: None, ..other.clone() });
        other.all_keys(|read| {
            self.reads.keys.push(read);
            true
        });
    }

    /// Returns all that was seen, and starts anew.
    pub fn finish(&mut self) -> Seen {
        let (mut seen, keys) = (core::mem::take(&mut self.seen), &mut self.reads.keys);
        seen.breadth = seen.breadth.max(core::mem::take(&mut self.reads.breadth));
        seen.names_versions |= core::mem::take(&mut self.reads.names_versions);
        keys.sort_unstable();
        keys.dedup();
        seen.keys = match (keys.len(), self.inner.len()) {
            (0, 0 | 1) => self.inner.pop(),
            _ => {
                let (own, inner) = (keys.drain(..).collect(), self.inner.drain(..).collect());
                Some(Arc::new(Keys { own, inner }))
            }
        };
        seen
    }
}
