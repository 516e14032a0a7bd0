//! The grammars that ship with the library.

use autumn::{LayoutStyle, binary, grammar, text};

grammar! {
    grammar outline(style: LayoutStyle) for str {
        use grammar autumn::layout(style);

        skip = layout::space();
        token name -> &str = $(['a'..='z']+);

        rule item -> String = names:name+ (layout::suspended("(" name*) ")")? below:layout::block(item)? {
            names.concat() + &below.map_or(String::new(), |items| format!("[{}]", items.join(" ")))
        };
        pub rule file -> String = items:layout::lines(item) { items.join(" ") };
        pub rule texts -> Vec<&str> = layout::lines($(item));
    }
}

const STYLE: LayoutStyle = LayoutStyle::new().tab_width(4).comment("#");

fn outline(text: &str) -> String {
    outline::file(text, STYLE).unwrap_or_else(|error| error.to_string())
}

#[test]
fn blocks_open_and_close_by_indentation() {
    assert_eq!(outline("a\n  b\n    c\n  d\ne\n f\n  g\nh"), "a[b[c] d] e[f[g]] h");
    assert_eq!(outline("a\n\tb\n    c\n  \td"), "a[b c d]");
    for ending in ["", "\n", "\n   ", "\n\n # c", " # c", "\r\n\r\n"] {
        assert_eq!(outline(&format!("a\n b\n  c{ending}")), "a[b[c]]", "{ending:?}");
    }
}

#[test]
fn blank_lines_comments_and_brackets_do_not_count() {
    assert_eq!(outline("  # c\n\na # c\r\n\n   # c\n b(\nx # c\n     y\n)\n c\n"), "a[b c]");
    assert_eq!(["", "\n", " # c"].map(outline), ["", "", ""]);
    assert_eq!(outline::texts("a\n b # c\n\nd \n", STYLE), Ok(vec!["a\n b", "d"]));
}

#[test]
fn wrong_indentation_has_its_own_messages() {
    assert_eq!(
        outline("a\n    b\n  c"),
        "3:3: this line goes back to a column where no block was opened"
    );
    assert_eq!(outline("  a"), "1:3: unexpected indentation");
    assert_eq!(outline("\n  a"), "2:3: unexpected indentation");
    assert_eq!(
        outline("a\n(b)"),
        r#"2:1: expected an indented block, end of input or name, found "(""#
    );
    let error = outline::file("a\n\tb\n    c", STYLE.strict_tabs()).unwrap_err();
    assert_eq!(error.to_string(), "3:5: inconsistent use of tabs and spaces in indentation");
}

#[test]
fn a_continuation_joins_two_lines() {
    let read = |text| outline::file(text, STYLE.continuation("\\")).ok();
    assert_eq!(read("a \\\n  b\\\r\nc\n d").as_deref(), Some("abc[d]"));
    assert_eq!(read("a # \\\nb").as_deref(), Some("a b"));
    assert_eq!(read("\\\na\n  \\\n      b\n\\\n  c\n\\\n\n").as_deref(), Some("a[b c]"));
    assert_eq!(["a \\ \nb", "a \\\n", "a \\"].map(read), [None, None, None]);
}

#[test]
fn a_form_feed_goes_back_to_the_first_column() {
    assert_eq!(outline(" \x0Ca\n \x0Cb\n\x0C c"), "a b[c]");
}

#[test]
fn a_very_long_line_takes_linear_work() {
    let text = format!("a\n{}{}", " ".repeat(100_000), "b ".repeat(100_000));
    let mut parser = outline::Parser::new(&text, STYLE);
    parser.options.max_steps = Some(1_000_000);
    assert_eq!(parser.file().unwrap().len(), 100_003);
}

#[test]
fn identifiers_and_numbers() {
    assert_eq!(text::identifier("_größe9日"), Ok("_größe9日"));
    assert!(text::identifier("9a").is_err() && text::identifier("a€").is_err());
    assert_eq!([text::integer::<u8>("255").ok(), text::integer("256").ok()], [Some(255), None]);
    assert_eq!(text::signed_integer("-128"), Ok(i8::MIN));
    assert_eq!(
        ["1.5", "1e-3", "1", "1."].map(|it| text::float(it).ok()),
        [Some(1.5), Some(0.001), None, None]
    );
    assert_eq!(text::number("12"), Ok(12.0));
}

#[test]
fn strings_are_unescaped_and_their_mistakes_located() {
    assert_eq!(text::string(r#""a\n\"\x41\u{1F342}b""#).unwrap(), "a\n\"A🍂b");
    assert!(matches!(text::quoted("'a\"'", '\''), Ok(std::borrow::Cow::Borrowed("a\""))));
    let error = |it| text::string(it).unwrap_err().to_string();
    assert_eq!(error(r#""a\q""#), r#"1:4: expected an escape, found "q""#);
    assert_eq!(error("\"ab"), "1:4: expected the closing quote, found end of input");
    assert_eq!(error(r#""\u{D800}""#), "1:3: this is no Unicode scalar value");
}

#[test]
fn comments() {
    assert_eq!(text::line_comment("// a", "//"), Ok("// a"));
    assert!(text::block_comment("(* a (* b *) c *)", "(*", "*)").is_ok());
    let unclosed = "(*".repeat(100);
    assert_eq!(text::block_comment(&unclosed, "(*", "*)").unwrap_err().offset(), 200);
}

#[test]
fn numbers_in_both_byte_orders() {
    assert_eq!((binary::u16_le(&[1, 2]), binary::u16_be(&[1, 2])), (Ok(0x0201), Ok(0x0102)));
    assert_eq!((binary::i8(&[0xFF]), binary::i128_be(&[0xFF; 16])), (Ok(-1), Ok(-1)));
    assert_eq!(binary::f32_be(&[0x3F, 0x80, 0, 0]), Ok(1.0));
    assert_eq!(binary::u64_le(&[0; 7]).unwrap_err().expected(), ["8 more bytes"]);
}

autumn::grammar! {
    grammar blank_marks for str {
        use grammar autumn::layout(autumn::LayoutStyle::new().continuation(" _").comment(" #"));
        skip = layout::space();
        token name = ['a'..='z' | '#']+;
        pub rule lines -> Vec<usize> = layout::lines(names:name+ { names.len() });
    }
}

#[test]
fn a_mark_may_start_with_a_blank() {
    assert_eq!(blank_marks::lines("a _\n  b   _\nc\nd").unwrap(), [3, 1]);
    assert_eq!(blank_marks::lines("a# # b c\nd  #e").unwrap(), [1, 1]);
    assert!(blank_marks::lines("a_\nb").is_err());
}

#[test]
fn characters_have_their_unicode_classes() {
    use autumn::unicode::{Category::*, *};
    let categories = [UppercaseLetter, TitlecaseLetter, NonspacingMark, LetterNumber, Unassigned];
    assert_eq!(['Ä', 'ǅ', '\u{301}', 'Ⅷ', '\u{FFFF}'].map(category), categories);
    let groups = [is_letter, is_mark, is_number, is_punctuation, is_symbol, is_separator, is_other];
    for (index, character) in "语\u{301}½¿€\u{A0}\n".chars().enumerate() {
        assert!((0..7).filter(|&group| groups[group](character)).eq([index]), "{character:?}");
    }
    assert_eq!(['é', '_', '1'].map(is_xid_start), [true, false, false]);
    assert_eq!(['_', '1', '-'].map(is_xid_continue), [true, true, false]);
}
