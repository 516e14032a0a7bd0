//! The analysis of a grammar as it was written.

use super::analysed::{self, Analysable, Start};
use super::bytes::ByteSet;
use super::facts::Facts;
use crate::ir::written::{Level, Precedence};
use crate::syntax::LevelKind;

pub(crate) type Analysed<'a> = analysed::Analysed<'a, Precedence>;

fn starts_operand(level: &Level) -> bool {
    matches!(level.kind, LevelKind::Prefix { .. } | LevelKind::Atom)
}

impl Analysable for Precedence {
    fn facts(&self, analysed: Analysed) -> Facts {
        let (mut operand, mut operators) = (Facts::FAIL, Facts::NEVER);
        for level in &self.0 {
            let facts = level.operators.iter().map(|it| analysed.facts(it));
            if starts_operand(level) {
                operand = facts.fold(operand, Facts::or_else);
            } else {
                operators = facts.fold(operators, Facts::or);
            }
        }
        operand.then(Facts { first: ByteSet::ALL, ..operators.optional() })
    }

    fn start(&self) -> Start<'_, Self> {
        let levels = self.0.iter().filter(|level| starts_operand(level));
        Start::AnyOf(levels.flat_map(|level| &level.operators).collect())
    }

    fn is_loop(&self) -> bool {
        true
    }
}
