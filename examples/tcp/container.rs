//! The two file formats, as a stream of headers and packets.

use autumn::{ByteOrder, grammar};

use crate::ast::{Bytes, Record};
use crate::layers::layers;

const INTERFACE: u32 = 1;
const OLD_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
const PACKET: u32 = 6;

const END_OF_OPTIONS: u16 = 0;
const COMMENT: u16 = 1;
const NAME: u16 = 2;
const RESOLUTION: u16 = 9;
const TIME_OFFSET: u16 = 14;

/// A length beyond this is damage, and not worth waiting for.
const LONGEST: u32 = 1 << 25;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Format {
    #[default]
    Unknown,
    Pcap {
        link_type: u16,
        nanoseconds: bool,
    },
    Pcapng,
}

/// What the packets of an interface need to know of it.
#[derive(Clone, Copy, PartialEq)]
pub struct Link {
    link_type: u16,
    snap_length: u32,
    ticks_per_second: u64,
    offset: i64,
}

impl Link {
    /// Seconds and nanoseconds.
    fn time(self, ticks: u64) -> (u64, u64) {
        let fraction = u128::from(ticks % self.ticks_per_second) * 1_000_000_000;
        let nanoseconds = (fraction / u128::from(self.ticks_per_second)) as u64;
        ((ticks / self.ticks_per_second).saturating_add_signed(self.offset), nanoseconds)
    }
}

enum BlockOption<'a> {
    Text(u16, &'a [u8]),
    TicksPerSecond(u64),
    Offset(i64),
    Other,
}

fn texts(options: &[BlockOption], wanted: u16) -> Vec<String> {
    let text = |option: &BlockOption| match *option {
        BlockOption::Text(code, text) if code == wanted => {
            Some(String::from_utf8_lossy(text).into())
        }
        _ => None,
    };
    options.iter().filter_map(text).collect()
}

fn link(link_type: u16, snap_length: u32, options: &[BlockOption]) -> Link {
    let usual = Link { link_type, snap_length, ticks_per_second: 1_000_000, offset: 0 };
    options.iter().fold(usual, |link, option| match *option {
        BlockOption::TicksPerSecond(ticks_per_second) => Link { ticks_per_second, ..link },
        BlockOption::Offset(offset) => Link { offset, ..link },
        _ => link,
    })
}

