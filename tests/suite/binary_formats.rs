//! Bit fields, varints, byte order, `at` and hex dumps.

use autumn::{BitOrder, ByteOrder, binary, bits, grammar};
use proptest::prelude::*;

grammar! {
    grammar g for [u8] {
        use grammar autumn::bits;
        use grammar autumn::endian;
        state visits: CopyState<usize>;

        pub rule undone -> (u8, u8, u8) =
            (bits::low_first() bits::u16({ 11 }) "!")? a:bits::u8({ 3 }) b:bits::align() c:bits::u8({ 8 })
            { (a, b, c) };
        pub rule ordered -> (u16, u16) =
            (endian::little() "!")? a:scoped(endian.order, endian::little() it:endian::u16() { it })
            b:endian::u16() { (a, b) };

        #[memo]
        rule name -> Vec<u8> =
            [0] { Vec::new() }
            / [0xC0] offset:[_] rest:at(offset, name) { rest }
            / letter:[b'a'..=b'z'] mut rest:name { rest.insert(0, letter); rest };
        pub rule names -> Vec<Vec<u8>> = name+;

        rule entry -> u8 = offset:[_] it:at(offset, it:[b'a'..] do { visits.set(visits.get() + 1) } { it }) { it };
        pub rule table -> (Vec<u8>, usize) = count:[_] all:within(count, entry*) [b'a'..]* { (all, visits.get()) };
        pub rule backwards = at(-1, [_]);
        pub rule long = take(40) "[" take(60) [0]* "]";
    }
}

proptest! {
    #[test]
    fn fields_are_the_bits_in_order(bytes: [u8; 40], widths in prop::collection::vec(0..=64_u32, 5), is_low: bool) {
        let mut parser = bits::Parser::new(&bytes);
        parser.options.prefix = true;
        parser.state.order.set(if is_low { BitOrder::LowFirst } else { BitOrder::HighFirst });
        let shifts = (0..8).map(|index| if is_low { index } else { 7 - index });
        let mut all = bytes.iter().flat_map(|byte| shifts.clone().map(move |it| u64::from(byte >> it & 1)));
        for &width in &widths {
            let mut field: Vec<_> = all.by_ref().take(width as usize).collect();
            if is_low {
                field.reverse();
            }
            prop_assert_eq!(parser.u64(width), Ok(field.iter().fold(0, |value, bit| value << 1 | bit)));
        }
        prop_assert_eq!(parser.position as u32, widths.iter().sum::<u32>().div_ceil(8));
    }
}

#[test]
fn fields_have_signs_and_limits() {
    assert_eq!([0xF0, 0x70, 0x80].map(|it| bits::i64(&[it], 4)), [Ok(-1), Ok(7), Ok(-8)]);
    assert_eq!((bits::i64(&[], 0), bits::i64(&[0xFF; 8], 64)), (Ok(0), Ok(-1)));
    assert_eq!(bits::u8(&[0, 0], 9).unwrap_err().message(), "a field of 9 bits does not fit in 8");
    assert_eq!(bits::u32(&[0], 17).unwrap_err().missing(), Some(2));
}

#[test]
fn orders_and_spare_bits_are_undone() {
    assert_eq!(g::undone(&[0b1010_0011, 7]), Ok((0b101, 0b11, 7)));
    let mut parser = g::Parser::new(&[1, 0, 1, 0]);
    assert_eq!((parser.ordered(), parser.state.endian.order.get()), (Ok((1, 256)), ByteOrder::Big));
}

