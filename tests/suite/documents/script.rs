//! A small language with scopes, which most of the tests here use.

use autumn::{Ast, Span, grammar};

#[derive(Ast, Debug, PartialEq)]
pub enum Statement<'a> {
    Type { name: &'a str },
    Declare { ty: &'a str, name: &'a str },
    If { condition: Expr<'a>, body: Vec<Statement<'a>> },
    Do(Expr<'a>),
}

#[derive(Ast, Debug, PartialEq)]
pub enum Expr<'a> {
    Add(Box<Expr<'a>>, Box<Expr<'a>>),
    Call {
        callee: &'a str,
        arguments: Vec<Expr<'a>>,
        #[ast(span)]
        span: Span,
    },
    Variable(&'a str, #[ast(span)] Span),
    Literal(&'a str),
}

grammar! {
    pub grammar script for str {
        state types: SymbolTable<&str, ()>;

        skip = ([' ' | '\n']+ / comment)*;
        word = ['a'..='z' | '0'..='9'];
        token comment = "/*" until([_], "*/");
        token name -> &str = it:$(['a'..='z'] ['a'..='z' | '0'..='9']*) if { !["if", "type"].contains(&it) } { it };
        token number -> &str = $(['0'..='9']+);
        token string -> &str = $("\"" [^ '"' | '\n']* "\"");
        #[complete(types.keys())]
        token type_name -> &str = it:name if { types.contains_key(it) } { it };

        #[document]
        pub rule file -> Vec<Statement<'input>> = statement*;

        rule statement -> Statement<'input> =
              "type" name:name do { types.insert(name, ()) } ";" => Statement::Type
            / "if" condition:expr "{" body:scoped(types, statement*) "}" => Statement::If
            / ty:type_name name:name ";" => Statement::Declare
            / it:expr ";" => Statement::Do(it);

        rule expr -> Expr<'input> = precedence {
            left { a:@ "+" b:@ => Expr::Add(a, b) }
            atom {
                  callee:name "(" arguments:list(expr) ")" => Expr::Call
                / it:name => Expr::Variable(it)
                / it:(number / string) => Expr::Literal(it)
            }
        };
        rule list<T>(item: rule<T>) -> Vec<T> = item ** ",";
    }
}

pub use script::{Document, SyntaxKind, file};

/// So many lines, each with a block of its own and a type that is declared in it.
pub fn long_text(lines: usize) -> String {
    let line = |n| format!("if check({n}) {{ type t{n}; t{n} v; log(v + {n}, \"done\"); }}\n");
    (0..lines).map(line).collect()
}
