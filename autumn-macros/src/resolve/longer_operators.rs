//! Keeps an operator from hiding a longer one that starts like it, as `&` would hide `&&`.
//!
//! Where the longer is tried first, nothing is needed. Otherwise the shorter gets a `!` in front, for
//! what the longer has ahead of its next operand.

use std::collections::HashSet;

use proc_macro2::{Ident, Span};
use quote::quote;

use crate::ir::written::{Expr, Grammar, Item, Kind, Level, Precedence, Sequence};
use crate::ir::{Finish, Hook, RuleId};
use crate::syntax::{Binding, Code, LevelKind, Usage, name_of};

/// How many calls deep to look for an operator's text, and how many texts it may have.
const REACH: usize = 4;
const MOST_SPELLINGS: usize = 64;

/// A text in lower case, with a string for each element. For tokens that is their pattern.
type Spelling = Vec<String>;

/// How an operator starts, after any left operand.
struct Opening {
    level: usize,
    place: usize,
    kind: LevelKind,
    /// The index of its first item that is no left operand, nor ahead of one.
    first: usize,
    /// The items that can be looked ahead for. So many of them spell the operator.
    items: Vec<Item>,
    spelt: usize,
    spellings: Vec<Spelling>,
}

pub(super) fn give_way(grammar: &mut Grammar) {
    for id in grammar.ids() {
        let Kind::Special(Precedence(levels)) = &grammar[id].body.kind else { continue };
        let openings = openings(grammar, id, levels);
        let Kind::Special(Precedence(levels)) = &mut grammar.rules[id.0].body.kind else {
            continue;
        };
        for short in &openings {
            let operator = &mut levels[short.level].operators[short.place];
            let Kind::Sequence(sequence) = &mut operator.kind else { continue };
            for long in openings.iter().filter(|long| may_hide(short, long)) {
                let refusal = Kind::Not(Box::new(rival(short, long, operator.span)));
                sequence.items.insert(short.first, item(refusal, operator.span));
            }
        }
    }
}

fn item(kind: Kind, span: Span) -> Item {
    Item::unbound(Expr { kind, span })
}

fn row(items: &[Item], span: Span) -> Expr {
    Expr { kind: Kind::Sequence(Sequence::new(items.to_vec(), Finish::Nothing)), span }
}

fn may_hide(short: &Opening, long: &Opening) -> bool {
    // Prefix operators are tried from the loosest, and the others from the tightest.
    let is_tried_later = match (short.kind, long.kind) {
        (LevelKind::Prefix { .. }, LevelKind::Prefix { strict }) => {
            (long.level, long.place) > (short.level, short.place)
                || (strict && long.level != short.level)
        }
        (LevelKind::Prefix { .. }, _) | (_, LevelKind::Prefix { .. }) => return false,
        _ if long.level == short.level => long.place > short.place,
        (_, kind) => long.level < short.level || kind == LevelKind::None,
    };
    let extends = |it: &Spelling| {
        short
            .spellings
            .iter()
            .any(|start| !start.is_empty() && it.len() > start.len() && it.starts_with(start))
    };
    is_tried_later && long.spellings.iter().any(extends)
}

