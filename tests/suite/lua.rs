//! Lua 5.4, as its manual has it. It does nothing for its errors: no label, cut or `quiet`.

autumn::grammar! {
    pub grammar lua for str {
        skip = ([' ' | '\t' | '\r' | '\n'] / comment)*;
        word = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_'];

        #[document]
        pub rule chunk = shebang? block;
        rule block = statement* return_statement?;

        rule statement =
              ";"
            / "::" name "::"
            / "break"
            / "goto" name
            / "do" block "end"
            / "while" expression "do" block "end"
            / "repeat" block "until" expression
            / "if" expression "then" block ("elseif" expression "then" block)* ("else" block)? "end"
            / "for" name "=" expression "," expression ("," expression)? "do" block "end"
            / "for" name ++ "," "in" expression_list "do" block "end"
            / "function" function_name function_body
            / "local" "function" name function_body
            / "local" (name attribute?) ++ "," ("=" expression_list)?
            / assignment_or_call;
        rule assignment_or_call =
              is_call:suffixed if { !is_call } ("," variable)* "=" expression_list
            / is_call:suffixed if { is_call };
        rule variable = is_call:suffixed if { !is_call };
        rule attribute = "<" name ">";
        rule return_statement = "return" expression_list? ";"?;
        rule function_name = name ++ "." (":" name)?;
        rule function_body = "(" parameters? ")" block "end";
        rule parameters = name ++ "," ("," "...")? / "...";

        rule expression_list = expression ++ ",";
        rule expression = precedence {
            left   { @ "or" @ }
            left   { @ "and" @ }
            left   { @ ("<=" / ">=" / "<" / ">" / "~=" / "==") @ }
            left   { @ "|" @ }
            left   { @ "~" @ }
            left   { @ "&" @ }
            left   { @ ("<<" / ">>") @ }
            right  { @ ".." @ }
            left   { @ ("+" / "-") @ }
            left   { @ ("*" / "//" / "/" / "%") @ }
            prefix { ("not" / "#" / "-" / "~") @ }
            right  { @ "^" @ }
            atom   { "nil" / "false" / "true" / number / string / "..." / "function" function_body / table / suffixed }
        };

        /// Whether it ends in a call.
        rule suffixed -> bool = (name / "(" expression ")") all:suffix* { all.last() == Some(&true) };
        rule suffix -> bool =
            "." name { false } / "[" expression "]" { false } / (":" name)? arguments { true };
        rule arguments = "(" expression_list? ")" / table / string;
        rule table = "{" (field ++ ("," / ";") ("," / ";")?)? "}";
        rule field = "[" expression "]" "=" expression / name "=" expression / expression;

        token name = !keyword ['a'..='z' | 'A'..='Z' | '_'] name_part*;
        token name_part = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_'];
        token keyword = (
              "and" / "break" / "do" / "elseif" / "else" / "end" / "false" / "for" / "function" / "goto" / "if"
            / "in" / "local" / "nil" / "not" / "or" / "repeat" / "return" / "then" / "true" / "until" / "while"
        ) !name_part;

        token number = "0x"i mantissa(hex_digit) ("p"i exponent)? / mantissa(digit) ("e"i exponent)?;
        token mantissa(one: rule) = one+ ("." one*)? / "." one+;
        token exponent = ['+' | '-']? digit+;
        token digit = ['0'..='9'];
        token hex_digit = ['0'..='9' | 'a'..='f' | 'A'..='F'];

        token string = quoted('"') / quoted('\'') / long_bracket;
        token quoted(quote: char) =
            [c if c == quote] (escape / [c if c != quote && c != '\\' && c != '\n'])* [c if c == quote];
        token escape = "\\" (
              ['a' | 'b' | 'f' | 'n' | 'r' | 't' | 'v' | '\\' | '"' | '\'' | '\n'] / "z" [' ' | '\t'..='\r']*
            / "x" hex_digit*<2> / digit / "u{" hex_digit+ "}"
        );
        token long_bracket = "[" level:$("="*) "[" until([_], "]" text(level) "]");
        token comment = "--" (long_bracket / !("[" "="* "[") [^ '\n']*);
        token shebang = "#" [^ '\n']*;
    }
}
