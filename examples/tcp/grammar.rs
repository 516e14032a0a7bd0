//! The grammar. Each length field bounds what follows it, through `within` or `take`.

use std::net::{Ipv4Addr, Ipv6Addr};

use autumn::grammar;

use crate::ast::{Bytes, Capture, Extension, Flags, Format, Layer, Packet, SackBlock, TcpOption};

const ETHERNET: u16 = 1;
const LINUX_COOKED: u16 = 113;
const LINUX_COOKED_2: u16 = 276;

const IPV4: u16 = 0x0800;
const IPV6: u16 = 0x86DD;
const VLAN_TAGS: [u16; 3] = [0x8100, 0x88A8, 0x9100];

const MORE_FRAGMENTS: u16 = 1;

const TCP: u8 = 6;
const AUTHENTICATION: u8 = 51;
/// Hop-by-hop options, routing, and destination options.
const PLAIN_EXTENSIONS: [u8; 3] = [0, 43, 60];

grammar! {
    pub grammar pcap for [u8] {
        use grammar autumn::binary;

        state file: CopyState<Format>;
        /// Whether the capture lacks the end of the current packet.
        state is_cut_short: CopyState<bool>;
        /// What the latest IPv6 header says comes after it.
        state upcoming: CopyState<u8>;

        // The file

        pub rule capture -> Capture<'input> =
            format:(&magic / other_format) do { file.set(format) }
            (snap_length, link_type):whole(24, "the file's header", file_header)
            packets:(!eof it:packet(link_type) { it })*
            => Capture;

        #[label = "the magic number of a pcap file"]
        rule magic -> Format =
              b"\xA1\xB2\xC3\xD4" { Format { big_endian: true, nanoseconds: false } }
            / b"\xD4\xC3\xB2\xA1" { Format { big_endian: false, nanoseconds: false } }
            / b"\xA1\xB2\x3C\x4D" { Format { big_endian: true, nanoseconds: true } }
            / b"\x4D\x3C\xB2\xA1" { Format { big_endian: false, nanoseconds: true } };

        rule other_format -> Format = advice:quiet(
              b"\x0A\x0D\x0D\x0A" { "this is pcapng; convert it with `editcap -F pcap`" }
            / b"\x1F\x8B" { "this is compressed; unpack it with `gunzip`" }
        ) {? Err(advice) };

        /// The upper half of the link type tells of checksums, which end up in a frame's trailer.
        rule file_header -> (u32, u16) =
            magic major:file_u16 ~ if { major == 2 } else "this is version {major} of pcap, not 2"
            _minor:file_u16 _reserved:take(8) snap_length:file_u32 link_type:file_u32
            { (snap_length, (link_type & 0xFFFF) as u16) };

        rule packet(link_type: u16) -> Packet<'input> =
            (seconds, nanoseconds, captured_length, original_length):whole(16, "a packet's header", packet_header)
            do { is_cut_short.set(captured_length < original_length) }
            frame:whole(captured_length, "a packet", frame(link_type))
            => Packet;

        rule packet_header -> (u32, u64, u32, u32) =
            seconds:file_u32 nanoseconds:fraction captured:file_u32 original:file_u32
            { (seconds, nanoseconds, captured, original) };

        rule fraction -> u64 = it:file_u32 { u64::from(it) * if file.get().nanoseconds { 1 } else { 1000 } };
        rule file_u16 -> u16 = if { file.get().big_endian } it:u16 { it } / binary::u16_le();
        rule file_u32 -> u32 = if { file.get().big_endian } it:u32 { it } / binary::u32_le();

        /// A part of the file that must be there in full.
        rule whole<T>(size: u32, what: &'static str, part: rule<T>) -> T =
              within(size, part)
            / rest:rest {?
                Err(format!("the file is truncated: {what} takes {size} bytes, but has {}", rest.0.len()))
            };

        // Frames

        rule frame(link_type: u16) -> Layer<'input> =
              if { link_type == ETHERNET } it:(ethernet / damaged) { it }
            / if { link_type == LINUX_COOKED } it:(linux_cooked / damaged) { it }
            / if { link_type == LINUX_COOKED_2 } it:(linux_cooked_2 / damaged) { it }
            / raw;

        rule ethernet -> Layer<'input> =
            destination:bytes(6) source:bytes(6) _type:u16 (vlans, ether_type):tags(_type)
            payload:network(ether_type) trailer:rest
            => Layer::Ethernet;

        rule linux_cooked -> Layer<'input> =
            packet_type:u16 hardware_type:u16 _length:u16 address:link_address(_length)
            _type:u16 (vlans, ether_type):tags(_type) payload:network(ether_type) trailer:rest
            => Layer::LinuxCooked { interface: None };

        rule linux_cooked_2 -> Layer<'input> =
            _type:u16 _reserved:u16 interface:u32 hardware_type:u16 packet_type:u8
            _length:u8 address:link_address(_length.into())
            (vlans, ether_type):tags(_type) payload:network(ether_type) trailer:rest
            => Layer::LinuxCooked { packet_type: u16::from(packet_type) };

        /// Its field has eight bytes, however long the address is.
        rule link_address(length: u16) -> Bytes<'input> =
            within(8, it:bytes(length.min(8).into()) rest { it });

        /// The numbers of the VLANs, and the type of what is inside them.
        rule tags(outer: u16) -> (Vec<u16>, u16) =
              if { VLAN_TAGS.contains(&outer) }
              first:vlan others:(tag:u16 if { VLAN_TAGS.contains(&tag) } it:vlan { it })* inner:u16
              { ([vec![first], others].concat(), inner) }
            / if { !VLAN_TAGS.contains(&outer) } { (Vec::new(), outer) };
        rule vlan -> u16 = it:u16 { it & 0xFFF };

        // IP

        rule network(ether_type: u16) -> Layer<'input> =
              if { ether_type == IPV4 } it:(ipv4 / damaged) { it }
            / if { ether_type == IPV6 } it:(ipv6 / damaged) { it }
            / raw;

        rule ipv4 -> Layer<'input> =
            _header_length:([it @ 0x45..=0x4F] { u16::from(it & 0xF) * 4 })
            service:u8 total_length:u16 if { total_length == 0 || total_length >= _header_length }
            identification:u16 (flags, fragment_offset):(it:u16 { (it >> 13, (it & 0x1FFF) * 8) })
            time_to_live:u8 protocol:u8 checksum:u16 source:ipv4_address destination:ipv4_address
            options:within(_header_length - 20, rest)
            payload:sized(
                total_length.checked_sub(_header_length),
                if { flags & MORE_FRAGMENTS == 0 && fragment_offset == 0 } it:transport(protocol) { it } / raw
            )
            => Layer::Ipv4;

        rule ipv6 -> Layer<'input> =
            (traffic_class, flow_label):(it:u32 if { it >> 28 == 6 } { (it >> 20 & 0xFF, it & 0xF_FFFF) })
            payload_length:u16 next_header:u8 hop_limit:u8 source:ipv6_address destination:ipv6_address
            do { upcoming.set(next_header) }
            (extensions, payload):sized(
                Some(payload_length).filter(|it| *it > 0),
                all:extension* !length_unit it:transport(upcoming.get()) { (all, it) }
            )
            => Layer::Ipv6;

        rule extension -> Extension<'input> =
            _unit:length_unit next_header:u8 _length:u8 data:bytes(6 + _unit * usize::from(_length))
            do { upcoming.set(next_header) }
            => Extension;

        /// Fails unless an extension header is next.
        rule length_unit -> usize =
              if { PLAIN_EXTENSIONS.contains(&upcoming.get()) } { 8 }
            / if { upcoming.get() == AUTHENTICATION } { 4 };

        /// Where the network card splits segments, the sender leaves the length at zero.
        rule sized<T>(length: Option<u16>, payload: rule<T>) -> T =
              if { length.is_some() } it:within(length.unwrap_or(0), payload) { it }
            / if { length.is_none() && !is_cut_short.get() } it:payload { it };

        rule ipv4_address -> Ipv4Addr = bits:u32 { bits.into() };
        rule ipv6_address -> Ipv6Addr = bits:binary::u128_be() { bits.into() };

        // TCP

        rule transport(protocol: u8) -> Layer<'input> =
              if { protocol == TCP } it:(tcp / malformed) { it }
            / raw;

        rule tcp -> Layer<'input> =
            source_port:u16 destination_port:u16 sequence:u32 acknowledgment:u32
            (_header_length, flags):(it:u16 { ((it >> 12) * 4, Flags(it & 0xFFF)) }) if { _header_length >= 20 }
            window:u16 checksum:u16 urgent_pointer:u16
            options:within(_header_length - 20, option*) data:rest
            => Layer::Tcp;

        /// After the first two, each has a kind and a length, which counts those two bytes.
        rule option -> TcpOption<'input> =
              [0] padding:rest => TcpOption::EndOfOptions
            / [1] => TcpOption::NoOperation
            / [2] [4] size:u16 => TcpOption::MaximumSegmentSize(size)
            / [3] [3] shift:u8 => TcpOption::WindowScale(shift)
            / [4] [2] => TcpOption::SackPermitted
            / [5] _length:[2..] blocks:within(_length - 2, (left:u32 right:u32 => SackBlock)+) => TcpOption::Sack
            / [8] [10] value:u32 echo:u32 => TcpOption::Timestamps
            / kind:[6 | 7 | 9..] _length:[2..] data:bytes(usize::from(_length) - 2) => TcpOption::UnknownOption;

        // Bytes

        rule damaged -> Layer<'input> = if { is_cut_short.get() } it:raw { it } / malformed;
        rule raw -> Layer<'input> = bytes:rest => Layer::Raw(bytes);
        rule malformed -> Layer<'input> = bytes:rest => Layer::Malformed(bytes);

        rule bytes(count: usize) -> Bytes<'input> = it:take(count) { Bytes(it) };
        rule rest -> Bytes<'input> = it:$([_]*) { Bytes(it) };

        rule u8 -> u8 = binary::u8();
        rule u16 -> u16 = binary::u16_be();
        rule u32 -> u32 = binary::u32_be();
    }
}
