//! What every example is held to, for its tests to call.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::Write;

use autumn::{ErrorKind, Options, ParseError, ast};

use super::random::Random;
use super::{Arguments, Example, Extras, Parsed, Reader, Streams, on_large_stack, output};

impl Random {
    /// Deletes, repeats and inserts a few short runs.
    fn mutate<T: Copy>(&mut self, original: &[T], strangers: &[T]) -> Vec<T> {
        let mut items = if self.below(8) == 0 { Vec::new() } else { original.to_vec() };
        for _ in 0..=self.below(if items.is_empty() { 30 } else { 4 }) {
            let at = self.below(items.len() + 1);
            let from = self.below(original.len());
            match self.below(8) {
                0..=2 => drop(items.drain(at..items.len().min(at + 1 + self.below(4)))),
                3..=4 => drop(
                    items.splice(at..at, original[from..].iter().copied().take(1 + self.below(12))),
                ),
                5..=6 => items.insert(at, strangers[self.below(strangers.len())]),
                _ => items.truncate(at),
            }
        }
        items
    }
}

impl Example {
    /// Runs the command line, and returns its exit status.
    pub fn command(
        &self,
        words: &[impl Into<OsString> + Clone],
        stdout: &mut (dyn Write + Send),
        stderr: &mut (dyn Write + Send),
    ) -> i32 {
        let words = [self.name.into()].into_iter().chain(words.iter().cloned().map(Into::into));
        let extras = Extras { has_document: self.document.is_some(), has_repl: false };
        match Arguments::parse(self.name, extras, words) {
            Ok(it) => i32::from(!self.run(&it, Streams { stdout, stderr, colored: false })),
            Err(error) => error.exit_code(),
        }
    }

    /// Decodes and parses as the command line does, with recovery, and looks at the outcome.
    pub fn inspect<T: Send>(
        &self,
        input: impl AsRef<[u8]>,
        look: impl FnOnce(Parsed) -> T + Send,
    ) -> T {
        let (bytes, mut options) = (input.as_ref(), Options::default());
        options.recover = true;
        let max_depth = options.max_depth;
        let Reader::Text { decode, parse } = self.reader else { panic!("this is for text") };
        let work = || look(parse(decode("test", bytes.to_vec()).unwrap().text(), options));
        on_large_stack(max_depth, work).unwrap()
    }

    /// The printed tree of a valid input.
    pub fn tree(&self, input: impl AsRef<[u8]>) -> String {
        self.inspect(input, |parsed| {
            assert_eq!(parsed.errors, []);
            ast::tree(&*parsed.tree.unwrap()).to_string()
        })
    }

