//! The tree and the grammar.

use autumn::{Ast, grammar};

/// Strings are kept as they were written: their escapes are checked, but not decoded.
#[derive(Ast)]
pub enum Value<'a> {
    Object {
        members: Vec<Member<'a>>,
    },
    Array {
        items: Vec<Value<'a>>,
    },
    String(&'a str),
    Number(#[ast(parse)] f64),
    Bool(#[ast(parse)] bool),
    Null,
    /// Text that was passed over after an error.
    Invalid,
}

#[derive(Ast)]
pub enum Member<'a> {
    Member { key: &'a str, value: Value<'a> },
    Invalid,
}

grammar! {
    pub grammar json for str {
        skip = [' ' | '\t' | '\n' | '\r']*;

        #[label = "a value"]
        #[document]
        pub rule value -> Value<'input> =
              "{" members:entry(member, "}", => Member::Invalid) ** "," "}" => Value::Object
            / "[" items:entry(value, "]", => Value::Invalid) ** "," "]" => Value::Array
            / text:string => Value::String(text)
            / text:number => Value::Number(text)
            / text:$("true" / "false") => Value::Bool(text)
            / "null" => Value::Null;

        rule member -> Member<'input> = key:string ":" value:value => Member::Member;

        token string -> &str = "\"" text:$((plain / "\\" escape)*) "\"" { text };
        token plain = [^ '"' | '\\' | '\0'..='\x1F'];
        #[label = "an escape"]
        token escape = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" hex_digit*<4>;
        token hex_digit = ['0'..='9' | 'a'..='f' | 'A'..='F'];

        token number -> &str =
            $("-"? ("0" / digits) ("." ~ digits)? (['e' | 'E'] ['+' | '-']? ~ digits)?);
        token digits = ['0'..='9']+;

        /// One item of a list. After a mistake in it, or just behind it, the list goes on.
        rule entry<T>(item: rule<T>, close: rule, invalid: rule<T>) -> T =
            recover(it:item &("," / close) { it }, junk it:invalid { it });

        /// All up to the next comma or closing bracket of the same list.
        token junk = ([^ ',' | '"' | '[' | ']' | '{' | '}'] / loose_string / ['[' | '{'] junk ++ "," [']' | '}'])*;
        token loose_string = "\"" ([^ '"' | '\\' | '\n'] / "\\" [_])* "\""?;
    }
}
