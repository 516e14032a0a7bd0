use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::sync::Mutex;

use autumn::{Options, ParseError};

use super::TCP;
use crate::common::arguments::Mode;
use crate::common::output::{Output, Streams};
use crate::common::{Example, records};

const TREE: Mode = Mode::Tree { spans: false };

/// Whether it parsed, and what standard error got.
fn run(input: &mut dyn Read, mode: Mode, stdout: &mut (dyn Write + Send)) -> (bool, String) {
    let mut stderr = Vec::new();
    let mut output =
        Output::new(mode, true, Streams { stdout, stderr: &mut stderr, colored: false });
    let parsed = records::file(("f", input), super::read, (mode, Options::default()), &mut output);
    drop(output);
    (parsed.unwrap(), String::from_utf8(stderr).unwrap())
}

/// What a valid file prints.
fn printed(mut file: &[u8], mode: Mode) -> String {
    let mut stdout = Vec::new();
    assert_eq!(run(&mut file, mode, &mut stdout), (true, String::new()));
    String::from_utf8(stdout).unwrap()
}

fn tree(file: impl AsRef<[u8]>) -> String {
    printed(file.as_ref(), TREE)
}

fn counts(file: impl AsRef<[u8]>) -> BTreeMap<String, usize> {
    let lines = printed(file.as_ref(), Mode::Count);
    let pairs = lines.lines().map(|line| line["f\t".len()..].split_once('\t').unwrap());
    pairs.map(|(kind, count)| (kind.into(), count.parse().unwrap())).collect()
}

fn error(file: impl AsRef<[u8]>) -> Option<ParseError> {
    let fault = super::read(&mut file.as_ref(), Options::default(), &mut |_, _| Ok(()));
    fault.unwrap().map(|it| it.error)
}

fn message(file: impl AsRef<[u8]>) -> String {
    error(file).unwrap().to_string()
}

const FORMATS: [(bool, u32); 4] =
    [(false, 0xA1B2_C3D4), (true, 0xA1B2_C3D4), (false, 0xA1B2_3C4D), (true, 0xA1B2_3C4D)];

/// A file of frames, each with the number of its bytes that the capture lacks.
fn file_in((big_endian, magic): (bool, u32), link_type: u32, frames: &[(&[u8], u32)]) -> Vec<u8> {
    let bytes = |it: u32| if big_endian { it.to_be_bytes() } else { it.to_le_bytes() };
    let version = if big_endian { 0x2_0004 } else { 0x4_0002 };
    let mut file = [magic, version, 0, 0, 65_535, link_type].map(bytes).concat();
    for (frame, lacking) in frames {
        let length = u32::try_from(frame.len()).unwrap();
        file.extend([7, 9, length, length + lacking].map(bytes).concat());
        file.extend(*frame);
    }
    file
}

fn file(frame: &[u8]) -> Vec<u8> {
    file_in(FORMATS[0], 1, &[(frame, 0)])
}

fn length(size: usize) -> [u8; 2] {
    u16::try_from(size).unwrap().to_be_bytes()
}

fn ethernet(ether_type: u16, payload: &[u8]) -> Vec<u8> {
    [&[1; 6][..], &[2; 6], &ether_type.to_be_bytes(), payload].concat()
}

fn ipv4(protocol: u8, payload: &[u8]) -> Vec<u8> {
    let rest = [0, 5, 0x40, 0, 64, protocol, 0, 3, 127, 0, 0, 1, 127, 0, 0, 2];
    [&[0x45, 0][..], &length(20 + payload.len()), &rest, payload].concat()
}

fn ipv6(next_header: u8, payload: &[u8]) -> Vec<u8> {
    let addresses = [1u128.to_be_bytes(); 2].concat();
    [&[0x61, 0x20, 0, 3][..], &length(payload.len()), &[next_header, 64], &addresses, payload]
        .concat()
}

fn tcp(options: &[u8], data: &[u8]) -> Vec<u8> {
    let words = u8::try_from(5 + options.len() / 4).unwrap();
    let header = [0, 80, 1, 0, 0, 0, 0, 1, 0, 0, 0, 2, words << 4, 0x12, 0, 3, 0, 4, 0, 5];
    [&header, options, data].concat()
}

fn over_ipv4(segment: &[u8]) -> Vec<u8> {
    ethernet(0x0800, &ipv4(6, segment))
}

