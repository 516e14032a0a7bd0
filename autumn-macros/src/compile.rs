//! The stages of `grammar!`, in order.

use proc_macro2::TokenStream;

use crate::analysis::{Analysed, analyse};
use crate::diagnostic::Diagnostics;
use crate::{check, emit, manual, optimize, resolve, syntax};

/// Whatever the mistakes, as much as possible is still expanded, so that code which uses the
/// grammar raises no further errors and editors can still complete names.
pub(crate) fn compile(tokens: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let mut output = match syntax::parse(tokens, &mut diagnostics) {
        Ok(grammar) => expand(grammar, &mut diagnostics),
        Err(error) => emit::compile_error(&error),
    };
    output.extend(diagnostics.errors.iter().map(emit::compile_error));
    output.extend(diagnostics.warnings.iter().map(emit::warning));
    output
}

fn expand(grammar: syntax::Grammar, diagnostics: &mut Diagnostics) -> TokenStream {
    let manual = manual::write(&grammar);
    let mut grammar = resolve::resolve(grammar, diagnostics);
    let as_written = analyse(&grammar);
    check::check(Analysed { grammar: &grammar, analysis: &as_written }, diagnostics);

    optimize::optimize(&mut grammar, &as_written);
    // Rewriting moves the points at which writes are undone, so the facts are gathered anew.
    let analysed = Analysed { grammar: &grammar, analysis: &analyse(&grammar) };
    emit::module(analysed, &optimize::plan(analysed), &manual)
}
