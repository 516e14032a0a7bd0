//! DNS messages, whose names end in pointers to earlier ones.

use std::net::IpAddr;

use autumn::grammar;

use crate::ast::{Bytes, Layer, Name, Question, Resource, ResourceData};

const A: u16 = 1;
/// NS, CNAME, PTR and DNAME.
const NAMES: [u16; 4] = [2, 5, 12, 39];
const SOA: u16 = 6;
const MX: u16 = 15;
const TXT: u16 = 16;
const AAAA: u16 = 28;
const SRV: u16 = 33;

const LONGEST_NAME: usize = 255;
/// More than any name needs. It keeps a chain of pointers from nesting deeply.
const MOST_POINTERS: u8 = 16;

fn size(labels: &[&[u8]]) -> usize {
    labels.iter().map(|label| 1 + label.len()).sum()
}

grammar! {
    pub grammar dns for [u8] {
        use grammar autumn::binary;
        use grammar autumn::bits;

        /// Where the message starts and ends.
        state bounds: CopyState<(usize, usize)>;

        /// All of the visible input. If that `is_cut`, the lists end where it does.
        pub rule message(is_cut: bool) -> Layer<'input> =
            _bounds:&(start:pos [_]* end:pos { (start, end) }) do { bounds.set(_bounds) }
            id:u16 is_response:bits::flag() opcode:bits::u8({ 4 }) flags:bits::u8({ 7 }) response_code:bits::u8({ 4 })
            _questions:u16 _answers:u16 _authorities:u16 _additionals:u16
            questions:list(_questions, is_cut, question) answers:list(_answers, is_cut, resource)
            authorities:list(_authorities, is_cut, resource) additionals:list(_additionals, is_cut, resource)
            [_]*
            => Layer::Dns;

        rule list<T>(count: u16, is_cut: bool, item: rule<T>) -> Vec<T> =
            all:item*<0..={ count }> (if { all.len() == usize::from(count) } / if { is_cut } [_]*) { all };

        rule question -> Question<'input> = name:name kind:u16 class:u16 => Question;

        rule resource -> Resource<'input> =
            name:name kind:u16 class:u16 time_to_live:u32 _length:u16 data:within(_length, data(kind))
            => Resource;

        /// In an update, the data of any kind may be left out.
        rule data(kind: u16) -> ResourceData<'input> =
              if { kind == A } it:u32 => ResourceData::Address(IpAddr::V4(it.into()))
            / if { kind == AAAA } it:binary::u128_be() => ResourceData::Address(IpAddr::V6(it.into()))
            / if { NAMES.contains(&kind) } it:name => ResourceData::Target(it)
            / if { kind == MX } preference:u16 exchange:name => ResourceData::Mail
            / if { kind == TXT } all:(length:[_] it:take(length) { String::from_utf8_lossy(it).into_owned() })+ => ResourceData::Texts(all)
            / if { kind == SRV } priority:u16 weight:u16 port:u16 target:name => ResourceData::Service
            / if { kind == SOA } server:name mailbox:name serial:u32 refresh:u32 retry:u32 expire:u32 minimum:u32
                => ResourceData::Authority
            / (eof / if { ![A, AAAA, MX, TXT, SRV, SOA].contains(&kind) && !NAMES.contains(&kind) })
                it:$([_]*) => ResourceData::Opaque(Bytes(it));

        rule name -> Name<'input> = all:labels(MOST_POINTERS) { Name(all) };

        rule labels(pointers: u8) -> Vec<&[u8]> =
            mut all:(length:[1..=63] it:take(length) { it })*<0..=127>
            rest:([0] { Vec::new() } / if { pointers > 0 } it:pointed_to(pointers - 1) { it })
            if { size(&all) + size(&rest) < LONGEST_NAME }
            { all.extend(rest); all };

        /// `at` would see the next packet too, so the message's end is set again.
        rule pointed_to(pointers: u8) -> Vec<&[u8]> =
            &[0xC0..] offset:u16 (start, end):({ (bounds.get().0 + usize::from(offset & 0x3FFF), bounds.get().1) })
            if { start < end }
            it:at(start, within(end - start, it:labels(pointers) here:pos take(end - here) { it }))
            { it };

        rule u16 -> u16 = binary::u16_be();
        rule u32 -> u32 = binary::u32_be();
    }
}
