//! Turns a left-recursive rule into a loop that moves its value, where that means the same as
//! growing a seed.
//!
//! With the other rules of its cycle inlined, the rule is a list of alternatives. A *base* never
//! reaches the rule again; a *path* starts with it. The first round runs the bases. In each later
//! round the base that won would win again and end the growth, so only the paths ahead of it run.

use super::loans::{EarlyUse, Loans, may_stall};
use crate::analysis::optimized::Analysed;
use crate::ir::optimized::{
    Argument, Borrower, Duty, Expr, Item, Kind, LoanId, Rank, Rewrite, Sequence, Terms,
};
use crate::ir::{Finish, RuleId};
use crate::syntax::{ParameterKind, RuleKind, name_of};

/// Inlining copies code, and each copy nests deeper.
const MOST_INLINED: usize = 256;
const DEEPEST_INLINING: usize = 16;

/// The rule cannot be a loop, and grows seeds the general way.
struct NoLoop;

/// An expression of the cycle, as the first round and as later rounds run it.
struct Split {
    base: Expr,
    round: Expr,
}

struct Splitter<'a> {
    analysed: Analysed<'a>,
    rule: RuleId,
    loan: LoanId,
    inlining: Vec<RuleId>,
    inlined: usize,
    /// The names that the sequences around the expression have bound so far.
    bound: Vec<String>,
    /// How many runs of bases were met so far. A base sets the ceiling to its run's number, counting
    /// from one, and a path's rank is the number of runs ahead of it.
    bases: usize,
    /// The next base starts a run.
    after_path: bool,
    /// A path comes after a base, so it matters which base won.
    interleaved: bool,
    /// A path was also a base. Alternatives after it could then be tried anew in any round.
    closed: bool,
}

pub(super) fn as_loop(analysed: Analysed, rule: RuleId, loans: &mut Loans) -> Option<Expr> {
    if !analysed.analysis.left_calls.on_cycle(rule) || !analysed.grammar[rule].is_instance() {
        return None;
    }
    let mut splitter = Splitter {
        analysed,
        rule,
        loan: loans.next(),
        inlining: Vec::new(),
        inlined: 0,
        bound: Vec::new(),
        bases: 0,
        after_path: true,
        interleaved: false,
        closed: false,
    };
    let body = &analysed.grammar[rule].body;
    let Split { base, round } = splitter.alternatives(body).ok()?;
    let (base, round) = (Box::new(base), Box::new(round));
    let mut looped = Expr {
        kind: Kind::Special(Rewrite::Grow { loan: splitter.loan, base, round, chains: None }),
        span: body.span,
    };
    tidy_ranks(&mut looped, splitter.interleaved);
    Some(looped)
}

/// Removes the ranks if they decide nothing. Otherwise joins neighbours of one rank, to be factored.
fn tidy_ranks(expr: &mut Expr, needed: bool) {
    if let (Kind::Special(Rewrite::Ranked { body, .. }), false) = (&mut expr.kind, needed) {
        *expr = std::mem::replace(body, fail(expr.span));
    }
    if let (Kind::Choice(alternatives), true) = (&mut expr.kind, needed) {
        alternatives.dedup_by(|next, previous| match (&mut previous.kind, &mut next.kind) {
            (
                Kind::Special(Rewrite::Ranked { rank, body }),
                Kind::Special(Rewrite::Ranked { rank: other, body: more }),
            ) if rank == other => {
                let span = body.span;
                let both = [&mut *body, more].map(|it| std::mem::replace(&mut **it, fail(span)));
                **body = choice(both.into(), span);
                true
            }
            _ => false,
        });
    }
    expr.children_mut().into_iter().for_each(|child| tidy_ranks(child, needed));
}

fn fail(span: proc_macro2::Span) -> Expr {
    Expr { kind: Kind::Special(Rewrite::Fail(None)), span }
}

fn always_fails(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Special(Rewrite::Fail(_)))
}

/// A flat choice. If nothing in it can match it is a `Fail`, so that no value of it needs a type.
fn choice(alternatives: Vec<Expr>, span: proc_macro2::Span) -> Expr {
    let flat = alternatives.into_iter().flat_map(|alternative| match alternative.kind {
        Kind::Choice(inner) => inner,
        Kind::Special(Rewrite::Fail(None)) => Vec::new(),
        _ => vec![alternative],
    });
    let mut alternatives: Vec<_> = flat.collect();
    match alternatives.len() {
        0 => fail(span),
        1 => alternatives.remove(0),
        _ if alternatives.iter().all(always_fails) => {
            let body = Expr { kind: Kind::Choice(alternatives), span };
            Expr { kind: Kind::Special(Rewrite::Fail(Some(Box::new(body)))), span }
        }
        _ => Expr { kind: Kind::Choice(alternatives), span },
    }
}

