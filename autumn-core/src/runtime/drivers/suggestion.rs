//! Finds the keyword that a word was meant to be.
//!
//! A misspelt keyword is often read as a name, so the parse fails only after it. The word before
//! the failure and the first of its line are suspects too, but have to come closer.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use super::listing::literal;
use crate::error::Suggestion;
use crate::runtime::base::vocabulary::Vocabulary;

/// How many bytes around a word are searched for another use of it.
const REACH: usize = 4096;

/// `read` is the text that was parsed up to the failure.
pub(super) fn suggest(
    text: &str,
    read: Range<usize>,
    expected: &[String],
    vocabulary: &Vocabulary,
) -> Option<Suggestion> {
    let found = read.end..read.end + vocabulary.lexeme(&text[read.end..]).len();
    let before = text.get(read.clone()).unwrap_or_default().trim_end_matches([' ', '\t']);
    let previous = vocabulary.word_before(text, read.start.min(read.end) + before.len());
    let line = before.bytes().rev().take(REACH).position(|it| matches!(it, b'\n' | b'\r'));
    let line = line
        .map(|length| &before[before.len() - length..])
        .or((before.len() <= REACH).then_some(before));
    let first = line.map(|line| {
        let start = previous.end - line.trim_start().len();
        start..start + vocabulary.lexeme(line.trim_start()).len()
    });

    let expected: Vec<_> = expected.iter().filter_map(|it| literal(it)).collect();
    let suspects = [
        (found.clone(), &expected[..], true),
        (found.clone(), vocabulary.literals, false),
        (previous, vocabulary.literals, false),
    ];
    suspects.into_iter().chain(first.map(|it| (it, vocabulary.literals, false))).find_map(
        |(span, keywords, is_expected)| {
            let word = &text[span.clone()];
            if !word.starts_with(char::is_alphabetic) || vocabulary.literals.contains(&word) {
                return None;
            }
            let near = keywords
                .iter()
                .filter_map(|keyword| Some((nearness(word, keyword, is_expected)?, keyword)));
            let (distance, keyword) = near.min()?;
            let is_name =
                (!is_expected || distance.1) && is_used_again(text, span.clone(), vocabulary);
            let instead_of = (span != found).then(|| word.into());
            (!is_name).then(|| Suggestion { keyword: String::from(*keyword), span, instead_of })
        },
    )
}

/// How many slips lead from `keyword` to `word`, and whether one put a wrong letter for a right one.
/// `None` if that is too many for its length.
fn nearness(word: &str, keyword: &str, is_expected: bool) -> Option<(usize, bool)> {
    let [word, keyword] = [word, keyword].map(|it| it.to_lowercase().chars().collect::<Vec<_>>());
    if !keyword.first()?.is_alphabetic()
        || word.len().min(keyword.len()) < 2
        || word.len().abs_diff(keyword.len()) > 2
    {
        return None;
    }
    let slips = edit_distance(&word, &keyword);
    let count = |all: &[char], letter: &char| all.iter().filter(|it| *it == letter).count();
    let is_replaced =
        word.len() == keyword.len() && word.iter().any(|it| count(&word, it) > count(&keyword, it));
    let allowed = match (keyword.len(), is_expected) {
        (7.., _) | (6.., true) => 2,
        (5.., _) | (3.., true) => 1,
        (2, _) => usize::from(is_expected && !is_replaced),
        _ => usize::from(!is_replaced && word.len() >= 3),
    };
    (slips <= allowed).then_some((slips, is_replaced))
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let (mut two_back, mut previous): (Vec<_>, Vec<_>) = (Vec::new(), (0..=b.len()).collect());
    for (i, &left) in a.iter().enumerate() {
        let mut row = Vec::from([i + 1]);
        for (j, &right) in b.iter().enumerate() {
            let mut best =
                (previous[j] + usize::from(left != right)).min(previous[j + 1].min(row[j]) + 1);
            if i > 0 && j > 0 && (a[i - 1], left) == (right, b[j - 1]) {
                best = best.min(two_back[j - 1] + 1);
            }
            row.push(best);
        }
        two_back = core::mem::replace(&mut previous, row);
    }
    previous[b.len()]
}

/// A word that comes twice is more likely a name than a slip.
fn is_used_again(text: &str, span: Range<usize>, vocabulary: &Vocabulary) -> bool {
    let word = &text[span.clone()];
    let near = span.start.saturating_sub(REACH)..text.len().min(span.end + REACH);
    near.filter(|&at| at != span.start && text.as_bytes()[at..].starts_with(word.as_bytes()))
        .any(|at| !vocabulary.splits_word(text, at) && vocabulary.lexeme(&text[at..]) == word)
}
