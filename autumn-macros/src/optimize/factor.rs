//! Matches the common start of neighbouring alternatives once: `p "+" e / p "-" e / p` becomes
//! `p ("+" e / "-" e / "")`. Nested input would otherwise take exponential time.

use super::loans::{EarlyUse, Loans};
use crate::analysis::optimized::Analysed;
use crate::ir::TypeSource;
use crate::ir::optimized::{
    Borrower, Duty, Enclosed, Expr, Item, Kind, LoanId, Opener, Rewrite, Sequence, Terms,
};
use crate::ir::{Finish, RuleId};
use crate::syntax::name_of;

/// Each shared item nests the rest one level deeper, in the macro and in rustc.
const MOST_SHARED: usize = 24;
/// Each choice that is compiled both ways doubles those inside it.
const MOST_DOUBLED: usize = 2;

/// Factors a body of `rule`.
pub(super) fn factor(analysed: Analysed, rule: RuleId, mut expr: Expr, loans: &mut Loans) -> Expr {
    Factoring { analysed, rule, loans, doubled: 0 }.factor(&mut expr);
    expr
}

struct Factoring<'a> {
    analysed: Analysed<'a>,
    rule: RuleId,
    loans: &'a mut Loans,
    /// How many of the choices around are alternatives that are kept apart.
    doubled: usize,
}

impl Factoring<'_> {
    fn factor(&mut self, expr: &mut Expr) {
        if let Kind::Choice(alternatives) = &mut expr.kind {
            let mut rest = std::mem::take(alternatives).into_iter().peekable();
            while let Some(first) = rest.next() {
                let mut group = vec![first];
                while let Some(next) =
                    rest.next_if(|next| self.may_share(&group[group.len() - 1], next))
                {
                    group.push(next);
                }
                alternatives.push(if group.len() > 1 {
                    self.share(group)
                } else {
                    group.remove(0)
                });
            }
            if alternatives.len() == 1 {
                *expr = alternatives.remove(0);
            }
        }
        expr.children_mut().into_iter().for_each(|child| self.factor(child));
    }

    /// A start that may have another type in each alternative has to be compiled both ways. That is
    /// worth it if what they have in common can recurse, since parsing that twice is exponential.
    fn may_share(&self, previous: &Expr, next: &Expr) -> bool {
        if !can_follow(previous, next) {
            return false;
        }
        if self.type_source(previous) == TypeSource::Grammar
            || !(is_head_used(previous) || is_head_used(next))
        {
            return true;
        }
        let calls = &self.analysed.analysis.calls;
        let recurses = |expr: &Expr| {
            expr.any(&|it| it.callee().is_some_and(|id| calls.together(self.rule, id)))
        };
        let mut common =
            unmatched(previous).into_iter().zip(unmatched(next)).take_while(|(a, b)| a == b);
        self.doubled < MOST_DOUBLED && common.any(|(it, _)| recurses(it))
    }

    fn type_source(&self, alternative: &Expr) -> TypeSource {
        head(alternative).map_or(TypeSource::Grammar, |head| self.analysed.type_source(head))
    }

    fn share(&mut self, group: Vec<Expr>) -> Expr {
        let (loan, span, last) = (self.loans.next(), group[0].span, group.len() - 1);
        let type_source = self.type_source(&group[0]);
        let may_differ = type_source != TypeSource::Grammar
            && group.iter().filter(|it| is_head_used(it)).count() > 1;
        let apart = may_differ.then(|| self.apart(group.clone(), loan));
        let (mut prefix, enclosed) = (None, group.iter().find_map(enclosure_of_head));
        let alternatives = group.into_iter().enumerate().map(|(place, alternative)| {
            let terms = if place == last { Terms::Kept } else { Terms::Returned };
            let lent = Rewrite::Lent { loan, terms, borrower: Borrower { place, type_source } };
            with_head(alternative, Some(loan), |head| {
                prefix.get_or_insert(head);
                lent
            })
        });
        let rest = Box::new(Expr { kind: Kind::Choice(alternatives.collect()), span });
        let prefix =
            Box::new(prefix.unwrap_or(Expr { kind: Kind::Special(Rewrite::Fail(None)), span }));
        Expr { kind: Kind::Special(Rewrite::Share { loan, prefix, rest, apart, enclosed }), span }
    }

    fn apart(&mut self, group: Vec<Expr>, loan: LoanId) -> Box<Expr> {
        let span = group[0].span;
        self.doubled += 1;
        let alternatives = group.into_iter().enumerate().map(|(place, alternative)| {
            let mut alternative = with_head(alternative, None, |head| Rewrite::Unshared {
                loan,
                place,
                body: Box::new(head),
            });
            self.factor(&mut alternative);
            alternative
        });
        let kind = Kind::Choice(alternatives.collect());
        self.doubled -= 1;
        Box::new(Expr { kind, span })
    }
}

