//! Rules that can never match, because every way through them recurses.

use crate::analysis::Graph;
use crate::analysis::written::Analysed;
use crate::diagnostic::Diagnostics;
use crate::ir::written::{Expr, Kind, Precedence};
use crate::ir::{Count, RuleId};
use crate::syntax::LevelKind;

/// Reports each cycle that is to blame, and not the rules that merely need it. Returns whether each
/// rule can match.
pub(super) fn check(analysed: Analysed, diagnostics: &mut Diagnostics) -> Vec<bool> {
    let grammar = analysed.grammar;
    let mut can_match = vec![false; grammar.rules.len()];
    analysed.analysis.calls.settle(|id| {
        let is_news = !can_match[id.0] && obstacles(&grammar[id].body, &can_match).is_empty();
        can_match[id.0] |= is_news;
        is_news
    });

    let needs = grammar.rules.iter().map(|rule| obstacles(&rule.body, &can_match));
    let needs = Graph::new(needs.collect());
    for cycle in needs.components().iter().filter(|cycle| needs.on_cycle(cycle[0])) {
        let stays = |id: &RuleId| needs.targets(*id).iter().all(|&to| needs.together(*id, to));
        let mut rules: Vec<_> = cycle.iter().filter(|id| grammar[**id].is_instance()).collect();
        rules.sort_unstable();
        let names: Vec<_> = rules.iter().map(|id| &grammar[**id].signature.name).collect();
        let Some((name, others)) = names.split_first().filter(|_| cycle.iter().all(stays)) else {
            continue;
        };
        let through = match others {
            [] => String::new(),
            [other] => format!(" through `{other}`"),
            [other, ..] => format!(" through `{other}` and others"),
        };
        let message = format!(
            "`{name}` can never match, because it always calls itself{through}; add an \
             alternative that does not, or make the call optional"
        );
        diagnostics.error(name.span(), message);
    }
    can_match
}

/// The rules that keep `expr` from matching: none if it can.
fn obstacles(expr: &Expr, can_match: &[bool]) -> Vec<RuleId> {
    match &expr.kind {
        Kind::Call { rule, .. }
        | Kind::Operand { rule, .. }
        | Kind::Parameter { argument: rule, .. } => {
            if can_match[rule.0] {
                Vec::new()
            } else {
                vec![*rule]
            }
        }
        Kind::Choice(alternatives) | Kind::Longest(alternatives) => {
            obstacles_to_any(alternatives, can_match)
        }
        Kind::Special(Precedence(levels)) => {
            let atoms = levels.iter().filter(|level| level.kind == LevelKind::Atom);
            obstacles_to_any(atoms.flat_map(|level| &level.operators), can_match)
        }
        Kind::Repeat(repeat) if matches!(repeat.min, Count::Fixed(1..)) => {
            obstacles(&repeat.item, can_match)
        }
        Kind::Sequence(sequence) => {
            sequence.items.iter().flat_map(|item| obstacles(&item.expr, can_match)).collect()
        }
        Kind::Until { end: body, .. }
        | Kind::Skipping { body, .. }
        | Kind::Ahead(body)
        | Kind::Slice { body, .. }
        | Kind::Quiet(body)
        | Kind::Scoped { body, .. }
        | Kind::Within { body, .. }
        | Kind::At { body, .. }
        | Kind::Recover { body, .. } => obstacles(body, can_match),
        // That includes `expected`: a rule that only fails was written to.
        _ => Vec::new(),
    }
}

fn obstacles_to_any<'a>(
    alternatives: impl IntoIterator<Item = &'a Expr>,
    can_match: &[bool],
) -> Vec<RuleId> {
    let mut all = Vec::new();
    for alternative in alternatives {
        let more = obstacles(alternative, can_match);
        if more.is_empty() {
            return more;
        }
        all.extend(more);
    }
    all
}
