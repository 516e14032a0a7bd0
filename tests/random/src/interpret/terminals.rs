//! Reading the input. All three kinds are read as text; they differ in what users see of positions
//! and of expectations.

use std::ops::Range;

use super::failures::UNNAMED;
use super::{Interpreter, Matched, Scope, Stop};
use crate::model::{Grammar, Input};
use crate::outcome::token_span;

/// Whether the first pass over `text` looks at its end. `None` if the input takes too long.
pub fn sees_end(grammar: &Grammar, text: &str, is_prefix: bool) -> Option<bool> {
    let mut pass = Interpreter::new(grammar, text, Vec::new());
    let result = pass.skip().and_then(|()| pass.call(0, Scope::default()));
    if result.is_ok() && !is_prefix {
        pass.end().ok();
    }
    (pass.fuel > 0).then_some(pass.saw_end)
}

impl<'g> Interpreter<'g> {
    /// A position as `pos` yields it.
    pub(super) fn offset(&self, pos: usize) -> usize {
        match self.grammar.input {
            Input::Text => pos,
            Input::Bytes | Input::Tokens => self.whole[..pos].chars().count(),
        }
    }

    /// A range as errors and builders show it.
    pub(super) fn locate(&self, range: Range<usize>) -> Range<usize> {
        let [start, end, length] =
            [range.start, range.end, self.whole.len()].map(|it| self.offset(it));
        if self.grammar.input != Input::Tokens || length == 0 {
            return start..end;
        }
        let from =
            if start < length { token_span(start).start } else { token_span(length - 1).end };
        from..if start < end { token_span(end - 1).end } else { from }
    }

    pub(super) fn unit(&self) -> &'static str {
        match self.grammar.input {
            Input::Text => "character",
            Input::Bytes => "byte",
            Input::Tokens => "token",
        }
    }

    fn quoted(&self, text: &str) -> String {
        let bytes: Vec<_> = text.chars().map(|it| it as u8).collect();
        match (self.grammar.input, &bytes[..]) {
            (Input::Text, _) => format!("{text:?}"),
            (_, [byte]) if !byte.is_ascii_graphic() => format!("0x{byte:02X}"),
            _ => format!("\"{}\"", bytes.escape_ascii()),
        }
    }

    fn rest(&self) -> &'g str {
        &self.text[self.state.pos..]
    }

    fn sees_end_if(&mut self, condition: bool) {
        self.saw_end |= condition && !self.is_in_field;
    }

    pub(super) fn consume(&mut self, length: usize) -> Matched {
        let text = self.rest()[..length].to_owned();
        if length > 0 {
            self.state.pos += length;
            self.state.trimmed = self.state.pos;
            self.gaps.push(self.state.pos..self.state.pos);
        }
        Ok(text)
    }

    pub(super) fn end(&mut self) -> Matched {
        self.sees_end_if(self.rest().is_empty());
        if self.rest().is_empty() {
            Ok(String::new())
        } else {
            self.fail(["end of input".to_owned()])
        }
    }

    pub(super) fn element(
        &mut self,
        accepts: impl Fn(char) -> bool,
        expected: Vec<String>,
    ) -> Matched {
        self.sees_end_if(self.rest().is_empty());
        match self.rest().chars().next().filter(|&next| accepts(next)) {
            Some(next) => self.consume(next.len_utf8()),
            None => self.fail(expected),
        }
    }

    pub(super) fn any(&mut self) -> Matched {
        self.element(|_| true, vec![format!("any {}", self.unit())])
    }

    /// A range of a pattern in words.
    fn described(&self, (first, last): (char, char)) -> String {
        let ([from, to], unit) =
            ([first, last].map(|it| self.quoted(&it.to_string())), self.unit());
        match (self.grammar.input, first, last) {
            (Input::Tokens, ..) if first == last => format!("b'{}'", [first as u8].escape_ascii()),
            // With no literal in it, the pattern is named after its type, `Token`.
            (Input::Tokens, ..) => "token".to_owned(),
            _ if first == last => from,
            (_, 'A', 'Z') => "an uppercase letter".to_owned(),
            (Input::Bytes, _, 'ÿ') => format!("a {unit} from {from} on"),
            _ => format!("a {unit} from {from} to {to}"),
        }
    }

    pub(super) fn class(&mut self, ranges: &[(char, char)], negated: bool) -> Matched {
        let mut expected: Vec<_> = ranges.iter().map(|&range| self.described(range)).collect();
        if negated {
            expected = vec![match self.grammar.input {
                Input::Tokens => UNNAMED.to_owned(),
                _ => format!("any {} but {}", self.unit(), expected.join(" and ")),
            }];
        }
        let is_member = |next| ranges.iter().any(|&(first, last)| (first..=last).contains(&next));
        self.element(|next| is_member(next) != negated, expected)
    }

    pub(super) fn literal(&mut self, text: &str, any_case: bool, scope: &Scope) -> Matched {
        let is_word = |it: char| self.grammar.has_words && scope.skips && ('a'..='c').contains(&it);
        let folded = |it: &str| match self.grammar.input {
            Input::Text => it.to_lowercase(),
            Input::Bytes | Input::Tokens => it.to_ascii_lowercase(),
        };
        let is_next = self.rest().split_at_checked(text.len()).is_some_and(|(next, after)| {
            (next == text || (any_case && folded(next) == folded(text)))
                && !(text.ends_with(is_word) && after.starts_with(is_word))
        });
        let (rest, whole) = (self.rest(), text.ends_with(is_word));
        let is_start =
            text.starts_with(rest) || (any_case && folded(text).starts_with(&folded(rest)));
        self.sees_end_if(is_start && (rest.len() < text.len() || whole));
        if is_next {
            self.consume(text.len()).map(|_| String::new())
        } else {
            self.fail([self.quoted(text)])
        }
    }

    /// The length of the next `count` elements.
    pub(super) fn length_of(&mut self, count: usize) -> Result<usize, Stop> {
        let ends = self.rest().char_indices().map(|(end, _)| end).chain([self.rest().len()]);
        let expected = format!("{count} more {}{}", self.unit(), if count == 1 { "" } else { "s" });
        self.sees_end_if(self.rest().chars().count() < count);
        { ends }.nth(count).map_or_else(|| self.fail([expected]), Ok)
    }
}
