//! Positions, rendered reports, and reading files.

use autumn::{LineIndex, ParseError, Source, grammar};

grammar! {
    grammar g for str {
        #[allow(greedy_repetition)]
        pub rule until_mark = quiet([^ '!']*) ".";
        pub rule letters = ['a']*;
        pub rule echoed = text:$([_]*) if { false } else "not {text}";
    }
}

fn report(text: &str) -> String {
    g::until_mark(text).unwrap_err().report("f.txt", text).to_string()
}

#[test]
fn an_error_is_an_ordinary_owned_error() {
    fn boxed(error: ParseError) -> Box<dyn std::error::Error + Send + Sync> {
        error.into()
    }
    assert_eq!(size_of::<Option<ParseError>>(), size_of::<usize>());
    assert_eq!(
        boxed(g::letters("b").unwrap_err()).to_string(),
        r#"1:1: expected "a" or end of input, found "b""#
    );
}

#[test]
fn lines_and_columns_count_characters_under_any_line_ending() {
    for (text, place) in [
        ("", (1, 1)),
        ("a\n", (2, 1)),
        ("a\r\nb\r\n\tc!", (3, 3)),
        ("a\rb!", (2, 2)),
        ("日本e\u{301}🍂!", (1, 6)),
    ] {
        let error = g::until_mark(text).unwrap_err();
        assert_eq!((error.line(), error.column()), place, "{text:?}");
    }
}

#[test]
fn the_index_agrees_with_errors_at_every_offset() {
    let text = format!("a\r\n{}\r\rb\n\n{}\r\n", "é".repeat(300), "x".repeat(300));
    let index = LineIndex::new(&text);
    for (offset, _) in text.char_indices() {
        let error = g::until_mark(&"x".repeat(offset)).unwrap_err().located_in(&text);
        assert_eq!(index.line_and_column(offset), (error.line(), error.column()), "{offset}");
    }
    assert_eq!(index.line_and_column(usize::MAX), (7, 1));
    assert_eq!(
        [0, 4, 7, 8].map(|line| index.line_span(line).map(|it| &text[it])),
        [None, Some("b"), Some(""), None]
    );
}

#[test]
fn a_report_underlines_the_place_past_tabs_and_wide_characters() {
    let expected = "\
error: expected \".\", found \"!\"
 --> f.txt:2:6
  |
2 |     日本e\u{301}! on
  |          ^";
    assert_eq!(report("one\r\n\t日本e\u{301}! on\r\nthree"), expected);
    assert!(report("").contains("f.txt:1:1") && report("a\n").contains("f.txt:2:1"));
    assert!(report("ab").contains("1 | ab\n  |   ^"), "{}", report("ab"));
}

