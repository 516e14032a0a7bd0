//! Copies of the slices that hooks are given. States may keep those while the text is edited.

use alloc::{string::String, vec::Vec};
use core::cell::RefCell;
use core::hash::BuildHasher;
use core::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

/// A slice up to this long is stored once, however often it is asked for.
const SHORT: usize = 256;
/// So is one up to this long, unless it is the latest one grown further.
const INTERNED: usize = 1 << 15;
const CHUNK: usize = 1 << 14;

/// No byte that it has handed out moves or changes until it is dropped.
#[derive(Default)]
pub(crate) struct Pieces(RefCell<Store>);

#[derive(Default)]
struct Store {
    /// None of them ever grows past its capacity.
    chunks: Vec<String>,
    /// The chunk that interned slices go into.
    open: usize,
    interned: HashTable<Piece>,
    hasher: DefaultHashBuilder,
    /// The latest slice of this pass that is not short.
    latest: Range<usize>,
    /// The latest slice of this pass that is not interned: where it starts in the text, and its chunk.
    window: Option<(usize, usize)>,
    weight: usize,
}

#[derive(Clone, Copy)]
struct Piece {
    chunk: u32,
    start: u16,
    len: u16,
}

impl Piece {
    fn of(self, chunks: &[String]) -> &str {
        &chunks[self.chunk as usize][self.start.into()..][..self.len.into()]
    }
}

impl Pieces {
    /// Must be called whenever the text has changed.
    pub fn forget_window(&self) {
        let store = &mut *self.0.borrow_mut();
        (store.latest, store.window) = (0..0, None);
    }

    /// About how many bytes it holds.
    pub fn weight(&self) -> usize {
        self.0.borrow().weight
    }

    pub fn copy(&self, text: &str, range: Range<usize>) -> &str {
        let store = &mut *self.0.borrow_mut();
        let copy = match range.len() {
            0 => "",
            1..=SHORT => store.intern(&text[range]),
            len => {
                let latest = core::mem::replace(&mut store.latest, range.clone());
                let grows = latest.start == range.start && (1..len).contains(&latest.len());
                if len <= INTERNED && !grows {
                    store.intern(&text[range])
                } else {
                    store.copy_long(text, range)
                }
            }
        };
        // SAFETY: the bytes lie in a chunk's buffer, which is never reallocated, and is freed only
        // with `self`. Later copies are appended behind them.
        unsafe { &*core::ptr::from_ref(copy) }
    }
}

impl Store {
    fn intern(&mut self, slice: &str) -> &str {
        let Store { chunks, open, interned, hasher, weight, .. } = self;
        let hash = hasher.hash_one(slice);
        if let Some(known) = interned.find(hash, |it| it.of(chunks) == slice) {
            return known.of(chunks);
        }
        if interned.is_empty()
            || chunks[*open].capacity().min(CHUNK) < chunks[*open].len() + slice.len()
        {
            *open = chunks.len();
            chunks.push(String::with_capacity(CHUNK.min(SHORT + *weight).max(slice.len())));
        }
        let (start, len) = (chunks[*open].len() as u16, slice.len() as u16);
        let piece = Piece { chunk: *open as u32, start, len };
        chunks[*open].push_str(slice);
        interned.insert_unique(hash, piece, |it| hasher.hash_one(it.of(chunks)));
        *weight += slice.len() + 2 * size_of::<Piece>();
        piece.of(chunks)
    }

    fn copy_long(&mut self, text: &str, range: Range<usize>) -> &str {
        let near = self.window.filter(|&(start, _)| start <= range.start);
        let end = |(start, chunk): (usize, usize)| start + self.chunks[chunk].len();
        let (start, chunk) = match near {
            Some(window) if range.end <= end(window) => window,
            _ => {
                // A slice that grows, as that of a seed does, is copied only each time it doubles.
                let grows = near.is_some_and(|it| it.0 == range.start);
                let wanted = text.len().min(range.end + if grows { range.len() } else { 0 });
                let end = (wanted..).find(|&it| text.is_char_boundary(it)).unwrap_or(wanted);
                self.chunks.push(text[range.start..end].into());
                self.weight += end - range.start;
                *self.window.insert((range.start, self.chunks.len() - 1))
            }
        };
        &self.chunks[chunk][range.start - start..range.end - start]
    }
}
