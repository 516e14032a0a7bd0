//! The terminals. Each `eat` moves the position past a match, or records what it expected.

use alloc::{format, string::String, vec::Vec};
use core::fmt::Display;

use super::pass::Context;
use crate::error::{END_OF_INPUT, quoted};
use crate::runtime::base::byte_class::ByteClass;
use crate::runtime::base::input::Input;
use crate::runtime::records::failure::Lack;
use crate::runtime::states::grammar_list::GrammarList;

type Expected = &'static [&'static str];

/// The input as it was outside a `within`.
pub struct Wider<'input, I: ?Sized> {
    input: &'input I,
    is_field: bool,
}

/// How many empty rounds a count read from the input may ask for. They consume nothing, so without
/// a limit four bytes could ask for gigabytes.
const MOST_EMPTY_ROUNDS: usize = 1 << 16;

impl<'input, I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'input, I, R, TRACK> {
    hot! {
        /// Ends the attempt at a literal.
        pub fn advance_if(&mut self, hit: bool, pos: &mut usize, by: usize, expected: Expected) -> bool {
            if hit {
                self.record_terminal(*pos, *pos + by, true);
                *pos += by;
            } else {
                self.expect(*pos, expected);
            }
            hit
        }

        pub fn eat_end(&mut self, pos: usize) -> bool {
            self.looked(pos + 1);
            self.reads_element(pos);
            let is_end = pos == self.input.size();
            if !is_end {
                self.expect(pos, &[END_OF_INPUT]);
            }
            is_end
        }

        /// The position `count` elements further on. A count that is negative or huge just fails.
        pub fn ahead<N>(&mut self, pos: usize, count: N, unit: &str) -> Option<usize>
        where
            N: TryInto<usize> + Display + Copy,
        {
            let wanted = count.try_into().ok();
            let end = wanted.and_then(|count| self.input.advance(pos, count));
            self.looked(end.unwrap_or(self.input.size() + 1));
            self.consumes(pos);
            match end {
                Some(end) => self.sees_to(end),
                None if Self::NOTES_END => self.expect_count(pos, &count, wanted, unit),
                None => {}
            }
            end
        }

        /// Hides the input from `end` on, and returns what to pass to `widen` afterwards.
        pub fn narrow(&mut self, end: usize) -> Wider<'input, I> {
            let outer = self.input;
            self.input = outer.between(0, end);
            self.open_scope();
            let is_field = Self::NOTES_END && core::mem::replace(&mut self.input_end.is_in_field, true);
            Wider { input: outer, is_field }
        }

        pub fn widen(&mut self, Wider { input: outer, is_field }: Wider<'input, I>, matched: bool) {
            if self.tracking() {
                let end = self.input.size();
                // Whether more follows in a stream depends on how it was cut.
                self.tracker.close_field(end, R::STREAMS || end < outer.size(), matched);
            }
            self.input = outer;
            if Self::NOTES_END {
                self.input_end.is_in_field = is_field;
            }
        }

        /// A bound of a repetition, known at run time.
        pub fn count<N: TryInto<usize>>(&self, count: N) -> Option<usize> {
            count.try_into().ok()
        }

        /// Whether a round that matched nothing counts, with `missing` rounds still required.
        pub fn allows_empty_round(&self, missing: usize) -> bool {
            (1..=MOST_EMPTY_ROUNDS).contains(&missing)
        }
    }

    #[cold]
    fn expect_count(&mut self, pos: usize, count: &dyn Display, wanted: Option<usize>, unit: &str) {
        let left = wanted.map(|wanted| self.lacks_elements(pos, wanted));
        self.expect_with(pos, || describe_count(count, unit));
        if let (Some(wanted), Some(left @ 1..), true) = (wanted, left, self.watching(pos)) {
            self.tracker.lack(pos, Lack { wanted, left });
        }
    }
}

fn describe_count(count: &dyn Display, unit: &str) -> String {
    let count = format!("{count}");
    let plural = if count == "1" { "" } else { "s" };
    format!("{count} more {unit}{plural}")
}

/// Text and bytes.
impl<I: Input + AsRef<[u8]> + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    hot! {
        /// A look that only rules out what would fail. At the end of the input it must rule out
        /// nothing if [`tries_at_end`](Self::tries_at_end).
        pub fn peek(&self, pos: usize) -> Option<u8> {
            self.looked(pos + 1);
            let bytes = self.input.as_ref();
            if pos < bytes.len() { Some(bytes[pos]) } else { None }
        }

        pub fn byte(&self, pos: usize) -> Option<u8> {
            self.reads_element(pos);
            self.peek(pos)
        }

        pub fn next_in<const LOW: u128, const HIGH: u128>(&self, pos: usize) -> bool {
            self.reads_element(pos);
            self.peeks_in::<LOW, HIGH>(pos)
        }

        fn peeks_in<const LOW: u128, const HIGH: u128>(&self, pos: usize) -> bool {
            self.looked(pos + 1);
            let bytes = self.input.as_ref();
            pos < bytes.len() && ByteClass::<LOW, HIGH>::contains(bytes[pos])
        }

        /// Whether an expression that starts with one of these bytes is worth trying.
        pub fn may_start<const LOW: u128, const HIGH: u128>(&self, pos: usize) -> bool {
            self.may_skip::<LOW, HIGH>(pos) || self.watching(pos)
        }

        /// The same for `skip`, whose failures are not told.
        pub fn may_skip<const LOW: u128, const HIGH: u128>(&self, pos: usize) -> bool {
            self.is_end_to_try(pos) || self.peeks_in::<LOW, HIGH>(pos)
        }

