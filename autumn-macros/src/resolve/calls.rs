//! Calls of rules, parameters, guests and built-ins.

use proc_macro2::{Ident, Span};

use super::lower::Lowering;
use super::resolver::{KnownArgument, Site};
use crate::diagnostic::{Error, Result, did_you_mean};
use crate::ir::written::{Argument, Expr, Kind, Sequence};
use crate::ir::{Finish, Literal, Role, RuleId};
use crate::syntax::{
    self, Builtin, ExprKind, Input, ParameterKind, RuleKind, mentions_any, name_of,
};

/// Arguments that multiply at each call are finite, but could still keep the compiler busy for ever.
const MOST_INSTANCES: usize = 4096;

impl Lowering<'_, '_> {
    pub fn call(&mut self, name: &Ident, arguments: &[syntax::Argument]) -> Result<Kind> {
        let text = name_of(name);
        if let Some(parameter) = self.parameter(name)? {
            return Ok(parameter);
        }
        let Some(source) = self.source_named(&text) else {
            return Err(self.unknown_rule(name));
        };
        let signature = &self.resolver.sources[source].signature;
        if let Some(error) = &signature.broken {
            return Err(error.clone());
        }
        let (mut lowered, mut ids) = (Vec::new(), Vec::new());
        for argument in arguments {
            let result = self.argument(argument);
            if let (syntax::Argument::Expr(site), Argument::Expr { expr, captures }) =
                (argument, &result)
            {
                ids.push(self.identify(site, expr, *captures, name)?);
            }
            lowered.push(result);
        }
        let is_new = !self.resolver.instances.contains_key(&(source, ids.clone()));
        if is_new && self.resolver.instances.len() > self.resolver.sources.len() + MOST_INSTANCES {
            let message = format!(
                "rules are called with over {MOST_INSTANCES} different lists of parsing \
                 expressions; give some of the arguments rules of their own"
            );
            return Err(Error::new(self.resolver.declarations.name.span(), message));
        }
        let rule = self.resolver.instance(source, ids, false);
        let call = Kind::Call { rule, arguments: lowered };
        Ok(if signature.kind == RuleKind::Token { self.skipping(call, name.span()) } else { call })
    }

    fn source_named(&self, name: &str) -> Option<usize> {
        if name != "super" {
            return self.resolver.by_name.get(name).copied();
        }
        // What a rule overrides comes just ahead of it.
        let earlier = self.source.checked_sub(1)?;
        self.resolver.sources[earlier].signature.is_overridden.then_some(earlier)
    }

    fn parameter(&self, name: &Ident) -> Result<Option<Kind>> {
        let mut arguments = self.arguments.iter();
        for (index, parameter) in self.signature.parameters.iter().enumerate() {
            let is_expression = matches!(parameter.kind, ParameterKind::Rule(_));
            let argument = is_expression.then(|| arguments.next()).flatten();
            if name_of(&parameter.name) != name_of(name) {
                continue;
            }
            return match argument {
                Some(&argument) => Ok(Some(Kind::Parameter { index, argument })),
                None => Err(Error::new(
                    name.span(),
                    format!(
                        "`{name}` is a Rust value, not a parsing expression; match it with \
                         `text({name})`, or declare it as `{name}: rule`"
                    ),
                )),
            };
        }
        Ok(None)
    }

    fn unknown_rule(&self, name: &Ident) -> Error {
        let text = name_of(name);
        let is_state = self.resolver.declarations.states.iter().any(|s| name_of(&s.name) == text);
        let advice = if self.scope.contains(&text) {
            format!("; to match the text that `{name}` holds, write `text({name})`")
        } else if is_state {
            "; a state is used in hooks, such as `do { .. }`".to_owned()
        } else if text == "super" {
            "; that is what an `override` calls the rule that it replaces".to_owned()
        } else if let Some(advice) = syntax::advice_for_name(&text) {
            advice
        } else {
            let parameters = self.signature.parameters.iter().map(|p| name_of(&p.name));
            let builtins = Builtin::ALL.map(|(_, word, _)| word.to_owned());
            let rules = self.resolver.by_name.keys().cloned();
            did_you_mean(&text, rules.chain(parameters).chain(builtins))
        };
        Error::new(name.span(), format!("there is no rule `{name}`{advice}"))
    }

