//! Sets of what can come next in the input: any of 256 bytes, or its end.

use std::ops::{BitAnd, BitOr, Sub};

use crate::syntax::{Input, Pattern};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ByteSet {
    pub low: u128,
    pub high: u128,
    pub end: bool,
}

impl ByteSet {
    pub const NONE: ByteSet = ByteSet { low: 0, high: 0, end: false };
    pub const END: ByteSet = ByteSet { end: true, ..Self::NONE };
    pub const BYTES: ByteSet = ByteSet { low: !0, high: !0, end: false };
    pub const ALL: ByteSet = ByteSet { end: true, ..Self::BYTES };
    /// The bytes that start a character of more than one byte: 0xC2 to 0xF4.
    const LEADS: u128 = (1 << (0xF5 - 0x80)) - (1 << (0xC2 - 0x80));

    pub fn of(byte: u8) -> ByteSet {
        match byte.checked_sub(0x80) {
            None => ByteSet { low: 1 << byte, ..Self::NONE },
            Some(high) => ByteSet { high: 1 << high, ..Self::NONE },
        }
    }

    /// What one byte of a literal matches.
    pub fn of_literal(byte: u8, any_case: bool) -> ByteSet {
        match any_case {
            true => ByteSet::of(byte.to_ascii_lowercase()) | ByteSet::of(byte.to_ascii_uppercase()),
            false => ByteSet::of(byte),
        }
    }

    /// Its bytes, as inclusive ranges in order.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (base, mut bits) in [(0, self.low), (0x80, self.high)] {
            while bits != 0 {
                let start = bits.trailing_zeros();
                let end = start + (bits >> start).trailing_ones();
                bits &= u128::MAX.checked_shl(end).unwrap_or(0);
                let (first, last) = (base + start as u8, base + (end - 1) as u8);
                match ranges.last_mut() {
                    Some((_, previous)) if *previous == first - 1 => *previous = last,
                    _ => ranges.push((first, last)),
                }
            }
        }
        ranges
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    /// In text, adds the bytes that never start a character if the set has any wide character. A
    /// scan then passes over those whole, and the set has fewer ranges.
    pub fn with_continuations(self, input: &Input) -> ByteSet {
        match input {
            Input::Text if self.high & Self::LEADS == 0 => ByteSet { high: 0, ..self },
            Input::Text => ByteSet { high: self.high | !Self::LEADS, ..self },
            _ => self,
        }
    }
}

impl BitOr for ByteSet {
    type Output = ByteSet;

    fn bitor(self, other: ByteSet) -> ByteSet {
        ByteSet {
            low: self.low | other.low,
            high: self.high | other.high,
            end: self.end | other.end,
        }
    }
}

impl BitAnd for ByteSet {
    type Output = ByteSet;

    fn bitand(self, other: ByteSet) -> ByteSet {
        ByteSet {
            low: self.low & other.low,
            high: self.high & other.high,
            end: self.end & other.end,
        }
    }
}

impl Sub for ByteSet {
    type Output = ByteSet;

    fn sub(self, other: ByteSet) -> ByteSet {
        self & ByteSet { low: !other.low, high: !other.high, end: !other.end }
    }
}

/// The first bytes of the elements that a pattern matches.
#[derive(Clone, Copy)]
pub(crate) struct Class {
    /// Some element that starts so may match.
    pub possible: ByteSet,
    /// Every element that starts so matches.
    pub certain: ByteSet,
}

/// The bits from `first` to `last`, as far as there are any.
fn bits(first: u32, last: u32) -> u128 {
    if first > 127 { 0 } else { (!0 << first) & (!0 >> (127 - last.min(127))) }
}

/// The characters whose encoding starts with `lead`.
fn characters_led_by(lead: u8) -> (u32, u32) {
    let (payload, shift, least) = match lead {
        0xC2..=0xDF => (0x1F, 6, 0x80),
        0xE0..=0xEF => (0x0F, 12, 0x800),
        _ => (0x07, 18, 0x1_0000),
    };
    let first = u32::from(lead & payload) << shift;
    let last = if lead == 0xED { 0xD7FF } else { (first + (1 << shift) - 1).min(0x10_FFFF) };
    (first.max(least), last)
}

impl Class {
    pub fn of(pattern: &Pattern, input: &Input) -> Class {
        let (mut possible, mut certain) = (ByteSet::BYTES, ByteSet::NONE);
        match (&pattern.ranges, input) {
            (Some(ranges), Input::Bytes | Input::Text) => {
                for &(first, last) in &ranges.0 {
                    certain.low |= bits(first, last);
                    if let (Some(last), Input::Bytes) = (last.checked_sub(128), input) {
                        certain.high |= bits(first.saturating_sub(128), last);
                    }
                }
                possible = certain;
                if matches!(input, Input::Text) && ranges.overlaps(0x80, u32::MAX) {
                    for lead in 0xC2..=0xF4 {
                        let (first, last) = characters_led_by(lead);
                        possible.high |= u128::from(ranges.overlaps(first, last)) << (lead - 0x80);
                        certain.high |= u128::from(ranges.covers(first, last)) << (lead - 0x80);
                    }
                }
            }
            // Tokens are all alike here, so only a pattern that takes any of them is certain.
            (Some(ranges), Input::Tokens(_)) if ranges.covers(0, u32::MAX) => {
                certain = ByteSet::BYTES;
            }
            _ => {}
        }
        if pattern.guard.is_some() {
            certain = ByteSet::NONE;
        }
        if pattern.negated {
            (possible, certain) = (ByteSet::BYTES - certain, ByteSet::BYTES - possible);
        }
        Class {
            possible: possible.with_continuations(input),
            certain: certain.with_continuations(input),
        }
    }

    /// The class, if the first byte always decides.
    pub fn exact(self) -> Option<ByteSet> {
        (self.possible == self.certain).then_some(self.certain)
    }
}