#[test]
fn varints_take_all_of_64_bits_and_no_more() {
    let long = |most: u8, last: u8| [vec![most; 9], vec![last]].concat();
    assert_eq!(binary::uleb128(&[0xE5, 0x8E, 0x26]), Ok(624_485));
    assert_eq!(binary::uleb128(&long(0xFF, 1)), Ok(u64::MAX));
    assert_eq!(binary::sleb128(&[0xC0, 0xBB, 0x78]), Ok(-123_456));
    assert_eq!((binary::sleb128(&[0x3F]), binary::sleb128(&[0x40])), (Ok(63), Ok(-64)));
    assert_eq!(binary::sleb128(&long(0x80, 0x7F)), Ok(i64::MIN));
    assert_eq!([0, 1, 2, 3].map(|it| binary::zigzag(&[it]).unwrap()), [0, -1, 1, -2]);
    assert_eq!(binary::zigzag(&long(0xFF, 1)), Ok(i64::MIN));
    assert_eq!(binary::vlq(&[0x81, 0x80, 0]), Ok(1 << 14));
    let too_large = "0: this variable-length integer does not fit in 64 bits";
    assert_eq!(binary::uleb128(&long(0xFF, 2)).unwrap_err().to_string(), too_large);
    assert_eq!(binary::sleb128(&long(0x80, 1)).unwrap_err().to_string(), too_large);
    let errors = [9, 10].map(|count| binary::uleb128(&vec![0x80; count]).unwrap_err());
    assert_eq!(errors.map(|it| (it.offset(), it.is_incomplete())), [(9, true), (9, false)]);
}

#[test]
fn at_reads_elsewhere_and_comes_back() {
    let names = g::names(b"ab\0c\xC0\x01d\xC0\x03\xC0\x03").unwrap();
    assert_eq!(names, [&b"ab"[..], b"cb", b"dcb", b"cb"]);
    // It sees beyond the field that it is in, and keeps what it wrote.
    assert_eq!(g::table(b"\x03\x05\x04\x05xy"), Ok((b"yxy".into(), 3)));
}

#[test]
fn a_loop_of_pointers_is_an_error() {
    let message = |bytes: &[u8]| g::names(bytes).unwrap_err().to_string();
    assert_eq!(message(b"\xC0\x00"), "2: the pointer to offset 0 is part of a loop");
    assert_eq!(message(b"\0a\xC0\x04b\xC0\x01"), "4: the pointer to offset 4 is part of a loop");
    assert!(!g::names(b"\xC0\x00").unwrap_err().is_incomplete());
}

#[test]
fn an_error_elsewhere_is_told_there() {
    let error = g::table(b"\x01\x00").unwrap_err();
    assert_eq!(error.to_string(), r#"0: expected a byte from "a" on, found 0x01"#);
    assert_eq!(error.labels()[0].to_string(), "2: pointed to from here");
    let error = g::table(b"\x01\x09x").unwrap_err();
    assert_eq!(error.to_string(), "2: the offset 9 is no place in the input");
    assert!(error.is_incomplete() && !g::backwards(b"").unwrap_err().is_incomplete());
}

#[test]
fn how_far_a_jump_came_does_not_move_a_later_error() {
    assert_eq!(g::table(b"\x01\x05a?bc").unwrap_err().offset(), 3);
}

#[test]
fn a_hex_report_shows_the_rows_around_each_place() {
    let mut bytes = [&[b'.'; 40][..], b"[", &[0x1B; 60], &[0; 11]].concat();
    let error = g::long(&bytes).unwrap_err();
    let report = r#"error: expected "]" or 0x00, found end of input
 --> a\u{1b}:112
00000010 | 2e 2e 2e 2e 2e 2e 2e 2e  2e 2e 2e 2e 2e 2e 2e 2e | ................
00000020 | 2e 2e 2e 2e 2e 2e 2e 2e  5b 1b 1b 1b 1b 1b 1b 1b | ........[.......
         |                          -- opened here
00000030 | 1b 1b 1b 1b 1b 1b 1b 1b  1b 1b 1b 1b 1b 1b 1b 1b | ................
...
00000060 | 1b 1b 1b 1b 1b 00 00 00  00 00 00 00 00 00 00 00 | ................
00000070 |
         | ^^"#;
    assert_eq!(error.hex_report("a\u{1b}", &bytes).to_string(), report);

    // Bytes that do not fit the error cost only their rows.
    bytes.truncate(3);
    for start in [0, 110, usize::MAX] {
        let rows = error.hex_report("a", &bytes).starting_at(start).to_string().lines().count();
        assert_eq!(rows, if start == 110 { 5 } else { 2 });
    }
}
