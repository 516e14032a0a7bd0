//! Random edits that depend on nothing but their seed.

use std::ops::Range;

/// A small seeded generator (SplitMix64), so that a failure can be repeated.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        ((mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB) >> 33) as usize % bound.max(1)
    }

    fn range(&mut self, text: &str, longest: usize) -> Range<usize> {
        let start = self.below(text.len() + 1);
        let end = text.len().min(start + self.below(longest + 1));
        let [start, end] = [start, end].map(|at| (0..=at).rfind(|&it| text.is_char_boundary(it)));
        start.unwrap_or(0)..end.unwrap_or(0)
    }

    fn line(&mut self, text: &str) -> Range<usize> {
        let at = self.range(text, 0).start;
        let start = text[..at].rfind('\n').map_or(0, |it| it + 1);
        start..text[at..].find('\n').map_or(text.len(), |it| at + it + 1)
    }

    /// A change such as people make. `pieces` are texts that matter to the grammar.
    pub fn edit(&mut self, text: &str, pieces: &[&str]) -> (Range<usize>, String) {
        let (line, piece) = (self.line(text), pieces[self.below(pieces.len())]);
        match self.below(10) {
            0 => (self.range(text, 4), String::new()),
            1 => (self.range(text, 1), text[self.range(text, 12)].into()),
            2 => (self.range(text, 2), piece.into()),
            3 | 4 => (line.start..line.start, piece.into()),
            5 => (line, String::new()),
            6 => (line.start..line.start, text[line].into()),
            7 => (line.start..line.start, text[self.line(text)].into()),
            8 => (self.range(text, 0), " ".into()),
            _ => (self.range(text, 0), "x".into()),
        }
    }
}
