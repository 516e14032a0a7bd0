//! The laws, through each construct that a document has to see into.

use autumn::{LayoutStyle, grammar};

use super::{laws, outline, reusing_all, script};

/// Edits `text` at random, with `pieces` among what is inserted. Its value must be the plain rule's.
macro_rules! keeps_the_laws {
    ($grammar:ident::$rule:ident, $text:expr, $pieces:expr) => {{
        let open = |text: &str| $grammar::Document::with_options(text, &reusing_all());
        let has_value = |document: &$grammar::Document| match $grammar::$rule(document.text()) {
            Ok(plain) => assert_eq!(document.value(), Ok(plain)),
            Err(_) => assert_eq!(document.value().is_ok(), laws::repaired(document).is_some()),
        };
        assert_eq!(open($text).errors(), []);
        let parses = |text: &str| $grammar::$rule(text).is_ok();
        laws::assert_laws($text, (120, &$pieces), &open, &parses, &has_value);
    }};
}

#[test]
fn scopes_operators_and_comments() {
    let text = "type t; t a; /* b */\nif a + 1 {\n  type u; u b;\n  f(\"c\", g(2));\n}\nu;\n";
    keeps_the_laws!(script::file, text, ["type u;", "type a;", "/*", "*/", "\"", "{", "}", "("]);
}

grammar! {
    grammar outlined for str {
        use grammar autumn::layout(LayoutStyle::new().comment("#"));
        use grammar autumn::text;

        skip = layout::space();
        rule item -> usize =
              text::identifier() ":" items:layout::block(item) { items.iter().sum() }
            / layout::suspended("(" text::identifier()*) ")" { 1 };
        #[document]
        pub rule items -> Vec<usize> = layout::lines(item);
    }
}

#[test]
fn layout_and_other_guests() {
    let text = "a:\n  (b\nc) # d\n  e:\n      ()\n\n      (f)\n  ()\ng:\n\t()\n";
    keeps_the_laws!(outlined::items, text, ["  ", "\t", "\n", "x:\n", "#", "(", "\r\n"]);
    let document = outlined::Document::new("a:\n  (b) # c\n");
    assert_eq!(outline(&document.root()), "Items(Item(a : Item(( b ))) # c)");
    assert_eq!(document.at(9).unwrap().kind(), outlined::SyntaxKind::Comment);
}

#[test]
fn bad_indentation_is_repaired() {
    let repaired = |text| laws::repaired(&outlined::Document::new(text)).unwrap();
    assert_eq!(repaired("a:\n    ()\n  ()\n    ()\n"), "a:\n    ()\n    ()\n    ()\n");
    assert_eq!(repaired("()\n  ()\n()\n"), "()\n()\n()\n");
    assert_eq!(repaired("a:\n()\n"), "a:\n    ()\n");
}

grammar! {
    grammar looking for str {
        rule item -> u8 =
            // Far ahead, behind, at a column, and at the end.
              "a" &([^ '!']* "!") { 0 }
            / "b" custom(|cx| cx.behind().contains('?').then_some(())) { 1 }
            / "c" at:pos if { at % 2 == 0 } { 2 }
            / "d" eof { 3 }
            / "e" custom(|cx| cx.rest().ends_with('.').then_some(())) { 4 }
            / "f" custom(|cx| (cx.peek(2) == "ff").then_some(())) { 5 }
            / "g" !"g" { 6 }
            / other;
        #[kind(Other)]
        rule other -> u8 = ['a'..='z' | '!' | '?' | '.'] { 9 };
        #[kind(Item)]
        rule marked -> u8 = item;
        #[document]
        pub rule items -> Vec<u8> = marked*;
    }
}

#[test]
fn looking_ahead_behind_and_at_the_end() {
    keeps_the_laws!(looking::items, "abcdefffgg?abcdefg!abcd", ["!", "?", ".", "d", "ff", "g"]);
}

grammar! {
    grammar recursive for str {
        state depth: CopyState<u8>;
        skip = [' ']*;
        token digit -> u32 = [c @ '0'..='9'] { c as u32 - 48 };
        #[memo]
        rule atom -> u32 = digit / "(" do { depth.set(depth.get() + 1) } it:sum ")" { it };
        rule sum -> u32 = a:sum "+" b:product { a + b } / product;
        rule product -> u32 = a:operand "*" b:atom { a * b % 100 } / atom "!" { 1 } / atom;
        rule operand -> u32 = product;
        rule line -> u32 = it:longest(sum / atom "?" { 0 }) if { it != 13 } else "unlucky" ";" { it };
        #[document]
        pub rule lines -> Vec<u32> = line*;
    }
}

#[test]
fn left_recursion_memos_and_guards_on_values() {
    keeps_the_laws!(
        recursive::lines,
        "1+2*3; (4)!; 6+(2*3)*1; 5?; 7+5;",
        ["+1", "(", "!", "*2", ";"]
    );
}

grammar! {
    grammar counted for str {
        token count -> usize = [c @ '0'..='9'] { c as usize - 48 };
        rule field -> &str = n:count ":" it:take(n) { it } / n:count "[" it:$(within(n, field*)) "]" { it };
        rule row -> usize = n:count "x" all:['a'..='z']*<{ n }> { all.len() };
        #[document]
        pub rule fields -> Vec<usize> = (it:field { it.len() } / row)*;
    }
}

#[test]
fn lengths_and_counts() {
    keeps_the_laws!(counted::fields, "3:a,c7[1:é2:bc]2xab0:1xz", ["1", "2:ab", "[", "x"]);
}
