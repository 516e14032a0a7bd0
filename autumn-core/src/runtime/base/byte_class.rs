//! Sets of bytes that are known at compile time, and scanning over runs of them.

/// The bytes whose bits are set: 0 to 127 in `LOW`, 128 to 255 in `HIGH`.
pub(crate) struct ByteClass<const LOW: u128, const HIGH: u128>;

/// More ranges than this are slower to compare than to look up.
const MOST_RANGES: usize = 8;

/// A class, or its complement if that is shorter, as inclusive ranges.
struct Ranges {
    bounds: [(u8, u8); MOST_RANGES],
    /// Above `MOST_RANGES` if they did not fit.
    count: usize,
    complement: bool,
}

impl Ranges {
    const fn of(table: &[bool; 256], complement: bool) -> Ranges {
        let mut ranges = Ranges { bounds: [(0, 0); MOST_RANGES], count: 0, complement };
        let mut byte = 0;
        while byte < 256 {
            let first = byte;
            while byte < 256 && table[byte] != complement {
                byte += 1;
            }
            if byte > first {
                if ranges.count < MOST_RANGES {
                    ranges.bounds[ranges.count] = (first as u8, (byte - 1) as u8);
                }
                ranges.count += 1;
            }
            byte += 1;
        }
        ranges
    }
}

impl<const LOW: u128, const HIGH: u128> ByteClass<LOW, HIGH> {
    const TABLE: &'static [bool; 256] = &{
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < 128 {
            table[byte] = LOW >> byte & 1 == 1;
            table[byte + 128] = HIGH >> byte & 1 == 1;
            byte += 1;
        }
        table
    };

    const RANGES: Ranges = {
        let (direct, complement) = (Ranges::of(Self::TABLE, false), Ranges::of(Self::TABLE, true));
        if complement.count < direct.count { complement } else { direct }
    };

    hot! {
        pub(crate) fn contains(byte: u8) -> bool {
            if const { Self::RANGES.count == 1 } {
                let (first, last) = const { Self::RANGES.bounds[0] };
                (byte.wrapping_sub(first) <= last - first) != const { Self::RANGES.complement }
            } else {
                Self::TABLE[byte as usize]
            }
        }

        /// The end of the run of members that starts at `pos`.
        pub(crate) fn scan(bytes: &[u8], pos: usize) -> usize {
            // Most runs are this short. A predicted branch lets the processor run ahead, where the
            // length from a vector has to be waited for.
            if pos >= bytes.len() || !Self::contains(bytes[pos]) {
                return pos;
            }
            if pos + 1 >= bytes.len() || !Self::contains(bytes[pos + 1]) {
                return pos + 1;
            }
            match Self::end_in_chunk(bytes, pos + 2) {
                Ok(end) => end,
                Err(reached) => Self::scan_long(bytes, reached),
            }
        }

        /// The end of a run within one vector from `pos`, or else how far the run is known to go.
        #[allow(unused_variables, reason = "without vectors nothing is looked at")]
        fn end_in_chunk(bytes: &[u8], pos: usize) -> Result<usize, usize> {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            if const { Self::RANGES.count <= MOST_RANGES }
                && let Some(chunk) = bytes.get(pos..).and_then(<[u8]>::first_chunk)
            {
                return match vector::strangers(chunk, &Self::RANGES) {
                    0 => Err(pos + 16),
                    strangers => Ok(pos + strangers.trailing_zeros() as usize),
                };
            }
            Err(pos)
        }
    }

    #[inline(never)]
    fn scan_long(bytes: &[u8], mut pos: usize) -> usize {
        loop {
            match Self::end_in_chunk(bytes, pos) {
                Ok(end) => return end,
                Err(reached) if reached == pos => break,
                Err(reached) => pos = reached,
            }
        }
        while pos < bytes.len() && Self::contains(bytes[pos]) {
            pos += 1;
        }
        pos
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod vector {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
        _mm_or_si128, _mm_set1_epi8, _mm_setzero_si128,
    };

    use super::Ranges;

    /// A bit for each byte of the chunk that is not in the class.
    #[inline(always)]
    pub(crate) fn strangers(chunk: &[u8; 16], ranges: &Ranges) -> u32 {
        // SAFETY: SSE2 is enabled for the target, and the unaligned load reads the 16 bytes of `chunk`.
        let inside = unsafe {
            let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
            let mut inside = _mm_setzero_si128();
            for &(first, last) in &ranges.bounds[..ranges.count] {
                let hits = if first == last {
                    _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
                } else {
                    // SSE2 compares only signed bytes, so the range is moved to the top of those.
                    let moved =
                        _mm_add_epi8(bytes, _mm_set1_epi8(0x7F_u8.wrapping_sub(last) as i8));
                    _mm_cmpgt_epi8(moved, _mm_set1_epi8(0x7E_u8.wrapping_sub(last - first) as i8))
                };
                inside = _mm_or_si128(inside, hits);
            }
            _mm_movemask_epi8(inside) as u32
        };
        if ranges.complement { inside } else { inside ^ 0xFFFF }
    }
}

#[cfg(test)]
mod tests {
    use super::ByteClass;

    fn agrees_with_its_bits<const LOW: u128, const HIGH: u128>() {
        let member = |byte: u8| [LOW, HIGH][usize::from(byte / 128)] >> (byte % 128) & 1 == 1;
        let filler = (0..=255).find(|&byte| member(byte)).unwrap();
        for byte in 0..=255 {
            assert_eq!(ByteClass::<LOW, HIGH>::contains(byte), member(byte), "{byte}");
            for place in 0..40 {
                let mut bytes = [filler; 40];
                bytes[place] = byte;
                let end = if member(byte) { 40 } else { place };
                assert_eq!(ByteClass::<LOW, HIGH>::scan(&bytes, 0), end, "{byte} at {place}");

                #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
                if place < 16 && ByteClass::<LOW, HIGH>::RANGES.count <= super::MOST_RANGES {
                    let ranges = &ByteClass::<LOW, HIGH>::RANGES;
                    let strangers = super::vector::strangers(bytes.first_chunk().unwrap(), ranges);
                    assert_eq!(strangers, u32::from(!member(byte)) << place);
                }
            }
        }
    }

    #[test]
    fn classes_hold_exactly_their_bytes() {
        agrees_with_its_bits::<{ 0x3FF << b'0' }, 0>();
        agrees_with_its_bits::<{ 1 << b' ' | 1 << b'\t' | 1 << b'\n' | 1 << b'\r' }, 0>();
        agrees_with_its_bits::<{ !(0xFFFF_FFFF | 1 << b'"' | 1 << b'\\') }, { !0 }>();
        agrees_with_its_bits::<{ !(1 << b'\n') }, { !0 }>();
        agrees_with_its_bits::<{ !0 }, { !0 }>();
        agrees_with_its_bits::<{ !1 }, { !0 }>();
        agrees_with_its_bits::<{ !0 }, { !0 >> 1 }>();
        agrees_with_its_bits::<{ 0x3333_3333 << 100 }, 1>();
        agrees_with_its_bits::<0x5555_5555, { 1 << 127 }>();
    }
}
