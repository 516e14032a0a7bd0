//! Numbers for the names of kinds and fields. Those of guests are known only at run time.

use alloc::{boxed::Box, string::String, sync::Arc, vec::Vec};

/// The names of the tags and roles that are no grammar's own, by their indices.
const FIXED: [&str; 6] = ["", "Text", "Text", "Whitespace", "Comment", "Error"];
const CACHED: usize = 1024;
/// So many slots from the first are tried for a name.
const NEIGHBOURS: usize = 8;

pub(crate) struct Name {
    pub written: &'static str,
    /// As a variant would be spelt.
    pub capitalized: String,
    /// Its place among the variants of the document's kinds.
    pub variant: Option<u16>,
}

pub(crate) struct Names {
    /// A tree shares it.
    pub all: Arc<Vec<Arc<Name>>>,
    variants: &'static [&'static str],
    /// By a hash of the name's address.
    cache: Box<[(&'static str, u16); CACHED + NEIGHBOURS]>,
}

/// The macro spells the variants in the same way.
pub(crate) fn capitalized(name: &str) -> String {
    let words = name.split('_').flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    match words.collect::<String>() {
        word if word == "Self" || !word.starts_with(char::is_alphabetic) => {
            alloc::format!("_{word}")
        }
        word => word,
    }
}

impl Names {
    pub fn new(variants: &'static [&'static str]) -> Names {
        let mut names = Names {
            all: Arc::default(),
            variants,
            cache: Box::new([("", 0); CACHED + NEIGHBOURS]),
        };
        FIXED.into_iter().for_each(|name| names.add(name));
        names
    }

    #[inline]
    pub fn index(&mut self, name: &'static str) -> u16 {
        let slot = name.as_ptr().addr().wrapping_mul(0x9E37_79B9) / (1 << 20) % CACHED;
        match self.cache[slot] {
            (cached, index) if core::ptr::eq(cached, name) => index,
            _ => self.index_near(slot, name),
        }
    }

    #[inline(never)]
    fn index_near(&mut self, first: usize, name: &'static str) -> u16 {
        let fits = |&slot: &usize| {
            core::ptr::eq(self.cache[slot].0, name) || self.cache[slot].0.is_empty()
        };
        let slot = (first..first + NEIGHBOURS).find(fits).unwrap_or(first);
        if !core::ptr::eq(self.cache[slot].0, name) {
            self.cache[slot] = (name, self.find(name));
        }
        self.cache[slot].1
    }

    #[cold]
    fn find(&mut self, name: &'static str) -> u16 {
        let known = self.all.iter().skip(FIXED.len()).position(|it| it.written == name);
        let index = known.map_or(self.all.len(), |index| FIXED.len() + index);
        if known.is_none() {
            self.add(name);
        }
        index as u16
    }

    fn add(&mut self, written: &'static str) {
        let capitalized = capitalized(written);
        let variant = self.variants.iter().position(|it| *it == capitalized).map(|it| it as u16);
        Arc::make_mut(&mut self.all).push(Arc::new(Name { written, capitalized, variant }));
    }
}
