//! What a grammar knows about words and symbols, for its errors to cut the input as it would.

use core::ops::Range;

pub struct Vocabulary {
    /// Every literal.
    pub literals: &'static [&'static str],
    /// The grammar's `word`.
    pub word: fn(char) -> bool,
}

/// What operators are made of. Brackets, quotes and separators stand alone.
pub(crate) fn is_symbol(character: char) -> bool {
    "!#$%&*+-./:<=>?@\\^|~".contains(character)
}

impl Vocabulary {
    /// No error shows more of a word, and none looks further.
    const LONGEST: usize = 200;

    pub(crate) fn is_word(&self, character: char) -> bool {
        character.is_alphanumeric() || character == '_' || (self.word)(character)
    }

    fn run(text: &str, belongs: impl Fn(char) -> bool) -> &str {
        let length =
            text.chars().take(Self::LONGEST).take_while(|&it| belongs(it)).map(char::len_utf8);
        &text[..length.sum()]
    }

    /// The word, number or operator that `text` starts with, or else its first character.
    pub(crate) fn lexeme<'t>(&self, text: &'t str) -> &'t str {
        let Some(first) = text.chars().next() else { return text };
        let lexeme = if first.is_ascii_digit() {
            Self::number(text)
        } else if is_symbol(first) {
            self.operator(text)
        } else if first.is_alphanumeric() || first == '_' {
            Self::run(text, |it| self.is_word(it))
        } else {
            ""
        };
        if lexeme.is_empty() { &text[..first.len_utf8()] } else { lexeme }
    }

    fn number(text: &str) -> &str {
        let (bytes, mut end) = (text.as_bytes(), 0);
        loop {
            end += Self::run(&text[end..], |it| it.is_alphanumeric() || it == '_').len();
            match bytes[end - 1..] {
                [_, b'.', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..]
                    if end < Self::LONGEST =>
                {
                    end += 1
                }
                _ => return &text[..end],
            }
        }
    }

    /// The longest of the grammar's own, with any `=` after it; or else all the symbols in a row.
    /// In a language with tags, `<` and `>` are brackets and end that row.
    fn operator<'t>(&self, text: &'t str) -> &'t str {
        let run = Self::run(text, is_symbol);
        let own = self.literals.iter().filter(|it| run.starts_with(**it)).map(|it| it.len()).max();
        let has_tags = self.literals.iter().any(|it| it.starts_with("</"));
        let bracket = run[1..].find(['<', '>']).filter(|_| has_tags).map(|at| at + 1);
        let end = own.filter(|&end| end > 0).or(bracket).unwrap_or(run.len());
        &run[..end + Self::run(&run[end..], |it| it == '=').len()]
    }

    /// Whether `at` is inside a word. A letter after a digit starts one.
    pub(crate) fn splits_word(&self, text: &str, at: usize) -> bool {
        let (before, after) = (text[..at].chars().next_back(), text[at..].chars().next());
        before.zip(after).is_some_and(|(before, after)| {
            self.is_word(before)
                && self.is_word(after)
                && (!before.is_numeric() || after.is_numeric())
        })
    }

    /// The word that ends at `end`.
    pub(crate) fn word_before(&self, text: &str, end: usize) -> Range<usize> {
        let word = text[..end].chars().rev().take(Self::LONGEST).take_while(|&it| self.is_word(it));
        end - word.map(char::len_utf8).sum::<usize>()..end
    }
}
