//! Turns the body of one instance of a rule into the intermediate form.

use proc_macro2::Ident;
use quote::ToTokens;

use super::missing_action;
use super::resolver::{Resolver, Site};
use crate::diagnostic::{Error, Result};
use crate::ir::written::{Expr, Item, Kind, Repeat, Sequence};
use crate::ir::{Builder, Count, Element, Finish, Floor, Hook, Literal, RuleId, Uncompared};
use crate::syntax::{self, BuilderFields, Code, ExprKind, Input, Pattern, RuleKind, name_of};

pub(super) struct Lowering<'r, 'a> {
    pub resolver: &'r mut Resolver<'a>,
    pub id: RuleId,
    pub source: usize,
    pub signature: &'a syntax::Signature,
    /// What the rule's expression parameters stand for, in order.
    pub arguments: &'r [RuleId],
    /// The variables in scope, outermost first.
    pub scope: Vec<String>,
    /// The outermost of them that was mentioned since this was last reset.
    pub outermost_mentioned: usize,
    pub in_operator: bool,
    /// The operands that end the operator, with how loose they may be. Any other is a whole expression.
    pub right_operands: Vec<(Site, Floor)>,
    /// The first `@` outside an operator. Any more are part of the same mistake.
    pub stray_operand: Option<proc_macro2::Span>,
}

/// The body, and the hook of the rule's `#[complete]`.
pub(super) fn body(
    resolver: &mut Resolver,
    id: RuleId,
    source: usize,
    arguments: &[RuleId],
) -> (Expr, Option<Hook>) {
    let syntax::Rule { signature, body } = &resolver.sources[source];
    let mut lowering = Lowering {
        resolver,
        id,
        source,
        signature,
        arguments,
        scope: Vec::new(),
        outermost_mentioned: usize::MAX,
        in_operator: false,
        right_operands: Vec::new(),
        stray_operand: None,
    };
    for (name, _) in signature.value_parameters() {
        lowering.bind(name);
    }
    let completions = signature.attributes.complete.as_ref().map(|code| lowering.hook(code));
    let mut lowered = match &body.kind {
        ExprKind::Precedence(levels) => {
            let kind = lowering.precedence(levels, body.span);
            lowering.or_invalid(kind, body.span)
        }
        _ => lowering.expr(body),
    };
    if let Some(output) = signature.output.as_ref().filter(|it| it.to_string() != "()") {
        missing_action::blame(&mut lowered, output);
    }
    // Skipping nothing is no failure.
    if signature.kind == RuleKind::Skip {
        lowered = Expr { kind: Kind::Optional(Box::new(lowered)), span: body.span };
    }
    (lowered, completions)
}

/// Why a pattern cannot match this input, where rustc would not say so plainly or not be asked.
pub(super) fn misfit(pattern: &Pattern, input: &Input) -> Option<&'static str> {
    match input {
        Input::Text if pattern.has_bytes => Some("text is matched by characters: write `'a'`"),
        Input::Bytes if pattern.has_chars => Some("bytes are matched by bytes: write `b'a'`"),
        _ => None,
    }
}

impl Lowering<'_, '_> {
    pub fn expr(&mut self, expr: &syntax::Expr) -> Expr {
        let kind = self.kind(expr);
        self.or_invalid(kind, expr.span)
    }

