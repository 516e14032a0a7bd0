//! Notes where a pass looked at the end of the input, which more input would change.
//!
//! That is all that `is_incomplete` and streams go by. The first pass of a plain parse is compiled
//! without it.

use super::pass::{Abort, Context};
use crate::runtime::base::input::Input;
use crate::runtime::base::rule::Matched;
use crate::runtime::records::shortfall::{Need, PutOff};
use crate::runtime::states::grammar_list::GrammarList;

impl<I: Input + ?Sized, R: GrammarList, const TRACK: bool> Context<'_, I, R, TRACK> {
    pub(crate) const NOTES_END: bool = TRACK || R::STREAMS;

    hot! {
        /// Whether an alternative has to be tried at the end of the input, to see if it looks there.
        pub fn tries_at_end(&self) -> bool {
            Self::NOTES_END
        }

        pub(super) fn is_end_to_try(&self, pos: usize) -> bool {
            Self::NOTES_END && pos >= self.input.size()
        }

        /// The element at `pos` decides something, or the lack of one does.
        pub(super) fn reads_element(&self, pos: usize) {
            self.sees_to(pos + 1);
            if self.is_end_to_try(pos) {
                self.falls_short(1, [0; 2]);
            }
        }

        /// The same for the element that ends a run of these bytes.
        pub(super) fn reads_after_run(&self, end: usize, run: [u128; 2]) {
            self.sees_to(end + 1);
            if self.is_end_to_try(end) {
                self.falls_short(1, run);
            }
        }

        /// The same for a literal, up to its first byte that is not `alike`.
        pub(super) fn reads_literal(&self, pos: usize, literal: &[u8], alike: fn(&u8, &u8) -> bool)
        where
            I: AsRef<[u8]>,
        {
            if (TRACK && R::STREAMS) || (Self::NOTES_END && pos + literal.len() > self.input.size()) {
                self.follow_literal(pos, literal, alike);
            }
        }

        pub(super) fn sees_to(&self, end: usize) {
            if TRACK && R::STREAMS {
                let seen_to = &self.input_end.seen_to;
                seen_to.set(seen_to.get().max(end.min(self.input.size())));
            }
        }

        /// A hook is told `pos`, which a skip that was put off might have moved.
        pub(super) fn tells_position(&self, pos: usize) {
            if R::STREAMS && pos >= self.input.size() && self.input_end.put_off != PutOff::None {
                self.falls_short(1, [0; 2]);
            }
        }

        /// Runs the `skip` of the grammar with this id, if that writes no state. A stream leaves the
        /// last one of a record to the next, so that the record need not wait for what it would see.
        pub fn skip_in_record(
            &mut self,
            grammar: Option<u32>,
            pos: usize,
            skip: impl FnOnce(&mut Self, usize) -> Matched<()>,
        ) -> Matched<()> {
            if !R::STREAMS || grammar != Some(R::ROOT) || self.input_end.is_in_field {
                return skip(self, pos);
            }
            let (was_short, trail) = (self.input_end.shortfall.occurred(), self.trail);
            let result = skip(self, pos);
            match result {
                Some((end, ())) if self.input_end.shortfall.occurred() == was_short => {
                    if end > pos {
                        self.input_end.last_skip = (pos, end);
                    }
                    result
                }
                _ if !was_short && self.put_skip_off(pos) => {
                    self.trail = trail;
                    Some((pos, ()))
                }
                _ => {
                    result.into_iter().for_each(|(end, ())| self.input_end.last_skip = (pos, end));
                    result
                }
            }
        }
    }

    #[cold]
    fn put_skip_off(&mut self, pos: usize) -> bool {
        let input_end = &mut self.input_end;
        if !input_end.may_put_off || self.abort == Abort::Limit {
            return false;
        }
        let is_short = core::mem::take(&mut input_end.shortfall).occurred();
        let reason = if is_short { PutOff::Unfinished } else { PutOff::Broken };
        if reason > input_end.put_off {
            input_end.put_off = reason;
        }
        self.abort = Abort::No;
        self.input = self.input.between(0, pos.min(self.input.size()));
        true
    }

    fn follow_literal(&self, pos: usize, literal: &[u8], alike: fn(&u8, &u8) -> bool)
    where
        I: AsRef<[u8]>,
    {
        let rest = self.input.as_ref().get(pos..).unwrap_or_default();
        match rest.iter().zip(literal).take_while(|(next, wanted)| alike(next, wanted)).count() {
            common if common < literal.len() => self.reads_element(pos + common),
            all => self.sees_to(pos + all),
        }
    }

    /// There are not `count` elements after `pos`. Returns how many there are.
    #[cold]
    pub(super) fn lacks_elements(&self, pos: usize, count: usize) -> usize {
        let left = self.input.count_from(pos);
        self.sees_to(usize::MAX);
        self.falls_short(count.saturating_sub(left).max(1), [0; 2]);
        left
    }

    #[cold]
    pub(super) fn falls_short(&self, missing: usize, run: [u128; 2]) {
        if self.input_end.is_in_field {
            return;
        }
        let need = match self.input_end.put_off {
            PutOff::None => Need { size: self.whole.size().saturating_add(missing), run },
            _ => Need::of_size(self.whole.size() + 1),
        };
        self.input_end.shortfall.note(missing, need);
    }
}
