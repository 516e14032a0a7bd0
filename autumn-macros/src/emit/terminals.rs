//! Literals, patterns, and the built-ins that match input themselves.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

use super::emitter::Emitter;
use super::expected;
use super::hooks::{Access, preferring_items};
use super::spans::at;
use super::target::Mode;
use crate::analysis::{ByteSet, Class};
use crate::ir::optimized::{Expr, Kind, Rewrite};
use crate::ir::{Element, Hook, Literal};
use crate::syntax::{Input, Subject, name_of};

impl Emitter<'_> {
    fn input(&self) -> &Input {
        &self.target.names.declarations.input
    }

    /// The generic arguments by which the runtime knows a set of bytes.
    pub(super) fn class(&self, bytes: ByteSet) -> TokenStream {
        let ByteSet { low, high, .. } = bytes.with_continuations(self.input());
        quote!(::<#low, #high>)
    }

    /// What a literal or a pattern says that it expected.
    pub(super) fn expectation(&self, terminal: &Kind) -> TokenStream {
        let parts = match terminal {
            Kind::Literal(literal) => vec![expected::literal(&literal.bytes, self.input())],
            Kind::Element(element) => expected::pattern(&element.pattern, self.input()),
            _ => Vec::new(),
        };
        quote!(&[#(#parts),*])
    }

    fn next_element(&self, pos: &TokenStream) -> TokenStream {
        match self.input() {
            Input::Text => quote!(__cx.next_char(#pos)),
            Input::Bytes => quote!(__cx.next_byte(#pos)),
            Input::Tokens(_) => quote!(__cx.next_token(#pos)),
        }
    }

    pub(super) fn literal(
        &mut self,
        literal: &Literal,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        if literal.bytes.is_empty() {
            return quote_spanned!(at(span)=> ());
        }
        let expected = expected::literal(&literal.bytes, self.input());
        let (bytes, length) =
            (proc_macro2::Literal::byte_string(&literal.bytes), literal.bytes.len());
        if let Some(cases) = &literal.wide_cases {
            let cases = cases.iter().map(|all| quote!(&[#(#all),*]));
            let ends_word = literal.whole_word.then(|| self.ends_word(literal, &quote!(__length)));
            return quote_spanned!(at(span)=> {
                let __length = __cx.length_in_cases(__pos, &[#(#cases),*]);
                let __hit = __length > 0 #ends_word;
                if !__cx.advance_if(__hit, &mut __pos, __length, &[#expected]) { break #fail; };
            });
        }
        if !literal.any_case && !literal.whole_word {
            return quote_spanned!(at(span)=> {
                if !__cx.eat(&mut __pos, #bytes, &[#expected]) { break #fail; };
            });
        }
        let test = if literal.any_case { quote!(at_any_case) } else { quote!(at) };
        let ends_word = literal.whole_word.then(|| self.ends_word(literal, &quote!(#length)));
        quote_spanned!(at(span)=> {
            let __hit = __cx.#test(__pos, #bytes) #ends_word;
            if !__cx.advance_if(__hit, &mut __pos, #length, &[#expected]) { break #fail; };
        })
    }

    /// The rest of the condition that a literal does not stop inside a word.
    fn ends_word(&self, literal: &Literal, length: &TokenStream) -> TokenStream {
        let word = self.target.names.declarations.word.as_ref();
        if let Some(class) = word.and_then(|word| Class::of(word, self.input()).exact()) {
            let class = self.class(class);
            return quote!(&& !__cx.next_in #class(__pos + #length));
        }
        let endings = literal.endings(self.input()).into_iter();
        let endings = endings.map(|last| match self.input() {
            Input::Text => quote!(#last),
            _ => quote!(#last as u8),
        });
        let next = self.next_element(&quote!(__pos + #length));
        quote!(&& !((#(__is_word(#endings))||*) && #next.is_some_and(|(__next, _)| __is_word(__next))))
    }

    pub(super) fn element(
        &mut self,
        element: &Element,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let class = Class::of(&element.pattern, self.input()).exact();
        let class = class.filter(|_| !matches!(self.input(), Input::Tokens(_)));
        if let (Some(class), Mode::Match) = (class, mode) {
            let (class, expected) =
                (self.class(class), expected::pattern(&element.pattern, self.input()));
            return quote!({ if !__cx.eat_class #class(&mut __pos, &[#(#expected),*]) { break #fail; } });
        }
        let statements = self.element_in_scope(element, fail);
        let value = (mode == Mode::Value).then(|| quote_spanned!(at(span)=> __element));
        quote!({ #statements #value })
    }

    /// Statements that leave the pattern's bindings, and `__element`, in scope.
    pub(super) fn element_in_scope(&mut self, element: &Element, fail: &Lifetime) -> TokenStream {
        let Element { pattern, guard } = element;
        let next = self.next_element(&quote!(__pos));

        // Constants and string literals do not match through a reference by themselves.
        let tokens = &pattern.tokens;
        let needs_reference = matches!(self.input(), Input::Tokens(_))
            && pattern.bindings.is_empty()
            && !tokens.to_string().starts_with('&');
        let reference = needs_reference.then(|| quote!(&));
        let rust_pattern = quote_spanned!(at(pattern.span)=> #reference (#tokens));

        let outer = self.mentioned.clone();
        let guard = guard.as_ref().map(|guard| self.hook(guard, Access::Read));
        let expect = self.expect_element(element);
        let miss = quote!({ #expect break #fail; });
        let own: Vec<_> = pattern.bindings.iter().map(name_of).collect();
        self.mentioned.retain(|name| outer.contains(name) || !own.contains(name));

        let guard = guard.iter();
        let test = if pattern.negated {
            quote!(match __element { #rust_pattern #(if #guard)* => #miss _ => {} })
        } else {
            quote!(let #rust_pattern = __element else #miss; #(if !(#guard) #miss)*)
        };
        quote! {
            let ::core::option::Option::Some((__element, __next)) = #next else #miss;
            #test
            __pos = __next;
        }
    }

    /// Statements that record what a pattern expected, as far as that shows only at run time.
    fn expect_element(&mut self, Element { pattern, guard }: &Element) -> TokenStream {
        let mut words = expected::pattern(pattern, self.input());
        let mut named = TokenStream::new();
        if let (Input::Tokens(_), false) = (self.input(), pattern.negated) {
            for subject in pattern.subjects() {
                let Subject::Variant { name, sample } = subject else { continue };
                let own_name = sample.map_or(quote!(::core::option::Option::None), |(path, pattern)| quote!({
                    let __sample = #path;
                    if false {
                        if let ::core::option::Option::Some((#pattern, _)) = __cx.next_token(0) { alike(&__sample, __part); }
                    }
                    (&&&&Probe(&__sample)).autumn_written()
                }));
                named.extend(
                    quote!(let __name = #own_name; __cx.expect_token(__pos, __name, #name);),
                );
            }
        } else if let (Input::Text, Some(guard), Some(wanted)) =
            (self.input(), guard, pattern.wanted())
            && words == [""]
        {
            let scope = self.scope_of(guard, Access::Read);
            let shown = preferring_items(guard, quote!((&&&Probe(&(#wanted))).autumn_show()));
            named = quote! {
                let __shown = { #scope #shown };
                __cx.expect_character(__pos, __shown);
            };
        }
        if named.is_empty() {
            return quote!(__cx.expect(__pos, &[#(#words),*]););
        }
        words.retain(|it| !it.is_empty());
        quote!(if __cx.watching(__pos) {
            use __rt::optional_traits::*;
            __cx.expect(__pos, &[#(#words),*]);
            #named
        })
    }

    pub(super) fn text(&mut self, text: &Hook, fail: &Lifetime) -> TokenStream {
        let (scope, code) = (self.scope_of(text, Access::Read), &text.code.tokens);
        let end = quote_spanned!(at(text.code.span)=> __cx.text_end(__pos, &(#code)));
        let end = preferring_items(text, end);
        quote_spanned!(at(text.code.span)=> {
            let __outcome = { #scope #end };
            if !__cx.eat_text(&mut __pos, __outcome) { break #fail; };
        })
    }

    /// A statement that sets `__end` to the position `count` elements on.
    pub(super) fn end_after(&mut self, count: &Hook, fail: &Lifetime) -> TokenStream {
        let (value, unit) = (self.count(count), expected::unit(self.input()));
        quote_spanned! {at(count.code.span)=>
            let __count = #value;
            let ::core::option::Option::Some(__end) = __cx.ahead(__pos, __count, #unit) else {
                break #fail;
            };
        }
    }

    pub(super) fn take(
        &mut self,
        count: &Hook,
        mode: Mode,
        span: Span,
        fail: &Lifetime,
    ) -> TokenStream {
        let end = self.end_after(count, fail);
        let value =
            (mode == Mode::Value).then(|| quote_spanned!(at(span)=> __cx.slice(__start, __end)));
        quote!({ #end let __start = __pos; __pos = __end; #value })
    }

    pub(super) fn expected(&mut self, what: &Hook, fail: &Lifetime) -> TokenStream {
        let (scope, code) = (self.scope_of(what, Access::Read), &what.code.tokens);
        let shown = preferring_items(what, quote!(__rt::format!("{}", #code)));
        quote!({
            if __cx.watching(__pos) {
                let __what = { #scope #shown };
                __cx.expect_described(__pos, &__what);
            }
            break #fail
        })
    }
}

pub(super) fn eof(span: Span, fail: &Lifetime) -> TokenStream {
    quote_spanned!(at(span)=> { if !__cx.eat_end(__pos) { break #fail; }; })
}

/// Whether an expression tests its first byte at once, so that asking beforehand saves nothing.
pub(super) fn starts_with_terminal(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Literal(literal) => !literal.bytes.is_empty(),
        Kind::Element(_) => true,
        Kind::Skipping { body, .. } | Kind::Slice { body, .. } => starts_with_terminal(body),
        Kind::Special(Rewrite::Share { prefix, .. }) => starts_with_terminal(prefix),
        Kind::Sequence(sequence) => {
            let mut items = sequence.items.iter().map(|item| &item.expr);
            items
                .find(|expr| !matches!(expr.kind, Kind::Special(Rewrite::Lent { .. })))
                .is_some_and(starts_with_terminal)
        }
        _ => false,
    }
}
