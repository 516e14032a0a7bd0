//! What the grammar asks of the nodes that it has built, and the nodes that take more than a builder.

use autumn::ast::Child;

use super::super::ast::{Arg, Argument, Block, BoolOperator, Comparison, Expr, Stmt};

impl<'a> Expr<'a> {
    pub(super) fn is_starred(&self) -> bool {
        matches!(self, Expr::Starred { .. })
    }

    /// Whether it is neither `*a` nor `a := b`, which few places take without parentheses.
    pub(super) fn is_plain(&self) -> bool {
        !matches!(self, Expr::Starred { .. } | Expr::NamedExpr { .. })
    }

    /// Whether it can stand before `+=` or an annotation.
    pub(super) fn is_single_target(&self) -> bool {
        match self {
            Expr::Group(inner) => inner.is_single_target(),
            _ => matches!(self, Expr::Name(_) | Expr::Attribute { .. } | Expr::Subscript { .. }),
        }
    }

    /// Whether it can stand before `=`.
    pub(super) fn is_target(&self) -> bool {
        match self {
            Expr::Group(inner) | Expr::Starred { value: inner } => inner.is_target(),
            Expr::Tuple { elts } | Expr::List { elts } => elts.iter().all(Expr::is_target),
            _ => self.is_single_target(),
        }
    }

    pub(super) fn is_deletable(&self) -> bool {
        match self {
            Expr::Group(inner) => inner.is_deletable(),
            Expr::Tuple { elts } | Expr::List { elts } => elts.iter().all(Expr::is_deletable),
            _ => self.is_single_target(),
        }
    }

    /// `a or b or c` is one node.
    pub(super) fn join(mut self, next: BoolOperator, right: Self) -> Self {
        match &mut self {
            Expr::BoolOp { op, values } if *op == next => values.push(right),
            _ => return Expr::BoolOp { op: next, values: vec![self, right] },
        }
        self
    }

    /// So is `a < b < c`.
    pub(super) fn compare(mut self, op: Comparison, right: Self) -> Self {
        match &mut self {
            Expr::Compare { comparators, .. } => comparators.push((op, right)),
            _ => return Expr::Compare { left: self.into(), comparators: vec![(op, right)] },
        }
        self
    }
}

pub fn prepend<T>(first: T, mut rest: Vec<T>) -> Vec<T> {
    rest.insert(0, first);
    rest
}

/// The last side of `a = b = c` is its value. Without any `=` it is an expression statement.
pub fn assignment<'a>(first: Expr<'a>, mut rest: Vec<Expr<'a>>) -> Stmt<'a> {
    match rest.pop() {
        Some(value) => Stmt::Assign { targets: prepend(first, rest), value },
        None => Stmt::Expr { value: first },
    }
}

/// Puts each `elif` into the `orelse` of the branch before it.
pub fn if_chain<'a>(
    first: (Expr<'a>, Block<'a>),
    elifs: Vec<(Expr<'a>, Block<'a>)>,
    orelse: Option<Block<'a>>,
) -> Stmt<'a> {
    let branch = |(test, body), orelse: Option<_>| Stmt::If {
        test: Box::new(test),
        body,
        orelse: orelse.map(Child::new),
    };
    branch(first, elifs.into_iter().rfold(orelse, |orelse, elif| Some(vec![branch(elif, orelse)])))
}

pub fn defaults_come_last<'a>(parameters: impl Iterator<Item = &'a Arg<'a>>) -> bool {
    parameters.is_sorted_by_key(|parameter| parameter.default.is_some())
}

pub fn check_order(arguments: &[Argument]) -> Result<(), &'static str> {
    let (mut after_keyword, mut after_mapping) = (false, false);
    for argument in arguments {
        match argument {
            Argument::Keyword { arg, .. } => {
                after_keyword = true;
                after_mapping |= arg.is_none();
            }
            Argument::Generator(_) if arguments.len() > 1 => {
                return Err("a generator needs its own parentheses beside other arguments");
            }
            Argument::Positional(_) if after_mapping => {
                return Err("only keyword arguments can follow `**`");
            }
            Argument::Positional(value) if after_keyword && !value.is_starred() => {
                return Err("a positional argument cannot follow a keyword argument");
            }
            _ => {}
        }
    }
    Ok(())
}
