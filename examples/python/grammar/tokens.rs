//! Names, numbers and strings.

autumn::grammar! {
    pub(super) part tokens {
        // Names and numbers

        token name -> &str = !keyword >$(name_start name_part*);
        token name_start = ['a'..='z' | 'A'..='Z' | '_'] / [c @ '\u{80}'.. if is_xid_start(c)];
        token name_part = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_'] / [c @ '\u{80}'.. if is_xid_continue(c)];

        /// `match`, `case` and `_` are not among them: they are keywords only where a rule asks for them.
        token keyword = (
              "False" / "None" / "True" / "and" / "assert" / "async" / "as" / "await" / "break" / "class"
            / "continue" / "def" / "del" / "elif" / "else" / "except" / "finally" / "for" / "from" / "global"
            / "if" / "import" / "in" / "is" / "lambda" / "nonlocal" / "not" / "or" / "pass" / "raise"
            / "return" / "try" / "while" / "with" / "yield"
        ) !name_part;

        token number -> &str =
            >it:$(quiet(
                  "0x"i ("_"? ['0'..='9' | 'a'..='f' | 'A'..='F'])+
                / "0o"i ("_"? ['0'..='7'])+
                / "0b"i ("_"? ['0' | '1'])+
                / !"0o"i (digits ("." digits?)? / "." digits) ("e"i ['+' | '-']? digits)? "j"i?
            ))
            if { !has_leading_zero(it) } else "a decimal integer cannot start with 0; octal starts with `0o`"
            (!name_part / &quiet("and" / "else" / "for" / "if" / "in" / "is" / "not" / "or") / expected("the end of the number"));
        token digits = ['0'..='9'] ("_"? ['0'..='9'])*;

        // Strings

        rule strings -> Expr<'input> = first:string rest:string* {? strings::concatenate(first, rest) };

        token string -> Expr<'input> =
              "u"i? text:quoted {? strings::string(text, false) }
            / raw:prefix("b"i) text:quoted {? strings::bytes(text, raw) }
            / raw:prefix("f"i) body:&quoted quote:$(long_quote / ['"' | '\''])
                >within(body.chars().count(), f_string(raw)) text(quote)
            / "r"i text:quoted {? strings::string(text, true) };

        /// Whether there is an `r` beside the letter.
        token prefix(letter: rule) -> bool =
            >raw:quiet("r"i letter { true } / letter raw:"r"i? { raw.is_some() }) &quiet(['"' | '\'']);

        token quoted -> &str =
            long("\"\"\"") / long("'''") / !long_quote >(short("\"") / short("'"));
        token long(quote: rule) -> &str =
            quote >$(([^ '"' | '\'' | '\\'] / escaped / !quote [_])*) quote;
        token short(quote: rule) -> &str =
            quote >$(([^ '"' | '\'' | '\\' | '\r' | '\n'] / escaped / !quote ['"' | '\''])*) quote;
        token long_quote = "\"\"\"" / "'''";
        token escaped = "\\" ("\r\n" / [_]);

        // An f-string ends where any string would, and only then are its fields read. So is a field's
        // expression: first its extent, then its meaning.

        token f_string(raw: bool) -> Expr<'input> =
            parts:(f_text(raw) / doubled_brace / field(format_spec(raw, field(format_spec(raw, too_deep)))))* eof
            { strings::joined(parts) };

        token f_text(raw: bool) -> Expr<'input> =
            text:$(quiet([^ '{' | '}' | '\\'] / if { !raw } ("\\N{" [^ '}']* "}" / "\\\\") / "\\")+)
            {? strings::string(text, raw) };
        token doubled_brace -> Expr<'input> = it:$("{{" / "}}") {? strings::string(&it[1..], true) };

        token field(spec: rule<Expr<'input>>) -> Expr<'input> =
            "{" code:&$(field_code) label:&$(field_code equals)?
            value:within(code.chars().count(), joined(in_parens)) equals?
            conversion:("!" >['s' | 'r' | 'a'])? spec:spec? "}"
            { strings::field(label, value, conversion, spec) };
        token equals = "=" [' ' | '\t'..='\r']*;

        token format_spec(raw: bool, inner: rule<Expr<'input>>) -> Expr<'input> =
            ":" parts:(f_text(raw) / inner)* &"}" { strings::joined(parts) };
        rule too_deep -> Expr<'input> = ['{'] {? Err("fields nest only two deep") };

        /// All up to a `!`, `:`, `=` or `}` that is no part of an operator, a string or a bracket.
        token field_code = code_piece*;
        token code_piece =
              "!=" / "==" / "<=" / ">="
            / [^ '!' | ':' | '=' | '(' | ')' | '[' | ']' | '{' | '}' | '"' | '\'' | '#' | '\\']
            / ['(' | '[' | '{'] (code_piece / ['!' | ':' | '='])* [')' | ']' | '}']
            / text:quoted if { !text.contains('\\') };
    }
}
