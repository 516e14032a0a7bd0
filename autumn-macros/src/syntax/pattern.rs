//! `[pattern]`: which names it binds and, if it is made of literals, which values it matches.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use super::cursor::Cursor;
use super::rust::Code;
use super::types::mentions_any;
use crate::diagnostic::{Error, Result};

#[derive(Clone)]
pub(crate) struct Pattern {
    pub span: Span,
    pub negated: bool,
    pub tokens: TokenStream,
    pub guard: Option<Code>,
    pub bindings: Vec<Ident>,
    /// What it matches, guard and negation apart, unless only rustc can tell.
    pub ranges: Option<Ranges>,
    /// Whether its literals are characters, bytes or both, and so which input it suits.
    pub has_chars: bool,
    pub has_bytes: bool,
}

impl Pattern {
    /// The `e` of `[c if c == e]`.
    pub fn wanted(&self) -> Option<TokenStream> {
        let ([name], Some(guard), false) = (&self.bindings[..], &self.guard, self.negated) else {
            return None;
        };
        let mut cursor = Cursor::new(guard.tokens.clone(), self.span);
        let is_comparison = *name == self.tokens.to_string()
            && cursor.eat_word(&name.to_string())
            && cursor.eat_punct("==");
        let wanted = cursor.rest();
        let is_plain = |token: TokenTree| !matches!(token, TokenTree::Punct(it) if "&|?".contains(it.as_char()));
        (is_comparison
            && wanted.clone().into_iter().all(is_plain)
            && !mentions_any(&wanted, &[name]))
        .then_some(wanted)
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        (self.negated, &self.guard) == (other.negated, &other.guard)
            && self.tokens.to_string() == other.tokens.to_string()
    }
}

/// Inclusive ranges of characters or bytes, as they were written.
#[derive(Clone)]
pub(crate) struct Ranges(pub Vec<(u32, u32)>);

impl Ranges {
    pub fn contains(&self, value: u32) -> bool {
        self.0.iter().any(|&(first, last)| (first..=last).contains(&value))
    }

    pub fn overlaps(&self, from: u32, to: u32) -> bool {
        self.0.iter().any(|&(first, last)| first <= to && from <= last)
    }

    pub fn complement(&self) -> Ranges {
        let mut sorted = self.0.clone();
        sorted.sort_unstable();
        let (mut gaps, mut from) = (Vec::new(), Some(0));
        for (first, last) in sorted {
            gaps.extend(from.filter(|&from| from < first).map(|from| (from, first - 1)));
            from = from.zip(last.checked_add(1)).map(|(from, after)| from.max(after));
        }
        gaps.extend(from.map(|from| (from, u32::MAX)));
        Ranges(gaps)
    }

    pub fn covers(&self, mut from: u32, to: u32) -> bool {
        while let Some(&(_, last)) = self.0.iter().find(|range| (range.0..=range.1).contains(&from))
        {
            if last >= to {
                return true;
            }
            from = last + 1;
        }
        false
    }
}

pub(super) fn parse(group: &Group) -> Result<Pattern> {
    let mut cursor = Cursor::inside(group);
    let negated = cursor.eat_punct("^");
    let mut tokens = TokenStream::new();
    while !cursor.at_end() && !cursor.is_word(0, "if") {
        tokens.extend(cursor.next());
    }
    if tokens.is_empty() {
        return Err(cursor.expected("a pattern such as `'a'..='z'`, or `_` for any element"));
    }
    let guard = match cursor.eat_word("if") {
        true if cursor.at_end() => return Err(cursor.expected("a condition after `if`")),
        true => Some(Code::new(cursor.clone().rest(), cursor.span())),
        false => None,
    };
    let mut reader = Reader { has_chars: false, has_bytes: false };
    let ranges = reader.alternatives(&mut Cursor::new(tokens.clone(), group.span_close()))?;
    Ok(Pattern {
        span: group.span(),
        negated,
        bindings: bindings(tokens.clone()),
        tokens,
        guard,
        ranges: ranges.map(Ranges),
        has_chars: reader.has_chars,
        has_bytes: reader.has_bytes,
    })
}

/// As in rustc's own lints, a name that starts in lower case is a variable and not a constant.
fn is_variable(ident: &Ident) -> bool {
    let name = ident.to_string();
    !name.trim_start_matches('_').starts_with(char::is_uppercase)
        && !["_", "ref", "mut", "true", "false"].contains(&name.as_str())
}

