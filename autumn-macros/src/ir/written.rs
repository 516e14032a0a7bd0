//! A grammar as it was written: what `resolve` makes and `check` reads.

use super::expr::Form;
use crate::syntax::LevelKind;

pub(crate) type Grammar = super::grammar::Grammar<Precedence>;
pub(crate) type Rule = super::grammar::Rule<Precedence>;
pub(crate) type Expr = super::expr::Expr<Precedence>;
pub(crate) type Kind = super::expr::Kind<Precedence>;
pub(crate) type Argument = super::expr::Argument<Precedence>;
pub(crate) type Sequence = super::expr::Sequence<Precedence>;
pub(crate) type Item = super::expr::Item<Precedence>;
pub(crate) type Repeat = super::expr::Repeat<Precedence>;

/// Only ever the whole body of a rule. The last level is that of the atoms.
#[derive(Clone, PartialEq)]
pub(crate) struct Precedence(pub Vec<Level>);

#[derive(Clone, PartialEq)]
pub(crate) struct Level {
    pub kind: LevelKind,
    /// Sequences, except among the atoms.
    pub operators: Vec<Expr>,
}

impl Form for Precedence {
    type Origin = ();
    type Duty = ();
    type CarriesSeed = ();
    type Enclosed = ();
    type Loop = ();

    fn children(&self) -> Vec<&Expr> {
        self.0.iter().flat_map(|level| &level.operators).collect()
    }

    fn children_mut(&mut self) -> Vec<&mut Expr> {
        self.0.iter_mut().flat_map(|level| &mut level.operators).collect()
    }

    fn loop_body((): &()) -> Option<&Expr> {
        None
    }
}
