//! Which characters XML allows, and which of those beyond ASCII it allows in names.
//!
//! Names are those of the fifth edition of XML 1.0, productions 4 and 4a.

/// The character that a reference such as `&#xE9;` stands for.
pub fn character(digits: &str, radix: u32) -> Result<char, &'static str> {
    match u32::from_str_radix(digits, radix).ok().and_then(char::from_u32) {
        Some(c @ ('\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)) => Ok(c),
        _ => Err("this refers to no character that XML allows"),
    }
}

pub fn is_name_start(c: char) -> bool {
    matches!(c,
        '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}'
        | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}'
        | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

pub fn is_name_part(c: char) -> bool {
    is_name_start(c) || matches!(c, '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}
