//! Holds `is_incomplete` to its promise, on each prefix of an input.

use std::collections::BTreeSet;

use autumn::{Options, ParseError};

use crate::compare::Runner;
use crate::interpret;
use crate::model::Grammar;

/// Longer inputs take too long, as each prefix is parsed.
const LONGEST: usize = 24;

/// What an error expects, whether or not more input follows the field that it is in.
pub(crate) fn expected(error: &ParseError) -> BTreeSet<String> {
    error.expected().iter().map(|it| it.replace("end of field", "end of input")).collect()
}

pub(crate) fn check(grammar: &Grammar, runner: Runner, text: &str) -> Result<(), String> {
    let error_of = |text: &str| runner(text, Options::default()).1.into_iter().next();
    // Where an error is told may depend on what follows it.
    let gist = |error: &ParseError| (error.kind(), expected(error), error.is_incomplete());
    if text.len() > LONGEST || interpret::sees_end(grammar, text, false).is_none() {
        return Ok(());
    }
    let whole = error_of(text);
    for (end, _) in text.char_indices() {
        let (prefix, left) = (&text[..end], text[end..].chars().count());
        let Some(saw_end) = interpret::sees_end(grammar, prefix, false) else { continue };
        let Some(error) = error_of(prefix) else { continue };
        let fault = match error.missing() {
            Some(_) if !saw_end => "is incomplete, though the interpreter did not look at the end",
            Some(missing) if whole.is_none() && missing > left => "lacks less than it says",
            None if whole.as_ref().map(gist) != Some(gist(&error)) => "is changed by what follows",
            _ => continue,
        };
        return Err(format!("the error for {prefix:?} {fault}: {error:?}, and then {whole:?}"));
    }
    Ok(())
}