/// An alternative as a sequence, with something else in place of its head.
fn with_head(
    alternative: Expr,
    origin: Option<LoanId>,
    replace: impl FnOnce(Expr) -> Rewrite,
) -> Expr {
    let span = alternative.span;
    let mut sequence = match alternative.kind {
        Kind::Sequence(sequence) => sequence,
        _ => Sequence::new(vec![Item::unbound(alternative)], Finish::Nothing),
    };
    let index = front(&sequence);
    let head = &mut sequence.items[index].expr;
    head.kind = Kind::Special(replace(head.clone()));
    sequence.origin = sequence.origin.or(origin);
    Expr { kind: Kind::Sequence(sequence), span }
}

/// The index of the first item that has not been matched already.
fn front(sequence: &Sequence) -> usize {
    let is_matched = |item: &&Item| match &item.expr.kind {
        Kind::Special(Rewrite::Rewound { body, .. }) => body.kind == Kind::Pos,
        kind => matches!(kind, Kind::Special(Rewrite::Lent { .. })),
    };
    sequence.items.iter().take_while(is_matched).count()
}

/// What an alternative would match next, if that can be taken out of it.
fn head(alternative: &Expr) -> Option<&Expr> {
    let Kind::Sequence(sequence) = &alternative.kind else { return Some(alternative) };
    let index = front(sequence);
    let item = sequence.items.get(index).filter(|_| !sequence.vetoes && index < MOST_SHARED)?;
    let earlier: Vec<_> =
        sequence.items[..index].iter().flat_map(Item::names).map(name_of).collect();
    let uses_earlier = item.expr.any(&|expr| {
        expr.hooks().iter().flat_map(|hook| &hook.locals).any(|(name, _)| earlier.contains(name))
    });
    let is_movable = match &item.expr.kind {
        Kind::Element(element) => element.pattern.bindings.is_empty(),
        Kind::Cut | Kind::Special(Rewrite::Rewound { .. }) => false,
        _ => true,
    };
    (is_movable && !uses_earlier && !item.carries_seed).then_some(&item.expr)
}

fn can_follow(previous: &Expr, next: &Expr) -> bool {
    let Some(shared) = head(previous).filter(|shared| head(next) == Some(shared)) else {
        return false;
    };
    let is_returned = match &previous.kind {
        Kind::Sequence(sequence) => EarlyUse::of(sequence, front(sequence)).is_surely_returned(),
        _ => true,
    };
    // What always fails has no type to lend, and a round of growth must be the last thing to match.
    let is_tied = |expr: &Expr| match &expr.kind {
        Kind::Sequence(sequence) => sequence.duty != Duty::Plain,
        kind => matches!(
            kind,
            Kind::Special(Rewrite::Fail(_))
                | Kind::Expected(_)
                | Kind::Special(Rewrite::Ranked { .. })
        ),
    };
    is_returned && !shared.any(&is_tied)
}

/// Once the head is shared, an opener ahead of it is no item of its sequence.
fn enclosure_of_head(alternative: &Expr) -> Option<Enclosed> {
    let Kind::Sequence(sequence) = &alternative.kind else { return None };
    let mut enclosed = sequence.items[front(sequence)].enclosed.clone()?;
    if let Opener::Item(index) = enclosed.opener {
        enclosed.opener = Opener::shared(sequence, index)?;
    }
    Some(enclosed)
}

fn is_head_used(alternative: &Expr) -> bool {
    let Kind::Sequence(sequence) = &alternative.kind else { return true };
    sequence.items.len() == 1 || sequence.items[front(sequence)].binding.is_some()
}

fn unmatched(alternative: &Expr) -> Vec<&Expr> {
    match &alternative.kind {
        Kind::Sequence(sequence) => alternative.children().split_off(front(sequence)),
        _ => vec![alternative],
    }
}
