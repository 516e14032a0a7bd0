//! The headers in a frame. Each length field bounds what follows it, through `within` or `take`.

use std::net::{Ipv4Addr, Ipv6Addr};

use autumn::grammar;

use crate::ast::{Bytes, Extension, Flags, Layer, SackBlock, TcpOption};
use crate::dns::dns;

const ETHERNET: u16 = 1;
/// The family is in the order of the machine that captured it, or of the network.
const BSD_LOOPBACK: [u16; 2] = [0, 108];
/// Either version under its three numbers, IPv4, and IPv6.
const RAW_IP: [u16; 5] = [12, 14, 101, 228, 229];
const LINUX_COOKED: u16 = 113;
const LINUX_COOKED_2: u16 = 276;

const IPV4: u16 = 0x0800;
const IPV6: u16 = 0x86DD;
const VLAN_TAGS: [u16; 3] = [0x8100, 0x88A8, 0x9100];

const MORE_FRAGMENTS: u16 = 1;

const TCP: u8 = 6;
const UDP: u8 = 17;
const AUTHENTICATION: u8 = 51;
/// Hop-by-hop options, routing, and destination options.
const PLAIN_EXTENSIONS: [u8; 3] = [0, 43, 60];

/// DNS itself, multicast DNS and LLMNR.
const DNS_PORTS: [u16; 3] = [53, 5353, 5355];

fn has_dns(source: u16, destination: u16) -> bool {
    DNS_PORTS.contains(&source) || DNS_PORTS.contains(&destination)
}

/// Each system has its own number for IPv6.
fn ether_type_of(family: u8) -> u16 {
    match family {
        2 => IPV4,
        10 | 23 | 24 | 28 | 30 => IPV6,
        _ => 0,
    }
}

