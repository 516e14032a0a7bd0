//! The ready-made grammar for fixed-width numbers.

macro_rules! numbers {
    ($($ty:ident $little:ident $big:ident,)*) => {
        crate::grammar! {
            /// Integers and floats of each width: `_le` is little-endian, `_be` big-endian.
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
