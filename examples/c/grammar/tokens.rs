//! Tokens (6.4), and what is skipped between them.

autumn::grammar! {
    pub(super) part tokens {
        // Punctuators (6.4.6)

        #[label = "\"[\""] token open_bracket = "[" / "<:";
        #[label = "\"]\""] token close_bracket = "]" / ":>";
        #[label = "\"{\""] token open_brace = "{" / "<%";
        #[label = "\"}\""] token close_brace = "}" / "%>";

        /// Any but a bracket, or a piece of one.
        token punctuator =
              "::" / "<<"
            / !(open_bracket / close_bracket / open_brace / close_brace / any_number / "%:")
              ['!' | '%' | '&' | '*'..='/' | ':'..='?' | '^' | '|' | '~'];

        token question = "?";
        token or -> Infix = "||" { Infix::Or };
        token and -> Infix = "&&" { Infix::And };
        token bit_or -> Infix = "|" { Infix::BitOr };
        token bit_xor -> Infix = "^" { Infix::BitXor };
        token bit_and -> Infix = "&" !"&" { Infix::BitAnd };
        token equality -> Infix = "==" { Infix::Equal } / "!=" { Infix::NotEqual };
        token relation -> Infix =
              "<=" { Infix::LessOrEqual } / ">=" { Infix::GreaterOrEqual }
            / "<" { Infix::Less } / ">" { Infix::Greater };
        token shift -> Infix = "<<" { Infix::ShiftLeft } / ">>" { Infix::ShiftRight };
        token additive -> Infix = "+" { Infix::Add } / "-" { Infix::Subtract };
        token multiplicative -> Infix =
            "*" { Infix::Multiply } / "/" { Infix::Divide } / "%" { Infix::Remainder };
        token assign -> Option<Infix> =
            quiet(>(multiplicative / additive / shift / bit_and / bit_xor / bit_or)? "=" !"=");

        rule prefix_operator -> Prefix =
              "++" { Prefix::Increment } / "--" { Prefix::Decrement } / "+" { Prefix::Plus }
            / "-" { Prefix::Minus } / !"&&" "&" { Prefix::Address } / "*" { Prefix::Dereference }
            / "~" { Prefix::Complement } / "!" { Prefix::Not }
            / "sizeof" { Prefix::Sizeof } / align_of { Prefix::Alignof }
            / ("__real" / "__real__") { Prefix::Real } / ("__imag" / "__imag__") { Prefix::Imaginary }
            / "__extension__" { Prefix::Extension };

        // Keywords and names (6.4.1, 6.4.2)

        word = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '$' | '\\' | '\u{A8}'..];

        rule align_of = "_Alignof" / "__alignof" / "__alignof__";
        rule asm = "asm" / "__asm" / "__asm__";
        rule attribute_keyword = "__attribute__" / "__attribute";
        rule inline = "inline" / "__inline" / "__inline__";
        rule type_of = "typeof" / "__typeof" / "__typeof__";
        rule volatile = "volatile" / "__volatile" / "__volatile__";

        rule function_name -> &str = $("__func__" / "__FUNCTION__" / "__PRETTY_FUNCTION__");

        /// These can only be called.
        rule function_keyword -> &str = $(
              "__builtin_assoc_barrier" / "__builtin_call_with_static_chain" / "__builtin_choose_expr"
            / "__builtin_complex" / "__builtin_shuffle" / "__builtin_shufflevector" / "__builtin_tgmath");

        /// gcc reserves these for other targets, languages and flags.
        rule unused_keyword =
              "_Accum" / "_Fract" / "_Imaginary" / "_Sat" / "__GIMPLE" / "__PHI" / "__null"
            / "__transaction_atomic" / "__transaction_cancel" / "__transaction_relaxed";

        rule keyword =
              "asm" / "auto" / "break" / "case" / "char" / "const" / "continue" / "default" / "do"
            / "double" / "else" / "enum" / "extern" / "float" / "for" / "goto" / "if" / "inline" / "int"
            / "long" / "register" / "restrict" / "return" / "short" / "signed" / "sizeof" / "static"
            / "struct" / "switch" / "typedef" / "typeof" / "union" / "unsigned" / "void" / "volatile"
            / "while" / &['_'] underscore_keyword;

        rule underscore_keyword =
              storage_class / function_specifier / basic_type / prefix_operator / asm / type_of
            / attribute_keyword / "_Atomic" / qualifier / "_Alignas" / "_Generic" / "_Static_assert"
            / "__label__" / "__builtin_va_arg" / "__builtin_convertvector" / "__builtin_offsetof"
            / "__builtin_types_compatible_p" / "__builtin_has_attribute"
            / function_name / function_keyword / unused_keyword;

        #[label = "a name"]
        token identifier -> &str = !keyword >any_word;
        rule variable -> &str = >name:identifier if { !typedefs.contains_key(name) };

        #[label = "a name"]
        token any_word -> &str = $(
            (['a'..='z' | 'A'..='Z' | '_' | '$'] / other_letter)
            (['a'..='z' | 'A'..='Z' | '_' | '$' | '0'..='9']+ / other_letter)*);

        /// Annex D.
        token other_letter =
              "\\u" hex_digit*<4> / "\\U" hex_digit*<8>
            / ['\u{A8}' | '\u{AA}' | '\u{AD}' | '\u{AF}' | '\u{B2}'..='\u{B5}' | '\u{B7}'..='\u{BA}'
               | '\u{BC}'..='\u{BE}' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{167F}'
               | '\u{1681}'..='\u{180D}' | '\u{180F}'..='\u{1FFF}' | '\u{200B}'..='\u{200D}'
               | '\u{202A}'..='\u{202E}' | '\u{203F}'..='\u{2040}' | '\u{2054}' | '\u{2060}'..='\u{218F}'
               | '\u{2460}'..='\u{24FF}' | '\u{2776}'..='\u{2793}' | '\u{2C00}'..='\u{2DFF}'
               | '\u{2E80}'..='\u{2FFF}' | '\u{3004}'..='\u{3007}' | '\u{3021}'..='\u{302F}'
               | '\u{3031}'..='\u{D7FF}' | '\u{F900}'..='\u{FD3D}' | '\u{FD40}'..='\u{FDCF}'
               | '\u{FDF0}'..='\u{FE44}' | '\u{FE47}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFD}'];

        // Constants and strings (6.4.4, 6.4.5)

        token integer -> &str = $(
            (  "0x"i digits:$(hex_digit+) !(['+' | '-'] if { digits.ends_with(['e', 'E']) })
             / "0b"i ['0' | '1']+ / "0" ['0'..='7']* / digit+)
            integer_suffix? end_of_number);

        token floating -> &str = $(
            (  "0x"i (hex_digit+ ("." hex_digit*)? / "." hex_digit+) "p"i exponent binary_suffix?
             / ((digit+ "." digit* / "." digit+) ("e"i exponent)? / digit+ "e"i exponent)
               (decimal_suffix / binary_suffix)?)
            end_of_number);

        /// What the preprocessor takes for one number (6.4.8). So `0x1e+1` is no sum.
        token any_number -> &str = $("."? digit
            (['e' | 'E' | 'p' | 'P'] ['+' | '-'] / ['a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '$' | '.']
             / other_letter)*);

        token integer_suffix =
            "u"i either(long, imaginary)? / long either("u"i, imaginary)? / imaginary either("u"i, long)?;
        token binary_suffix = either(precision, imaginary);
        token decimal_suffix = "df" / "dd" / "dl" / "DF" / "DD" / "DL";
        /// One or both, in any order.
        token either(a: rule, b: rule) = a b? / b a?;
        token long = "ll" / "LL" / "l"i;
        token imaginary = "i"i / "j"i;
        token exponent = ['+' | '-']? digit+;
        token precision = "f"i ("16" / ("32" / "64" / "128") "x"?)? / "d"i / "l"i / "q"i / "w"i;
        token end_of_number = !(any_word / digit / ".");
        token digit = ['0'..='9'];
        token hex_digit = ['0'..='9' | 'a'..='f' | 'A'..='F'];

        rule strings -> Vec<&str> = string+;

        token string -> &str = $(("u8" / ['u' | 'U' | 'L'])? (
              "\"" ([^ '"' | '\\' | '\r' | '\n']+ / escape)* "\""
            / "R\"" mark:$(mark_character*<0..=16>) "(" until([_], ")" text(mark) "\"")));
        token mark_character = !['(' | ')' | '\\' | '$' | '@' | '`'] ['!'..='~'];

        token character -> &str = $(['u' | 'U' | 'L']? "'" ([^ '\'' | '\\' | '\r' | '\n'] / escape)+ "'");

        token escape = "\\" ("x" hex_digit / "u" hex_digit*<4> / "U" hex_digit*<8> / [^ 'x' | 'u' | 'U' | '\n']);

        // What is skipped

        skip = blank* (['\r' | '\n'] blank* directive? / (comment / not_utf8) blank*)*;

        token blank = [' ' | '\t' | '\x0B' | '\x0C' | '\0'];
        token comment = "//" rest_of_line / "/*" ~ (!"*/" [_])* "*/";

        /// Only literals, comments and directives can hold other bytes. `encoding.rs` makes them these.
        token not_utf8 =
            [c @ '\u{10FF80}'..] ~ {? Err::<(), _>(format!("0x{:X} is not valid UTF-8", c as u8)) };

        /// A line marker, or a directive that the preprocessor passes on, as it does macros with `-g3`.
        token directive =
            ("#" / "%:") gap*
            (  digit / ("line" / "pragma" / "ident" / "sccs") !(any_word / digit)
             / ("define" / "undef") gap+ any_word / ![^ '\r' | '\n'])
            ([^ '"' | '\'' | '/' | '\r' | '\n']+ / comment / "/" / loose_literal)*;
        token gap = blank / comment;
        /// It hides what would start a comment, and ends with the line at the latest.
        token loose_literal =
              "\"" ([^ '"' | '\\' | '\r' | '\n']+ / "\\" [^ '\r' | '\n'])* "\""?
            / "'" ([^ '\'' | '\\' | '\r' | '\n']+ / "\\" [^ '\r' | '\n'])* "'"?;
        token rest_of_line = [^ '\r' | '\n']*;
    }
}
