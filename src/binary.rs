//! The ready-made grammar for numbers in bytes.

/// Ten groups at most, the highest first.
fn join<'a>(groups: impl Iterator<Item = &'a u8>) -> i128 {
    groups.fold(0, |value, group| value << 7 | i128::from(group & 0x7F))
}

fn narrow<T: TryFrom<i128>>(value: i128) -> Result<T, &'static str> {
    value.try_into().map_err(|_| "this variable-length integer does not fit in 64 bits")
}

macro_rules! numbers {
    ($($ty:ident $little:ident $big:ident,)*) => {
        crate::grammar! {
            /// Integers and floats of each width: `_le` is little-endian, `_be` big-endian. And integers
            /// of variable length, with seven bits in each byte and the eighth set in all but the last.
            ///
            /// ```
            /// autumn::grammar! {
            ///     grammar chunks for [u8] {
            ///         use grammar autumn::binary;
            ///
            ///         pub rule chunk -> Vec<i16> =
            ///             size:binary::u32_be() all:within(size, binary::i16_le()*) { all };
            ///     }
            /// }
            ///
            /// assert_eq!(chunks::chunk(&[0, 0, 0, 4, 1, 0, 0xFF, 0xFF]).unwrap(), [1, -1]);
            /// ```
            pub grammar binary for [u8] {
                pub rule u8 -> u8 = [_];
                pub rule i8 -> i8 = [byte] { i8::from_ne_bytes([byte]) };
                $(
                    pub rule $little -> $ty =
                        bytes:take(size_of::<$ty>()) {? bytes.try_into().map(<$ty>::from_le_bytes) };
                    pub rule $big -> $ty =
                        bytes:take(size_of::<$ty>()) {? bytes.try_into().map(<$ty>::from_be_bytes) };
                )*

                /// Unsigned LEB128, the lowest bits first: the varint of Protocol Buffers and WebAssembly.
                pub rule uleb128 -> u64 = groups:groups {? narrow(join(groups.iter().rev())) };
                /// Signed LEB128, in two's complement.
                pub rule sleb128 -> i64 = groups:groups {?
                    let unused = 128 - 7 * groups.len();
                    narrow(join(groups.iter().rev()) << unused >> unused)
                };
                /// Unsigned LEB128 for 0, -1, 1, -2 and so on: the `sint` of Protocol Buffers.
                pub rule zigzag -> i64 = it:uleb128 { (it >> 1).cast_signed() ^ -(it & 1).cast_signed() };
                /// The highest bits first, as in MIDI.
                pub rule vlq -> u64 = groups:groups {? narrow(join(groups.iter())) };

                #[label = "a variable-length integer"]
                rule groups -> &[u8] = slice([0x80..]*<0..=9> last_group);
                #[label = "the last byte of a variable-length integer"]
                rule last_group = [..0x80];
            }
        }
    };
}

numbers! {
    u16 u16_le u16_be,
    u32 u32_le u32_be,
    u64 u64_le u64_be,
    u128 u128_le u128_be,
    i16 i16_le i16_be,
    i32 i32_le i32_be,
    i64 i64_le i64_be,
    i128 i128_le i128_be,
    f32 f32_le f32_be,
    f64 f64_le f64_be,
}
