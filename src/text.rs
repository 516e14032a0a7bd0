//! The ready-made grammar for the tokens that most languages have.

use alloc::{borrow::Cow, string::String};
use core::{fmt::Display, str::FromStr};

use unicode_ident::{is_xid_continue, is_xid_start};

crate::grammar! {
    /// Identifiers, numbers, strings and comments.
    ///
    /// ```
    /// autumn::grammar! {
    ///     grammar config for str {
    ///         use std::borrow::Cow;
    ///         use grammar autumn::text;
    ///
    ///         skip = (text::whitespace() / text::block_comment({ "/*" }, { "*/" }))*;
    ///         pub rule entry -> (&str, u16, Cow<'input, str>) =
    ///             key:text::identifier() "=" port:text::integer() name:text::string()
    ///             { (key, port, name) };
    ///     }
    /// }
    ///
    /// let entry = config::entry(r#"größe = /* a /* b */ */ 80 "a\tb""#).unwrap();
    /// assert_eq!(entry, ("größe", 80, "a\tb".into()));
    /// ```
    pub grammar text for str {
        /// One or more spaces, tabs and line breaks.
        pub token whitespace = [' ' | '\t' | '\r' | '\n']+;

        /// A Unicode identifier (UAX #31), which may also start with `_`.
        pub token identifier -> &str = $(
            (['a'..='z' | 'A'..='Z' | '_'] / [c @ '\u{80}'.. if is_xid_start(c)])
            (['a'..='z' | 'A'..='Z' | '0'..='9' | '_'] / [c @ '\u{80}'.. if is_xid_continue(c)])*
        );

        /// Decimal digits, as text.
        pub token digits -> &str = $(['0'..='9']+);

        /// Decimal digits, as whatever type is expected. A number that does not fit is an error.
        pub token integer<T: FromStr<Err: Display>> -> T = text:digits {? text.parse::<T>() };

        /// The same, after an optional `+` or `-`.
        #[label = "integer"]
        pub token signed_integer<T: FromStr<Err: Display>> -> T =
            text:$(['+' | '-']? digits) {? text.parse::<T>() };

        /// Digits with a fraction, an exponent or both, and no sign: `1.5`, `1e-3`.
        pub token float -> f64 =
            text:$(digits quiet(fraction exponent? / exponent)) {? text.parse::<f64>() };

        /// A `float` or plain digits.
        pub token number -> f64 = text:$(digits fraction? exponent?) {? text.parse::<f64>() };

        rule fraction = "." digits;
        rule exponent = ['e' | 'E'] ['+' | '-']? digits;

        /// A string in double quotes, with the escapes of `quoted`.
        pub token string -> Cow<'input, str> = quoted('"');

        /// A string on one line between two `quote`s, borrowed unless it has escapes. Those are
        /// Rust's: `\n`, `\r`, `\t`, `\0`, `\\`, `\"`, `\'`, `\x41` and `\u{1F342}`, and the quote.
        #[label = "string"]
        pub token quoted(quote: char) -> Cow<'input, str> =
            [c if c == quote] start:plain(quote) rest:(e:escape(quote) p:plain(quote) { (e, p) })*
            (quiet([c if c == quote]) / expected("the closing quote"))
            {
                if rest.is_empty() {
                    return Cow::Borrowed(start);
                }
                Cow::Owned(rest.into_iter().fold(String::from(start), |mut text, (escaped, plain)| {
                    text.push(escaped);
                    text + plain
                }))
            };

        token plain(quote: char) -> &str = $([c if c != quote && !matches!(c, '\\' | '\r' | '\n')]*);

        rule escape(quote: char) -> char = quiet("\\") c:escaped(quote) { c };

        #[label = "an escape"]
        rule escaped(quote: char) -> char =
            "n" { '\n' } / "r" { '\r' } / "t" { '\t' } / "0" { '\0' }
            / ['\\' | '"' | '\''] / [c if c == quote]
            / "x" code:$(['0'..='7'] hex_digit) {? scalar(code) }
            / "u{" code:$(hex_digit*<1..=6>) "}" {? scalar(code) };

        #[label = "a hexadecimal digit"]
        token hex_digit = ['0'..='9' | 'a'..='f' | 'A'..='F'];

        /// From `start` to the end of the line, without the line break.
        #[label = "comment"]
        pub token line_comment(start: &str) -> &str = $(text(start) [^ '\r' | '\n']*);

        /// From `open` to its `close`; such comments nest. One that is never closed ends the parse.
        #[label = "comment"]
        pub token block_comment(open: &str, close: &str) -> &str =
            $(text(open) ~ until(quiet(block_comment(open, close) / [_]), text(close)));
    }
}

fn scalar(hexadecimal: &str) -> Result<char, &'static str> {
    let code = u32::from_str_radix(hexadecimal, 16).ok();
    code.and_then(char::from_u32).ok_or("this is no Unicode scalar value")
}
