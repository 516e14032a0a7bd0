//! The analysis of a grammar as the optimizer leaves it.

use super::analysed::{self, Analysable, Start};
use super::facts::Facts;
use crate::ir::Form;
use crate::ir::optimized::Rewrite;

pub(crate) type Analysed<'a> = analysed::Analysed<'a, Rewrite>;

impl Analysable for Rewrite {
    fn facts(&self, analysed: Analysed) -> Facts {
        let of = |expr| analysed.facts(expr);
        match self {
            Rewrite::Grow { base, round, .. } => of(base).then(of(round).optional()),
            Rewrite::Share { prefix, rest, .. } => of(prefix).then(of(rest)),
            Rewrite::Lent { .. } => Facts::EMPTY,
            Rewrite::Rewound { body, .. } => of(body).lookahead(),
            Rewrite::Inlined { body, .. } | Rewrite::Unshared { body, .. } => of(body),
            Rewrite::Ranked { body, rank } => match of(body) {
                facts if rank.stalls_alone && facts.nullable() => facts.then(Facts::GUARD),
                facts => facts.or(Facts::FAIL),
            },
            Rewrite::Fail(None) => Facts::FAIL,
            Rewrite::Fail(Some(body)) => of(body).then(Facts::FAIL),
        }
    }

    fn start(&self) -> Start<'_, Self> {
        match self {
            Rewrite::Grow { .. } | Rewrite::Share { .. } => Start::InTurn,
            _ => Start::AnyOf(self.children()),
        }
    }

    fn is_loop(&self) -> bool {
        matches!(self, Rewrite::Grow { .. })
    }
}
