//! The rules that are made so far: an instance for each list of arguments, and those arguments.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::{Ident, Span};

use crate::diagnostic::Diagnostics;
use crate::ir::written::{Expr, Kind, Rule};
use crate::ir::{Role, RuleId};
use crate::syntax::{self, Declarations, ParameterKind};

/// Identifies an expression in the source.
pub(super) type Site = *const syntax::Expr;

pub(super) struct KnownArgument {
    pub id: RuleId,
    /// Where it was written, if that matters because it uses the variables there.
    pub captured_at: Option<Site>,
    /// Where it was written, and where each argument nested in it through parameters was.
    pub lineage: Vec<Site>,
}

pub(super) struct Resolver<'a> {
    pub declarations: &'a Declarations,
    pub sources: &'a [syntax::Rule],
    pub by_name: HashMap<String, usize>,
    pub rules: Vec<Rule>,
    pub instances: HashMap<(usize, Vec<RuleId>), RuleId>,
    pub arguments: Vec<KnownArgument>,
    /// Instances whose bodies are yet to be lowered, with their sources and arguments.
    pub pending: Vec<(RuleId, usize, Vec<RuleId>)>,
    pub skip: Option<RuleId>,
    pub guest_rules: Vec<(usize, Ident)>,
    pub diagnostics: &'a mut Diagnostics,
}

impl Resolver<'_> {
    pub fn add(&mut self, source: usize, role: Role, body: Expr) -> RuleId {
        let signature = Rc::clone(&self.sources[source].signature);
        self.rules.push(Rule { signature, role, body, looped: (), completions: None });
        RuleId(self.rules.len() - 1)
    }

    pub fn instance(&mut self, source: usize, arguments: Vec<RuleId>, open: bool) -> RuleId {
        if let Some(&id) = self.instances.get(&(source, arguments.clone())) {
            return id;
        }
        let role = Role::Instance { arguments: arguments.clone(), open };
        let id = self.add(source, role, Expr { kind: Kind::Unknown, span: Span::call_site() });
        self.instances.insert((source, arguments.clone()), id);
        self.pending.push((id, source, arguments));
        id
    }

    pub fn open_instance(&mut self, source: usize) {
        let parameters = &self.sources[source].signature.parameters;
        let arguments = parameters
            .iter()
            .filter(|parameter| matches!(parameter.kind, ParameterKind::Rule(_)))
            .map(|parameter| {
                let unknown = Expr { kind: Kind::Unknown, span: parameter.name.span() };
                self.add(source, Role::Argument { closed: false, captures: false }, unknown)
            })
            .collect();
        self.instance(source, arguments, true);
    }
}
