//! Loops that grow a value, which they lend to the sequences of each round.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::backtrack::{Savepoint, unless_aborted};
use super::emitter::{Emitter, Loan};
use super::snippets::{followed_by, observe, rule_constant};
use super::target::Mode;
use crate::ir::RuleId;
use crate::ir::optimized::{Duty, Expr, Kind, LoanId, Rank, Rewrite};

/// An expression whose value is built in a second step.
pub(super) struct Deferred {
    /// Matches, and yields all that `finish` needs.
    pub run: TokenStream,
    /// The value, given a variable that holds what `run` yielded.
    pub finish: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn lend(
        &mut self,
        id: LoanId,
        advances: bool,
        fail: &Lifetime,
        round: Option<(Ident, Lifetime)>,
    ) -> Loan {
        let (value, start) = (self.variable("lent"), self.variable("origin"));
        let loan = Loan {
            value,
            start,
            borrowers: Vec::new(),
            may_differ: false,
            mark: None,
            extent: None,
            advances,
            fail: fail.clone(),
            round,
        };
        self.loans.insert(id, loan.clone());
        self.starts.push(loan.start.clone());
        loan
    }

    /// Ends a loan, and tells what was asked of it.
    pub(super) fn recall(&mut self, id: LoanId, lent: Loan) -> Loan {
        self.starts.pop();
        self.loans.remove(&id).unwrap_or(lent)
    }

    pub(super) fn extent_of_loan(&mut self, id: LoanId) -> Option<Ident> {
        let extent = self.variable("extent");
        Some(self.loans.get_mut(&id)?.extent.get_or_insert(extent).clone())
    }