fn ranked(rank: Rank, body: Expr) -> Expr {
    if always_fails(&body) {
        return body;
    }
    Expr { span: body.span, kind: Kind::Special(Rewrite::Ranked { rank, body: Box::new(body) }) }
}

impl<'a> Splitter<'a> {
    fn reaches_cycle(&self, expr: &Expr) -> bool {
        let cycles = &self.analysed.analysis.left_calls;
        self.analysed.left_calls(expr).iter().any(|call| cycles.together(call.rule, self.rule))
    }

    /// Splits an expression whose match, if any, decides the round.
    fn alternatives(&mut self, expr: &Expr) -> Result<Split, NoLoop> {
        let span = expr.span;
        if self.closed {
            return Err(NoLoop);
        }
        if !self.reaches_cycle(expr) {
            self.bases += usize::from(std::mem::take(&mut self.after_path));
            let rank = Rank { sets_ceiling: Some(self.bases), ..Rank::default() };
            return Ok(Split { base: ranked(rank, expr.clone()), round: fail(span) });
        }
        match &expr.kind {
            Kind::Choice(alternatives) => {
                let splits = alternatives.iter().map(|alternative| self.alternatives(alternative));
                let splits = splits.collect::<Result<Vec<_>, _>>()?;
                let (bases, rounds) = splits.into_iter().map(|it| (it.base, it.round)).unzip();
                Ok(Split { base: choice(bases, span), round: choice(rounds, span) })
            }
            Kind::Call { rule, .. } if *rule != self.rule => self.inline(expr, Self::alternatives),
            Kind::Slice { body, .. } => self.slice(expr, body, Self::alternatives),
            Kind::Sequence(sequence) if self.only_wraps(sequence)? => {
                self.sequence(expr, sequence, Duty::Wrap, Self::alternatives)
            }
            _ => {
                let Split { base, mut round } = self.path(expr)?;
                self.commit(&mut round);
                self.interleaved |= self.bases > 0;
                self.after_path = true;
                self.closed = !always_fails(&base);
                let rank = Rank { below_ceiling: Some(self.bases), ..Rank::default() };
                Ok(Split { base, round: ranked(rank, round) })
            }
        }
    }

    /// Splits an expression that starts with the seed in one way only.
    fn path(&mut self, expr: &Expr) -> Result<Split, NoLoop> {
        match &expr.kind {
            Kind::Call { rule, .. } if *rule != self.rule => self.inline(expr, Self::path),
            Kind::Call { .. } => {
                let alone = Sequence::new(vec![Item::unbound(expr.clone())], Finish::Nothing);
                self.sequence(expr, &alone, Duty::Defer, Self::path)
            }
            Kind::Sequence(sequence) => self.sequence(expr, sequence, Duty::Defer, Self::path),
            Kind::Slice { body, .. } => self.slice(expr, body, Self::path),
            // If the first alternative is little more than the seed, later rounds always take it.
            Kind::Choice(alternatives) => {
                let Some((first, rest)) = alternatives.split_first() else { return Err(NoLoop) };
                let Split { base, round } = self.path(first)?;
                let may_fail = round.any(&|expr| match &expr.kind {
                    Kind::Sequence(sequence) => !is_sure(sequence, |item| item.carries_seed),
                    _ => false,
                });
                if may_fail || rest.iter().any(|other| self.reaches_cycle(other)) {
                    return Err(NoLoop);
                }
                let bases = [base].into_iter().chain(rest.iter().cloned());
                Ok(Split { base: choice(bases.collect(), expr.span), round })
            }
            _ => Err(NoLoop),
        }
    }

