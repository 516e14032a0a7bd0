//! Checks where `#[document]` stands.

use crate::diagnostic::Diagnostics;
use crate::syntax::{Declarations, Input, Rule};

/// Decides whether the grammar is compiled for documents.
pub(super) fn check(
    declarations: &mut Declarations,
    rules: &[Rule],
    diagnostics: &mut Diagnostics,
) {
    let is_text = matches!(declarations.input, Input::Text);
    let not_text = "`#[document]` is for grammars that read text; for others see `recover`";
    if let Some(span) = declarations.attributes.document.filter(|_| !is_text) {
        diagnostics.error(span, not_text);
    }
    let marked =
        rules.iter().filter_map(|it| Some((it.signature.attributes.document?, &it.signature)));
    let (mut is_wanted, mut is_sound) = (declarations.attributes.document.is_some(), is_text);
    for (index, (span, signature)) in marked.enumerate() {
        let mistake = if !is_text {
            not_text
        } else if !declarations.has_documents {
            "`#[document]` needs the cargo feature `document` of Autumn"
        } else if index > 0 {
            "a grammar has one `#[document]`; for a second, use it as the guest of another grammar"
        } else if !signature.is_public() {
            "the rule of a document must be `pub`"
        } else if !signature.parameters.is_empty() || !signature.generics.params.is_empty() {
            "the rule of a document takes no parameters; make them the grammar's"
        } else {
            is_wanted = true;
            continue;
        };
        diagnostics.error(span, mistake);
        is_sound &= index > 0;
    }
    declarations.records = is_wanted && is_sound && declarations.has_documents;
}