    /// Where something starts that goes on from `origin`, or else starts here.
    pub(super) fn start_of(&self, origin: Option<LoanId>) -> TokenStream {
        let start = origin.and_then(|id| self.loans.get(&id)).map(|loan| &loan.start);
        start.map_or_else(|| quote!(__pos), |start| quote!(#start))
    }

    fn leave_inlined(&self, end: &TokenStream) -> TokenStream {
        let leave = |(rule, start): &(RuleId, Ident)| {
            let rule = rule_constant(*rule);
            quote!(__cx.leave_inlined(&#rule, #start, #end);)
        };
        self.inlined.iter().rev().map(leave).collect()
    }

    /// Fails past every alternative that shares a loan, after a cut.
    pub(super) fn abandon(&self, id: LoanId) -> Option<TokenStream> {
        let Loan { fail, round, .. } = self.loans.get(&id)?;
        let leave =
            round.as_ref().map(|_| self.leave_inlined(&quote!(::core::option::Option::None)));
        let close = round
            .as_ref()
            .filter(|_| self.in_operators)
            .map(|(start, _)| quote!(__cx.close_operators(#start);));
        Some(quote!(#leave #close break #fail;))
    }

    /// Whether an item of a round surely takes it past its seed.
    pub(super) fn advances(&self, item: &Expr) -> bool {
        match item.kind {
            Kind::Special(Rewrite::Lent { loan, .. }) => {
                self.loans.get(&loan).is_some_and(|loan| loan.advances)
            }
            _ => !self.facts(item).nullable(),
        }
    }

    /// Ends the growth if this round got no further than the seed.
    pub(super) fn unless_stalled(
        &self,
        id: LoanId,
        give_back: &TokenStream,
    ) -> Option<TokenStream> {
        let (round_start, stop) = self.loans.get(&id)?.round.as_ref()?;
        let leave = self.leave_inlined(&quote!(::core::option::Option::Some(__pos)));
        Some(quote!(if __pos == #round_start { #give_back #leave break #stop; }))
    }

    pub(super) fn grow(
        &mut self,
        id: LoanId,
        [base, round]: [&Expr; 2],
        chains: Option<&[(usize, Expr)]>,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let may_lack_operand = |it: &Expr| matches!(it.kind, Kind::Special(Rewrite::Ranked { rank, .. }) if rank.may_lack_operand);
        self.notes_operands = base.any(&may_lack_operand) || round.any(&may_lack_operand);
        self.notes_barred = self.notes_operands || chains.is_some_and(|it| !it.is_empty());
        self.in_operators = chains.is_some();
        let mut notes = quote!(let mut __ceiling = usize::MAX;);
        notes.extend(self.notes_operands.then(|| quote!(let mut __operand_end = usize::MAX;)));
        notes.extend(self.notes_barred.then(|| quote!(let mut __barred = usize::MAX;)));

        self.wraps_seed = round.any(&|it| {
            matches!(it.kind, Kind::Special(Rewrite::Inlined { .. })) || is_deferred(it)
        });
        let facts = self.facts(round);
        let saved = if facts.nullable() { facts.dirty | facts.writes } else { facts.dirty };
        let condition = self.worth_trying(round, saved).into_iter();
        let Savepoint { start: round_start, save, undo } = self.savepoint(saved);
        let (rounds, failed) = (self.label("rounds"), self.label("failed"));
        let open = chains.map(|_| quote!(__cx.open_scope();));
        let close = chains.map(|_| quote!(__cx.close_operators(#round_start);));

        let loan = self.lend(id, false, fail, Some((round_start, failed.clone())));
        let next = self.expr(round, mode, &failed);
        self.wraps_seed = false;
        let Loan { value, start, borrowers, mark, extent, .. } = self.recall(id, loan);
        let output = &self.target.analysed.grammar[self.function.rule].signature.output;
        if !borrowers.is_empty() && mode == Mode::Match && output.is_some() {
            // A guard or an effect looks at the value so far.
            let grown = self.grow(id, [base, round], chains, Mode::Value, fail);
            return quote!({ #grown; });
        }
        let (mark, extent) = (mark.iter(), extent.iter());
        let extent = quote!(#(let #extent = __cx.extent(#start, __pos);)*);
        let ty = output.as_ref().filter(|_| mode == Mode::Value).into_iter();
        let rule = rule_constant(self.function.rule);
        let grew = observe(&quote!(Grew(&#rule, #start, __pos)));
        let node = self.record_growth(&start);
        let obstacle = chains.is_none().then(|| self.record_obstacle("LeftRecursion", &start));
        let (base, abort) = (self.expr(base, mode, fail), unless_aborted(facts, fail));
        let chains: TokenStream =
            chains.into_iter().flatten().map(|it| self.refuse_chain(it)).collect();
        quote!({
            let #start = __pos;
            #(let #mark = __cx.mark(__pos);)*
            #notes
            let mut #value #(: #ty)* = #base;
            #node
            #rounds: loop {
                #(if #condition)* {
                    #save #extent #open
                    #failed: { #value = #next; #close #grew #node continue #rounds; }
                    #close #abort #undo
                }
                break #rounds;
            }
            #chains #obstacle
            #value
        })
    }

    /// A statement that tells if an operator of a non-associative level follows another.
    fn refuse_chain(&mut self, (level, no_operator): &(usize, Expr)) -> TokenStream {
        let (done, chained) = (self.label("done"), self.label("chained"));
        let no_operator = self.expr(no_operator, Mode::Match, &chained);
        quote!(if __barred == #level && __cx.watching(__pos) {
            #done: {
                #chained: { #no_operator; break #done; }
                __cx.refuse_chain(__pos);
            }
        })
    }

    pub(super) fn ranked(
        &mut self,
        rank: Rank,
        body: &Expr,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let (floor, ceiling) = (rank.above_floor.into_iter(), rank.below_ceiling.into_iter());
        let mut allowed = quote!(#(if __floor > #floor { break #fail; })* #(if __ceiling <= #ceiling { break #fail; })*);
        if let (Some(level), true) = (rank.below_ceiling, self.notes_operands) {
            allowed.extend(quote!(if __barred == #level { break #fail; }));
        }
        if rank.stalls_alone {
            // All the parts of such a round are levels, so the next one sets this anew.
            let rounds = self.loans.values_mut().filter_map(|loan| loan.round.as_mut());
            rounds.for_each(|(_, stop)| stop.clone_from(fail));
        }
        let body = self.expr(body, mode, fail);
        let Some(ceiling) = rank.sets_ceiling else { return quote!({ #allowed #body }) };
        let mut update = quote!(__ceiling = #ceiling;);
        let barred = if rank.is_non_associative { quote!(#ceiling) } else { quote!(usize::MAX) };
        update.extend(self.notes_barred.then(|| quote!(__barred = #barred;)));
        update.extend(rank.may_lack_operand.then(|| {
            quote!(if __operand_end != __pos {
                __ceiling = usize::MAX;
            })
        }));
        let after = followed_by(&body, &update);
        quote!({ #allowed #after })
    }

    pub(super) fn rewound(
        &mut self,
        id: LoanId,
        body: &Expr,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let (start, body) = (self.start_of(Some(id)), self.look_back(body, mode, fail));
        quote!({ let mut __pos = #start; #body })
    }

    pub(super) fn inlined(
        &mut self,
        rule: RuleId,
        body: &Expr,
        origin: Option<LoanId>,
        mode: Mode,
        fail: &Lifetime,
    ) -> TokenStream {
        let (mode, ty) = self.inlined_output(rule, mode);
        self.in_rule(rule, origin, fail, |this, failed| {
            let body = this.expr(body, mode, failed);
            quote!({ let __value: #ty = #body; __value })
        })
    }

    fn inlined_output(&self, rule: RuleId, mode: Mode) -> (Mode, TokenStream) {
        match (&self.target.analysed.grammar[rule].signature.output, mode) {
            (Some(ty), Mode::Value) => (mode, ty.clone()),
            _ => (Mode::Match, quote!(())),
        }
    }

    /// Makes errors see the code that `body` writes as a call of `rule`.
    fn in_rule(
        &mut self,
        rule: RuleId,
        origin: Option<LoanId>,
        fail: &Lifetime,
        body: impl FnOnce(&mut Self, &Lifetime) -> TokenStream,
    ) -> TokenStream {
        let (constant, start, origin) =
            (rule_constant(rule), self.variable("start"), self.start_of(origin));
        let leave =
            |end| quote!(__cx.leave_inlined(&#constant, #start, ::core::option::Option::#end););
        let parts = [
            &quote!(let #start = #origin; __cx.enter_inlined(&#constant, #start);),
            &leave(quote!(Some(__pos))),
            &leave(quote!(None)),
        ];
        self.inlined.push((rule, start.clone()));
        let outer_starts = std::mem::replace(&mut self.starts, vec![start.clone()]);
        let code = self.enclose(parts, fail, body);
        self.starts = outer_starts;
        self.inlined.pop();
        code
    }

    /// Matches an item that holds the seed, leaving the seed where it is for now if it has to.
    pub(super) fn deferred(
        &mut self,
        expr: &Expr,
        mode: Mode,
        stash: &Ident,
        fail: &Lifetime,
    ) -> Deferred {
        match &expr.kind {
            Kind::Sequence(sequence) if sequence.duty == Duty::Defer => {
                self.deferred_sequence(sequence, mode, expr.span, stash, fail)
            }
            Kind::Special(Rewrite::Inlined { rule, body, origin }) if is_deferred(body) => {
                let (mode, ty) = self.inlined_output(*rule, mode);
                let mut value = TokenStream::new();
                let run = self.in_rule(*rule, *origin, fail, |this, failed| {
                    let Deferred { run, finish } = this.deferred(body, mode, stash, failed);
                    value = finish;
                    run
                });
                Deferred { run, finish: quote!({ let __value: #ty = #value; __value }) }
            }
            _ => Deferred { run: self.expr(expr, mode, fail), finish: quote!(#stash) },
        }
    }
}

fn is_deferred(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Sequence(sequence) => sequence.duty == Duty::Defer,
        Kind::Special(Rewrite::Inlined { body, .. }) => is_deferred(body),
        _ => false,
    }
}
