//! The facts of each kind of expression that all stages have.

use super::analysed::{Analysable, Analysed};
use super::bytes::{ByteSet, Class};
use super::facts::{Aborts, Facts};
use super::state_set::StateSet;
use crate::ir::{Count, Expr, Finish, Kind, Literal, Repeat, RuleId, Sequence, StateRef};

impl<F: Analysable> Analysed<'_, F> {
    pub(super) fn rule_facts(self, id: RuleId) -> Facts {
        let rule = &self.grammar[id];
        let facts = rule.bodies().map(|body| self.facts(body)).fold(Facts::NEVER, Facts::or);
        // A recursive call may meet the nesting limit, or a seed that is still a failure.
        let recursive = self.analysis.calls.on_cycle(id);
        let aborts = if recursive { Aborts::Maybe } else { Aborts::OnSteps };
        Facts {
            can_fail: facts.can_fail || (recursive && Some(id) != self.grammar.skip),
            aborts: facts.aborts.max(aborts),
            builds: facts.builds && rule.signature.output.is_some(),
            ..facts
        }
    }

    pub fn facts(self, expr: &Expr<F>) -> Facts {
        let mut facts = self.facts_without_hooks(expr);
        for hook in expr.hooks() {
            facts.touches = facts.touches | StateSet::mentioned_by(hook);
        }
        facts
    }

    fn facts_without_hooks(self, expr: &Expr<F>) -> Facts {
        let of = |expr: &Expr<F>| self.facts(expr);
        match &expr.kind {
            Kind::Literal(literal) => literal_facts(literal),
            Kind::Element(element) => {
                let class = Class::of(&element.pattern, &self.grammar.declarations.input);
                Facts { first: class.possible, ..Facts::FAIL }
            }
            Kind::Eof => Facts { empty: ByteSet::END, ..Facts::GUARD },
            Kind::Pos | Kind::Cut => Facts::EMPTY,
            Kind::Text(_) | Kind::Take(_) | Kind::Invalid(_) => Facts::ANY_LENGTH,
            Kind::Expected(_) => Facts::FAIL,
            Kind::Call { rule, .. } | Kind::Operand { rule, .. } => self.analysis[*rule],
            Kind::Parameter { argument, .. } => Facts { builds: true, ..self.analysis[*argument] },
            Kind::GuestCall { guest, rule, .. } => {
                let mut known = self.grammar.guest_rules.iter();
                let index =
                    known.position(|it| (it.0, &it.1) == (*guest, rule)).unwrap_or(usize::MAX);
                let arguments = expr.children().into_iter().map(of).fold(Facts::NEVER, Facts::or);
                let touches = arguments.touches | StateSet::GUESTS;
                Facts {
                    touches,
                    // Only in a document can a guest be told that its value is not wanted.
                    builds: self.grammar.declarations.records && !expr.children().is_empty(),
                    ..Facts::opaque(arguments.writes | StateSet::written_by_guest_rule(index))
                }
            }
            Kind::Custom { .. } => Facts::opaque(StateSet::EVERYTHING),
            Kind::Unknown => Facts::opaque(StateSet::FOREIGN),
            Kind::Skipping { body, skip } => {
                let skip = self.analysis[*skip];
                of(body).then(Facts { writes: skip.writes | StateSet::TRAIL, ..skip })
            }
            Kind::Sequence(sequence) => self.sequence_facts(sequence),
            Kind::Choice(alternatives) => {
                alternatives.iter().map(of).fold(Facts::FAIL, Facts::or_else)
            }
            Kind::Longest(alternatives) => {
                alternatives.iter().map(of).fold(Facts::FAIL, Facts::or_else).or_else(Facts::FAIL)
            }
            Kind::Optional(body) => of(body).optional(),
            Kind::Repeat(repeat) => Facts { builds: true, ..self.repeat_facts(repeat) },
            Kind::Until { item, end } => {
                let item = of(item);
                let facts = item.optional().then(of(end).or_else(Facts::FAIL));
                Facts { dirty: facts.dirty | item.writes, builds: true, ..facts }
            }
            Kind::Ahead(body) => {
                let body = of(body);
                Facts {
                    first: body.first,
                    empty: body.viable(),
                    builds: body.builds,
                    ..body.lookahead()
                }
            }
            Kind::Not(body) => {
                let ruled_out = match body.kind {
                    Kind::Eof => ByteSet::END,
                    _ => self.plain_class(body).unwrap_or(ByteSet::NONE),
                };
                Facts { empty: ByteSet::ALL - ruled_out, ..of(body).lookahead() }
            }
            Kind::Slice { body, .. } => Facts { builds: false, ..of(body) },
            Kind::Quiet(body) => of(body),
            Kind::Scoped { state, body } => scoped_facts(state, of(body)),
            Kind::Within { body, .. } => {
                let body = of(body);
                body.or(Facts::ANY_LENGTH).then(Facts::GUARD)
            }
            Kind::At { body, .. } => {
                let body = of(body);
                // The next byte says nothing about it.
                Facts {
                    first: ByteSet::ALL,
                    acts_at_once: true,
                    writes_when_empty: body.writes.has_states(),
                    ..body.or(Facts::GUARD)
                }
            }
            Kind::Recover { body, fallback } => {
                let (body, fallback) = (of(body), of(fallback));
                let facts = body.or(fallback).or(Facts::FAIL);
                // A recovery is only ever watched, and where it is, first bytes are not asked for.
                Facts {
                    first: body.first,
                    plainly_empty: body.plainly_empty,
                    writes: facts.writes | StateSet::TRAIL,
                    dirty: facts.dirty | StateSet::TRAIL,
                    ..facts
                }
            }
            Kind::Guard { .. } => Facts::GUARD,
            Kind::Effect(hook) => {
                let writes = StateSet::mentioned_by(hook);
                let states = &self.grammar.declarations.states;
                let is_inert = |index: usize| states[index].is_inert();
                let acts_at_once =
                    !writes.has_states() || hook.states.iter().any(|it| is_inert(it.0));
                Facts {
                    writes,
                    writes_when_empty: writes.has_states(),
                    acts_at_once,
                    ..Facts::EMPTY
                }
            }
            Kind::Special(form) => form.facts(self),
        }
    }

    /// The class of a pattern or a one-byte literal that the next byte alone decides.
    pub fn plain_class(self, expr: &Expr<F>) -> Option<ByteSet> {
        match &expr.kind {
            Kind::Element(element) => {
                Class::of(&element.pattern, &self.grammar.declarations.input).exact()
            }
            Kind::Literal(literal) if literal.bytes.len() == 1 && !literal.whole_word => {
                Some(self.facts(expr).first)
            }
            _ => None,
        }
    }

    fn sequence_facts(self, sequence: &Sequence<F>) -> Facts {
        let finish = match sequence.finish {
            Finish::Nothing => Facts::EMPTY,
            Finish::Action(_) => Facts { builds: true, ..Facts::EMPTY },
            Finish::Fallible(_) | Finish::Build(_) => Facts { builds: true, ..Facts::GUARD },
        };
        let items = sequence.items.iter().map(|item| match item.expr.kind {
            // What follows a cut aborts whatever byte it fails on.
            Kind::Cut => Facts { first: ByteSet::ALL, aborts: Aborts::Maybe, ..Facts::EMPTY },
            _ => self.facts(&item.expr),
        });
        items.fold(Facts::EMPTY, Facts::then).then(finish)
    }

    fn repeat_facts(self, repeat: &Repeat<F>) -> Facts {
        let item = self.facts(&repeat.item);
        let later = repeat.separator.as_ref().map_or(item, |it| self.facts(it).then(item));
        let rounds = Facts { dirty: StateSet::NONE, ..item.then(later.optional()) };
        let too_few = Facts { dirty: rounds.writes, can_fail: true, ..rounds };
        let has_computed_max = matches!(repeat.max, Some(Count::Computed(_)));
        match repeat.min {
            Count::Fixed(0) if has_computed_max => rounds.optional().or(Facts::FAIL),
            Count::Fixed(0) => rounds.optional(),
            Count::Fixed(1) => rounds.or(Facts::FAIL),
            Count::Fixed(_) => too_few,
            _ => Facts { empty: ByteSet::ALL, ..too_few },
        }
    }
}

fn literal_facts(literal: &Literal) -> Facts {
    let Some(&byte) = literal.bytes.first() else { return Facts::EMPTY };
    let cases = literal.wide_cases.iter().flat_map(|all| &all[0]);
    let leads = cases.map(|case| ByteSet::of(case.to_string().as_bytes()[0]));
    let first = leads.fold(ByteSet::of_literal(byte, literal.any_case), |all, lead| all | lead);
    Facts { first, ..Facts::FAIL }
}

/// The state is put back whether the body succeeds or fails.
fn scoped_facts(state: &StateRef, mut facts: Facts) -> Facts {
    match state {
        StateRef::Own(index) => {
            facts.touches.own |= 1 << index;
            facts.writes.own &= !(1 << index);
            facts.dirty.own &= !(1 << index);
        }
        StateRef::Guest(_) => facts.touches.guests = true,
    }
    facts.writes_when_empty &= facts.writes.has_states();
    facts
}