        pub fn at(&self, pos: usize, literal: &[u8]) -> bool {
            if let [byte] = literal {
                return self.byte(pos) == Some(*byte);
            }
            self.looked(pos + literal.len());
            self.reads_literal(pos, literal, u8::eq);
            self.input.as_ref().get(pos..pos + literal.len()) == Some(literal)
        }

        pub fn at_any_case(&self, pos: usize, literal: &[u8]) -> bool {
            self.looked(pos + literal.len());
            self.reads_literal(pos, literal, u8::eq_ignore_ascii_case);
            let next = self.input.as_ref().get(pos..pos + literal.len());
            next.is_some_and(|next| next.eq_ignore_ascii_case(literal))
        }

        pub fn eat(&mut self, pos: &mut usize, literal: &[u8], expected: Expected) -> bool {
            self.advance_if(self.at(*pos, literal), pos, literal.len(), expected)
        }

        /// Matches one element. In text, its first byte must decide.
        pub fn eat_class<const LOW: u128, const HIGH: u128>(
            &mut self,
            pos: &mut usize,
            expected: Expected,
        ) -> bool {
            let width = match self.peek(*pos) {
                Some(lead @ 0x80..) if I::IS_TEXT && HIGH != 0 => lead.leading_ones() as usize,
                _ => 1,
            };
            let hit = self.next_in::<LOW, HIGH>(*pos);
            if hit {
                let is_literal = const { LOW.count_ones() == 1 && HIGH == 0 };
                self.record_terminal(*pos, *pos + width, is_literal);
                *pos += width;
            } else {
                self.expect(*pos, expected);
            }
            hit
        }

        /// Passes over a run of bytes. In text, the class has every continuation byte or no byte of
        /// any wide character, so that a run ends between characters.
        pub fn scan<const LOW: u128, const HIGH: u128>(&self, pos: usize) -> usize {
            let end = ByteClass::<LOW, HIGH>::scan(self.input.as_ref(), pos);
            self.looked(end + 1);
            self.reads_after_run(end, [LOW, HIGH]);
            self.consumes(pos);
            end
        }

        /// The same, for rounds of a loop that may record failures: those that are watched are left
        /// for the loop to run.
        pub fn scan_unwatched<const LOW: u128, const HIGH: u128>(&self, pos: usize) -> usize {
            if self.watching(pos) {
                return pos;
            }
            let end = self.scan::<LOW, HIGH>(pos);
            if TRACK { end.min(self.tracker.watch) } else { end }
        }
    }

    /// How many bytes it takes to match one of the cases of each letter; 0 if they are not next.
    pub fn length_in_cases(&self, pos: usize, letters: &[&[char]]) -> usize {
        let end = letters.iter().try_fold(pos, |end, cases| {
            let is_next = |case: &&char| self.at(end, case.encode_utf8(&mut [0; 4]).as_bytes());
            Some(end + cases.iter().find(is_next)?.len_utf8())
        });
        end.map_or(0, |end| end - pos)
    }

    /// Where `text` ends, if it is next.
    #[inline]
    pub fn text_end(&self, pos: usize, text: &(impl AsRef<I> + ?Sized)) -> Result<usize, Missing> {
        let text = text.as_ref().as_ref();
        if self.at(pos, text) {
            return Ok(pos + text.len());
        }
        Err(Missing(self.watching(pos).then(|| text.into())))
    }

    /// Moves on to what `text_end` gave.
    #[inline]
    pub fn eat_text(&mut self, pos: &mut usize, outcome: Result<usize, Missing>) -> bool {
        match outcome {
            Ok(end) if end > *pos => self.advance_if(true, pos, end - *pos, &[]),
            Ok(_) => true,
            Err(Missing(text)) => {
                text.into_iter().for_each(|text| self.expect_text(*pos, &text));
                false
            }
        }
    }

    #[cold]
    fn expect_text(&mut self, pos: usize, text: &[u8]) {
        let shown = match core::str::from_utf8(text) {
            Ok(text) => {
                self.record_expected_string(pos, text, true);
                quoted(text)
            }
            Err(_) => format!("\"{}\"", text[..text.len().min(32)].escape_ascii()),
        };
        self.tracker.expect(pos, shown);
    }
}

/// A text that did not match. It is recorded in a second step, as the text may borrow a state.
pub struct Missing(Option<Vec<u8>>);

impl<R: GrammarList, const TRACK: bool> Context<'_, str, R, TRACK> {
    hot! {
        /// The next element, and the position after it.
        pub fn next_char(&self, pos: usize) -> Option<(char, usize)> {
            self.consumes(pos);
            match self.byte(pos)? {
                byte @ ..0x80 => Some((byte as char, pos + 1)),
                _ => decode(self.input, pos),
            }
        }
    }
}

fn decode(text: &str, pos: usize) -> Option<(char, usize)> {
    let next = text.get(pos..)?.chars().next()?;
    Some((next, pos + next.len_utf8()))
}

impl<'input, T, R: GrammarList, const TRACK: bool> Context<'input, [T], R, TRACK> {
    hot! {
        pub fn next_token(&self, pos: usize) -> Option<(&'input T, usize)> {
            self.reads_element(pos);
            Some((self.input.get(pos)?, pos + 1))
        }
    }
}

impl<R: GrammarList, const TRACK: bool> Context<'_, [u8], R, TRACK> {
    hot! {
        pub fn next_byte(&self, pos: usize) -> Option<(u8, usize)> {
            Some((self.byte(pos)?, pos + 1))
        }
    }
}
