//! Expressions that look for what `skip` has just passed over.

use super::finding::Finding;
use super::queries::called_body;
use crate::analysis::ByteSet;
use crate::analysis::written::Analysed;
use crate::diagnostic::Lint;
use crate::ir::Count;
use crate::ir::written::{Expr, Kind, Rule};

/// How many calls deep to look for how an expression ends.
const REACH: usize = 4;

pub(super) fn find_already_skipped(analysed: Analysed, rule: &Rule, found: &mut Vec<Finding>) {
    let Some(skip) = analysed.grammar.skip else { return };
    let gone = never_after(analysed, &analysed.grammar[skip].body, REACH);
    let mut check = |before: &Expr, next: &Expr| {
        if ends_in_skip(analysed, before, REACH) {
            find_in_front(analysed, next, gone, found);
        }
    };
    rule.body.visit(&mut |expr| match &expr.kind {
        Kind::Sequence(_) => {
            let is_hook = |it: &&Expr| {
                matches!(it.kind, Kind::Guard { .. } | Kind::Effect(_) | Kind::Pos | Kind::Cut)
            };
            let items: Vec<_> = expr.children().into_iter().filter(|it| !is_hook(it)).collect();
            items.windows(2).for_each(|pair| check(pair[0], pair[1]));
        }
        Kind::Repeat(repeat) => repeat.separator.iter().for_each(|it| check(&repeat.item, it)),
        _ => {}
    });
}

/// The bytes that are sure not to be next once `expr` has had its turn.
fn never_after(analysed: Analysed, expr: &Expr, reach: usize) -> ByteSet {
    let after_rounds = |item| analysed.scannable(item) | analysed.single_elements(item);
    match &expr.kind {
        Kind::Repeat(repeat) => match (&repeat.min, &repeat.max, &repeat.separator) {
            (Count::Fixed(0 | 1), None, None) => after_rounds(&repeat.item),
            _ => ByteSet::NONE,
        },
        Kind::Optional(body) | Kind::Quiet(body) => never_after(analysed, body, reach),
        Kind::Call { .. } if reach > 0 => called_body(analysed, expr)
            .map_or(ByteSet::NONE, |it| never_after(analysed, it, reach - 1)),
        _ => ByteSet::NONE,
    }
}

fn ends_in_skip(analysed: Analysed, expr: &Expr, reach: usize) -> bool {
    match &expr.kind {
        Kind::Skipping { .. } => true,
        Kind::Sequence(_) | Kind::Slice { .. } | Kind::Quiet(_) | Kind::Scoped { .. } => {
            expr.children().pop().is_some_and(|last| ends_in_skip(analysed, last, reach))
        }
        Kind::Choice(all) | Kind::Longest(all) => {
            all.iter().all(|it| ends_in_skip(analysed, it, reach))
        }
        Kind::Repeat(repeat) if matches!(repeat.min, Count::Fixed(1..)) => {
            ends_in_skip(analysed, &repeat.item, reach)
        }
        Kind::Call { .. } | Kind::Parameter { .. } if reach > 0 => {
            called_body(analysed, expr).is_some_and(|body| ends_in_skip(analysed, body, reach - 1))
        }
        _ => false,
    }
}

fn find_in_front(analysed: Analysed, expr: &Expr, gone: ByteSet, found: &mut Vec<Finding>) {
    let parts = match &expr.kind {
        Kind::Choice(_) | Kind::Longest(_) => usize::MAX,
        Kind::Sequence(_) | Kind::Optional(_) | Kind::Repeat(_) | Kind::Not(_) | Kind::Ahead(_) => {
            1
        }
        _ => 0,
    };
    let viable = analysed.facts(expr).viable();
    if parts == 0 && !viable.is_empty() && (viable - gone).is_empty() {
        let message = "this can never match, because `skip` has just passed over all that it could \
                       start with; take that out of `skip`, or put both parts in one `token`";
        found.push(Finding::new(Lint::AlreadySkipped, expr.span, message));
    }
    expr.children().into_iter().take(parts).for_each(|it| find_in_front(analysed, it, gone, found));
}
