//! Writes an outline in the grammar's own notation.

use super::outline::Outline;
use crate::syntax::{RuleKind, Signature};

/// A longer choice gets a line for each alternative.
const WIDTH: usize = 72;

/// How tightly an outline has to bind where it stands, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Prefix,
    Suffix,
    Primary,
}

pub(super) fn rule(signature: &Signature, body: &Outline) -> String {
    let keyword = match signature.kind {
        RuleKind::Rule => "rule ",
        RuleKind::Token => "token ",
        RuleKind::Skip => "",
    };
    let names: Vec<_> = signature.parameters.iter().map(|it| it.name.to_string()).collect();
    let parameters =
        if names.is_empty() { String::new() } else { format!("({})", names.join(", ")) };
    let head = format!("{keyword}{}{parameters} =", signature.name);
    let line = format!("{head} {}", one_line(body));
    match body {
        Outline::Choice(parts) if line.len() > WIDTH => {
            format!("{head}\n      {}", joined(parts, Binding::Sequence, "\n    / "))
        }
        _ => line,
    }
}

pub(super) fn one_line(outline: &Outline) -> String {
    written(outline, Binding::Choice)
}

fn joined(parts: &[Outline], context: Binding, separator: &str) -> String {
    parts.iter().map(|part| written(part, context)).collect::<Vec<_>>().join(separator)
}

fn written(outline: &Outline, context: Binding) -> String {
    let (binding, text) = match outline {
        _ if outline.is_nothing() => (Binding::Primary, "\"\"".to_owned()),
        Outline::Terminal(text) | Outline::Note(text) => (Binding::Primary, text.clone()),
        Outline::Call(name, arguments) if arguments.is_empty() => (Binding::Primary, name.clone()),
        Outline::Call(name, arguments) => {
            (Binding::Primary, format!("{name}({})", joined(arguments, Binding::Choice, ", ")))
        }
        Outline::Sequence(parts) => (Binding::Sequence, joined(parts, Binding::Prefix, " ")),
        Outline::Choice(parts) => (Binding::Choice, joined(parts, Binding::Sequence, " / ")),
        Outline::Optional(body) => (Binding::Suffix, written(body, Binding::Primary) + "?"),
        Outline::Repeat { item, separator, at_least_once, bounds } => {
            let sign = if *at_least_once && bounds.is_empty() { '+' } else { '*' };
            let item = written(item, Binding::Primary);
            let text = match separator {
                Some(it) => {
                    format!("{item} {sign}{sign}{bounds} {}", written(it, Binding::Primary))
                }
                None => format!("{item}{sign}{bounds}"),
            };
            (Binding::Suffix, text)
        }
        Outline::Lookahead(sign, body) => {
            (Binding::Prefix, format!("{sign}{}", written(body, Binding::Suffix)))
        }
        Outline::Precedence(levels) => {
            let line = |(kind, operators): &(&str, Vec<Outline>)| {
                format!("    {kind:7} {{ {} }}\n", joined(operators, Binding::Sequence, " / "))
            };
            (
                Binding::Primary,
                format!("precedence {{\n{}}}", levels.iter().map(line).collect::<String>()),
            )
        }
    };
    if binding < context { format!("({text})") } else { text }
}
