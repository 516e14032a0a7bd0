//! What is kept track of while the body of one function is written.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Span};
use quote::format_ident;
use syn::Lifetime;

use super::target::{Function, Target};
use crate::analysis::Facts;
use crate::ir::RuleId;
use crate::ir::optimized::{Expr, LoanId};

/// Writes the body of one function.
pub(super) struct Emitter<'a> {
    pub target: &'a Target<'a>,
    pub function: Function,
    /// The functions that the code so far calls.
    pub called: Vec<Function>,
    /// The variables that the code so far mentions. Sequences are written from right to left, so
    /// this tells which of their bindings need values.
    pub mentioned: HashSet<String>,
    /// The start positions of the consuming items to the left, for the span of a guard's message.
    pub starts: Vec<Ident>,
    pub loans: HashMap<LoanId, Loan>,
    /// The starts that are being written apart, and whose types are compared.
    pub compared: Vec<(LoanId, usize)>,
    /// The inlined rules that the code being written is in, with their start positions.
    pub inlined: Vec<(RuleId, Ident)>,
    /// The owner of each memo table that lives in this function's frame: one for each call.
    pub frame_tables: Vec<RuleId>,
    /// `__operand_end` is in scope: where the latest operand ended, which backtracking undoes.
    pub notes_operands: bool,
    /// `__barred` is in scope: the level of the latest operator, if that is non-associative.
    pub notes_barred: bool,
    /// It is in a round of `precedence`, which has a scope of failures open.
    pub in_operators: bool,
    /// It is in a slice that a document's tree shows as one leaf.
    pub in_leaf: bool,
    /// It is in a round that may put nodes around its seed and then fail.
    pub wraps_seed: bool,
    /// An action was left out, so rustc has not seen it.
    pub dropped_action: bool,
    /// Writes every action, for a function that only serves to have them type-checked.
    pub keeps_actions: bool,
    /// In a recognizer: the alternatives that are built all the same.
    pub pinned: Vec<&'a Expr>,
    pub serial: usize,
}

#[derive(Clone)]
pub(super) struct Loan {
    pub value: Ident,
    pub start: Ident,
    /// The places of the alternatives that want the value. Without any it need not be built.
    pub borrowers: Vec<usize>,
    /// The variables for when it started and for where it matched, if errors need them.
    pub mark: Option<Ident>,
    pub extent: Option<Ident>,
    /// They may want different types of it.
    pub may_differ: bool,
    /// It is a shared start that cannot be empty.
    pub advances: bool,
    /// Leaving by this label tells rustc that no alternative needs the value any more.
    pub fail: Lifetime,
    /// For a seed: where the round started, and the label that ends the growth.
    pub round: Option<(Ident, Lifetime)>,
}

impl<'a> Emitter<'a> {
    pub fn new(target: &'a Target<'a>, function: Function) -> Self {
        Emitter {
            target,
            function,
            called: Vec::new(),
            mentioned: HashSet::new(),
            starts: Vec::new(),
            loans: HashMap::new(),
            compared: Vec::new(),
            inlined: Vec::new(),
            frame_tables: Vec::new(),
            notes_operands: false,
            notes_barred: false,
            in_operators: false,
            in_leaf: false,
            wraps_seed: false,
            dropped_action: false,
            keeps_actions: false,
            pinned: Vec::new(),
            serial: 0,
        }
    }

    pub fn variable(&mut self, purpose: &str) -> Ident {
        self.serial += 1;
        format_ident!("__{purpose}{}", self.serial)
    }

    pub fn label(&mut self, purpose: &str) -> Lifetime {
        Lifetime { apostrophe: Span::call_site(), ident: self.variable(purpose) }
    }

    pub fn facts(&self, expr: &Expr) -> Facts {
        self.target.analysed.facts(expr)
    }
}