/// The kinds of the nodes below the first packet.
fn layers(file: &[u8]) -> String {
    let printed = tree(file);
    let kinds = printed.lines().skip(2).filter_map(|line| line.split_whitespace().nth(1));
    kinds.collect::<Vec<_>>().join(" ")
}

#[test]
fn reads_every_field() {
    let options = [
        &[2, 4, 5, 180, 3, 3, 7, 4, 2, 1][..],
        &[5, 10, 0, 0, 0, 1, 0, 0, 0, 2],
        &[8, 10, 0, 0, 0, 3, 0, 0, 0, 4],
        &[30, 3, 9, 0, 0, 0],
    ];
    let frame = [over_ipv4(&tcp(&options.concat(), b"hi")), vec![0xEE]].concat();
    let expected = "\
Capture format=Format { big_endian: false, nanoseconds: false } snap_length=65535 link_type=1
  packets: Packet seconds=7 nanoseconds=9000 captured_length=93 original_length=93
    frame: Ethernet destination=<010101010101> source=<020202020202> ether_type=2048 trailer=<ee>
      payload: Ipv4 source=127.0.0.1 destination=127.0.0.2 service=0 total_length=78 \
identification=5 flags=2 fragment_offset=0 time_to_live=64 protocol=6 checksum=3 options=<>
        payload: Tcp source_port=80 destination_port=256 sequence=1 acknowledgment=2 flags=SYN|ACK \
window=3 checksum=4 urgent_pointer=5 data=<6869>
          options: MaximumSegmentSize 1460
          options: WindowScale 7
          options: SackPermitted
          options: NoOperation
          options: Sack
            blocks: SackBlock left=1 right=2
          options: Timestamps value=3 echo=4
          options: UnknownOption kind=30 data=<09>
          options: EndOfOptions padding=<0000>
";
    assert_eq!(tree(file(&frame)), expected);
    let counts = counts(TCP.sample);
    assert_eq!(["Ipv4", "Ipv6", "Tcp", "Raw"].map(|kind| counts[kind]), [11, 11, 20, 2]);
}

#[test]
fn the_magic_number_sets_byte_order_and_unit() {
    let frame = over_ipv4(&tcp(&[], b""));
    for (format, nanoseconds) in FORMATS.into_iter().zip([9000, 9000, 9, 9]) {
        let file = file_in(format, 1, &[(&frame, 0)]);
        assert!(tree(&file).contains(&format!("seconds=7 nanoseconds={nanoseconds} ")));
        assert_eq!(layers(&file), "Ethernet Ipv4 Tcp");
    }
}

#[test]
fn reads_cooked_frames_vlans_and_extension_headers() {
    let extensions = [&[51, 1][..], &[0; 14], &[6, 1], &[0; 10]].concat();
    let packet = ipv6(0, &[extensions, tcp(&[], b"")].concat());
    let address = [1, 2, 3, 4, 5, 6, 0, 0];
    let first = [&[0, 4, 3, 4, 0, 6][..], &address, &[0x86, 0xDD], &packet].concat();
    let second = [&[0x86, 0xDD, 0, 0, 0, 0, 0, 1, 3, 4, 4, 6][..], &address, &packet].concat();
    for (link_type, frame) in [(113, first), (276, second)] {
        let file = file_in(FORMATS[0], link_type, &[(&frame, 0)]);
        assert_eq!(layers(&file), "LinuxCooked Ipv6 Extension Extension Tcp");
        assert!(tree(&file).contains("packet_type=4 hardware_type=772 address=<010203040506>"));
        assert!(tree(&file).contains("traffic_class=18 flow_label=3"));
    }
    let tagged =
        file(&ethernet(0x88A8, &[&[0x20, 5, 0x81, 0, 0, 6, 0x86, 0xDD], &packet[..]].concat()));
    assert_eq!(layers(&tagged), "Ethernet Ipv6 Extension Extension Tcp");
    assert!(tree(&tagged).contains("vlans=[5, 6] ether_type=34525"), "{}", tree(&tagged));
}

#[test]
fn other_protocols_and_fragments_stay_raw() {
    assert_eq!(layers(&file_in(FORMATS[0], 105, &[(b"radio", 0)])), "Raw");
    assert_eq!(layers(&file(&ethernet(0x0806, b"arp"))), "Ethernet Raw");
    assert_eq!(layers(&file(&ethernet(0x0800, &ipv4(1, b"icmp")))), "Ethernet Ipv4 Raw");
    assert_eq!(layers(&file(&ethernet(0x86DD, &ipv6(44, &[6; 28])))), "Ethernet Ipv6 Raw");
    for (at, byte) in [(20, 0x20), (21, 1)] {
        let mut fragment = over_ipv4(&tcp(&[], b""));
        fragment[at] = byte;
        assert_eq!(layers(&file(&fragment)), "Ethernet Ipv4 Raw");
    }
}

