//! Strict RFC 8259 parsers: one written by hand, and one or two with each peer library.

mod chumsky;
mod chumsky_bytes;
mod hand;
mod nom;
mod nom_bytes;
mod peg;
mod peg_bytes;
mod pest;
mod winnow;
mod winnow_bytes;

use super::Json;

pub type ParseFn = for<'a> fn(&'a str) -> Result<Json<'a>, String>;

pub const HAND_WRITTEN: ParseFn = hand::parse;

pub const LIBRARIES: &[(&str, ParseFn)] = &[
    ("winnow", winnow::parse),
    ("winnow on bytes", winnow_bytes::parse),
    ("nom", nom::parse),
    ("nom on bytes", nom_bytes::parse),
    ("peg", peg::parse),
    ("peg on bytes", peg_bytes::parse),
    ("chumsky", chumsky::parse),
    ("chumsky on bytes", chumsky_bytes::parse),
    ("chumsky, rich errors", chumsky::parse_rich),
    ("pest", pest::parse),
];
