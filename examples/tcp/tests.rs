use super::TCP;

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
    let tree = TCP.tree(file);
    let kinds = tree.lines().skip(2).filter_map(|line| line.split_whitespace().nth(1));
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
    let tree = "\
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
    assert_eq!(TCP.tree(file(&frame)), tree);
    let counts = TCP.counts(TCP.sample);
    assert_eq!(["Ipv4", "Ipv6", "Tcp", "Raw"].map(|kind| counts[kind]), [11, 11, 20, 2]);
}

#[test]
fn the_magic_number_sets_byte_order_and_unit() {
    let frame = over_ipv4(&tcp(&[], b""));
    for (format, nanoseconds) in FORMATS.into_iter().zip([9000, 9000, 9, 9]) {
        let file = file_in(format, 1, &[(&frame, 0)]);
        assert!(TCP.tree(&file).contains(&format!("seconds=7 nanoseconds={nanoseconds} ")));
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
        assert!(TCP.tree(&file).contains("packet_type=4 hardware_type=772 address=<010203040506>"));
        assert!(TCP.tree(&file).contains("traffic_class=18 flow_label=3"));
    }
    let tagged =
        file(&ethernet(0x88A8, &[&[0x20, 5, 0x81, 0, 0, 6, 0x86, 0xDD], &packet[..]].concat()));
    assert_eq!(layers(&tagged), "Ethernet Ipv6 Extension Extension Tcp");
    assert!(TCP.tree(&tagged).contains("vlans=[5, 6] ether_type=34525"), "{}", TCP.tree(&tagged));
}

#[test]
fn other_protocols_and_fragments_stay_raw() {
    assert_eq!(layers(&file_in(FORMATS[0], 105, &[(b"radio", 0)])), "Raw");
    assert_eq!(layers(&file(&ethernet(0x0806, b"arp"))), "Ethernet Raw");
    assert_eq!(layers(&file(&ethernet(0x0800, &ipv4(17, b"udp")))), "Ethernet Ipv4 Raw");
    assert_eq!(layers(&file(&ethernet(0x86DD, &ipv6(44, &[6; 28])))), "Ethernet Ipv6 Raw");
    for (at, byte) in [(20, 0x20), (21, 1)] {
        let mut fragment = over_ipv4(&tcp(&[], b""));
        fragment[at] = byte;
        assert_eq!(layers(&file(&fragment)), "Ethernet Ipv4 Raw");
    }
}

#[test]
fn a_packet_that_was_cut_short_stays_raw() {
    for frame in [over_ipv4(&tcp(&[1; 4], b"hi")), ethernet(0x86DD, &ipv6(6, &tcp(&[], b"hi")))] {
        for kept in 0..frame.len() {
            let file = file_in(FORMATS[0], 1, &[(&frame[..kept], 1)]);
            assert_eq!(layers(&file), if kept < 14 { "Raw" } else { "Ethernet Raw" });
        }
    }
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
            let errors = TCP.errors(&whole[..end]);
            let found: Vec<_> = errors.iter().map(|it| (it.offset(), it.message())).collect();
            let message = format!(
                "the file is truncated: {what} takes {size} bytes, but has {}",
                end - start
            );
            let is_between_packets = end == start && size == 16;
            assert_eq!(found, Vec::from_iter((!is_between_packets).then_some((start, message))));
        }
    }
}

#[test]
fn a_length_of_four_gibibytes_fails_at_once() {
    let mut file = file(b"four");
    file[32..36].fill(0xFF);
    let message = "40: the file is truncated: a packet takes 4294967295 bytes, but has 4";
    assert_eq!(TCP.messages(file), [message]);
}

#[test]
fn says_what_else_a_file_is() {
    assert_eq!(
        TCP.messages(""),
        ["0: expected the magic number of a pcap file, found end of input"]
    );
    assert_eq!(
        TCP.messages("\n\r\r\n...."),
        ["0: this is pcapng; convert it with `editcap -F pcap`"]
    );
    let mut file = file(b"");
    file[4] = 3;
    assert_eq!(TCP.messages(file), ["4: this is version 3 of pcap, not 2"]);
}

#[test]
fn meets_the_common_rules() {
    let mut long = file_in(FORMATS[0], 105, &vec![(&b"x"[..], 0); 300_000]);
    assert_eq!(TCP.counts(&long)["Packet"], 300_000);
    long.pop();
    assert_eq!(TCP.errors(&long)[0].offset(), long.len());
    TCP.assert_survives_mutations(1000);
}

#[test]
fn no_byte_of_a_frame_can_spoil_the_file() {
    let segment = tcp(&[5, 10, 0, 0, 0, 1, 0, 0, 0, 2, 30, 2], b"hi");
    for frame in [over_ipv4(&segment), ethernet(0x86DD, &ipv6(6, &segment))] {
        for (at, byte) in (0..frame.len()).flat_map(|at| [0, 1, 0x4F, 0xFF].map(|it| (at, it))) {
            let mut spoilt = frame.clone();
            spoilt[at] = byte;
            let file = file_in(FORMATS[0], 1, &[(&spoilt, 0), (&frame, 0)]);
            assert_eq!(TCP.counts(file)["Packet"], 2);
        }
    }
}
