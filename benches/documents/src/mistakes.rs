//! Makes mistakes in valid text.

use std::ops::Range;

use crate::random::Random;

pub struct Mistake {
    pub kind: &'static str,
    pub range: Range<usize>,
    pub text: String,
}

impl Mistake {
    /// One at or after a random one of some tokens of `text`. It may leave the text valid.
    pub fn random(text: &str, tokens: &[Range<usize>], random: &mut Random) -> Option<Mistake> {
        let index = random.below(tokens.len());
        let token = tokens.get(index)?.clone();
        let (kind, range, new) = match random.below(4) {
            0 => ("token removed", token, String::new()),
            1 => {
                let other = &text[tokens[random.below(tokens.len())].clone()];
                ("token inserted", token.start..token.start, format!("{other} "))
            }
            2 => {
                let is_closer =
                    |it: &&Range<usize>| matches!(&text[(*it).clone()], ")" | "]" | "}");
                ("bracket removed", tokens[index..].iter().find(is_closer)?.clone(), String::new())
            }
            _ => ("line cut short", token.start..line_of(text, token.start).end, String::new()),
        };
        let is_on_one_line = !text[range.clone()].contains('\n') && !new.contains('\n');
        is_on_one_line.then_some(Mistake { kind, range, text: new })
    }

    pub fn made_in(&self, text: &str) -> String {
        [&text[..self.range.start], &self.text, &text[self.range.end..]].concat()
    }

    /// Where a span of the valid text is in the broken one, if it lies outside the mistake's line.
    pub fn moved(&self, line: &Range<usize>, span: Range<usize>) -> Option<Range<usize>> {
        let move_on = |offset: usize| offset + self.text.len() - self.range.len();
        match span {
            _ if span.end <= line.start => Some(span),
            _ if span.start > line.end => Some(move_on(span.start)..move_on(span.end)),
            _ => None,
        }
    }
}

/// Without its line break.
pub fn line_of(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |it| it + 1);
    start..text[offset..].find(['\r', '\n']).map_or(text.len(), |it| offset + it)
}
