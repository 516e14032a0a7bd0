//! What a grammar with `#[document]` tells the recorder, beyond what the runtime sees by itself.
//!
//! Each call stands behind `__R::RECORDS`, so a plain parse is compiled as it would be without.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::emitter::Emitter;
use super::hooks::Access;
use super::snippets::rule_constant;
use super::target::{Mode, Target};
use crate::ir::optimized::{Expr, Item, Kind, Rewrite, Sequence};
use crate::ir::{Finish, Floor, Role, RuleId, TypeSource};
use crate::syntax::{RuleKind, name_of};

/// What an expression depends on, besides the text, the states and where it is written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Dependence {
    Nothing,
    /// An argument from another grammar.
    Host,
    Variable,
}

/// The statements before a loop, at the start of each round, and after it.
#[derive(Default)]
pub(super) struct LoopCalls {
    pub before: TokenStream,
    pub between: TokenStream,
    pub after: TokenStream,
}

pub(super) fn if_recording(statements: TokenStream) -> TokenStream {
    quote!(if <__R as __rt::GrammarList>::RECORDS { #statements })
}

fn field_name(item: &Item) -> Option<String> {
    let [name] = &item.binding.as_ref()?.names[..] else { return None };
    Some(name_of(name)).filter(|it| !it.starts_with('_'))
}

impl Target<'_> {
    /// The rule with `#[document]`.
    pub(super) fn document_rule(&self) -> Option<RuleId> {
        let grammar = self.analysed.grammar;
        let is_marked = |id: &RuleId| {
            grammar[*id].is_instance() && self.signature(*id).attributes.document.is_some()
        };
        grammar.ids().find(is_marked).filter(|_| grammar.declarations.records)
    }

    /// The variant of `Shape` for a rule.
    pub(super) fn shape(&self, rule: RuleId) -> TokenStream {
        let signature = self.signature(rule);
        // The root keeps its node, and so its fields, even around a single child.
        let is_root =
            signature.attributes.document.is_some() && !self.analysed.analysis.calls.on_cycle(rule);
        match signature.attributes.kind.as_ref().or(is_root.then_some(&signature.name)).map(name_of)
        {
            Some(name) if name == "hidden" && signature.attributes.kind.is_some() => quote!(Hidden),
            Some(name) => quote!(Named(#name)),
            None => quote!(Inferred),
        }
    }

    fn dependence(&self, expr: &Expr) -> Dependence {
        let mut most = Dependence::Nothing;
        expr.visit(&mut |part| {
            most = most.max(match part.kind {
                Kind::Unknown => Dependence::Host,
                Kind::Parameter { argument, .. } => {
                    let rule = &self.analysed.grammar[argument];
                    // What reads alike may match differently where its use gives it another type.
                    let is_open = |it: &Expr| {
                        it.children().is_empty()
                            && matches!(it.kind, Kind::GuestCall { .. } | Kind::Call { .. })
                            && self.analysed.type_source(it) == TypeSource::Use
                    };
                    let is_typed_by_use = self.analysed.type_source(&rule.body) == TypeSource::Use
                        && rule.body.any(&is_open);
                    match rule.role {
                        Role::Argument { captures: false, .. } if !is_typed_by_use => {
                            self.dependence(&rule.body)
                        }
                        _ => Dependence::Variable,
                    }
                }
                _ => Dependence::Nothing,
            });
        });
        most
    }
}

impl Emitter<'_> {
    /// Whether the code being written can give the tree anything.
    pub(super) fn records(&self) -> bool {
        self.target.names.declarations.records
            && self.target.signature(self.function.rule).kind == RuleKind::Rule
            && !self.in_leaf
    }

    fn record(&self, statements: TokenStream) -> TokenStream {
        if self.records() { if_recording(statements) } else { quote!() }
    }

    /// The statements around an item that give the name of its binding to what it matched.
    pub(super) fn record_binding(&mut self, item: &Item, sequence: &Sequence) -> [TokenStream; 2] {
        let consumes = match item.expr.kind {
            Kind::Special(Rewrite::Lent { .. } | Rewrite::Rewound { .. })
            | Kind::Ahead(_)
            | Kind::At { .. } => false,
            _ => item.carries_seed || !self.facts(&item.expr).first.is_empty(),
        };
        let Some(name) = field_name(item).filter(|_| consumes && self.records()) else {
            return Default::default();
        };
        let (start, origin) =
            (self.variable("start"), self.start_of(sequence.origin.filter(|_| item.carries_seed)));
        [quote!(let #start = #origin;), if_recording(quote!(__cx.bound(#name, #start, __pos);))]
    }

    /// What a sequence records once it is sure to match: the names of what it was lent, and its node.
    pub(super) fn record_sequence(&mut self, sequence: &Sequence, start: &Ident) -> TokenStream {
        let mut statements = TokenStream::new();
        for item in &sequence.items {
            if let (Kind::Special(Rewrite::Lent { loan, .. }), Some(name), true) =
                (&item.expr.kind, field_name(item), self.records())
            {
                let extent = self.extent_of_loan(*loan).into_iter();
                statements.extend(quote!(#(__cx.bound_earlier(#name, #extent, __pos);)*));
            }
        }
        if let Finish::Build(builder) = &sequence.finish {
            let name = name_of(&builder.name);
            statements.extend(quote!(__cx.built(#name, #start, __pos);));
        }
        if statements.is_empty() { statements } else { self.record(statements) }
    }

    /// The node of the rule for the value that its loop has so far.
    pub(super) fn record_growth(&self, start: &Ident) -> TokenStream {
        let rule = rule_constant(self.function.rule);
        self.record(quote!(__cx.grown(&#rule, #start, __pos);))
    }

    /// Matches the body of a slice. Unless that skips or can nest, it is one leaf.
    pub(super) fn slice_body(&mut self, body: &Expr, is_own: bool, fail: &Lifetime) -> TokenStream {
        let calls = &self.target.analysed.analysis.calls;
        let nests = body.any(&|it| it.callee().is_some_and(|id| calls.on_cycle(id)));
        if !self.records() || !is_own || nests || self.facts(body).writes.trail {
            return self.expr(body, Mode::Match, fail);
        }
        let start = self.variable("start");
        let open = if_recording(quote!(__cx.open_leaf(#start);));
        let close = |end| if_recording(quote!(__cx.close_leaf(#start, #end);));
        let parts =
            [&quote!(let #start = __pos; #open), &close(quote!(__pos)), &close(quote!(#start))];
        self.in_leaf = true;
        let code = self.enclose(parts, fail, |this, failed| this.expr(body, Mode::Match, failed));
        self.in_leaf = false;
        code
    }

    /// The statements before and after a lookahead whose reach is no progress of the parse.
    pub(super) fn unrecorded_progress(&mut self) -> (TokenStream, TokenStream) {
        if !self.records() {
            return Default::default();
        }
        let mark = self.variable("progress");
        (quote!(let #mark = __cx.progress_mark();), quote!(__cx.forget_progress(#mark);))
    }

    /// Runs what stands ahead of a seed, at the seed's start.
    pub(super) fn look_back(&mut self, body: &Expr, mode: Mode, fail: &Lifetime) -> TokenStream {
        if !self.records() || !body.any(&|it| matches!(it.kind, Kind::Ahead(_) | Kind::Not(_))) {
            return self.expr(body, mode, fail);
        }
        let rewound = self.variable("rewound");
        let close = quote!(__cx.close_look_back(#rewound););
        let parts = [&quote!(let #rewound = __cx.open_look_back();), &close, &close];
        self.enclose(parts, fail, |this, failed| this.expr(body, mode, failed))
    }

    /// A statement that scans over rounds of `item`, unless each has to be a leaf.
    pub(super) fn unless_shown(&self, item: &Expr, scan: TokenStream) -> TokenStream {
        let has_leaves = item.any(&|it| matches!(it.kind, Kind::Call { .. } | Kind::Literal(_)));
        if self.records() && has_leaves { quote!(if !__cx.shows_tokens() { #scan }) } else { scan }
    }

    /// A place in this function, as a document tells it from all others; or `None` if `parts`, whose
    /// code has mentioned `self.mentioned`, may differ from one time to the next.
    pub(super) fn site(&mut self, parts: &[&Expr]) -> Option<TokenStream> {
        let (target, signature) = (self.target, self.target.signature(self.function.rule));
        let generics = &signature.generics;
        let has_bounds = generics.where_clause.is_some()
            || generics.const_params().next().is_some()
            || generics.type_params().any(|it| !it.bounds.is_empty());
        let is_tied = |it: &Expr| match it.kind {
            Kind::Operand { floor, .. } => {
                matches!(floor, Floor::AtLeast(_))
                    || self.notes_operands
                    || !signature.parameters.is_empty()
            }
            _ => has_bounds && !matches!(it.kind, Kind::Parameter { .. }),
        };
        let dependence = parts.iter().map(|it| target.dependence(it)).max()?;
        if dependence == Dependence::Variable
            || !self.mentioned.is_empty()
            || parts.iter().any(|it| it.any(&is_tied))
        {
            return None;
        }
        let (rule, is_open) = (rule_constant(self.function.rule), dependence == Dependence::Host);
        let site = target.sites.replace(target.sites.get() + 1);
        Some(quote!((&#rule, #site, #is_open)))
    }

    /// The calls by which a document reuses the rounds of a loop, or learns why it cannot.
    pub(super) fn loop_calls(
        &mut self,
        parts: &[&Expr],
        mode: Mode,
        is_counted: bool,
    ) -> LoopCalls {
        let has_nodes = |it: &Expr| {
            it.callee().is_some()
                || matches!(
                    it.kind,
                    Kind::GuestCall { .. }
                        | Kind::Custom { .. }
                        | Kind::Literal(_)
                        | Kind::Slice { .. }
                )
        };
        if !self.records() || !parts.iter().any(|it| it.any(&has_nodes)) {
            return LoopCalls::default();
        }
        let cause = match self.site(parts).filter(|_| !is_counted) {
            _ if self.target.grows_seeds(self.function) => "LeftRecursion",
            _ if mode == Mode::Value => "Values",
            None => "Variable",
            Some(site) => {
                let rounds = self.variable("rounds");
                return LoopCalls {
                    before: quote!(let mut #rounds = __cx.rounds_from(__pos);),
                    between: if_recording(
                        quote!(__pos = __cx.between_rounds(&mut #rounds, #site, __pos);),
                    ),
                    after: quote!(),
                };
            }
        };
        let start = self.variable("start");
        let after = self.record_obstacle(cause, &start);
        LoopCalls { before: quote!(let #start = __pos;), between: quote!(), after }
    }

    pub(super) fn record_obstacle(&self, cause: &str, start: &Ident) -> TokenStream {
        let (rule, cause) = (rule_constant(self.function.rule), format_ident!("{cause}"));
        self.record(quote!(__cx.unreusable(&#rule, __rt::recording::Cause::#cause, #start, __pos);))
    }

    /// A statement that offers the strings of the rule's `#[complete]`.
    pub(super) fn completions(&mut self) -> Option<TokenStream> {
        let grammar = self.target.analysed.grammar;
        let hook = grammar[self.function.rule].completions.as_ref()?;
        let (scope, code) = (self.scope_of(hook, Access::Read), &hook.code.tokens);
        let offer = quote!(if __cx.completes_at(__pos) {
            let __strings = { #scope let __strings = __rt::recording::completions(#code); __strings };
            __cx.offer_completions(__strings);
        });
        grammar.declarations.has_documents.then(|| if_recording(offer))
    }
}
