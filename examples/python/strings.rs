//! The values of string literals: their escapes, and how neighbours are joined.

use std::borrow::Cow;

use super::super::ast::{Constant, Expr};

type Fallible<T> = Result<T, &'static str>;

pub fn string(text: &str, is_raw: bool) -> Fallible<Expr<'_>> {
    let value =
        if is_raw || !text.contains('\\') { text.into() } else { unescape(text, true)?.into() };
    Ok(Expr::Constant(Constant::Str(value)))
}

pub fn bytes(text: &str, is_raw: bool) -> Fallible<Expr<'_>> {
    if !text.is_ascii() {
        return Err("bytes can hold only ASCII characters");
    }
    let value = if is_raw || !text.contains('\\') {
        Cow::Borrowed(text.as_bytes())
    } else {
        // An octal escape above 255 keeps its low byte.
        unescape(text, false)?.chars().map(|c| c as u8).collect()
    };
    Ok(Expr::Constant(Constant::Bytes(value)))
}

fn unescape(mut rest: &str, is_unicode: bool) -> Fallible<String> {
    let mut value = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape(after, is_unicode)?;
        value.push_str(before);
        value.extend(character);
        rest = &after[length..];
    }
    Ok(value + rest)
}

/// What a backslash before `text` stands for, and how many bytes of `text` belong to it.
fn escape(text: &str, is_unicode: bool) -> Fallible<(Option<char>, usize)> {
    let hexadecimal = |count: usize, complaint| {
        let digits = text.get(1..=count).and_then(|digits| number(digits, 16));
        match digits.ok_or(complaint)? {
            0x11_0000.. => Err("Unicode ends at `\\U0010FFFF`"),
            code => Ok((char::from_u32(code).or(Some(char::REPLACEMENT_CHARACTER)), 1 + count)),
        }
    };
    let character = match text.as_bytes() {
        [b'\r', b'\n', ..] => return Ok((None, 2)),
        [b'\r' | b'\n', ..] => return Ok((None, 1)),
        [b'0'..=b'7', ..] => {
            let count = text.bytes().take(3).take_while(|it| matches!(it, b'0'..=b'7')).count();
            return Ok((number(&text[..count], 8).and_then(char::from_u32), count));
        }
        [b'x', ..] => return hexadecimal(2, "`\\x` needs 2 hexadecimal digits"),
        [b'u', ..] if is_unicode => return hexadecimal(4, "`\\u` needs 4 hexadecimal digits"),
        [b'U', ..] if is_unicode => return hexadecimal(8, "`\\U` needs 8 hexadecimal digits"),
        [b'N', ..] if is_unicode => {
            let braced = text.strip_prefix("N{").and_then(|rest| rest.split_once('}'));
            let (name, _) = braced.ok_or("`\\N` needs the name of a character in braces")?;
            let character = named(name).ok_or("no character has the name after this `\\N`")?;
            return Ok((Some(character), name.len() + "N{}".len()));
        }
        [same @ (b'\\' | b'\'' | b'"'), ..] => char::from(*same),
        [b'a', ..] => '\x07',
        [b'b', ..] => '\x08',
        [b'f', ..] => '\x0C',
        [b'n', ..] => '\n',
        [b'r', ..] => '\r',
        [b't', ..] => '\t',
        [b'v', ..] => '\x0B',
        _ => return Ok((Some('\\'), 0)),
    };
    Ok((Some(character), 1))
}

fn number(digits: &str, radix: u32) -> Option<u32> {
    digits.chars().try_fold(0, |value, digit| Some(value * radix + digit.to_digit(radix)?))
}

/// The table also overlooks spaces, hyphens and underscores, but Python overlooks only case.
fn named(name: &str) -> Option<char> {
    let is_word = |word: &str| !word.is_empty() && !word.contains(['_', '\t', '\n']);
    let is_well_formed = !name.starts_with('-') && name.split(' ').all(is_word);
    let character = is_well_formed.then(|| unicode_names2::character(name))??;
    let official = unicode_names2::name(character).map(|it| it.to_string()).unwrap_or_default();
    let letters = |name: &str| name.replace([' ', '-'], "").to_ascii_uppercase();
    let is_alias = letters(name) != letters(&official);
    (is_alias || name.eq_ignore_ascii_case(&official)).then_some(character)
}

/// A replacement field. With `=` it has a label, which is shown before the value.
pub fn field<'a>(
    label: Option<&'a str>,
    value: Expr<'a>,
    conversion: Option<char>,
    format_spec: Option<Expr<'a>>,
) -> Expr<'a> {
    let conversion = conversion.or((label.is_some() && format_spec.is_none()).then_some('r'));
    let format_spec = format_spec.map(Into::into);
    let field = Expr::FormattedValue { value: value.into(), conversion, format_spec };
    match label {
        Some(label) => joined([Expr::Constant(Constant::Str(label.into())), field]),
        None => field,
    }
}

/// One flat `JoinedStr`, in which no text is empty or next to other text.
pub fn joined<'a>(parts: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
    fn append<'a>(values: &mut Vec<Expr<'a>>, part: Expr<'a>) {
        match (values.last_mut(), part) {
            (_, Expr::JoinedStr { values: parts }) => {
                parts.into_iter().for_each(|part| append(values, part));
            }
            (_, Expr::Constant(Constant::Str(text))) if text.is_empty() => {}
            (Some(Expr::Constant(Constant::Str(text))), Expr::Constant(Constant::Str(more))) => {
                text.to_mut().push_str(&more);
            }
            (_, part) => values.push(part),
        }
    }
    let mut values = Vec::new();
    parts.into_iter().for_each(|part| append(&mut values, part));
    Expr::JoinedStr { values }
}

/// Neighbouring literals are one.
pub fn concatenate<'a>(mut first: Expr<'a>, rest: Vec<Expr<'a>>) -> Fallible<Expr<'a>> {
    let is_bytes = |part: &Expr| matches!(part, Expr::Constant(Constant::Bytes(_)));
    if rest.iter().any(|part| is_bytes(part) != is_bytes(&first)) {
        return Err("bytes cannot be joined with a string");
    }
    let mut rest = rest.into_iter();
    while let Some(part) = rest.next() {
        match (&mut first, &part) {
            (Expr::Constant(Constant::Str(text)), Expr::Constant(Constant::Str(more))) => {
                text.to_mut().push_str(more);
            }
            (Expr::Constant(Constant::Bytes(bytes)), Expr::Constant(Constant::Bytes(more))) => {
                bytes.to_mut().extend_from_slice(more);
            }
            _ => return Ok(joined([first, part].into_iter().chain(rest))),
        }
    }
    Ok(first)
}
