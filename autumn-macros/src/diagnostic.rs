//! What the compiler has to say about a grammar.

use std::collections::HashSet;

use proc_macro2::Span;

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

#[derive(Default)]
pub(crate) struct Diagnostics {
    pub errors: Vec<Error>,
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
    let tolerance = name.chars().count().div_ceil(3);
    candidates
        .into_iter()
        .map(|candidate| (edit_distance(name, &candidate), candidate))
        .filter(|(distance, _)| *distance <= tolerance && *distance < name.chars().count())
        .min()
        .map_or_else(String::new, |(_, candidate)| format!("; did you mean `{candidate}`?"))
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
