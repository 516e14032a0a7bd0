//! How errors describe what a literal or a pattern expected.

use proc_macro2::{Delimiter, TokenTree};

use crate::syntax::{Code, Input, Pattern};

pub(super) fn unit(input: &Input) -> &'static str {
    match input {
        Input::Text => "character",
        Input::Bytes => "byte",
        Input::Tokens(_) => "token",
    }
}

pub(super) fn literal(bytes: &[u8], input: &Input) -> String {
    match (input, bytes) {
        (Input::Text, _) => format!("{:?}", String::from_utf8_lossy(bytes)),
        (_, [byte]) if !byte.is_ascii_graphic() => format!("0x{byte:02X}"),
        _ => format!("\"{}\"", bytes.escape_ascii()),
    }
}

fn element(value: u32, input: &Input) -> String {
    match input {
        Input::Text => format!("{:?}", char::from_u32(value).unwrap_or(char::MAX).to_string()),
        _ => literal(&[u8::try_from(value).unwrap_or(u8::MAX)], input),
    }
}

pub(super) fn pattern(pattern: &Pattern, input: &Input) -> Vec<String> {
    let unit = unit(input);
    let parts = match (&pattern.ranges, &pattern.guard, input) {
        (Some(ranges), None, _) if ranges.covers(0, u32::MAX) => vec![format!("any {unit}")],
        (Some(ranges), None, Input::Text | Input::Bytes) => {
            let describe = |&(first, last): &(u32, u32)| match first == last {
                true => element(first, input),
                false => format!("{}..={}", element(first, input), element(last, input)),
            };
            ranges.0.iter().map(describe).collect()
        }
        (_, None, _) => alternatives(pattern),
        (_, Some(guard), _) => vec![guarded(pattern, guard)],
    };
    let parts = parts.into_iter().map(|part| part.replace('\n', " "));
    if pattern.negated {
        return vec![format!("any {unit} but {}", parts.collect::<Vec<_>>().join(", "))];
    }
    parts.collect()
}

/// A pattern with a guard, spaced as it was written if the source is at hand.
fn guarded(pattern: &Pattern, guard: &Code) -> String {
    let source = pattern.span.source_text();
    match source.filter(|it| it.starts_with('[') && !pattern.negated && !it.contains('$')) {
        Some(source) => source.lines().map(str::trim).collect::<Vec<_>>().join(" "),
        None => format!("[{} if {}]", pattern.tokens, guard.tokens),
    }
}

/// The alternatives of a pattern as they were written, less the payloads that they only bind.
fn alternatives(pattern: &Pattern) -> Vec<String> {
    let mut parts = vec![Vec::new()];
    for token in pattern.tokens.clone() {
        let Some(part) = parts.last_mut() else { break };
        match &token {
            TokenTree::Punct(punct) if punct.as_char() == '|' => parts.push(Vec::new()),
            TokenTree::Punct(punct) if punct.as_char() == '@' => part.clear(),
            TokenTree::Group(group) if group.delimiter() != Delimiter::None && !part.is_empty() => {
                let is_placeholder = |token: TokenTree| match token {
                    TokenTree::Ident(name) => name == "_" || pattern.bindings.contains(&name),
                    other => matches!(other, TokenTree::Punct(_)),
                };
                if !group.stream().into_iter().all(is_placeholder) {
                    part.push(token);
                }
            }
            _ => part.push(token),
        }
    }
    let text =
        |part: Vec<TokenTree>| part.into_iter().collect::<proc_macro2::TokenStream>().to_string();
    parts
        .into_iter()
        .filter(|part| !part.is_empty())
        .map(|it| text(it).replace(" :: ", "::").replace(" ..= ", "..="))
        .collect()
}
