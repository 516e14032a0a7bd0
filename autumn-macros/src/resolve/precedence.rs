//! Checks the shape of each operator, and tells each operand how loose it may be.

use proc_macro2::Span;

use super::lower::Lowering;
use super::resolver::Site;
use crate::diagnostic::{Error, Result};
use crate::ir::Floor;
use crate::ir::written::{Expr, Kind, Level, Precedence};
use crate::syntax::{self, Builtin, ExprKind, LevelKind};

/// Whether an item only looks at the input and the states, and so may stand ahead of a left operand.
fn only_looks(item: &syntax::Item) -> bool {
    match &item.expr.kind {
        ExprKind::Guard { .. } | ExprKind::Ahead(_) | ExprKind::Not(_) => true,
        ExprKind::Sequence(items, _) => items.iter().all(only_looks),
        kind => matches!(kind, ExprKind::Builtin(Builtin::Pos, _)),
    }
}

/// Whether an item never consumes input, and so may stand outside an operator's outer operands.
fn is_zero_width(item: &syntax::Item) -> bool {
    match &item.expr.kind {
        ExprKind::Effect(_) | ExprKind::Cut => true,
        ExprKind::Sequence(items, _) => items.iter().all(is_zero_width),
        _ => only_looks(item),
    }
}

/// Each `@` that an expression can end in.
fn final_operands(expr: &syntax::Expr, found: &mut Vec<Site>) {
    match &expr.kind {
        ExprKind::Operand => found.push(expr),
        ExprKind::Optional(body) | ExprKind::Repeat { item: body, .. } => {
            final_operands(body, found)
        }
        ExprKind::Choice(alternatives) => {
            alternatives.iter().for_each(|it| final_operands(it, found))
        }
        ExprKind::Sequence(items, _) => {
            if let Some(last) = items.iter().rfind(|item| !is_zero_width(item)) {
                final_operands(&last.expr, found);
            }
        }
        ExprKind::Builtin(builtin, arguments)
            if ![Builtin::Until, Builtin::Custom].contains(builtin) =>
        {
            for argument in arguments {
                if let syntax::Argument::Expr(body) = argument {
                    final_operands(body, found);
                }
            }
        }
        _ => {}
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
        Ok(Kind::Special(Precedence(lowered)))
    }

    fn operator(&mut self, operator: &syntax::Expr, kind: LevelKind, level: usize) -> Result<Expr> {
        let items = match &operator.kind {
            ExprKind::Sequence(items, _) => &items[..],
            _ => &[],
        };
        let is_operand = |index: &usize| matches!(items[*index].expr.kind, ExprKind::Operand);
        let left = items.iter().position(|item| !only_looks(item)).filter(is_operand);
        let first = items.iter().position(|item| !is_zero_width(item)).filter(is_operand);
        let last = items.iter().rposition(|item| !is_zero_width(item));
        let mut right = Vec::new();
        if first.is_none() || last != first {
            final_operands(operator, &mut right);
        }
        let is_bare = matches!(operator.kind, ExprKind::Operand);

        let (fits, floor, shape) = match kind {
            LevelKind::Left | LevelKind::None | LevelKind::Right => (
                left.is_some() && !right.is_empty(),
                Floor::Level(level + usize::from(kind != LevelKind::Right)),
                "an infix operator starts and ends with an operand, as in `a:@ \"+\" b:@`",
            ),
            LevelKind::Prefix { .. } => (
                first.is_none() && !is_bare && !right.is_empty(),
                Floor::AtLeast(level),
                "a prefix operator ends with its operand and starts otherwise, as in `\"-\" a:@`",
            ),
            LevelKind::Postfix => (
                left.is_some() && last.filter(is_operand).is_none(),
                Floor::Level(level + 1),
                "a postfix operator starts with its operand and ends otherwise, as in `a:@ \"!\"`",
            ),
            LevelKind::Atom => (
                first.is_none() && !is_bare,
                Floor::Level(0),
                "an atom cannot start with `@`; move this to a `postfix` or an infix level",
            ),
        };
        if first.is_some()
            && left.is_none()
            && !matches!(kind, LevelKind::Prefix { .. } | LevelKind::Atom)
        {
            let message = "the left operand is read before its operator is chosen, so no effect or \
                           cut can come ahead of it; move that after the `@`";
            return Err(Error::new(operator.span, message));
        }
        if !fits {
            return Err(Error::new(operator.span, shape));
        }
        self.right_operands = right.into_iter().map(|site| (site, floor)).collect();
        Ok(self.expr(operator))
    }
}