grammar! {
    pub grammar capture for [u8] {
        use grammar autumn::endian;
        use grammar layers;

        state format: CopyState<Format>;
        /// Those of the current section, by their numbers.
        state links: SymbolTable<u32, Link>;

        #[stream]
        pub rule record -> Record<'input> =
              if { format.get() == Format::Unknown } it:(file_header / section / compressed) { it }
            / if { format.get() == Format::Pcapng } it:(section / block) { it }
            / pcap_packet;

        rule compressed -> Record<'input> =
            quiet(b"\x1F\x8B") {? Err("this is compressed; pipe it through `gunzip`") };

        // pcap

        /// The upper half of the link type tells of checksums, which end up in a frame's trailer.
        rule file_header -> Record<'input> =
            (_order, nanoseconds):&magic ~ do { endian.order.set(_order) }
            (snap_length, link_type):whole(24, "the file's header",
                magic major:u16 ~ if { major == 2 } else "this is version {major} of pcap, not 2"
                take(10) snap_length:u32 link_type:u32 { (snap_length, (link_type & 0xFFFF) as u16) })
            do { format.set(Format::Pcap { link_type, nanoseconds }) }
            => Record::Capture { format: crate::ast::Format { big_endian: _order == ByteOrder::Big, nanoseconds } };

        #[label = "the magic number of a pcap or pcapng file"]
        rule magic -> (ByteOrder, bool) =
              b"\xA1\xB2\xC3\xD4" { (ByteOrder::Big, false) }
            / b"\xD4\xC3\xB2\xA1" { (ByteOrder::Little, false) }
            / b"\xA1\xB2\x3C\x4D" { (ByteOrder::Big, true) }
            / b"\x4D\x3C\xB2\xA1" { (ByteOrder::Little, true) };

        rule pcap_packet -> Record<'input> =
            _file:({ match format.get() {
                Format::Pcap { link_type, nanoseconds } => Some((link_type, if nanoseconds { 1 } else { 1000 })),
                _ => None,
            } })
            if { _file.is_some() } (_link_type, _unit):({ _file.unwrap_or_default() })
            (seconds, fraction, captured_length, original_length):whole(16, "a packet's header",
                seconds:u32 fraction:u32 captured:length original:u32 { (seconds, fraction, captured, original) })
            frame:whole(captured_length, "a packet",
                layers::frame({ _link_type }, { original_length.saturating_sub(captured_length) }))
            => Record::Packet {
                interface: None, seconds: u64::from(seconds), nanoseconds: u64::from(fraction) * _unit,
                comments: Vec::new(),
            };

        // pcapng

        /// Its length comes ahead of the mark that tells how to read it.
        rule section -> Record<'input> =
            &quiet(b"\x0A\x0D\x0D\x0A") ~ order:&whole(12, "a section's header", take(8) it:byte_order { it })
            do { endian.order.set(order); format.set(Format::Pcapng); links.clear() }
            it:framed(
                take(4) _major:u16 ~ if { _major == 1 } else "this is version {_major} of pcapng, not 1"
                take(10) options:options
                => Record::Section { big_endian: order == ByteOrder::Big, comments: texts(&options, COMMENT) })
            { it };

        #[label = "the byte-order mark of pcapng"]
        rule byte_order -> ByteOrder = b"\x1A\x2B\x3C\x4D" { ByteOrder::Big } / b"\x4D\x3C\x2B\x1A" { ByteOrder::Little };

        rule block -> Record<'input> = kind:&whole(8, "a block's header", it:u32 take(4) { it }) it:framed(body(kind)) { it };

        /// A block has its kind, and its length on either side of its body.
        rule framed(body: rule<Record<'input>>) -> Record<'input> =
            size:&(take(4) it:length ~ if { it >= 12 && it % 4 == 0 } else "no block can have {it} bytes" { it })
            it:whole(size, "a block",
                take(8) it:within(size - 12, body)
                again:u32 if { again == size } else "this block starts with the length {size}, but ends with {again}"
                { it })
            { it };

        rule body(kind: u32) -> Record<'input> =
              if { kind == INTERFACE } ~ it:interface { it }
            / if { kind == PACKET } ~ number:u32 it:timed_packet(number) { it }
            / if { kind == OLD_PACKET } ~ number:u16 _drops:u16 it:timed_packet(number.into()) { it }
            / if { kind == SIMPLE_PACKET } ~ it:simple_packet { it }
            / data:$([_]*) => Record::Block { kind, data: Bytes(data) };

        rule interface -> Record<'input> =
            link_type:u16 take(2) snap_length:u32 options:options
            do { links.insert(links.len() as u32, link(link_type, snap_length, &options)); }
            => Record::Interface { name: texts(&options, NAME).pop() };

        rule link(number: u32) -> Link =
            {? links.get(&number).copied().ok_or_else(|| format!("no interface {number} was described")) };

        rule timed_packet(number: u32) -> Record<'input> =
            _link:link(number) (seconds, nanoseconds):(high:u32 low:u32 { _link.time(u64::from(high) << 32 | u64::from(low)) })
            captured_length:u32 original_length:u32
            frame:padded(captured_length, layers::frame({ _link.link_type }, { original_length.saturating_sub(captured_length) }))
            options:options
            => Record::Packet { interface: Some(number), comments: texts(&options, COMMENT) };

        /// It has no time, and is as long as the first interface allows.
        rule simple_packet -> Record<'input> =
            _link:link(0) original_length:u32
            captured_length:({ if _link.snap_length == 0 { original_length } else { original_length.min(_link.snap_length) } })
            frame:padded(captured_length, layers::frame({ _link.link_type }, { original_length - captured_length }))
            => Record::Packet { interface: Some(0), seconds: 0_u64, nanoseconds: 0_u64, comments: Vec::new() };

        rule options -> Vec<BlockOption<'input>> =
            all:(code:u16 if { code != END_OF_OPTIONS } ~ size:u16 it:padded(size.into(), option(code)) { it })*
            (b"\0\0" [_]*)? { all };

        /// Packets use some of the interface's codes for other things, in other lengths.
        rule option(code: u16) -> BlockOption<'input> =
              if { code == COMMENT || code == NAME } text:$([_]*) { BlockOption::Text(code, text) }
            / if { code == RESOLUTION } [power] eof ~ {?
                let base: u64 = if power & 0x80 == 0 { 10 } else { 2 };
                base.checked_pow((power & 0x7F).into()).map(BlockOption::TicksPerSecond).ok_or("this unit of time is too small")
            }
            / if { code == TIME_OFFSET } seconds:endian::i64() eof { BlockOption::Offset(seconds) }
            / [_]* { BlockOption::Other };

        rule padded<T>(size: u32, part: rule<T>) -> T = it:within(size, part) take(size.wrapping_neg() % 4) { it };

        // Both

        /// A part of the file that must be there in full.
        rule whole<T>(size: u32, what: &'static str, part: rule<T>) -> T =
              within(size, part)
            / !take(size) rest:$([_]*) {?
                Err(format!("the file is truncated: {what} takes {size} bytes, but has {}", rest.len()))
            };

        rule length -> u32 = it:u32 ~ if { it <= LONGEST } else "the file is damaged: a length of {it} bytes is too large" { it };
        rule u16 -> u16 = endian::u16();
        rule u32 -> u32 = endian::u32();
    }
}