/// The variables that a Rust pattern binds.
pub(super) fn bindings(pattern: TokenStream) -> Vec<Ident> {
    let mut cursor = Cursor::new(pattern, Span::call_site());
    let mut names: Vec<Ident> = Vec::new();
    loop {
        if cursor.eat_punct("::") {
            cursor.next();
        }
        let found = match cursor.next() {
            None => return names,
            Some(TokenTree::Group(group)) => bindings(group.stream()),
            Some(TokenTree::Ident(ident)) => {
                let names_something = cursor.is_punct(0, ":")
                    || cursor.is_punct(0, "!")
                    || matches!(cursor.peek(0), Some(TokenTree::Group(_)));
                if is_variable(&ident) && !names_something { vec![ident] } else { Vec::new() }
            }
            Some(_) => Vec::new(),
        };
        for name in found {
            if !names.contains(&name) {
                names.push(name);
            }
        }
    }
}

struct Reader {
    has_chars: bool,
    has_bytes: bool,
}

/// `Ok(None)` is a pattern that is left to rustc.
type Read = Result<Option<Vec<(u32, u32)>>>;

impl Reader {
    fn alternatives(&mut self, cursor: &mut Cursor) -> Read {
        let mut ranges = Vec::new();
        cursor.eat_punct("|");
        loop {
            let Some(more) = self.alternative(cursor)? else { return Ok(None) };
            ranges.extend(more);
            if cursor.at_end() {
                return Ok(Some(ranges));
            }
            if !cursor.eat_punct("|") {
                let advice = "`|` between patterns, or `..=` for a range";
                let slip = [",", "-"].iter().any(|symbol| cursor.is_punct(0, symbol))
                    || matches!(cursor.peek(0), Some(TokenTree::Literal(_)));
                return if slip && self.has_chars {
                    Err(cursor.expected(advice))
                } else {
                    Ok(None)
                };
            }
        }
    }

    fn alternative(&mut self, cursor: &mut Cursor) -> Read {
        if cursor.is_ident(0) && cursor.is_punct(1, "@") {
            cursor.next();
            cursor.next();
        }
        let group = cursor.eat_group(Delimiter::Parenthesis);
        if let Some(group) = group.or_else(|| cursor.eat_group(Delimiter::None)) {
            let mut inner = Reader { has_chars: false, has_bytes: false };
            // A comma in there makes a tuple, which is no mistake.
            let ranges = inner.alternatives(&mut Cursor::inside(&group)).unwrap_or(None);
            self.has_chars |= inner.has_chars && ranges.is_some();
            self.has_bytes |= inner.has_bytes && ranges.is_some();
            return Ok(ranges);
        }
        if let Some(TokenTree::Ident(ident)) = cursor.peek(0).cloned() {
            cursor.next();
            return Ok((ident == "_" || is_variable(&ident)).then(|| vec![(0, u32::MAX)]));
        }
        let span = cursor.span();
        let first = self.value(cursor);
        let inclusive = cursor.eat_punct("..=");
        if !inclusive && !cursor.eat_punct("..") {
            return Ok(first.map(|value| vec![(value, value)]));
        }
        let end = match self.value(cursor) {
            Some(last) => u64::from(last) + u64::from(inclusive),
            None if first.is_some() && (cursor.at_end() || cursor.is_punct(0, "|")) => 1 << 32,
            None => return Ok(None),
        };
        if first.is_none() && end == 0 {
            // Only rustc knows whether there is anything below zero.
            return Ok(None);
        }
        let first = first.unwrap_or(0);
        match u32::try_from(end.wrapping_sub(1)) {
            Ok(last) if first <= last => Ok(Some(vec![(first, last)])),
            _ => Err(Error::new(span, "this range is empty; its lower end must come first")),
        }
    }

    fn value(&mut self, cursor: &mut Cursor) -> Option<u32> {
        let Some(TokenTree::Literal(literal)) = cursor.peek(0) else { return None };
        let (value, is_char) = match syn::Lit::new(literal.clone()) {
            syn::Lit::Char(literal) => (literal.value().into(), true),
            syn::Lit::Byte(literal) => (literal.value().into(), false),
            syn::Lit::Int(literal) => (literal.base10_parse::<u8>().ok()?.into(), false),
            _ => return None,
        };
        self.has_chars |= is_char;
        self.has_bytes |= !is_char;
        cursor.next();
        Some(value)
    }
}