#[test]
fn a_packet_that_was_cut_short_shows_its_whole_headers() {
    let segment = tcp(&[2, 4, 5, 180], b"hi");
    let packets =
        [(over_ipv4(&segment), "Ipv4", 34), (ethernet(0x86DD, &ipv6(6, &segment)), "Ipv6", 54)];
    for (frame, ip, start) in packets {
        for kept in 0..frame.len() {
            let cut = u32::try_from(frame.len() - kept).unwrap();
            let expected = match kept.checked_sub(start) {
                _ if kept < 14 => "Raw".into(),
                None => "Ethernet Raw".into(),
                Some(..20) => format!("Ethernet {ip} Raw"),
                Some(20) => format!("Ethernet {ip} Tcp"),
                Some(21..24) => format!("Ethernet {ip} Tcp CutOption"),
                Some(_) => format!("Ethernet {ip} Tcp MaximumSegmentSize"),
            };
            assert_eq!(layers(&file_in(FORMATS[0], 1, &[(&frame[..kept], cut)])), expected);
        }
    }
}

#[test]
fn reads_bsd_loopback_and_raw_ip() {
    let (four, six) = (ipv4(6, &tcp(&[], b"")), ipv6(6, &tcp(&[], b"")));
    let cases: [(u32, &[u8], &[u8], &str); 7] = [
        (0, &[2, 0, 0, 0], &four, "Loopback Ipv4 Tcp"),
        (0, &[30, 0, 0, 0], &six, "Loopback Ipv6 Tcp"),
        (108, &[0, 0, 0, 24], &six, "Loopback Ipv6 Tcp"),
        (0, &[7, 0, 0, 0], &four, "Loopback Raw"),
        (101, &[], &four, "RawIp Ipv4 Tcp"),
        (229, &[], &six, "RawIp Ipv6 Tcp"),
        (101, &[9], &six, "RawIp Malformed"),
    ];
    for (link_type, header, packet, expected) in cases {
        let frame = [header, packet].concat();
        assert_eq!(layers(&file_in(FORMATS[0], link_type, &[(&frame, 0)])), expected);
    }
}

fn over_udp(message: &[u8]) -> Vec<u8> {
    let datagram = [&[0, 53, 1, 0][..], &length(8 + message.len()), &[0, 0], message].concat();
    ethernet(0x0800, &ipv4(17, &datagram))
}

/// The answer to a question for `a.org`, whose records point into the question and into each other.
const ANSWER: &[u8] = b"\0\x07\x81\x83\0\x01\0\x02\0\0\0\0\x01a\x03org\0\0\x01\0\x01\
    \xC0\x0C\0\x05\0\x01\0\0\0\x3C\0\x06\x03b c\xC0\x0E\
    \xC0\x23\0\x01\0\x01\0\0\0\x3C\0\x04\x7F\0\0\x01";

#[test]
fn reads_dns_through_its_pointers() {
    let expected = "\
payload: Dns id=7 is_response=true opcode=0 flags=24 response_code=3
questions: Question name=a.org kind=1 class=1
answers: Resource name=a.org kind=5 class=1 time_to_live=60
data: Target b\\032c.org
answers: Resource name=b\\032c.org kind=1 class=1 time_to_live=60
data: Address 127.0.0.1";
    let printed = tree(file(&over_udp(ANSWER)));
    assert_eq!(Vec::from_iter(printed.lines().skip(5).map(str::trim)).join("\n"), expected);

    let mut segment = tcp(&[], &[&length(ANSWER.len()), ANSWER].concat().repeat(2));
    segment[1] = 53;
    assert_eq!(counts(file(&over_ipv4(&segment)))["Resource"], 4);

    let frame = over_udp(ANSWER);
    let cut = file_in(FORMATS[0], 1, &[(&frame[..frame.len() - 2], 2)]);
    assert_eq!(layers(&cut), "Ethernet Ipv4 Udp Dns Question Resource Target");
}

