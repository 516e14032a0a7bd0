//! Decides when a record is worth an attempt, and keeps a stream's place between records.

use alloc::{format, string::String, vec::Vec};

use super::buffer::{Buffer, Streamable};
use super::held::Held;
use crate::error::{ErrorKind, ParseError};
use crate::options::Options;
use crate::runtime::base::input::{Input, Inspector};
use crate::runtime::base::vocabulary::Vocabulary;
use crate::runtime::drivers::errors::ErrorWriter;
use crate::runtime::drivers::streamed::{Attempt, Outcome};
use crate::runtime::records::shortfall::Need;

/// The rule with `#[stream]`.
pub trait Records {
    type Input: Streamable + ?Sized;
    type States;
    type Record<'input>
    where
        Self: 'input;
    const VOCABULARY: &'static Vocabulary;
    /// Whether the grammar has a `skip`, and so a gap ahead of each record.
    const SKIPS: bool;

    fn gap<'input>(
        states: &mut Held<Self::States>,
        attempt: Attempt<'_, 'input, Self::Input>,
    ) -> Outcome<()>
    where
        Self: 'input;

    fn record<'input>(
        states: &mut Held<Self::States>,
        attempt: Attempt<'_, 'input, Self::Input>,
    ) -> Outcome<Self::Record<'input>>
    where
        Self: 'input;
}

/// All of a stream that does not depend on its grammar.
pub struct Engine {
    pub(super) buffer: Buffer,
    pub(super) progress: Progress,
}

/// Apart from the buffer, as it changes while a record borrows that.
#[derive(Default)]
pub(super) struct Progress {
    pub is_finished: bool,
    /// The length of the latest record, which stays in the buffer until the next call.
    delivered: usize,
    is_past_gap: bool,
    /// What the latest attempt lacked.
    need: Option<Need>,
    /// Where in the pending bytes the latest error lies.
    error_at: usize,
    /// What `skip_past` is still looking for.
    mark: Option<Vec<u8>>,
}

impl Engine {
    pub fn new<G: Records>() -> Self {
        Engine { buffer: Buffer::new(G::Input::IS_TEXT), progress: Progress::default() }
    }

    pub fn feed(&mut self, piece: &[u8]) {
        self.release_record();
        self.buffer.append(piece);
        self.progress.is_finished &= piece.is_empty();
    }

    pub fn finish(&mut self) {
        self.progress.is_finished = true;
    }

    pub fn offset(&self) -> usize {
        self.buffer.offset()
    }

    pub fn buffered(&self) -> &[u8] {
        self.buffer.pending()
    }

    pub fn skip_past(&mut self, mark: &[u8]) {
        self.release_record();
        let (error_at, is_finished) = (self.progress.error_at, self.progress.is_finished);
        // A mark counts if the error lies in it.
        self.buffer.consume((error_at + 1).saturating_sub(mark.len()));
        // Or each error would count the lines of the whole buffer.
        self.buffer.count_lines();
        let mark = (!mark.is_empty()).then(|| mark.into());
        self.progress = Progress { is_finished, mark, ..Progress::default() };
        self.seek_mark();
    }

    #[inline]
    pub(super) fn release_record(&mut self) {
        if self.progress.delivered > 0 {
            self.buffer.consume(core::mem::take(&mut self.progress.delivered));
        }
    }

    /// Drops the pending bytes up to the end of the mark, or else all that cannot be a part of it.
    #[cold]
    fn seek_mark(&mut self) {
        let Some(mark) = &self.progress.mark else { return };
        let pending = self.buffer.pending();
        match pending.windows(mark.len()).position(|it| it == mark) {
            Some(index) => {
                self.buffer.consume(index + mark.len());
                self.progress.mark = None;
            }
            None if self.progress.is_finished => self.buffer.consume(pending.len()),
            None => self.buffer.consume((pending.len() + 1).saturating_sub(mark.len())),
        }
    }