/// What matches where `short` has to give way to `long`.
fn rival(short: &Opening, long: &Opening, span: Span) -> Expr {
    if short.spellings.len() == 1 && long.spellings.len() == 1 {
        return row(&long.items, span);
    }
    // Which of their texts stand here shows only at run time.
    let names = ["__short", "__long"].map(|name| Ident::new(name, Span::call_site()));
    let measured = [short, long].into_iter().zip(&names).map(|(opening, name)| {
        let body = Box::new(row(&opening.items[..opening.spelt], span));
        let text = Box::new(Expr { kind: Kind::Slice { body, origin: () }, span });
        let binding = Binding { pattern: quote!(#name), names: vec![name.clone()], plain: true };
        Item { binding: Some(binding), ..item(Kind::Ahead(text), span) }
    });
    let condition = Hook {
        locals: names.iter().map(|name| (name_of(name), Usage::Borrow)).collect(),
        ..Hook::standalone(Code::new(quote!(__long.len() > __short.len()), span))
    };
    let is_longer = item(Kind::Guard { condition, message: None }, span);
    row(&measured.chain([is_longer]).chain(long.items.clone()).collect::<Vec<_>>(), span)
}

fn openings(grammar: &Grammar, id: RuleId, levels: &[Level]) -> Vec<Opening> {
    let mut all = Vec::new();
    for (level, Level { kind, operators }) in levels.iter().enumerate() {
        for (place, operator) in operators.iter().enumerate() {
            let Kind::Sequence(sequence) = &operator.kind else { continue };
            let is_operand = |it: &Item| matches!(it.expr.kind, Kind::Operand { .. });
            let first = match (kind, sequence.items.iter().position(is_operand)) {
                (LevelKind::Prefix { .. }, _) => 0,
                (LevelKind::Atom, _) | (_, None) => continue,
                (_, Some(left)) => left + 1,
            };
            let items = lookahead(grammar, id, sequence, first);
            let (mut spelt, mut spellings) = (0, vec![Spelling::new()]);
            while let Some(longer) =
                items.get(spelt).and_then(|it| followed(grammar, &spellings, &it.expr, REACH))
            {
                (spelt, spellings) = (spelt + 1, longer);
            }
            all.push(Opening { level, place, kind: *kind, first, items, spelt, spellings });
        }
    }
    all
}

/// As many items from `first` on as mean the same outside their sequence, and cannot recurse. The
/// guards on states ahead of a left operand come too, as they may switch the operator off.
fn lookahead(grammar: &Grammar, id: RuleId, sequence: &Sequence, first: usize) -> Vec<Item> {
    let names: Vec<_> = sequence.items.iter().flat_map(Item::names).map(name_of).collect();
    let is_tied = |expr: &Expr| {
        expr.hooks().iter().flat_map(|hook| &hook.locals).any(|(name, _)| names.contains(name))
            || expr.callee().is_some_and(|callee| leads_to(grammar, callee, id))
            || match &expr.kind {
                Kind::Call { rule, .. } => !grammar[*rule].signature.generics.params.is_empty(),
                Kind::Sequence(inner) => matches!(inner.finish, Finish::Fallible(_)),
                Kind::Parameter { .. } | Kind::GuestCall { .. } | Kind::Custom { .. } => true,
                kind => matches!(kind, Kind::Effect(_) | Kind::Cut | Kind::Invalid(_)),
            }
    };
    let mut items = Vec::new();
    for (index, item) in sequence.items.iter().enumerate() {
        let expr = item.expr.without_messages();
        match (matches!(expr.kind, Kind::Guard { .. }), expr.any(&is_tied)) {
            (true, true) => {}
            (false, _) if index < first => {}
            (false, true) => break,
            (_, false) => items.push(Item::unbound(expr)),
        }
    }
    items
}

fn leads_to(grammar: &Grammar, from: RuleId, goal: RuleId) -> bool {
    let (mut pending, mut seen) = (vec![from], HashSet::from([from]));
    while let Some(id) = pending.pop() {
        grammar[id].body.visit(&mut |it| pending.extend(it.callee().filter(|&it| seen.insert(it))));
    }
    seen.contains(&goal)
}

/// Each of `starts` with each text of `expr` after it, if those are few and known.
fn followed(
    grammar: &Grammar,
    starts: &[Spelling],
    expr: &Expr,
    reach: usize,
) -> Option<Vec<Spelling>> {
    let unit = |character: char| character.to_lowercase().to_string();
    let with = |ends: Vec<Spelling>| {
        starts.iter().flat_map(|start| ends.iter().map(|end| [&start[..], end].concat())).collect()
    };
    let all: Vec<_> = match &expr.kind {
        Kind::Literal(literal) => {
            with(vec![String::from_utf8_lossy(&literal.bytes).chars().map(unit).collect()])
        }
        Kind::Element(element) if !element.pattern.negated => match &element.pattern.ranges {
            Some(ranges) => {
                let members = ranges.0.iter().flat_map(|&(first, last)| first..=last);
                let members = members.take(MOST_SPELLINGS + 1).filter_map(char::from_u32);
                with(members.map(|it| vec![unit(it)]).collect())
            }
            None => with(vec![vec![element.pattern.tokens.to_string()]]),
        },
        Kind::Guard { .. } | Kind::Not(_) | Kind::Ahead(_) | Kind::Pos => starts.to_vec(),
        Kind::Skipping { body, .. } | Kind::Slice { body, .. } | Kind::Quiet(body) => {
            followed(grammar, starts, body, reach)?
        }
        Kind::Call { rule, .. } => {
            followed(grammar, starts, &grammar[*rule].body, reach.checked_sub(1)?)?
        }
        Kind::Optional(body) => [followed(grammar, starts, body, reach)?, starts.to_vec()].concat(),
        Kind::Choice(parts) | Kind::Longest(parts) => {
            let each = parts.iter().map(|part| followed(grammar, starts, part, reach));
            each.collect::<Option<Vec<_>>>()?.concat()
        }
        Kind::Sequence(sequence) => {
            sequence.items.iter().try_fold(starts.to_vec(), |so_far, item| {
                followed(grammar, &so_far, &item.expr, reach)
            })?
        }
        _ => return None,
    };
    (all.len() <= MOST_SPELLINGS).then_some(all)
}
