//! Checks the shape of each operator, and tells each operand how loose it may be.

use proc_macro2::Span;

use super::lower::Lowering;
use crate::diagnostic::{Error, Result};
use crate::ir::{Expr, Floor, Kind, Level};
use crate::syntax::{self, Builtin, ExprKind, LevelKind};

/// Whether an item never consumes input, and so may stand outside an operator's outer operands.
fn is_zero_width(item: &syntax::Item) -> bool {
    match &item.expr.kind {
        ExprKind::Guard { .. } | ExprKind::Effect(_) | ExprKind::Cut => true,
        ExprKind::Ahead(_) | ExprKind::Not(_) | ExprKind::Builtin(Builtin::Pos, _) => true,
        ExprKind::Sequence(items, _) => items.iter().all(is_zero_width),
        _ => false,
    }
}

impl Lowering<'_, '_> {
    pub fn precedence(&mut self, levels: &[syntax::Level], span: Span) -> Result<Kind> {
        match levels.iter().position(|level| level.kind == LevelKind::Atom) {
            None => {
                let message = "`precedence` needs an `atom { .. }` level at its end, for operands";
                return Err(Error::new(span, message));
            }
            Some(atoms) if atoms + 1 < levels.len() => {
                let message = "levels go loosest first, so `atom` must be the last";
                return Err(Error::new(levels[atoms].span, message));
            }
            Some(_) => {}
        }
        let mut lowered = Vec::new();
        for (index, level) in levels.iter().enumerate() {
            self.in_operator = true;
            let operators = level.operators.iter().map(|e| self.operator(e, level.kind, index));
            lowered.push(Level { kind: level.kind, operators: operators.collect::<Result<_>>()? });
        }
        Ok(Kind::Precedence(lowered))
    }

    fn operator(&mut self, operator: &syntax::Expr, kind: LevelKind, level: usize) -> Result<Expr> {
        let (items, finish) = match &operator.kind {
            ExprKind::Sequence(items, finish) => (&items[..], finish.as_ref()),
            _ => (&[][..], None),
        };
        let is_operand = |index: &usize| matches!(items[*index].expr.kind, ExprKind::Operand);
        let is_pos =
            |item: &syntax::Item| matches!(item.expr.kind, ExprKind::Builtin(Builtin::Pos, _));
        let left = items.iter().position(|item| !is_pos(item)).filter(is_operand);
        let first = items.iter().position(|item| !is_zero_width(item)).filter(is_operand);
        let last = items.iter().rposition(|item| !is_zero_width(item));
        let right = last.filter(|index| is_operand(index) && Some(*index) != first);
        let is_bare = matches!(operator.kind, ExprKind::Operand);

        let (fits, floor, shape) = match kind {
            LevelKind::Left | LevelKind::None | LevelKind::Right => (
                left.is_some() && right.is_some(),
                Floor::Level(level + usize::from(kind != LevelKind::Right)),
                "an infix operator starts and ends with an operand, as in `a:@ \"+\" b:@`",
            ),
            LevelKind::Prefix { .. } => (
                first.is_none() && right.is_some(),
                Floor::AtLeast(level),
                "a prefix operator ends with its operand and starts otherwise, as in `\"-\" a:@`",
            ),
            LevelKind::Postfix => (
                left.is_some() && right.is_none() && last != left,
                Floor::Level(0),
                "a postfix operator starts with its operand and ends otherwise, as in `a:@ \"!\"`",
            ),
            LevelKind::Atom if first.is_none() && !is_bare => return Ok(self.expr(operator)),
            LevelKind::Atom => (
                false,
                Floor::Level(0),
                "an atom cannot start with `@`; move this to a `postfix` or an infix level",
            ),
        };
        if !fits {
            return Err(Error::new(operator.span, shape));
        }
        let rule = self.id;
        let right_operand = |index| (Some(index) == right).then_some(Kind::Operand { rule, floor });
        let sequence = self.sequence(items, finish, right_operand);
        Ok(Expr { kind: Kind::Sequence(sequence), span: operator.span })
    }
}
