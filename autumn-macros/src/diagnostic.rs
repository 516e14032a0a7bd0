//! What the compiler has to say about a grammar.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

#[derive(Clone)]
pub(crate) struct Error {
    pub span: Span,
    pub message: String,
}

impl Error {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Error { span, message: message.into() }
    }
}

impl From<syn::Error> for Error {
    fn from(error: syn::Error) -> Self {
        Error::new(error.span(), error.to_string())
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lint {
    HiddenAlternative,
    RightAssociative,
    HiddenLeftRecursion,
    GreedyRepetition,
    AlreadySkipped,
    CountInBraces,
    UnusedRule,
    UnusedState,
    UnsetState,
}

impl Lint {
    pub const ALL: [Lint; 9] = [
        Lint::HiddenAlternative,
        Lint::RightAssociative,
        Lint::HiddenLeftRecursion,
        Lint::GreedyRepetition,
        Lint::AlreadySkipped,
        Lint::CountInBraces,
        Lint::UnusedRule,
        Lint::UnusedState,
        Lint::UnsetState,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Lint::HiddenAlternative => "hidden_alternative",
            Lint::RightAssociative => "right_associative",
            Lint::HiddenLeftRecursion => "hidden_left_recursion",
            Lint::GreedyRepetition => "greedy_repetition",
            Lint::AlreadySkipped => "already_skipped",
            Lint::CountInBraces => "count_in_braces",
            Lint::UnusedRule => "unused_rule",
            Lint::UnusedState => "unused_state",
            Lint::UnsetState => "unset_state",
        }
    }

    /// The names that silence such warnings in Rust do so here too.
    pub fn is_allowed_by(self, names: &[Ident]) -> bool {
        let is_unused = matches!(self, Lint::UnusedRule | Lint::UnusedState);
        names.iter().any(|it| {
            it == self.name()
                || it == "warnings"
                || (is_unused && (it == "unused" || it == "dead_code"))
        })
    }
}

pub(crate) struct Warning {
    pub lint: Lint,
    pub span: Span,
    pub message: String,
    /// The `#[cfg(..)]` of what it is about.
    pub conditions: Vec<TokenStream>,
}

#[derive(Default)]
pub(crate) struct Diagnostics {
    pub errors: Vec<Error>,
    pub warnings: Vec<Warning>,
    /// A rule with parameters is compiled once for each use, and must not complain each time.
    seen: HashSet<(String, String)>,
}

impl Diagnostics {
    pub fn report(&mut self, error: Error) {
        if self.seen.insert((format!("{:?}", error.span), error.message.clone())) {
            self.errors.push(error);
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Error::new(span, message));
    }
}

/// "; did you mean `x`?" for the candidate closest to `name`, or nothing if none is close.
pub(crate) fn did_you_mean(name: &str, candidates: impl IntoIterator<Item = String>) -> String {
    closest(name, candidates).map_or_else(String::new, |it| format!("; did you mean `{it}`?"))
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn closest(name: &str, candidates: impl IntoIterator<Item = String>) -> Option<String> {
    let tolerance = name.chars().count().div_ceil(3);
    candidates
        .into_iter()
        .map(|candidate| (edit_distance(name, &candidate), candidate))
        .filter(|(distance, _)| *distance <= tolerance && *distance < name.chars().count())
        .min()
        .map(|(_, candidate)| candidate)
}

/// Insertions, deletions, replacements and swaps of neighbours, ignoring case.
fn edit_distance(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|text| text.to_lowercase().chars().collect::<Vec<_>>());
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            let swap = if swapped { rows[i - 2][j - 2] + 1 } else { usize::MAX };
            row.push(replace.min(swap).min(rows[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// In an expression's place it also keeps rustc quiet about whatever uses that expression.
pub(crate) fn compile_error(Error { span, message }: &Error) -> TokenStream {
    quote_spanned!(*span=> ::core::compile_error! { #message })
}

/// Stable Rust lets a macro warn only by using something deprecated. This belongs outside the
/// grammar's module, which allows that.
pub(crate) fn compile_warning(
    Warning { lint, span, message, conditions }: &Warning,
) -> TokenStream {
    let (declared, used) = (format_ident!("{}", lint.name()), Ident::new(lint.name(), *span));
    let note =
        format!("{message}\n`#[allow({declared})]` on the item or the grammar silences this");
    quote! {
        #(#conditions)*
        const _: () = {
            #[deprecated(note = #note)]
            const fn #declared() {}
            #used();
        };
    }
}
