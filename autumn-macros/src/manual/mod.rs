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
    let mut manual =
        Manual { overview: quote!(#[doc = "\n# Rules\n"]), definitions: HashMap::new() };
    for rule @ Rule { signature, .. } in &grammar.rules {
        let (name, definition) = (name_of(&signature.name), definition(rule));
        let heading = format!("\n## `{name}`\n");
        let is_entry_point = signature.is_public() && !signature.takes_expressions();
        let comments = signature.attributes.docs.iter().filter(|_| !is_entry_point);
        manual.overview.extend(quote!(#[doc = #heading] #(#comments)* #definition));
        if is_entry_point {
            manual.definitions.insert(name, definition);
        }
    }
    manual
}

fn definition(rule: &Rule) -> TokenStream {
    let outline = Outline::of(&rule.body);
    // Literals are escaped, so no line of the rule can end the block.
    let text = format!("\n```text\n{}\n```\n", text::rule(&rule.signature, &outline));
    #[cfg(feature = "diagrams")]
    let text = format!("{text}\n{}\n", diagram::html(&outline));
    quote!(#[doc = #text])
}
