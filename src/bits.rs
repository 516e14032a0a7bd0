//! The ready-made grammar for fields of any number of bits.

/// The `order` of the [`bits`] grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BitOrder {
    /// Each byte is read from its highest bit down, and so is each field, as in network headers.
    #[default]
    HighFirst,
    /// Each byte is read from its lowest bit up, and so is each field, as in DEFLATE and GIF.
    LowFirst,
}

/// What is left of the latest byte, in the low `count` of the `bits`.
#[derive(Clone, Copy, Default, PartialEq)]
struct Spare {
    bits: u8,
    count: u32,
}

fn lowest(bits: u128, count: u32) -> u128 {
    bits & ((1 << count) - 1)
}

impl Spare {
    #[inline]
    fn bytes_for(self, width: u32) -> u32 {
        width.saturating_sub(self.count).div_ceil(8)
    }

    /// A field from these bits and the `bytes` that it needs besides, and what is left then.
    #[inline]
    fn split(self, bytes: &[u8], width: u32, order: BitOrder) -> (u64, Spare) {
        let (mut all, mut count) = (u128::from(self.bits), self.count);
        for byte in bytes.iter().map(|&byte| u128::from(byte)) {
            all = if order == BitOrder::HighFirst { all << 8 | byte } else { all | byte << count };
            count += 8;
        }
        let count = count - width;
        let (field, left) = match order {
            BitOrder::HighFirst => (all >> count, lowest(all, count)),
            BitOrder::LowFirst => (lowest(all, width), all >> width),
        };
        (field as u64, Spare { bits: left as u8, count })
    }
}

crate::grammar! {
    /// Fields of 0 to 64 bits. Each rule is named after the type that it yields, and takes the width.
    ///
    /// A field consumes each byte that it starts on. The bits that it leaves are a state, from which
    /// the next field goes on until `align` drops them.
    ///
    /// ```
    /// autumn::grammar! {
    ///     grammar ip for [u8] {
    ///         use grammar autumn::bits;
    ///
    ///         pub rule fragment -> (bool, u16) =
    ///             bits::u8({ 2 }) more:bits::flag() offset:bits::u16({ 13 }) { (more, offset) };
    ///     }
    /// }
    ///
    /// assert_eq!(ip::fragment(&[0b0010_0001, 2]), Ok((true, 258)));
    /// ```
    pub grammar bits for [u8] {
        /// At first the highest bit comes first.
        pub state order: CopyState<BitOrder>;
        state spare: CopyState<Spare>;

        /// Matches nothing, and chooses that order.
        pub rule high_first = do { order.set(BitOrder::HighFirst) };
        /// Matches nothing, and chooses that order.
        pub rule low_first = do { order.set(BitOrder::LowFirst) };
        /// Drops what is left of the latest byte, and yields those bits.
        pub rule align -> u8 = left:({ spare.get().bits }) do { spare.set(Spare::default()) } { left };

        /// One bit.
        pub rule flag -> bool = it:field(1, 1) { it == 1 };
        /// Up to 8 bits.
        pub rule u8(width: u32) -> u8 = it:field(width, 8) { it as u8 };
        /// Up to 16 bits.
        pub rule u16(width: u32) -> u16 = it:field(width, 16) { it as u16 };
        /// Up to 32 bits.
        pub rule u32(width: u32) -> u32 = it:field(width, 32) { it as u32 };
        /// Up to 64 bits.
        pub rule u64(width: u32) -> u64 = field(width, 64);
        /// Up to 64 bits, in two's complement.
        pub rule i64(width: u32) -> i64 = it:field(width, 64) {
            it.cast_signed().unbounded_shl(64 - width).unbounded_shr(64 - width)
        };

        rule field(width: u32, most: u32) -> u64 =
            if { width <= most } else "a field of {width} bits does not fit in {most}"
            bytes:take(spare.get().bytes_for(width))
            field:do {
                let (field, left) = spare.get().split(bytes, width, order.get());
                spare.set(left);
                field
            }
            { field };
    }
}
