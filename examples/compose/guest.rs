//! Macro definitions, for any language. This grammar has never heard of indentation.

use std::rc::Rc;

use autumn::ast::Node;
use autumn::{Ast, grammar};

/// `define name(parameters) BODY end`, or with `export` in place of `end`.
#[derive(Ast)]
pub struct Definition<'a, Body: Node> {
    name: &'a str,
    parameters: Vec<&'a str>,
    body: Rc<Body>,
    exported: bool,
}

/// `name!(arguments)`
#[derive(Ast)]
pub struct Invocation<'a> {
    name: &'a str,
    arguments: Vec<&'a str>,
}

grammar! {
    pub grammar macros for str {
        /// How many parameters each macro has.
        pub state defined: SymbolTable<&str, usize>;

        skip = " "*;
        word = ['a'..='z'];
        token name -> &str = $(['a'..='z']+);

        /// Only its last word tells which kind a definition is. So the first alternative may read
        /// a whole body and then be undone, and the second gets that body from the memo table.
        pub rule definition<T: Node>(body: rule<T>) -> Definition<'input, T> =
            ending_in("export", body, true) / ending_in("end", body, false);

        rule ending_in<T: Node>(last_word: rule, body: rule<T>, exported: bool) -> Definition<'input, T> =
            "define" name:name parameters:names body:shared(body) last_word
            do { defined.insert(name, parameters.len()) }
            => Definition { exported };

        #[memo]
        rule shared<T>(body: rule<T>) -> Rc<T> = it:body { Rc::new(it) };

        pub rule invocation -> Invocation<'input> =
            name:name &"!" if { defined.contains_key(name) } else "there is no macro `{name}`"
            "!" arguments:names
            if { defined.get(name) == Some(&arguments.len()) } else "`{name}` takes another number of arguments"
            => Invocation;

        rule names -> Vec<&str> = "(" all:name ** "," ")" { all };
    }
}
