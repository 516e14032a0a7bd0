//! Decides which rules and tokens errors may call by their names.

use crate::analysis::optimized::Analysed;
use crate::ir::RuleId;
use crate::syntax::RuleKind;

#[derive(Clone, Copy)]
pub(crate) enum Naming {
    /// Only tokens and `skip` lead to it, so its name is private to how they are written.
    Helper,
    /// The more rules call it, the better its name is known. One that takes expressions has 0, as
    /// its name says nothing of them.
    Prominence(u8),
}

pub(super) fn naming(Analysed { grammar, analysis }: Analysed) -> Vec<Naming> {
    let mut callers = vec![None::<u8>; grammar.rules.len()];
    let is_root = |id: &RuleId| grammar[*id].is_instance() && grammar[*id].signature.is_public();
    let mut pending: Vec<_> = grammar.ids().filter(is_root).collect();
    pending.iter().for_each(|id| callers[id.0] = Some(1));
    while let Some(id) = pending.pop() {
        // An argument's calls are also those of the rule that it is written in.
        if grammar[id].signature.kind != RuleKind::Rule || !grammar[id].is_instance() {
            continue;
        }
        for &callee in analysis.calls.targets(id) {
            pending.extend(callers[callee.0].is_none().then_some(callee));
            callers[callee.0] = Some(callers[callee.0].unwrap_or(0).saturating_add(1));
        }
    }
    let name = |id: RuleId| match callers[id.0] {
        None => Naming::Helper,
        Some(_) if grammar[id].signature.takes_expressions() => Naming::Prominence(0),
        Some(count) => Naming::Prominence(count),
    };
    grammar.ids().map(name).collect()
}
