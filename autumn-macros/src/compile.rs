//! The stages of `grammar!`, in order.

#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;

use crate::analysis::{analyse, optimized, written};
use crate::diagnostic::{Diagnostics, compile_error, compile_warning};
use crate::syntax::Assembly;
use crate::{check, emit, manual, optimize, resolve, syntax};

/// Whatever the mistakes, as much as possible is still expanded, so that code which uses the
/// grammar raises no further errors and editors can still complete names.
pub(crate) fn compile(tokens: TokenStream) -> TokenStream {
    let (expansion, Diagnostics { errors, warnings, .. }) = diagnose(tokens);
    // The expansion repeats errors out of order, and rustc shows the first of each.
    let errors = errors.iter().map(compile_error);
    errors.chain(warnings.iter().map(compile_warning)).chain([expansion]).collect()
}

/// The expansion, and apart from it what is wrong.
pub(crate) fn diagnose(tokens: TokenStream) -> (TokenStream, Diagnostics) {
    let mut diagnostics = Diagnostics::default();
    let expansion =
        syntax::assemble(tokens, &mut diagnostics).and_then(|assembly| match assembly {
            Assembly::Whole(tokens) => {
                Ok(expand(syntax::parse(tokens, &mut diagnostics)?, &mut diagnostics))
            }
            Assembly::Pending(expansion) => {
                // The call that has all the parts will find these again.
                diagnostics = Diagnostics::default();
                Ok(expansion)
            }
        });
    match expansion {
        Ok(expansion) => (expansion, diagnostics),
        Err(error) => {
            diagnostics.report(error);
            (TokenStream::new(), diagnostics)
        }
    }
}

fn expand(grammar: syntax::Grammar, diagnostics: &mut Diagnostics) -> TokenStream {
    let manual = manual::write(&grammar);
    let grammar = resolve::resolve(grammar, diagnostics);
    let as_written = analyse(&grammar);
    check::check(written::Analysed { grammar: &grammar, analysis: &as_written }, diagnostics);

    let grammar = optimize::optimize(grammar, &as_written);
    // Rewriting moves the points at which writes are undone, so the facts are gathered anew.
    let analysed = optimized::Analysed { grammar: &grammar, analysis: &analyse(&grammar) };
    emit::module(analysed, &optimize::plan(analysed), &manual)
}