#[test]
fn a_pointer_that_loops_or_leaves_its_message_costs_only_that() {
    for target in [23, 35, 57, 0xFF] {
        let mut answer = ANSWER.to_vec();
        answer[if target == 35 { 40 } else { 24 }] = target;
        let file = file_in(FORMATS[0], 1, &[(&over_udp(&answer), 0), (&[0; 300], 0)]);
        assert_eq!(layers(&file), "Ethernet Ipv4 Udp Malformed Packet Ethernet Raw");
    }
}

/// A section of pcapng with two interfaces, a packet of each kind and another block.
fn pcapng(big_endian: bool) -> Vec<u8> {
    let word = |it: u32| if big_endian { it.to_be_bytes() } else { it.to_le_bytes() }.to_vec();
    let pair = |a: u32, b: u32| word(if big_endian { a << 16 | b } else { b << 16 | a });
    let block = |kind, body: &[Vec<u8>]| {
        let size = word(u32::try_from(12 + body.concat().len()).unwrap());
        [word(kind), size.clone(), body.concat(), size].concat()
    };
    let offset = if big_endian { 100_u64.to_be_bytes() } else { 100_u64.to_le_bytes() };
    let (text, frame) = (b"lo\0\0".to_vec(), b"frame\0\0\0".to_vec());
    [
        block(0x0A0D_0D0A, &[word(0x1A2B_3C4D), pair(1, 0), vec![0xFF; 8]]),
        block(1, &[pair(105, 0), word(5), pair(2, 2), text.clone(), pair(0, 0)]),
        block(
            1,
            &[pair(105, 0), word(0), pair(9, 1), vec![0x82, 0, 0, 0], pair(14, 8), offset.into()],
        ),
        block(6, &[word(1), word(0), word(9), word(5), word(5), frame.clone(), pair(1, 2), text]),
        block(2, &[pair(0, 0), word(1), word(0), word(5), word(6), frame.clone()]),
        block(3, &[word(7), frame]),
        block(5, &[word(0)]),
    ]
    .concat()
}

#[test]
fn reads_the_sections_of_pcapng_each_in_its_byte_order() {
    let rest = r#"
  interfaces: Interface link_type=105 snap_length=5 name="lo"
  interfaces: Interface link_type=105 snap_length=0
  packets: Packet interface=1 seconds=102 nanoseconds=250000000 captured_length=5 original_length=5 comments="lo"
    frame: Raw <6672616d65>
  packets: Packet interface=0 seconds=4294 nanoseconds=967296000 captured_length=5 original_length=6
    frame: Raw <6672616d65>
  packets: Packet interface=0 seconds=0 nanoseconds=0 captured_length=5 original_length=7
    frame: Raw <6672616d65>
  blocks: Block kind=5 data=<00000000>
"#;
    let expected = format!("Section big_endian=true{rest}Section big_endian=false{rest}");
    assert_eq!(tree([pcapng(true), pcapng(false)].concat()), expected);
}

#[test]
fn a_damaged_block_is_an_error() {
    let with = |at: usize, byte| {
        let mut file = pcapng(false);
        file[at] = byte;
        message(file)
    };
    assert_eq!(with(12, 2), "12: this is version 2 of pcapng, not 1");
    assert_eq!(with(32, 13), "32: no block can have 13 bytes");
    assert_eq!(with(56, 9), "56: this block starts with the length 32, but ends with 9");
    assert_eq!(with(108, 2), "112: no interface 2 was described");
    let whole = pcapng(false);
    for end in (4..whole.len()).filter(|it| ![28, 60, 100, 148, 188, 212].contains(it)) {
        assert!(message(&whole[..end]).contains("the file is truncated"), "{end}");
    }
}

/// What has been written so far, while the writer is still borrowed.
struct Shared<'a>(&'a Mutex<Vec<u8>>);

impl Write for Shared<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The end of a pipe, at which the program would wait: by then it must have shown two packets.
impl Read for Shared<'_> {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        assert_eq!(String::from_utf8_lossy(&self.0.lock().unwrap()).matches("Packet").count(), 2);
        Ok(0)
    }
}

#[test]
fn packets_are_printed_as_they_arrive_and_a_cut_one_costs_only_itself() {
    let (file, stdout) = (file_in(FORMATS[0], 105, &[(&b"four"[..], 0); 3]), Mutex::default());
    let mut pipe = file[..file.len() - 1].chain(Shared(&stdout));
    let report = "\
error: the file is truncated: a packet takes 4 bytes, but has 3
 --> f:80
00000040 | 07 00 00 00 09 00 00 00  04 00 00 00 04 00 00 00 | ................
00000050 | 66 6f 75                                         | fou
         | ^^^^^^^^

";
    assert_eq!(run(&mut pipe, TREE, &mut Shared(&stdout)), (false, report.into()));
}

