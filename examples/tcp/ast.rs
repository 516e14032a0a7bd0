//! The tree. Lengths count bytes.

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use autumn::Ast;

/// What a file is a stream of.
#[derive(Ast)]
pub enum Record<'a> {
    /// The header of a pcap file.
    Capture {
        format: Format,
        snap_length: u32,
        link_type: u16,
    },
    /// That of a pcapng file, which may have several.
    Section {
        big_endian: bool,
        comments: Vec<String>,
    },
    Interface {
        link_type: u16,
        snap_length: u32,
        name: Option<String>,
    },
    Packet {
        interface: Option<u32>,
        seconds: u64,
        nanoseconds: u64,
        captured_length: u32,
        original_length: u32,
        comments: Vec<String>,
        frame: Layer<'a>,
    },
    /// Any other block of pcapng.
    Block {
        kind: u32,
        data: Bytes<'a>,
    },
}

/// What the magic number says.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Format {
    pub big_endian: bool,
    pub nanoseconds: bool,
}

/// A header and what it carries.
#[derive(Ast)]
pub enum Layer<'a> {
    Ethernet {
        destination: Bytes<'a>,
        source: Bytes<'a>,
        vlans: Vec<u16>,
        ether_type: u16,
        payload: Box<Layer<'a>>,
        trailer: Bytes<'a>,
    },
    LinuxCooked {
        interface: Option<u32>,
        packet_type: u16,
        hardware_type: u16,
        address: Bytes<'a>,
        vlans: Vec<u16>,
        ether_type: u16,
        payload: Box<Layer<'a>>,
        trailer: Bytes<'a>,
    },
    Loopback {
        family: u8,
        payload: Box<Layer<'a>>,
        trailer: Bytes<'a>,
    },
    RawIp {
        payload: Box<Layer<'a>>,
        trailer: Bytes<'a>,
    },
    Ipv4 {
        source: Ipv4Addr,
        destination: Ipv4Addr,
        service: u8,
        total_length: u16,
        identification: u16,
        flags: u16,
        fragment_offset: u16,
        time_to_live: u8,
        protocol: u8,
        checksum: u16,
        options: Bytes<'a>,
        payload: Box<Layer<'a>>,
    },
    Ipv6 {
        source: Ipv6Addr,
        destination: Ipv6Addr,
        traffic_class: u32,
        flow_label: u32,
        payload_length: u16,
        next_header: u8,
        hop_limit: u8,
        extensions: Vec<Extension<'a>>,
        payload: Box<Layer<'a>>,
    },
    Tcp {
        source_port: u16,
        destination_port: u16,
        sequence: u32,
        acknowledgment: u32,
        flags: Flags,
        window: u16,
        checksum: u16,
        urgent_pointer: u16,
        options: Vec<TcpOption<'a>>,
        data: Bytes<'a>,
        /// The DNS messages that the data starts with.
        messages: Vec<Layer<'a>>,
    },
    Udp {
        source_port: u16,
        destination_port: u16,
        length: u16,
        checksum: u16,
        payload: Box<Layer<'a>>,
        trailer: Bytes<'a>,
    },
    Dns {
        id: u16,
        is_response: bool,
        opcode: u8,
        /// From "authoritative" down to "checking disabled".
        flags: u8,
        response_code: u8,
        questions: Vec<Question<'a>>,
        answers: Vec<Resource<'a>>,
        authorities: Vec<Resource<'a>>,
        additionals: Vec<Resource<'a>>,
    },
    /// Another protocol, a fragment, or a header that the capture cut short.
    Raw(Bytes<'a>),
    /// All of it was captured, but its header contradicts itself or its length.
    Malformed(Bytes<'a>),
}

/// An extension header of IPv6.
#[derive(Ast)]
pub struct Extension<'a> {
    pub next_header: u8,
    pub data: Bytes<'a>,
}

#[derive(Ast)]
pub enum TcpOption<'a> {
    EndOfOptions {
        padding: Bytes<'a>,
    },
    NoOperation,
    MaximumSegmentSize(u16),
    WindowScale(u8),
    SackPermitted,
    Sack {
        blocks: Vec<SackBlock>,
    },
    Timestamps {
        value: u32,
        echo: u32,
    },
    UnknownOption {
        kind: u8,
        data: Bytes<'a>,
    },
    /// As much of one as was captured.
    CutOption {
        data: Bytes<'a>,
    },
}

#[derive(Ast)]
pub struct SackBlock {
    pub left: u32,
    pub right: u32,
}

#[derive(Ast)]
pub struct Question<'a> {
    pub name: Name<'a>,
    pub kind: u16,
    pub class: u16,
}

#[derive(Ast)]
pub struct Resource<'a> {
    pub name: Name<'a>,
    pub kind: u16,
    pub class: u16,
    pub time_to_live: u32,
    pub data: ResourceData<'a>,
}

#[derive(Ast)]
pub enum ResourceData<'a> {
    Address(IpAddr),
    Target(Name<'a>),
    Mail {
        preference: u16,
        exchange: Name<'a>,
    },
    Texts(Vec<String>),
    Service {
        priority: u16,
        weight: u16,
        port: u16,
        target: Name<'a>,
    },
    Authority {
        server: Name<'a>,
        mailbox: Name<'a>,
        serial: u32,
        refresh: u32,
        retry: u32,
        expire: u32,
        minimum: u32,
    },
    Opaque(Bytes<'a>),
}

/// The labels of a domain name. They show with dots, and with the escapes of a zone file.
pub struct Name<'a>(pub Vec<&'a [u8]>);

impl fmt::Debug for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, label) in self.0.iter().enumerate() {
            f.write_str(if index > 0 { "." } else { "" })?;
            label.iter().try_for_each(|&byte| match byte {
                b'.' | b'\\' => write!(f, "\\{}", char::from(byte)),
                b'!'..=b'~' => write!(f, "{}", char::from(byte)),
                _ => write!(f, "\\{byte:03}"),
            })?;
        }
        f.write_str(if self.0.is_empty() { "." } else { "" })
    }
}

/// Shows its start in hexadecimal, and the length if there is more.
pub struct Bytes<'a>(pub &'a [u8]);

impl fmt::Debug for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const SHOWN: usize = 16;
        f.write_str("<")?;
        self.0.iter().take(SHOWN).try_for_each(|byte| write!(f, "{byte:02x}"))?;
        match self.0.len() {
            0..=SHOWN => f.write_str(">"),
            length => write!(f, "…{length}B>"),
        }
    }
}

/// The twelve bits after a TCP header's length. They show as `SYN|ACK`.
pub struct Flags(pub u16);

impl fmt::Debug for Flags {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const NAMES: [&str; 12] =
            ["FIN", "SYN", "RST", "PSH", "ACK", "URG", "ECE", "CWR", "AE", "R9", "R10", "R11"];
        let set: Vec<_> =
            (0..12).filter(|bit| self.0 >> bit & 1 == 1).map(|bit| NAMES[bit]).collect();
        f.write_str(&if set.is_empty() { "none".to_owned() } else { set.join("|") })
    }
}