    #[inline]
    pub fn pull<'stream, G: Records + 'stream>(
        &'stream mut self,
        states: &mut Held<G::States>,
        options: &Options,
    ) -> Result<Option<G::Record<'stream>>, ParseError> {
        self.release_record();
        if self.progress.mark.is_some() {
            self.seek_mark();
        }
        if self.progress.mark.is_some() || self.buffer.pending().is_empty() {
            return Ok(None);
        }
        self.progress.error_at = 0;
        if core::mem::take(&mut states.may_have_changed) {
            self.progress.need = None;
        }
        let Engine { buffer, progress } = self;
        if G::SKIPS && !progress.is_past_gap {
            let gap = |attempt| G::gap(states, attempt);
            let Some((length, ())) = progress.settle::<G, _>(buffer, options, false, gap)? else {
                return Ok(None);
            };
            buffer.consume(length);
            progress.is_past_gap = true;
            if buffer.pending().is_empty() {
                return Ok(None);
            }
        }
        let record = |attempt| G::record(states, attempt);
        let Some((length, record)) = progress.settle::<G, _>(buffer, options, true, record)? else {
            return Ok(None);
        };
        (progress.delivered, progress.is_past_gap) = (length, false);
        Ok(Some(record))
    }

    /// An error that is not the grammar's, at an index of the pending bytes.
    pub(super) fn error(
        buffer: &Buffer,
        options: &Options,
        (kind, index): (ErrorKind, usize),
        message: String,
    ) -> ParseError {
        const NO_WORDS: &Vocabulary = &Vocabulary { literals: &[], word: |_| false };
        let (input, inspector) = (buffer.pending(), Inspector::BYTES);
        let mut writer =
            ErrorWriter { input, inspector, vocabulary: NO_WORDS, options, lines: None, start: 0 };
        writer.stopped(kind, index, message)
    }
}

impl Progress {
    /// The length and the value of a part, once no further input could change them.
    #[inline]
    fn settle<'options, 'input, G: Records, T>(
        &mut self,
        buffer: &'input Buffer,
        options: &'options Options,
        is_record: bool,
        mut run: impl FnMut(Attempt<'options, 'input, G::Input>) -> Outcome<T>,
    ) -> Result<Option<(usize, T)>, ParseError> {
        let input = G::Input::pending(buffer, options.max_record);
        let (inspector, vocabulary) = (G::Input::INSPECTOR, G::VOCABULARY);
        // The last attempt too starts as if more could come, since an earlier one might have.
        let mut is_final = false;
        loop {
            if is_final || !self.still_lacks(buffer, input.size()) {
                match run(Attempt { input, inspector, vocabulary, options, is_final, is_record }) {
                    Outcome::Matched(length, value) => return Ok(Some((length, value))),
                    Outcome::Short(need) => self.need = Some(*need),
                    Outcome::Failed(error) => return Err(self.place(buffer, error)),
                }
            }
            if let Some(error) = self.dead_end(buffer, input.size(), options) {
                return Err(self.place(buffer, error));
            }
            if !self.is_finished {
                return Ok(None);
            }
            (is_final, self.need) = (true, None);
        }
    }

    /// Whether an attempt on `size` bytes would fall short just where the latest one did.
    #[inline]
    fn still_lacks(&mut self, buffer: &Buffer, size: usize) -> bool {
        let Some(need) = &mut self.need else { return false };
        let arrived = buffer.pending().get(need.size - 1..size).unwrap_or_default();
        if arrived.iter().all(|&byte| need.lengthens_run(byte)) {
            need.size = need.size.max(size + 1);
        } else {
            self.need = None;
        }
        self.need.is_some()
    }

    /// The error if what an attempt on `size` bytes lacked can never be had.
    #[cold]
    fn dead_end(&self, buffer: &Buffer, size: usize, options: &Options) -> Option<ParseError> {
        let (limit, after) = (options.max_record, buffer.after_text());
        let is_clipped = size < buffer.pending().len() - after.len();
        if is_clipped || self.need.is_some_and(|need| need.size > limit) {
            let message = format!(
                "this record exceeds the limit of {limit} bytes (`Options::max_record` raises it)"
            );
            return Some(Engine::error(buffer, options, (ErrorKind::RecordLimit, 0), message));
        }
        let (is_stuck, place) = (buffer.is_stuck(), (ErrorKind::Message, size));
        let message = match after {
            [byte, ..] if is_stuck => format!("the byte 0x{byte:02X} is not UTF-8 here"),
            [_, ..] if self.is_finished => "the input ends inside a character".into(),
            _ => return None,
        };
        let mut error = Engine::error(buffer, options, place, message);
        error.0.missing = usize::from(!is_stuck);
        Some(error)
    }

    /// Notes an error, and makes it count from the start of the stream.
    #[cold]
    fn place(&mut self, buffer: &Buffer, mut error: ParseError) -> ParseError {
        (self.need, self.error_at) = (None, error.offset().min(buffer.pending().len()));
        error.move_by(buffer.offset(), |index| buffer.line_and_column(index));
        error
    }
}