#[test]
fn each_length_bounds_what_follows() {
    // The data would complete each of these options.
    for options in [[1, 1, 2, 4], [30, 5, 0, 0], [30, 0, 0, 0], [30, 1, 0, 0], [2, 3, 0, 0]] {
        assert_eq!(layers(&file(&over_ipv4(&tcp(&options, b"data")))), "Ethernet Ipv4 Malformed");
    }
    let with = |at: usize, byte| {
        let mut frame = over_ipv4(&tcp(&[1; 4], b""));
        frame[at] = byte;
        file_in(FORMATS[0], 1, &[(&frame, 0), (&[0; 14], 0)])
    };
    let next = "Packet Ethernet Raw";
    for (at, byte) in [(14, 0x44), (14, 0x4F), (17, 19), (17, 45)] {
        assert_eq!(layers(&with(at, byte)), format!("Ethernet Malformed {next}"));
    }
    for (at, byte) in [(17, 20), (17, 43), (46, 0x40), (46, 0x70)] {
        assert_eq!(layers(&with(at, byte)), format!("Ethernet Ipv4 Malformed {next}"));
    }
    assert!(layers(&with(17, 0)).starts_with("Ethernet Ipv4 Tcp"), "zero is for offloading");
    assert_eq!(layers(&file(&ethernet(0x86DD, &ipv6(60, &[6, 1, 0, 0])))), "Ethernet Malformed");
}

#[test]
fn a_truncated_file_is_an_error_with_its_offset() {
    let frame = over_ipv4(&tcp(&[], b""));
    let whole = file_in(FORMATS[1], 1, &[(&frame, 0), (&frame, 0)]);
    let parts = [
        (0, 24, "the file's header"),
        (24, 16, "a packet's header"),
        (40, 54, "a packet"),
        (94, 16, "a packet's header"),
        (110, 54, "a packet"),
    ];
    for (start, size, what) in parts {
        for end in start.max(4)..start + size {
            let found = error(&whole[..end]).map(|it| (it.offset(), it.message()));
            let message = format!(
                "the file is truncated: {what} takes {size} bytes, but has {}",
                end - start
            );
            let is_between_packets = end == start && size == 16;
            assert_eq!(found, (!is_between_packets).then_some((start, message)));
        }
    }
}

#[test]
fn a_length_of_four_gibibytes_fails_at_once() {
    let mut file = file(b"four");
    file[32..36].fill(0xFF);
    assert_eq!(message(file), "32: the file is damaged: a length of 4294967295 bytes is too large");
}

#[test]
fn says_what_else_a_file_is() {
    let expected = "0: expected the magic number of a pcap or pcapng file, found";
    assert_eq!(message(""), format!("{expected} end of input"));
    assert_eq!(message("GIF"), format!("{expected} \"G\""));
    assert_eq!(message(b"\x1F\x8B"), "0: this is compressed; pipe it through `gunzip`");
    let mut file = file(b"");
    file[4] = 3;
    assert_eq!(message(file), "4: this is version 3 of pcap, not 2");
}

#[test]
fn meets_the_common_rules() {
    let mut long = file_in(FORMATS[0], 105, &vec![(&b"x"[..], 0); 30_000]);
    assert_eq!(counts(&long)["Packet"], 30_000);
    long.pop();
    assert_eq!(error(&long).unwrap().offset(), long.len());
    TCP.assert_survives_mutations(1000);
    Example { sample: pcapng(true).leak(), ..TCP }.assert_survives_mutations(1000);
}

#[test]
fn no_byte_of_a_frame_can_spoil_the_file() {
    let segment = tcp(&[5, 10, 0, 0, 0, 1, 0, 0, 0, 2, 30, 2], b"hi");
    for frame in [over_ipv4(&segment), ethernet(0x86DD, &ipv6(6, &segment)), over_udp(ANSWER)] {
        for (at, byte) in (0..frame.len()).flat_map(|at| [0, 1, 0x4F, 0xFF].map(|it| (at, it))) {
            let mut spoilt = frame.clone();
            spoilt[at] = byte;
            let file = file_in(FORMATS[0], 1, &[(&spoilt, 0), (&frame, 0)]);
            assert_eq!(counts(file)["Packet"], 2);
        }
    }
}
