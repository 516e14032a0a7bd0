//! Checks where `#[stream]` stands, and that the grammar can outlive its input.

use crate::diagnostic::Diagnostics;
use crate::syntax::{Declarations, Input, Rule, may_borrow_input};

/// Decides whether the grammar gets a `Stream`.
pub(super) fn check(
    declarations: &mut Declarations,
    rules: &[Rule],
    diagnostics: &mut Diagnostics,
) {
    let marked =
        rules.iter().filter_map(|it| Some((it.signature.attributes.stream?, &it.signature)));
    for (index, (span, signature)) in marked.enumerate() {
        let mistake = if matches!(declarations.input, Input::Tokens(_)) {
            "`#[stream]` is for text and bytes; for tokens see `is_incomplete` and `Options::prefix`"
        } else if index > 0 {
            "a grammar has one `#[stream]`; for a second, use it as the guest of another grammar"
        } else if !signature.is_public() {
            "the rule of a stream must be `pub`"
        } else if !signature.parameters.is_empty() || !signature.generics.params.is_empty() {
            "the rule of a stream takes no parameters; make them the grammar's"
        } else {
            declarations.streams = outlives_input(declarations, diagnostics);
            continue;
        };
        diagnostics.error(span, mistake);
    }
}

fn outlives_input(declarations: &Declarations, diagnostics: &mut Diagnostics) -> bool {
    let states = declarations.states.iter().map(|it| ("state", &it.name, &it.ty));
    let parameters = declarations.parameters.iter().map(|(name, ty)| ("parameter", name, ty));
    let guests = declarations.guests.iter().flat_map(|guest| {
        guest.type_arguments.iter().chain(&guest.lifetime).map(|ty| ("guest", &guest.name, ty))
    });
    let mut outlives = true;
    for (what, name, _) in
        states.chain(parameters).chain(guests).filter(|it| may_borrow_input(it.2))
    {
        let message = format!(
            "the {what} `{name}` borrows the input, which a stream drops after each record; give \
             it a type that owns its contents, such as `String` for `&str`"
        );
        diagnostics.error(name.span(), message);
        outlives = false;
    }
    outlives
}