grammar! {
    pub grammar layers for [u8] {
        use grammar autumn::binary;
        use grammar autumn::bits;
        use grammar dns;

        /// How many bytes the capture lacks at the end of the current field.
        state lacking: CopyState<u32>;
        /// What the latest IPv6 header says comes after it.
        state upcoming: CopyState<u8>;

        // Frames

        /// All of the visible input, from which the snap length has cut `cut` bytes.
        pub rule frame(link_type: u16, cut: u32) -> Layer<'input> = do { lacking.set(cut) } it:(
              if { link_type == ETHERNET } it:(ethernet / damaged) { it }
            / if { link_type == LINUX_COOKED } it:(linux_cooked / damaged) { it }
            / if { link_type == LINUX_COOKED_2 } it:(linux_cooked_2 / damaged) { it }
            / if { BSD_LOOPBACK.contains(&link_type) } it:(loopback / damaged) { it }
            / if { RAW_IP.contains(&link_type) } it:raw_ip { it }
            / raw
        ) { it };

        rule loopback -> Layer<'input> =
            family:([it] b"\0\0\0" { it } / b"\0\0\0" [it] { it })
            payload:network(ether_type_of(family)) trailer:rest
            => Layer::Loopback;

        rule raw_ip -> Layer<'input> = payload:(ipv4 / ipv6 / damaged) trailer:rest => Layer::RawIp;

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
            &[0x45..=0x4F] bits::u8({ 4 }) _header_length:words
            service:u8 total_length:u16 if { total_length == 0 || total_length >= _header_length }
            identification:u16 flags:bits::u16({ 3 }) fragment_offset:(it:bits::u16({ 13 }) { it * 8 })
            time_to_live:u8 protocol:u8 checksum:u16 source:ipv4_address destination:ipv4_address
            options:sized(Some(_header_length - 20), rest)
            payload:sized(
                total_length.checked_sub(_header_length),
                if { flags & MORE_FRAGMENTS == 0 && fragment_offset == 0 } it:transport(protocol) { it } / raw
            )
            => Layer::Ipv4;

        rule ipv6 -> Layer<'input> =
            &[0x60..=0x6F] bits::u8({ 4 }) traffic_class:bits::u32({ 8 }) flow_label:bits::u32({ 20 })
            payload_length:u16 next_header:u8 hop_limit:u8 source:ipv6_address destination:ipv6_address
            do { upcoming.set(next_header) }
            (extensions, payload):sized(
                Some(payload_length).filter(|it| *it > 0),
                all:extension* (!length_unit / is_cut) it:transport(upcoming.get()) { (all, it) }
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

        /// A field, or as much of it as was captured. Where the network card splits segments, the
        /// sender leaves the length at zero.
        rule sized<T>(length: Option<u16>, field: rule<T>) -> T =
              if { length.is_none() } it:field { it }
            / if { length.is_some() } length:({ u32::from(length.unwrap_or(0)) }) it:(
                  scoped(lacking, do { lacking.set(0) } it:within(length, field) { it })
                / !take(length) &take(length.saturating_sub(lacking.get())) it:field { it }
            ) { it };

        rule is_cut = if { lacking.get() > 0 };
        /// The length of a header.
        rule words -> u16 = it:bits::u16({ 4 }) { it * 4 };

        rule ipv4_address -> Ipv4Addr = bits:u32 { bits.into() };
        rule ipv6_address -> Ipv6Addr = bits:binary::u128_be() { bits.into() };

        // TCP and UDP

        rule transport(protocol: u8) -> Layer<'input> =
              if { protocol == TCP } it:(tcp / damaged) { it }
            / if { protocol == UDP } it:(udp / damaged) { it }
            / raw;

        rule tcp -> Layer<'input> =
            source_port:u16 destination_port:u16 sequence:u32 acknowledgment:u32
            _header_length:words if { _header_length >= 20 } flags:(it:bits::u16({ 12 }) { Flags(it) })
            window:u16 checksum:u16 urgent_pointer:u16
            options:sized(Some(_header_length - 20), option*)
            messages:&(if { has_dns(source_port, destination_port) } it:framed_dns { it })* data:rest
            => Layer::Tcp;

        /// Streams are not reassembled, so this is only right if the segment starts with a message.
        rule framed_dns -> Layer<'input> = length:u16 it:sized(Some(length), message) { it };

        rule udp -> Layer<'input> =
            source_port:u16 destination_port:u16 length:u16 if { length == 0 || length >= 8 } checksum:u16
            payload:sized(
                length.checked_sub(8),
                if { has_dns(source_port, destination_port) } it:(message / damaged) { it } / raw
            )
            trailer:rest
            => Layer::Udp;

        rule message -> Layer<'input> = dns::message({ lacking.get() > 0 });

        /// After the first two, each has a kind and a length, which counts those two bytes.
        rule option -> TcpOption<'input> =
              [0] padding:rest => TcpOption::EndOfOptions
            / [1] => TcpOption::NoOperation
            / [2] [4] size:u16 => TcpOption::MaximumSegmentSize(size)
            / [3] [3] shift:u8 => TcpOption::WindowScale(shift)
            / [4] [2] => TcpOption::SackPermitted
            / [5] _length:[2..] blocks:within(_length - 2, (left:u32 right:u32 => SackBlock)+) => TcpOption::Sack
            / [8] [10] value:u32 echo:u32 => TcpOption::Timestamps
            / kind:[6 | 7 | 9..] _length:[2..] data:bytes(usize::from(_length) - 2) => TcpOption::UnknownOption
            / is_cut data:rest if { !data.0.is_empty() } => TcpOption::CutOption;

        // Bytes

        rule damaged -> Layer<'input> = is_cut it:raw { it } / malformed;
        rule raw -> Layer<'input> = bytes:rest => Layer::Raw(bytes);
        rule malformed -> Layer<'input> = bytes:rest => Layer::Malformed(bytes);

        rule bytes(count: usize) -> Bytes<'input> = it:take(count) { Bytes(it) };
        rule rest -> Bytes<'input> = it:$([_]*) { Bytes(it) };

        rule u8 -> u8 = binary::u8();
        rule u16 -> u16 = binary::u16_be();
        rule u32 -> u32 = binary::u32_be();
    }
}
