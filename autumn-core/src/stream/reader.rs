//! A stream that fills itself from a `Read`.

use alloc::format;
use std::io::{self, Read};

use super::engine::{Engine, Records};
use super::held::Held;
use crate::error::{Cause, ErrorKind, ParseError, harmless};
use crate::options::Options;

const LEAST_READ: usize = 64 << 10;
/// Each attempt at a long record has so many times the bytes of the one before, if the reader has
/// them. All that fall short then cost about as much as the last.
const GROWTH: usize = 4;

impl Engine {
    #[inline]
    pub fn pull_from<'stream, G: Records + 'stream>(
        &'stream mut self,
        states: &mut Held<G::States>,
        options: &Options,
        reader: &mut (impl Read + ?Sized),
    ) -> Result<Option<G::Record<'stream>>, ParseError> {
        loop {
            // SAFETY: this borrow lasts past the statement only in a record, and then the function
            // returns. `G::record` works for any lifetime, so it can keep the input nowhere else.
            // rustc cannot yet see that, and the safe way parses each record twice.
            let this: &'stream mut Self = unsafe { &mut *core::ptr::from_mut(self) };
            if let Some(record) = this.pull::<G>(states, options)? {
                return Ok(Some(record));
            }
            if self.progress.is_finished {
                return Ok(None);
            }
            self.read(options, &mut &mut *reader)?;
        }
    }

    /// Reads once, as a second time might wait for what the record does not need.
    fn read(&mut self, options: &Options, reader: &mut dyn Read) -> Result<(), ParseError> {
        let pending = self.buffer.pending().len();
        let allowed = options.max_record.saturating_sub(pending);
        // The buffer grows only when it is full, or a slow reader would have it copied at each piece.
        let is_full = self.buffer.room(0).len() < LEAST_READ / 4;
        let more = pending.saturating_mul(GROWTH - 1).min(allowed).max(LEAST_READ);
        let room = self.buffer.room(if is_full { more } else { 0 });
        loop {
            match reader.read(room) {
                Ok(length) => {
                    self.buffer.extend(length);
                    self.progress.is_finished = length == 0;
                    return Ok(());
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => {
                    let message = harmless(&format!("the input cannot be read: {cause}"));
                    let mut error =
                        Engine::error(&self.buffer, options, (ErrorKind::Io, pending), message);
                    error.0.cause = Some(Cause::new(cause.into()));
                    error.move_by(self.offset(), |index| self.buffer.line_and_column(index));
                    return Err(error);
                }
            }
        }
    }
}
