//! Cuts the input into the bodies of messages.
//!
//! The reader of `lsp-server` gives up at the first bad header, and allocates whatever a header asks
//! for. This one goes on at the next `Content-Length`.

use std::io::{self, BufRead, Read};

const LENGTH: &[u8] = b"content-length:";
const LARGEST_BODY: u64 = 1 << 30;
/// Only so much of the end of a line is kept.
const LONGEST_LINE: usize = 1024;

#[derive(Debug, PartialEq)]
pub(super) enum Frame {
    Body(Vec<u8>),
    /// Why some input was passed over.
    Malformed(&'static str),
}

pub(super) struct Frames<'a> {
    input: &'a mut dyn BufRead,
    /// What the headers so far have announced.
    length: Option<u64>,
    has_header: bool,
    /// A fault was reported, and all up to the next body is taken to be part of it.
    is_lost: bool,
}

impl<'a> Frames<'a> {
    pub fn new(input: &'a mut dyn BufRead) -> Self {
        Frames { input, length: None, has_header: false, is_lost: false }
    }

    /// The next frame, or nothing at the end of the input.
    pub fn read(&mut self) -> io::Result<Option<Frame>> {
        while let Some(line) = self.line()? {
            let line = line.trim_ascii();
            let fault = if !line.is_empty() {
                self.header(line).err()
            } else if let Some(length) = self.length.take() {
                (self.has_header, self.is_lost) = (false, false);
                let mut body = Vec::new();
                let read = self.input.take(length).read_to_end(&mut body)?;
                return Ok((read as u64 == length).then_some(Frame::Body(body)));
            } else {
                self.has_header.then_some("a message has no Content-Length")
            };
            if let Some(fault) = fault.filter(|_| !self.is_lost) {
                self.is_lost = true;
                return Ok(Some(Frame::Malformed(fault)));
            }
        }
        Ok(None)
    }

    fn line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        while !line.ends_with(b"\n") {
            line.drain(..line.len().saturating_sub(LONGEST_LINE));
            if self.input.take(LONGEST_LINE as u64).read_until(b'\n', &mut line)? == 0 {
                return Ok(None);
            }
        }
        Ok(Some(line))
    }

    fn header(&mut self, line: &[u8]) -> Result<(), &'static str> {
        const STRAY: &str = "there is text where a header should be";
        self.has_header = true;
        // A body ends without a line break, so the next header follows what is left of it at once.
        let Some(start) =
            line.windows(LENGTH.len()).rposition(|it| it.eq_ignore_ascii_case(LENGTH))
        else {
            let after_name = line.iter().find(|it| !it.is_ascii_alphanumeric() && **it != b'-');
            return if after_name == Some(&b':') { Ok(()) } else { Err(STRAY) };
        };
        let digits = str::from_utf8(line[start + LENGTH.len()..].trim_ascii()).ok();
        self.length = digits.and_then(|it| it.parse().ok()).filter(|it| *it <= LARGEST_BODY);
        match self.length {
            None => Err("a Content-Length is not a number of bytes up to 1 GiB"),
            Some(_) if start > 0 => Err(STRAY),
            Some(_) => Ok(()),
        }
    }
}