    /// The count of each kind of node in a valid input.
    pub fn counts(&self, input: impl AsRef<[u8]>) -> BTreeMap<&'static str, usize> {
        self.inspect(input, |parsed| {
            assert_eq!(parsed.errors, []);
            output::count_kinds(&*parsed.tree.unwrap())
        })
    }

    pub fn errors(&self, input: impl AsRef<[u8]>) -> Vec<ParseError> {
        self.inspect(input, |parsed| parsed.errors)
    }

    /// The errors as they show.
    pub fn messages(&self, input: impl AsRef<[u8]>) -> Vec<String> {
        self.errors(input).iter().map(ParseError::to_string).collect()
    }

    /// The sample gives one tree, however an editor saved it.
    pub fn assert_reads_any_saved_form(&self) {
        let text = std::str::from_utf8(self.sample).unwrap();
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
        };
        let forms = [
            ("UTF-8 with a mark", format!("\u{FEFF}{text}").into_bytes()),
            ("UTF-16LE", utf16(u16::to_le_bytes)),
            ("UTF-16BE", utf16(u16::to_be_bytes)),
            ("CRLF", text.replace('\n', "\r\n").into_bytes()),
            ("no last newline", text.trim_end_matches('\n').into()),
            ("trailing blank lines", format!("{text}\n  \n\n").into_bytes()),
        ];
        let tree = self.tree(text);
        for (form, bytes) in forms {
            assert_eq!(self.tree(bytes), tree, "{form}");
        }
    }

    /// `nested(depth)` is valid, and is taken at 256 levels but refused at 100,000.
    pub fn assert_limits_nesting(&self, nested: impl Fn(usize) -> String) {
        assert_eq!(self.errors(nested(256)), []);
        let kinds: Vec<_> = self.errors(nested(100_000)).iter().map(ParseError::kind).collect();
        assert_eq!(kinds, [ErrorKind::NestingLimit]);
    }

    /// A valid `text` with `count` nodes of a kind is built, counted, printed and dropped on a small
    /// stack, and also dropped when the `mistake` follows it.
    pub fn assert_takes_long_input(&self, text: &str, (kind, count): (&str, usize), mistake: &str) {
        let Reader::Text { parse, .. } = self.reader else { panic!("this is for text") };
        let work = || {
            let tree = parse(text, Options::default()).tree.unwrap();
            assert_eq!(output::count_kinds(&*tree)[kind], count);
            assert!(ast::tree(&*tree).to_string().lines().count() >= count);
            let errors = parse(&format!("{text}{mistake}"), Options::default()).errors;
            assert_eq!(
                errors.iter().map(|it| it.offset() >= text.trim_end().len()).collect::<Vec<_>>(),
                [true]
            );
        };
        std::thread::scope(|scope| {
            std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, work).unwrap();
        });
    }

    /// Mutations of the sample, and soups of its pieces, end in a tree or in located errors.
    pub fn assert_survives_mutations(&self, rounds: usize) {
        let mut options = Options::default();
        // A hang would be an error of this kind.
        (options.recover, options.max_steps, options.max_errors) = (true, Some(10_000_000), 5);
        let (mut random, mut refused) = (Random(1), 0);
        let mut check = |parsed: Parsed, is_boundary: &dyn Fn(usize) -> bool| {
            assert!(parsed.tree.is_some() || !parsed.errors.is_empty());
            refused += usize::from(!parsed.errors.is_empty());
            for error in parsed.errors {
                assert_ne!(error.kind(), ErrorKind::StepLimit);
                assert!(is_boundary(error.offset()) && is_boundary(error.span().end), "{error}");
            }
        };
        let characters: Vec<_> = String::from_utf8_lossy(self.sample).chars().collect();
        let strangers: Vec<_> =
            "\0\t\n\r \u{1B}\"'\\#&()*/0:;<>[]{}é\u{301}日\u{FEFF}🍂".chars().collect();
        for _ in 0..rounds {
            match self.reader {
                Reader::Records(read) => {
                    let bytes = random.mutate(self.sample, &[0, 1, 6, 0x45, 0x7F, 0x80, 0xFF]);
                    let fault = read(&mut &bytes[..], options.clone(), &mut |_, _| Ok(())).unwrap();
                    if let Some(fault) = fault {
                        let parsed = Parsed { tree: None, errors: vec![fault.error] };
                        check(parsed, &|offset| offset <= bytes.len());
                    }
                }
                Reader::Text { parse, .. } => {
                    let text: String = random.mutate(&characters, &strangers).into_iter().collect();
                    let parsed = parse(&text, options.clone());
                    parsed.errors.iter().for_each(|it| {
                        assert!(!it.report("", &text).to_string().contains('\u{1B}'))
                    });
                    check(parsed, &|offset| text.is_char_boundary(offset));
                }
            }
        }
        assert!(refused > rounds / 10, "the mutations should reach the errors");
        self.assert_decodes_or_refuses_mutations(rounds);
    }

    /// An example's own decoder meets broken bytes too, above all where encodings are declared.
    fn assert_decodes_or_refuses_mutations(&self, rounds: usize) {
        let Reader::Text { decode, .. } = self.reader else { return };
        let (mut random, opening) = (Random(2), &self.sample[..self.sample.len().min(100)]);
        for _ in 0..rounds {
            let marks: [&[u8]; 4] = [b"", b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
            let body = random.mutate(opening, &[0, 0x1B, b'"', 0x80, 0xC3, 0xD8, 0xE9, 0xFF]);
            if let Err(fault) = decode("test", [marks[random.below(marks.len())], &body].concat()) {
                assert!(
                    fault.line > 0 && fault.column > 0 && !fault.message.is_empty(),
                    "{fault:?}"
                );
            }
        }
    }
}