    fn inline(&mut self, call: &Expr, split: SplitFn<'a>) -> Result<Split, NoLoop> {
        let Kind::Call { rule, .. } = call.kind else { return Err(NoLoop) };
        let grammar = self.analysed.grammar;
        let is_simple = |id: RuleId| {
            let signature = &grammar[id].signature;
            signature.parameters.is_empty() && signature.generics.params.is_empty()
        };
        self.inlined += 1;
        if self.inlining.contains(&rule)
            || self.inlining.len() >= DEEPEST_INLINING
            || self.inlined > MOST_INLINED
            || !(is_simple(rule) && is_simple(self.rule))
            || grammar[rule].signature.kind != RuleKind::Rule
            || self.hides_function(&grammar[rule].body)
        {
            return Err(NoLoop);
        }
        self.inlining.push(rule);
        let Split { base, round } = split(self, &grammar[rule].body)?;
        self.inlining.pop();

        let wrap = |body: Expr, origin: Option<LoanId>| {
            let is_named = grammar[rule].signature.attributes.label.is_some();
            if body.kind == Kind::Special(Rewrite::Fail(None)) && (origin.is_some() || !is_named) {
                return body;
            }
            let fails = always_fails(&body);
            let kind = Kind::Special(Rewrite::Inlined { rule, body: Box::new(body), origin });
            let inlined = Expr { kind, span: call.span };
            if fails {
                Expr { kind: Kind::Special(Rewrite::Fail(Some(Box::new(inlined)))), ..*call }
            } else {
                inlined
            }
        };
        Ok(Split { base: wrap(base, None), round: wrap(round, Some(self.loan)) })
    }

    /// Whether a binding here has the name of a function that another rule's body calls.
    fn hides_function(&self, body: &Expr) -> bool {
        body.any(&|expr| {
            let mut mentions = expr.hooks().into_iter().flat_map(|hook| &hook.code.mentions);
            mentions.any(|it| it.is_called && self.bound.contains(&it.name))
        })
    }

    fn slice(&mut self, expr: &Expr, body: &Expr, split: SplitFn<'a>) -> Result<Split, NoLoop> {
        let Split { base, round } = split(self, body)?;
        let wrap = |body: Expr, origin| match body.kind {
            Kind::Special(Rewrite::Fail(_)) => body,
            _ => Expr { kind: Kind::Slice { body: Box::new(body), origin }, span: expr.span },
        };
        Ok(Split { base: wrap(base, None), round: wrap(round, Some(self.loan)) })
    }

    /// The index of the item that leads to the seed. Those before it must mean the same when they
    /// run after it, and those after it must not come back to the cycle at the same position.
    fn carrier(&self, sequence: &Sequence) -> Result<usize, NoLoop> {
        let index = sequence.items.iter().position(|item| self.reaches_cycle(&item.expr));
        let index = index.filter(|_| !sequence.vetoes).ok_or(NoLoop)?;
        let commutes = |item: &Item| {
            let is_hook = |expr: &Expr| match &expr.kind {
                Kind::Sequence(sequence) => sequence.items.is_empty(),
                kind => matches!(kind, Kind::Pos | Kind::Guard { .. } | Kind::Not(_)),
            };
            is_hook(&item.expr) && !self.analysed.facts(&item.expr).touches.has_states()
        };
        let after = Sequence::new(sequence.items[index + 1..].to_vec(), Finish::Nothing);
        let after = Expr { kind: Kind::Sequence(after), span: sequence.items[index].expr.span };
        let comes_back = self.analysed.facts(&sequence.items[index].expr).plainly_empty
            && self.reaches_cycle(&after);
        if comes_back || !sequence.items[..index].iter().all(commutes) {
            return Err(NoLoop);
        }
        Ok(index)
    }

    /// Whether a sequence succeeds whenever the other rule or the choice in it does.
    fn only_wraps(&self, sequence: &Sequence) -> Result<bool, NoLoop> {
        let carrier = &sequence.items[self.carrier(sequence)?];
        let is_seed = matches!(carrier.expr.kind, Kind::Call { rule, .. } if rule == self.rule);
        Ok(!is_seed && is_sure(sequence, |item| std::ptr::eq(item, carrier)))
    }

    fn sequence(
        &mut self,
        expr: &Expr,
        sequence: &Sequence,
        duty: Duty,
        split: SplitFn<'a>,
    ) -> Result<Split, NoLoop> {
        let (index, span, loan) = (self.carrier(sequence)?, expr.span, self.loan);
        let carrier = &sequence.items[index].expr;
        let outer = self.bound.len();
        self.bound.extend(sequence.items[..index].iter().flat_map(Item::names).map(name_of));
        let inner = match &carrier.kind {
            Kind::Call { rule, arguments } if *rule == self.rule => {
                if !self.passes_own_parameters(arguments) {
                    return Err(NoLoop);
                }
                let lent = Expr {
                    kind: Kind::Special(Rewrite::Lent {
                        loan,
                        terms: Terms::Returned,
                        borrower: Borrower::OF_SEED,
                    }),
                    ..*carrier
                };
                Split { base: fail(carrier.span), round: lent }
            }
            _ => split(self, carrier)?,
        };
        self.bound.truncate(outer);

        let mut base = sequence.clone();
        base.items[index].expr = inner.base;
        let base = match &base.items[index].expr.kind {
            Kind::Special(Rewrite::Fail(None))
                if base.items[..index].iter().all(|it| it.expr.kind == Kind::Pos) =>
            {
                Kind::Special(Rewrite::Fail(None))
            }
            Kind::Special(Rewrite::Fail(_)) => {
                base.items.truncate(index + 1);
                base.items[index].binding = None;
                let attempt = Kind::Sequence(Sequence::new(base.items, Finish::Nothing));
                Kind::Special(Rewrite::Fail(Some(Box::new(Expr { kind: attempt, span }))))
            }
            _ => Kind::Sequence(base),
        };

        let mut round = Sequence { origin: Some(loan), duty, ..sequence.clone() };
        for item in &mut round.items[..index] {
            item.expr.kind =
                Kind::Special(Rewrite::Rewound { loan, body: Box::new(item.expr.clone()) });
        }
        (round.items[index].expr, round.items[index].carries_seed) = (inner.round, true);
        Ok(Split {
            base: Expr { kind: base, span },
            round: Expr { kind: Kind::Sequence(round), span },
        })
    }

