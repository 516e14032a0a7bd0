//! Documents a grammar for `cargo doc`: each rule without its Rust code.

#[cfg(feature = "diagrams")]
mod diagram;
mod outline;
mod text;

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;

use crate::syntax::{Grammar, Rule, name_of};
use outline::Outline;

/// Doc attributes, to follow the user's own.
pub(crate) struct Manual {
    /// For the grammar's module: every rule, with the doc comments that have no other place.
    pub overview: TokenStream,
    /// For the entry points, by name.
    pub definitions: HashMap<String, TokenStream>,
}

pub(crate) fn write(grammar: &Grammar) -> Manual {
    let mut manual = Manual { overview: block("# Rules"), definitions: HashMap::new() };
    for rule @ Rule { signature, .. } in &grammar.rules {
        let (name, definition) = (name_of(&signature.name), definition(rule));
        let heading = block(&format!("## `{name}`"));
        let is_entry_point = signature.is_public() && !signature.takes_expressions();
        let comments = signature.attributes.docs.iter().filter(|_| !is_entry_point);
        manual.overview.extend(quote!(#heading #(#comments)* #definition));
        if is_entry_point {
            manual.definitions.insert(name, definition);
        }
    }
    manual
}

fn definition(rule: &Rule) -> TokenStream {
    let outline = Outline::of(&rule.body);
    // Literals are escaped, so no line of the rule can close the fence.
    let blocks = [
        format!("```text\n{}\n```", text::rule(&rule.signature, &outline)),
        #[cfg(feature = "diagrams")]
        diagram::html(&outline),
    ];
    blocks.iter().map(|markdown| block(markdown)).collect()
}

/// Markdown between blank lines. They are attributes of their own, as rustdoc trims a longer one.
fn block(markdown: &str) -> TokenStream {
    quote!(#[doc = ""] #[doc = #markdown] #[doc = ""])
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn a_rule_is_shown_without_its_rust() {
        let tokens = quote!([autumn] grammar g for str {
            pub rule r -> u8 = x:$("<script>" / [c if hidden(c)])+ do { hidden() } !(a b)? { hidden };
        });
        let grammar = crate::syntax::parse(tokens, &mut Default::default()).ok().unwrap();
        let shown = super::write(&grammar).definitions["r"].to_string();
        assert!(shown.contains(r#"rule r = (\"<script>\" / [c if …])+ !(a b)?"#), "{shown}");
        assert!(!shown.contains("hidden"));
        // In a diagram, which is HTML, the literal is escaped.
        assert_eq!(shown.matches("<script>").count(), 1);
        assert_eq!(shown.contains("&lt;script&gt;"), cfg!(feature = "diagrams"));
    }
}