    pub fn boxed(&mut self, expr: &syntax::Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn or_invalid(&mut self, kind: Result<Kind>, span: proc_macro2::Span) -> Expr {
        let kind = kind.unwrap_or_else(|error| {
            self.resolver.diagnostics.report(error.clone());
            Kind::Invalid(Uncompared(error))
        });
        Expr { kind, span }
    }

    /// Adds the skipping that follows a literal, a token or a guest's rule, if this is a `rule`.
    pub fn skipping(&self, kind: Kind, span: proc_macro2::Span) -> Kind {
        match self.resolver.skip.filter(|_| self.signature.skips()) {
            Some(skip) => Kind::Skipping { body: Box::new(Expr { kind, span }), skip },
            None => kind,
        }
    }

    fn kind(&mut self, expr: &syntax::Expr) -> Result<Kind> {
        let refuse = |message: &str| Err(Error::new(expr.span, message));
        Ok(match &expr.kind {
            ExprKind::Literal { bytes, is_text, any_case } => {
                match self.resolver.declarations.input {
                    Input::Tokens(_) => {
                        return refuse("tokens are matched by patterns: write `[Token::Name]`");
                    }
                    Input::Text if !is_text => {
                        return refuse("this grammar reads text: leave out the `b`");
                    }
                    _ => {}
                }
                let mut literal = Literal::new(bytes, *is_text, *any_case);
                literal.whole_word = self.may_end_in_word(&literal);
                self.skipping(Kind::Literal(literal), expr.span)
            }
            ExprKind::Element(pattern) => {
                if let Some(message) = misfit(pattern, &self.resolver.declarations.input) {
                    return refuse(message);
                }
                let outer = self.scope.len();
                pattern.bindings.iter().for_each(|name| self.bind(name));
                let guard = pattern.guard.as_ref().map(|guard| self.hook(guard));
                self.scope.truncate(outer);
                let mut pattern = pattern.clone();
                // Numbers that are tokens may be signed, or too large for a set of bytes.
                if pattern.has_bytes && matches!(self.resolver.declarations.input, Input::Tokens(_))
                {
                    pattern.ranges = None;
                }
                Kind::Element(Element { pattern, guard })
            }
            ExprKind::Call(name, arguments) => self.call(name, arguments)?,
            ExprKind::GuestCall { guest, rule, arguments } => {
                self.guest_call(guest, rule, arguments)?
            }
            ExprKind::Builtin(builtin, arguments) => {
                self.builtin(*builtin, arguments, expr.span)?
            }
            ExprKind::Sequence(items, finish) => {
                Kind::Sequence(self.sequence(items, finish.as_ref()))
            }
            ExprKind::Choice(alternatives) => {
                Kind::Choice(alternatives.iter().map(|expr| self.expr(expr)).collect())
            }
            ExprKind::Optional(body) => Kind::Optional(self.boxed(body)),
            ExprKind::Repeat { item, separator, min, max } => Kind::Repeat(Box::new(Repeat {
                item: self.expr(item),
                separator: separator.as_ref().map(|separator| self.expr(separator)),
                min: self.count(min),
                max: max.as_ref().map(|max| self.count(max)),
            })),
            ExprKind::Ahead(body) => Kind::Ahead(self.boxed(body)),
            ExprKind::Not(body) => Kind::Not(self.boxed(body)),
            ExprKind::Guard { condition, message } => Kind::Guard {
                condition: self.hook(condition),
                message: message.as_ref().map(|message| self.hook(message)),
            },
            ExprKind::Effect(code) => Kind::Effect(self.effect(code)),
            ExprKind::Cut => Kind::Cut,
            ExprKind::Precedence(_) => {
                return refuse("`precedence` must be the whole body of a rule; give it its own");
            }
            ExprKind::Operand if self.in_operator => {
                let right = self.right_operands.iter().find(|(site, _)| std::ptr::eq(*site, expr));
                Kind::Operand { rule: self.id, floor: right.map_or(Floor::Level(0), |it| it.1) }
            }
            ExprKind::Operand => {
                let name = &self.signature.name;
                let message = match self.resolver.sources[self.source].body.kind {
                    ExprKind::Precedence(_) => {
                        format!("`@` cannot be in an argument; call `{name}` by its name")
                    }
                    _ => "`@` is an operand, and belongs in an operator of `precedence`".to_owned(),
                };
                return Err(Error::new(*self.stray_operand.get_or_insert(expr.span), message));
            }
            ExprKind::Invalid(error) => return Err(error.clone()),
        })
    }

    fn may_end_in_word(&self, literal: &Literal) -> bool {
        let declarations = self.resolver.declarations;
        let Some(word) = &declarations.word else { return false };
        let is_word = |last: char| match (&word.ranges, &word.guard) {
            (Some(ranges), None) => ranges.contains(last.into()) != word.negated,
            _ => true,
        };
        self.signature.kind == RuleKind::Rule
            && literal.endings(&declarations.input).into_iter().any(is_word)
    }

    fn count(&mut self, count: &syntax::Count) -> Count {
        match count {
            syntax::Count::Fixed(count) => Count::Fixed(*count),
            syntax::Count::Computed(code) => Count::Computed(Box::new(self.hook(code))),
            syntax::Count::SameAsMin => Count::SameAsMin,
        }
    }

    fn sequence(&mut self, items: &[syntax::Item], finish: Option<&syntax::Finish>) -> Sequence {
        let outer = self.scope.len();
        let mut lowered = Vec::new();
        for syntax::Item { binding, expr } in items {
            let item = Item { binding: binding.clone(), ..Item::unbound(self.expr(expr)) };
            item.names().for_each(|name| self.bind(name));
            lowered.push(item);
        }
        let finish = match finish {
            None => Finish::Nothing,
            Some(syntax::Finish::Action(code)) => Finish::Action(self.hook(code)),
            Some(syntax::Finish::Fallible(code)) => Finish::Fallible(self.hook(code)),
            Some(syntax::Finish::Builder { path, name, fields }) => {
                let fields = builder_fields(fields, &lowered);
                let fields = fields.into_iter().map(|(name, code)| (name, self.hook(&code)));
                let fields = fields.collect();
                Finish::Build(Builder { path: path.clone(), name: name.clone(), fields })
            }
        };
        self.scope.truncate(outer);
        let is_silent = |item: &Item| matches!(item.expr.kind, Kind::Guard { message: None, .. });
        let vetoes =
            self.signature.kind == RuleKind::Token && lowered.iter().skip(1).any(is_silent);
        Sequence { vetoes, ..Sequence::new(lowered, finish) }
    }
}

/// Each field with the code for its value: by name for a struct, by position for a tuple.
fn builder_fields(fields: &BuilderFields, items: &[Item]) -> Vec<(Ident, Code)> {
    match fields {
        BuilderFields::Positional(values) => values
            .iter()
            .enumerate()
            .map(|(index, code)| (Ident::new(&format!("_{index}"), code.span), code.clone()))
            .collect(),
        BuilderFields::Named(given) => {
            // A binding that went into a given field is no field itself.
            let is_spent = |name: &str| {
                given.iter().flat_map(|(_, code)| &code.mentions).any(|used| used.name == name)
            };
            let mut fields = given.clone();
            for name in items.iter().rev().flat_map(Item::names) {
                let text = name_of(name);
                let is_filled = fields.iter().any(|(field, _)| name_of(field) == text);
                if !text.starts_with('_') && !is_filled && !is_spent(&text) {
                    fields.push((name.clone(), Code::new(name.to_token_stream(), name.span())));
                }
            }
            fields.sort_by_key(|(name, _)| name_of(name));
            fields
        }
    }
}
