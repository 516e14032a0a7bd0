//! What an expression may do. Every "may" errs on the side of yes, except `plainly_empty`.

use super::{Analysed, ByteSet, Class, StateSet};
use crate::ir::{Count, Expr, Finish, Kind, Literal, Repeat, RuleId, Sequence, StateRef};
use crate::syntax::LevelKind;

/// Whether a failure may be one that no alternative is allowed to follow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Aborts {
    Never,
    /// Any call can run out of steps, which only a slower copy of the parser counts.
    OnSteps,
    Maybe,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Facts {
    /// Before these it may consume, look further, or abort.
    pub first: ByteSet,
    /// Before these it may succeed without consuming.
    pub empty: ByteSet,
    /// It can match nothing even if guests, `custom` and run-time lengths all consume something.
    pub plainly_empty: bool,
    /// Before it has consumed anything it may have an effect that no rollback undoes.
    pub acts_at_once: bool,
    pub can_fail: bool,
    pub aborts: Aborts,
    /// Read or written.
    pub touches: StateSet,
    /// May differ after it has succeeded.
    pub writes: StateSet,
    /// May differ after it has failed.
    pub dirty: StateSet,
    /// It may write a state while plainly matching nothing.
    pub writes_when_empty: bool,
    /// Its value takes work, which is worth saving where nobody wants it.
    pub builds: bool,
}

impl Facts {
    /// The facts of what neither succeeds nor fails: where fixpoints start.
    pub const NEVER: Facts = Facts {
        first: ByteSet::NONE,
        empty: ByteSet::NONE,
        plainly_empty: false,
        acts_at_once: false,
        can_fail: false,
        aborts: Aborts::Never,
        touches: StateSet::NONE,
        writes: StateSet::NONE,
        dirty: StateSet::NONE,
        writes_when_empty: false,
        builds: false,
    };
    const FAIL: Facts = Facts { can_fail: true, ..Self::NEVER };
    const EMPTY: Facts = Facts { empty: ByteSet::ALL, plainly_empty: true, ..Self::NEVER };
    const GUARD: Facts = Facts { can_fail: true, ..Self::EMPTY };
    /// Matches a length that is known only at run time.
    const ANY_LENGTH: Facts = Facts { first: ByteSet::ALL, empty: ByteSet::ALL, ..Self::FAIL };

    const fn opaque(states: StateSet) -> Facts {
        let aborts = Aborts::Maybe;
        Facts { aborts, touches: states, writes: states, dirty: states, ..Self::ANY_LENGTH }
    }

    /// Before anything else it fails on the spot.
    pub fn viable(self) -> ByteSet {
        self.first | self.empty
    }

    /// Before anything else it need not even be tried.
    pub fn worth_trying(self) -> ByteSet {
        if self.acts_at_once { ByteSet::ALL } else { self.viable() }
    }

    pub fn nullable(self) -> bool {
        !self.empty.is_empty()
    }

    /// All that either may do.
    pub fn or(self, other: Facts) -> Facts {
        Facts {
            first: self.first | other.first,
            empty: self.empty | other.empty,
            plainly_empty: self.plainly_empty | other.plainly_empty,
            acts_at_once: self.acts_at_once | other.acts_at_once,
            can_fail: self.can_fail | other.can_fail,
            aborts: self.aborts.max(other.aborts),
            touches: self.touches | other.touches,
            writes: self.writes | other.writes,
            dirty: self.dirty | other.dirty,
            writes_when_empty: self.writes_when_empty | other.writes_when_empty,
            builds: self.builds | other.builds,
        }
    }

    pub fn then(self, next: Facts) -> Facts {
        let both = self.or(next);
        let empty = self.empty & next.empty;
        let plainly_empty = self.plainly_empty && next.plainly_empty && !empty.is_empty();
        Facts {
            first: self.first | (self.empty & next.first),
            empty,
            plainly_empty,
            acts_at_once: self.acts_at_once || (self.nullable() && next.acts_at_once),
            dirty: if next.can_fail { both.dirty | self.writes } else { both.dirty },
            writes_when_empty: plainly_empty && both.writes_when_empty,
            ..both
        }
    }

    /// Ordered choice, which undoes each alternative that fails but the last.
    fn or_else(self, next: Facts) -> Facts {
        Facts { can_fail: self.can_fail && next.can_fail, dirty: next.dirty, ..self.or(next) }
    }

    fn optional(self) -> Facts {
        self.or_else(Facts::EMPTY)
    }

    /// Runs it and undoes all that it did.
    fn lookahead(self) -> Facts {
        let Facts { aborts, touches, acts_at_once, .. } = self;
        Facts { aborts, touches, acts_at_once, ..Facts::GUARD }
    }
}

impl Analysed<'_> {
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

    pub fn facts(self, expr: &Expr) -> Facts {
        let mut facts = self.facts_without_hooks(expr);
        for hook in expr.hooks() {
            facts.touches = facts.touches | StateSet::mentioned_by(hook);
        }
        facts
    }

    fn facts_without_hooks(self, expr: &Expr) -> Facts {
        let of = |expr: &Expr| self.facts(expr);
        match &expr.kind {
            Kind::Literal(literal) => literal_facts(literal),
            Kind::Element(element) => {
                let class = Class::of(&element.pattern, &self.grammar.declarations.input);
                Facts { first: class.possible, ..Facts::FAIL }
            }
            Kind::Eof => Facts { empty: ByteSet::END, ..Facts::GUARD },
            Kind::Pos | Kind::Cut | Kind::Lent { .. } => Facts::EMPTY,
            Kind::Text(_) | Kind::Take(_) | Kind::Invalid(_) => Facts::ANY_LENGTH,
            Kind::Expected(_) | Kind::Fail(None) => Facts::FAIL,
            Kind::Fail(Some(body)) => of(body).then(Facts::FAIL),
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
            Kind::Rewound { body, .. } => of(body).lookahead(),
            Kind::Slice { body, .. } => Facts { builds: false, ..of(body) },
            Kind::Quiet(body) | Kind::Inlined { body, .. } => of(body),
            Kind::Ranked { body, rank } => match of(body) {
                facts if rank.stalls_alone && facts.nullable() => facts.then(Facts::GUARD),
                facts => facts.or(Facts::FAIL),
            },
            Kind::Scoped { state, body } => scoped_facts(state, of(body)),
            Kind::Within { body, .. } => {
                let body = of(body);
                body.or(Facts::ANY_LENGTH).then(Facts::GUARD)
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
            Kind::Precedence(levels) => {
                let (mut operand, mut operators) = (Facts::FAIL, Facts::NEVER);
                for level in levels {
                    let facts = level.operators.iter().map(of);
                    match level.kind {
                        LevelKind::Prefix { .. } | LevelKind::Atom => {
                            operand = facts.fold(operand, Facts::or_else);
                        }
                        _ => operators = facts.fold(operators, Facts::or),
                    }
                }
                operand.then(Facts { first: ByteSet::ALL, ..operators.optional() })
            }
            Kind::Grow { base, round, .. } => of(base).then(of(round).optional()),
            Kind::Share { prefix, rest, .. } => of(prefix).then(of(rest)),
        }
    }

    fn sequence_facts(self, sequence: &Sequence) -> Facts {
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

    fn repeat_facts(self, repeat: &Repeat) -> Facts {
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
    Facts { first: ByteSet::of_literal(byte, literal.any_case), ..Facts::FAIL }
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
