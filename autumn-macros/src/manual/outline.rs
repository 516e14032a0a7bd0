//! What is left of an expression without its bindings, actions and effects.

use crate::syntax::{Argument, Builtin, Count, Expr, ExprKind, LevelKind, Pattern};

pub(super) enum Outline {
    /// A literal or a pattern.
    Terminal(String),
    /// A rule or a built-in, with its arguments.
    Call(String, Vec<Outline>),
    /// Something that matches no input, such as a guard.
    Note(String),
    Sequence(Vec<Outline>),
    Choice(Vec<Outline>),
    Optional(Box<Outline>),
    /// `bounds` is the text of `<..>`, if there is one.
    Repeat {
        item: Box<Outline>,
        separator: Option<Box<Outline>>,
        at_least_once: bool,
        bounds: String,
    },
    /// `&` or `!`.
    Lookahead(char, Box<Outline>),
    /// Each level's kind and operators.
    Precedence(Vec<(&'static str, Vec<Outline>)>),
}

const RUST: &str = "…";

fn pattern(pattern: &Pattern) -> String {
    let negation = if pattern.negated { "^ " } else { "" };
    let guard = if pattern.guard.is_some() { " if …" } else { "" };
    format!("[{negation}{}{guard}]", pattern.tokens).replace('\n', " ").replace(" ..= ", "..=")
}

fn count(count: &Count) -> String {
    match count {
        Count::Fixed(count) => count.to_string(),
        _ => RUST.to_owned(),
    }
}

fn argument(argument: &Argument) -> Outline {
    match argument {
        Argument::Expr(expr) => Outline::of(expr),
        Argument::Value(_) => Outline::Note(RUST.to_owned()),
        Argument::State(_, name) => Outline::Note(name.to_string()),
    }
}

impl Outline {
    pub fn is_nothing(&self) -> bool {
        matches!(self, Outline::Sequence(parts) if parts.is_empty())
    }

    pub fn of(expr: &Expr) -> Outline {
        let boxed = |expr: &Expr| Box::new(Outline::of(expr));
        let all = |exprs: &[Expr]| exprs.iter().map(Outline::of).collect();
        let call = |name, arguments: &[Argument]| {
            Outline::Call(name, arguments.iter().map(argument).collect())
        };
        match &expr.kind {
            ExprKind::Literal { bytes, is_text, any_case } => {
                let suffix = if *any_case { "i" } else { "" };
                Outline::Terminal(match is_text {
                    true => format!("{:?}{suffix}", String::from_utf8_lossy(bytes)),
                    false => format!("b\"{}\"{suffix}", bytes.escape_ascii()),
                })
            }
            ExprKind::Element(element) => Outline::Terminal(pattern(element)),
            ExprKind::Call(name, arguments) => call(name.to_string(), arguments),
            ExprKind::GuestCall { guest, rule, arguments } => {
                call(format!("{guest}::{rule}"), arguments)
            }
            // These shape values, states and errors, but not what is matched.
            ExprKind::Builtin(
                Builtin::Slice | Builtin::Quiet | Builtin::Scoped | Builtin::Pos,
                arguments,
            ) => arguments.last().map_or(Outline::Sequence(Vec::new()), argument),
            ExprKind::Builtin(builtin, arguments) => {
                let entry = Builtin::ALL.iter().find(|entry| entry.0 == *builtin);
                call(entry.map_or("", |entry| entry.1).to_owned(), arguments)
            }
            ExprKind::Sequence(items, _) => {
                let parts = items.iter().map(|item| Outline::of(&item.expr));
                let mut parts: Vec<_> = parts.filter(|part| !part.is_nothing()).collect();
                if parts.len() == 1 { parts.remove(0) } else { Outline::Sequence(parts) }
            }
            ExprKind::Choice(alternatives) => Outline::Choice(all(alternatives)),
            ExprKind::Optional(body) => Outline::Optional(boxed(body)),
            ExprKind::Repeat { item, separator, min, max } => Outline::Repeat {
                item: boxed(item),
                separator: separator.as_deref().map(boxed),
                at_least_once: matches!(min, Count::Fixed(1..)),
                bounds: match (min, max) {
                    (Count::Fixed(0 | 1), None) => String::new(),
                    (_, None) => format!("<{}..>", count(min)),
                    (_, Some(max)) if count(min) == count(max) => format!("<{}>", count(min)),
                    (_, Some(max)) => format!("<{}..={}>", count(min), count(max)),
                },
            },
            ExprKind::Ahead(body) => Outline::Lookahead('&', boxed(body)),
            ExprKind::Not(body) => Outline::Lookahead('!', boxed(body)),
            ExprKind::Guard { .. } => Outline::Note("if {…}".to_owned()),
            ExprKind::Cut => Outline::Note("~".to_owned()),
            ExprKind::Operand => Outline::Call("@".to_owned(), Vec::new()),
            ExprKind::Precedence(levels) => Outline::Precedence(
                levels.iter().map(|it| (level(it.kind), all(&it.operators))).collect(),
            ),
            ExprKind::Effect(_) | ExprKind::Invalid(_) => Outline::Sequence(Vec::new()),
        }
    }
}

fn level(kind: LevelKind) -> &'static str {
    match kind {
        LevelKind::Left => "left",
        LevelKind::Right => "right",
        LevelKind::None => "none",
        LevelKind::Prefix { strict: false } => "prefix",
        LevelKind::Prefix { strict: true } => "#[strict] prefix",
        LevelKind::Postfix => "postfix",
        LevelKind::Atom => "atom",
    }
}
