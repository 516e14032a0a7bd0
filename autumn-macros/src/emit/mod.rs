//! Writes the Rust for a grammar.
//!
//! A parsing expression becomes a Rust expression that moves `__pos` and yields the value, or
//! breaks to a label. Whoever owns the label undoes what the failure left behind.

mod backtrack;
mod builder;
mod calls;
mod choice;
mod dispatch;
mod enclosing;
mod entry;
mod expected;
mod function;
mod growth;
mod hooks;
mod module;
mod names;
mod repeat;
mod sequence;
mod states;
mod terminals;

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Lifetime;

pub(crate) use module::module;

use crate::analysis::{Analysed, Facts};
use crate::diagnostic::{Error, Warning};
use crate::ir::{Expr, Kind, LoanId, RuleId};
use crate::manual::Manual;
use crate::optimize::Plan;
use names::Names;

/// Whether an expression's value is wanted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    Value,
    /// It yields `()`, and builds only what its guards and effects need.
    Match,
}

/// One of the functions of a rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Function {
    rule: RuleId,
    mode: Mode,
    /// It runs the rule's loop rather than its plain body.
    looping: bool,
}

/// What is needed throughout a grammar.
struct Target<'a> {
    analysed: Analysed<'a>,
    plan: &'a Plan,
    manual: &'a Manual,
    names: Names<'a>,
}

/// Writes the body of one function.
struct Emitter<'a> {
    target: &'a Target<'a>,
    function: Function,
    /// The functions that the code so far calls.
    called: Vec<Function>,
    /// The variables that the code so far mentions. Sequences are written from right to left, so
    /// this tells which of their bindings need values.
    mentioned: HashSet<String>,
    /// The start positions of the consuming items to the left, for the span of a guard's message.
    starts: Vec<Ident>,
    loans: HashMap<LoanId, growth::Loan>,
    /// The inlined rules that the code being written is in, with their start positions.
    inlined: Vec<(RuleId, Ident)>,
    /// The rules whose memo tables live in this function's frame.
    frame_tables: Vec<RuleId>,
    /// An action was left out, so rustc has not seen it.
    dropped_action: bool,
    /// Writes every action, for a function that only serves to have them type-checked.
    keeps_actions: bool,
    serial: usize,
}

/// A span for generated tokens that errors show at the user's, but that is not the user's to lint.
fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// In an expression's place it also keeps rustc quiet about whatever uses that expression.
pub(crate) fn compile_error(Error { span, message }: &Error) -> TokenStream {
    quote_spanned!(*span=> ::core::compile_error! { #message })
}

/// Stable Rust lets a macro warn only by using something deprecated. This belongs outside the
/// grammar's module, which allows that.
pub(crate) fn warning(Warning { lint, span, message, conditions }: &Warning) -> TokenStream {
    let (declared, used) = (format_ident!("{}", lint.name()), Ident::new(lint.name(), *span));
    let note =
        format!("{message}\n`#[allow({declared})]` on the item or the grammar silences this");
    quote! {
        #(#conditions)*
        const _: () = {
            #[deprecated(note = #note)]
            const fn #declared() {}
            #used();
        };
    }
}

/// A statement that tells a trace about an event, if the feature is on.
fn observe(event: &TokenStream) -> Option<TokenStream> {
    cfg!(feature = "trace").then(|| quote!(__cx.observe(__rt::Event::#event);))
}

impl<'a> Emitter<'a> {
    fn new(target: &'a Target<'a>, function: Function) -> Self {
        Emitter {
            target,
            function,
            called: Vec::new(),
            mentioned: HashSet::new(),
            starts: Vec::new(),
            loans: HashMap::new(),
            inlined: Vec::new(),
            frame_tables: Vec::new(),
            dropped_action: false,
            keeps_actions: false,
            serial: 0,
        }
    }

    fn variable(&mut self, purpose: &str) -> Ident {
        self.serial += 1;
        format_ident!("__{purpose}{}", self.serial)
    }

    fn label(&mut self, purpose: &str) -> Lifetime {
        Lifetime { apostrophe: Span::call_site(), ident: self.variable(purpose) }
    }

    fn facts(&self, expr: &Expr) -> Facts {
        self.target.analysed.facts(expr)
    }

    fn expr(&mut self, expr: &Expr, mode: Mode, fail: &Lifetime) -> TokenStream {
        let span = expr.span;
        match &expr.kind {
            Kind::Literal(literal) => self.literal(literal, span, fail),
            Kind::Element(element) => self.element(element, mode, span, fail),
            Kind::Eof => terminals::eof(span, fail),
            Kind::Pos if mode == Mode::Value => quote_spanned!(at(span)=> __pos),
            Kind::Pos | Kind::Cut | Kind::Unknown => quote!(()),
            Kind::Text(text) => self.text(text, fail),
            Kind::Take(count) => self.take(count, mode, span, fail),
            Kind::Expected(what) => self.expected(what, fail),
            Kind::Call { rule, arguments } => self.call(*rule, arguments, mode, span, fail),
            Kind::Operand { floor, .. } => self.operand(*floor, mode, span, fail),
            Kind::Parameter { index, .. } => self.parameter(*index, mode, span, fail),
            Kind::GuestCall { guest, rule, arguments } => {
                self.guest_call(*guest, rule, arguments, mode, fail)
            }
            Kind::Custom { function, sub_parsers } => {
                self.custom(function, sub_parsers, mode, span, fail)
            }
            Kind::Skipping { body, skip } => self.skipping(body, *skip, mode, fail),
            Kind::Sequence(sequence) => self.sequence(sequence, mode, span, fail),
            Kind::Choice(alternatives) => self.choice(alternatives, mode, fail),
            Kind::Longest(alternatives) => self.longest(expr, alternatives, mode, fail),
            Kind::Optional(body) => self.optional(body, mode, span, fail),
            Kind::Repeat(repeat) => self.repeat(repeat, mode, span, fail),
            Kind::Until { item, end } => self.until(item, end, mode, span, fail),
            Kind::Ahead(body) => self.ahead(body, mode, fail),
            Kind::Not(body) => self.not(body, span, fail),
            Kind::Slice { body, origin } => self.slice(body, *origin, mode, span, fail),
            Kind::Quiet(body) => self.quiet(body, mode, fail),
            Kind::Scoped { state, body } => self.scoped(state, body, mode, fail),
            Kind::Within { length, body } => self.within(length, body, mode, fail),
            Kind::Recover { body, fallback } => self.recover(body, fallback, mode, fail),
            Kind::Guard { condition, message } => {
                self.guard(condition, message.as_ref(), &quote!(break #fail;))
            }
            Kind::Effect(effect) => self.effect(effect, mode),
            Kind::Grow { loan, base, round } => self.grow(*loan, base, round, mode, fail),
            Kind::Share { loan, prefix, rest } => self.share(*loan, prefix, rest, mode, fail),
            Kind::Rewound { loan, body } => self.rewound(*loan, body, mode, fail),
            Kind::Inlined { rule, body, origin } => self.inlined(*rule, body, *origin, mode, fail),
            Kind::Ranked { rank, body } => self.ranked(*rank, body, mode, fail),
            Kind::Fail(body) => {
                let attempt = body.as_ref().map(|body| self.expr(body, Mode::Match, fail));
                quote!({ #attempt; break #fail })
            }
            Kind::Invalid(error) => compile_error(&error.0),
            // The optimizer leaves no `precedence`, and puts loans only in sequences.
            Kind::Precedence(_) | Kind::Lent { .. } => {
                compile_error(&Error::new(span, "internal error: this was not compiled"))
            }
        }
    }
}