    /// Whether a call of the rule is the very call that is running.
    fn passes_own_parameters(&self, arguments: &[Argument]) -> bool {
        let parameters = &self.analysed.grammar[self.rule].signature.parameters;
        let mut pairs = arguments.iter().zip(parameters).enumerate();
        pairs.all(|(place, (argument, parameter))| match (argument, &parameter.kind) {
            (Argument::Expr { expr, .. }, ParameterKind::Rule(_)) => {
                matches!(expr.kind, Kind::Parameter { index, .. } if index == place)
            }
            (Argument::Value(hook), _) => {
                let text = hook.code.tokens.to_string().replace(' ', "");
                let name = text.strip_suffix(".clone()").unwrap_or(&text);
                let is_hidden = self.bound.iter().any(|it| it == name);
                parameter.name == name && !is_hidden
            }
            _ => false,
        })
    }

    /// Makes the outermost sequence of a path the one that commits, and settles the seed's terms.
    fn commit(&self, path: &mut Expr) {
        match &mut path.kind {
            Kind::Special(Rewrite::Inlined { body, .. }) | Kind::Slice { body, .. } => {
                self.commit(body)
            }
            Kind::Sequence(sequence) => {
                sequence.duty = Duty::Commit;
                self.settle(sequence, false);
            }
            _ => {}
        }
    }

    /// `needed_early`: a sequence around this one wants its value before the round is certain.
    fn settle(&self, sequence: &mut Sequence, needed_early: bool) {
        let Some(index) = sequence.items.iter().position(|item| item.carries_seed) else { return };
        let early = EarlyUse::of(sequence, index);
        // An action that is put off would see states as later items leave them.
        let cannot_wait = sequence.duty == Duty::Defer
            && (matches!(sequence.finish, Finish::Fallible(_))
                || sequence.finish.hooks().iter().any(|hook| hook.reads_state()));
        let needed_early = needed_early || cannot_wait;
        let stalls = sequence.duty == Duty::Defer || may_stall(self.analysed, sequence, index);
        if needed_early && sequence.duty == Duty::Defer {
            sequence.duty = Duty::Plain;
        }
        let mut carrier = &mut sequence.items[index].expr;
        let mut needed_within = needed_early || !early.is_none();
        loop {
            match &mut carrier.kind {
                Kind::Special(Rewrite::Lent { terms, .. }) if needed_early => {
                    return *terms = Terms::Cloned;
                }
                Kind::Special(Rewrite::Lent { terms, .. }) => {
                    return *terms = early.seed_terms(stalls);
                }
                Kind::Special(Rewrite::Inlined { body, .. }) => carrier = body,
                Kind::Slice { body, .. } => (carrier, needed_within) = (body, false),
                Kind::Sequence(inner) => return self.settle(inner, needed_within),
                _ => return,
            }
        }
    }
}

type SplitFn<'a> = fn(&mut Splitter<'a>, &Expr) -> Result<Split, NoLoop>;

/// Whether a sequence neither fails nor consumes, its carrier apart.
fn is_sure(sequence: &Sequence, is_carrier: impl Fn(&Item) -> bool) -> bool {
    let is_inert = |expr: &Expr| match &expr.kind {
        Kind::Special(Rewrite::Rewound { body, .. }) => body.kind == Kind::Pos,
        kind => matches!(kind, Kind::Pos | Kind::Effect(_)),
    };
    !matches!(sequence.finish, Finish::Fallible(_))
        && sequence.items.iter().all(|item| is_carrier(item) || is_inert(&item.expr))
}
