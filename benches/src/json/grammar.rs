//! JSON as anyone would write it, building the same value as the peers.

use super::Json;

macro_rules! json_grammar {
    ($name:ident { $($states:tt)* }) => {
        autumn::grammar! {
            #[allow(unused_state)]
            pub grammar $name for str {
                $($states)*

                skip = [' ' | '\t' | '\n' | '\r']*;

                pub rule value -> Json<'input> =
                    text:string { Json::Str(text) }
                    / number:number { Json::Num(number) }
                    / "{" members:member ** "," "}" { Json::Obj(members) }
                    / "[" items:value ** "," "]" { Json::Arr(items) }
                    / "true" { Json::Bool(true) }
                    / "false" { Json::Bool(false) }
                    / "null" { Json::Null };

                rule member -> (&'input str, Json<'input>) = key:string ":" value:value { (key, value) };

                token string -> &'input str =
                    "\"" text:slice(([^ '"' | '\\' | '\0'..='\x1F'] / escape)*) "\"" { text };

                token escape = "\\" (
                    ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
                    / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
                );

                token number -> f64 =
                    text:slice(
                        "-"? ("0" / ['1'..='9'] ['0'..='9']*)
                        ("." ['0'..='9']+)?
                        (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?
                    )
                    {? text.parse() };
            }
        }
    };
}

json_grammar!(plain {});

json_grammar!(with_states {
    state depth: CopyState<usize>;
    state open: StackState<&'input str>;
    state seen: MonotonicStack<usize>;
    state names: SymbolTable<&'input str, usize>;
});
