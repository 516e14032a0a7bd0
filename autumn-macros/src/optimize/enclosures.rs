//! Finds the brackets, quotes, tags and keywords that open something in a sequence, and their closers.
//!
//! A grammar says nothing of this, so it goes by the texts. A mistake costs no more than a label.

use crate::analysis::written::Analysed;
use crate::ir::optimized::{Enclosed, Opener, Part};
use crate::ir::written::{Expr, Kind, Sequence};
use crate::ir::{Count, Element};
use crate::syntax::{Input, Subject};

/// How many calls deep to look for an item's text, and how many texts it may have.
const REACH: usize = 3;
const MOST_TEXTS: usize = 3;

/// Stands for a text that is known only at run time.
const DYNAMIC: &str = "\0";
const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];
const CLOSING_WORDS: [&str; 5] = ["done", "esac", "fi", "od", "until"];

/// What an item can start with.
#[derive(Default)]
struct Start {
    texts: Vec<String>,
    /// It matches no more than that.
    is_whole: bool,
}

impl Start {
    fn whole(texts: Vec<String>) -> Start {
        Start { is_whole: !texts.is_empty(), texts }
    }
}

/// An entry for each item.
pub(super) fn find(analysed: Analysed, sequence: &Sequence) -> Vec<Option<Enclosed>> {
    let items: Vec<_> = sequence.items.iter().map(|item| &item.expr).collect();
    let mut found = vec![None; items.len()];
    if items.len() < 2 {
        return found;
    }
    let starts: Vec<_> = items.iter().map(|item| start(analysed, item, REACH)).collect();
    let last = items.iter().rposition(|item| !is_zero_width(item));
    let mut open: Vec<usize> = Vec::new();
    for (index, own) in starts.iter().enumerate() {
        // A sequence that starts with an end tag leaves the element to whatever it is part of.
        if own.texts.iter().any(|it| it.starts_with("</"))
            && !items[..index].iter().all(|it| may_be_absent(analysed, it, REACH))
        {
            let opener = if starts[0].texts == ["<"] { Opener::Item(0) } else { Opener::RuleStart };
            found[index..].fill(Some(Enclosed { opener, text: String::new(), part: Part::EndTag }));
            break;
        }
        let pairs = |&earlier: &usize| {
            let closes = |opener: &String| own.texts.iter().any(|closer| is_pair(opener, closer));
            starts[earlier].texts.iter().any(closes)
        };
        let repeats =
            |from: usize| items[from..=index].iter().any(|it| has_loop(analysed, it, REACH));
        let is_word = |it: &String| it.starts_with(char::is_alphabetic);
        let first_word =
            starts[..index].iter().position(|it| it.is_whole && it.texts.iter().all(is_word));
        let first_text = starts[..index].iter().position(|it| it.is_whole);
        // The end of an `until` closes all that is open, as `]=]` does `[=[`.
        let is_until = matches!(items[index].kind, Kind::Until { .. });
        let mut partners = open.iter().copied().filter(pairs);
        let partner =
            if is_until && Some(index) == last { partners.next() } else { partners.next_back() };
        let opener = partner.or_else(|| match Some(index) == last {
            _ if own.texts.iter().any(|it| is_closing_word(it)) => first_word.or(first_text),
            true if own.texts == [DYNAMIC] => first_text.filter(|&from| repeats(from)),
            true if own.is_whole && own.texts.iter().all(is_word) => {
                first_word.filter(|_| has_loop(analysed, items[index - 1], 1))
            }
            _ => None,
        });
        let Some(opener) = opener else {
            open.extend(own.is_whole.then_some(index));
            continue;
        };
        open.retain(|&earlier| earlier < opener);
        let text = match &starts[opener].texts[..] {
            [only] if only != DYNAMIC => only.clone(),
            _ => String::new(),
        };
        let enclosed = |part| Enclosed { opener: Opener::Item(opener), text: text.clone(), part };
        found[opener + 1..index]
            .iter_mut()
            .for_each(|it| _ = it.get_or_insert_with(|| enclosed(Part::Inside)));
        found[index] = Some(enclosed(if is_until { Part::Inside } else { Part::Closer }));
    }
    found
}

fn is_pair(opener: &str, closer: &str) -> bool {
    let is_bracket = |&(open, close): &(char, char)| {
        opener.contains(open)
            && !opener.contains(close)
            && (closer.starts_with(close) || closer.ends_with(close))
    };
    let is_quote =
        closer.chars().all(|it| matches!(it, '"' | '\'' | '`')) && opener.ends_with(closer);
    let is_mirrored = opener != closer
        && !opener.contains(char::is_alphanumeric)
        && opener.chars().eq(closer.chars().rev());
    BRACKETS.iter().any(is_bracket) || is_quote || is_mirrored
}