    fn argument(&mut self, argument: &syntax::Argument) -> Argument {
        match argument {
            syntax::Argument::Expr(expr) => {
                let outer = std::mem::replace(&mut self.outermost_mentioned, usize::MAX);
                // An operand belongs to the operator's own rule, which an argument does not run in.
                let in_operator = std::mem::take(&mut self.in_operator);
                let expr = self.expr(expr);
                self.in_operator = in_operator;
                let captures =
                    self.outermost_mentioned < self.scope.len() || self.uses_generics(&expr);
                self.outermost_mentioned = self.outermost_mentioned.min(outer);
                Argument::Expr { expr, captures }
            }
            syntax::Argument::Value(code) => Argument::Value(self.hook(code)),
            syntax::Argument::State(_, name) => {
                Argument::Value(self.hook(&syntax::Code::new(quote::quote!(#name), name.span())))
            }
        }
    }

    /// Whether an argument names a generic parameter of its rule, and so may differ between calls.
    fn uses_generics(&self, argument: &Expr) -> bool {
        let generics = &self.signature.generics;
        let types = generics.type_params().map(|it| &it.ident);
        let names: Vec<_> = types.chain(generics.const_params().map(|it| &it.ident)).collect();
        argument.any(&|expr| {
            let path = match &expr.kind {
                Kind::Element(element) => Some(&element.pattern.tokens),
                Kind::Sequence(Sequence { finish: Finish::Build(builder), .. }) => {
                    Some(&builder.path)
                }
                _ => None,
            };
            let mut code = expr.hooks().into_iter().map(|hook| &hook.code.tokens).chain(path);
            code.any(|tokens| mentions_any(tokens, &names))
        })
    }

    /// The rule that stands for an argument: the same one for arguments that are alike.
    fn identify(&mut self, site: Site, expr: &Expr, captures: bool, of: &Ident) -> Result<RuleId> {
        if let Kind::Parameter { argument, .. } = expr.kind {
            return Ok(argument);
        }
        let resolver = &mut *self.resolver;
        let captured_at = captures.then_some(site);
        let is_alike = |known: &&KnownArgument| {
            known.captured_at == captured_at && resolver.rules[known.id.0].body == *expr
        };
        if let Some(known) = resolver.arguments.iter().find(is_alike) {
            return Ok(known.id);
        }
        let (mut lineage, mut closed) = (Vec::new(), !captures);
        expr.visit(&mut |part| {
            if let Kind::Parameter { argument, .. } = part.kind {
                closed &=
                    matches!(resolver.rules[argument.0].role, Role::Argument { closed: true, .. });
                let known = resolver.arguments.iter().find(|known| known.id == argument);
                lineage.extend(known.into_iter().flat_map(|known| &known.lineage));
            }
        });
        if lineage.contains(&site) {
            let message = format!(
                "this argument of `{of}` grows with each recursive call, so the rule would expand \
                 without end; pass the parameter on unchanged"
            );
            return Err(Error::new(expr.span, message));
        }
        lineage.push(site);
        lineage.sort_unstable();
        lineage.dedup();
        let id = resolver.add(self.source, Role::Argument { closed, captures }, expr.clone());
        resolver.arguments.push(KnownArgument { id, captured_at, lineage });
        Ok(id)
    }

    pub fn guest_call(
        &mut self,
        guest: &Ident,
        rule: &Ident,
        arguments: &[syntax::Argument],
    ) -> Result<Kind> {
        let guest = self.guest(guest)?;
        if !self.resolver.guest_rules.contains(&(guest, rule.clone())) {
            self.resolver.guest_rules.push((guest, rule.clone()));
        }
        arguments.iter().try_for_each(|argument| self.refuse_bare_value(argument))?;
        let arguments = arguments.iter().map(|argument| self.argument(argument)).collect();
        Ok(self.skipping(Kind::GuestCall { guest, rule: rule.clone(), arguments }, rule.span()))
    }

    /// A guest's argument that names a variable, and no rule, lacks its braces.
    fn refuse_bare_value(&self, argument: &syntax::Argument) -> Result<()> {
        let syntax::Argument::Expr(syntax::Expr { kind: ExprKind::Call(name, _), .. }) = argument
        else {
            return Ok(());
        };
        let (text, parameters) = (name_of(name), &self.resolver.declarations.parameters);
        let is_value = self.scope.contains(&text) || parameters.iter().any(|(it, _)| it == name);
        let is_parser = self.resolver.by_name.contains_key(&text)
            || matches!(self.parameter(name), Ok(Some(_)));
        if !is_value || is_parser {
            return Ok(());
        }
        let message = format!("a guest takes a Rust value in braces: write `{{ {name} }}`");
        Err(Error::new(name.span(), message))
    }

    pub fn builtin(
        &mut self,
        builtin: Builtin,
        arguments: &[syntax::Argument],
        span: Span,
    ) -> Result<Kind> {
        use syntax::Argument::{Expr as Parser, State, Value};
        let reads_tokens = matches!(self.resolver.declarations.input, Input::Tokens(_));
        Ok(match (builtin, arguments) {
            (Builtin::Eof, []) => Kind::Eof,
            (Builtin::Pos, []) => Kind::Pos,
            (Builtin::Slice, [Parser(body)]) => Kind::Slice { body: self.boxed(body), origin: () },
            (Builtin::Quiet, [Parser(body)]) => Kind::Quiet(self.boxed(body)),
            (Builtin::Longest, [Parser(body)]) => Kind::Longest(match &body.kind {
                ExprKind::Choice(alternatives) => {
                    alternatives.iter().map(|e| self.expr(e)).collect()
                }
                _ => vec![self.expr(body)],
            }),
            (Builtin::Until, [Parser(item), Parser(end)]) => {
                Kind::Until { item: self.boxed(item), end: self.boxed(end) }
            }
            (Builtin::Recover, [Parser(body), Parser(fallback)]) => {
                Kind::Recover { body: self.boxed(body), fallback: self.boxed(fallback) }
            }
            (Builtin::Scoped, [State(guest, name), rest @ ..]) => {
                let body = match rest {
                    [Parser(body)] => self.boxed(body),
                    _ => Box::new(Expr { kind: self.builtin(builtin, rest, span)?, span }),
                };
                Kind::Scoped { state: self.state(guest.as_ref(), name)?, body }
            }
            (Builtin::Trailing, [Parser(list)]) => self.trailing(list)?,
            (Builtin::Skip, []) => {
                let skip = self.resolver.skip.ok_or_else(|| {
                    Error::new(span, "this grammar has no `skip`; define it with `skip = ..;`")
                })?;
                let nothing = Kind::Literal(Literal::new(&[], true, false));
                Kind::Skipping { body: Box::new(Expr { kind: nothing, span }), skip }
            }
            (Builtin::Within, [Value(length), Parser(body)]) => {
                Kind::Within { length: self.hook(length), body: self.boxed(body) }
            }
            (Builtin::At, [Value(offset), Parser(body)]) => {
                // An operand goes on from the operator, which this has left.
                let in_operator = std::mem::take(&mut self.in_operator);
                let body = self.boxed(body);
                self.in_operator = in_operator;
                Kind::At { offset: self.hook(offset), body }
            }
            (Builtin::Text, _) if reads_tokens => {
                return Err(Error::new(span, "`text` is for text and bytes; write `[t if ..]`"));
            }
            (Builtin::Text, [Value(text)]) => Kind::Text(self.hook(text)),
            (Builtin::Take, [Value(count)]) => Kind::Take(self.hook(count)),
            (Builtin::Expected, [Value(what)]) => Kind::Expected(self.hook(what)),
            (Builtin::Custom, [Value(function), rest @ ..]) => {
                let function = self.custom(function);
                let sub_parsers =
                    rest.iter().filter_map(|argument| match self.argument(argument) {
                        Argument::Expr { expr, .. } => Some(expr),
                        Argument::Value(_) => None,
                    });
                Kind::Custom { function, sub_parsers: sub_parsers.collect() }
            }
            _ => return Err(Error::new(span, "these arguments do not suit the built-in")),
        })
    }
}
