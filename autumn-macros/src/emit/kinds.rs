//! The enum `SyntaxKind` of a grammar with `#[document]`.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::target::Target;
use crate::ir::Finish;
use crate::ir::optimized::{Expr, Kind, Sequence};
use crate::syntax::{RuleKind, name_of};

/// The runtime knows these by their places.
const FIXED: [(&str, &str); 5] = [
    ("Error", "Text that a repair removed, or that was not parsed."),
    ("Text", "What patterns and slices matched outside any token."),
    ("Whitespace", "Skipped space."),
    ("Comment", "A comment, or other skipped text that no token of this grammar matched."),
    ("Guest", "A node inside a guest's rule."),
];

const PUNCTUATION: &str = "( LeftParen ) RightParen [ LeftBracket ] RightBracket { LeftBrace \
    } RightBrace < Less > Greater = Equal + Plus - Minus * Star / Slash % Percent ^ Caret & Ampersand \
    | Pipe ~ Tilde ! Bang ? Question . Dot , Comma : Colon ; Semicolon @ At # Hash $ Dollar \
    \\ Backslash \" Quote ' Apostrophe ` Backtick _ Underscore";

/// The runtime spells the names of kinds in the same way.
fn capitalized(name: &str) -> String {
    let words = name.split('_').flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    match words.collect::<String>() {
        word if word == "Self" || !word.starts_with(char::is_alphabetic) => format!("_{word}"),
        word => word,
    }
}

/// `IfKeyword` for `if`, `PlusEqual` for `+=`.
fn literal_name(text: &str) -> String {
    let is_in_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
    if text.chars().all(is_in_word) && text.trim_start_matches('_').starts_with(char::is_alphabetic)
    {
        return capitalized(text) + "Keyword";
    }
    let table: Vec<_> = PUNCTUATION.split_whitespace().collect();
    let word = |character: char| match table.chunks(2).find(|it| it[0].starts_with(character)) {
        Some(pair) => format!("_{}_", pair[1]),
        None if character.is_ascii_alphanumeric() => character.into(),
        None if character == ' ' => "_Space_".into(),
        None if character == '\t' => "_Tab_".into(),
        None if character == '\n' => "_LineFeed_".into(),
        None if character == '\r' => "_CarriageReturn_".into(),
        None => format!("_U{:X}_", u32::from(character)),
    };
    let prefix = if text.starts_with(|it: char| it.is_ascii_digit()) { "Digit_" } else { "" };
    capitalized(&(prefix.to_owned() + &text.chars().map(word).collect::<String>()))
}

/// The text of a literal, or of a pattern for one character.
fn terminal(expr: &Expr) -> Option<String> {
    match &expr.kind {
        Kind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.bytes);
            Some(if literal.any_case { text.to_lowercase() } else { text.into() })
        }
        Kind::Element(element) if !element.pattern.negated => {
            match element.pattern.ranges.as_ref()?.0[..] {
                [(first, last)] if first == last => char::from_u32(first).map(String::from),
                _ => None,
            }
        }
        _ => None,
    }
    .filter(|it| !it.is_empty())
}

/// Each name with its doc comment.
#[derive(Default)]
struct Variants(Vec<(String, String)>);

impl Variants {
    fn has(&self, name: &str) -> bool {
        self.0.iter().any(|it| it.0 == name)
    }

    fn add(&mut self, name: &str, doc: String) {
        let name = capitalized(name);
        if !self.has(&name) {
            self.0.push((name, doc));
        }
    }

    fn add_literal(&mut self, text: &str) -> u16 {
        let base = literal_name(text);
        let others = (2..).map(|number| format!("{base}{number}"));
        let name = [base.clone(), format!("{base}Literal")]
            .into_iter()
            .chain(others)
            .find(|it| !self.has(it));
        self.0.push((name.unwrap_or_default(), format!("The literal `` {text:?} ``.")));
        self.0.len() as u16 - 1
    }
}

impl Target<'_> {
    pub(super) fn syntax_kind(
        &self,
        visibility: &TokenStream,
        conditions: &[TokenStream],
    ) -> TokenStream {
        let grammar = self.analysed.grammar;
        let (mut variants, mut literals) = (Variants::default(), BTreeMap::new());
        FIXED.iter().for_each(|(name, doc)| variants.add(name, (*doc).into()));
        for rule in grammar.rules.iter().filter(|it| it.is_instance()) {
            let signature = &rule.signature;
            let (own, is_rule) = (name_of(&signature.name), signature.kind == RuleKind::Rule);
            let doc = format!("A match of `{own}`.");
            match &signature.attributes.kind {
                Some(kind) if kind == "hidden" => {}
                Some(kind) => variants.add(&name_of(kind), doc),
                None if signature.kind == RuleKind::Skip
                    || (is_rule && signature.takes_expressions()) => {}
                None => variants.add(&own, doc),
            }
            rule.body.visit(&mut |expr| match &expr.kind {
                Kind::GuestCall { rule, .. } => {
                    variants
                        .add(&name_of(rule), format!("A match of a guest's `{}`.", name_of(rule)));
                }
                Kind::Sequence(Sequence { finish: Finish::Build(builder), .. }) if is_rule => {
                    let name = name_of(&builder.name);
                    variants.add(&name, format!("What the builder `{name}` matched."));
                }
                _ => literals.extend(terminal(expr).filter(|_| is_rule).map(|it| (it, 0))),
            });
        }
        literals.iter_mut().for_each(|(text, index)| *index = variants.add_literal(text));

        let (names, docs): (Vec<_>, Vec<_>) = variants.0.into_iter().unzip();
        let idents: Vec<_> = names.iter().map(|it| Ident::new(it, Span::call_site())).collect();
        let (texts, indices, krate) =
            (literals.keys(), literals.values(), &grammar.declarations.krate);
        quote! {
            #(#conditions)*
            /// What a node or a leaf of a [`Document`] is.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[allow(non_camel_case_types)]
            #visibility enum SyntaxKind {
                #(#[doc = #docs] #idents,)*
            }

            #(#conditions)*
            impl #krate::document::Kind for SyntaxKind {
                const ALL: &'static [Self] = &[#(Self::#idents),*];
                const NAMES: &'static [&'static str] = &[#(#names),*];
                const LITERALS: &'static [(&'static str, u16)] = &[#((#texts, #indices)),*];

                fn index(self) -> usize {
                    self as usize
                }
            }
        }
    }
}
