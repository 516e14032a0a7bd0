//! `=> Path`: calls the builder that `#[derive(Ast)]` wrote.
//!
//! The macro cannot see the type, so it does not know which fields are parsed and can be refused.
//! It has every field checked before it moves any; for most the check is nothing.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

use super::emitter::Emitter;
use super::hooks::Access;
use super::refusals::{extent, reject};
use super::sequence::Ending;
use super::spans::at;
use crate::analysis::optimized::Analysed;
use crate::derive::name_hash;
use crate::ir::optimized::{Duty, Expr, Kind, Rewrite, Sequence};
use crate::ir::{Builder, Hook};
use crate::syntax::{Input, mentions_any, name_of};

/// The variable that a field's value is, if it is no more than that.
fn variable(hook: &Hook) -> Option<Ident> {
    hook.code.as_ident().filter(|_| !hook.locals.is_empty())
}

/// Whether a field's value takes its type from the field, and so cannot be converted.
fn needs_type(hook: &Hook) -> bool {
    let code = hook.code.tokens.to_string().replace(' ', "");
    ["None", "Vec::new()", "vec![]", "Default::default()"].contains(&code.as_str())
}

/// A seed is moved only when nothing can fail any more, so it is never parsed.
fn is_unchecked(hook: &Hook, sequence: &Sequence) -> bool {
    let binder = variable(hook)
        .and_then(|name| sequence.items.iter().rfind(|item| item.names().any(|it| *it == name)));
    needs_type(hook) || sequence.duty == Duty::Wrap || binder.is_some_and(|item| item.carries_seed)
}

/// Whether the value bound to `name` can be left unbuilt unless its field is parsed.
fn only_fills_field(name: &Ident, sequence: &Sequence) -> bool {
    let Some(index) = sequence.items.iter().rposition(|item| item.names().any(|it| it == name))
    else {
        return false;
    };
    let (item, text) = (&sequence.items[index], name_of(name));
    let uses = |hooks: Vec<&Hook>| {
        hooks.iter().flat_map(|it| &it.locals).filter(|it| it.0 == text).count()
    };
    let is_used = |expr: &Expr| uses(expr.hooks()) > 0;
    item.binding.as_ref().is_some_and(|binding| binding.plain)
        && !matches!(item.expr.kind, Kind::Special(Rewrite::Lent { .. }) | Kind::Element(_))
        && uses(sequence.finish.hooks()) == 1
        && !sequence.items[index + 1..].iter().any(|later| later.expr.any(&is_used))
}

fn form(Builder { path, name, .. }: &Builder) -> TokenStream {
    let hash = name_hash(name);
    quote_spanned! {at(name.span())=>
        __build::form::<_, #hash>(|__node| { let #path { .. } = *__node else { return }; })
    }
}

/// Whether a value may be text that is no slice of the input, and so does not show where it stood.
fn may_be_copied_text(analysed: Analysed, expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Call { rule, .. } | Kind::Operand { rule, .. } => {
            let signature = &analysed.grammar[*rule].signature;
            let is_lexed = matches!(analysed.grammar.declarations.input, Input::Tokens(_));
            let names = ["String", "Cow", "char", if is_lexed { "str" } else { "u8" }];
            let names = names.map(|it| Ident::new(it, Span::call_site()));
            signature.generics.type_params().next().is_some()
                || signature.output.as_ref().is_some_and(|ty| mentions_any(ty, &names.each_ref()))
        }
        Kind::Skipping { body, .. } | Kind::Optional(body) => may_be_copied_text(analysed, body),
        Kind::Repeat(repeat) => may_be_copied_text(analysed, &repeat.item),
        Kind::Literal(_) | Kind::Pos | Kind::Slice { .. } | Kind::Take(_) => false,
        _ => true,
    }
}

/// An expression for what a field needs to be filled, which fails if the field refuses `value`.
fn check(
    form: &TokenStream,
    field: &Ident,
    value: &TokenStream,
    reject: &TokenStream,
    fail: &Lifetime,
) -> TokenStream {
    quote_spanned! {at(field.span())=>
        match #form.#field.check(#value) {
            ::core::result::Result::Ok(__ready) => __ready,
            ::core::result::Result::Err(__refusal) => {
                if __cx.watching(__pos) { #reject }
                break #fail;
            }
        }
    }
}

