//! The syntax of TOML 1.0, with no thought for errors. Repairs were not tuned on it.

autumn::grammar! {
    pub grammar toml for str {
        skip = [' ' | '\t']* comment?;

        #[document]
        pub rule document = (header / pair)? ** newline;
        rule header = "[[" key "]]" / "[" key "]";
        rule pair = key "=" value;
        rule key = (bare_key / string) ++ ".";

        rule value = string / "true" / "false" / date / number / array / inline_table;
        rule array = "[" newline* ((value newline*) ++ ("," newline*) ("," newline*)?)? "]";
        rule inline_table = "{" pair ** "," "}";

        token newline = "\r"? "\n";
        token comment = "#" [^ '\r' | '\n']*;
        token bare_key = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '-']+;

        token string =
              "\"\"\"" until(escape / "\\" [' ' | '\t' | '\r' | '\n'] / [^ '\\'], "\"\"\"") "\""*<0..=2>
            / "'''" until([_], "'''") "'"*<0..=2>
            / "\"" (escape / [^ '"' | '\\' | '\n'])* "\""
            / "'" [^ '\'' | '\n']* "'";
        token escape = "\\" (['b' | 't' | 'n' | 'f' | 'r' | '"' | '\\'] / "u" hex*<4> / "U" hex*<8>);

        token date = digit*<4> "-" two "-" two (['T' | 't' | ' '] time offset?)? / time;
        token time = two ":" two ":" two ("." digit+)?;
        token offset = ['Z' | 'z'] / ['+' | '-'] two ":" two;
        token two = digit*<2>;

        token number =
              "0x" digits(hex) / "0o" digits(['0'..='7']) / "0b" digits(['0' | '1'])
            / sign? ("inf" / "nan" / digits(digit) ("." digits(digit))? ("e"i sign? digits(digit))?);
        token digits(one: rule) = one ("_"? one)*;
        token sign = ['+' | '-'];
        token digit = ['0'..='9'];
        token hex = ['0'..='9' | 'a'..='f' | 'A'..='F'];
    }
}
