//! Errors that are told at the end of the line before.
//!
//! One moves there "if it looks as if something is missing". Where that is not plain, either place
//! will do.

use std::collections::BTreeSet;

use super::Interpreter;
use super::failures::Failure;
use crate::model::{Expr, Input, Store};
use crate::outcome::Complaint;

/// A terminator and a closing bracket.
const ENDINGS: [&str; 2] = ["\";\"", "\")\""];

/// Whether a line starts with what is surely neither a stray character nor a near miss.
fn starts_plainly(line: &str) -> bool {
    let mut characters = line.chars();
    characters.next().is_none_or(char::is_alphanumeric)
        && !characters.next().is_some_and(char::is_alphanumeric)
}

fn writes_own_state(skip: &Expr) -> bool {
    let is_own = |(store, _): &(Store, u8)| Store::OWN.contains(store);
    skip.descendants().iter().any(|it| matches!(it, Expr::Write(steps) if steps.iter().any(is_own)))
}

impl Interpreter<'_> {
    /// What users may be told of `failure`.
    pub(super) fn complaint(&self, failure: Failure) -> Complaint {
        let is_elsewhere = failure.elsewhere.is_some();
        let complaint = failure.complaint(self.unit(), |it| self.locate(it));
        let (&Complaint::Expected(at, ref expected), Input::Text) =
            (&complaint, self.grammar.input)
        else {
            return complaint;
        };
        let mut places = self.line_ends_before(at);
        if is_elsewhere
            || expected.iter().any(|it| it == "end of input")
            || self.grammar.skip.iter().any(writes_own_state)
        {
            places.clear();
        }
        let lacks_ending =
            !expected.is_empty() && expected.iter().all(|it| ENDINGS.contains(&it.as_str()));
        if places.is_empty() || !(lacks_ending && starts_plainly(&self.whole[at..])) {
            places.insert(at);
        }
        let told_at = |place| Complaint::Expected(place, expected.clone());
        Complaint::OneOf(places.into_iter().map(told_at).collect())
    }

    /// For each way that the parse came to `at`: where its last match ended, if something can be
    /// missing there at the end of a line, and else `at`.
    fn line_ends_before(&self, at: usize) -> BTreeSet<usize> {
        let may_lack = |end: usize| {
            let is_complete = self.whole[..end].ends_with([';', ',', '(']) && at < self.whole.len();
            end > 0 && !is_complete && self.whole[end..at].contains(['\n', '\r'])
        };
        let gaps = self.gaps.iter().filter(|gap| gap.end == at);
        gaps.map(|gap| if may_lack(gap.start) { gap.start } else { at }).collect()
    }
}