impl Emitter<'_> {
    /// A statement that records a field's refusal. A slice of the input places that by itself.
    fn reject_field(&mut self, hook: &Hook, sequence: &Sequence, start: &Ident) -> TokenStream {
        let is_placed = |name: &Ident| {
            let binder = sequence.items.iter().rfind(|item| item.names().any(|it| it == name));
            binder.is_some_and(|item| may_be_copied_text(self.target.analysed, &item.expr))
        };
        let binding = variable(hook).filter(is_placed);
        self.mentioned.extend(binding.iter().map(|name| extent(&name_of(name)).to_string()));
        reject(binding.as_ref(), std::slice::from_ref(start))
    }

    pub(super) fn build(
        &mut self,
        builder: &Builder,
        sequence: &Sequence,
        start: &Ident,
        fail: &Lifetime,
    ) -> Ending {
        let (form_name, span) = (self.variable("form"), self.variable("span"));
        let form = form(builder);
        let mut ending = Ending::default();
        ending
            .prepare
            .extend(quote!(let #form_name = #form; let #span = __cx.node_span(#start, __pos, #form_name.has_span());));
        ending.prepared.extend([form_name.clone(), span.clone()]);

        let mut fields = Vec::new();
        for (field, hook) in &builder.fields {
            if needs_type(hook) {
                let code = &hook.code.tokens;
                fields.push(quote_spanned!(at(field.span())=> #form_name.#field.exactly(#code)));
                continue;
            }
            let value = variable(hook).inspect(|name| {
                ending.mentioned.insert(name_of(name));
            });
            let value = value.unwrap_or_else(|| {
                let (mut name, code) = (self.variable("field"), self.hook(hook, Access::Read));
                name.set_span(at(hook.code.span));
                ending.prepare.extend(quote!(let #name = #code;));
                ending.prepared.push(name.clone());
                name
            });
            if is_unchecked(hook, sequence) {
                fields.push(quote_spanned!(at(field.span())=> #form_name.#field.convert(#value)));
                continue;
            }
            self.mentioned.extend(variable(hook).map(|name| name_of(&name)));
            let ready = self.variable("ready");
            let borrowed = quote_spanned!(at(field.span())=> &#value);
            let check = check(
                &quote!(#form_name),
                field,
                &borrowed,
                &self.reject_field(hook, sequence, start),
                fail,
            );
            ending.prepare.extend(quote!(let #ready = #check;));
            fields.push(quote_spanned!(at(field.span())=> #form_name.#field.fill(#value, #ready)));
            ending.prepared.push(ready);
        }
        let here = at(builder.name.span());
        let fields = fields
            .iter()
            .rfold(quote_spanned!(here=> ()), |rest, field| quote_spanned!(here=> (#field, #rest)));
        ending.build = quote_spanned!(here=> #form_name.finish(#fields, #span));
        ending
    }

    /// Builds nothing, but fails where the builder would.
    pub(super) fn check_fields(
        &mut self,
        builder: &Builder,
        sequence: &Sequence,
        start: &Ident,
        fail: &Lifetime,
    ) -> Ending {
        let mut ending = Ending::default();
        for (field, hook) in builder.fields.iter().filter(|(_, hook)| !is_unchecked(hook, sequence))
        {
            let form = form(builder);
            let (parses, check) = (
                quote!(#form.#field.parses()),
                check(
                    &form,
                    field,
                    &quote!(__field),
                    &self.reject_field(hook, sequence, start),
                    fail,
                ),
            );
            let name = variable(hook);
            if let Some(name) = name.as_ref().filter(|name| only_fills_field(name, sequence)) {
                ending.conditional.push((name_of(name), parses));
                ending.prepare.extend(
                    quote!(if let ::core::option::Option::Some(__field) = &#name { #check; }),
                );
            } else {
                let value = self.hook(hook, Access::Read);
                ending.prepare.extend(quote!(if #parses { let __field = &(#value); #check; }));
            }
        }
        ending
    }
}
