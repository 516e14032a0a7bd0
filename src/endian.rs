//! The ready-made grammar for numbers whose byte order the input chooses.

/// The `order` of the [`endian`] grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ByteOrder {
    /// The most significant byte comes first.
    #[default]
    Big,
    /// The least significant byte comes first.
    Little,
}

macro_rules! numbers {
    ($($ty:ident)*) => {
        crate::grammar! {
            /// Integers and floats in the byte order that was chosen last; at first big-endian.
            ///
            /// ```
            /// autumn::grammar! {
            ///     grammar tiff for [u8] {
            ///         use grammar autumn::endian;
            ///
            ///         pub rule version -> u16 =
            ///             (b"II" endian::little() / b"MM" endian::big()) it:endian::u16() { it };
            ///     }
            /// }
            ///
            /// assert_eq!((tiff::version(b"II*\0"), tiff::version(b"MM\0*")), (Ok(42), Ok(42)));
            /// ```
            pub grammar endian for [u8] {
                /// Like any state it is put back on backtracking, and after `scoped(endian.order, e)`.
                pub state order: CopyState<ByteOrder>;

                /// Matches nothing, and chooses big-endian.
                pub rule big = do { order.set(ByteOrder::Big) };
                /// Matches nothing, and chooses little-endian.
                pub rule little = do { order.set(ByteOrder::Little) };
                $(
                    pub rule $ty -> $ty = bytes:take(size_of::<$ty>()) {?
                        bytes.try_into().map(|bytes| match order.get() {
                            ByteOrder::Big => <$ty>::from_be_bytes(bytes),
                            ByteOrder::Little => <$ty>::from_le_bytes(bytes),
                        })
                    };
                )*
            }
        }
    };
}

numbers!(u16 u32 u64 u128 i16 i32 i64 i128 f32 f64);