fn is_closing_word(text: &str) -> bool {
    let word = text.trim_start_matches(['=', '#', '\\', '@']).to_lowercase();
    word.starts_with("end") || CLOSING_WORDS.contains(&&*word)
}

fn is_zero_width(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        Kind::Guard { .. }
            | Kind::Effect(_)
            | Kind::Pos
            | Kind::Cut
            | Kind::Not(_)
            | Kind::Ahead(_)
            | Kind::At { .. }
    )
}

fn may_be_absent(analysed: Analysed, expr: &Expr, reach: usize) -> bool {
    match &expr.kind {
        Kind::Repeat(repeat) => repeat.min == Count::Fixed(0),
        Kind::Optional(_) => true,
        Kind::Sequence(_) => expr.children().iter().all(|it| may_be_absent(analysed, it, reach)),
        Kind::Call { rule, .. } if reach > 0 => {
            may_be_absent(analysed, &analysed.grammar[*rule].body, reach - 1)
        }
        _ => is_zero_width(expr),
    }
}

fn has_loop(analysed: Analysed, expr: &Expr, reach: usize) -> bool {
    expr.any(&|part| match &part.kind {
        Kind::Repeat(_) | Kind::Until { .. } => true,
        Kind::Call { rule, .. } if reach > 0 => {
            has_loop(analysed, &analysed.grammar[*rule].body, reach - 1)
        }
        _ => false,
    })
}

fn start(analysed: Analysed, expr: &Expr, reach: usize) -> Start {
    let of = |part| start(analysed, part, reach);
    match &expr.kind {
        Kind::Literal(literal) if !literal.bytes.is_empty() => {
            Start::whole(vec![String::from_utf8_lossy(&literal.bytes).into_owned()])
        }
        Kind::Text(_) => Start::whole(vec![DYNAMIC.into()]),
        Kind::Element(element) => {
            Start::whole(members(element, &analysed.grammar.declarations.input))
        }
        Kind::Skipping { body, .. } | Kind::Quiet(body) | Kind::Slice { body, .. } => of(body),
        Kind::Until { end, .. } => Start { is_whole: false, ..of(end) },
        Kind::Call { rule, .. } | Kind::Parameter { argument: rule, .. } if reach > 0 => {
            start(analysed, &analysed.grammar[*rule].body, reach - 1)
        }
        // As in `layout::suspended("(" inner) ")"`.
        Kind::GuestCall { .. } => {
            Start::whole(expr.children().into_iter().take(1).flat_map(|it| of(it).texts).collect())
        }
        Kind::Choice(alternatives) if alternatives.len() <= MOST_TEXTS => {
            let each: Vec<_> = alternatives.iter().map(of).collect();
            let is_whole = each.iter().all(|it| it.is_whole);
            Start { is_whole, texts: each.into_iter().flat_map(|it| it.texts).collect() }
        }
        Kind::Sequence(_) => {
            let mut parts =
                expr.children().into_iter().filter(|it| !may_be_absent(analysed, it, reach));
            let first = parts.next().map(of).unwrap_or_default();
            Start { is_whole: first.is_whole && parts.next().is_none(), ..first }
        }
        _ => Start::default(),
    }
}

/// The texts of a pattern, if it has few.
fn members(Element { pattern, guard }: &Element, input: &Input) -> Vec<String> {
    let all: Vec<_> = match (&pattern.ranges, input) {
        _ if pattern.negated => Vec::new(),
        (_, Input::Tokens(_)) => pattern.subjects().iter().map(spelling).collect(),
        _ if pattern.wanted().is_some() => vec![DYNAMIC.into()],
        (Some(ranges), _) if guard.is_none() => {
            let members =
                ranges.0.iter().flat_map(|&(first, last)| first..=last).take(MOST_TEXTS + 1);
            members.filter_map(char::from_u32).map(String::from).collect()
        }
        _ => Vec::new(),
    };
    if all.len() <= MOST_TEXTS { all } else { Vec::new() }
}

/// The text that a token is likely to have: `RParen` and `CloseParen` are `)`.
fn spelling(subject: &Subject) -> String {
    let name = match subject {
        Subject::Literal(text) => return text.trim_matches('"').into(),
        Subject::Variant { name, .. } => name.to_lowercase().replace('_', ""),
    };
    let shapes = [("paren", 0), ("bracket", 1), ("square", 1), ("brace", 2), ("curly", 2)];
    let bracket = shapes.into_iter().find_map(|(shape, index)| {
        match name.strip_suffix(shape).or_else(|| name.strip_prefix(shape))? {
            "l" | "left" | "open" => Some(BRACKETS[index].0),
            "r" | "right" | "close" => Some(BRACKETS[index].1),
            _ => None,
        }
    });
    bracket.map_or(name, String::from)
}