#[test]
fn input_cannot_send_control_codes() {
    let text = "\x1B[2J\u{202E}\u{9B}\0";
    let error = g::echoed(text).unwrap_err();
    assert_eq!(error.message(), r"not \u{1b}[2J\u{202e}\u{9b}\0");
    let shown = error.report(text, text).to_string();
    assert!(!shown.contains(['\x1B', '\u{202E}', '\u{9B}', '\0']), "{shown:?}");
    assert_eq!(g::letters("\u{200B}").unwrap_err().found(), r#""\u{200b}""#);
}

#[test]
fn printable_characters_that_draw_nothing_are_escaped() {
    for blank in ['\u{3164}', '\u{115F}', '\u{2800}', '\u{FE0F}', '\u{34F}', '\u{E0100}'] {
        let text = format!("a{blank}b{blank}");
        let error = g::letters(&text).unwrap_err();
        assert_eq!(error.found(), format!("\"{}\"", blank.escape_unicode()));
        assert!(!error.report(&text, &text).to_string().contains(blank), "{blank:?}");
    }
}

#[test]
fn a_combining_mark_at_fault_is_spelled_out() {
    let text = "a\u{301}b";
    let shown = g::letters(text).unwrap_err().report("f", text).to_string();
    assert!(shown.ends_with("1 | a\\u{301}b\n  |  ^^^^^^^"), "{shown}");
}

#[test]
fn colour_changes_nothing_else() {
    let text = format!("{}!", "x".repeat(200));
    let error = g::until_mark(&text).unwrap_err();
    let colored = error.report("f.txt", &text).color(true).to_string();
    let pieces = colored.split('\x1B').skip(1).map(|piece| piece.split_once('m').unwrap().1);
    assert_eq!(pieces.collect::<String>(), report(&text));
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_a_short_escaped_line_and_the_true_position() {
    let narrate = |error: &ParseError, text: &str| {
        let (report, mut shown) =
            (miette::Report::new(error.diagnostic("f\x1B", text)), String::new());
        miette::NarratableReportHandler::new().render_report(&mut shown, &*report).unwrap();
        shown
    };
    let half = "é".repeat(50_000);
    let text = format!("one\r{half}\x1B\u{202E}!{half}");
    let error = g::until_mark(&text).unwrap_err();
    let shown = narrate(&error, &text);
    assert!(shown.len() < 600 && shown.contains("line 2, column 50003"), "{shown}");
    assert!(shown.contains(r"é\u{1b}\u{202e}!é") && !shown.contains('\x1B'), "{shown:?}");
    // The pointer at the end of a line needs a character to stand under.
    assert!(narrate(&g::until_mark("ab").unwrap_err(), "ab").contains("line 1: ab \n"));
    for (wrong, place) in [("", "line 1, column 1"), ("日本", "line 1, column 3")] {
        assert!(narrate(&error, wrong).contains(place));
    }
}

#[test]
fn a_huge_line_gives_a_short_report() {
    let half = "x".repeat(5_000_000);
    let text = format!("{half}!{half}");
    let shown = report(&text);
    assert!(shown.len() < 400 && shown.contains("f.txt:1:5000001"), "{shown}");
    let text = &text[..100_000];
    assert!(g::echoed(text).unwrap_err().report("", text).to_string().len() < 1_000);
}

#[test]
fn a_report_with_the_wrong_text_does_not_panic() {
    let error = g::letters("aaaab").unwrap_err();
    assert!(
        ["", "日本", "abc\r\n"]
            .iter()
            .all(|text| error.report("", text).to_string().starts_with("error"))
    );
}

#[test]
fn marked_encodings_are_decoded() {
    for bytes in [
        &b"\xC3\xA9\n"[..],
        b"\xEF\xBB\xBF\xC3\xA9\n",
        b"\xFF\xFE\xE9\0\n\0",
        b"\xFE\xFF\0\xE9\0\n",
    ] {
        assert_eq!(Source::from_bytes("f", bytes).unwrap().text(), "é\n");
    }
}

#[test]
fn anything_else_names_its_cause_and_offset() {
    for (bytes, offset, cause) in [
        (&b"\xEF\xBB\xBFa\n\xE9!"[..], 5, "0xE9 is not valid UTF-8"),
        (b"a\xE6\x97", 1, "ends inside a character"),
        (b"\xFF\xFEa\0\0\xD8a\0", 4, "half of a UTF-16 pair"),
        (b"\xFF\xFEa\0b", 4, "ends inside a UTF-16 unit"),
        (b"a\0b\0", 0, "UTF-16 without a byte-order mark"),
        (b"\xFF\xFE\0\0a\0\0\0", 0, "UTF-32"),
    ] {
        let error = Source::from_bytes("f", bytes).unwrap_err();
        assert_eq!(error.offset(), Some(offset));
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(
        Source::from_bytes("f", &b"a\nb\xE9!"[..]).unwrap_err().line_and_column(),
        Some((2, 2))
    );
}

#[test]
fn unmarked_wide_encodings_are_named_whatever_they_start_with() {
    for text in ["1", "“quoted” text", "привет, мир", "日本語の文\n", "🍂 leaves"]
    {
        let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let utf32 = |unit: fn(u32) -> [u8; 4]| text.chars().flat_map(|c| unit(c.into())).collect();
        let forms: [(Vec<u8>, _); 4] = [
            (utf16(u16::to_le_bytes), "UTF-16 without"),
            (utf16(u16::to_be_bytes), "UTF-16 without"),
            (utf32(u32::to_le_bytes), "UTF-32"),
            (utf32(u32::to_be_bytes), "UTF-32"),
        ];
        for (bytes, cause) in forms {
            let error = Source::from_bytes("f", bytes).unwrap_err();
            assert!(error.message().contains(cause), "{text}: {error}");
        }
    }
}

#[test]
fn utf8_with_a_few_nuls_is_still_utf8() {
    for text in ["", "\0", "123\0", "a\0b\0 and a longer field", "a\0\0\0 padded name"] {
        assert_eq!(Source::from_bytes("f", text).unwrap().text(), text);
    }
}

#[test]
fn a_missing_file_and_a_directory_are_errors() {
    for path in ["no such file", env!("CARGO_MANIFEST_DIR")] {
        assert!(
            Source::read(path)
                .unwrap_err()
                .to_string()
                .starts_with(&format!("{path}: cannot be read"))
        );
    }
}

grammar! {
    grammar marked for str {
        skip = ([' ' | '\t' | '\n'] / "#" [^ '\n']*)*;
        pub rule list = "(" list* ")";
    }
}

#[test]
fn a_label_is_shown_on_its_own_line_or_beside_the_error() {
    let report = |text: &str| marked::list(text).unwrap_err().report("f", text).to_string();
    let apart = "\
error: expected \"(\" or \")\", found \"?\"
 --> f:3:2
  |
3 |     ?
  |     ^
  |
 ::: f:1:2
  |
1 |     (
  |     - opened here";
    assert_eq!(report("\t(\n\n\t?"), apart);
    assert!(report("(()?").ends_with("1 | (()?\n  | -  ^\n  | |\n  | opened here"));
    let far = report(&format!("({}?", " ".repeat(100_000)));
    assert!(far.len() < 500 && far.contains("f:1:100002") && far.contains("f:1:1\n"), "{far}");
}

#[test]
fn line_markers_move_an_error_and_its_labels() {
    let text = "# 7 \"a\\\\b \\303\\251.h\" 1\n(\n#line 20\n\n# 30 \"main.c\"\n\n ?";
    let map = autumn::LineMap::from_markers(text);
    assert_eq!(
        [1, 2, 4, 7].map(|line| map.origin(line)),
        [(1, None), (7, Some("a\\b é.h")), (20, Some("a\\b é.h")), (31, Some("main.c"))]
    );
    let error = marked::list(text).unwrap_err().mapped(&map);
    assert!(error.to_string().starts_with("main.c:31:2: expected"), "{error}");
    assert_eq!(error.clone().mapped(&map).located_in(text), error);
    let shown = error.report("out.i", text).to_string();
    assert!(shown.contains("--> main.c:31:2") && shown.contains("31 |  ?"), "{shown}");
    assert!(shown.contains("é.h:7:1") && !shown.contains("out.i"), "{shown}");
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_the_true_offsets_of_an_error_and_its_label() {
    use miette::Diagnostic;

    let text = format!("\n\n\t(\n{}\t?", " ".repeat(500));
    let error = marked::list(&text).unwrap_err();
    for diagnostic in [&error as &dyn Diagnostic, &error.diagnostic("f", &text)] {
        let offsets: Vec<_> = diagnostic.labels().unwrap().map(|label| label.offset()).collect();
        assert_eq!(offsets, [text.len() - 1, 3]);
    }
}
