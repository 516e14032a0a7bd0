//! Decides whether a sequence can borrow a value, and give it back if it fails.
//!
//! The macro knows no types, so it goes by how hooks spell their use of a binding.

use crate::analysis::optimized::Analysed;
use crate::ir::optimized::{Expr, Kind, LoanId, Sequence, Terms};
use crate::ir::{Finish, Hook};
use crate::syntax::{Usage, name_of};

/// Hands out an id for each value that is lent.
#[derive(Default)]
pub(super) struct Loans(usize);

impl Loans {
    pub fn next(&mut self) -> LoanId {
        self.0 += 1;
        LoanId(self.0)
    }
}

/// The strongest use of some bindings before their sequence is sure to succeed.
pub(super) struct EarlyUse {
    /// By any hook but a guard, which may only borrow.
    before_cut: Option<Usage>,
    after_cut: Option<Usage>,
    in_guard: bool,
    /// By the fallible action, if no cut comes first.
    in_action: Option<Usage>,
    /// The binding takes the value apart, may change it, or is hidden by a later one.
    irreversible: bool,
}

impl EarlyUse {
    pub fn of(sequence: &Sequence, index: usize) -> EarlyUse {
        let item = &sequence.items[index];
        let names: Vec<_> = item.names().map(name_of).collect();
        let usage = |hook: &Hook| {
            hook.locals.iter().filter(|(name, _)| names.contains(name)).map(|local| local.1).max()
        };
        let later = &sequence.items[index + 1..];
        let hidden =
            later.iter().flat_map(|item| item.names()).any(|n| names.contains(&name_of(n)));
        let irreversible = hidden || item.binding.as_ref().is_some_and(|binding| !binding.plain);
        let mut early = EarlyUse {
            before_cut: None,
            after_cut: None,
            in_guard: false,
            in_action: None,
            irreversible,
        };

        let mut is_cut = false;
        for item in later {
            is_cut |= item.expr.kind == Kind::Cut;
            let strongest = if is_cut { &mut early.after_cut } else { &mut early.before_cut };
            item.expr.visit(&mut |expr: &Expr| {
                let used = expr.hooks().into_iter().filter_map(usage).max();
                if let Kind::Guard { message: Some(message), .. } = &expr.kind
                    && !message.code.is_string()
                {
                    *strongest = usage(message).max(*strongest);
                }
                match expr.kind {
                    Kind::Guard { .. } | Kind::Element(_) => early.in_guard |= used.is_some(),
                    _ => *strongest = used.max(*strongest),
                }
            });
        }
        let in_finish = match &sequence.finish {
            Finish::Fallible(action) => usage(action),
            // A builder may refuse a field: it looks at a name, but has to compute anything more.
            Finish::Build(builder) => {
                let field_usage = |(_, hook): &(_, Hook)| match hook.code.as_ident() {
                    Some(_) if item.carries_seed => None,
                    Some(_) => usage(hook).map(|_| Usage::Borrow),
                    None => usage(hook),
                };
                builder.fields.iter().filter_map(field_usage).max()
            }
            _ => None,
        };
        let strongest = if is_cut { &mut early.after_cut } else { &mut early.in_action };
        *strongest = in_finish.max(*strongest);
        early
    }

    pub fn is_none(&self) -> bool {
        !self.in_guard && self.before_cut.or(self.after_cut).or(self.in_action).is_none()
    }

    /// Whether the value surely survives a failure, so that borrowing it cannot break the build.
    pub fn is_surely_returned(&self) -> bool {
        self.is_none()
            || (!self.irreversible && self.before_cut.max(self.in_action) <= Some(Usage::Borrow))
    }

    /// The terms for the seed of a loop. A method call in mid-sequence is taken for a borrow: if it
    /// is not, rustc points at it, where a needless `Clone` would be demanded with no way out.
    pub fn seed_terms(&self, may_stall: bool) -> Terms {
        let taken = self.before_cut == Some(Usage::Value)
            || self.in_action > Some(Usage::Borrow)
            || (may_stall && self.after_cut > Some(Usage::Borrow));
        if self.is_none() || !(taken || self.irreversible) {
            Terms::Returned
        } else {
            Terms::Cloned
        }
    }
}

/// Whether a sequence can end where the value that it borrows at `index` does.
pub(super) fn may_stall(analysed: Analysed, sequence: &Sequence, index: usize) -> bool {
    sequence.items[index..].iter().all(|item| analysed.facts(&item.expr).nullable())
}
